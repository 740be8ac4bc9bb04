"""Instances far from the toy sizes: large, lopsided, sparse and repetitive, and next to the numbers in the code."""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Sequence
from itertools import combinations, permutations
from typing import Any, TypeVar

from reductions.problems import Parameter, Problem
from reductions.problems.chooser import Shape
from reductions.problems.problem import values_of
from verify.generation.drawing import RandomChooser
from verify.generation.graph_shapes import patterned_edges

T = TypeVar("T")
_LARGEST_NUMBER = (1, 1, 1, 2, 3, 3, 9, 9, 30, 100, 1000, 10**6, 2**40)
_MOST_CELLS, _LARGEST_SUGGESTED = 2_500, 1_100
_LEAST_INFINITY = 50
"""A constant of this size may stand for infinity, and then k should pass it."""


def _log_uniform(rng: random.Random, most: float) -> int:
    return int(math.exp(rng.uniform(0, math.log(most + 1))))


def _suggested(rng: random.Random, constants: Sequence[int]) -> int:
    """A 10 in the code suggests 11 items; or about twice 10, or its square root, if 10 is to exceed a square."""
    constant = rng.choice(constants)
    near = rng.choice([constant] * 5 + [2 * constant, math.isqrt(constant), constant // 2])
    return max(near + rng.choice((-1, 0, 1, 1, 1, 2, 2, 3)), 1)


def wide_dimensions(
    problem: type[Problem], rng: random.Random, ceiling: int, constants: Sequence[int]
) -> dict[str, int]:
    bounds, usable = problem.dimensions(), [constant for constant in constants if constant <= _LARGEST_SUGGESTED]
    free = [name for name, (_, most) in bounds.items() if most is None]
    sizes = {
        name: _log_uniform(rng, ceiling) if most is None else rng.choice([most, most, rng.randint(1, most)])
        for name, (_, most) in bounds.items()
    }
    if free and rng.random() < 0.65:
        long = rng.choice(free)
        sizes |= {name: rng.choice((1, 2, 2, 3, 3, 4, 6)) for name in free if rng.random() < 0.8}
        sizes[long] = _suggested(rng, usable) if usable and rng.random() < 0.6 else rng.randint(ceiling // 3, ceiling)
        if len(free) > 1 and rng.random() < 0.12:  # A rule's branch for an empty dimension has sizes in it too.
            sizes[rng.choice([name for name in free if name != long])] = 0
    while len(free) > 1 and math.prod(sizes.values()) > _MOST_CELLS:
        second = sorted(free, key=sizes.__getitem__)[-2]
        if sizes[second] == 1:
            break
        sizes[second] = sizes[second] // 2
    return {name: max(size, bounds[name][0]) for name, size in sizes.items()}


def _tiny_dimensions(problem: type[Problem], rng: random.Random, choices: Sequence[int]) -> dict[str, int]:
    """Tiny sizes, except that a bounded dimension, such as a clause's width, gets its largest size."""
    return {name: max(most or rng.choice(choices), least) for name, (least, most) in problem.dimensions().items()}


def suggested_dimensions(problem: type[Problem], rng: random.Random, constants: Sequence[int]) -> Shape:
    """One dimension just past one of the constants, and the others tiny."""
    bounds = problem.dimensions()
    sizes = _tiny_dimensions(problem, rng, (1, 2, 2, 3))
    free = [name for name, (_, most) in bounds.items() if most is None]
    return sizes | {name: rng.choice(constants) + rng.randint(1, 4) for name in rng.sample(free, min(len(free), 1))}


def thin_dimensions(problem: type[Problem], rng: random.Random) -> Shape:
    """One dimension between 32 and 96, and each other 2 or 3."""
    bounds = problem.dimensions()
    longest = rng.choice([name for name, (_, high) in bounds.items() if high is None] or [""])
    sizes = {name: rng.randint(32, 96) if name == longest else rng.choice((2, 2, 3)) for name in bounds}
    return {
        name: max(low, sizes[name] if high is None else min(sizes[name], high)) for name, (low, high) in bounds.items()
    }


def few_agent_dimensions(problem: type[Problem], rng: random.Random) -> Shape:
    """Two to four agents, and about twice as many of the next dimension, such as the goods."""
    sizes, agents = _tiny_dimensions(problem, rng, (2, 2, 3)), rng.choice((2, 3, 3, 3, 3, 4))
    others = [name for name, (_, most) in problem.dimensions().items() if most is None and name != "agents"]
    return sizes | {"agents": agents} | {name: 2 * agents + rng.choice((-1, -1, 0)) for name in others[:1]}


def nudged(instance: Problem, rng: random.Random) -> Problem:
    """The instance with about half of its numbers a little larger or smaller."""
    spread, fields = rng.choice((0.05, 0.15, 0.5)), instance.fields

    def changed(number: int) -> int:
        if rng.random() >= 0.6:
            return number
        return min(max(round(number * math.exp(rng.uniform(-spread, spread))) + rng.randint(-1, 1), 1), 1_000)

    given = values_of(instance)
    return instance.replace(**{name: fields[name].with_numbers(held, changed) for name, held in given.items()})


def bloc_election(rng: random.Random) -> dict[str, Any]:
    """The fields of an approval election among public goods. Each bloc has its own goods, and may like others."""
    blocs, overlap = rng.choice((2, 3, 3, 4)), rng.choice((0, 0.15, 0.4))
    parties = [*range(blocs), *(rng.randrange(blocs) for _ in range(rng.choice((1, 1, 2, 3))))]
    values = [[int(party == bloc or rng.random() < overlap) for party in parties] for bloc in range(blocs)]
    sizes = [rng.choice((1, 1, 2, 3, 5, 8, 13)) for _ in range(blocs)]
    return {"values": values, "multiplicities": sizes, "k": rng.randint(2, len(parties) - 1)}


def slender_dimensions(problem: type[Problem], rng: random.Random, longest: int) -> dict[str, int]:
    """One long dimension and the others tiny. Such a source is often easy to solve, whatever its target is."""
    bounds = problem.dimensions()
    sizes = _tiny_dimensions(problem, rng, (1, 1, 2))
    free = [name for name, (least, most) in bounds.items() if most is None]
    roomy = [name for name in free if not bounds[name][0]] or free
    return sizes | {name: rng.randint(longest // 3, longest) for name in rng.sample(roomy, min(len(roomy), 1))}


def wide_shape(problem: type[Problem], shapes: Sequence[Shape], rng: random.Random, constants: Sequence[int]) -> Shape:
    """One of the shapes with some dimensions. k is often at an extreme, and rows may stand for many agents."""
    kind = rng.choice(sorted({tuple(shape) for shape in shapes}))
    shape = dict(rng.choice([shape for shape in shapes if tuple(shape) == kind]))
    usable = [constant for constant in constants if constant <= _LARGEST_SUGGESTED]
    infinities = [constant for constant in usable if constant >= _LEAST_INFINITY]
    for name, field in problem.fields.items():
        if not isinstance(field, Parameter) or name not in shape:
            continue
        if rng.random() < 0.6:
            top = field.top(shape)
            shape[name] = max(
                rng.choice((0, 1, 1, 2, 3, top // 2, top - 2, top - 1, top - 1, top, top + 1, 2 * top + 3)), 0
            )
        if infinities and rng.random() < 0.15:
            shape[name] = _suggested(rng, infinities) + rng.choice((0, field.top(shape)))
    if "multiplicity" in shape:
        shape["multiplicity"] = max(
            _suggested(rng, usable) if usable and rng.random() < 0.5 else _log_uniform(rng, 80), 2
        )
        if rng.random() < 0.4:  # As many agents as there are of something else.
            shape["multiplicity"] = rng.randint(2, max(shape[name] for name in problem.dimensions()) + 2)
    return shape


class WideChooser(RandomChooser):
    """Each instance gets a style of its own, so that its items resemble each other as those of real ones do."""

    def __init__(self, rng: random.Random, constants: Sequence[int] = ()) -> None:
        super().__init__(rng, constants if rng.random() < 0.4 else ())
        self._largest, self._aiming = rng.choice(_LARGEST_NUMBER), rng.choice((0, 0, 0.2))
        self._zeros = rng.choice((0, 0, 0.5, 0.9))
        self._members = rng.choice((1, 1, 2, 2, 3, 3, 3, 4, "few", "few", "half", "nearly all"))
        self._is_focused, self._avoids_repeats = rng.random() < 0.3, rng.random() < 0.6
        self._is_even = rng.random() < 0.6
        self._focus: dict[int, list[int]] = {}
        self._recent: list[int] = []

    def _places(self, count: int) -> Sequence[int]:
        """A focused instance is a small one, hidden among items that play no part."""
        if not self._is_focused or count < 5:
            return range(count)
        if count not in self._focus:
            ends = [end for end in (0, count - 2, count - 1) if self._rng.random() < 0.6]
            self._focus[count] = sorted({*ends, *self._rng.sample(range(count), self._rng.randint(1, 5))})
        return self._focus[count]

    def number(self) -> int:
        if self._rng.random() < self._zeros:
            self._drawn.append(0)
            return 0
        return super().number()

    def among(self, options: Sequence[int]) -> int:
        self.require(len(options) > 0)
        for _ in range(8 if self._avoids_repeats else 1):
            # Literals come in pairs, and a variable in focus must have both of its own.
            step = 2 if options[-1] < 0 else 1
            choice = options[step * self._rng.choice(self._places(len(options) // step)) + self._rng.randrange(step)]
            if abs(choice) not in self._recent:
                break
        self._recent = [*self._recent[-1:], abs(choice)]
        return choice

    def subset(self, members: Sequence[int], size: int | None = None) -> frozenset[int]:
        rng, places = self._rng, self._places(len(members))
        if size is not None:
            return super().subset([members[place] for place in places] if size <= len(places) else members, size)
        usual = {
            "few": rng.randint(0, 3),
            "half": sum(rng.random() < 0.5 for _ in places),
            "nearly all": len(places) - rng.randint(0, 2),
        }
        count = usual[self._members] if isinstance(self._members, str) else self._members
        return frozenset(members[place] for place in rng.sample(places, min(max(count, 0), len(places))))

    def several(self, how_many: int, draw: Callable[[], Any]) -> list[Any]:
        rng, start = self._rng, len(self._drawn)
        if rng.random() < 0.5 or how_many < 2:
            return super().several(how_many, draw)
        pool = [draw() for _ in range(rng.choice((1, 1, 2, 2, 3, 4)))]
        items = [rng.choice(pool) for _ in range(how_many)]
        for _ in range(rng.choice((0, 0, 1, 1, 2))):
            items[rng.choice((0, -1, rng.randrange(how_many)))] = draw()
        if all(isinstance(item, int) for item in items):
            self._drawn[start:] = items  # A target is aimed at the sums of what is really there.
        return items

    def lengths(self, how_many: int, least: int, most: int) -> list[int]:
        if self._is_even and how_many:
            return [most] * how_many
        shortest = max(least, min(1, most))
        lengths = [self._rng.choice((shortest, self._rng.randint(shortest, most))) for _ in range(how_many)]
        self.require(bool(lengths) or most == least)
        for place in self._rng.sample(range(how_many), min(how_many, self._rng.choice((1, 2, how_many // 2 + 1)))):
            lengths[place] = most
        return lengths

    def edges(self, vertices: int) -> list[tuple[int, int]]:
        return patterned_edges(vertices, self._rng)

    def arcs(self, vertices: int) -> list[tuple[int, int]]:
        """Each edge of a pattern leads one way, or both. Some graphs have no cycle, and some only arcs in pairs."""
        both, back = self._rng.choice((0, 0, 0.1, 0.5, 1)), self._rng.choice((0, 0.1, 0.5))
        turned = (edge[:: -1 if self._rng.random() < back else 1] for edge in self.edges(vertices))
        return [arc for u, v in turned for arc in [(u, v), (v, u)][: 1 + (self._rng.random() < both)]]


class SpreadChooser(RandomChooser):
    """Positive numbers, spread evenly over their orders of magnitude."""

    def number(self) -> int:
        self._drawn.append(_log_uniform(self._rng, 100))
        return self._drawn[-1]


class NearlyFullChooser(RandomChooser):
    """Every graph has all its edges, and every set all its members, but for up to `missing` of them."""

    def __init__(self, rng: random.Random, missing: int) -> None:
        super().__init__(rng)
        self._largest, self._missing = 3, missing

    def _nearly_all(self, items: Sequence[T]) -> list[T]:
        gone = self._rng.sample(items, min(self._missing, len(items)))
        return [item for item in items if item not in gone]

    def subset(self, members: Sequence[int], size: int | None = None) -> frozenset[int]:
        return frozenset(self._nearly_all(members)) if size is None else super().subset(members, size)

    def edges(self, vertices: int) -> list[tuple[int, int]]:
        return self._nearly_all(list(combinations(range(vertices), 2)))

    def arcs(self, vertices: int) -> list[tuple[int, int]]:
        return self._nearly_all(list(permutations(range(vertices), 2)))
