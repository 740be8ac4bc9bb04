"""Tables that begin with their size, as "agents goods". Spliddit's files add a row with each good's copies."""

from __future__ import annotations

import re
from dataclasses import replace

from reductions.errors import InputError
from reductions.formats.cells import Row
from reductions.formats.document import Reading
from reductions.formats.layout import is_words
from reductions.formats.numbers import looks_numeric
from reductions.formats.options import Caution, ReadOptions
from reductions.formats.tables import mark_of, numbers_in, table_reading
from reductions.limits import require_room
from reductions.wording import counted

_COUNTS = re.compile(r"[0-9]{1,9}(\s+[0-9]{1,9})*")


def _split(row: Row) -> Row:
    """Such files often have tabs between the values, and spaces between the counts."""
    cells = row.trimmed
    return Row(row.line, cells[0].split() if len(cells) == 1 and _COUNTS.fullmatch(cells[0]) else cells)


def read_sized_table(
    rows: list[Row], default_mark: str | None, is_spaced: bool, options: ReadOptions, notes: list[str]
) -> Reading | None:
    """None if the first line is no size line. `is_spaced` says that blanks separate the cells."""
    first, *body = map(_split, rows)
    is_counts = len(first.cells) == 2 and all(map(re.compile("[0-9]{1,9}").fullmatch, first.cells))
    if not is_counts or not body or options.header is False or is_words(body[0]):
        return None
    (agents, goods), width = map(int, first.cells), len(body[0].cells)
    size = f"{counted(agents, 'agents')} and {counted(goods, 'goods')}"
    has_copies = (
        len(body) == agents + 1
        and all(map(str.isdigit, body[-1].cells))
        and any(cell.strip("0") for cell in body[-1].cells)
    )
    if goods != width or not (len(body) == agents or has_copies) or not looks_numeric(body[0].cells[0]):
        if width > 2 and all(map(looks_numeric, body[0].cells)):
            raise InputError(f"line {first.line} announces {size}, but {len(body)} rows of {width} numbers follow")
        return None
    if width == 2 and options.header is None:
        if not is_spaced or agents < 2 or (has_copies and set(body[-1].cells) != {"1"}):
            notes.append(Caution(f"line {first.line} is read as an agent; if it means {size}, pass --header"))
            return None
        notes.append(Caution(f"line {first.line} is taken to mean {size}; if it is an agent, pass --no-header"))
    mark = mark_of([cell for row in body for cell in row.cells], default_mark)
    values = [numbers_in(row, list(range(width)), width, mark) for row in body]
    if not has_copies:
        if set(body[-1].cells) == {"1"} and len(body) > 1 and body[-1].line > body[-2].line + 1:
            notes.append(
                Caution(f"line {body[-1].line} is read as an agent; if it counts copies, correct line {first.line}")
            )
        return table_reading({"values": values}, "as the first line says", options, notes)
    copies = list(map(int, values.pop()))
    require_room(agents * sum(copies), "the table with all its copies")
    fields = {"values": [[value for value, count in zip(row, copies) for _ in range(count)] for row in values]}
    names = [f"good {j}" + f", copy {c + 1}" * (count > 1) for j, count in enumerate(copies) for c in range(count)]
    parts = f"in Spliddit's format, where line {body[-1].line} counts the copies of each good"
    reading = table_reading(fields | ({"goods": names} if set(copies) != {1} else {}), parts, options, notes)
    return replace(reading, problem="private-mnw")
