"""Finding the title, the header and the column of names in rows of cells."""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

from reductions.errors import InputError
from reductions.formats.cells import Row, from_text
from reductions.formats.headings import KEYWORDS, counts_up, heads_goods, heads_names, likeness_to_ids
from reductions.formats.numbers import looks_numeric, stands_for_a_number
from reductions.formats.options import Caution, ReadOptions
from reductions.limits import brief
from reductions.wording import counted, suggestion

_SAMPLE = 200


class Layout(NamedTuple):
    headings: list[str]
    """One for each column, or none if there is no header."""
    names: int | None
    """The column that holds them."""
    columns: list[int]
    """Those that hold numbers."""
    width: int
    body: list[Row]


def _are_words(cells: list[str]) -> bool:
    return not any(map(looks_numeric, cells)) and not (
        any(cells) and all(map(stands_for_a_number, filter(None, cells)))
    )


def is_words(row: Row) -> bool:
    return not looks_numeric(row.cells[0]) and _are_words(row.cells[1:])


def _is_title(row: Row, following: Row, width: int) -> bool:
    """A full line stands above the header only if the next one is plainly that, and no agent without numbers."""
    filled, below = [cell for cell in row.cells if cell], following.trimmed
    if looks_numeric(filled[0]):
        return False
    if len(filled) == 1 and len(row.trimmed) < width:
        return True
    is_plainly_a_header = heads_names(below[0]) or heads_goods(below[0])
    is_short = len(filled) < max(width - 1, 2) or len(row.trimmed) < len(below)
    return is_words(following) and (is_plainly_a_header or (is_short and len(below) >= width - 1))


def _is_units(row: Row) -> bool:
    """Such as "-" or "(EUR)" under every good, on a line that names no agent."""
    corner, *cells = row.cells
    cells = [cell for cell in cells if cell]
    if len(cells) < 2 or any(map(looks_numeric, row.cells)):
        return False
    is_unnamed = corner.lower() in ("", "-", "unit", "units", cells[0].lower()) or corner[0] in "(["
    is_marked = all(cell[0] in "([" or cell == "-" for cell in cells)
    return all(cell[0] in "([" for cell in cells) or (is_unnamed and (is_marked or len(set(cells)) == 1))


def _table_rows(rows: list[Row], notes: list[str]) -> list[Row]:
    """Without titles, units and an empty margin."""
    if all(map(is_words, rows)):
        raise InputError("the format is not recognised, and there is no row of numbers in it")
    units = {row.line for above, row in pairwise(rows) if is_words(above) and _is_units(row)}
    notes += [f"line {line} is taken for units, and left out" for line in sorted(units)]
    rows = [row for row in rows if row.line not in units]
    widest = max(len(row.trimmed) for row in rows if not is_words(row))
    while len(rows) > 2 - (widest > 1) and _is_title(rows[0], rows[1], widest):
        notes.append(f"line {rows[0].line} is taken for a title")
        rows = rows[1:]
    margin = min(next(i for i, cell in enumerate(row.cells) if cell) for row in rows)
    return [Row(row.line, row.trimmed[margin:]) for row in rows]


def _doubt(likeness: int, what: str, remedy: str, notes: list[str]) -> None:
    if likeness == 2:
        raise InputError(f"{what} looks like ids, and not like values; {remedy}")
    if likeness:
        notes.append(Caution(f"{what} is read as values, but may be ids; {remedy}"))


def _has_header(rows: list[Row], notes: list[str]) -> bool:
    """Goods may be named by numbers too, but then the corner must say that the column below it holds names."""
    first = rows[0]
    if len(rows) == 1:
        return False
    corners = [first.cells[0], *first.cells[-1:] * (not looks_numeric(rows[1].cells[-1]))]
    if is_words(first):
        return True
    others = [cell for row in rows[1:_SAMPLE] for cell in row.cells[1:]]
    numbers = [cell for cell in first.cells if looks_numeric(cell)]
    likeness = likeness_to_ids(numbers, others)
    if any(heads_names(cell) or heads_goods(cell) for cell in corners):
        if not (likeness or counts_up(numbers)):
            notes.append(Caution(f"line {first.line} is taken for a header; if it is an agent, pass --no-header"))
        return True
    _doubt(likeness, f"line {first.line}", "pass --header or --no-header", notes)
    return False


