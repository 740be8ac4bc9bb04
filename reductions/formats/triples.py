"""Valuation tables with a line for each pair of an agent and a good."""

from __future__ import annotations

from reductions.errors import InputError
from reductions.formats.cells import Row, from_text
from reductions.formats.document import Reading
from reductions.formats.headings import TOTALS, triple_columns
from reductions.formats.numbers import Amount, amount
from reductions.formats.options import Caution, ReadOptions
from reductions.formats.tables import TABLE_OPTIONS, mark_of, table_reading
from reductions.limits import brief, require_room
from reductions.wording import counted

_MOST_TITLE_LINES = 5


def read_triples(rows: list[Row], default_mark: str | None, options: ReadOptions, notes: list[str]) -> Reading | None:
    """None unless the headings say agent, good and value, and some agent has several lines."""
    found = ((i, triple_columns(row.trimmed)) for i, row in enumerate(rows[: _MOST_TITLE_LINES + 1]))
    start, columns = next(((i, columns) for i, columns in found if columns), (0, None))
    if columns is None or options.given() & TABLE_OPTIONS:
        return None
    lines = [(row.line, [row.cells[i] if i < len(row.cells) else "" for i in columns]) for row in rows[start + 1 :]]
    if len({agent for _, (agent, _, _) in lines}) == len(lines):
        return None
    notes += [f"line {row.line} is taken for a title" for row in rows[:start]]
    widest = max(len(row.trimmed) for row in rows[start:])
    notes += [Caution(f"column {i + 1} is left out") for i in range(widest) if i not in columns]
    given = _values(lines, mark_of([value for _, (_, _, value) in lines], default_mark), notes)
    agents, goods = (list(dict.fromkeys(pair[side] for pair in given)) for side in (0, 1))
    require_room(len(agents) * len(goods), "the table")
    if missing := len(agents) * len(goods) - len(given):
        notes.append(Caution(f"{counted(missing, 'pairs')} of an agent and a good have no line, and count as 0"))
    values = [[given.get((agent, good), 0) for good in goods] for agent in agents]
    fields = {"values": values, "agents": agents, "goods": goods}
    return table_reading(fields, "from a line for each agent and good", options, notes)


def _values(lines: list[tuple[int, list[str]]], mark: str | None, notes: list[str]) -> dict[tuple[str, str], Amount]:
    given: dict[tuple[str, str], Amount] = {}
    for line, (agent, good, value) in lines:
        if not (agent and good) and (agent or good).lower() in TOTALS:
            notes.append(f"line {line} is taken for a total, and left out")
        elif not (agent and good):
            raise InputError(f"line {line} names no {'good' if agent else 'agent'}")
        elif (pair := (from_text(agent), from_text(good))) in given:
            raise InputError(f"line {line}: {brief(pair[0])} has a second value for {brief(pair[1])}")
        else:
            given[pair] = amount(value, f"line {line}", mark)
    return given
