"""A document as a piece of HTML. Its formulas are MathML, which browsers show without a script or a download."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from html import escape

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
    with_code,
)
from verify.proof_writing.document.formulas import Formula
from verify.proof_writing.document.layout import FormulaLayout

_MAY_BREAK = "\0"
_BREAK_AFTER = frozenset("∧∨→↔=≤<+−∪∘∣:,")
_SPELLINGS = {"Σ": "∑", "Π": "∏", "": "&#x2062;"}


def _escaped(text: str) -> str:
    return escape(printable(text))


def _unbroken(part: str) -> str:
    return f"<mrow>{part.replace(_MAY_BREAK, '')}</mrow>"


class _MathML(FormulaLayout):
    """Browsers do not break a line inside one formula. So rows are flat, and a long one becomes several formulas."""

    def letter(self, letter: str) -> str:
        base = f"<mi>{letter[0]}</mi>"
        return f"<msup>{base}<mo>{letter[1:]}</mo></msup>" if letter[1:] else base

    def number(self, digits: str) -> str:
        return f"<mn>{digits}</mn>"

    def words(self, text: str) -> str:
        return f"<mtext>{_escaped(text).replace(' ', '&#xA0;')}</mtext>"

    def operator(self, sign: str) -> str:
        if sign == " ":
            return '<mspace width=".17em"></mspace>'
        return f'<mo form="infix">{_SPELLINGS.get(sign, escape(sign))}</mo>' + _MAY_BREAK * (sign in _BREAK_AFTER)

    def mark(self, sign: str) -> str:
        return f'<mo stretchy="false" lspace="0" rspace="0">{_SPELLINGS.get(sign, sign)}</mo>'

    def subscripted(self, base: str, subscripts: Sequence[str]) -> str:
        return f"<msub>{base}{_unbroken(self.mark(',').join(subscripts))}</msub>"

    def raised(self, base: str, exponent: str) -> str:
        return f"<msup>{_unbroken(base)}{_unbroken(exponent)}</msup>"


def _inline(part: Inline) -> str:
    if isinstance(part, Formula):
        return "<wbr>".join(f"<math>{piece}</math>" for piece in _MathML().of(part).split(_MAY_BREAK))
    if isinstance(part, Strong):
        return f"<b>{_inline(part.text)}</b>"
    return "".join(f"<code>{_escaped(text)}</code>" if is_code else _escaped(text) for text, is_code in with_code(part))


def _rows(rows: Sequence[Sequence[Formula]]) -> str:
    return "".join(f"<tr>{''.join(f'<td>{_inline(cell)}</td>' for cell in row)}</tr>" for row in rows)


def _lines(blocks: Sequence[Block]) -> Iterator[str]:
    for block in blocks:
        match block:
            case Heading(text):
                yield f"<h3>{_inline(text)}</h3>"
            case Paragraph(parts):
                yield f"<p>{''.join(map(_inline, parts))}</p>"
            case Display(parts, label):
                yield f'<p class="display"><span>{label}</span><span>{"".join(map(_inline, parts))}</span></p>'
            case Indented(inner):
                yield from ('<div class="indented">', *_lines(inner), "</div>")
            case Table(given, follows):
                yield f'<table class="cases"><thead>{_rows(given)}</thead><tbody>{_rows(follows)}</tbody></table>'


def as_html(document: Document) -> str:
    """Without the title, which the page around it has."""
    return "\n".join(_lines(document.blocks))
