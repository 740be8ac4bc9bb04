"""Rows of text cells, from and to delimited text."""

from __future__ import annotations

import csv
import io
import re
from typing import Any, NamedTuple

from reductions.errors import InputError
from reductions.limits import MAX_DIGITS, brief

_SHEET_ERROR = re.compile(r"#(N/A|N/D|NV|N/B|[¡¿]?[A-ZÀ-Ý/0 ]+[!?])")
_FORMULA_START = tuple("=+-@\t\r")


class Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def trimmed(self) -> list[str]:
        """Without the empty cells at its end."""
        return self.cells[: max((i + 1 for i, cell in enumerate(self.cells) if cell), default=0)]


def delimiter_of(text: str) -> str | None:
    """None stands for runs of spaces."""
    if declared := re.match(r'"?sep=(.)"?\n', text):
        return declared[1]
    lines = [line for line in re.sub(r'"[^"]*"', "x", text[-100_000:]).split("\n") if line.strip()][-20:]
    return next((mark for mark in "\t;|," if 2 * sum(mark in line.strip(" ") for line in lines) > len(lines)), None)


def split_rows(text: str, delimiter: str | None) -> list[Row]:
    """The rows that are not blank, with their cells trimmed."""
    if delimiter is None:
        lines = (line.strip().replace("\t", " ") for line in text.split("\n"))
        text, delimiter = "\n".join(lines), " "
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    csv.field_size_limit(max(csv.field_size_limit(), MAX_DIGITS + 1))
    try:
        rows = [Row(reader.line_num, [cell.strip() for cell in cells]) for cells in reader]
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: {error}") from None
    return [row for row in rows if any(row.cells) and not re.fullmatch("sep=.?", row.cells[0])]


def without_comments(rows: list[Row]) -> list[Row]:
    """A spreadsheet's errors begin with # too, and must not pass for comments."""
    for row in rows:
        if error := next((c for c in row.cells if c.startswith("#") and _SHEET_ERROR.fullmatch(c)), None):
            raise InputError(f"line {row.line}, column {row.cells.index(error) + 1} holds the error {brief(error)}")
    return [row for row in rows if not _is_comment(row)]


def _is_comment(row: Row) -> bool:
    return row.cells[0].startswith("#") and len(row.trimmed) == 1


def as_text(cell: str) -> str:
    """A cell that a spreadsheet will not run as a formula."""
    return f"'{cell}" if cell.lstrip("' ").startswith(_FORMULA_START) else cell


def from_text(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and cell.lstrip("' ").startswith(_FORMULA_START) else cell


def csv_text(rows: list[list[Any]], delimiter: str = ",") -> str:
    output = io.StringIO()
    writer = csv.writer(output, delimiter=delimiter, lineterminator="\n")
    writer.writerows([as_text(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
    return output.getvalue()
