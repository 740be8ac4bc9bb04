"""A document in LaTeX. Its body needs only amsmath and amssymb, so it can be pasted into a paper."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator, Sequence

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

_OPENING = r"""\documentclass[10pt,a4paper]{article}
\usepackage{amsmath,amssymb}
\usepackage[margin=2cm]{geometry}
\begin{document}
% To use this proof in a paper, copy from here down to \endgroup, and load amsmath and amssymb.
\begingroup
\setlength{\parindent}{0pt}\setlength{\parskip}{2pt}\setlength{\emergencystretch}{4em}
\binoppenalty=300 \relpenalty=700
\def\proofline#1#2{{\advance\leftskip 4em\rightskip 0pt plus 1fil\relax
  \noindent\hskip-1.2em\llap{#1\enspace}#2\par}}"""
_CLOSING = "\\endgroup\n\\end{document}\n"


def _commands(signs: str, names: str) -> dict[str, str]:
    return {sign: f"\\{name} " for sign, name in zip(signs, names.split(), strict=True)}


_MATHS = {
    **_commands("≤≥≠∈∉⊨⊭⊆∅", "le ge ne in notin vDash nvDash subseteq emptyset"),
    **_commands("∧∨¬→↔∀∃∄", "land lor lnot to leftrightarrow forall exists nexists"),
    **_commands("·×∪∩∘∣⌊⌋⌈⌉Σ∑Π", "cdot times cup cap circ mid lfloor rfloor lceil rceil sum sum prod"),
    **_commands("αβγδελμπρστφωℓ", "alpha beta gamma delta varepsilon lambda mu pi rho sigma tau varphi omega ell"),
    **{"−": "-", "′": "'", "²": "^2", "³": "^3", "½": r"\frac12"},
}
_SIGNS = _MATHS | {"{": r"\{", "}": r"\}", "|": "{|}", ",": r",\penalty1500 ", ":": r"\colon\allowbreak ", " ": ""}
_TEXT = {
    **{sign: f"\\{sign}" for sign in "#$%&_{}"},
    **{"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}", "|": r"\textbar{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", '"': r"\texttt{\char34}", "`": "{`}", "-": "-{}", "\n": " "},
    **{"“": "{``}", "”": "{''}", "‘": "{`}", "’": "'", "–": "--", "—": "---", "…": r"\dots{}", "ß": r"\ss{}"},
    **{sign: f"${command}$" for sign, command in _MATHS.items()},
}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327", "`'^~\"rvc"))


def _character(letter: str) -> str:
    """One that plain LaTeX has no glyph for is shown by its code point."""
    if letter in _TEXT or " " <= letter <= "~":
        return _TEXT.get(letter, letter)
    base, *accents = list(unicodedata.normalize("NFD", letter))
    if base.isascii() and base.isalpha() and len(accents) == 1 and accents[0] in _ACCENTS:
        return f"\\{_ACCENTS[accents[0]]}{{{base}}}"
    return f"[U+{ord(letter):04X}]"


def _escaped(text: str) -> str:
    spelt = "".join(map(_character, text))
    return spelt if "--" in text else spelt.replace("-{}", "-")


class _Latex(FormulaLayout):
    def letter(self, letter: str) -> str:
        return "".join(_MATHS.get(part, part) for part in letter)

    def number(self, digits: str) -> str:
        return digits

    def words(self, text: str) -> str:
        return rf"\text{{{_escaped(text)}}}" + r"\allowbreak " * text.endswith(" ")

    def operator(self, sign: str) -> str:
        return _SIGNS.get(sign, sign)

    def mark(self, sign: str) -> str:
        return "{-}" if sign == "−" else _SIGNS.get(sign, sign)

    def subscripted(self, base: str, subscripts: Sequence[str]) -> str:
        return f"{base}_{{{','.join(subscripts)}}}"

    def raised(self, base: str, exponent: str) -> str:
        return f"{{{base}}}^{{{exponent}}}" if "'" in base else f"{base}^{{{exponent}}}"


def _inline(part: Inline) -> str:
    if isinstance(part, Formula):
        return f"${_Latex().of(part)}$"
    if isinstance(part, Strong):
        return rf"\textbf{{{_inline(part.text)}}}"
    return "".join(rf"\texttt{{{_escaped(text)}}}" if is_code else _escaped(text) for text, is_code in with_code(part))


def _lines(blocks: Sequence[Block]) -> Iterator[str]:
    for before, block in zip([None, *blocks], blocks):
        if isinstance(before, Paragraph) and isinstance(block, Display):
            yield r"\nopagebreak"
        match block:
            case Heading(text):
                yield rf"\subsection*{{{_inline(text)}}}"
            case Paragraph(parts):
                yield r"\smallskip " * isinstance(parts[0], Strong) + "".join(map(_inline, parts)) + "\n"
            case Display(parts, label):
                yield rf"\proofline{{{label}}}{{{''.join(map(_inline, parts))}}}"
            case Indented(inner):
                yield from (r"{\advance\leftskip 1.5em\relax", *_lines(inner), r"\par}")
            case Table(given, follows):
                rows = [" & ".join(map(_inline, row)) + r" \\" for row in (*given, *follows)]
                rows.insert(len(given), r"\hline")
                columns = "r|" + "c" * (len(given[0]) - 1)
                yield from (rf"\proofline{{}}{{\small\tabcolsep=3pt\begin{{tabular}}{{{columns}}}", *rows)
                yield r"\end{tabular}}"


def as_latex(document: Document) -> str:
    return "\n".join([_OPENING, rf"\section*{{{_inline(document.title)}}}", *_lines(document.blocks), _CLOSING])
