import sys
import time
from typing import Annotated

import typer

from fairreduce.commands import options as shared
from fairreduce.commands.reading import ReadOptions, reads_files

Methods = Annotated[
    list[str] | None,
    typer.Option(
        "--method",
        metavar="NAME",
        help="all-sizes, exhaustive, random, symbolic or wide; may be repeated. Default: all.",
    ),
]
Instance = Annotated[str | None, typer.Option(metavar="FILE", help="Check this one instance only.")]
ShapeText = Annotated[
    str | None, typer.Option("--shape", metavar="SHAPE", help="Check one shape, as in agents=2,goods=4,k=2.")
]
Count = Annotated[int | None, typer.Option(min=0, max=10**9, metavar="N", help="How many random instances to try.")]
Effort = Annotated[float, shared.positive_option(metavar="X", help="Scale the budgets, and the time allowed.")]
ProofTime = Annotated[
    float | None, shared.positive_option(help="For the whole check of one rule; the proofs use their share in full.")
]
Smt2 = Annotated[str | None, typer.Option("--smt2", metavar="DIR", help="Save the queries of the proofs as SMT-LIB.")]


@reads_files
def check(
    rules: Annotated[
        list[str] | None, typer.Argument(metavar="RULE... | FILE.py", help="Rule ids, or your own Python files.")
    ] = None,
    all_rules: Annotated[bool, typer.Option("--all", help="Check every built-in rule.")] = False,
    method: Methods = None,
    instance: Instance = None,
    k: shared.K = None,
    shape: ShapeText = None,
    seed: shared.Seed = 0,
    count: Count = None,
    effort: Effort = 1,
    time_limit: ProofTime = None,
    certificates: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Map at most N solutions each way. Default: every one.")
    ] = None,
    smt2: Smt2 = None,
    jobs: shared.Jobs = None,
    scheduler: shared.Scheduler = None,
    journal: shared.JournalFile = None,
    as_json: shared.Json = False,
    verbose: Annotated[bool, typer.Option("-v", "--verbose", help="Show what each method covered.")] = False,
    watch: Annotated[
        bool, typer.Option("--watch", help="Check again on each save, the last counterexample first.")
    ] = False,
    reading: ReadOptions | None = None,
) -> None:
    """Confirm or refute rules."""
    import reductions
    from fairreduce.commands import watching
    from fairreduce.commands.campaigns import report, run_checks
    from verify.campaigns import rule_recipes
    from verify.checking import CATALOGUE_COUNT, CATALOGUE_EFFORT, DEFAULT_COUNT, Options, methods_of

    references = [*(rules or []), *(rule.id for rule in reductions.all_rules() if all_rules)]
    if not references:
        raise reductions.InputError("name a rule or a Python file, or pass --all; `fairreduce list` shows the rules")
    if watch:
        return watching.watch(references, [argument for argument in sys.argv[1:] if argument != "--watch"])
    wanted = shared.parse_shape(shape)
    count = (CATALOGUE_COUNT if all_rules else DEFAULT_COUNT) if count is None else count
    effort *= CATALOGUE_EFFORT if all_rules else 1
    options = Options(
        methods_of(method, wanted), seed, count, effort, wanted, time_limit, certificates, smt2, is_sweep=all_rules
    )
    with shared.users_output_aside():
        start = time.monotonic()
        recipes = [recipe for reference in references for recipe in rule_recipes(reference)]
        loading = (time.monotonic() - start) / len(recipes)
        campaign = shared.Campaign(jobs, scheduler, journal)
        results = run_checks(recipes, options, instance, k, campaign, loading, reading)
    watching.remember(
        {
            r.reference: found.counterexample.source.to_json()
            for r, found in zip(recipes, results)
            if found.counterexample
        }
    )
    report(recipes, results, as_json, verbose)
