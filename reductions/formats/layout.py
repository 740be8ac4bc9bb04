"""Finding the title, the header and the column of names in rows of cells."""

from __future__ import annotations

import re
from typing import NamedTuple

from reductions.errors import InputError
from reductions.formats.cells import Row, from_text
from reductions.formats.numbers import looks_numeric
from reductions.wording import counted

TOTALS = ("total", "totals", "sum")
KEYWORDS = (*TOTALS, "cost", "costs", "budget", "k", "multiplicity")
_NAME_WORD = r"(agent|voter|player|person|people|name|id|index|row)s?"
_HEADS_THE_NAMES = re.compile(rf"|#|unnamed.*|{_NAME_WORD}([ _]{_NAME_WORD}| ?[/\\].*)?", re.IGNORECASE)


class Layout(NamedTuple):
    goods: list[str]
    """Empty if there is no header."""
    has_names: bool
    width: int
    body: list[Row]


def reads_as_name(text: str) -> bool:
    """Whether a table may use this as the name of an agent or good."""
    return bool(text.strip()) and not looks_numeric(text) and text.strip().lower() not in KEYWORDS


def is_words(row: Row) -> bool:
    return not any(map(looks_numeric, row.cells))


def _is_header(row: Row) -> bool:
    """Goods may be named by numbers too, but then the corner must say that the column below it holds names."""
    return is_words(row) or _HEADS_THE_NAMES.fullmatch(row.cells[0]) is not None


def _is_title(row: Row, following: Row, width: int) -> bool:
    filled = [cell for cell in row.cells if cell]
    if looks_numeric(filled[0]) and len(filled) == 1:
        return False
    return (len(filled) == 1 and len(row.trimmed) < width) or (is_words(following) and not looks_numeric(filled[0]))


def _is_units(row: Row) -> bool:
    """Such as "-" or "(EUR)" under every good."""
    cells = [cell for cell in row.cells[1:] if cell]
    is_marked = all(cell[0] in "([" or cell == "-" for cell in cells)
    return is_words(row) and len(cells) > 1 and (is_marked or len(set(cells)) == 1)


def _counts_up(cells: list[str]) -> bool:
    return any(cells == [str(first + i) for i in range(len(cells))] for first in (0, 1))


def layout_of(rows: list[Row], notes: list[str]) -> Layout:
    rows = [row for row in rows if not (row.cells[0].startswith("#") and len(row.trimmed) == 1)]
    if all(map(is_words, rows)):
        raise InputError("the format is not recognised, and there is no row of numbers in it")
    rows = [row for above, row in zip([None, *rows], rows) if not (above and is_words(above) and _is_units(row))]
    widest = max(len(row.trimmed) for row in rows if not is_words(row))
    while len(rows) > 2 - (widest > 1) and _is_title(rows[0], rows[1], widest):
        notes.append(f"line {rows[0].line} is taken for a title")
        rows = rows[1:]
    margin = min(next(i for i, cell in enumerate(row.cells) if cell) for row in rows)
    rows = [Row(row.line, row.trimmed[margin:]) for row in rows]
    header, body = (rows[0], rows[1:]) if len(rows) > 1 and _is_header(rows[0]) else (None, rows)
    width = len(body[0].cells)
    has_names = not any(looks_numeric(row.cells[0]) or not row.cells[0] for row in body)
    if header is None:
        return Layout([], has_names, width, body)
    if not (has_names or header.cells[0] or is_words(header)) and not (
        _counts_up(header.cells[1:]) and _counts_up([row.cells[0] for row in body])
    ):
        raise InputError(f"line {header.line}, column 1 is empty; write 0 there, or 'agent' if the line is a header")
    has_names |= len(header.cells) == width and _HEADS_THE_NAMES.fullmatch(header.cells[0]) is not None
    width = max(width, len(header.cells))
    if len(header.cells) not in (width, width - has_names):
        raise InputError(f"line {header.line}: the header has {counted(len(header.cells), 'cells')}, the rows {width}")
    return Layout(list(map(from_text, header.cells[len(header.cells) - width + has_names :])), has_names, width, body)
