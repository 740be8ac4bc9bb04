"""Whether a rule keeps an opposite answer, a gap or a ratio on one plain instance."""

from __future__ import annotations

import random
from dataclasses import replace
from typing import Any

from reductions.limits import brief
from reductions.problems import Problem
from reductions.promises import Gap, Nearness, promise_of, worth
from verify.checking.judge import Judge
from verify.checking.sides import Goal, Side
from verify.checking.subject import Answer, Counterexample, Finding
from verify.generation import RandomChooser

_WORK_PER_CANDIDATE = 5e-5


class PromiseJudge(Judge):
    def _compare(self, target: Problem) -> Finding:
        promise = promise_of(self.rule)
        assert promise
        if misfit := promise.misfit(self.source, target):
            return Finding("checked", self._failure("construction", misfit))
        start = self._source_side(isinstance(promise, Gap) and self.rule.has_forward and self.with_maps)
        if start.unsolved:
            return Finding("skipped", note=start.unsolved)
        if (end := self._attempted(target, False)).unsolved:
            can_map = self.rule.has_forward and self.with_maps and self.effort.is_sample
            if isinstance(promise, Gap) and can_map and start.solutions and promise.is_open(self.source, target):
                return Finding("yes", self._check_gap_maps(promise, start, end))
            return Finding("skipped", note=end.unsolved)
        if isinstance(promise, Gap):
            failure = self._check_gap(promise, start, end)
        else:
            failure = (
                self._check_nearness(promise, start, end)
                if isinstance(promise, Nearness)
                else self._opposed(start, end)
            )
        answer: Answer = "checked" if not self.source.is_question else "yes" if start.solutions else "no"
        failure = failure or self._check_statements(start, end)
        return Finding("skipped" if self.gap else answer, failure, self.gap)

    def _opposed(self, start: Side, end: Side) -> Counterexample | None:
        if bool(start.solutions) != bool(end.solutions):
            return None
        witnesses = [side.dump(side.solutions[0]) for side in (start, end) if side.solutions]
        both = f"yes-instances (by {' and '.join(map(brief, witnesses))})" if witnesses else "no-instances"
        reason = f"the source and the target are both {both}, but their answers should be opposite"
        return self._failure("construction", reason, witnesses[0] if witnesses else None)

    def _check_gap(self, gap: Gap, start: Side, end: Side) -> Counterexample | None:
        source, target = self.source, end.instance
        best = end.solutions[0] if end.solutions else None
        promised, optimum = f"the promise is that {gap.text(type(target), source)}", "nothing feasible"
        if not gap.is_open(source, target):
            return self._failure("construction", f"{promised}, which leaves no gap")
        if best is not None:
            optimum = f"the optimum {brief(worth(target, best))} (by {brief(end.dump(best))})"
        is_yes, test = bool(start.solutions), gap.is_reached if start.solutions else gap.is_crossed
        if (best is not None and test(source, target, best)) != is_yes:
            witness = start.dump(start.solutions[0]) if is_yes else end.dump(best)
            answer = f"a yes-instance (by {brief(witness)})" if is_yes else "a no-instance"
            return self._failure(
                "construction", f"the source is {answer}, and the target has {optimum}; {promised}", witness
            )
        return self._check_gap_maps(gap, start, end) if is_yes and self.with_maps else None

    def _check_gap_maps(self, gap: Gap, start: Side, end: Side) -> Counterexample | None:
        """Where the target is not solved, `backward` is tried on what `forward` gives."""
        source, target = self.source, end.instance

        def shortfall(solution: Any, _: Any) -> str:
            return (
                f"is worth only {brief(worth(target, solution))}; the promise is that {gap.text(type(target), source)}"
            )

        reaching = Goal("solution", lambda solution, _: gap.is_reached(source, target, solution), shortfall)
        crossing = Goal("solution past the gap's `no`,", lambda y, _: gap.is_crossed(source, target, y), shortfall)
        going = self.rule.has_forward and self._check_map("forward", start, replace(end, goal=reaching))
        if not self.rule.has_backward:
            return going or None
        if end.unsolved:
            images = self._images(start, target, lambda y: target.accepts(y) and crossing.test(y, None))
            past = Side("target", target, images, False, goal=crossing)
        else:
            past = self._all_with(end, crossing)
        return self._check_map("backward", past, start) or going or None

    def _check_nearness(self, promise: Nearness, start: Side, end: Side) -> Counterexample | None:
        if not self.rule.has_backward:
            self.gap = "the promise is about the backward map, so the rule needs one"
        if failure := self._answers_differ(start, end):
            return failure
        if not start.solutions or self.gap:
            return None
        source, target, mine, theirs = self.source, end.instance, start.solutions[0], end.solutions[0]

        def shortfall(image: Any, solution: Any) -> str:
            here = f"{brief(worth(source, image))} where the best is {brief(worth(source, mine))}"
            there = f"{brief(worth(target, solution))} where the best is {brief(worth(target, theirs))}"
            return f"is worth {here}, from {there}; the promise is that {promise.text(type(target), source)}"

        near = Goal("solution", lambda image, y: promise.is_kept(source, target, mine, theirs, y, image), shortfall)
        feasible = self._all_with(end, Goal("solution", lambda solution, _: True, shortfall))
        return self._check_map("backward", feasible, replace(start, goal=near))

    def _all_with(self, side: Side, goal: Goal) -> Side:
        """Every feasible solution that meets a goal. Of many, it is a sample, and a hunt gets the rest."""
        space, chooser = side.instance.space(), RandomChooser(random.Random(0))
        is_few = space.size <= self.effort.listed
        tried = list(space) if is_few else [*side.solutions, *(space.draw(chooser) for _ in range(self.effort.listed))]
        self._work += len(tried) * _WORK_PER_CANDIDATE
        found = tuple(solution for solution in tried if side.instance.accepts(solution) and goal.test(solution, None))
        return replace(side, solutions=found, has_more=not is_few, goal=goal)
