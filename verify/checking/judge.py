"""Whether a rule keeps its guarantee on one plain instance."""

from __future__ import annotations

import random
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from reductions.errors import HypothesisError, InvalidInstance, InvalidSolution, TooLarge
from reductions.lemmas import Lemma, lemmas_of
from reductions.limits import brief
from reductions.problems import Problem
from reductions.problems.allocation import Allocation
from reductions.problems.problem import entry_count
from reductions.problems.welfare import Nash
from reductions.reduction import Reduction
from verify.checking.budgets import WIDE_LARGEST_TARGET
from verify.checking.declarations import broken_declaration
from verify.checking.hunt import better_neighbour, hunt, neighbours
from verify.checking.sides import Side
from verify.checking.subject import Answer, Blame, Counterexample, Effort, Finding, Hints
from verify.runtime import Deadline, OutOfTime, Stuck, place_of_error, watchdog
from verify.solving import Budget, Unsolved, candidate_count, compare_solvers, difficulty, is_tiny, listed_solutions

_QUICK_TO_BUILD = 50_000
_HIGH_POWER = _FEW_TO_LIST = 64
_SMALL_TARGET_WORDS = 16
_NEAR_MISSES, _SECONDS_FOR_IMAGES = 4, 0.5
_WORK_PER_INSTANCE, _WORK_PER_WORD, _WORK_PER_MAP, _HUNT_WORK_PER_WORD = 3e-4, 4e-6, 3e-5, 150


