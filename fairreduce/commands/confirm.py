from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from fairreduce.commands import options as shared
from fairreduce.terminal.output import REFUTED, UNDECIDED, say, say_json

if TYPE_CHECKING:
    from verify.certificates import Confirmation


def confirm(
    paths: Annotated[
        list[Path],
        typer.Argument(metavar="FILE | DIR...", help="A generated instance or suite, or what `solve --proof` wrote."),
    ],
    time_limit: Annotated[float | None, shared.positive_option(help="For checking DRAT proofs.")] = None,
    rule: shared.RuleFiles = None,
    as_json: shared.Json = False,
) -> None:
    """Check the evidence for a recorded answer, without solving anything."""
    from dataclasses import asdict

    from verify import certificates
    from verify.runtime import Deadline

    problems, deadline = shared.users_definitions(rule)[0], Deadline(time_limit)
    with shared.users_output_aside():
        results = [result for path in paths for result in certificates.confirm(path, problems, deadline)]
    if as_json:
        say_json(list(map(asdict, results)))
    else:
        say(*map(confirmation_line, results))
    raise typer.Exit(exit_code(results))


def confirmation_line(result: Confirmation) -> str:
    verdict = f"{result.answer}, {result.verdict}" if result.answer else result.verdict
    trusted = f" (trusting {', '.join(result.trusted)})" if result.trusted else ""
    about = f"; the instance is {result.instance}" if result.instance else ""
    return f"{result.file}: {verdict}: {result.reason}{trusted}{about}"


def exit_code(results: list[Confirmation]) -> int:
    verdicts = {result.verdict for result in results}
    return REFUTED if "rejected" in verdicts else UNDECIDED if "unconfirmed" in verdicts else 0
