"""Options that several commands share."""

from __future__ import annotations

import math
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, redirect_stdout
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple

import typer

from fairreduce.terminal.output import progress_bar, warn

if TYPE_CHECKING:
    from reductions import Reduction
    from reductions.formats.document import Document
    from reductions.formats.options import ReadOptions
    from reductions.problems import Problem
    from verify.workers import Progress, Workers


def _positive(value: float | None) -> float | None:
    if value is not None and not (value > 0 and math.isfinite(value)):
        raise typer.BadParameter("it must be a number above 0")
    return value


def positive_option(*names: str, help: str, metavar: str = "SECONDS") -> Any:
    return typer.Option(*names, help=help, metavar=metavar, callback=_positive)


File = Annotated[str, typer.Argument(metavar="FILE", help="An instance in any known format; - is standard input.")]
Solution = Annotated[
    str, typer.Argument(metavar="SOLUTION", help="A file with a solution, or a list such as [0,2] or Park,Pool.")
]
Json = Annotated[bool, typer.Option("--json", help="Write the result as JSON.")]
ProblemId = Annotated[str | None, typer.Option("--problem", metavar="ID", help="Read the file as this problem.")]
K = Annotated[
    int | None, typer.Option("-k", "--k", min=0, metavar="N", help="Use this k, in place of the file's k or budget.")
]
Output = Annotated[Path | None, typer.Option("-o", "--output", metavar="OUT", help="Write here, not to the terminal.")]
Seed = Annotated[int, typer.Option(metavar="N", help="The same seed gives the same result.")]
RuleFiles = Annotated[
    list[str] | None,
    typer.Option("--rule", metavar="FILE.py", help="Your file with the rules or problems that the instance names."),
]
Jobs = Annotated[int | None, typer.Option(min=1, max=256, metavar="N", help="Processes to use; by default, as suits.")]

Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on the Dask cluster with this scheduler.")]
JournalFile = Annotated[
    Path | None, typer.Option("--journal", metavar="FILE", help="Record progress here; the same command then resumes.")
]


class Campaign(NamedTuple):
    """Where a command's jobs run."""

    jobs: int | None
    scheduler: str | None
    journal: Path | None

    @contextmanager
    def started(self, pieces: int, *identity: object, apart: bool = False) -> Iterator[tuple[Workers, Progress]]:
        """`identity` is whatever decides the jobs, so that a journal is never used for others.

        With `apart`, no job runs in this process, so that one which does not end can be killed.
        """
        from verify.workers import workers

        with (
            workers(job_count(self.jobs, pieces), self.scheduler, self.journal, repr(identity), apart) as pool,
            progress_bar() as progress,
        ):
            yield pool, progress


def job_count(jobs: int | None, pieces: int) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return jobs or min(cores, pieces, 8)


@contextmanager
def users_output_aside() -> Iterator[None]:
    """What a user's code prints goes to standard error, so that results stay readable by programs."""
    with redirect_stdout(sys.stderr):
        yield


def load_document(
    file: str,
    problem: str | None = None,
    k: int | None = None,
    reading: ReadOptions | None = None,
    rule_files: list[str] | None = None,
) -> tuple[Document, list[Reduction[Any, Any]]]:
    """The file's contents, and the rules in the user's own files."""
    from reductions.formats.reading import load

    problems, rules = users_definitions(rule_files)
    document = load(file, problem=problem, k=k, options=reading, also=problems)
    _say_notes(document)
    return document, rules


def users_definitions(rule_files: list[str] | None) -> tuple[list[type[Problem]], list[Reduction[Any, Any]]]:
    from reductions.user_files import load_file, names_file, split_reference

    with users_output_aside():
        loaded = [load_file(split_reference(name)[0]) for name in rule_files or [] if names_file(name)]
    return [p for file in loaded for p in file.problems], [rule for file in loaded for rule in file.rules.values()]


def load_as(
    usual: type[Problem],
    file: str,
    k: int | None = None,
    reading: ReadOptions | None = None,
    problem: str | None = None,
    also: Iterable[type[Problem]] = (),
) -> Document:
    """A file that is read as the `usual` problem, unless it or `problem` names another."""
    from reductions.formats.reading import load

    document = load(file, problem=problem, k=k, options=reading, also=[usual, *also], default_problem=usual.id)
    _say_notes(document)
    return document


def _say_notes(document: Document) -> None:
    for note in document.notes:
        warn(f"note: {note}")


def parse_shape(text: str | None) -> dict[str, int] | None:
    if text is None:
        return None
    pairs = [pair.partition("=") for pair in text.replace(",", " ").split()]
    if not pairs or not all(value.isascii() and value.isdigit() and int(value) <= 1000 for _, _, value in pairs):
        raise typer.BadParameter("write sizes up to 1000, as in agents=2,goods=4,k=2", param_hint="--shape")
    return {name: int(value) for name, _, value in pairs}
