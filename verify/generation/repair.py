"""Instances inside hypotheses that drawing seldom meets. The hypotheses are read, and a solver meets them."""

from __future__ import annotations

import random
from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from typing import Any

from reductions.errors import InvalidInstance
from reductions.problems import Problem
from reductions.problems.chooser import Shape
from reductions.problems.shapes import draw
from verify.runtime import Deadline, OutOfTime, Unfollowable
from verify.solving import Budget
from verify.symbolic.fixed_size import Asker, Explorer, SymbolicChooser, follow, layout_of, under
from verify.symbolic.smt import Bool, Limits, Model, Session, open_session, terms
from verify.symbolic.terms import Term

Test = Callable[[Any], Any]
_MOST_PATHS, _MOST_PINS = 20, 14


def instances_inside(
    problem: type[Problem],
    tests: Sequence[Test],
    shape: Shape,
    how_many: int,
    rng: random.Random,
    budget: Budget,
    planted: bool = False,
) -> list[tuple[Problem, Hashable]]:
    """Varied instances of a shape that pass the tests; none if there are none, or if the budget is too small.

    With `planted`, each comes with a certificate.
    """
    found: list[tuple[Problem, Hashable]] = []
    limits = Limits(Deadline(), (budget.limit - budget.spent) * 1e6)
    with (
        open_session(limits) as session,
        budget.paying_for(session),
        suppress(OutOfTime, Unfollowable, InvalidInstance),
    ):
        _Search(problem, tests, shape, session, rng).fill(found, how_many, planted)
    return found


class _Search:
    def __init__(
        self, problem: type[Problem], tests: Sequence[Test], shape: Shape, session: Session, rng: random.Random
    ):
        self._problem, self._tests, self._shape, self._session, self._rng = problem, tests, shape, session, rng
        self._chooser = SymbolicChooser("v")

    def _draw(self, planted: bool) -> Any:
        problem, shape, tests = self._problem, self._shape, self._tests
        self._chooser = chooser = SymbolicChooser("v")
        instance = follow(lambda: draw(problem, shape, chooser))
        follow(lambda: chooser.require(all(test(instance) for test in tests)))
        return instance, layout_of(instance) if planted else None

    def fill(self, found: list[tuple[Problem, Hashable]], how_many: int, planted: bool) -> None:
        explorer = Explorer(self._session)
        for _, path in zip(range(_MOST_PATHS), explorer.paths(lambda: self._draw(planted))):
            if path.lost:
                return
            if path.error:
                continue
            (instance, layout), conditions, solution = path.result, path.conditions, None
            choosers = [self._chooser]
            if planted:
                asker = Asker(explorer, path)
                choosers.append(SymbolicChooser("x"))
                candidate = asker.unknown(layout, choosers[-1])
                solution, conditions = candidate.solution, [*conditions, asker.accepted(instance, candidate)]
            with self._session.scope(conditions):
                while len(found) < how_many and (model := self._varied(choosers, conditions)):
                    found.append((under(model, instance), under(model, solution)))
            if found:
                return

    def _varied(self, choosers: list[SymbolicChooser], conditions: list[Bool]) -> Model | None:
        rng, density = self._rng, self._rng.choice((0.15, 0.3, 0.5, 0.7))
        wanted = {v: value for chooser in choosers for v, value in chooser.any_truths(rng, density).items()}
        if (model := self._session.model(wanted)) is None:
            return None
        numbers = [v for chooser in choosers for v in chooser.variables if not v.is_truth]
        if numbers:
            model = self._pinned(model, numbers, wanted)
        # A number that nothing constrains may be anything.
        return Model(
            {**wanted, **{number: rng.randint(0, 9) for number in numbers if number.high is None}, **model.given}
        )

    def _pinned(self, model: Model, numbers: list[Term], truths: dict[Term, bool]) -> Model:
        """z3 favours zeros, so the numbers are pushed elsewhere one by one, as far as the hypotheses allow."""
        rng, pins = self._rng, list[Bool]()
        scale = rng.choice((2, 5, 12, 30, 100))
        tries: list[Callable[[], Bool]] = [lambda: terms.at_most(scale, rng.choice(numbers))]
        for number in rng.sample(numbers, min(len(numbers), _MOST_PINS)):

            def near(number: Term = number) -> Bool:
                now = model.value(number)
                spread = max(now // 5, 1) if now else scale
                return terms.is_zero(terms.difference(number, max(now + rng.randint(-spread, spread), 0)))

            tries.append(near)
        some = rng.sample(list(truths), min(len(truths), 3 * _MOST_PINS))
        for start in range(0, len(some), _MOST_PINS // 2):
            chunk = some[start : start + _MOST_PINS // 2]
            tries.append(lambda chunk=chunk: terms.conjunction(v if truths[v] else terms.negation(v) for v in chunk))  # type: ignore[misc]
        for attempt in tries:
            pin = attempt()
            if better := self._session.model_of([*pins, pin]):
                model, pins = better, [*pins, pin]
        return model
