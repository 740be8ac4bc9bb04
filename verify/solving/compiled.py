"""An instance's own definition as terms over the 0/1 variables of a `Program`."""

from __future__ import annotations

import math
from collections import deque
from contextlib import suppress
from dataclasses import dataclass
from itertools import accumulate
from typing import Any

from reductions.problems import Problem
from reductions.problems.allocation import Allocation
from reductions.problems.built_in import changed_members
from reductions.problems.problem import entry_count
from reductions.problems.spaces import Space, Subsets
from verify.runtime import Deadline, OutOfEffort, OutOfTime, TooManyCases, Unfollowable, place_of_error
from verify.solving.program import Program, variable_counts
from verify.symbolic.fixed_size import (
    SMALL_BOUND,
    Asker,
    Candidate,
    Explorer,
    Layout,
    SymbolicInt,
    as_ratio,
    entries,
    follow,
    is_rational,
    number_term,
    truth,
)
from verify.symbolic.smt import Bool, Int, Limits, Model, Session, bounds, open_session, terms
from verify.symbolic.terms import Term

MAX_CHOICES = 20_000
_MOST_PATHS, _WORK_PER_ENTRY, _LEAST_WORK = 8, 2_000, 2_000_000
_OF_THE_QUESTION = ("accepts", "is_question")
_OF_WELFARE = (
    "objective",
    "order",
    "minimise",
    "minimize",
    "threshold",
    "utility_weights",
    "weights",
    "multiplicities",
)
"""The solvers know these by heart, and do not read them."""


@dataclass
class Compiled:
    variables: list[Term]
    feasible: Bool
    scores: list[Int]
    """The utilities of an allocation, or the one number that is maximised, or nothing."""
    unit: int = 1
    """That number over the instance's objective: negative if it is minimised, and large enough to clear fractions."""


class NotCompiled(Exception):
    """The definition does not fit on a few paths. The message says where."""


_recent: deque[tuple[Problem, Compiled | NotCompiled, float]] = deque(maxlen=4)


def compiled(instance: Problem, effort: float = math.inf) -> Compiled:
    """Several solvers ask in turn, so the last few results are kept. Needing more than `effort` is `OutOfEffort`."""
    found = next((result for other, result, _ in list(_recent) if other is instance), None)
    if found is None:
        most = _LEAST_WORK + _WORK_PER_ENTRY * (min(instance.space().choice_count, MAX_CHOICES) + entry_count(instance))
        with open_session(Limits(Deadline(), min(most, effort * 1e6))) as session:
            try:
                found = _compile(instance, session)
            except (Unfollowable, OutOfTime, NotCompiled) as reason:
                if isinstance(reason, OutOfTime) and not isinstance(reason, TooManyCases) and effort * 1e6 < most:
                    raise OutOfEffort from None
                found = NotCompiled(f"the definition of {instance.id} cannot be compiled: {reason}")
            _recent.append((instance, found, session.work))
    if isinstance(found, NotCompiled):
        raise NotCompiled(str(found))
    return found


def effort_of_compiling(instance: Problem) -> float:
    return next((work / 1e6 for other, _, work in list(_recent) if other is instance), 0)


def compiled_before(instance: Problem) -> Compiled | None:
    """The instance's compiled definition, if a solver has just asked for it."""
    return next((found for other, found, _ in list(_recent) if other is instance and isinstance(found, Compiled)), None)


def broken_count(instance: Problem, effort: float) -> Compiled | None:
    """With the number of broken constraints as its one score. None if that cannot be read within the effort."""
    limits = Limits(Deadline(), effort * 1e6)
    with suppress(Unfollowable, OutOfTime, NotCompiled), open_session(limits) as session:
        asker, variables, candidate = _unknown_solution(instance, session)

        def count() -> list[int]:
            return [sum([not constraint[1] for constraint in instance.constraints(candidate.solution)])]

        if scores := _on_few_paths(asker, count, _numbers, candidate.exists):
            return Compiled(variables, candidate.exists, scores)
    return None


