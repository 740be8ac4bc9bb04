"""Verdicts, coverage and counterexamples."""

from __future__ import annotations

import json
import re
import shlex
import textwrap
from collections import Counter
from collections.abc import Sequence
from typing import Any

from fairreduce.terminal.output import REFUTED, UNDECIDED, say, say_table
from reductions.problems.shapes import describe_shape
from verify import CheckResult, Counterexample, Coverage
from verify.checking import BLAME, failure_lines, labelled, paragraph

_LONGEST_COMMAND, _FEW_RULES = 1_000, 5


def exit_code(results: Sequence[CheckResult]) -> int:
    verdicts = {result.verdict for result in results}
    return REFUTED if "refuted" in verdicts else UNDECIDED if "undecided" in verdicts else 0


def replay_command(command: str, reference: str, failure: Counterexample) -> str:
    instance = json.dumps({key: value for key, value in failure.source.to_json().items() if key != "format"})
    return f"echo {shlex.quote(instance)} | fairreduce {command} {shlex.quote(reference)} --instance -"


def say_counterexample(failure: Counterexample, replay: str | None) -> None:
    say(*failure_lines(failure))
    if replay:
        short = replay if len(replay) <= _LONGEST_COMMAND else "the instance is long; --json has the command"
        say(*labelled("replay", [short]))


def _merged(shapes: list[dict[str, Any]], name: str) -> list[dict[str, Any]]:
    """Shapes that differ only in one size, written as one with a range."""
    groups: dict[str, tuple[dict[str, Any], list[int]]] = {}
    for shape in shapes:
        groups.setdefault(str({**shape, name: name in shape}), (shape, []))[1].append(shape.get(name, 0))
    merged = []
    for shape, values in groups.values():
        is_run = len(values) > 1 and len(values) == max(values) - min(values) + 1
        text = f"{min(values)}..{max(values)}" if is_run else "|".join(map(str, sorted(values)))
        merged.append(shape | ({name: text} if name in shape else {}))
    return merged


def _shape_lines(entry: Coverage) -> list[str]:
    shapes = [
        dict(proved["shape"]) | ({"bound": proved["bound"]} if proved["bound"] else {}) for proved in entry.shapes
    ]
    for name in ("k", next(iter(shapes[0]), "")):
        shapes = _merged(shapes, name)
    texts = [re.sub(r",bound=(\d+)", r" (numbers ≤ \1)", describe_shape(shape)) for shape in shapes]
    return textwrap.wrap("; ".join(texts), 105, max_lines=8, placeholder=" … (--json lists all)")


def say_results(results: Sequence[CheckResult], replays: Sequence[str | None], verbose: bool) -> None:
    held = [result for result in results if result.verdict != "refuted"]
    if held:
        rows = ((r.rule, r.verdict, r.proved_for or "not proved", r.searched or "nothing") for r in held)
        say_table(["rule", "verdict", "proof", "searched"], rows)
    for result, replay in zip(results, replays):
        _say_details(
            result, replay, verbose, spaced=bool(held) or result is not results[0], is_alone=len(results) <= _FEW_RULES
        )
    if len(results) > 1:
        verdicts = Counter(result.verdict for result in results)
        say("", f"{verdicts['holds']} hold, {verdicts['refuted']} refuted, {verdicts['undecided']} undecided.")
    if any(r.verdict == "holds" and not r.all_sizes and r.coverage[0].method != "instance" for r in results):
        say(*[""] * (len(results) == 1), "Without a proof for all sizes, holds speaks only of the sizes covered.")


def _say_details(result: CheckResult, replay: str | None, verbose: bool, spaced: bool, is_alone: bool) -> None:
    if result.counterexample:
        say(*[""] * spaced, f"{result.rule}: refuted, {BLAME[result.counterexample.blame]}")
        say_counterexample(result.counterexample, replay)
        return
    if result.verdict == "undecided":
        say("", f"{result.rule}: undecided", *paragraph("why", result.reason or ""))
    elif result.why_not_all_sizes and is_alone and not verbose:
        say("", f"{result.rule}: not proved for all sizes", *paragraph("why", result.why_not_all_sizes))
    if not verbose:
        return
    say("", f"{result.rule}, method by method:")
    say_table(
        ["method", "instances", "covered"], ((entry.method, entry.counts, entry.sizes) for entry in result.coverage)
    )
    for entry in result.coverage:
        if entry.method == "symbolic" and entry.shapes:
            reasons = dict.fromkeys(shape["why_bounded"] for shape in entry.shapes if shape["why_bounded"])
            say(*labelled("proved", _shape_lines(entry)), *labelled("bound", list(reasons)[:3]))
        if entry.note:
            say(*paragraph("note", f"{entry.method}: {entry.note}"))
    if result.proved and result.only_searched:
        names = ", ".join(f"`{name}`" for name in result.only_searched)
        say(*paragraph("note", f"declared, and tested on the instances searched, but not proved: {names}"))
    if result.left_out:
        say(*paragraph("note", f"not covered by any proof or search: {'; '.join(result.left_out)}"))
    if result.target_size:
        bounds = ", ".join(f"the target's {name} ≤ {most}" for name, most in result.target_size.items())
        say(*paragraph("size", f"proved, in the source's measures: {bounds}"))
