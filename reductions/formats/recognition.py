"""Telling a file's format from its contents."""

from __future__ import annotations

import re
from contextlib import suppress

from reductions.errors import InputError
from reductions.formats import pabulib
from reductions.formats.cells import Row, delimiter_of, split_rows, workbook_rows
from reductions.formats.dimacs import read_dimacs
from reductions.formats.document import Reading, read_document
from reductions.formats.json_text import parse_json
from reductions.formats.preflib import read_preflib
from reductions.formats.set_cover import read_set_cover
from reductions.formats.tables import read_list, read_table
from reductions.formats.text import decode
from reductions.problems import Problem

_DIMACS = r"(?im)^[ \t]*p[ \t]+(w?cnf|edges?|col)\b"
_ABCVOTING = r"(?m)^[ \t]*(profile|num_cand|committeesize)[ \t]*:"
_NOT_READ = {
    b"\xd0\xcf\x11\xe0": "this is an old or encrypted Excel file; save it as xlsx or CSV",
    b"\x1f\x8b": "this is compressed with gzip; unpack it first",
    b"BZh9": "this is compressed with bzip2; unpack it first",
    b"%PDF": "this is a PDF",
}


def recognise(data: bytes, encoding: str | None, wanted: type[Problem] | None) -> Reading:
    """`wanted` settles what contents cannot: whether bare numbers are a list, a table or a set cover file."""
    if data.startswith(b"PK\x03\x04"):
        rows, notes = workbook_rows(data)
        return _list_or_table(rows, ".", notes, wanted)
    for magic, cause in _NOT_READ.items():
        if data.startswith(magic):
            raise InputError(cause)
    try:
        text = decode(data, encoding)
    except InputError:
        # These two formats have free text only in comments, where the code page does not matter.
        text = decode(data, encoding or "latin-1") if b"\0" not in data else ""
        if not (re.search(_DIMACS, text) or re.search(_ABCVOTING, text)):
            raise
    if not text.strip():
        raise InputError("the file is empty")
    if text.lstrip()[0] in "{[" or re.search(r'"problem"\s*:', text[:10_000]):
        return _from_json(text)
    if pabulib.is_pabulib(text):
        return pabulib.read_pabulib(text)
    if re.search(r"^#\s*(NUMBER ALTERNATIVES|DATA TYPE)\s*:", text, re.MULTILINE | re.IGNORECASE):
        return read_preflib(text)
    if re.search(_DIMACS, text):
        return read_dimacs(text)
    if re.search(_ABCVOTING, text):
        from reductions.formats.abcvoting import read_abcvoting

        return read_abcvoting(text)
    return _from_bare_numbers(text, wanted)


def _from_json(text: str) -> Reading:
    data = parse_json(text)
    if not isinstance(data, list) or not data:
        return read_document(data)
    is_table = isinstance(data[0], list)
    fields = read_document({"values" if is_table else "numbers": data}).fields
    return Reading(
        None if is_table else "partition", fields, kind="a valuation table" if is_table else "a list of numbers"
    )


def _from_bare_numbers(text: str, wanted: type[Problem] | None) -> Reading:
    if wanted and "sets" in wanted.fields:
        return read_set_cover(text)
    if wanted is None and not re.search(r"[^\d\s-]", text):
        widths = [len(tokens) for line in text.split("\n") if (tokens := line.split())]
        if widths[0] == 2 and set(widths) != {2}:
            return read_set_cover(text)
        with suppress(InputError):
            if (reading := read_set_cover(text)).fields["elements"]:
                return reading
    delimiter = delimiter_of(text)
    rows = split_rows(text, delimiter)
    if not rows:
        raise InputError("the file is empty")
    if (
        wanted
        and "numbers" in wanted.fields
        and delimiter == ","
        and len(rows) > 1
        and all(len(r.trimmed) <= 2 for r in rows)
        and re.search(r"\d,\d", text)
    ):
        raise InputError("commas here may be decimal marks or separators; write decimals with a point, one to a line")
    return _list_or_table(rows, None if delimiter == ";" else ".", [], wanted)


def _list_or_table(rows: list[Row], mark: str | None, notes: list[str], wanted: type[Problem] | None) -> Reading:
    is_list = "numbers" in wanted.fields if wanted else len(rows) == 1 or all(len(row.trimmed) == 1 for row in rows[1:])
    return (read_list if is_list else read_table)(rows, mark, notes)
