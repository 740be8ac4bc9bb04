"""The `fairreduce` command: its subcommands, and how errors become messages and exit codes."""

import io
import os
import sys
from typing import Annotated

import typer

from fairreduce.commands import (
    audit,
    authoring,
    catalogue,
    check,
    confirm,
    convert,
    evaluate,
    generate,
    pages,
    prove,
    reduce,
    solve,
)
from fairreduce.terminal.output import BAD_INPUT, UNDECIDED, warn

app = typer.Typer(
    help="NP-hardness reductions that solvers confirm or refute.\n\n"
    "Exit codes: 0 done or holds, 1 refuted, 2 bad input, 3 undecided or out of time.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)
app.command("check")(check.check)
app.command("prove")(prove.prove)
app.command("solve")(solve.solve)
app.command("confirm")(confirm.confirm)
app.command("reduce")(reduce.reduce)
app.command("lift")(reduce.lift)
app.command("evaluate")(evaluate.evaluate)
app.command("audit")(audit.audit)
app.command("table")(catalogue.table)
app.command("generate")(generate.generate)
app.command("sweep")(generate.sweep)
app.command("convert")(convert.convert)
app.command("explain")(pages.explain)
app.command("site")(pages.site)
app.command("new")(authoring.new)
app.command("grade")(authoring.grade)
app.command("list")(catalogue.list_all)
app.command("show")(catalogue.show)
app.command("path")(catalogue.path)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"fairreduce {version('fairreduce')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    pass


def _explain(error: Exception) -> int:
    from reductions.errors import InputError
    from verify.runtime import SolverFault, place_of_error

    if isinstance(error, InputError | SolverFault):
        warn(f"error: {error}")
        return BAD_INPUT if isinstance(error, InputError) else UNDECIDED
    if isinstance(error, MemoryError):
        warn("error: out of memory")
        return UNDECIDED
    if place := place_of_error(error):
        warn(f"error: {type(error).__name__}: {error} ({place})")
        return BAD_INPUT
    import traceback

    # Python's own exit code for a crash is 1, which here would read as "refuted".
    warn("".join(traceback.format_exception(error)) + "error: this is a fault in fairreduce itself")
    return UNDECIDED


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    sys.set_int_max_str_digits(0)
    try:
        app(prog_name="fairreduce")
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(141)
    except Exception as error:
        sys.exit(_explain(error))
