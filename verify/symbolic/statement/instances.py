"""A problem's definition, applied to an instance: its solutions, its constraints, and which of two solutions is better.

On an unknown `VertexCover`, the constraint "each edge is covered" is ∀ i: ∀ j: i < j ∧ graph(i, j) → x(i) ∨ x(j). The
same code is read again for the instance that a rule builds, with that instance's own vertices in place of i and j.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import nullcontext
from typing import NamedTuple

from reductions.problems import Problem
from reductions.problems.built_in import built_in_definition, changed_members
from reductions.problems.problem import is_as_good
from reductions.problems.welfare import Leximin, Nash
from verify.guarantee import End
from verify.symbolic.all_sizes import (
    Basis,
    Record,
    SymbolicFraction,
    SymbolicText,
    Value,
    any_solution,
    attribute,
    checked_constraint,
    compared,
    each,
    every,
    in_a_definition,
    in_a_target,
    item_of,
    items,
    kind_of,
    now,
    parts_of_solution,
    require_within_cap,
    space_of,
    truth,
)
from verify.symbolic.logic import terms
from verify.symbolic.statement.readings import Chosen, PlainValues, Transcript
from verify.symbolic.syntax.operators import Operator
from verify.symbolic.terms import Bool


class NamedSolution(NamedTuple):
    """A solution as it was read, and the name of the step that gave it."""

    name: str
    value: Value


def ask(owner: Value, name: str, *arguments: Value) -> Value:
    """Read `owner.name(*arguments)`."""
    return now().call(attribute(owner, name), arguments, {})


class ReadInstance:
    """The source or the target, as it was read."""

    def __init__(self, end: End, instance: Record, transcript: Transcript) -> None:
        assert issubclass(instance.cls, Problem)
        self.end, self.instance, self.problem, self._transcript = end, instance, instance.cls, transcript
        self._enter()
        self._unknown: set[str] = set()
        with in_a_definition() if end == "source" else in_a_target(self.problem):
            self.space = space_of(instance)
        self._threshold: Value = None
        if self.problem.has_objective:  # This look at the field is ours, so it stays out of `fields_read`.
            is_a_field = "threshold" in self.problem.fields
            self._threshold = instance.attributes["threshold"] if is_a_field else attribute(instance, "threshold")
        self.is_question = not self.problem.has_objective or self._threshold is not None
        self._at_least_as_good = Operator.LE if self.problem._minimises else Operator.GE

    def _enter(self) -> None:
        """A built-in definition has no lines to point at, and the user's last one is not at fault."""
        now().place = f"in the definition of {self.problem.id}"

    def _ask(self, method: str, solution: NamedSolution) -> Value:
        """A mapped solution may hold the rule's own names, so only an unknown one shows those of the definition."""
        in_source = in_a_definition if solution.name in self._unknown else nullcontext
        with in_source() if self.end == "source" else in_a_target(self.problem):
            answer = ask(self.instance, method, solution.value)
            return items(answer) if method == "constraints" else answer

    def objective(self, solution: NamedSolution) -> Value:
        value = self._ask("objective", solution)
        if kind_of(value) not in (int, SymbolicFraction, Nash, Leximin):
            now().refuse("an objective that is no number is not read")
        return value

    def any_solution(self, name: str) -> NamedSolution:
        """Any member of the space, feasible or not."""
        parts, assumed = parts_of_solution(self.space, name), len(now().assumptions)
        with now().restricting(Basis.VALIDITY):
            solution = any_solution(self.space, iter(parts))
        self._unknown.add(name)
        self._transcript.add(Chosen(name, self.end, solution, parts, assumed))
        return NamedSolution(name, solution)

    def any_accepted(self, name: str, with_threshold: bool = True) -> NamedSolution:
        """Any feasible solution; `with_threshold`, one that also reaches the threshold, if there is one."""
        solution = self.any_solution(name)
        for _, claim in self.demands(solution, with_threshold):
            now().suppose(claim)
        if set(changed_members(self.problem)) - {"domain", "validate"}:  # The caps of built-in problems are right.
            require_within_cap(self.space, solution.value)
        return solution

    def require_accepted(self, solution: NamedSolution, lead: str) -> None:
        for text, claim in self.demands(solution, with_threshold=True):
            now().establish(claim, f"{lead}, {text}")

    def demands(self, solution: NamedSolution, with_threshold: bool) -> Iterator[tuple[str, Bool]]:
        """What `accepts` asks, constraint by constraint, so that the one that stays open has a name."""
        self._enter()
        if (self.problem.is_feasible, self.problem.accepts) != (Problem.is_feasible, Problem.accepts):
            now().refuse(f"{self.problem.__name__} has its own `accepts` or `is_feasible`, which is not read")
        given = items(self._ask("constraints", solution)).blocks
        blocks = each(given if built_in_definition(self.problem) else each(given, checked_constraint), _named_truth)
        constraints = [(block.value[0], every([block], lambda one: one.value[1])) for block in blocks]
        self._note("is_feasible", solution.name, terms.conjunction(claim for _, claim in constraints), constraints)
        yield from ((f"“{text}” holds in the {self.end}", claim) for text, claim in constraints)
        if with_threshold and self._threshold is not None:
            value = self._ask("objective", solution)
            is_reached = truth(compared(self._at_least_as_good, value, self._threshold))
            self._note("accepts", solution.name, is_reached, [("the threshold is reached", is_reached)])
            yield f"the {self.end}'s threshold is reached", is_reached

    def _note(self, test: str, name: str, answer: Bool, parts: list[tuple[str, Bool]]) -> None:
        def by_cpython(plain: PlainValues) -> bool:
            return bool(getattr(plain[self.end], test)(plain[name]))

        self._transcript.computed(f"{test}({name})", "test", answer, by_cpython, parts)

    def no_worse(self, first: NamedSolution, second: NamedSolution) -> Bool:
        answer = truth(compared(self._at_least_as_good, self.objective(first), self.objective(second)))

        def by_cpython(plain: PlainValues) -> bool:
            instance = plain[self.end]
            return bool(is_as_good(instance, plain[first.name], instance.objective(plain[second.name])))

        self._transcript.computed(f"{first.name} is no worse than {second.name}", "test", answer, by_cpython)
        return answer


def _named_truth(constraint: Value) -> tuple[str, Bool]:
    text = item_of(constraint, 0)
    parts = text.parts if isinstance(text, SymbolicText) else [text]
    return "".join(part if isinstance(part, str) else "…" for part in parts), truth(item_of(constraint, 1))
