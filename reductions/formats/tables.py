"""Valuation tables, with a row for each agent and a column for each good, and plain lists of numbers."""

from __future__ import annotations

from typing import Any

from reductions.errors import InputError
from reductions.formats.cells import Row, from_text
from reductions.formats.document import Reading
from reductions.formats.layout import TOTALS, Layout, is_words, layout_of
from reductions.formats.numbers import Amount, amount, decimal_mark, looks_numeric
from reductions.limits import brief
from reductions.wording import counted

_LAST_COLUMNS = ("multiplicity", *TOTALS)


def _mark(cells: list[str], default: str | None) -> str | None:
    """Where nothing shows which mark is the decimal one, a comma is never taken for thousands."""
    has_comma = any("," in cell and looks_numeric(cell) for cell in cells)
    return decimal_mark(cells, None if has_comma else default)


def _numbers(row: Row, layout: Layout, expected: int, mark: str | None) -> list[Amount]:
    if len(row.cells) != expected:
        raise InputError(f"line {row.line}: {counted(len(row.cells), 'cells')} where {expected} are expected")
    cells = enumerate(row.cells[layout.has_names :], 1 + layout.has_names)
    return [amount(cell, f"line {row.line}, column {column}", mark) for column, cell in cells]


def read_table(rows: list[Row], default_mark: str | None, notes: list[str]) -> Reading:
    """Rows named `cost`, `budget` and `k`, and a last column named `multiplicity`, give those fields."""
    layout = layout_of(rows, notes)
    mark = _mark([cell for row in layout.body for cell in row.cells[layout.has_names :]], default_mark)
    goods, extra_columns = layout.goods, list[str]()
    while goods and goods[-1].lower() in _LAST_COLUMNS:
        extra_columns.append(goods.pop().lower())
    fields: dict[str, Any] = {"goods": goods} if goods else {}
    values, names = [], []
    for row in layout.body:
        name = row.cells[0].lower() if layout.has_names else ""
        if name in ("cost", "costs"):
            fields["costs"] = _numbers(row, layout, layout.width - len(extra_columns), mark)
        elif name == "budget" or (row.cells[0] == "k" and len(row.cells) == 2 and row is layout.body[-1]):
            fields[name] = _numbers(row, layout, 2, mark)[0]
        elif name in TOTALS:
            notes.append(f"line {row.line} is taken for a total, and left out")
        else:
            values.append(_numbers(row, layout, layout.width, mark))
            names.append(from_text(row.cells[0]))
    for name in extra_columns:
        column = [numbers.pop() for numbers in values]
        if name in TOTALS:
            notes.append(f"the column {name!r} is taken for a total, and left out")
        else:
            fields["multiplicities"] = column
    if not values or not values[0]:
        raise InputError("the table has no values")
    fields |= {"values": values} | ({"agents": names} if layout.has_names else {})
    parts = f"{'a' if goods else 'no'} header and {'a' if layout.has_names else 'no'} column of names"
    notes.append(f"read {counted(len(values), 'agents')} and {counted(len(values[0]), 'goods')}, with {parts}")
    return Reading(None, fields, notes=tuple(notes), kind="a valuation table")


def read_list(rows: list[Row], default_mark: str | None, notes: list[str]) -> Reading:
    rows = [row for row in rows if not row.cells[0].startswith("#")]
    while rows and not looks_numeric(next(filter(None, rows[0].cells))) and (is_words(rows[0]) or len(rows) > 1):
        notes.append(f"line {rows.pop(0).line} is taken for a title")
    cells = [(cell, f"line {row.line}") for row in rows for cell in row.cells if cell]
    if not cells:
        raise InputError("the format is not recognised, and there is no number in it")
    mark = _mark([cell for cell, _ in cells], default_mark)
    numbers = [amount(cell, place, mark) for cell, place in cells]
    if len(rows[0].trimmed) == 1 and len(rows) > 1:
        is_count = numbers[0] == len(numbers) - 1
        role = (
            "the count of the numbers after it"
            if is_count
            else f"one of {len(numbers):,} numbers, since it is not their count"
        )
        notes.append(f"the {brief(numbers[0])} on line {rows[0].line} is taken for {role}")
        numbers = numbers[is_count:]
    return Reading("partition", {"numbers": numbers}, notes=tuple(notes), kind="a list of numbers")
