"""The parts of a document. Text is plain, except that `backticks` mark a name from the code."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from verify.proof_writing.document.formulas import Formula


class Strong(NamedTuple):
    text: str


Inline = str | Strong | Formula


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Paragraph:
    parts: Sequence[Inline]


@dataclass(frozen=True)
class Display:
    """A line of its own, mostly one formula, with a label such as "(3)" in the margin."""

    parts: Sequence[Inline]
    label: str = ""


@dataclass(frozen=True)
class Indented:
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Table:
    """A column for each case. The `given` rows say which case it is, and the others what `follows` in it.

    Each row starts with its heading.
    """

    given: Sequence[Sequence[Formula]]
    follows: Sequence[Sequence[Formula]]


Block = Heading | Paragraph | Display | Indented | Table


@dataclass(frozen=True)
class Document:
    title: str
    blocks: Sequence[Block]


def listed(items: Sequence[Inline], last: str = " and ") -> list[Inline]:
    """The items as in a sentence: a, b and c."""
    found: list[Inline] = []
    for place, item in enumerate(items):
        found += [last if place == len(items) - 1 else ", ", item] if place else [item]
    return found


def with_code(text: str) -> Iterator[tuple[str, bool]]:
    """The pieces of a text, each with whether it stood in backticks."""
    pieces = text.split("`") if text.count("`") % 2 == 0 else [text]
    return ((piece, place % 2 == 1) for place, piece in enumerate(pieces) if piece)
