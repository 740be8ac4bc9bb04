"""Stand-alone SVG and LaTeX, for slides and papers."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from itertools import accumulate, starmap
from typing import Any

from fairreduce.drawing.catalogue_map import catalogue_map
from fairreduce.drawing.entries import Entry, Namer
from fairreduce.drawing.graphs import CHARACTER_WIDTH, graph_picture
from fairreduce.drawing.grids import Grid, grids_of, settings_of
from fairreduce.pages.rendering import render
from reductions.errors import TooLarge
from reductions.problems import Problem
from reductions.problems.problem import values_of
from reductions.wording import one_line
from verify.teaching import is_drawable

_ROW_HEIGHT = 26
_LATEX = {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": "$<$",
    ">": "$>$",
    "|": "$|$",
}
_LATEX |= {
    "¬": r"$\neg$",
    "●": r"$\bullet$",
    "×": r"$\times$",
    "∨": r"$\vee$",
    "–": "--",
    "≥": r"$\geq$",
    "…": r"\dots{}",
}
_LATEX |= {"[": "{[}", "]": "{]}", "*": "{*}"} | {character: "\\" + character for character in "&%$#_{}"}


def _lines(grid: Grid) -> list[list[Entry]]:
    def shown(entries: list[Entry]) -> list[Entry]:
        present = [entry for entry in entries if not entry.is_absent]
        return [Entry(" ∨ ".join(entry.text for entry in present) or "empty")] if grid.kind == "clauses" else present

    headers = [[Entry("")] * bool(grid.rows) + shown(header) for header in grid.headers]
    return headers + [[head, *shown(cells)] for head, cells in grid.rows]


def _settings(instance: Problem) -> str:
    return ", ".join(f"{name} = {entry.text}" for name, entry in settings_of(Namer(instance, {})).items())


def _grids(instance: Problem) -> list[Grid]:
    if not is_drawable(instance):
        raise TooLarge("the instance is too large to draw")
    return [grid for grid in grids_of(Namer(instance, {})) if grid.kind != "chips"]


def instance_svg(instance: Problem) -> str:
    texts: list[dict[str, Any]] = []
    grids, picture = _grids(instance), graph_picture(Namer(instance, {}))
    top, width, rules = picture.box[3] if picture else 0, picture.box[2] if picture else 0.0, []
    for grid in grids:
        lines = _lines(grid)
        widths = [0.0] * max((sum(entry.span for entry in line) for line in lines), default=0)
        placed = [list(zip(accumulate((entry.span for entry in line), initial=0), line)) for line in lines]
        for start, entry in (pair for line in placed for pair in line):
            for column in range(start, start + entry.span):
                widths[column] = max(
                    widths[column], (len(one_line(entry.text, 60)) * CHARACTER_WIDTH + 20) / entry.span
                )
        edges = list(accumulate(widths, initial=0.0))
        for number, line in enumerate(placed):
            top += _ROW_HEIGHT
            texts += [
                {"x": round((edges[i] + edges[i + e.span]) / 2, 1), "y": top - 8, "text": one_line(e.text, 60)}
                for i, e in line
            ]
            rules += [(round(edges[-1]), top)] if number in (len(grid.headers) - 1, len(lines) - 1) else []
        width = max(width, edges[-1])
    caption = ": ".join(filter(None, [instance.id, _settings(instance)]))
    size = {"width": round(max(width, len(caption) * CHARACTER_WIDTH + 20)), "height": top + _ROW_HEIGHT + 6}
    return render("instance.svg", picture=picture, texts=texts, rules=rules, caption=caption, **size)


def catalogue_svg() -> str:
    return render("catalogue.svg", map=catalogue_map())


def _escaped(text: str) -> str:
    return re.sub(".", lambda match: _LATEX.get(match[0], match[0]), one_line(text, 200))


def latex_table(lines: Sequence[Sequence[Entry | str]], header_lines: int = 1, align: str = "l") -> str:
    def cell(item: Entry | str) -> str:
        entry = Entry(item) if isinstance(item, str) else item
        return (
            _escaped(entry.text) if entry.span == 1 else rf"\multicolumn{{{entry.span}}}{{c}}{{{_escaped(entry.text)}}}"
        )

    columns = max((sum(getattr(item, "span", 1) for item in line) for line in lines), default=1)
    body = [" & ".join(map(cell, line)) + r" \\" + r" \hline" * (i == header_lines) for i, line in enumerate(lines, 1)]
    return "\n".join(
        [rf"\begin{{tabular}}{{l{align * (columns - 1)}}}", r"\hline", *body, r"\hline", r"\end{tabular}", ""]
    )


def _neighbour(vertex: Any, data: Mapping[str, Any]) -> str:
    return str(vertex) + "".join(f" ({name} {value})" for name, value in data.items())


def instance_latex(instance: Problem) -> str:
    tables = [latex_table(_lines(grid), len(grid.headers), "r" if grid.headers else "l") for grid in _grids(instance)]
    if graph := values_of(instance).get("graph"):
        tables.append(
            latex_table(
                [["vertex", "neighbours"], *([str(v), ", ".join(starmap(_neighbour, graph[v].items()))] for v in graph)]
            )
        )
    return "\n".join([*tables, _escaped(_settings(instance)), ""])
