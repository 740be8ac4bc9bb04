"""An instance with its answer, and what families are made of."""

from __future__ import annotations

import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

from reductions.errors import InputError
from reductions.problems import Problem
from verify.certificates import obstructs
from verify.runtime import OutOfEffort, SolverFault
from verify.solving import Search, choose

T = TypeVar("T")
SOLVER_EFFORT = 20
"""The most that deciding one candidate may take. It is counted, so a seed gives the same instance everywhere."""


class Unmet(InputError):
    """A family cannot give the instance that was asked for."""


@dataclass(frozen=True)
class Known:
    instance: Problem
    solution: Any
    """A certificate, or None for a no-instance."""
    how: str
    obstruction: dict[str, Any] | None = None
    """For a no-instance that is known by construction: see `verify.certificates.obstructions`."""
    reduced: dict[str, Any] | None = None
    """If the instance was made from the obstructed one: that `source`, the `rules`, and the `shuffle` after them."""

    def __post_init__(self) -> None:
        if self.solution is not None:
            if broken := self.instance.violations(self.solution):
                raise SolverFault(f"a generated certificate is wrong: {broken[0]}")
            object.__setattr__(self, "solution", self.instance.space().parse(self.solution))

    @property
    def answer(self) -> str:
        return "no" if self.solution is None else "yes"

    def to_json(self) -> dict[str, Any]:
        solution = None if self.solution is None else self.instance.space().dump(self.solution)
        known: dict[str, Any] = {"answer": self.answer, "solution": solution, "how": self.how}
        known |= {"obstruction": self.obstruction} if self.obstruction else {}
        if self.reduced and not obstructs(self.obstruction, self.instance):
            known["reduced"] = self.reduced | {"source": self.reduced["source"].to_json()}
        return self.instance.to_json() | {"known": known}


Maker = Callable[[int, bool, random.Random], Known]


class Family(NamedTuple):
    """`make` takes the size, whether the answer is yes, and the source of chance."""

    name: str
    make: Maker
    answers: tuple[str, ...] = ("yes", "no")


def planted(instance: Problem, solution: Any) -> Known:
    return Known(instance, solution, "construction: a planted solution")


def obstructed(instance: Problem, why: str, kind: str, **details: Any) -> Known:
    return Known(instance, None, f"construction: {why}", {"kind": kind, **details})


def solved(instance: Problem) -> tuple[Any, str]:
    """A certificate or optimum, or None; and how it is known."""
    solver, search = choose(instance, "auto"), Search(instance, effort_limit=SOLVER_EFFORT)
    try:
        solver.find(search)
    except OutOfEffort:
        raise Unmet("its answers come from a solver, and at this size that takes too long") from None
    return search.best, f"solver: {solver.name}"


def decided(instance: Problem) -> Known:
    return Known(instance, *solved(instance))


def first_with(answer: bool, candidate: Callable[[], Known], tries: int = 200) -> Known:
    for _ in range(tries):
        if ((known := candidate()).solution is not None) == answer:
            return known
    raise Unmet(f"none of {tries} candidates of this size is a {'yes' if answer else 'no'}-instance")


def at_least(size: int, least: int) -> None:
    if size < least:
        raise Unmet(f"it needs a size of at least {least}")


def shuffled(items: Sequence[T], rng: random.Random) -> list[T]:
    return rng.sample(items, len(items))


def hidden_among(wanted: Sequence[T], others: Sequence[T], rng: random.Random) -> tuple[list[T], list[int]]:
    """Both lists in one, in random order, and where the first one's items went."""
    order = shuffled(range(len(wanted) + len(others)), rng)
    mixed = [*wanted, *others]
    return [mixed[index] for index in order], [position for position, index in enumerate(order) if index < len(wanted)]
