from pathlib import Path
from typing import Annotated

import typer

from fairreduce.commands import options as shared
from fairreduce.terminal.output import UNDECIDED, deliver, progress_bar, say, say_json, warn


def prove(
    rule: Annotated[str, typer.Argument(metavar="RULE | FILE.py", help="A rule's id, or your own Python file.")],
    lean: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the theorem in Lean, and check it.")] = None,
    latex: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the proof as a LaTeX document.")] = None,
    effort: Annotated[float, shared.positive_option(metavar="X", help="Scale the budgets, and the time allowed.")] = 1,
    time_limit: Annotated[float | None, shared.positive_option(help="For each attempt at the proof.")] = None,
    as_json: shared.Json = False,
) -> None:
    """Write out a rule's proof for all sizes."""
    from reductions.user_files import rule_named
    from verify.checking import Options
    from verify.proof_writing import proved

    with shared.users_output_aside(), progress_bar() as progress:
        options = Options(effort=effort, time_limit=time_limit)
        result = proved(rule_named(rule), options, lean is not None, lambda text: progress(0, None, text))
    if as_json:
        say_json(result.to_json())
    if result.text is None:
        warn(result.reason)
        raise typer.Exit(UNDECIDED)
    if latex:
        _write(result.latex, latex)
    if lean:
        warn(f"{result.rule}: {result.lean_note}")
        if result.lean_text is None:
            raise typer.Exit(UNDECIDED)
        _write(result.lean_text, lean)
    if not (latex or lean or as_json):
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
