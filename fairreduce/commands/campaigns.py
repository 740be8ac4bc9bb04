"""Running and reporting checks, for the commands that do so."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import typer

from fairreduce.commands.options import Campaign, load_as
from fairreduce.commands.watching import remembered
from fairreduce.terminal.checks import exit_code, replay_command, say_results
from fairreduce.terminal.output import say_json, warn
from reductions import InputError
from reductions.formats.document import instance_from_json
from reductions.formats.options import ReadOptions
from reductions.problems.problem import values_of
from verify import CheckResult
from verify.campaigns import Recipe, check_all
from verify.checking import Options, check_instance

_TASKS_AT_ONCE, _SECONDS_FOR_THE_LAST_ONE = 4, 5


def _on_last_counterexample(recipe: Recipe, options: Options) -> CheckResult | None:
    """Under --watch: the refutation, if the instance that broke the rule last time still does."""
    with suppress(InputError):  # The rule may now be about another problem, or have a new hypothesis.
        if data := remembered().get(recipe.reference):
            subject, brief = recipe.subject(), replace(options, safety_limit=_SECONDS_FOR_THE_LAST_ONE, time_limit=None)
            result = check_instance(subject, instance_from_json(data, [subject.problem]), brief)
            if result.verdict != "undecided":
                warn(
                    f"{subject.id}: the last counterexample {'still fails' if result.counterexample else 'now passes'}"
                )
            return result if result.counterexample else None
    return None


def run_checks(
    recipes: Sequence[Recipe],
    options: Options,
    instance_file: str | None,
    k: int | None,
    campaign: Campaign,
    loading: float = 0,
    reading: ReadOptions | None = None,
) -> list[CheckResult]:
    if instance_file is None:
        settled = {recipe: result for recipe in recipes if (result := _on_last_counterexample(recipe, options))}
        rest = [(recipe, replace(options, spent=loading)) for recipe in recipes if recipe not in settled]
        with campaign.started(_TASKS_AT_ONCE * len(recipes), "check", recipes, options, apart=True) as (pool, progress):
            settled |= zip((recipe for recipe, _ in rest), check_all(rest, pool, progress))
        return [settled[recipe] for recipe in recipes]
    subjects = [recipe.subject() for recipe in recipes]
    first = subjects[0].problem
    instance = load_as(first, instance_file, k, reading).instance
    # Two files may each define the problem, and then each has a class of its own.
    own = [s.problem(**values_of(instance)) if s.problem.id == instance.id else instance for s in subjects]
    return [check_instance(subject, its, options) for subject, its in zip(subjects, own)]


def report(recipes: Sequence[Recipe], results: Sequence[CheckResult], as_json: bool, verbose: bool) -> None:
    replays = [
        replay_command("check", recipe.reference, result.counterexample) if result.counterexample else None
        for recipe, result in zip(recipes, results)
    ]
    if as_json:
        say_json([result.to_json() | {"replay": replay} for result, replay in zip(results, replays)])
    else:
        say_results(results, replays, verbose)
    for result in results:
        for warning in result.warnings:
            warn(f"warning: {result.rule}: {warning}")
    raise typer.Exit(exit_code(results))
