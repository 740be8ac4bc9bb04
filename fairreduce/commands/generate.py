from __future__ import annotations

import random
import re
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from fairreduce.commands import options as shared
from fairreduce.terminal.output import deliver, warn

Id = Annotated[str, typer.Argument(metavar="ID", help="A problem.")]
Solver = Annotated[str, typer.Option(metavar="NAME", help="Whose effort counts: sat, cp-sat or branch-and-bound.")]
Cap = Annotated[
    float, shared.positive_option(metavar="X", help="The most effort for one instance; 1 is about a second.")
]


def generate(
    id: Id,
    answer: Annotated[str | None, typer.Option(metavar="yes|no", help="Default: the seed decides.")] = None,
    size: Annotated[
        int, typer.Option(min=1, metavar="N", help="Goods, issues, variables, sets, numbers or vertices.")
    ] = 20,
    seed: shared.Seed = 0,
    family: Annotated[str | None, typer.Option(metavar="NAME", help="`fairreduce show ID` lists them.")] = None,
    via: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="Start from this problem, or use these rules, and reduce.")
    ] = None,
    output: shared.Output = None,
    blind: Annotated[bool, typer.Option("--blind", help="Write the answer apart from the instance.")] = False,
    count: Annotated[
        int | None,
        typer.Option(min=1, max=100_000, metavar="N", help="Write a suite of N instances into the folder OUT."),
    ] = None,
    search: Annotated[int, typer.Option(min=0, metavar="N", help="Breed N candidates and keep the hardest.")] = 0,
    solver: Solver = "sat",
    cap: Cap = 10,
    jobs: shared.Jobs = None,
    scheduler: shared.Scheduler = None,
    journal: shared.JournalFile = None,
    as_json: Annotated[bool, typer.Option("--json", hidden=True)] = False,
) -> None:
    """Make hard instances with known answers."""
    from reductions import InputError, catalogue
    from reductions.formats.json_text import format_json
    from verify.generation import Request, generated_json, hardest, without_answer, write_suite

    if (count or blind) and (output is None or str(output) == "-"):
        raise InputError("--count and --blind write several files, so they need -o")
    if count and output and (output / "manifest.json").exists() and journal is None:
        raise InputError(f"{output} already holds a suite and is left as it is; name another folder")
    id, seeds = catalogue.problem(id).id, range(seed, seed + (count or 1))
    answers = [answer or random.Random(f"answer {own}").choice(["yes", "no"]) for own in seeds]
    requests = [Request(id, wanted, size, own, family, tuple(via or ())) for own, wanted in zip(seeds, answers)]
    requests[0].chosen_family()
    pieces = max(search // 8, len(requests) // 20, 1)
    with shared.Campaign(jobs, scheduler, journal).started(pieces, requests, search, solver, cap) as (pool, progress):
        if search:
            made = [hardest(request, search, solver, cap, pool, progress) for request in requests]
        else:
            made = pool.in_order([partial(generated_json, request) for request in requests], "generating", progress)
    if count and output:
        write_suite(output, requests, made, blind)
        return
    if blind and output:
        deliver(format_json({"format": 1, "known": made[0]["known"]}) + "\n", output.with_suffix(".known.json"))
    deliver(format_json(without_answer(made[0]) if blind else made[0]) + "\n", output)


def sweep(
    id: Id,
    vary: Annotated[str, typer.Option(metavar="NAME=A..B:STEP", help="A size of the shape, k, bits or percent.")],
    output: Annotated[Path, typer.Option("-o", "--output", metavar="OUT.csv", help="The plot goes beside it, as SVG.")],
    shape: Annotated[str | None, typer.Option(metavar="SIZES", help="The rest, as in variables=50,width=3.")] = None,
    samples: Annotated[int, typer.Option(min=1, max=100_000, metavar="N", help="Instances for each value.")] = 20,
    solver: Solver = "sat",
    cap: Cap = 10,
    seed: shared.Seed = 0,
    jobs: shared.Jobs = None,
    scheduler: shared.Scheduler = None,
    journal: shared.JournalFile = None,
) -> None:
    """Plot effort and the share of yes-answers as one parameter varies."""
    from fairreduce.drawing.sweep_plot import sweep_plot
    from reductions import InputError
    from reductions.formats.cells import csv_text
    from verify.generation import Point, Sweep

    match = re.fullmatch(r"(\w+)=(\d{1,4})\.\.(\d{1,4})(?::([1-9]\d{0,3}))?", vary)
    if not match or int(match[2]) > int(match[3]) or output.suffix.lower() in (".svg", ""):
        raise InputError(
            "write --vary as in clauses=150..300:10, with the smaller number first, and -o as in sweep.csv"
        )
    values = range(int(match[2]), int(match[3]) + 1, int(match[4] or 1))
    plan = Sweep(id, shared.parse_shape(shape) or {}, match[1], values, samples, solver, cap, seed)
    with shared.Campaign(jobs, scheduler, journal).started(len(values), plan) as (pool, progress):
        points = plan.run(pool, progress)
    deliver(csv_text([[plan.parameter, *Point._fields[1:]], *map(list, points)]), output)
    deliver(sweep_plot(plan, points), output.with_suffix(".svg"))
    warn(f"Wrote {output} and {output.with_suffix('.svg')}.")
