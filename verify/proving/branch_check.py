"""Comparing a reading with CPython on each side of each branch, however large an instance that takes."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import product

from verify.proving.examples import Example, ExampleFinder
from verify.proving.reading_check import Path
from verify.runtime import OutOfTime, Unfollowable
from verify.symbolic.all_sizes import Branch, Way
from verify.symbolic.logic import Bool, NotSettled, Term, World, exists, over, terms

_SMALL_SIZES, _MOST_READINGS = (2, 4), 3
Reading = tuple[Path, Branch]


def reach_every_case(paths: Sequence[Path], finder: ExampleFinder, compare: Callable[[Example], None]) -> None:
    """A map is compared only on solutions that meet the premises. If none was drawn for a case, ask the solver."""
    for case in dict.fromkeys(path.transcript.case for path in paths):
        own = [path for path in paths if path.transcript.case == case and path.is_finished and case is not None]
        for size, path in product(_SMALL_SIZES, own[:_MOST_READINGS]):
            if any(path.is_inhabited for path in own):
                break
            with suppress(NotSettled):
                if example := finder.example(path, path.assumptions, finder.sizes({}, size)):
                    compare(example)


def require_every_way(paths: Sequence[Path], finder: ExampleFinder, compare: Callable[[Example], None]) -> None:
    """For each way that no instance has taken so far, ask the solver for one. A way that none can take is let be."""
    readings: dict[Way, list[Reading]] = {}
    for path in paths:
        for branch in path.branches:
            for is_true in (True, False):
                readings.setdefault(branch.way(is_true), []).append((path, branch))
    for way, own in readings.items():
        if _is_taken(way, own):
            continue
        is_possible = False
        for path, claims, sizes in _questions(way, own, finder):
            try:
                example = finder.example(path, claims, sizes)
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


def _is_taken(way: Way, readings: Sequence[Reading]) -> bool:
    for path, branch in readings:
        for world, assumed in path.visits:
            with suppress(KeyError, OutOfTime):  # The instance had no solution to give, or the test is on a guess.
                if assumed >= branch.assumed and _is_met(world, branch.indices, branch.conditions(way.is_true), {}):
                    return True
    return False


def _is_met(world: World, indices: Sequence[Term], conditions: Sequence[Bool], point: Mapping[Term, int]) -> bool:
    if not indices:
        return all(world.value(condition, point) for condition in conditions)
    values = world.values_of(indices[0], point)
    return any(_is_met(world, indices[1:], conditions, {**point, indices[0]: value}) for value in values)


def _questions(
    way: Way, readings: Sequence[Reading], finder: ExampleFinder
) -> Iterator[tuple[Path, list[Bool], dict[str, range]]]:
    """Small sizes first, and then each dimension next to each constant in the test."""
    asked: dict[tuple[Bool, ...], Path] = {}
    for path, branch in sorted(readings, key=lambda reading: reading[1].assumed):
        if path.assumed_at_target is not None and len(asked) < _MOST_READINGS:
            given = path.assumptions[: max(branch.assumed, path.assumed_at_target)]
            claim = over(exists, branch.indices, terms.conjunction(branch.conditions(way.is_true)))
            if not terms.free_in(claim) and terms.conjunction([*given, claim]) is not False:
                asked.setdefault((*given, claim), path)
    for size in _SMALL_SIZES:
        yield from ((path, list(claims), finder.sizes({}, size)) for claims, path in asked.items())
    for claims, path in asked.items():
        for constant in _constants_in(claims[-1]):
            for name, size in product(finder.dimensions, range(constant - 1, constant + 3)):
                yield path, list(claims), finder.sizes({name: size})


def _constants_in(claim: Bool) -> list[int]:
    """Those that a size or a count is compared with, if they are past the small sizes."""
    waiting, seen, found = [claim], set(), set()
    while waiting:
        if isinstance(term := waiting.pop(), Term) and term not in seen:
            seen.add(term)
            waiting += term.parts
            if term.op in ("le", "eq") and _grows_with_a_size(term.args):
                found.add(abs(terms.expanded(term.args).get((), 0)))
    return sorted(constant for constant in found if constant >= _SMALL_SIZES[-1] - 1)


def _grows_with_a_size(number: Term) -> bool:
    if number.op == "app":
        return bool(number.args[0].name.startswith("size.") or number.args[0].is_index)
    return number.op in ("index", "sum", "first") or any(map(_grows_with_a_size, number.parts))