def _unknown_solution(instance: Problem, session: Session) -> tuple[Asker, list[Term], Candidate]:
    space = instance.space()
    sizes = variable_counts(space)
    asker = Asker(Explorer(session, SMALL_BOUND))
    variables = _variables(space)
    slots = [variables[start : start + size] for start, size in zip(accumulate(sizes, initial=0), sizes)]
    is_subset, kinds = isinstance(space, Subsets), list(zip(slots, space.is_binary()))
    digits = variables if is_subset else [_amount(own) if is_binary else _choice(own) for own, is_binary in kinds]
    groups = [own for own, is_binary in kinds if not is_binary and not is_subset]
    candidate = asker.candidate(asker.computed(lambda: Layout(space)), digits)
    given = [terms.conjunction(map(_exactly_one, groups))]
    first = Program(instance).true_variables(space.from_digits(space.first_row()))
    model = Model({variables[number - 1]: True for number in first})
    return Asker(asker.explorer, asker.explorer.run(lambda: None, given, [], model)), variables, candidate


def _compile(instance: Problem, session: Session) -> Compiled:
    unread = _OF_THE_QUESTION + _OF_WELFARE * isinstance(instance, Allocation)
    if own := [member for member in changed_members(type(instance)) if member in unread]:
        raise NotCompiled(f"it has its own `{own[0]}`")
    if 0 in instance.space().radices:
        return Compiled(_variables(instance.space()), False, [0] * instance.has_objective)
    asker, variables, candidate = _unknown_solution(instance, session)
    solution = candidate.solution
    feasible = _on_few_paths(asker, lambda: instance.is_feasible(solution), lambda a: [truth(a)], candidate.exists)[0]
    found = Compiled(variables, terms.conjunction([candidate.exists, feasible]), [])
    if isinstance(instance, Allocation):
        found.scores = _on_few_paths(asker, lambda: instance.utilities(solution), _numbers, found.feasible)
        if any((least := bounds(score)[0]) is None or least < 0 for score in found.scores):
            raise NotCompiled("a utility may be negative")
    elif instance.has_objective:
        score = _on_few_paths(asker, lambda: instance.objective(solution), _fraction, found.feasible)
        if score and not isinstance(score[1], int):
            raise NotCompiled("its objective is a fraction whose denominator varies")
        sign = -1 if instance._minimises else 1
        found.scores, found.unit = [terms.product(sign, score[0] if score else 0)], sign * (score[1] if score else 1)
    return found


def _variables(space: Space) -> list[Term]:
    if (count := sum(variable_counts(space))) > MAX_CHOICES:
        raise NotCompiled(f"a solution is made of more than {MAX_CHOICES:,} choices")
    return [terms.boolean(f"x{index}") for index in range(count)]


def _amount(bits: list[Term]) -> Int:
    return terms.weighted_sum((bit, 1 << place) for place, bit in enumerate(bits))


def _fraction(value: Any) -> list[Int]:
    if not is_rational(value):
        raise NotCompiled("its objective is not a whole number or a fraction")
    ratio = as_ratio(value)
    return [ratio.top, terms.product(ratio.factor, ratio.base)]


def _choice(group: list[Term]) -> Int:
    """Exactly one variable of the group is true."""
    return terms.table(enumerate(group))


def _exactly_one(group: list[Term]) -> Bool:
    return terms.is_zero(terms.difference(terms.count(group), 1))


def _numbers(values: Any) -> list[Int]:
    found = list(entries(values))
    if not all(condition is True and type(value) in (int, SymbolicInt) for condition, value, _ in found):
        raise NotCompiled("its utilities are not whole numbers")
    return [number_term(value) for _, value, _ in found]


def _on_few_paths(asker: Asker, question: Any, finish: Any, assuming: Bool) -> list[Any]:
    merged: list[Any] | None = None
    explorer = asker.explorer
    straight = explorer.run(lambda: follow(question, finish), asker.path.given, [], asker.path.model)
    for number, path in enumerate(
        explorer.paths(lambda: follow(question, finish), [*asker.path.given, assuming])
        if straight.decisions
        else [straight]
    ):
        if failure := path.lost or path.error:
            raise NotCompiled(
                f"{failure} ({place_of_error(failure)})" if path.error and place_of_error(failure) else failure
            )
        if number == _MOST_PATHS:
            raise NotCompiled(
                "it takes a different way for too many solutions" + (f" ({path.fork})" if path.fork else "")
            )
        here = terms.conjunction(path.own_conditions)
        merged = path.result if merged is None else [_either(here, *pair) for pair in zip(path.result, merged)]
    return straight.result or [] if merged is None else merged


def _either(condition: Bool, then: Any, otherwise: Any) -> Any:
    return (terms.choose_truth if terms.is_truth(then) else terms.choose)(condition, then, otherwise)
