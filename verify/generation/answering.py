"""Asking a solver for instances that have a given answer, and numbers as small as can be.

"No solution is accepted" speaks of every solution, so the solver is never told it. The solver proposes an instance.
If that has a certificate, the solver is told to reject this one solution, and is asked again.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

from reductions.errors import InputError
from reductions.problems import Problem
from reductions.problems.chooser import Chooser
from verify.generation.repair import Test
from verify.runtime import Deadline, OutOfTime, Unfollowable
from verify.solving import Budget, listed_solutions
from verify.symbolic.fixed_size import Asker, Explorer, Path, SymbolicChooser, follow, layout_of, under
from verify.symbolic.fixed_size.problems.layouts import Layout
from verify.symbolic.smt import Bool, Limits, Model, open_session, terms
from verify.symbolic.terms import Term

Maker = Callable[[Chooser], Problem]


class _FullLengths(SymbolicChooser):
    """Every clause has the full width, since each choice of lengths would be a path of its own."""

    def lengths(self, how_many: int, least: int, most: int) -> list[int]:
        return [most] * how_many


def smallest_instances(
    make: Maker, tests: Sequence[Test], answer: bool | None, how_many: int, budget: Budget
) -> list[Problem]:
    """Different instances that `make` can give, which pass the tests and have the answer (None for either).

    The first has the least sum of numbers, and each next one a larger sum. There are fewer than `how_many` if no more
    exist, if the budget runs out, or if the code cannot be read.
    """
    found: list[Problem] = []

    def unknown_instance() -> tuple[Problem, Layout | None, list[Term]]:
        chooser = _FullLengths("v")
        instance = follow(lambda: make(chooser))
        follow(lambda: chooser.require(all(test(instance) for test in tests)))
        return instance, None if answer is None else layout_of(instance), chooser.variables

    with (
        open_session(Limits(Deadline(), (budget.limit - budget.spent) * 1e6)) as session,
        budget.paying_for(session),
        suppress(OutOfTime, Unfollowable, InputError),
    ):
        explorer = Explorer(session)
        for path in explorer.paths(unknown_instance):
            if path.lost:
                break
            if not path.error:
                _Query(explorer, path, answer).fill(found, how_many)
            if found:
                break
    return found


class _Query:
    """The instances on one path through the drawing and the tests."""

    def __init__(self, explorer: Explorer, path: Path, answer: bool | None) -> None:
        self._session, self._asker, self._answer = explorer.session, Asker(explorer, path), answer
        self._instance, self._layout, self._variables = path.result
        self._total = terms.combination((1, variable) for variable in self._variables if not variable.is_truth)
        self._conditions = list(path.conditions)
        if answer:
            certificate = self._asker.unknown(self._layout, SymbolicChooser("x"))
            self._conditions.append(self._asker.accepted(self._instance, certificate))

    def fill(self, found: list[Problem], how_many: int) -> None:
        """Add instances to `found` one by one, so that they are kept if the budget runs out at some query."""
        with self._session.scope(self._conditions):
            least = 0
            while len(found) < how_many and (model := self._model()):
                found.append(under(model, self._instance))
                for model in self._smaller(model, least):  # noqa: B020
                    found[-1] = under(model, self._instance)
                least = model.value(self._total) + 1
                has_numbers = isinstance(self._total, Term)
                self._session.add([terms.at_most(least, self._total) if has_numbers else self._other_than(model)])

    def _smaller(self, model: Model, least: int) -> Iterator[Model]:
        """Models with ever smaller totals. The bound rises from `least` in growing steps, and then bisects."""
        step = 1
        while least < (most := model.value(self._total)):
            bound = min(least + step, (least + most) // 2)
            if smaller := self._model(terms.at_most(self._total, bound)):
                yield (model := smaller)
            else:
                least, step = bound + 1, 4 * step

    def _other_than(self, model: Model) -> Bool:
        return terms.disjunction(terms.negation(flag) if model.value(flag) else flag for flag in self._variables)

    def _model(self, *also: Bool) -> Model | None:
        while model := self._session.model_of(also) if also else self._session.model():
            if self._answer is not False or (rejection := self._rejecting_a_certificate(model)) is None:
                return model
            if model.value(rejection):
                raise Unfollowable("a problem's definition acts differently on unknowns and on plain values")
            self._session.add([rejection])
        return None

    def _rejecting_a_certificate(self, model: Model) -> Bool | None:
        """The condition that a certificate of the model's instance is none. None if it is a no-instance."""
        plain, session = under(model, self._instance), self._session
        budget = Budget(((session.limits.work or 0) - session.work) / 1e6)
        try:
            certificates = listed_solutions(plain, 1, Deadline(), budget)
        finally:
            session.charge(budget.spent * 1e6)
        if not certificates:
            return None
        digits = self._layout.digits_under(model, plain.space(), certificates[0])
        return terms.negation(self._asker.accepted(self._instance, self._asker.candidate(self._layout, digits)))
