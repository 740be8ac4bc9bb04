"""Fairness notions for private goods that the toolkit lacks, as defined by Garg and Sharma (arXiv:2502.02815).

Each takes an instance and a tuple of owners. Their PROP1 and PROPx ask that the extra good take an agent strictly past
her share, so those two are defined here as well.
"""

from itertools import combinations, product

from reductions.problems import PrivateMNW
from verify import Claim, fairness


def agents(instance):
    return range(len(instance.values))


def worth(row, owners, agent):
    return sum(value for value, owner in zip(row, owners) if owner == agent)


def envies_none(row, owners, agent, others, spared):
    """`spared` picks what is taken from a bundle's positive values."""
    bundles = [[value for value, owner in zip(row, owners) if owner == other and value > 0] for other in others]
    return all(worth(row, owners, agent) >= sum(bundle) - spared(bundle) for bundle in bundles)


SPARED = {"EF": lambda _: 0, "EF1": lambda bundle: max(bundle, default=0), "EFX": lambda bundle: min(bundle, default=0)}


def allocations(instance):
    return product(agents(instance), repeat=instance.sizes["goods"])


def epistemic(kind):
    """The others' goods could be dealt so that she is content."""

    def is_content(instance, owners, i, other):
        is_hers_kept = all((a == i) == (b == i) for a, b in zip(owners, other))
        return is_hers_kept and envies_none(instance.values[i], other, i, agents(instance), SPARED[kind])

    return lambda it, owners: all(
        any(is_content(it, owners, i, other) for other in allocations(it)) for i in agents(it)
    )


def minimum_share(kind):
    """She gets at least as much as in some allocation in which she is content."""

    def is_enough(instance, owners, i, other):
        row = instance.values[i]
        return worth(row, owners, i) >= worth(row, other, i) and envies_none(
            row, other, i, agents(instance), SPARED[kind]
        )

    return lambda it, owners: all(any(is_enough(it, owners, i, other) for other in allocations(it)) for i in agents(it))


def proportional_with(extra):
    """`extra` is from the least positive value in each other bundle, and the greatest, to what she may add."""

    def is_met(instance, owners, i):
        n, row = len(instance.values), instance.values[i]
        bundles = [[v for v, owner in zip(row, owners) if owner == j and v > 0] for j in agents(instance) if j != i]
        top, bottom = extra([min(b) for b in bundles if b], [max(b) for b in bundles if b])
        return n * worth(row, owners, i) >= sum(row) or n * (bottom * worth(row, owners, i) + top) > bottom * sum(row)

    return lambda instance, owners: all(is_met(instance, owners, i) for i in agents(instance))


def within_groups(has_her_share, sizes):
    """Each agent has her share of what any group of such a size around her holds."""

    def is_met(instance, owners, group, i):
        row = [value if owner in group else 0 for value, owner in zip(instance.values[i], owners)]
        return has_her_share(row, len(group), worth(row, owners, i))

    def notion(instance, owners):
        groups = [group for size in sizes(len(instance.values)) for group in combinations(agents(instance), size)]
        return all(is_met(instance, owners, group, i) for group in groups for i in group)

    return notion


def has_proportion(row, n, utility):
    return n * utility >= sum(row)


def has_maximin(row, n, utility):
    return utility >= fairness.mms_share(PrivateMNW(values=[row] * n), 0)


NOTIONS = {
    **{"EF": fairness.ef, "EF1": fairness.ef1, "EFX": fairness.efx, "PROP": fairness.prop, "MMS": fairness.mms},
    **{"EEF": epistemic("EF"), "EEF1": epistemic("EF1"), "EEFX": epistemic("EFX")},
    **{"MEFS": minimum_share("EF"), "M1S": minimum_share("EF1"), "MXS": minimum_share("EFX")},
    "PROP1": proportional_with(lambda least, greatest: (max(greatest, default=0), 1)),
    "PROPx": proportional_with(lambda least, greatest: (min(least, default=0), 1)),
    "PROPm": proportional_with(lambda least, greatest: (max(least, default=0), 1)),
    "PROPavg": proportional_with(lambda least, greatest: (sum(least), max(len(least), 1))),
    "PPROP": within_groups(has_proportion, lambda n: [2]),
    "PMMS": within_groups(has_maximin, lambda n: [2]),
    "GPROP": within_groups(has_proportion, lambda n: range(2, n + 1)),
    "GMMS": within_groups(has_maximin, lambda n: range(2, n + 1)),
}


class PairwiseGivesWholeMaximin(Claim[PrivateMNW]):
    """Every PMMS allocation is MMS."""

    solutions = "feasible"
    hypotheses = {"no multiplicities": lambda instance: instance.multiplicities is None}

    def conclusion(self, instance, owners):
        return not NOTIONS["PMMS"](instance, owners) or fairness.mms(instance, owners)
