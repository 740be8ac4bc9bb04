from __future__ import annotations

from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from fairreduce.commands import options as shared
from fairreduce.commands.confirm import confirmation_line
from fairreduce.commands.reading import ReadOptions, reads_files
from fairreduce.terminal.output import UNDECIDED, progress_bar, say, say_json, warn

if TYPE_CHECKING:
    from reductions import Reduction
    from reductions.formats.document import Document
    from reductions.problems import Problem
    from verify import SolveResult
    from verify.certificates import Confirmation
    from verify.runtime import Deadline
    from verify.solving import Lifted


@reads_files
def solve(
    file: shared.File,
    problem: shared.ProblemId = None,
    k: shared.K = None,
    solver: Annotated[str, typer.Option(metavar="NAME", help="auto, or one that `fairreduce list` names.")] = "auto",
    every: Annotated[bool, typer.Option("--all", help="List every optimum or certificate.")] = False,
    time_limit: Annotated[float | None, shared.positive_option(help="Then give the best so far, as unknown.")] = None,
    seed: shared.Seed = 0,
    scale_by_rrs: Annotated[
        bool, typer.Option("--scale-by-rrs", help="Leximin on each agent's values divided by her round-robin share.")
    ] = False,
    proof: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help='Write and check a DRAT proof of "no", or of "nothing is better".'),
    ] = None,
    rule: shared.RuleFiles = None,
    as_json: shared.Json = False,
    reading: ReadOptions | None = None,
) -> None:
    """Solve an instance exactly."""
    from verify.runtime import Deadline
    from verify.solving import Search, run_search, to_be_solved

    deadline = Deadline(time_limit)
    document, user_rules = shared.load_document(file, problem, k, reading, rule)
    with shared.users_output_aside():
        with progress_bar() as progress:
            progress(0, None, "solving")
            search = Search(to_be_solved(document.instance, scale_by_rrs), deadline, seed, is_one_off=True)
            search.on_improvement = lambda found: progress(0, None, f"best so far: {found.value}")
            result = run_search(search, solver, None if every else 0, stop_on=lambda: warn("interrupted"))
        result = replace(result, instance=document.instance)
        if document.full_committees and result.solutions and isinstance(result.solution, frozenset):
            full = tuple(tie for tie in result.solutions if len(tie) == len(result.solution))
            result = replace(result, solutions=full)
        lifted = None if scale_by_rrs else _lifted(document, user_rules, result)
        evidence = None if proof is None else _proved(search.instance, result, proof, deadline)
    if result.fault:
        warn(f"warning: {result.fault}. The answer comes from plain Python instead.")
    if as_json:
        extras = ({"source": lifted.to_json()} if lifted else {}) | ({"proof": asdict(evidence)} if evidence else {})
        say_json(result.to_json() | extras)
    else:
        _say_result(result, lifted)
        if evidence:
            say(f"proof in {confirmation_line(evidence)}" if evidence.file else f"proof: {evidence.reason}")
    is_open = result.status == "unknown" and not result.guarantee
    raise typer.Exit(UNDECIDED if is_open or (evidence and evidence.verdict != "confirmed") else 0)


def _proved(instance: Problem, result: SolveResult, folder: Path, deadline: Deadline) -> Confirmation:
    from verify.certificates import Confirmation, NoProof, confirm, write_proof
    from verify.runtime import OutOfTime

    if result.status == "yes":
        return Confirmation("", "confirmed", "yes", "none is needed, since the solution meets the definition")
    if result.status == "unknown":
        return Confirmation("", "unconfirmed", None, "there is no exact answer to prove")
    with progress_bar() as progress:
        try:
            progress(0, None, "writing the proof")
            write_proof(instance, result.solution, folder, deadline)
        except (NoProof, OutOfTime) as reason:
            return Confirmation("", "unconfirmed", result.status, str(reason))
        progress(0, None, "checking the proof")
        return next(confirm(folder, [type(instance)], deadline))


def _lifted(document: Document, user_rules: list[Reduction[Any, Any]], result: SolveResult) -> Lifted | None:
    from reductions import InputError
    from reductions.origins import retrace
    from verify.solving import lift_result

    if document.origin is None:
        return None
    try:
        return lift_result(*retrace(document, user_rules), result)
    except InputError as error:
        warn(f"warning: nothing is said about the source, since {error}")
        return None


def _say_result(result: SolveResult, lifted: Lifted | None) -> None:
    from fairreduce.terminal.instances import headline, say_lifted, say_solution, say_utilities
    from reductions.problems.allocation import Allocation

    instance, unfinished = result.instance, result.status == "unknown" and not result.guarantee
    say(headline(instance), f"status: {'approximate' if result.guarantee else result.status} (solver: {result.solver})")
    if result.solution is not None:
        say_solution(instance, result.solution, "best so far" if unfinished else "solution")
        if isinstance(instance, Allocation):
            say_utilities(instance, result.solution)
    if result.guarantee:
        say(f"guarantee: {result.guarantee}")
    if result.bound:
        say(f"bound: {result.bound}")
    if result.solutions:
        say(f"{'found so far' if unfinished else 'all solutions'} ({len(result.solutions):,}):")
        say(*(f"  {solution}" for solution in map(instance.space().dump, result.solutions)))
    if lifted:
        say()
        say_lifted(lifted)
