"""Comparing a reading with CPython on each side of each branch, however large an instance that takes."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import product

from verify.proving.examples import ExampleFinder, SolvedInstance
from verify.proving.reading_check import CheckedReading
from verify.runtime import OutOfTime, Unfollowable
from verify.symbolic.all_sizes import Branch, Way
from verify.symbolic.logic import Role, exists, over, terms
from verify.symbolic.search import NotSettled
from verify.symbolic.statement import Reading
from verify.symbolic.terms import (
    Apply,
    Bool,
    Comparison,
    FirstIndex,
    FloorDivision,
    IndexVariable,
    SumOver,
    Term,
    in_order,
)

_SMALL_SIZES, _MOST_READINGS = (2, 4), 3
Occurrences = Sequence[tuple[CheckedReading, Branch]]
"""The places in the readings at which one test of the code was read."""


def reach_every_case(
    readings: Sequence[CheckedReading], finder: ExampleFinder, compare: Callable[[SolvedInstance], None]
) -> None:
    """A map is compared only on solutions that meet the premises. If none was drawn for a case, ask the solver."""
    for case in dict.fromkeys(one.reading.case for one in readings if one.reading.case is not None):
        own = [one for one in readings if one.reading.case == case and one.reading.is_finished]
        for size, checked in product(_SMALL_SIZES, own[:_MOST_READINGS]):
            if any(one.is_inhabited for one in own):
                break
            with suppress(NotSettled):
                if example := finder.example(checked.reading, checked.reading.assumptions, finder.sizes({}, size)):
                    compare(example)


def require_every_way(
    readings: Sequence[CheckedReading], finder: ExampleFinder, compare: Callable[[SolvedInstance], None]
) -> None:
    """For each side of a branch that no instance has taken, ask the solver for one. It may show that there is none."""
    ways: dict[Way, list[tuple[CheckedReading, Branch]]] = {}
    for checked in readings:
        for branch, is_true in product(checked.reading.branches, (True, False)):
            if branch.conditions(is_true)[-1] is not False:
                ways.setdefault(branch.way(is_true), []).append((checked, branch))
    for way, own in ways.items():
        if _is_taken(way, own):
            continue
        is_possible = False
        for reading, claims, sizes in _questions(way, own, finder):
            try:
                example = finder.example(reading, claims, sizes)
            except NotSettled:
                is_possible = True
                continue
            if example is not None:
                is_possible = True
                compare(example)
                if _is_taken(way, own):
                    break
        else:
            if is_possible:
                raise Unfollowable(f"the reading could not be compared with CPython on an instance where {way}")
            _try_turned_away(way, own, finder, compare)


def _try_turned_away(
    way: Way, occurrences: Occurrences, finder: ExampleFinder, compare: Callable[[SolvedInstance], None]
) -> None:
    """By the reading, no instance that goes this way gets a target. If one does go there, CPython must turn it away."""
    early = [(one, b) for one, b in occurrences if not (target := one.reading.target) or b.assumed < target.assumed]
    for reading, claims, sizes in _questions(way, early, finder, needs_a_target=False):
        with suppress(NotSettled):
            if example := finder.example(reading, claims, sizes):
                return compare(example)


def _is_taken(way: Way, occurrences: Occurrences) -> bool:
    for checked, branch in occurrences:
        conditions = branch.conditions(way.is_true)
        for world in (world for world, assumed in checked.visits if assumed >= branch.assumed):
            with suppress(KeyError, OutOfTime):  # The instance had no solution to give, or the test is on a guess.
                if any(all(world.value(c, point) for c in conditions) for point in world.points(branch.indices, {})):
                    return True
    return False


def _questions(
    way: Way, occurrences: Occurrences, finder: ExampleFinder, needs_a_target: bool = True
) -> Iterator[tuple[Reading, list[Bool], dict[str, range]]]:
    """What to ask the solver for: small sizes first, and then each dimension next to each constant in the test."""
    asked: dict[tuple[Bool, ...], Reading] = {}
    for checked, branch in sorted(occurrences, key=lambda occurrence: occurrence[1].assumed):
        target = checked.reading.target if needs_a_target else None
        if (target if needs_a_target else checked.reading.source) and len(asked) < _MOST_READINGS:
            given = checked.reading.assumptions[: max(branch.assumed, target.assumed if target else 0)]
            claim = over(exists, branch.indices, terms.conjunction(branch.conditions(way.is_true)))
            if not terms.free_in(claim) and terms.conjunction([*given, claim]) is not False:
                asked.setdefault((*given, claim), checked.reading)
    for size in _SMALL_SIZES:
        yield from ((reading, list(claims), finder.sizes({}, size)) for claims, reading in asked.items())
    for claims, reading in asked.items():
        yield from ((reading, list(claims), sizes) for sizes in _sizes_near(claims[-1], finder))


def _sizes_near(claim: Bool, finder: ExampleFinder) -> Iterator[dict[str, range]]:
    for constant in _constants_in(claim):
        for name, size in product(finder.dimensions, range(constant - 1, constant + 3)):
            yield finder.sizes({name: size})


def _constants_in(claim: Bool) -> list[int]:
    """Those that a size or a count is compared with or divided by, or that shorten a range, if past the small sizes."""
    inside = in_order([claim])
    numbers = [term.number for term in inside if isinstance(term, Comparison)]
    numbers += [term.stop for term in inside if isinstance(term, IndexVariable) and isinstance(term.stop, Term)]
    found = {abs(terms.expanded(number).get((), 0)) for number in numbers if _grows_with_a_size(number)}
    quotients = (term for term in inside if isinstance(term, FloorDivision) and _grows_with_a_size(term))
    divisors = {term.divisor for term in quotients if isinstance(term.divisor, int)}
    found |= divisors | {divisor * constant for divisor in divisors for constant in found}
    return sorted(constant for constant in found if constant >= _SMALL_SIZES[-1] - 1)


def _grows_with_a_size(number: Term) -> bool:
    if isinstance(number, Apply):
        return number.function.role is Role.SIZE or number.function.is_index
    return isinstance(number, IndexVariable | SumOver | FirstIndex) or any(map(_grows_with_a_size, number.parts))
