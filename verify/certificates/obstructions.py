"""Short reasons why an instance has no solution. Each is checked from the fields, in polynomial time, by no solver.

Nothing about an obstruction is believed: a check that returns has shown that the answer is no.
"""

import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence, Set
from itertools import combinations, product
from typing import Any

from reductions import problems
from reductions.formats.json_types import Json
from reductions.problems import Problem


class Rejected(Exception):
    """The evidence does not show what it is offered for."""


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise Rejected(complaint)


def _whole(*numbers: Json) -> None:
    require(all(type(number) is int for number in numbers), "a number in it is not whole")


def _require_disjoint(groups: Iterable[Iterable[Hashable]], items: Iterable[Hashable]) -> None:
    members = [member for group in groups for member in group]
    require(len(set(members)) == len(members) and set(members) <= set(items), "its groups overlap, or hold a stranger")


def _modular_rows(instance: Any, level: int, modulus: int, factors: list[int]) -> str:
    _whole(level, modulus, *factors)
    require(modulus > 1 and level > 0 and len(factors) == len(instance.values), "it needs a factor for each agent")
    agents, threshold = instance.population, instance.threshold
    require(threshold is not None, "the instance has no threshold")
    # A product of level^n needs a mean of `level`, and at that mean needs all utilities equal. So does such a vector.
    is_met = min(threshold) >= level if isinstance(threshold, tuple) else _root_at_least(threshold, agents, level)
    require(is_met, f"the threshold can be reached with a mean utility below {level}")

    def weighed(column: Iterable[int], weights: Iterable[int]) -> int:
        return sum(value * weight for value, weight in zip(column, weights))

    if isinstance(instance, problems.PublicMNW | problems.PublicLeximin):
        require(instance.k is not None, "the instance has a budget")
        items = [[column, [0] * len(column)] for column in zip(*instance.values)]
    else:
        items = [list(zip(*issue)) for issue in zip(*instance.values)]
    best = sorted((max(weighed(option, instance.weights) for option in item) for item in items), reverse=True)
    require(sum(best[: getattr(instance, "k", None)]) <= agents * level, f"the mean utility may exceed {level}")
    residues = [{weighed(option, factors) % modulus for option in item} for item in items]
    require(all(len(found) == 1 for found in residues), "the combination depends on what is chosen")
    require((sum(map(min, residues)) - level * sum(factors)) % modulus, "the combination fits the threshold")
    return (
        f"the mean utility is at most {level}, so the threshold needs exactly that for every agent; but modulo "
        f"{modulus}, a combination of the utilities is the same in every solution, and is not what that would give"
    )


def _root_at_least(number: int, degree: int, root: int) -> bool:
    return degree * (root.bit_length() - 1) <= number.bit_length() and number >= root**degree


def _parities(instance: problems.Sat, constraints: list[dict[str, Any]]) -> str:
    clauses = set(map(frozenset, instance.clauses))
    for constraint in constraints:
        variables, parity = constraint["variables"], constraint["parity"]
        _whole(parity, *variables)
        _require_disjoint([variables], range(1, instance.variables + 1))
        require(parity in (0, 1) and 0 < len(variables) <= len(clauses).bit_length(), "a constraint is out of range")
        for signs in product((1, -1), repeat=len(variables)):
            # This clause bans the assignment that makes just its negated variables true.
            clause = frozenset(sign * variable for sign, variable in zip(signs, variables))
            require(
                signs.count(-1) % 2 == parity or clause in clauses, f"the formula lacks the clause {sorted(clause)}"
            )
    uses = Counter(variable for constraint in constraints for variable in constraint["variables"])
    require(all(count % 2 == 0 for count in uses.values()), "a variable is in an odd number of constraints")
    require(sum(constraint["parity"] for constraint in constraints) % 2, "the parities add up to 0")
    return f"the clauses hold {len(constraints)} parity constraints in which every variable cancels, but whose sum is 1"


def _remainders(instance: problems.Partition | problems.EqualPartition | problems.SubsetSum, modulus: int) -> str:
    _whole(modulus)
    require(modulus > 0, "the modulus is not positive")
    wanted = instance.target if isinstance(instance, problems.SubsetSum) else sum(instance.numbers) // 2
    most = sum(number % modulus for number in instance.numbers)
    require(wanted % modulus > most, "the remainders can add up to that of the wanted sum")
    return f"modulo {modulus} the wanted sum is {wanted % modulus}, but all the remainders add up to only {most}"


def _demanding_groups(instance: problems.SetCover | problems.MonotoneSat, groups: list[list[int]], need: int) -> str:
    _whole(need)
    if isinstance(instance, problems.MonotoneSat):
        items, demands = range(1, instance.variables + 1), set(instance.clauses)
    else:
        items, holders = range(len(instance.sets)), [set[int]() for _ in range(instance.elements)]
        for index, members in enumerate(instance.sets):
            for element in members:
                holders[element].add(index)
        demands = set(map(frozenset, holders))
    _require_disjoint(groups, items)
    for group in groups:
        size = len(group) - need + 1
        require(need > 0 < size and math.comb(len(group), size) <= len(demands), "a group does not fit its need")
        require(all(frozenset(some) in demands for some in combinations(group, size)), f"fewer may do in {group}")
    require(need * len(groups) > instance.k, "k is enough for all the groups")
    return f"each of {len(groups)} disjoint groups needs {need} of its members, which makes more than k"


