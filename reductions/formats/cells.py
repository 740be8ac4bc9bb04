"""Rows of text cells, from delimited text or from a workbook."""

from __future__ import annotations

import csv
import io
import re
import warnings
import zipfile
from decimal import Decimal
from typing import Any, NamedTuple

from reductions.errors import InputError, TooLarge
from reductions.formats.numbers import looks_numeric
from reductions.limits import MAX_DIGITS, MAX_FILE_BYTES, require_room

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
        text, delimiter = "\n".join(line.strip().replace("\t", " ") for line in text.split("\n")), " "
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    csv.field_size_limit(max(csv.field_size_limit(), MAX_DIGITS + 1))
    try:
        rows = [Row(reader.line_num, [cell.strip() for cell in cells]) for cells in reader]
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: {error}") from None
    return [row for row in rows if any(row.cells) and not re.fullmatch("sep=.?", row.cells[0])]


def workbook_rows(data: bytes) -> tuple[list[Row], list[str]]:
    """The rows of the first sheet that holds a number, and a note if there are others."""
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_FILE_BYTES:
                raise TooLarge(f"the workbook unpacks to more than the limit of {MAX_FILE_BYTES >> 20} MiB")
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets = [(sheet.title, rows) for sheet in book.worksheets if (rows := _sheet_rows(sheet))]
    except TooLarge:
        raise
    except Exception:
        raise InputError("this is no xlsx workbook, or it is damaged or cut off") from None
    if not sheets:
        raise InputError("the workbook is empty")
    title, rows = max(sheets, key=lambda sheet: any(looks_numeric(cell) for row in sheet[1] for cell in row.cells))
    return rows, [f"only the sheet {title!r} is read"] * (len(sheets) > 1)


def _sheet_rows(sheet: Any) -> list[Row]:
    sheet.reset_dimensions()  # The stated extent of a sheet is often wrong.
    rows, cells = [], 0
    for line, values in enumerate(sheet.iter_rows(values_only=True), 1):
        cells += len(values) + 1
        require_room(cells, "the sheet")
        if any(texts := list(map(_cell_text, values))):
            rows.append(Row(line, texts))
    return rows


def _cell_text(value: Any) -> str:
    if isinstance(value, float):
        # A sheet shows 15 digits; the rest is the noise of its own arithmetic.
        return f"{Decimal(f'{value:.15g}'):f}" if not value.is_integer() else f"{value:.0f}"
    return "" if value is None else str(value).strip()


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
