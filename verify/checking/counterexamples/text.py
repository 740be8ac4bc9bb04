"""Counterexamples as lines of text."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence

from reductions.formats.json_types import Json
from reductions.limits import brief, long_integers
from reductions.problems import Problem
from reductions.problems.allocation import PrivateGoods, PublicGoods
from reductions.wording import one_line
from verify.checking.subjects.subject import Counterexample
from verify.fairness import row_of

_LARGEST_TABLE = 16
BLAME = {
    "construction": "the construction is wrong",
    "forward": "the forward map is wrong",
    "backward": "the backward map is wrong",
    "crash": "the code crashes",
    "declaration": "a declaration is wrong",
    "lemma": "a lemma is false",
    "claim": "the conclusion fails",
}


def labelled(label: str, lines: Sequence[str]) -> list[str]:
    return [f"  {label if index == 0 else '':8}{line}" for index, line in enumerate(lines)]


def paragraph(label: str, text: str) -> list[str]:
    return labelled(label, textwrap.wrap(text, 105))


def field_lines(instance: Problem, width: int = 110) -> list[str]:
    """The instance as it would be written in Python, on one line if that fits."""
    if len(whole := repr(instance)) <= width:
        return [one_line(whole, width)]
    with long_integers():
        fields = [f"  {name}={value!r}," for name, value in instance.to_json().items() if name in instance.fields]
    wrapped = (textwrap.wrap(one_line(line, 3 * width - 40), width, subsequent_indent="    ") for line in fields)
    return [f"{type(instance).__name__}(", *(line for lines in wrapped for line in lines), ")"]


def value_table(instance: Problem, solution: Json) -> list[str]:
    """A solution as text. With few goods, a table follows of each agent's values, with what she gets in brackets."""
    lines = [one_line(f"the solution {solution}")]
    if not isinstance(instance, PrivateGoods | PublicGoods) or not isinstance(solution, Sequence):
        return lines
    if max(instance.item_count, instance.population) > _LARGEST_TABLE:
        return lines
    is_private, goods = isinstance(instance, PrivateGoods), range(instance.item_count)
    rows = [["good", *(f"{good} " for good in goods), "gets"]]
    for agent, utility in enumerate(instance.utilities(instance.space().load(solution))):
        has = [solution[good] == agent if is_private else good in solution for good in goods]
        cells = [f"[{brief(v, 12)}]" if own else f"{brief(v, 12)} " for v, own in zip(row_of(instance, agent), has)]
        rows.append([f"agent {agent}", *cells, brief(utility, 12)])
    widths = [max(map(len, column)) for column in zip(*rows)]
    return lines + ["  ".join(cell.rjust(width) for cell, width in zip(row, widths)) for row in rows]


def failure_lines(failure: Counterexample) -> list[str]:
    lines = labelled("source" if failure.blame != "claim" else "on", field_lines(failure.source))
    lines += [] if failure.target is None else labelled("target", field_lines(failure.target))
    if failure.blame == "claim" and failure.solution is not None:
        lines += labelled("with", value_table(failure.target or failure.source, failure.solution))
    lines += paragraph("why", one_line(failure.reason, 700))
    return lines + (labelled("at", [one_line(failure.place, 240)]) if failure.place else [])
