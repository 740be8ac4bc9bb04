from typing import Annotated, Any

import typer

from fairreduce.commands import check, options as shared
from fairreduce.commands.reading import ReadOptions, reads_files
from fairreduce.terminal.output import REFUTED, UNDECIDED, say, say_json, warn


@reads_files
def audit(
    claims: Annotated[
        list[str] | None,
        typer.Argument(metavar="[CLAIM...]", help="Ids such as theorem-17, or your own FILE.py. Default: the paper."),
    ] = None,
    method: check.Methods = None,
    instance: check.Instance = None,
    k: shared.K = None,
    shape: check.ShapeText = None,
    seed: shared.Seed = 0,
    count: check.Count = None,
    effort: check.Effort = 1,
    time_limit: check.ProofTime = None,
    smt2: check.Smt2 = None,
    worst: Annotated[bool, typer.Option("--worst", help="Find the instance of --shape with the least ratio.")] = False,
    jobs: shared.Jobs = None,
    scheduler: shared.Scheduler = None,
    journal: shared.JournalFile = None,
    as_json: shared.Json = False,
    reading: ReadOptions | None = None,
) -> None:
    """Check the paper's numbered statements, or your own conjectures."""
    from fairreduce.terminal.audit import say_audit
    from verify.campaigns import audit_all, audit_instance, problems_of, statements_named
    from verify.checking import DEFAULT_COUNT, SWEEP_EFFORT, Options, methods_of

    wanted, count = shared.parse_shape(shape), DEFAULT_COUNT if count is None else count
    effort *= 1 if claims else SWEEP_EFFORT
    options = Options(
        methods_of(method, wanted), seed, count, effort, wanted, time_limit, None, smt2, is_sweep=not claims
    )
    with shared.users_output_aside():
        entries = [entry for reference in claims or [None] for entry in statements_named(reference)]  # type: ignore[list-item]
        if worst:
            found = _worst_cases(entries, wanted, time_limit)
        elif instance is None:
            named = [(entry.reference, entry.text) for entry in entries]
            with shared.Campaign(jobs, scheduler, journal).started(
                len(entries), "audit", named, options, apart=True
            ) as (
                pool,
                progress,
            ):
                results = audit_all(entries, options, pool, progress)
        else:
            problems = problems_of(entries)
            given = shared.load_as(problems[0], instance, k, reading, also=problems).instance
            results = audit_instance(entries, given, options)
    if worst:
        say_json([one.to_json() for one in found]) if as_json else say(
            *(line for one in found for line in str(one).split("\n"))
        )
        return
    if as_json:
        say_json([result.to_json() for result in results])
    else:
        say_audit(results, {entry.statement.id: entry.reference for entry in entries}, in_detail=bool(claims))
    for result in results:
        for warning in result.warnings:
            warn(f"warning: {result.id}: {warning}")
    unexpected = {result.verdict for result in results if result.verdict != result.recorded}
    raise typer.Exit(REFUTED if unexpected - {"undecided"} else UNDECIDED if unexpected else 0)


def _worst_cases(entries: list[Any], shape: Any, time_limit: float | None) -> list[Any]:
    from reductions import InputError
    from verify import Claim, worst

    claims = [test.about for entry in entries for test in entry.statement.tests]
    claims = [claim for claim in claims if isinstance(claim, Claim) and type(claim).ratio is not Claim.ratio]
    if shape is None or not claims:
        raise InputError("--worst needs --shape, and a claim with a method ratio(self, instance, solution)")
    return [worst(claim, shape, time_limit=time_limit or 60) for claim in claims]
