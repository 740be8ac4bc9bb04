"""Reading an instance's constraints and objective on an unknown solution, which gives a `Compiled`."""

from __future__ import annotations

from itertools import accumulate
from typing import Any

from reductions.problems import Problem
from reductions.problems.allocation import Allocation
from reductions.problems.built_in import changed_members
from reductions.problems.spaces import Space, Subsets
from verify.runtime import place_of_error
from verify.solving.compiled import MAX_CHOICES, Compiled, NotCompiled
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
from verify.symbolic.smt import Bool, Int, Model, Session, bounds, terms
from verify.symbolic.terms import Term

_MOST_PATHS = 8
_OF_THE_QUESTION = ("accepts", "is_question")
_OF_WELFARE = (
    "objective",
    "order",
    "minimise",
    "minimize",
    "maximise",
    "maximize",
    "threshold",
    "utility_weights",
    "weights",
    "multiplicities",
)
"""The solvers assume the built-in meaning of these members, so a class that overrides one is not compiled."""


def compile_definition(instance: Problem, session: Session) -> Compiled:
    """When a solution is feasible, and what it scores."""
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


def compile_broken_count(instance: Problem, session: Session) -> Compiled | None:
    """Every solution counts as feasible, and its one score is the number of constraints that it breaks."""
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
