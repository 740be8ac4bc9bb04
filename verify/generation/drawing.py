"""Random instances, aimed at where reductions go wrong: ties, zeros, repeats, near misses and large numbers."""

from __future__ import annotations

import random
from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import suppress
from itertools import combinations, permutations
from typing import TypeVar

from reductions.errors import InvalidInstance, TooLarge
from reductions.problems import Integer, Problem
from reductions.problems.chooser import Chooser, OutsideShape, Shape
from reductions.problems.problem import sizes_of, values_of, with_vertex_names
from reductions.problems.shapes import draw, parameters_in
from reductions.problems.welfare import Leximin, Nash
from verify.runtime import Deadline
from verify.solving import Budget, Unsolved, listed_solutions

Item = TypeVar("Item")
_LARGEST = (1, 1, 2, 3, 3, 5, 9, 9, 30, 1000, 10**7, 2**64)
_TAIL, _MOST_TAIL_ENTRIES, _WORK_FOR_A_THRESHOLD = 3, 100_000, 0.1


class RandomChooser(Chooser):
    """Each instance gets its own range of numbers and its own density. `constants` are numbers to aim at."""

    def __init__(self, rng: random.Random, constants: Sequence[int] = ()) -> None:
        self._rng, self._constants = rng, constants if rng.random() < 0.5 else ()
        self._largest = rng.choice(_LARGEST)
        self._density = rng.choice((0.2, 0.35, 0.5, 0.5, 0.65, 0.8))
        self._aiming = rng.choice((0, 0.3, 0.6))
        self._drawn: list[int] = []

    def _near(self, number: int) -> int:
        return abs(number + self._rng.choice((0, 0, 0, 1, -1)))

    def _aimed(self) -> int:
        rng, drawn = self._rng, self._drawn
        kind = rng.randrange(4) if drawn else 0
        if kind == 1:
            return self._near(rng.choice(drawn))
        return self._near(sum(rng.choice((1, -1)) * number for number in drawn[-8:])) if kind else 0

    def number(self) -> int:
        rng = self._rng
        if self._constants and rng.random() < 0.4:
            number = self._near(rng.choice(self._constants) + rng.choice([0, *self._drawn]))
        else:
            number = self._aimed() if rng.random() < self._aiming else rng.randint(0, self._largest)
        self._drawn.append(number)
        return number

    def amount(self, terms_added: int) -> int:
        if 0 < 2 * terms_added == len(self._drawn) and self._rng.random() < 0.25:
            # Two lists may be prices and stocks, and then a total takes several of each.
            lists = self._drawn[:terms_added], self._drawn[terms_added:]
            pairs = zip(*self._rng.sample(lists, 2))
            return self._near(sum(a * self._rng.choice((b, self._rng.randint(0, abs(b)))) for a, b in pairs))
        if self._rng.random() < 0.2:
            return self._rng.randint(0, self._largest * terms_added + 1)
        start = self._rng.choice((0, max(len(self._drawn) - terms_added, 0)))
        return self._near(sum(number for number in self._drawn[start : start + terms_added] if self.flag()))

    def among(self, options: Sequence[int]) -> int:
        if not options:
            raise OutsideShape
        return options[int(self._rng.random() * len(options))]

    def flag(self) -> bool:
        return self._rng.random() < self._density

    def signed(self, magnitude: int) -> int:
        number = -magnitude if self._rng.random() < 0.4 else magnitude
        if self._drawn[-1:] == [magnitude]:
            self._drawn[-1] = number
        return number

    def ranking(self, count: int) -> list[int]:
        return self._rng.sample(range(count), count)

    def subset(self, members: Sequence[int], size: int | None = None) -> frozenset[int]:
        if size is None:
            return super().subset(members)
        self.require(size <= len(members))
        return frozenset(self._rng.sample(members, size))

    def lengths(self, how_many: int, least: int, most: int) -> list[int]:
        self.require(how_many > 0 or most == least)
        # An empty clause settles a formula, so the least length is kept rare where it is 0.
        shortest = least if least or self._rng.random() < 0.1 else min(1, most)
        lengths = [most if self.flag() else self._rng.randint(shortest, most) for _ in range(how_many)]
        if lengths:
            lengths[self._rng.randrange(how_many)] = most
        return lengths

    def multiplicities(self, how_many: int, most: int) -> list[int]:
        return self.lengths(how_many, 1, most)


