"""Queries that are unsatisfiable when a guarantee holds, and the means to state "for every solution" in them.

A statement about every solution is never handed to z3. It is replaced by some of its cases, which can only make a
query easier to satisfy; whenever a model breaks the statement, the case that it breaks is added.
"""

from __future__ import annotations

import math
import random
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from reductions.problems import PrivateMNW, Problem
from reductions.problems.problem import is_as_good
from verify.solving import Budget, listed_solutions
from verify.symbolic.fixed_size import Asker, Candidate, Digits, Explorer, Path, SymbolicChooser, layout_of, under
from verify.symbolic.smt import Bool, Model, NeedsRealProducts, Refiner, terms, true_model
from verify.symbolic.terms import Term

_WORK_PER_SOLVE, _FEW_CANDIDATES, _LOCAL_ROUNDS = 1_000, 16, 10
_MOST_EFFORT_PER_SOLVE = 1
_SMALL_NUMBERS = (3, 12)


@dataclass
class Query:
    name: str
    conditions: Sequence[Bool]
    refiners: Sequence[Refiner] = ()


class Side:
    """An instance that may hold unknowns, and its space."""

    def __init__(self, instance: Problem) -> None:
        self.instance, self.layout = instance, layout_of(instance)


def _neighbours(instance: Problem, solution: Any) -> list[Any]:
    """For two agents' Nash product, where the usual argument moves one good. Elsewhere the best rival is enough."""
    if not isinstance(instance, PrivateMNW) or instance.population != 2:
        return []
    return [(*solution[:good], 1 - owner, *solution[good + 1 :]) for good, owner in enumerate(solution)]


class Prover(Asker):
    """Builds queries on one path through a construction."""

    def __init__(self, explorer: Explorer, path: Path, variables: Sequence[Term], rng: random.Random) -> None:
        super().__init__(explorer, path)
        self._rng, self._variables = rng, list(variables)

    def unknown_solution(self, side: Side, prefix: str) -> tuple[Candidate, Bool]:
        """A solution made of unknowns, and the condition that it is accepted."""
        chooser = SymbolicChooser(prefix)
        candidate = self.unknown(side.layout, chooser)
        self._variables += chooser.variables
        return candidate, self.accepted(side.instance, candidate)

    def no_worse(self, instance: Problem, solution: Any, rival: Any, assuming: Bool = True) -> Bool:
        return self.truth(lambda: is_as_good(instance, solution, instance.objective(rival)), assuming)

    def _best_under(self, model: Model, side: Side) -> tuple[Problem, Any]:
        session, plain = self.explorer.session, under(model, side.instance)
        effort = Budget(math.inf if session.limits.work is None else _MOST_EFFORT_PER_SOLVE)
        found = listed_solutions(plain, 1, session.limits.deadline, budget=effort)
        session.charge(_WORK_PER_SOLVE + effort.spent * 1e6)
        return plain, next(iter(found), None)

    def rejects_all(self, side: Side, guesses: Sequence[Digits] = ()) -> Query:
        """That no solution is accepted. `guesses` are solutions worth ruling out from the start."""

        def rejects(digits: Digits) -> Bool:
            return terms.negation(self.accepted(side.instance, self.candidate(side.layout, digits)))

        def refine(model: Model) -> Bool | None:
            plain, found = self._best_under(model, side)
            return None if found is None else rejects(side.layout.digits_under(model, plain.space(), found))

        return Query("", list(map(rejects, side.layout.all_digits(_FEW_CANDIDATES) or guesses)), [refine])

    def optimal(self, side: Side, solution: Any) -> Refiner:
        def is_no_better(digits: Digits) -> Bool:
            rival = self.candidate(side.layout, digits)
            accepted = self.accepted(side.instance, rival)
            return terms.implication(accepted, self.no_worse(side.instance, solution, rival.solution, accepted))

        def refine(model: Model) -> Bool | None:
            plain, best = self._best_under(model, side)
            if best is None or is_as_good(plain, under(model, solution), plain.objective(best)):
                return None
            rivals = [best, *_neighbours(plain, under(model, solution))]
            return terms.conjunction([is_no_better(side.layout.digits_under(model, plain.space(), r)) for r in rivals])

        return refine

    def discharge(self, query: Query) -> tuple[Model | None, list[Bool]]:
        """A true model, or None; and everything that was asserted."""
        asserted = [*self.path.conditions, *query.conditions]
        if any(condition is False for condition in asserted):
            return None, asserted
        session = self.explorer.session
        with suppress(NeedsRealProducts), session.scope(asserted, opaque_products=True):
            return true_model(session, asserted, query.refiners, _LOCAL_ROUNDS), asserted
        # z3 seldom finds a model with real products, but with small numbers the linear facts soon pin one down.
        for largest in _SMALL_NUMBERS:
            numbers = [variable for variable in self._variables if not variable.is_truth]
            small = [*asserted, *(terms.at_most_zero(terms.difference(number, largest)) for number in numbers)]
            with suppress(NeedsRealProducts), session.scope(small, opaque_products=True):
                if model := true_model(session, small, query.refiners, 5 * _LOCAL_ROUNDS):
                    return model, small
        # z3 may never finish with real products, so the linear facts get a longer turn first.
        with suppress(NeedsRealProducts), session.scope(asserted, opaque_products=True):
            return true_model(session, asserted, query.refiners, 3 * _LOCAL_ROUNDS), asserted
        with session.scope(asserted):
            return true_model(session, asserted, query.refiners), asserted

    def varied_model(self, path: Path) -> Model:
        """A model of a path with lively values, since z3's tend to be all zeros."""
        model, conditions = path.model, terms.conjunction(path.conditions)
        for share in (1, 1, 0.5, 0.25):
            changes = {v: self._any_value(v) for v in self._variables if self._rng.random() < share}
            if (varied := Model({**model.given, **changes})).value(conditions):
                return varied
        return model

    def _any_value(self, variable: Term) -> int | bool:
        if variable.is_truth:
            return self._rng.random() < 0.5
        value = self._rng.randint(0, self._rng.choice([3, 9, 10**9]))
        return value if variable.high is None else value % (variable.high + 1)

    @cached_property
    def sample(self) -> Model:
        return self.varied_model(self.path)
