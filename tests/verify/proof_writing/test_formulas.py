"""The formulas that are shown, with their names and shortcuts, come to what CPython gives."""

import random
from collections import Counter

import pytest

from tests.cases import case
from tests.verify.proof_writing.evaluating import Reader
from tests.verify.proof_writing.found import found
from verify.checking.methods.all_sizes_method import variants_of
from verify.proof_writing.notation.notation import Notation
from verify.proof_writing.notation.polynomials import as_squares, factors_of
from verify.proof_writing.notation.scopes import IndexScope, point
from verify.proof_writing.notation.symbols import Symbols
from verify.proof_writing.reasoner import reasoning
from verify.proof_writing.sections.instances import fields_of
from verify.proof_writing.sections.maps import name_long_conditions
from verify.proof_writing.sections.whole import terms_in, validity_of
from verify.runtime import Deadline
from verify.symbolic.all_sizes.values.kinds import SymbolicGraph
from verify.symbolic.logic import terms
from verify.symbolic.statement import Chosen, Walk
from verify.symbolic.terms import fresh_store


def shown_steps(reading, notation):
    """For each step, its formulas by name."""
    shown = {}
    for step in reading.steps:
        if isinstance(step, Chosen):
            notation.symbols.meet_solution(step)
        elif step.kind == "target":
            shown[step.name] = own = {}
            for name, value in fields_of(step.value):
                if isinstance(value, SymbolicGraph):
                    own[name] = notation.values.union(value.links.blocks, IndexScope())
                else:
                    own[name] = notation.value(value, IndexScope())
        elif step.kind == "image":
            name_long_conditions(step.value, notation)
            shown[step.name] = notation.value(step.value, IndexScope())
        else:
            shown[step.name] = [notation.claim(claim, IndexScope()) for _, claim in step.conjuncts]
    return shown


def any_solution(instance, rng):
    space = instance.space()
    tried = [space.from_digits([rng.randrange(radix) for radix in space.radices]) for _ in range(rng.choice([1, 60]))]
    return next(filter(instance.accepts, tried), tried[0])


def compare(step, formulas, reader, expected):
    if step.kind == "target":
        for name, formula in formulas.items():
            value, field = reader.value(formula, {}), getattr(expected, name)
            if hasattr(field, "edges"):
                assert set(map(frozenset, value)) == set(map(frozenset, field.edges))
            else:
                assert value == field, name
    elif step.kind == "image":
        assert reader.value(formulas, {}) == expected
    else:
        assert all(reader.value(formula, {}) for formula in formulas) == expected, step.name


@pytest.mark.parametrize(
    "name",
    [
        case("3-sat-to-independent-set", is_extra=False),
        case("subset-sum-to-partition", is_extra=False),
        case("exact-cover-to-subset-sum", is_extra=False),
        case("vertex-cover-to-set-cover", is_extra=False),
        case("equal-partition-to-public-mnw", is_extra=True),
        case("3-sat-to-nae-3-sat", is_extra=True),
        case("sat-to-0-1-programming", is_extra=True),
        case("partition-to-private-mnw", is_extra=True),
        case("set-cover-to-public-mnw", is_extra=True),
    ],
)
def test_the_shown_formulas_agree_with_the_code(name):
    rng, compared = random.Random(0), Counter()
    with found(name) as (subject, proof), reasoning(validity_of(proof.proved.statement), Deadline()) as reasoner:
        statement = proof.proved.statement
        notation = Notation(Symbols(tuple(reading.source for reading in statement.readings)), reasoner)
        notation.name_common_sums(terms_in(statement))
        sources = [one for seed in range(4) for one in variants_of(subject, seed)[0][1]]
        for reading in statement.readings:
            shown = shown_steps(reading, notation)
            for walk in (Walk(reading, source) for source in sources):
                for step in walk:
                    if isinstance(step, Chosen):
                        walk.choose(step, any_solution(walk.plain[step.end], rng))
                        continue
                    walk.record(step, expected := step.by_cpython(walk.plain))
                    compare(step, shown[step.name], Reader(notation, walk.plain["source"], walk.plain), expected)
                    compared[step.kind, expected is False] += 1
    assert min(compared[kind] for kind in [("target", 0), ("image", 0), ("test", 0), ("test", 1)]) >= 5, compared


def test_a_product_is_factored_and_written_as_a_difference_of_squares():
    with fresh_store():
        a, s, n = point("a"), point("s"), point("n")
        one, other = terms.add(s, a), terms.subtract(terms.multiply(n, s), a)
        product = terms.multiply(4, one, other)
        assert set(factors_of(product)) == {4, one, other}
        assert as_squares(product) is None
        product = terms.multiply(one, terms.subtract(s, a), terms.add(n, 1))
        assert terms.multiply(*factors_of(product)) is product
        mean, half_gap = as_squares(terms.multiply(one, terms.subtract(terms.multiply(3, s), a)))
        assert mean is terms.multiply(2, s) and half_gap in (terms.subtract(a, s), terms.subtract(s, a))
