"""What the scripts of rules and claims share. A script reads code for all sizes, and leaves duties to be proved."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol

from reductions.problems import Problem
from reductions.problems.problem import is_as_good
from reductions.problems.welfare import Leximin, Nash
from verify.symbolic.all_sizes import (
    SymbolicFraction,
    SymbolicText,
    any_solution,
    attribute,
    compared,
    each,
    every,
    item_of,
    items,
    kind_of,
    now,
    space_of,
    truth,
    unknowns_of,
)
from verify.symbolic.logic import Bool, terms
from verify.symbolic.syntax.operators import Operator

Plain = dict[str, Any]
"""The plain instances and solutions of one sample, by name."""


class Named(NamedTuple):
    """A solution as it was read, and the name under which a sample holds the plain one."""

    name: str
    value: Any


@dataclass
class Transcript:
    """What one path read, in order, to be compared with CPython."""

    source: Any = None
    steps: list[tuple[str, int, Any, Any]] = field(default_factory=list)
    """A name, how many assumptions there were, what was read, and how to get the same from plain values."""
    solutions: dict[str, Any] = field(default_factory=dict)
    """The unknown solutions, by name."""
    case: Hashable = None
    """The part of the guarantee that this path is to prove."""

    def note(self, name: str, value: Any, compute: Any) -> None:
        self.steps.append((name, len(now().assumptions), value, compute))
        now().step = len(self.steps)


class Scripts(Protocol):
    """A rule's or a claim's guarantee, for sources that have certain optional fields."""

    transcript: Transcript
    """That of the latest path."""
    is_in_hypotheses: bool
    extents: list[Any]
    """Those of the ranges and powers in `construct`."""

    def scripts(self) -> Iterator[Callable[[], None]]: ...

    def cases_for(self, source: Problem, target: Problem) -> Collection[Hashable]:
        """The parts of the guarantee on a plain instance. Some path must prove each."""


def ask(owner: Any, name: str, *arguments: Any) -> Any:
    return now().call(attribute(owner, name), arguments, {})


class ReadInstance:
    """The source or the target, as it was read."""

    def __init__(self, name: str, instance: Any, transcript: Transcript) -> None:
        self.name, self.instance, self._transcript = name, instance, transcript
        self._enter()
        self.space, self.is_question = space_of(instance), attribute(instance, "is_question")
        self._at_least_as_good = Operator.LE if instance.cls._minimises else Operator.GE

    def _enter(self) -> None:
        """A built-in definition has no lines to point at, and the user's last one is not at fault."""
        now().place = f"in the definition of {self.instance.cls.id}"

    def unknown(self, name: str, with_threshold: bool = True) -> Named:
        """Any feasible solution; `with_threshold`, one that also reaches the threshold, if there is one."""
        parts = unknowns_of(self.space, name)
        self._transcript.note(name, parts, self.name)
        solution = self._transcript.solutions[name] = any_solution(self.space, iter(parts))
        for _, claim in self._demands(Named(name, solution), with_threshold):
            now().suppose(claim)
        return Named(name, solution)

    def require_accepted(self, solution: Named, lead: str) -> None:
        for text, claim in self._demands(solution, with_threshold=True):
            now().require(claim, f"{lead}, {text}", with_place=False)
            now().assume(claim)

    def _demands(self, solution: Named, with_threshold: bool) -> Iterator[tuple[str, Bool]]:
        """What `accepts` asks, constraint by constraint, so that the one that stays open has a name."""
        instance, cls, demands = self.instance, self.instance.cls, []
        self._enter()
        if (cls.is_feasible, cls.accepts) != (Problem.is_feasible, Problem.accepts):
            now().refuse(f"{cls.__name__} has its own `accepts` or `is_feasible`, which is not read")
        for block in each(items(ask(instance, "constraints", solution.value)).blocks, _named_truth):
            demands.append((f"“{block.value[0]}” holds in the {self.name}", every([block], lambda b: b.value[1])))
        self._note("is_feasible", solution.name, terms.conjunction(claim for _, claim in demands))
        yield from demands
        if (
            with_threshold
            and instance.cls.has_objective
            and (threshold := attribute(instance, "threshold")) is not None
        ):
            is_reached = truth(compared(self._at_least_as_good, ask(instance, "objective", solution.value), threshold))
            self._note("accepts", solution.name, is_reached)
            yield f"the {self.name}'s threshold is reached", is_reached

    def _note(self, test: str, name: str, answer: Bool) -> None:
        self._transcript.note(f"{test}({name})", answer, lambda plain: getattr(plain[self.name], test)(plain[name]))

    def no_worse(self, first: Named, second: Named) -> Bool:
        values = [ask(self.instance, "objective", solution.value) for solution in (first, second)]
        if not all(kind_of(value) in (int, SymbolicFraction, Nash, Leximin) for value in values):
            now().refuse("an objective that is no number is not read")
        answer = truth(compared(self._at_least_as_good, *values))

        def compute(plain: Plain) -> bool:
            instance = plain[self.name]
            return bool(is_as_good(instance, plain[first.name], instance.objective(plain[second.name])))

        self._transcript.note(f"{first.name} ≥ {second.name}", answer, compute)
        return answer


def _named_truth(constraint: Any) -> tuple[str, Bool]:
    text = item_of(constraint, 0)
    parts = text.parts if isinstance(text, SymbolicText) else [text]
    return "".join(part if isinstance(part, str) else "…" for part in parts), truth(item_of(constraint, 1))