class UniformChooser(RandomChooser):
    """Typical instances: numbers of up to `bits` bits, one density, and clauses of full length."""

    def __init__(self, rng: random.Random, bits: int, density: float = 0.5) -> None:
        super().__init__(rng)
        self._bits, self._density = bits, density

    def number(self) -> int:
        return self._rng.getrandbits(self._bits)

    def among(self, options: Sequence[int]) -> int:
        """A random option. Changing how it is drawn would change the instance that each seed generates."""
        self.require(len(options) > 0)
        return self._rng.choice(options)

    def amount(self, terms_added: int) -> int:
        return sum(self.number() for _ in range(max(terms_added // 2, 1)))

    def lengths(self, how_many: int, least: int, most: int) -> list[int]:
        return [most] * how_many


class HeavyChooser(RandomChooser):
    """Large numbers, of several magnitudes in one instance."""

    def __init__(self, rng: random.Random) -> None:
        super().__init__(rng)
        self._magnitudes = rng.choices((9, 300, 300, 5_000, 10**5, 10**10), k=2)

    def number(self) -> int:
        self._largest = self._rng.choice(self._magnitudes)
        return super().number()


class TailChooser(RandomChooser):
    """Zeros, empty sets and isolated vertices but for the last few, so that even a very long instance is easy."""

    def __init__(self, rng: random.Random) -> None:
        super().__init__(rng)
        self._is_quiet, self._entries = False, 0

    def _spend(self, entries: int) -> None:
        self._entries += entries
        if self._entries > _MOST_TAIL_ENTRIES:
            raise TooLarge(f"the instance has over {_MOST_TAIL_ENTRIES:,} entries")

    def subset(self, members: Sequence[int], size: int | None = None) -> frozenset[int]:
        self._spend(len(members))
        return super().subset(members, size)

    def edges(self, vertices: int) -> list[tuple[int, int]]:
        return [pair for pair in combinations(range(vertices)[-_TAIL:], 2) if self.flag()]

    def arcs(self, vertices: int) -> list[tuple[int, int]]:
        return [pair for pair in permutations(range(vertices)[-_TAIL:], 2) if self.flag()]

    def sides(self, vertices: int) -> list[int]:
        return [int(flag) for flag in self.several(vertices, self.flag)]

    def several(self, how_many: int, make: Callable[[], Item]) -> list[Item]:
        self._spend(how_many)
        was_quiet, made = self._is_quiet, []
        for left in range(how_many, 0, -1):
            self._is_quiet = was_quiet or left > _TAIL
            made.append(make())
        self._is_quiet = was_quiet
        return made

    def number(self) -> int:
        return 0 if self._is_quiet else self._rng.randint(0, 2)

    def amount(self, terms_added: int) -> int:
        return self._rng.randint(0, 3)

    def flag(self) -> bool:
        return not self._is_quiet and super().flag()


def random_dimensions(problem: type[Problem], rng: random.Random, largest: int) -> dict[str, int]:
    """Random sizes for the dimensions: mostly in the upper half of their range, and now and then 0."""
    sizes = {}
    for name, (least, most) in problem.dimensions().items():
        top = max(least, min(largest, most or largest, 4 if name == "alternatives" else largest))
        sizes[name] = rng.randint(least if rng.random() < 0.15 else max(least, (top + 1) // 2), top)
        # An instance without some optional field has none of the items that only this field holds.
        if all(f.optional for f in problem.fields.values() if name in f.dimensions()) and rng.random() < 0.4:
            sizes[name] = least
    return sizes


def random_instance(problem: type[Problem], shape: Shape, rng: random.Random, constants: Sequence[int] = ()) -> Problem:
    instance = draw(problem, shape, RandomChooser(rng, constants))
    if "threshold" in shape and problem.has_objective and problem.fields["threshold"].optional and rng.random() < 0.8:
        with suppress(Unsolved):  # Then the threshold that was drawn will do.
            plain, budget = instance.replace(threshold=None), Budget(_WORK_FOR_A_THRESHOLD)
            return with_tight_threshold(plain, reachable=rng.random() < 0.5, budget=budget)
    return instance


def with_other_vertex_names(instance: Problem, rng: random.Random) -> Problem:
    """Graphs are drawn on 0, 1, 2, … in order, but files and other rules give any names in any order."""

    def names_for(vertices: list[Hashable]) -> Iterable[Hashable]:
        style = rng.choice([lambda v: v, lambda v: v + 1, lambda v: f"v{v}", lambda v: (v // 2, v % 2)])
        return map(style, rng.sample(range(len(vertices)), len(vertices)))

    try:
        return with_vertex_names(instance, names_for)
    except InvalidInstance:  # The problem's domain speaks of the names.
        return instance


def with_extras(instance: Problem, rng: random.Random) -> Problem:
    """With some of the fields that no shape has, such as names for the agents and goods."""
    extras = [field for field in instance.fields.values() if field.is_extra and field.optional]
    chosen = rng.sample(extras, rng.randint(1, len(extras))) if extras else []
    try:
        return instance.replace(**{f.name: f.draw(sizes_of(instance), RandomChooser(rng)) for f in chosen})
    except InvalidInstance:
        return instance


def with_far_parameter(instance: Problem, rng: random.Random) -> Problem:
    """With a k far past what it counts. Any k is valid, and it may be meant to count something larger."""
    if not (parameters := parameters_in(type(instance), values_of(instance))):
        return instance
    field = rng.choice(parameters)
    top = field.top(sizes_of(instance))
    far = rng.choice((rng.randint(top + 2, 2 * top + 3), rng.randint(top + 2, top * top + 3), 10 * top + 11))
    try:
        return instance.replace(**{field.name: far})
    except InvalidInstance:
        return instance


def with_tight_threshold(
    instance: Problem, reachable: bool, optimum: Hashable = None, budget: Budget | None = None
) -> Problem:
    """The question whether the optimum, or the least value past it, can be reached."""
    best = [optimum] if optimum is not None else listed_solutions(instance, 1, Deadline(), budget)
    value = instance.objective(best[0]) if best else 0
    if isinstance(value, Leximin):
        vector = [utility for utility, agents in value.levels for _ in range(agents)]
        return instance.replace(threshold=[*vector[:-1], vector[-1] + (not reachable)])
    if isinstance(value, Nash):
        value = value.product if all(value.utilities) else 0
    value += (not reachable) * (-1 if instance._minimises else 1)
    field = instance.fields["threshold"]
    return instance.replace(
        threshold=value if isinstance(getattr(field, "numerator", field), Integer) else max(value, 0)
    )


def is_yes(instance: Problem, budget: Budget | None = None) -> bool:
    return bool(listed_solutions(instance, 1, Deadline(10), budget))


def at_the_boundary(instance: Problem, answer: bool, budget: Budget | None = None) -> Problem:
    """The same instance with k next to where the answer changes, if it does."""
    for field in parameters_in(type(instance), values_of(instance)):
        name, low, high = field.name, 0, field.top(sizes_of(instance)) + 1
        first = is_yes(instance.replace(**{name: low}), budget)
        if is_yes(instance.replace(**{name: high}), budget) != first:
            while high - low > 1:
                middle = (low + high) // 2
                is_like_first = is_yes(instance.replace(**{name: middle}), budget) == first
                low, high = (middle, high) if is_like_first else (low, middle)
            return instance.replace(**{name: low if first == answer else high})
    return instance
