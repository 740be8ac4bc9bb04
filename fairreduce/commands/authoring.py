from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from fairreduce.commands import options as shared
from fairreduce.terminal.output import REFUTED, UNDECIDED, deliver, progress_bar, say, say_json, say_table

if TYPE_CHECKING:
    from verify.campaigns import Grade


def new(
    source: Annotated[str, typer.Argument(metavar="SOURCE")],
    target: Annotated[str, typer.Argument(metavar="TARGET")],
    output: Annotated[
        Path | None, typer.Option("-o", "--output", metavar="OUT", help="Default: SOURCE_to_TARGET.py; - prints it.")
    ] = None,
) -> None:
    """Write a starter file for a rule between two problems."""
    from fairreduce.starter import starter_file
    from reductions import InputError, catalogue

    text = starter_file(catalogue.problem(source), catalogue.problem(target))
    path = output or Path(f"{source}_to_{target}.py".replace("-", "_"))
    if str(path) != "-" and path.is_file():
        raise InputError(f"{path} exists and is left as it is; name another file with -o")
    deliver(text, path)
    if str(path) != "-":
        say(f"Wrote {path}. Fill in construct, then run: fairreduce check {path}")


def grade(
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="Every .py file in it is one submission.")],
    source: Annotated[str, typer.Option(metavar="ID", help="The problem that each rule must start from.")],
    target: Annotated[str, typer.Option(metavar="ID", help="The problem that it must end at.")],
    maps: Annotated[bool, typer.Option("--require-maps", help="Reject a rule without both solution maps.")] = False,
    time_limit: Annotated[float, shared.positive_option(help="For each submission.")] = 60,
    memory: Annotated[int, typer.Option(min=1024, max=10**7, metavar="MB", help="For each submission.")] = 2048,
    csv: Annotated[Path | None, typer.Option(metavar="OUT", help="Also write the results as CSV.")] = None,
    junit: Annotated[Path | None, typer.Option(metavar="OUT", help="Also write them as JUnit XML.")] = None,
    pages: Annotated[Path | None, typer.Option(metavar="DIR", help="Also write a page of feedback for each.")] = None,
    seed: shared.Seed = 0,
    jobs: shared.Jobs = None,
    as_json: shared.Json = False,
) -> None:
    """Check a folder of submissions. This runs their code, and is no sandbox."""
    from dataclasses import asdict

    from fairreduce.grade_reports import grades_csv, grades_junit
    from reductions import catalogue
    from verify.campaigns import Assignment, grade_all

    assignment = Assignment(catalogue.problem(source).id, catalogue.problem(target).id, maps, time_limit, memory, seed)
    with progress_bar() as progress:
        results = list(grade_all(folder, assignment, shared.job_count(jobs, 8), progress))
    grades = [grade for grade, _ in results]
    if as_json:
        say_json(list(map(asdict, grades)))
    else:
        say_table(["file", "verdict", "details"], ((g.file, g.verdict, _details(g)) for g in grades))
    if pages:
        from fairreduce.pages.feedback import write_feedback

        write_feedback(pages, results, assignment)
    if csv:
        deliver(grades_csv(grades), csv)
    if junit:
        deliver(grades_junit(grades, f"{source}-to-{target}"), junit)
    verdicts = {result.verdict for result in grades} - {"holds"}
    raise typer.Exit(REFUTED if verdicts - {"undecided", "timeout"} else UNDECIDED if verdicts else 0)


def _details(grade: Grade) -> str:
    proof = "proved for all sizes" if grade.all_sizes else "not proved for all sizes" * (grade.verdict == "holds")
    return "; ".join(filter(None, [proof, grade.counterexample, grade.reason, grade.warnings]))
