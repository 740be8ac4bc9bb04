"""A rule as the subject of a check: the searches get a `Judge`, and the provers get the rule's guarantee."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from reductions.errors import HypothesisError, InputError, Slip
from reductions.problems import Problem
from reductions.promises import promise_of
from reductions.reduction import AnyRule, Reduction
from verify.checking.subjects.likely_mistakes import mistakes_in_rule, require_real_hypotheses
from verify.checking.subjects.rules.growth import growth_warnings
from verify.checking.subjects.rules.judge import Judge
from verify.checking.subjects.rules.threshold_watch import watching, with_thresholds
from verify.checking.subjects.rules.thresholds import has_optional_threshold, is_built_in, threshold_settings
from verify.checking.subjects.subject import NO_HINTS, Effort, Finding, Hints, Subject
from verify.guarantee import is_own_refusal, target_valid_as_declared
from verify.proving import Prover, Query, Side, rule_queries
from verify.runtime import reachable_code
from verify.solving import is_tiny, refusing_results_as_truths
from verify.symbolic.statement import RuleScripts


class RuleSubject(Subject):
    rule: AnyRule

    def __init__(self, rule: AnyRule, construction_only: bool = False) -> None:
        settings = threshold_settings(rule)
        has_threshold = any(settings) or ("threshold" in rule.source.fields and not has_optional_threshold(rule.source))
        super().__init__(
            id=rule.id,
            problem=rule.source,
            code=[cls for step in rule.steps for cls in (type(step), step.source, step.target)],
            extra_settings=settings,
            needs_both_answers=has_threshold or not rule.source.has_objective,
            example=rule.example,
        )
        self.rule, self._with_maps = rule, not construction_only
        is_left_out = has_optional_threshold(rule.source) and not has_threshold and not promise_of(rule)
        self._watches_threshold = is_left_out and not is_built_in(rule)

    @property
    def hypotheses(self) -> list[Callable[[Problem], bool]]:
        return list(self.rule.steps[0].hypotheses.values())

    def cost(self, instance: Problem) -> float:
        try:
            target = self.rule.construct(instance)
        except Exception:
            return super().cost(instance)
        choices = min(target.space().choice_count, 10**6)
        return max(choices / 12, 1) * (1 if is_tiny(target) else 4)

    def examine(self, instance: Problem, effort: Effort, hints: Hints = NO_HINTS) -> Finding:
        if not self._with_maps:
            effort = replace(effort, listed=min(effort.listed, 20), hunt_work=None)
        finding = Judge(self.rule, instance, effort, self._with_maps, hints).finding()
        if finding.failure:
            self._require_plain_hypotheses(instance)
        if finding.failure and not self._with_maps and finding.failure.blame != "construction":
            return replace(finding, failure=None)
        return finding

    def search(self, instance: Problem, effort: Effort, hints: Hints = NO_HINTS) -> Finding:
        """If the rule turns out to read the threshold that this source lacks, it is tried with some."""
        if not self._watches_threshold or instance.threshold is not None:
            return self.examine(instance, effort, hints)
        with watching(instance) as watch:
            finding = self.examine(watch.source, effort, hints)
        if finding.failure:  # The watch must not be to blame, as it would be for `vars(source)["threshold"]`.
            finding, watch.is_read = self.examine(instance, effort, hints), True
        if finding.failure or finding.answer == "skipped" or not (watch.is_read or finding.is_own_target):
            return finding
        for question in with_thresholds(instance):
            other = self.examine(question, effort)
            if other.failure:
                return other
            finding = replace(finding, work=finding.work + other.work)
        return finding

    def _require_plain_hypotheses(self, instance: Problem) -> None:
        """A hypothesis that is always met, as the result of `solve` or a list is, would get a right rule refuted."""
        try:
            with refusing_results_as_truths():
                require_real_hypotheses(self.rule.steps[0].hypotheses, instance)
        except Slip:
            raise
        except InputError as error:
            if self.admits(instance) and "`solve`" in str(error):
                raise InputError(f"in a hypothesis of {self.id}, {error}") from None
        except (Exception, SystemExit):
            return  # The finding reports it.

    def builder(self) -> Callable[[Problem], Problem]:
        return partial(target_valid_as_declared, self.rule)

    def is_outside(self, instance: Problem, refusal: HypothesisError) -> bool:
        return is_own_refusal(self.rule, instance, refusal)

    def queries(self, prover: Prover, source: Side, target: Side) -> Iterator[Query]:
        return rule_queries(self.rule, prover, source, target, self._with_maps)

    def scripts(self) -> RuleScripts:
        return RuleScripts(self.rule)

    def warnings(self, is_size_proved: bool) -> tuple[str, ...]:
        if is_size_proved or not any(reachable_code(*self.code)):
            return ()  # The test suite measures the built-in rules.
        return tuple(growth_warnings(self.rule, self))

    def only_searched(self) -> tuple[str, ...]:
        has_labels = any(type(step).labels is not Reduction.labels for step in self.rule.steps)
        declared = {"size": bool(self.rule.size), "keeps": bool(self.rule.keeps), "labels": has_labels}
        return tuple(name for name, is_declared in declared.items() if is_declared)

    def likely_mistakes(self) -> Iterator[str]:
        return mistakes_in_rule(self.rule)