def _column(body: list[Row], index: int) -> list[str]:
    return [row.cells[index] for row in body if index < len(row.cells) and row.cells[0].lower() not in KEYWORDS]


def _holds_words(body: list[Row], index: int) -> bool:
    return all(cells := _column(body, index)) and _are_words(cells)


def _chosen_column(wanted: str, headings: list[str], width: int) -> int | None:
    known: dict[str, int | None] = {str(index + 1): index for index in range(width)}
    known |= {heading.lower(): index for index, heading in enumerate(headings) if not looks_numeric(heading)}
    known |= {"first": 0, "last": width - 1, "none": None}
    if wanted.lower() not in known:
        choices = [*filter(None, headings), "first", "last", "none"]
        raise InputError(f"--names: there is no column {brief(wanted)}; {suggestion(wanted, choices)}")
    return known[wanted.lower()]


def _columns_of_names(headings: list[str], body: list[Row], width: int) -> list[int]:
    """Those that their heading or their contents show to hold no values, with the likeliest names first."""
    worded = [index for index in {0, width - 1} if _holds_words(body, index)]
    headed = [index for index, heading in enumerate(headings) if (heading or not index) and heads_names(heading)]
    if headings and heads_goods(headings[0]) and headings[0][-1].lower() == "d":
        headed.append(0)
    return sorted({*worded, *headed}, key=lambda index: (not _holds_words(body, index), index))


def _headings(header: Row, body: list[Row], width: int) -> list[str]:
    """The column of names may lack its heading."""
    cells = list(map(from_text, header.cells))
    if len(cells) == width - 1 and (_holds_words(body, 0) or _holds_words(body, width - 1)):
        return ["", *cells] if _holds_words(body, 0) else [*cells, ""]
    if len(cells) == width - 1 and is_words(header) and not heads_names(cells[0]) and counts_up(_column(body, 0)):
        return ["", *cells]  # As R writes it.
    if len(cells) < width:
        raise InputError(f"line {header.line}: the header has {counted(len(cells), 'cells')}, the rows {width}")
    return cells


def layout_of(rows: list[Row], options: ReadOptions, notes: list[str]) -> Layout:
    rows = _table_rows(rows, notes)
    has_header = _has_header(rows, notes) if options.header is None else options.header
    body = rows[has_header:]
    if not body:
        raise InputError("the table has no values")
    headings = _headings(rows[0], body, len(body[0].cells)) if has_header else []
    width = len(headings or body[0].cells)
    is_bare = has_header and not (headings[0] or is_words(rows[0]) or _holds_words(body, 0))
    if is_bare and options.header is None and not (counts_up(headings[1:]) and counts_up(_column(body, 0))):
        raise InputError(f"line {rows[0].line}, column 1 is empty; write 0 there, or pass --header if it is a header")
    aside = _columns_of_names(headings, body, width) if width > 1 else []
    if options.names is not None:
        names = _chosen_column(str(options.names), headings, width)
        aside = [] if names is None else [names, *(index for index in aside if index != names)]
    elif not aside and width > 1:
        others = [cell for row in body[:_SAMPLE] for cell in row.cells[1:]]
        what = "column 1" + (f", {brief(headings[0])}," if headings else "")
        is_numbering = bool(headings) and headings[0].lower() in ("no", "num", "number", "code")
        _doubt(
            likeness_to_ids(_column(body, 0), others) or is_numbering, what, "pass --names first or --names none", notes
        )
    if headings[:1] == ["agent"] and aside[:1] == [0]:  # As `convert` writes it, when a good may have any name.
        for index in [index for index in aside[1:] if not _holds_words(body, index)]:
            notes.append(Caution(f"the column {brief(headings[index])} is read as a good; remove it if it holds ids"))
            aside.remove(index)
    for index in aside[1:]:
        notes.append(Caution(f"column {index + 1} is taken for more names or ids, and left out; --names chooses"))
    return Layout(headings, aside[0] if aside else None, [i for i in range(width) if i not in aside], width, body)
