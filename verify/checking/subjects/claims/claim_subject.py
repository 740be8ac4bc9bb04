"""A claim as the subject of a check.

For the searches, `examine` tests the conclusion on the solutions that the claim speaks of. For the symbolic method,
`queries` asks z3 for an instance and a solution that break it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from reductions.errors import HypothesisError, InputError
from reductions.problems import Problem
from reductions.problems.built_in import is_always_feasible
from reductions.problems.problem import entry_count, faults_of
from reductions.problems.quantifiers import FINDERS
from verify.checking.subjects.claims.claim import (
    BARE,
    WHERE_DEFINED,
    About,
    Claim,
    computed_for,
    is_a_breach,
    is_a_case,
    is_concluded,
    is_out_of_bounds,
    solved_within_hypotheses,
)
from verify.checking.subjects.claims.explaining import breach, margin_of, nearest_miss, result_tested_with_is
from verify.checking.subjects.likely_mistakes import (
    drops_its_result,
    is_never_called,
    misspellings,
    mistakes_in_hypotheses,
    mistakes_in_problem,
    require_real_hypotheses,
)
from verify.checking.subjects.subject import NO_HINTS, Counterexample, Effort, Finding, Hints, Solution, Subject
from verify.fairness import Inapplicable, Undefined, deciding_every_notion
from verify.guarantee import is_refusal_by_a_rule
from verify.proving import ClaimScripts, Prover, Query, Side
from verify.runtime import Deadline, OutOfTime, SolverFault, Unfollowable, note_proviso, place_of_error
from verify.solving import (
    Budget,
    candidate_count,
    difficulty,
    listed_solutions,
    refusing_results_as_truths,
    require_no_slip,
    searching,
    space_to_list,
)
from verify.symbolic.fixed_size import under
from verify.symbolic.smt import Bool, Model
from verify.symbolic.smt.terms import conjunction, negation

_WORK_PER_WORD = 2e-5
_NO_SOLUTION = "the instance has no solution to speak of"
_KINDS = ("optimal", "feasible", "some optimal", "some feasible", "computed", "none")


def _refuted(instance: Problem, solved: Problem, reason: str | None, solution: Solution) -> Finding:
    shown = None if solution is None else solved.space().dump(solution)
    return Finding(
        "checked", Counterexample("claim", reason or BARE, instance, None if solved is instance else solved, shown)
    )


def _kind_of_solution(solved: Problem) -> str:
    return "certificate" if solved.is_question else "feasible solution"


class ClaimSubject(Subject):
    def __init__(self, claim: Claim[About]) -> None:
        super().__init__(claim.id, claim.problem, code=[type(claim), claim.problem])
        if claim.solutions not in _KINDS:
            raise InputError(f"{claim.id}: solutions must be one of {', '.join(map(repr, _KINDS))}")
        if drops_its_result(type(claim), "conclusion"):
            raise InputError(f"{claim.id}: `conclusion` yields, so what it returns would be lost; yield that too")
        if test := result_tested_with_is(claim):
            raise InputError(f"{claim.id}: `{test}` compares objects, and not whether the notion holds; use `==`")
        says_which = any("solutions" in vars(owner) for owner in (claim, *type(claim).__mro__) if owner is not Claim)
        if not says_which and is_never_called(type(claim), Claim, "computed"):
            raise InputError(f'{claim.id}: `computed` would never run; say solutions = "computed"')
        self.claim: Claim[Any] = claim

    @property
    def hypotheses(self) -> list[Callable[[Problem], bool]]:
        return list(self.claim.hypotheses.values())

    def likely_mistakes(self) -> Iterator[str]:
        yield from misspellings(type(self.claim), "solutions hypotheses solved")
        yield from mistakes_in_hypotheses(self.claim.hypotheses)
        yield from mistakes_in_problem(self.problem)

    def builder(self) -> Callable[[Problem], Problem]:
        return partial(solved_within_hypotheses, self.claim)

    def is_outside(self, instance: Problem, refusal: HypothesisError) -> bool:
        return not is_refusal_by_a_rule(refusal)

    def examine(self, instance: Problem, effort: Effort, hints: Hints = NO_HINTS) -> Finding:
        budget = Budget(effort.solving)
        with deciding_every_notion(), refusing_results_as_truths():
            finding = self._examine(instance, effort, budget)
            if finding.failure:
                require_real_hypotheses(self.claim.hypotheses, instance)
        return replace(finding, work=budget.spent + _WORK_PER_WORD * entry_count(instance))

    def _examine(self, instance: Problem, effort: Effort, budget: Budget) -> Finding:
        solved = None
        try:
            solved = solved_within_hypotheses(self.claim, instance)
            if self.claim.solutions == "some feasible":
                return self._some_feasible(instance, solved, effort, budget)
            if self.claim.solutions == "feasible" and candidate_count(solved.space()) > 4 * effort.listed:
                return self._every_feasible(instance, solved, effort, budget)
            solutions = self._solutions(solved, effort, budget)
            budget.spent += _WORK_PER_WORD * entry_count(instance) * len(solutions or ())
            if solutions and self.claim.solutions in ("feasible", "computed"):
                ends: list[Any] = [solutions[0], solutions[-1]]
                require_no_slip(solved, [solution for solution in ends if solved.is_feasible(solution)])
            if solutions and is_out_of_bounds(self.claim, solved, solutions[0]):
                fault = faults_of(solved, solutions[0])[0]
                return _refuted(instance, solved, f"the computed solution is not feasible: {fault}", solutions[0])
            breaches = ((breach(self.claim, instance, solution), solution) for solution in solutions or ())
            if self.claim.solutions != "some optimal":
                for reason, solution in breaches:
                    if reason:
                        return _refuted(instance, solved, reason, solution)
            elif solutions == []:
                return _refuted(instance, solved, f"there is no {_kind_of_solution(solved)}", None)
            elif solutions and all(reason for reason, _ in breaches):
                if len(solutions) > 4 * effort.listed:
                    return Finding("skipped", note="there are too many optima to try them all")
                reason = breach(self.claim, instance, solutions[0])
                return _refuted(
                    instance,
                    solved,
                    f"none of the {len(solutions)} optima meets it. In this one, {reason}",
                    solutions[0],
                )
            margin = margin_of(self.claim, instance, solutions) if solutions and effort.measures_margin else None
        except HypothesisError as refusal:
            if not self.is_outside(instance, refusal):
                raise InputError(
                    f"{self.id} calls a rule that refuses {instance!r:.300} ({place_of_error(refusal)}): {refusal}. "
                    "If the claim is not about such instances, say so in its own `hypotheses`"
                ) from None
            warning = "" if solved is None else f"some instances were left out, since {refusal}"
            return Finding("outside", note=str(refusal), warning=warning)
        except Inapplicable as refusal:
            raise InputError(f"{self.id} is about {self.problem.id}, but {refusal}") from None
        except Undefined as refusal:
            note_proviso(WHERE_DEFINED)
            return Finding("outside", note=str(refusal), warning=f"some instances were left out, since {refusal}")
        except (InputError, SolverFault):
            raise
        except OutOfTime as stop:
            return Finding("skipped", note=str(stop))
        except (Exception, SystemExit) as error:
            place = place_of_error(error)
            raise InputError(
                f"{self.id} raised {type(error).__name__}: {error} on {instance!r:.300} ({place})"
            ) from error
        if solutions is None:
            return Finding("skipped", note="there are too many solutions to try them all")
        return Finding("checked", margin=margin) if solutions else Finding("outside", note=_NO_SOLUTION)

    def _some_feasible(self, instance: Problem, solved: Problem, effort: Effort, budget: Budget) -> Finding:
        """A solver looks for one feasible solution that meets the conclusion."""
        space, claim = space_to_list(solved), self.claim
        if difficulty(solved) > effort.difficulty:
            return Finding("skipped", note="the instance is slow to solve")
        with searching(solved, Deadline(effort.seconds), budget):
            if (case := FINDERS[-1](space, partial(is_a_case, claim, instance, solved))) is not None:
                require_no_slip(solved, [case])
                breach(claim, instance, case)  # It may be a case only because a notion is undefined.
                return Finding("checked")
            if (first := FINDERS[-1](space, solved.is_feasible)) is None:
                return _refuted(instance, solved, "there is no feasible solution", None)
            best, is_nearest = nearest_miss(claim, instance, solved, first)
        which = "Even in the nearest" if is_nearest else "In this one"
        return _refuted(instance, solved, f"no solution meets it. {which}, {breach(claim, instance, best)}", best)

    def _every_feasible(self, instance: Problem, solved: Problem, effort: Effort, budget: Budget) -> Finding:
        """There are too many to list, so a solver looks for one that breaks the conclusion."""
        space, claim = space_to_list(solved), self.claim
        if difficulty(solved) > effort.difficulty:
            return Finding("skipped", note="the instance is slow to solve")
        with searching(solved, Deadline(effort.seconds), budget):
            if (first := FINDERS[-1](space, solved.is_feasible)) is None:
                return Finding("outside", note=_NO_SOLUTION)
            if reason := breach(claim, instance, first):
                return _refuted(instance, solved, reason, first)
            case = FINDERS[-1](space, partial(is_a_breach, claim, instance, solved))
        return Finding("checked") if case is None else _refuted(instance, solved, breach(claim, instance, case), case)

    def _solutions(self, solved: Problem, effort: Effort, budget: Budget) -> list[Solution] | None:
        """The solutions that the claim speaks of, or None if there are too many."""
        if self.claim.solutions in ("none", "computed"):
            return [computed_for(self.claim, solved)]
        if self.claim.solutions == "feasible":
            return [solution for solution in solved.space() if solved.is_feasible(solution)]
        if difficulty(solved) > effort.difficulty:
            return None
        found = listed_solutions(solved, 4 * effort.listed + 1, Deadline(effort.seconds), budget)
        return None if len(found) > 4 * effort.listed and not effort.is_sample else list(found)

    def _none_meets_it(self, prover: Prover, instance: Problem, side: Side) -> Query:
        """The query for an instance on which no solution meets the conclusion.

        "No solution" is built up by refinement. When z3 offers an instance that has such a solution, the query gains
        the condition that this solution does not work, and z3 is asked again.
        """
        claim, solved, conditions, refiners = self.claim, side.instance, [], []
        best = None
        if claim.solutions == "some optimal":
            best, is_accepted = prover.unknown_solution(side, "x")
            conditions, refiners = [is_accepted], [] if solved.is_question else [prover.optimal(side, best.solution)]

        def refine(model: Model) -> Bool | None:
            plain, own = under(model, instance), under(model, solved)
            if (case := self._a_case(plain, own, prover)) is None:
                return None
            candidate = prover.candidate(side.layout, side.layout.digits_under(model, own.space(), case))
            meant, solution = candidate.exists, candidate.solution
            if best is not None:
                meant = prover.accepted(solved, candidate)
                meant = conjunction(
                    [
                        meant,
                        solved.is_question
                        or prover.no_worse(solved, solution, best.solution, conjunction([meant, *conditions])),
                    ]
                )
            return negation(
                conjunction([meant, prover.truth(lambda: is_a_case(claim, instance, solved, solution), meant)])
            )

        return Query("existence", conditions, [*refiners, refine])

    def _has_no_solution(self, prover: Prover, side: Side) -> Query:
        """The query for an instance with no certificate or feasible solution. It is refined in the same way."""
        session = prover.explorer.session

        def refine(model: Model) -> Bool | None:
            plain, budget = under(model, side.instance), Budget()
            found = listed_solutions(plain, 1, session.limits.deadline, budget)
            session.charge(1e6 * budget.spent)
            if not found:
                return None
            candidate = prover.candidate(side.layout, side.layout.digits_under(model, plain.space(), found[0]))
            return negation(prover.accepted(side.instance, candidate))

        return Query("existence", [], [refine])

    def _a_case(self, instance: Problem, solved: Problem, prover: Prover) -> Solution:
        session, budget, test = prover.explorer.session, Budget(), partial(is_a_case, self.claim, instance, solved)
        with searching(solved, session.limits.deadline, budget):
            if self.claim.solutions == "some feasible":
                case: Solution = FINDERS[-1](solved.space(), test)
            else:
                case = next(filter(test, listed_solutions(solved, 10**6, session.limits.deadline)), None)
        session.charge(1e6 * (budget.spent + _WORK_PER_WORD * entry_count(instance) * 10))
        return case

    def scripts(self) -> ClaimScripts:
        return ClaimScripts(self.id, self.claim, is_concluded)

    def queries(self, prover: Prover, source: Side, target: Side) -> Iterator[Query]:
        claim, instance, solved = self.claim, source.instance, target.instance
        if claim.solutions == "some optimal" and (solved.is_question or not is_always_feasible(type(solved))):
            yield self._has_no_solution(prover, target)
        if claim.solutions.startswith("some"):
            yield self._none_meets_it(prover, instance, target)
            return
        solution: Solution = None
        meant: Bool = True
        refiners = []
        if claim.solutions in ("optimal", "feasible"):
            candidate, meant = prover.unknown_solution(target, "x")
            solution = candidate.solution
            if claim.solutions == "feasible":
                meant = conjunction(
                    [candidate.exists, prover.truth(lambda: solved.is_feasible(solution), candidate.exists)]
                )
            elif not solved.is_question:
                refiners.append(prover.optimal(target, solution))
            if meant is False:
                return
        conclusion = prover.truth(lambda: is_concluded(claim, instance, solution), meant)
        yield Query("conclusion", [meant, negation(conclusion)], refiners)
        model = prover.varied_model(prover.path)
        if model.value(meant) and model.value(conclusion) != is_concluded(claim, *under(model, (instance, solution))):
            raise Unfollowable("the claim gives one result on unknowns and another on plain values")
