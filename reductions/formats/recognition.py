"""Telling a file's format from its contents."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import replace

from reductions.errors import InputError
from reductions.formats import dimacs, pabulib, preflib
from reductions.formats.cells import Row, delimiter_of, split_rows, without_comments
from reductions.formats.document import Reading
from reductions.formats.json_text import parse_json
from reductions.formats.options import ReadOptions
from reductions.formats.plain_json import read_json
from reductions.formats.set_cover import read_set_cover
from reductions.formats.sized_tables import read_sized_table
from reductions.formats.tables import read_list, read_table
from reductions.formats.text import decode
from reductions.formats.triples import read_triples
from reductions.formats.workbooks import workbook_rows
from reductions.problems import Problem
from reductions.problems.allocation import Allocation

_ABCVOTING = r"(?m)^[ \t]*(profile|num_cand|committeesize)[ \t]*:"
_NOT_READ = {
    b"\xd0\xcf\x11\xe0": "this is an old or encrypted Excel file; save it as xlsx or CSV",
    b"\x1f\x8b": "this is compressed with gzip; unpack it first",
    b"BZh9": "this is compressed with bzip2; unpack it first",
    b"\xfd7zXZ": "this is compressed with xz; unpack it first",
    b"%PDF": "this is a PDF",
}


def recognise(data: bytes, options: ReadOptions, wanted: type[Problem] | None) -> Reading:
    """`wanted` settles what contents cannot: whether bare numbers are a list, a table or a set cover file."""
    if data.startswith(b"PK\x03\x04"):
        rows, notes = workbook_rows(data, options.sheet)
        reading = _list_or_table(rows, ",", options, notes, wanted)
        return replace(reading, options=reading.options | {"sheet"})
    for magic, cause in _NOT_READ.items():
        if data.startswith(magic):
            raise InputError(cause)
    if dimacs.is_binary(data):
        return dimacs.read_binary(data)
    try:
        text = decode(data, options.encoding)
    except InputError:
        # These two formats have free text only in comments, where the code page does not matter.
        text = decode(data, options.encoding or "latin-1") if b"\0" not in data else ""
        if not (dimacs.is_dimacs(text) or re.search(_ABCVOTING, text)):
            raise
    if not text.strip():
        raise InputError("the file is empty")
    if text.lstrip()[0] in "{[" or re.search(r'"(problem|valuations)"\s*:', text[:10_000]):
        return read_json(parse_json(text), wanted is not None and issubclass(wanted, Allocation))
    if pabulib.is_pabulib(text):
        return pabulib.read_pabulib(text)
    if preflib.is_preflib(text):
        return preflib.read_preflib(text, options.best)
    if dimacs.is_dimacs(text):
        return dimacs.read_dimacs(text)
    if re.search(_ABCVOTING, text):
        from reductions.formats.abcvoting import read_abcvoting

        return read_abcvoting(text)
    return _from_bare_numbers(text, options, wanted)


def _from_bare_numbers(text: str, options: ReadOptions, wanted: type[Problem] | None) -> Reading:
    if wanted and "sets" in wanted.fields:
        return read_set_cover(text)
    delimiter = delimiter_of(text)
    rows = split_rows(text, delimiter)
    if not rows:
        raise InputError("the file is empty")
    if wanted is None and not re.search(r"[^\d\s-]", text) and (cover := _as_set_cover(text, rows, options)):
        return cover
    if (
        wanted
        and "numbers" in wanted.fields
        and delimiter == ","
        and len(rows) > 1
        and all(len(r.trimmed) <= 2 for r in rows)
        and re.search(r"\d,\d", text)
    ):
        raise InputError("commas here may be decimal marks or separators; write decimals with a point, one to a line")
    return _list_or_table(rows, delimiter, options, [], wanted)


def _as_set_cover(text: str, rows: list[Row], options: ReadOptions) -> Reading | None:
    """Two counts and then longer lines are a set cover file, unless they are a table with its size."""
    try:
        reading = read_set_cover(text)
    except InputError:
        with suppress(InputError):
            if read_sized_table(rows, ".", True, options, []):
                return None
        widths = [len(tokens) for line in text.split("\n") if (tokens := line.split())]
        if widths[0] == 2 and set(widths) != {2}:
            raise
        return None
    return reading if reading.fields["elements"] else None


def _list_or_table(
    rows: list[Row], delimiter: str | None, options: ReadOptions, notes: list[str], wanted: type[Problem] | None
) -> Reading:
    rows, mark = without_comments(rows), None if delimiter == ";" else "."
    if not rows:
        raise InputError("the file holds only comments")
    is_list = "numbers" in wanted.fields if wanted else len(rows) == 1 or all(len(row.trimmed) == 1 for row in rows[1:])
    if is_list:
        return read_list(rows, mark, options, notes)
    is_spaced = delimiter in (None, "\t")
    special = read_sized_table(rows, mark, is_spaced, options, notes) or read_triples(rows, mark, options, notes)
    return special or read_table(rows, mark, options, notes)