class Judge:
    def __init__(
        self, rule: Reduction[Any, Any], source: Problem, effort: Effort, with_maps: bool, hints: Hints
    ) -> None:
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
        return replace(finding, work=self._work, small_target=self.target if is_small else None)

    def _finding(self) -> Finding:
        effort = self.effort
        try:
            most = _QUICK_TO_BUILD if effort.difficulty < 2 else 10 * WIDE_LARGEST_TARGET if effort.is_sample else None
            if most and self.rule.entries(self.source) > most:
                return Finding("skipped", note="the target is slow to build")
            self.target = self.rule.construct(self.source)
        except HypothesisError as refusal:
            return Finding("outside", note=str(refusal))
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
        if target.is_question and not self.source.is_question:
            reason = "the source asks for an optimum, but the target is a yes/no question, which cannot give one"
            return Finding("checked", self._failure("construction", reason))
        same_kind = target.is_question == self.source.is_question
        forward = self.rule.has_forward and (self.with_maps or not target.is_question)
        backward = self.rule.has_backward and (self.with_maps or not target.is_question)
        start = self._source_side(forward)
        if start.unsolved and not (
            self.effort.is_sample and self.effort.solves_target and backward and target.is_question
        ):
            return Finding("skipped", note=start.unsolved)
        end = self._target_side(target, start if forward and same_kind else None, backward)
        if not target.is_question and not backward:
            self.gap = "the target asks for an optimum, so the rule needs a backward map to promise anything"
        is_solved = not start.unsolved and not end.unsolved
        failure = self._answers_differ(start, end) if is_solved and (same_kind or not end.solutions) else None
        if failure is None and (start.solutions or start.unsolved):
            failure = self._check_maps(start, end, forward, backward)
        failure = failure or self._check_statements(start, end)
        # A map that turns a certificate into a certificate has answered the side that no solver did.
        is_carried = target.is_question and bool((forward and start.solutions) or (backward and end.solutions))
        gap = self.gap or (
            "" if is_solved or (is_carried and self.effort.is_sample) else start.unsolved or end.unsolved
        )
        answer: Answer = (
            "checked" if not self.source.is_question else "yes" if start.solutions or start.unsolved else "no"
        )
        return Finding("skipped" if gap else answer, failure, gap)

    def _check_statements(self, start: Side, end: Side) -> Counterexample | None:
        """The rule's lemmas, and what it declares of itself."""
        for lemma in lemmas_of(self.rule):
            if failure := self._try_lemma(lemma, start if lemma.about == "source" else end):
                return failure
        untrue = broken_declaration(self.rule, self.source, end.instance, self.effort.checks_labels)
        return self._failure("declaration", untrue) if untrue else None

    def _check_maps(self, start: Side, end: Side, forward: bool, backward: bool) -> Counterexample | None:
        # A certificate need not map to an optimum, only to something feasible.
        same_kind = end.instance.is_question == start.instance.is_question
        going = self._check_map("forward", start, end if same_kind else replace(end, solutions=())) if forward else None
        returning = self._check_map("backward", end, start) if backward and not end.unsolved else None
        if going and returning and not self.source.is_question and self._maps_undo_each_other(start, end):
            return replace(returning, blame="construction")
        return returning or going

    def _target_side(self, target: Problem, start: Side | None, mapped: bool) -> Side:
        """A large target may be beyond the solvers, and yet one step may improve on the image of an optimum."""
        if self.effort.is_sample and start and start.solutions and not target.is_question:
            self._work += self._words * _WORK_PER_WORD * 2
            with suppress(Exception):  # The check of the map reports it.
                image = target.space().parse(self._map("forward")(start.solutions[0]))
                if target.is_feasible(image) and (better := better_neighbour(target, image)) is not None:
                    return Side("target", target, (better,), False, "the target was not solved")
        side = self._attempted(target, mapped)
        if side.unsolved and mapped and start and start.solutions and target.is_question:
            # `forward` may supply the certificates that no solver did, and `backward` can then be tried on those.
            images = self._images(start, target, target.accepts)
            return Side("target", target, images, False) if images else side
        return side

    def _attempted(self, target: Problem, mapped: bool) -> Side:
        """The target's side, solved unless the effort is only to push solutions through `forward`."""
        if not self.effort.solves_target:
            return Side("target", target, (), False, "the target was not solved")
        return self._side("target", target, mapped)

    def _images(self, start: Side, target: Problem, is_good: Callable[[Any], Any]) -> tuple[Any, ...]:
        """The good ones of a certificate and its near misses. A penalty that is too weak lets one of those through."""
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

    def _source_side(self, mapped: bool) -> Side:
        if self.hints.obstruction:
            return Side("source", self.source, (), False)
        side = self._side("source", self.source, mapped)
        if self.hints.certificate is None:
            return side
        planted = self.source.space().load(self.hints.certificate)
        return Side("source", self.source, (planted, *side.solutions), side.has_more)

    def _side(self, name: str, instance: Problem, mapped: bool) -> Side:
        effort = self.effort
        hunts, listed, budget = effort.hunt_work is not None, effort.listed, Budget(effort.solving)
        if hunts and mapped and not effort.is_sample and _has_high_powers(instance) and is_tiny(instance):
            listed = candidate_count(instance.space())
        if effort.is_sample and entry_count(instance) > WIDE_LARGEST_TARGET // 5:
            return Side(name, instance, (), False, f"the {name} is too large to solve")
        variety = random.Random(self._words) if effort.is_sample and mapped else None
        try:
            solutions = listed_solutions(instance, listed + hunts if mapped else 1, self.deadline, budget, variety)
        except Unsolved as stop:
            # One certificate settles the answer, and any solution is one that an optimum must match.
            found = () if stop.best is None or not effort.is_sample else (stop.best,)
            return Side(name, instance, found, False, "" if found and instance.is_question else str(stop))
        finally:
            self._work += budget.spent
        if effort.compare_solvers:
            compare_solvers(instance, solutions[0] if solutions else None)
        return Side(name, instance, solutions, len(solutions) > listed)

    def _answers_differ(self, start: Side, end: Side) -> Counterexample | None:
        if bool(start.solutions) == bool(end.solutions):
            return None
        yes, no = (start, end) if start.solutions else (end, start)
        witness = yes.dump(yes.solutions[0])
        words = ("a yes-instance", "a no-instance") if self.source.is_question else ("feasible", "infeasible")
        reason = f"the {yes.name} is {words[0]} (by {brief(witness)}), but the {no.name} is {words[1]}"
        reason += f" ({self.hints.obstruction})" if self.hints.obstruction else ""
        if getattr(self.rule, f"has_{(direction := 'forward' if yes is start else 'backward')}"):
            attempt = self._try(direction, yes, no, yes.solutions[0])
            if attempt and attempt.mapped is not None and attempt.blame != "crash":
                reason += f"; {attempt.reason}"
        return self._failure("construction", reason, witness)

    def _map(self, direction: str) -> Callable[[Any], Any]:
        return partial(getattr(self.rule, direction), self.source)

    def _check_map(self, direction: Blame, start: Side, end: Side) -> Counterexample | None:
        for solution in start.solutions:
            if failure := self._try(direction, start, end, solution):
                return failure
        self._work += len(start.solutions) * (_WORK_PER_MAP + self._words * _WORK_PER_WORD / 3)
        work, is_sample = self.effort.hunt_work, self.effort.is_sample
        if not start.has_more or work is None:
            return None
        if is_sample and (self._words * _HUNT_WORK_PER_WORD > work or _has_high_powers(start.instance, end.instance)):
            return None
        budget = Budget(work / 1e6)
        try:
            ends = (start.instance, start.test), (end.instance, end.test)
            suspect = hunt(*ends, self._map(direction), budget, self.deadline)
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

    def _try(self, direction: Any, start: Side, end: Side, solution: Any) -> Counterexample | None:
        mapped = None
        try:
            mapped = self._map(direction)(solution)
            mapped = set(mapped) if type(mapped) is frozenset else mapped
            image = end.instance.space().parse(mapped)
        except InvalidSolution as error:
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

    def _try_lemma(self, lemma: Lemma, side: Side) -> Counterexample | None:
        instance, solutions = side.instance, () if side.unsolved else side.solutions
        is_wider = lemma.solutions == "feasible" and not instance.is_question
        if is_wider and instance.space().size <= _FEW_TO_LIST:
            solutions = tuple(filter(instance.is_feasible, instance.space()))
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

    def _maps_undo_each_other(self, start: Side, end: Side) -> bool:
        """If they do and both miss the optimum, it is the target whose optimum is in the wrong place."""
        try:
            there = end.instance.space().parse(self._map("forward")(start.solutions[0]))
            return bool(start.is_good(self.source.space().parse(self._map("backward")(there)), there))
        except Exception:
            return False

    def _failure(self, blame: Blame, reason: str, solution: Any = None) -> Counterexample:
        return Counterexample(blame, reason, self.source, self.target, solution)

    def _crash(self, part: str, error: BaseException) -> Counterexample:
        reason = f"{part} raised {type(error).__name__}: {str(error)[:200]}".removesuffix(": ")
        return replace(self._failure("crash", reason), place=place_of_error(error))


def _has_high_powers(*instances: Problem) -> bool:
    """z3 takes seconds over such a Nash product, however few the solutions are."""
    return any(isinstance(one, Allocation) and one.order is Nash and one.population > _HIGH_POWER for one in instances)
