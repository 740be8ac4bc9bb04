"""Asking what a definition or a map gives on unknowns. The answer is one term that covers all the paths of the code.

For vertex cover on the one edge (0, 1) with k = 2, and a solution that holds 0 under p and 1 under q:

    asker.accepted(instance, candidate)         p or q
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from reductions.errors import TooLarge
from reductions.problems import Problem
from verify.runtime import OutOfTime, Unfollowable, place_of_error
from verify.symbolic.fixed_size.code.calls import follow, within_run
from verify.symbolic.fixed_size.paths import Explorer, Path, Question
from verify.symbolic.fixed_size.problems.choosing import SymbolicChooser
from verify.symbolic.fixed_size.problems.layouts import Digits, Layout
from verify.symbolic.fixed_size.values.kinds import truth
from verify.symbolic.fixed_size.values.merging import OneOf
from verify.symbolic.smt import Bool, Int, Model, terms

Result = TypeVar("Result")


def one_of_them(value: Any) -> Any:
    """An instance that may be one of several gets a path for each."""
    return value.chosen() if isinstance(value, OneOf) else value


def layout_of(instance: Problem) -> Layout:
    """The layout of the instance's solutions, on the current path."""
    layout: Layout = follow(lambda: instance.space(), Layout)
    return layout


class Asker:
    """Asks questions on one path. A question is a function without arguments, which is read and not run."""

    def __init__(self, explorer: Explorer, path: Path | None = None) -> None:
        self.explorer, self.path = explorer, path or explorer.run(lambda: None, [], [], Model())

    def computed(self, work: Callable[[], Result]) -> Result:
        """Run our own code on unknowns. It must not fork."""
        path = self.explorer.run(lambda: within_run(work), self.path.conditions, [], self.path.model)
        if failure := path.lost or path.error:
            raise failure
        if path.decisions:
            raise Unfollowable("the space of solutions cannot be followed")
        result: Result = path.result
        return result

    def paths(self, question: Question, finish: Callable[[Any], Any], assuming: Bool = True) -> list[Path]:
        return self.explorer.all_paths(lambda: follow(question, finish), self.path, assuming)

    def truth(self, question: Question, assuming: Bool = True) -> Bool:
        answers = []
        for path in self.paths(question, truth, assuming):
            if isinstance(path.error, TooLarge):
                raise OutOfTime(str(path.error))
            if path.error:
                raise Unfollowable(f"a definition raised {type(path.error).__name__}", place_of_error(path.error))
            answers.append(terms.conjunction([*path.own_conditions, path.result]))
        return terms.disjunction(answers)

    def candidate(self, layout: Layout, digits: Digits) -> Candidate:
        return Candidate(digits, *self.computed(lambda: (layout.solution(digits), layout.fits(digits))))

    def unknown(self, layout: Layout, chooser: SymbolicChooser) -> Candidate:
        return self.candidate(layout, layout.unknown_digits(chooser))

    def accepted(self, instance: Problem, candidate: Candidate, assuming: Bool = True) -> Bool:
        """The condition that the candidate is a solution that the instance accepts."""
        solution, both = candidate.solution, terms.conjunction([assuming, candidate.exists])
        if both is False:
            return False
        return terms.conjunction([candidate.exists, self.truth(lambda: instance.accepts(solution), both)])

    def image(self, layout: Layout, question: Question, assuming: Bool) -> Candidate:
        """What a solution map returns."""
        paths = self.paths(question, layout.digits_of, assuming)
        good = [(terms.conjunction(path.own_conditions), path.result) for path in paths if not path.error]
        merge = _merge_flags if layout.is_subset else _merge_choices
        digits = [merge([(c, row[place]) for c, row in good]) for place in range(len(layout.places.values))]
        solution = self.computed(lambda: layout.solution(digits))
        return Candidate(digits, solution, terms.disjunction(condition for condition, _ in good), paths)


class Candidate:
    """A solution that may hold unknowns. `exists` is the condition that it has the right form."""

    def __init__(self, digits: Digits, solution: Any, exists: Bool, paths: Sequence[Path] = ()) -> None:
        self.digits, self.solution, self.exists, self.paths = digits, solution, exists, paths

    def differs_from(self, model: Model) -> Bool:
        def differs(digit: Any) -> Bool:
            if terms.is_truth(digit):
                return terms.negation(digit) if model.value(digit) else digit
            return terms.negation(terms.is_zero(terms.difference(digit, model.value(digit))))

        return terms.disjunction(map(differs, self.digits))


def _merge_flags(column: Sequence[tuple[Bool, Bool]]) -> Bool:
    return column[0][1] if len(column) == 1 else terms.disjunction(map(terms.conjunction, column))


def _merge_choices(column: Sequence[tuple[Bool, Int]]) -> Int:
    choice = column[-1][1] if column else 0
    for condition, other in column[:-1]:
        choice = terms.choose(condition, other, choice)
    return choice
