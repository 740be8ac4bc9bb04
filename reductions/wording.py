"""Small pieces of messages."""

from collections.abc import Iterable
from difflib import get_close_matches


def suggestion(word: str, known: Iterable[str]) -> str:
    """The remedy for a name that is not one of `known`."""
    names = sorted(known)
    close = get_close_matches(word, names, n=1)
    return f"did you mean {close[0]!r}?" if close else f"choose from {', '.join(names)}"


def singular(plural: str) -> str:
    return "vertex" if plural == "vertices" else plural.removesuffix("s")


def counted(number: int, plural: str) -> str:
    return f"{number:,} {singular(plural) if number == 1 else plural}"
