"""The options that say how a file is meant, for every command that reads one."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

import typer

from reductions.formats.options import ReadOptions as ReadOptions


def _options(
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="The file's code page, if it is not Unicode.")
    ] = None,
    header: Annotated[
        bool | None, typer.Option(show_default=False, help="Whether the first line holds names or sizes, not values.")
    ] = None,
    names: Annotated[
        str | None, typer.Option(metavar="COLUMN", help="The agents' names: a heading, a number, first, last or none.")
    ] = None,
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="A workbook's sheet, by name or number.")] = None,
    transpose: Annotated[bool, typer.Option("--transpose", help="The table has a row for each good.")] = False,
    best: Annotated[str | None, typer.Option(metavar="first|last", help="A PrefLib file's best category.")] = None,
) -> None:
    """Only the signature is used."""


def reads_files(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command those options, in place of its last parameter, `reading`."""
    own = list(inspect.signature(command).parameters.values())[:-1]
    added = inspect.signature(_options).parameters

    @wraps(command)
    def run(**arguments: Any) -> None:
        reading = ReadOptions(**{name: arguments.pop(name) for name in added})
        command(**arguments, reading=reading)

    hints = inspect.get_annotations(command, eval_str=True)
    parameters = [*(parameter.replace(annotation=hints[parameter.name]) for parameter in own), *added.values()]
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run
