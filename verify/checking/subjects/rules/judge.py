"""Deciding whether a rule is right on one concrete source.

The judge builds the target, solves both instances, and tests each obligation that `verify.guarantee` lists: for
example, that the answers agree, and that `backward` turns each certificate of the target into one of the source.
"""

from __future__ import annotations

import random
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Literal, assert_never

from reductions.errors import HypothesisError, InvalidInstance, InvalidSolution, Slip, TooLarge
from reductions.formats.json_types import Json
from reductions.lemmas import Lemma
from reductions.limits import brief
from reductions.problems import Problem
from reductions.problems.allocation import Allocation
from reductions.problems.problem import entry_count
from reductions.problems.welfare import Nash
from reductions.promises import promise_of
from reductions.reduction import AnyRule
from verify.checking.budgets import WIDE_LARGEST_TARGET
from verify.checking.subjects.rules.declarations import broken_declaration
from verify.checking.subjects.rules.map_search import better_neighbour, hunt
from verify.checking.subjects.rules.sides import ANY_FEASIBLE, Evidence, SolutionMap, SolvedSide, SolvedSides
from verify.checking.subjects.subject import Answer, Blame, Counterexample, Effort, Finding, Hints, Solution
from verify.generation import RandomChooser
from verify.guarantee import (
    AnswersDiffer,
    Direction,
    Ends,
    GapIsOpen,
    Implies,
    LemmaHolds,
    Maps,
    Obligation,
    Returns,
    Solutions,
    after_running,
    exhaust,
    guarantee_of,
    is_own_refusal,
    lemma_obligations,
    missing_map,
    why_not_as_declared,
    why_unfit,
)
from verify.runtime import Deadline, OutOfTime, Stuck, place_of_error, watchdog
from verify.solving import (
    Budget,
    Unsolved,
    candidate_count,
    compare_solvers,
    difficulty,
    is_tiny,
    listed_solutions,
    neighbours,
)

_QUICK_TO_BUILD = 50_000
_HIGH_POWER = _FEW_TO_LIST = 64
_SMALL_TARGET_WORDS = 16
_NEAR_MISSES, _SECONDS_FOR_IMAGES = 4, 0.5
_WORK_PER_CANDIDATE = 5e-5
_WORK_PER_INSTANCE, _WORK_PER_WORD, _WORK_PER_MAP, _HUNT_WORK_PER_WORD = 3e-4, 4e-6, 3e-5, 150