def _marked_elements(
    instance: problems.ThreeDimensionalMatching | problems.ExactCover | problems.RegularSetPacking, marked: list[int]
) -> str:
    """In a matching, element e of side s counts as s × elements + e."""
    sets: Sequence[Set[int]]
    if isinstance(instance, problems.ThreeDimensionalMatching):
        count = 3 * instance.elements
        sets = [{side * instance.elements + e for side, e in enumerate(triple)} for triple in instance.triples]
    else:
        count, sets = instance.elements, instance.sets
    if isinstance(instance, problems.RegularSetPacking):
        require(all(instance.k * len(members) == count for members in sets), "k sets need not cover everything")
        require(instance.k, "k is 0")
    _require_disjoint([marked], range(count))
    chosen = set(marked)
    require(len(chosen) % 2, "an even number of elements is marked")
    require(all(len(chosen & members) % 2 == 0 for members in sets), "a set holds an odd number of marked elements")
    return f"every set holds an even number of the {len(marked)} marked elements, so no sets hold each just once"


def _cliques(
    instance: problems.IndependentSet | problems.Clique | problems.VertexCover, cliques: list[list[Hashable]]
) -> str:
    _require_disjoint(cliques, instance.vertices)
    require(sum(map(len, cliques)) == len(instance.vertices), "a vertex is in no group")
    joined, what = (False, "independent sets") if isinstance(instance, problems.Clique) else (True, "cliques")
    pairs = (pair for clique in cliques for pair in combinations(clique, 2))
    require(all(instance.graph.has_edge(*pair) == joined for pair in pairs), f"its groups are not all {what}")
    needed = len(instance.vertices) - instance.k if isinstance(instance, problems.VertexCover) else instance.k
    require(len(cliques) < needed, f"there are too many {what}")
    verb = "leaves out" if isinstance(instance, problems.VertexCover) else "takes"
    return (
        f"the vertices fall into {len(cliques)} {what}, and a solution {verb} {needed} vertices but at most one of each"
    )


def _double_triangles(instance: problems.ThreeColouring, chain: list[Hashable]) -> str:
    require(
        len(chain) % 3 == 1 < len(chain) and instance.graph.has_edge(chain[0], chain[-1]), "its ends are no neighbours"
    )
    for a, b, c, d in (chain[i : i + 4] for i in range(0, len(chain) - 1, 3)):
        edges = [(a, b), (a, c), (b, c), (b, d), (c, d)]
        require(all(instance.graph.has_edge(*edge) for edge in edges), f"no two triangles lead from {a!r} to {d!r}")
    return "two triangles on one edge give their tips one colour, and a chain of them joins two neighbours"


def _independent_majority(instance: problems.HamiltonianCycle, apart: list[Hashable]) -> str:
    _require_disjoint([apart], instance.vertices)
    require(
        not any(instance.graph.has_edge(*pair) for pair in combinations(apart, 2)), "two of its vertices are joined"
    )
    require(2 * len(apart) > len(instance.vertices), "it holds at most half of the vertices")
    return f"no two of {len(apart)} vertices are joined, and there are too few others to stand between them on a cycle"


_ALLOCATIONS = ("public-mnw", "public-leximin", "decision-mnw", "decision-leximin")
_KINDS: dict[str, tuple[Callable[..., str], tuple[str, ...]]] = {
    "modular-rows": (_modular_rows, _ALLOCATIONS),
    "parities": (_parities, ("sat", "3-sat")),
    "remainders": (_remainders, ("partition", "equal-partition", "subset-sum")),
    "demanding-groups": (_demanding_groups, ("set-cover", "monotone-sat")),
    "marked-elements": (_marked_elements, ("3-dimensional-matching", "exact-cover", "regular-set-packing")),
    "cliques": (_cliques, ("independent-set", "clique", "vertex-cover")),
    "double-triangles": (_double_triangles, ("3-colouring",)),
    "independent-majority": (_independent_majority, ("hamiltonian-cycle",)),
}


def argument_of(obstruction: Any, instance: Problem) -> str:
    """Why the instance has no solution, or `Rejected`."""
    try:
        check, fits = _KINDS[obstruction["kind"]]
        require(any(type(instance) is problems.BUILT_IN[id] for id in fits), f"it says nothing about {instance.id}")
        return check(instance, **{key: value for key, value in obstruction.items() if key != "kind"})
    except (TypeError, KeyError, ValueError, IndexError):
        raise Rejected("it does not have the form of an obstruction") from None


def obstructs(obstruction: Any, instance: Problem) -> bool:
    try:
        argument_of(obstruction, instance)
    except Rejected:
        return False
    return True
