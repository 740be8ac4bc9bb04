"""Verdicts, coverage and counterexamples."""

from __future__ import annotations

import json
import shlex
import textwrap
from collections import Counter
from collections.abc import Sequence

from fairreduce.terminal.instances import field_lines
from fairreduce.terminal.output import REFUTED, UNDECIDED, one_line, say, say_table
from reductions.problems.shapes import describe_shape
from verify import CheckResult, Counterexample, Coverage

BLAME = {
    "construction": "the construction is wrong",
    "forward": "the forward map is wrong",
    "backward": "the backward map is wrong",
    "crash": "the code crashes",
    "declaration": "a declaration is wrong",
    "claim": "the conclusion fails",
}
_LONGEST_COMMAND = 1_000


def exit_code(results: Sequence[CheckResult]) -> int:
    verdicts = {result.verdict for result in results}
    return REFUTED if "refuted" in verdicts else UNDECIDED if "undecided" in verdicts else 0


def replay_command(command: str, reference: str, failure: Counterexample) -> str:
    instance = json.dumps({key: value for key, value in failure.source.to_json().items() if key != "format"})
    return f"echo {shlex.quote(instance)} | fairreduce {command} {shlex.quote(reference)} --instance -"


def labelled(label: str, lines: Sequence[str]) -> list[str]:
    return [f"  {label if index == 0 else '':8}{line}" for index, line in enumerate(lines)]


def say_counterexample(failure: Counterexample, replay: str | None) -> None:
    say(*labelled("source" if failure.blame != "claim" else "on", field_lines(failure.source)))
    if failure.target is not None:
        say(*labelled("target", field_lines(failure.target)))
    if failure.blame == "claim" and failure.solution is not None:
        say(*labelled("with", [f"the solution {failure.solution}"]))
    say(*labelled("why", textwrap.wrap(one_line(failure.reason, 700), 105)))
    if failure.place:
        say(*labelled("at", [one_line(failure.place, 240)]))
    if replay and len(replay) <= _LONGEST_COMMAND:
        say(*labelled("replay", [replay]))


def _shape_lines(entry: Coverage) -> list[str]:
    """The proved shapes. Those that differ only in k, or else only in their first dimension, are written as one."""
    groups: dict[str, list[int]] = {}
    for proved in entry.shapes:
        shape = proved["shape"]
        varied = "k" if "k" in shape else next(iter(shape), "")
        bound = "" if proved["bound"] is None else f" (numbers ≤ {proved['bound']})"
        groups.setdefault(describe_shape(shape | {varied: "{}"}) + bound, []).append(shape.get(varied, 0))
    shapes = []
    for pattern, values in groups.items():
        is_run = len(values) > 1 and values == list(range(values[0], values[-1] + 1))
        shapes.append(pattern.format(f"{values[0]}..{values[-1]}" if is_run else "|".join(map(str, values))))
    return textwrap.wrap("; ".join(shapes), 105)


def say_results(results: Sequence[CheckResult], replays: Sequence[str | None]) -> None:
    held = [result for result in results if result.verdict != "refuted"]
    rows = [
        (result.rule * first, result.verdict * first, entry.method, entry.counts, entry.sizes)
        for result in held
        for first, entry in ((index == 0, entry) for index, entry in enumerate(result.coverage))
    ]
    if rows:
        say_table(["rule", "verdict", "method", "instances", "covered"], rows)
    for result, replay in zip(results, replays):
        _say_details(result, replay, alone=len(results) == 1, spaced=bool(rows) or result is not results[0])
    if len(results) > 1:
        verdicts = Counter(result.verdict for result in results)
        say("", f"{verdicts['holds']} hold, {verdicts['refuted']} refuted, {verdicts['undecided']} undecided.")
    if any(result.verdict == "holds" and result.coverage[0].method != "instance" for result in results):
        say(*[""] * (len(results) == 1), "A verdict of holds speaks of the sizes covered, not of all sizes.")


def _say_details(result: CheckResult, replay: str | None, alone: bool, spaced: bool) -> None:
    if result.counterexample:
        say(*[""] * spaced, f"{result.rule}: refuted, {BLAME[result.counterexample.blame]}")
        say_counterexample(result.counterexample, replay)
        return
    if result.verdict == "undecided":
        say("", f"{result.rule}: undecided", *labelled("why", textwrap.wrap(result.reason or "", 105)))
    for entry in result.coverage:
        if entry.method == "symbolic" and entry.shapes and alone:
            reasons = dict.fromkeys(shape["why_bounded"] for shape in entry.shapes if shape["why_bounded"])
            say("", *labelled("proved", _shape_lines(entry)), *labelled("bound", list(reasons)[:3]))
        if entry.note and entry.verdict == "holds" and alone:
            say(*labelled("note", textwrap.wrap(f"{entry.method}: {entry.note}", 105)))
