"""A document as plain text for a terminal."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterator, Sequence

from reductions.wording import printable
from verify.proof_writing.document.blocks import (
    Block,
    Display,
    Document,
    Heading,
    Indented,
    Inline,
    Paragraph,
    Strong,
    Table,
)
from verify.proof_writing.document.formulas import Formula
from verify.proof_writing.document.layout import FormulaLayout

_WIDTH, _MARGIN = 110, 6
_UNBROKEN = "\N{NO-BREAK SPACE}"
_SPELLINGS = {",": ", ", ":": ": ", "": "·", "·": "·", " ": " ", "/": "/", "∣": " | "}


class _Text(FormulaLayout):
    def letter(self, letter: str) -> str:
        return letter

    def number(self, digits: str) -> str:
        return digits

    def words(self, text: str) -> str:
        return text

    def operator(self, sign: str) -> str:
        space = _UNBROKEN if sign in "<>∈∉⊨⊭" else " "
        return _SPELLINGS.get(sign, f"{space}{sign}{space}")

    def mark(self, sign: str) -> str:
        return sign

    def subscripted(self, base: str, subscripts: Sequence[str]) -> str:
        return f"{base}_{_grouped(','.join(subscripts).replace(' ', '').replace(_UNBROKEN, ''))}"

    def raised(self, base: str, exponent: str) -> str:
        return base + {"2": "²", "3": "³"}.get(exponent, f"^{_grouped(exponent)}")


def _grouped(text: str) -> str:
    return text if re.fullmatch(r"\w′*", text) else f"{{{text}}}"


def _line(parts: Sequence[Inline]) -> str:
    texts = (_Text().of(p) if isinstance(p, Formula) else p.text if isinstance(p, Strong) else p for p in parts)
    return printable("".join(texts))


def _wrapped(text: str, first: str, later: str) -> list[str]:
    return textwrap.wrap(
        text, _WIDTH, initial_indent=first, subsequent_indent=later, break_long_words=False, break_on_hyphens=False
    )


def _lines(blocks: Sequence[Block], indent: str) -> Iterator[str]:
    for before, block in zip([None, *blocks], blocks):
        match block:
            case Heading(text):
                yield from ("", _line([text]), "-" * min(len(text), _WIDTH))
            case Paragraph(parts):
                yield from [""] * (isinstance(parts[0], Strong) and not isinstance(before, Heading | None))
                yield from _wrapped(_line(parts), indent, indent)
            case Display(parts, label):
                yield from _wrapped(_line(parts), indent + f" {label} ".ljust(_MARGIN), indent + " " * (_MARGIN + 4))
            case Indented(inner):
                yield from _lines(inner, indent + "   ")
            case Table(given, follows):
                cells = [[_line([cell]) for cell in row] for row in (*given, *follows)]
                widths = [max(map(len, column)) for column in zip(*cells)]
                rows = ["  ".join(cell.rjust(width) for cell, width in zip(row, widths)) for row in cells]
                rows.insert(len(given), "-" * len(rows[0]))
                yield from (indent + " " * _MARGIN + row for row in rows)


def as_text(document: Document) -> str:
    return "\n".join([_line([document.title]), *_lines(document.blocks, "")]).replace(_UNBROKEN, " ")
