from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

import typer

from fairreduce.commands import options as shared
from fairreduce.commands.reading import ReadOptions, reads_files
from fairreduce.commands.reduce import read_solution
from fairreduce.terminal.output import say, say_json, say_table

if TYPE_CHECKING:
    from verify.fairness import AgentResult, Evaluation

_LONGEST_TABLE = 200


@reads_files
def evaluate(
    file: shared.File,
    solution: shared.Solution,
    alpha: Annotated[str, typer.Option(metavar="A", help="Ask for this fraction of each share, such as 1/2.")] = "1",
    problem: shared.ProblemId = None,
    k: shared.K = None,
    time_limit: Annotated[float, shared.positive_option(help="Time for PO; MMS, EJR and the core get a third.")] = 30,
    rule: shared.RuleFiles = None,
    as_json: shared.Json = False,
    reading: ReadOptions | None = None,
) -> None:
    """Judge a solution: feasibility, welfare and fairness, agent by agent."""
    from verify.fairness import evaluation

    instance = shared.load_document(file, problem, k, reading, rule)[0].instance
    result = evaluation.evaluate(instance, read_solution(solution, instance)[0], alpha, time_limit)
    if as_json:
        say_json(result.to_json())
    else:
        _say_evaluation(result)


def _cell(result: AgentResult) -> str:
    from verify.fairness import describe_change

    after = f" after {describe_change(result.change)}" if result.change else ""
    return f"{'yes' if result.holds else f'no, {result.shortfall} short'}{after} (needs {result.required})"


def _say_evaluation(result: Evaluation) -> None:
    from fairreduce.terminal.instances import agent_names, headline
    from reductions.problems.allocation import Allocation
    from reductions.problems.welfare import Leximin, Nash

    instance = result.instance
    say(headline(instance), f"solution: {instance.space().dump(result.solution)}")
    say(f"feasible: {'no' if result.violations else 'yes'}", *(f"  broken: {text}" for text in result.violations[:20]))
    if result.reaches_threshold is not None:
        say(f"reaches the threshold: {'yes' if result.reaches_threshold else 'no'}")
    if not isinstance(instance, Allocation):
        return
    utilities, weights = instance.utilities(result.solution), instance.utility_weights
    say(f"Nash welfare: {Nash(utilities, weights)}", f"leximin: {Leximin(utilities, weights)}", "")
    notions = [notion for key, notion in result.notions.items() if key in ("prop", "prop1", "rrs", "mms")]
    rows = list(zip(agent_names(instance), utilities, *(map(_cell, notion.agents) for notion in notions)))
    say_table(["agent", "utility", *(notion.name for notion in notions)], rows[:_LONGEST_TABLE])
    if len(rows) > _LONGEST_TABLE:
        say(f"… and {len(rows) - _LONGEST_TABLE:,} more; --json has them all")
    say("", *result.notions.values(), *result.group_notions.values())
    say(*([] if result.efficiency is None else [result.efficiency]))
    say(*(why for why in result.undefined.values() if not why.endswith("goods only")))
