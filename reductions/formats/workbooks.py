"""Rows of text cells from one sheet of an xlsx workbook."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from decimal import Decimal
from typing import Any, NamedTuple

from reductions.errors import InputError, TooLarge
from reductions.formats.cells import Row
from reductions.formats.numbers import looks_numeric
from reductions.formats.options import Caution
from reductions.limits import MAX_FILE_BYTES, brief, require_room
from reductions.wording import suggestion

_KEPT_DIGITS = 15
_HIDDEN = re.compile(rb'<(\w+:)?(row|col) [^<>]*\bhidden="(1|true)"')


class _Sheet(NamedTuple):
    title: str
    is_visible: bool
    rows: list[Row]
    faults: list[str]
    """Cells that show an error, or a formula without its result."""
    rounded: list[str]
    hides_cells: bool

    @property
    def has_numbers(self) -> bool:
        return bool(self.faults) or any(looks_numeric(cell) for row in self.rows for cell in row.cells)


def workbook_rows(data: bytes, wanted: str | int | None) -> tuple[list[Row], list[str]]:
    """The rows of the wanted sheet, or else of the first visible one that holds a number; and notes."""
    sheets = _sheets(data)
    filled = [sheet for sheet in sheets if sheet.rows or sheet.faults]
    if not filled:
        raise InputError("the workbook is empty")
    sheet = max(filled, key=lambda s: (s.is_visible, s.has_numbers)) if wanted is None else _named(sheets, str(wanted))
    if sheet.faults:
        raise InputError(f"sheet {brief(sheet.title)}, {sheet.faults[0]}")
    if not sheet.rows:
        raise InputError(f"the sheet {brief(sheet.title)} is empty")
    notes: list[str] = []
    if wanted is None and (others := [other for other in filled if other is not sheet]):
        listed = ", ".join(brief(other.title) + " (hidden)" * (not other.is_visible) for other in others[:5])
        note = f"only the sheet {brief(sheet.title)} is read, and not {listed}; --sheet chooses another"
        notes.append(Caution(note) if any(other.has_numbers for other in others) else note)
    if sheet.rounded:
        notes.append(
            Caution(f"cell {sheet.rounded[0]} has more than the 15 digits that a sheet keeps; store it as text")
        )
    if sheet.hides_cells:
        notes.append(
            Caution("the sheet has hidden rows or columns, which are read too; delete those that are not meant")
        )
    return sheet.rows, notes


def _named(sheets: list[_Sheet], name: str) -> _Sheet:
    known = {str(n): sheet for n, sheet in enumerate(sheets, 1)} | {sheet.title.lower(): sheet for sheet in sheets}
    if name.lower() not in known:
        raise InputError(f"there is no sheet {brief(name)}; {suggestion(name, [sheet.title for sheet in sheets])}")
    return known[name.lower()]


def _sheets(data: bytes) -> list[_Sheet]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_FILE_BYTES:
                raise TooLarge(f"the workbook unpacks to more than the limit of {MAX_FILE_BYTES >> 20} MiB")
            # Some programs store 0 as each formula's result, and ask whoever opens the file to work it out.
            is_stale = any(b'fullCalcOnLoad="1"' in archive.read(n) for n in archive.namelist() if "workbook.xml" in n)
        with warnings.catch_warnings(action="ignore"):
            shown, typed = (openpyxl.load_workbook(io.BytesIO(data), True, data_only=only) for only in (True, False))
            return [_sheet(*pair, is_stale) for pair in zip(shown.worksheets, typed.worksheets)]
    except TooLarge:
        raise
    except Exception:
        raise InputError("this is no xlsx workbook, or it is damaged or cut off") from None


def _sheet(shown: Any, typed: Any, is_stale: bool) -> _Sheet:
    with shown._get_source() as xml:  # A sheet that is only read keeps no layout.
        hides_cells = _HIDDEN.search(xml.read()) is not None
    sheet, entries = _Sheet(shown.title, shown.sheet_state == "visible", [], [], [], hides_cells), 0
    for view in (shown, typed):
        view.reset_dimensions()  # The stated extent of a sheet is often wrong.
    for line, (cells, sources) in enumerate(zip(shown.iter_rows(), typed.iter_rows()), 1):
        entries += len(cells) + 1
        require_room(entries, "the sheet")
        for cell, source in zip(cells, sources):
            lacks_result = (cell.value is None and cell.data_type != "str") or (is_stale and cell.value == 0)
            if cell.data_type == "e":
                sheet.faults.append(f"cell {cell.coordinate} shows the error {brief(cell.value)}")
            elif source.data_type == "f" and lacks_result:
                remedy = "open the file in a spreadsheet program and save it, or paste the values"
                sheet.faults.append(f"cell {source.coordinate} holds a formula without its result; {remedy}")
            elif isinstance(cell.value, float) and abs(cell.value) >= 1e15 and _digits(cell.value) == _KEPT_DIGITS:
                sheet.rounded.append(cell.coordinate)
        if any(texts := [_cell_text(cell.value) for cell in cells]):
            sheet.rows.append(Row(line, texts))
    return sheet


def _as_shown(value: float) -> Decimal:
    """A sheet shows 15 digits; the rest is the noise of its own arithmetic."""
    return Decimal(f"{value:.{_KEPT_DIGITS}g}")


def _digits(value: float) -> int:
    return len(_as_shown(value).as_tuple().digits)


def _cell_text(value: Any) -> str:
    if isinstance(value, float):
        return f"{_as_shown(value):f}"
    return "" if value is None else str(value).strip()
