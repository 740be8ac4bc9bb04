"""Numbers as people type them: decimal points or commas, fractions, and digits in groups."""

from __future__ import annotations

import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

from reductions.errors import InputError
from reductions.formats.text import whole_number
from reductions.limits import brief

Amount = int | Fraction
_SPACED = re.compile(r"[+-]?\d{1,3}(?:[ \u00a0\u202f\u2009'’]\d{3})+(?:[.,]\d+)?", re.ASCII)
_LOOKS_NUMERIC = re.compile(r"[+-]?(?:\d[\d.,]*|[.,]\d+)(?:[eE][+-]?\d{1,4})?|[+-]?\d+ ?/ ?\d+", re.ASCII)
_GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(?:\{mark}\d{{3}})+", re.ASCII) for mark in ".,"}
_STANDS_FOR_A_NUMBER = re.compile(r"(?i)[-–—?]+|n/?a|nan|null|true|false|[$€£¥]? ?[+-]?\d[\d.,:]* ?[%$€£¥]?")
_OTHER = {".": ",", ",": "."}


def _tidy(text: str) -> str:
    text = text.strip().replace("−", "-")
    return re.sub(r"[^\d.,+-]", "", text) if _SPACED.fullmatch(text) else text


def looks_numeric(text: str) -> bool:
    return _LOOKS_NUMERIC.fullmatch(_tidy(text)) is not None


def stands_for_a_number(text: str) -> bool:
    """Such as "n/a", "50%" or "$5", which are no names though they are not read."""
    return _STANDS_FOR_A_NUMBER.fullmatch(text) is not None


def decimal_mark(texts: Iterable[str], default: str | None) -> str | None:
    """The mark that some number shows to be the decimal one, or else the default."""
    for text in texts:
        marks = [] if text.isdigit() or not looks_numeric(text) else re.findall("[.,]", text)
        if marks and not _GROUPED[marks[-1]].fullmatch(_tidy(text)):
            return str(marks[-1])
        if len(marks) > 1:
            return _OTHER[marks[-1]]
    return default


def amount(text: str, place: str, mark: str | None = ".") -> Amount:
    """A non-negative number, exactly. Without a known decimal `mark`, one such as 1,234 is refused."""
    if text.isascii() and text.isdigit():
        return whole_number(text, place)
    token = _tidy(text)
    if not token:
        raise InputError(f"{place}: a number is missing; write 0 if that is meant")
    if not looks_numeric(token) or len(token) > 1_000:
        raise InputError(f"{place}: expected a number, not {brief(text)}")
    value = _fraction(token, place) if "/" in token else _decimal(token, place, mark)
    if value < 0:
        raise InputError(f"{place}: {brief(text)} is negative, and values must not be")
    return value.numerator if value.denominator == 1 else value


def _fraction(token: str, place: str) -> Fraction:
    numerator, denominator = map(int, token.split("/"))
    if not denominator:
        raise InputError(f"{place}: {token} divides by zero")
    return Fraction(numerator, denominator)


def _decimal(token: str, place: str, mark: str | None) -> Fraction:
    if mark is None and re.search("[.,]", token):
        raise InputError(
            f"{place}: {token} may be a decimal or thousands; leave out the separator, or add a fourth decimal"
        )
    whole, point, rest = token.partition(mark or ".")
    if mark and _GROUPED[_OTHER[mark]].fullmatch(whole):
        whole = whole.replace(_OTHER[mark], "")
    if re.search("[.,]", whole + rest):
        raise InputError(f"{place}: {brief(token)} does not fit the decimal mark {mark!r} that this file uses")
    return Fraction(Decimal(whole + "." * bool(point) + rest))
