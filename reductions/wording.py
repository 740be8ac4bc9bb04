"""Small pieces of messages."""

import re
from collections.abc import Iterable
from difflib import get_close_matches

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")

_IRREGULAR = {"vertices": "vertex", "indices": "index", "cities": "city", "copies": "copy", "parties": "party"}


def suggestion(word: str, known: Iterable[str]) -> str:
    """The remedy for a name that is not one of `known`."""
    names = sorted(known)
    close = get_close_matches(word, names, n=1)
    return f"did you mean {close[0]!r}?" if close else f"choose from {', '.join(names[:40])}{', …' * (len(names) > 40)}"


def singular(plural: str) -> str:
    last = re.split("[ _]", plural)[-1]
    return plural.removesuffix(last) + (_IRREGULAR.get(last) or last.removesuffix("s"))


def counted(number: int, plural: str) -> str:
    return f"{number:,} {singular(plural) if number == 1 else plural}"


def printable(text: object) -> str:
    """With control characters, but line breaks, escaped."""
    return _CONTROL.sub(lambda match: match[0].encode("unicode_escape").decode(), str(text))


def one_line(text: object, width: int = 100) -> str:
    line = printable(text).replace("\n", "\\n")
    return line if len(line) <= width else line[: width - 1] + "…"
