from pathlib import Path
from typing import Annotated

import typer

from fairreduce.commands import options as shared
from fairreduce.terminal.output import UNDECIDED, deliver, say, say_json, warn


def prove(
    rule: Annotated[str, typer.Argument(metavar="RULE | FILE.py", help="A rule's id, or your own Python file.")],
    latex: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the proof as a LaTeX document.")] = None,
    effort: Annotated[float, shared.positive_option(metavar="X", help="Scale the budgets, and the time allowed.")] = 1,
    time_limit: Annotated[float | None, shared.positive_option(help="For each attempt at the proof.")] = None,
    as_json: shared.Json = False,
) -> None:
    """Write out a rule's proof for all sizes."""
    import verify
    from reductions.user_files import rule_named

    with shared.users_output_aside():
        result = verify.prove(rule_named(rule), effort=effort, time_limit=time_limit)
    if as_json:
        say_json(result.to_json())
    if result.text is None:
        warn(result.reason)
        raise typer.Exit(UNDECIDED)
    if latex:
        _write(result.latex, latex)
    elif not as_json:
        say(result.text)


def _write(text: str | None, file: Path) -> None:
    from reductions import InputError

    try:
        if text is None:
            raise InputError(f"{file} cannot be made for this proof")
        deliver(text, file)
    except InputError as error:
        warn(f"error: {error}")
        raise typer.Exit(UNDECIDED) from None
    warn(f"Wrote {file}.")