class Judge:
    """One examination of one source. Call `finding` for the result."""

    def __init__(self, rule: AnyRule, source: Problem, effort: Effort, with_maps: bool, hints: Hints) -> None:
        self.rule, self.source, self.effort, self.with_maps, self.hints = rule, source, effort, with_maps, hints
        self.target: Problem | None = None
        self.deadline = Deadline(effort.seconds)
        self.gap = ""
        """What could not be checked."""
        self._work = _WORK_PER_INSTANCE
        self._words = 0

    def finding(self) -> Finding:
        finding = self._finding()
        is_small = self.target is not None and entry_count(self.target) <= _SMALL_TARGET_WORDS
        small_target = self.target if is_small else None
        return replace(finding, work=self._work, small_target=small_target, is_own_target=self.target is self.source)

    def _finding(self) -> Finding:
        effort = self.effort
        try:
            most = _QUICK_TO_BUILD if effort.difficulty < 2 else 10 * WIDE_LARGEST_TARGET if effort.is_sample else None
            if most and self.rule.entries(self.source) > most:
                return Finding("skipped", note="the target is slow to build")
            self.target = self.rule.construct(self.source)
        except HypothesisError as refusal:
            if is_own_refusal(self.rule, self.source, refusal):
                return Finding("outside", note=str(refusal))
            reason = f"the source meets the rule's hypotheses, but a step of the construction refuses: {refusal}"
            return Finding("skipped", replace(self._failure("construction", reason), place=place_of_error(refusal)))
        except Slip:
            raise
        except (TooLarge, MemoryError) as refusal:
            return Finding("skipped", note=str(refusal) or "the target does not fit in memory")
        except InvalidInstance as error:
            failure = self._failure("construction", f"the target is not well formed: {error}")
            return Finding("skipped", replace(failure, place=place_of_error(error)))
        except (Exception, SystemExit) as error:
            return Finding("skipped", self._crash("construct", error))
        self._words = entry_count(self.source) + entry_count(self.target)
        self._work += self._words * _WORK_PER_WORD
        if effort.difficulty < 2 and difficulty(self.target) > effort.difficulty:
            return Finding("skipped", note="the target is slow to solve")
        if effort.is_sample and self._words > WIDE_LARGEST_TARGET:
            return Finding("skipped", note="the target is too large to look at")
        return self._compare(self.target)

    def _compare(self, target: Problem) -> Finding:
        """Solve the source and the target, and test the obligations in order until one fails."""
        ends = Ends.of(self.source, target)
        if reason := why_unfit(self.rule, ends) or why_not_as_declared(self.rule.target, target):
            return Finding("skipped", self._failure("construction", reason))
        owed, effort = guarantee_of(self.rule, ends, self.with_maps), self.effort
        maps = {o.given.direction: o for o in reversed(owed) if isinstance(o, Maps)}
        forward, backward = maps.get("forward"), maps.get("backward")
        start = self._source_side(forward is not None)
        if start.unsolved and not (effort.is_sample and effort.solves_target and backward and target.is_question):
            return Finding("skipped", note=start.unsolved)
        is_like = forward is not None and forward.wanted.kind == forward.given.kind
        is_listed = backward is not None and backward.given.kind in ("certificate", "optimal")
        end = self._target_side(target, start if is_like else None, is_listed)
        self.gap = (self.with_maps and missing_map(self.rule, ends)) or ""
        sides = SolvedSides(promise_of(self.rule), start, end)
        failures = (self._check(obligation, sides) for obligation in (*owed, *lemma_obligations(self.rule, ends)))
        failure = next(filter(None, failures), None) or self._check_declarations(target)
        # If a map turned a certificate into a good solution, the other side needs no solver to answer it.
        is_carried = effort.is_sample and any(
            o.wanted.kind in ("certificate", "reaching") and o.given.kind == "certificate" and sides[o.given].solutions
            for o in maps.values()
        )
        gap = self.gap or ("" if is_carried else start.unsolved or end.unsolved)
        answer: Answer = (
            "checked" if not self.source.is_question else "yes" if start.solutions or start.unsolved else "no"
        )
        return Finding("skipped" if gap else answer, failure, gap)

    def _check(self, obligation: Obligation, sides: SolvedSides) -> Counterexample | None:
        """None if the obligation is met, or if a side that it speaks of is not solved."""
        match obligation:
            case GapIsOpen():
                return self._refutation(sides.closed_gap())
            case AnswersDiffer():
                return self._refutation(sides.are_solved and sides.same_answers())
            case Implies(given, wanted):
                is_broken = sides.are_solved and sides.has(given) and not sides.has(wanted)
                return self._one_side_only(given, wanted, sides) if is_broken else None
            case Maps(given, wanted, provided):
                if (provided and not sides.has(provided)) or (wanted.kind == "near" and not sides.are_solved):
                    return None
                return self._check_map(given.direction, self._tried(given, sides), sides.goal(wanted))
            case Returns(given):
                is_untried = sides.are_solved and not sides.start.solutions  # Otherwise a `Maps` has run it.
                return self._check_map(given.direction, sides[given], None) if is_untried else None
            case LemmaHolds(given, lemma):
                return self._try_lemma(lemma, sides[given])
            case _:
                assert_never(obligation)

    def _check_declarations(self, target: Problem) -> Counterexample | None:
        untrue = broken_declaration(self.rule, self.source, target, self.effort.checks_labels)
        return self._failure("declaration", untrue) if untrue else None

    def _tried(self, given: Solutions, sides: SolvedSides) -> SolvedSide:
        """The solutions on which a map is run. If there are many, this is a sample, and z3 searches the rest."""
        side = sides[given]
        if given.kind in ("certificate", "optimal"):
            return replace(side, solutions=(), has_more=False) if side.unsolved else side
        goal = sides.goal(given).goal or ANY_FEASIBLE
        instance, space = side.instance, side.instance.space()

        def is_meant(solution: Solution) -> bool:
            return instance.accepts(solution) and goal.test(solution, None)

        if side.unsolved:
            can_push = self.rule.has_forward and sides.start.solutions
            return SolvedSide(
                side.name, instance, self._images(sides.start, instance, is_meant) if can_push else (), False, goal=goal
            )
        is_few, chooser = space.size <= self.effort.listed, RandomChooser(random.Random(0))
        tried = list(space) if is_few else [*side.solutions, *(space.draw(chooser) for _ in range(self.effort.listed))]
        self._work += len(tried) * _WORK_PER_CANDIDATE
        return replace(side, solutions=tuple(filter(is_meant, tried)), has_more=not is_few, goal=goal)

    def _target_side(self, target: Problem, start: SolvedSide | None, mapped: bool) -> SolvedSide:
        """The target with its good solutions.

        A large target may be too hard to solve. It is still enough, to refute the rule, that a small change improves on
        the image of an optimum.
        """
        if self.effort.is_sample and start and start.solutions and not target.is_question:
            self._work += self._words * _WORK_PER_WORD * 2
            with suppress(Exception):  # The check of the map reports it.
                image = target.space().parse(self._map("forward")(start.solutions[0]))
                if target.is_feasible(image) and (better := better_neighbour(target, image)) is not None:
                    return SolvedSide("target", target, (better,), False, "the target was not solved")
        side = self._attempted(target, mapped)
        if self.hints.target_certificate is not None and target.is_question:
            told = target.space().load(self.hints.target_certificate)
            side = (
                SolvedSide("target", target, (told, *side.solutions), side.has_more) if target.accepts(told) else side
            )
        if side.unsolved and mapped and start and start.solutions and target.is_question:
            # `forward` may supply the certificates that no solver did, and `backward` can then be tried on those.
            images = self._images(start, target, target.accepts)
            return SolvedSide("target", target, images, False) if images else side
        return side

    def _attempted(self, target: Problem, mapped: bool) -> SolvedSide:
        """The target's side, solved unless the effort is only to push solutions through `forward`."""
        if not self.effort.solves_target:
            return SolvedSide("target", target, (), False, "the target was not solved")
        return self._side("target", target, mapped)

    def _images(self, start: SolvedSide, target: Problem, is_good: Callable[[Solution], bool]) -> tuple[Solution, ...]:
        """The images under `forward` of a certificate and of solutions near it, where they pass `is_good`.

        If the construction penalises a broken constraint too weakly, the image of a near miss passes too.
        """
        is_planted, found = self.hints.certificate is not None, []
        near = neighbours(self.source.space(), start.solutions[0], _NEAR_MISSES * is_planted)
        # `forward` owes nothing on a solution that is no certificate, not even to return.
        with suppress(Stuck), watchdog(_SECONDS_FOR_IMAGES):
            for solution in (start.solutions[0], *near):
                self._work += self._words * _WORK_PER_WORD
                with suppress(Exception):
                    if is_good(image := target.space().parse(self._map("forward")(solution))):
                        found.append(image)
        return tuple(found)

    def _source_side(self, mapped: bool) -> SolvedSide:
        if self.hints.obstruction:
            return SolvedSide("source", self.source, (), False)
        side = self._side("source", self.source, mapped)
        if self.hints.certificate is None:
            return side
        planted = self.source.space().load(self.hints.certificate)
        return SolvedSide("source", self.source, (planted, *side.solutions), side.has_more)

    def _side(self, name: str, instance: Problem, mapped: bool) -> SolvedSide:
        """Solve an instance. If a map will be run on its solutions (`mapped`), list many; otherwise one."""
        effort = self.effort
        hunts, listed, budget = effort.hunt_work is not None, effort.listed, Budget(effort.solving)
        if hunts and mapped and not effort.is_sample and _has_high_powers(instance) and is_tiny(instance):
            listed = candidate_count(instance.space())
        if effort.is_sample and entry_count(instance) > WIDE_LARGEST_TARGET // 5:
            return SolvedSide(name, instance, (), False, f"the {name} is too large to solve")
        variety = random.Random(self._words) if effort.is_sample and mapped else None
        try:
            solutions = listed_solutions(instance, listed + hunts if mapped else 1, self.deadline, budget, variety)
        except Unsolved as stop:
            # One certificate settles the answer, and any solution is one that an optimum must match.
            found = () if stop.best is None or not effort.is_sample else (stop.best,)
            return SolvedSide(name, instance, found, False, "" if found and instance.is_question else str(stop))
        finally:
            self._work += budget.spent
        if effort.compare_solvers:
            compare_solvers(instance, solutions[0] if solutions else None)
        return SolvedSide(name, instance, solutions, len(solutions) > listed)

    def _one_side_only(self, given: Solutions, wanted: Solutions, sides: SolvedSides) -> Counterexample | None:
        """The counterexample when one side has a solution of its kind, and the other has none."""
        if "reaching" in (kinds := (given.kind, wanted.kind)) or "crossing" in kinds:
            return self._refutation(sides.missed_gap())
        yes, no = sides[given], sides[wanted]
        witness = yes.dump(yes.solutions[0])
        words = ("a yes-instance", "a no-instance") if self.source.is_question else ("feasible", "infeasible")
        reason = f"the {yes.name} is {words[0]} (by {brief(witness)}), but the {no.name} is {words[1]}"
        reason += f" ({self.hints.obstruction})" if self.hints.obstruction else ""
        if getattr(self.rule, f"has_{given.direction}"):
            attempt = self._try(given.direction, yes, no, yes.solutions[0])
            if attempt and attempt.mapped is not None and attempt.blame != "crash":
                reason += f"; {attempt.reason}"
        return self._failure("construction", reason, witness)

    def _refutation(self, evidence: Evidence | Literal[False] | None) -> Counterexample | None:
        return self._failure("construction", *evidence) if evidence else None

    def _map(self, direction: str) -> SolutionMap:
        return partial(getattr(self.rule, direction), self.source)

    def _check_map(self, direction: Direction, start: SolvedSide, end: SolvedSide | None) -> Counterexample | None:
        """Run a map on the listed solutions of `start`, and let z3 search any others for a failure.

        Each image must be a good solution of `end`. Without an `end`, the map only has to return.
        """
        for solution in start.solutions:
            if failure := self._try(direction, start, end, solution):
                return failure
        self._work += len(start.solutions) * (_WORK_PER_MAP + self._words * _WORK_PER_WORD / 3)
        work, is_sample = self.effort.hunt_work, self.effort.is_sample
        if not start.has_more or work is None:
            return None
        goal = end or replace(start, solutions=(), goal=None)
        if is_sample and (self._words * _HUNT_WORK_PER_WORD > work or _has_high_powers(start.instance, goal.instance)):
            return None
        budget = Budget(work / 1e6)
        try:
            ends = (start.instance, start.test), (goal.instance, goal.test)
            mapping = (
                self._map(direction) if end else partial(after_running, getattr(self.rule, direction), self.source)
            )
            suspect = hunt(*ends, mapping, budget, self.deadline)
        except OutOfTime as stop:
            if not is_sample:
                self.gap = f"the {direction} map was tried on only {self.effort.listed:,} solutions: {stop}"
            return None
        finally:
            self._work += budget.spent
        failure = None if suspect is None else self._try(direction, start, end, suspect)
        if suspect is not None and failure is None:
            self.gap = f"the {direction} map acts differently on unknowns and on plain values"
        return failure

    def _try(
        self, direction: Direction, start: SolvedSide, end: SolvedSide | None, solution: Solution
    ) -> Counterexample | None:
        """Run a map on one solution, and describe the failure if it crashes or its image is not good."""
        mapped = None
        try:
            mapped = self._map(direction)(solution)
            if end is None:
                exhaust(mapped)
                return None
            mapped = set(mapped) if type(mapped) is frozenset else mapped
            image = end.instance.space().parse(mapped)
        except InvalidSolution as error:
            if end is None:
                return replace(self._crash(direction, error), solution=start.dump(solution))
            shown, fault = None, f"is no solution of the {end.name}: {error}"
        except (Exception, SystemExit) as error:
            return replace(self._crash(direction, error), solution=start.dump(solution))
        else:
            if end.is_good(image, solution):
                return None
            shown = mapped = end.dump(image)
            fault = end.why_bad(image, solution)
        given, image_text = start.dump(solution), "something" if mapped is None else brief(mapped)
        reason = f"{direction} maps the {start.name}'s {start.kind} {brief(given)} to {image_text}, which {fault}"
        return replace(self._failure(direction, reason, given), mapped=shown)

    def _try_lemma(self, lemma: Lemma, side: SolvedSide) -> Counterexample | None:
        instance, solutions = side.instance, () if side.unsolved else side.solutions
        is_wider = lemma.solutions == "feasible" and instance.has_objective
        if is_wider:
            space, chooser = instance.space(), RandomChooser(random.Random(0))
            is_few = space.size <= _FEW_TO_LIST
            tried = space if is_few else (*solutions, *(space.draw(chooser) for _ in range(_NEAR_MISSES)))
            solutions = tuple(filter(instance.is_feasible, tried))
        for solution in solutions:
            try:
                if not lemma.statement(self.rule, self.source, solution):
                    kind, shown = "feasible solution" if is_wider else side.kind, side.dump(solution)
                    return self._failure(
                        "lemma", f"“{lemma.text}” fails on the {side.name}'s {kind} {brief(shown)}", shown
                    )
            except (Exception, SystemExit) as error:
                return self._crash(lemma.statement.__name__, error)
        return None

    def _failure(self, blame: Blame, reason: str, solution: Json = None) -> Counterexample:
        return Counterexample(blame, reason, self.source, self.target, solution)

    def _crash(self, part: str, error: BaseException) -> Counterexample:
        reason = f"{part} raised {type(error).__name__}: {str(error)[:200]}".removesuffix(": ")
        return replace(self._failure("crash", reason), place=place_of_error(error))


def _has_high_powers(*instances: Problem) -> bool:
    """Whether an objective is a Nash product over many agents, on which z3 takes seconds."""
    return any(isinstance(one, Allocation) and one.order is Nash and one.population > _HIGH_POWER for one in instances)
