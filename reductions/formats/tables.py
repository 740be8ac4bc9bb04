"""Valuation tables, with a row for each agent and a column for each good, and plain lists of numbers."""

from __future__ import annotations

from typing import Any

from reductions.errors import InputError
from reductions.formats.cells import Row, from_text
from reductions.formats.document import Reading
from reductions.formats.headings import TOTALS, heads_goods
from reductions.formats.layout import Layout, is_words, layout_of
from reductions.formats.numbers import Amount, amount, decimal_mark, looks_numeric
from reductions.formats.options import Caution, ReadOptions
from reductions.formats.summaries import repeats_noted, without_totals
from reductions.limits import brief
from reductions.wording import counted

_COST_COLUMN = "a cost for each row"
TABLE_OPTIONS = frozenset({"header", "names", "transpose"})


def mark_of(cells: list[str], default: str | None) -> str | None:
    """Where nothing shows which mark is the decimal one, a comma is never taken for thousands."""
    has_comma = any("," in cell and looks_numeric(cell) for cell in cells)
    return decimal_mark(cells, None if has_comma else default)


def numbers_in(row: Row, columns: list[int], expected: int, mark: str | None) -> list[Amount]:
    if len(row.cells) != expected:
        hint = "; write 0 in an empty one if that is meant" * (len(row.cells) < expected)
        raise InputError(f"line {row.line}: {counted(len(row.cells), 'cells')} where {expected} are expected{hint}")
    return [amount(row.cells[i], f"line {row.line}, column {i + 1}", mark) for i in columns if i < expected]


def table_reading(
    fields: dict[str, Any], parts: str, options: ReadOptions, notes: list[str], may_be_ours: bool = False
) -> Reading:
    """In a table that `convert` may have written, every name stands for an agent or a good."""
    values = fields["values"]
    if not values or not values[0]:
        raise InputError("the table has no values")
    if options.transpose:
        if special := fields.keys() & {"costs", "multiplicities"}:
            raise InputError(f"--transpose does not fit a table with {min(special)}")
        swapped = {"agents": "goods", "goods": "agents", _COST_COLUMN: "costs"}
        values = [list(column) for column in zip(*values)]
        fields = {swapped.get(name, name): value for name, value in fields.items()} | {"values": values}
    values = (fields := without_totals(fields, not may_be_ours, notes))["values"]
    notes.append(f"read {counted(len(values), 'agents')} and {counted(len(values[0]), 'goods')}, {parts}")
    return Reading(None, fields, notes=tuple(notes), kind="a valuation table", options=TABLE_OPTIONS)


def read_table(rows: list[Row], default_mark: str | None, options: ReadOptions, notes: list[str]) -> Reading:
    """Rows named `cost`, `budget` and `k`, and a column named `multiplicity`, give those fields."""
    layout = layout_of(rows, options, notes)
    mark = mark_of([row.cells[i] for row in layout.body for i in layout.columns if i < len(row.cells)], default_mark)
    roles = {"multiplicity": "multiplicities", **dict.fromkeys(("cost", "costs") * options.transpose, _COST_COLUMN)}
    special = [i for i in layout.columns if layout.headings and layout.headings[i].lower() in (*roles, *TOTALS)]
    fields = _rows_by_role(layout, special, mark, notes)
    goods = [layout.headings[i] for i in layout.columns if layout.headings and i not in special]
    fields |= {"goods": goods} if goods else {}
    for index in reversed(special):
        name, place = layout.headings[index].lower(), layout.columns.index(index)
        column = [numbers.pop(place) for numbers in fields["values"]]
        if name in TOTALS:
            notes.append(f"the column {name!r} is taken for a total, and left out")
        else:
            fields[roles[name]] = column
    notes += repeats_noted(fields.get("agents", ()))
    corner = layout.headings[layout.names] if layout.headings and layout.names is not None else ""
    if heads_goods(corner) and not options.transpose:
        notes.append(Caution(f"each row is read as an agent; if {brief(corner)} means a good, pass --transpose"))
    names = "no column of names" if layout.names is None else f"names in column {layout.names + 1}"
    parts = f"with {'a' if goods else 'no'} header and {names} (--header and --names say otherwise)"
    return table_reading(fields, parts, options, notes, may_be_ours=corner == "agent")


def _rows_by_role(layout: Layout, special: list[int], mark: str | None, notes: list[str]) -> dict[str, Any]:
    fields: dict[str, Any] = {"values": []} | ({} if layout.names is None else {"agents": []})
    for row in layout.body:
        written = "" if layout.names is None or not row.cells else row.cells[min(layout.names, len(row.cells) - 1)]
        name = written.lower()
        if name in ("cost", "costs"):
            goods = [index for index in layout.columns if index not in special]
            width = len(row.cells) if max(goods, default=0) < len(row.cells) <= layout.width else layout.width
            fields["costs"] = numbers_in(row, goods, width, mark)
        elif name == "budget" or (written == "k" and len(row.cells) == 2 and row is layout.body[-1]):
            fields[name] = numbers_in(row, [int(layout.names == 0)], 2, mark)[0]
        elif name in TOTALS:
            notes.append(f"line {row.line} is taken for a total, and left out")
        else:
            fields["values"].append(numbers_in(row, layout.columns, layout.width, mark))
            fields.get("agents", []).append(from_text(written))
    return fields


def read_list(rows: list[Row], default_mark: str | None, options: ReadOptions, notes: list[str]) -> Reading:
    rows = [row for row in rows if not row.cells[0].startswith("#")]
    is_titled = False
    while rows and not looks_numeric(next(filter(None, rows[0].cells))) and (is_words(rows[0]) or len(rows) > 1):
        title, is_titled = rows.pop(0), True
        notes.append((str if is_words(title) else Caution)(f"line {title.line} is taken for a title"))
    cells = [(cell, f"line {row.line}") for row in rows for cell in row.cells if cell]
    if not cells:
        raise InputError("the format is not recognised, and there is no number in it")
    mark = mark_of([cell for cell, _ in cells], default_mark)
    numbers = [amount(cell, place, mark) for cell, place in cells]
    is_count = len(rows[0].trimmed) == 1 and len(rows) > 1 and numbers[0] == len(numbers) - 1
    first = f"the {brief(numbers[0])} on line {rows[0].line}"
    if options.header and not (is_count or is_titled):
        raise InputError(f"--header: {first} is not the count of the {len(numbers) - 1:,} numbers after it")
    if options.header is None and is_count:
        notes.append(
            Caution(f"{first} is taken for the count of the numbers after it; --no-header makes it one of them")
        )
    elif options.header is None and len(rows[0].trimmed) == 1 and len(rows) > 1:
        notes.append(f"{first} is taken for one of {len(numbers):,} numbers, since it is not their count")
    fields = {"numbers": numbers[is_count and options.header is not False :]}
    return Reading("partition", fields, notes=tuple(notes), kind="a list of numbers", options=frozenset({"header"}))
