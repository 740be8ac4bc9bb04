from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, Any

import typer

from fairreduce.commands import options as shared
from fairreduce.commands.reading import ReadOptions, reads_files
from fairreduce.terminal.output import UNDECIDED, deliver, say_json, warn

if TYPE_CHECKING:
    from reductions.problems import Problem


@reads_files
def reduce(
    file: shared.File,
    further_rules: Annotated[list[str] | None, typer.Argument(metavar="[RULE...]", hidden=True)] = None,
    to: Annotated[str | None, typer.Option(metavar="ID", help="Find a chain of rules to this problem.")] = None,
    rule: Annotated[
        list[str] | None, typer.Option(metavar="RULE...", help="Apply these rules in order: ids, or FILE.py.")
    ] = None,
    problem: shared.ProblemId = None,
    k: shared.K = None,
    output: shared.Output = None,
    as_json: Annotated[bool, typer.Option("--json", hidden=True)] = False,
    reading: ReadOptions | None = None,
) -> None:
    """Write the instance that a rule or a chain makes of a file."""
    from fairreduce.terminal.instances import headline
    from reductions import InputError, find_path
    from reductions.formats.json_text import format_json
    from reductions.origins import reduced
    from reductions.reduction import chain
    from reductions.user_files import rule_named

    if (to is None) == (not rule) or (further_rules and not rule):
        raise InputError("give one file, and either --to PROBLEM or --rule RULE...")
    with shared.users_output_aside():
        if to is None:
            chosen = chain([rule_named(reference) for reference in [*(rule or []), *(further_rules or [])]])
            document = shared.load_as(chosen.source, file, k, reading, problem)
        else:
            document = shared.load_document(file, problem, k, reading)[0]
            chosen = find_path(document.instance, to)
        result = reduced(document, chosen)
    deliver(format_json(result.to_json()) + "\n", output)
    if output is not None:
        warn(f"{chosen.id} gives {headline(result.instance)}")


def read_solution(argument: str, instance: Problem) -> tuple[Any, bool]:
    """The solution, and whether it came as a solver's model."""
    from reductions import InputError
    from reductions.formats.solutions import index_doubt, parse_solution, solution_text
    from verify.exports import is_model, solution_from_model

    text, file = solution_text(argument)
    try:
        if file and is_model(text):
            return solution_from_model(text, instance), True
        if doubt := index_doubt(text, instance):
            warn(f"note: {doubt}")
        return parse_solution(text, instance), False
    except InputError as error:
        is_word = file is None and text.strip()[:1].isalpha() and "," not in text
        what = file or (f"{text} is no file, and as a solution" if is_word else "the solution")
        raise InputError(f"{what}: {error}") from None


def lift(
    file: Annotated[str, typer.Argument(metavar="REDUCED", help="What `reduce` wrote, or what `convert` was given.")],
    solution: shared.Solution,
    time_limit: Annotated[float, shared.positive_option(help="Time to confirm that the solution is optimal.")] = 10,
    rule: shared.RuleFiles = None,
    as_json: shared.Json = False,
) -> None:
    """Map a solution of a reduced instance back to the source."""
    from fairreduce.terminal.instances import say_lifted
    from reductions.origins import retrace
    from verify.solving import lifting

    document, user_rules = shared.load_document(file, rule_files=rule)
    with shared.users_output_aside():
        found, is_model = read_solution(solution, document.instance)
        if is_model and document.origin is None:
            lifted = lifting.decoded(document.instance, found)
        else:
            lifted = lifting.lift(*retrace(document, user_rules), document.instance, found, time_limit)
    if as_json:
        say_json(lifted.to_json())
    else:
        say_lifted(lifted)
    raise typer.Exit(UNDECIDED if lifted.status == "unknown" else 0)
