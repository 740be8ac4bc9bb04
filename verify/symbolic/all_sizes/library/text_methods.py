"""Models of the methods of strings, for names that are made of text and numbers.

    f"x_{i}_{j}".split("_")               "x", the text of i, and the text of j
    f"x{i}".startswith("y")               False

A call whose result would depend on a number's digits, or on a vertex's name, is refused.
"""

from __future__ import annotations

from verify.symbolic.all_sizes.library.registry import method
from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.cases import by_cases
from verify.symbolic.all_sizes.values.containers import as_kind
from verify.symbolic.all_sizes.values.iteration import contents
from verify.symbolic.all_sizes.values.kinds import SymbolicText, TextPart, Value
from verify.symbolic.all_sizes.values.operators import kind_of, text_from, text_of
from verify.symbolic.all_sizes.values.positions import plain_items
from verify.symbolic.all_sizes.values.texts import filled, pieces_of
from verify.symbolic.logic import Term


@method([str], "format")
def _format(pattern: str | SymbolicText, /, *values: Value) -> Value:
    return filled(pattern.split("{}") if type(pattern) is str else [], values)


@method([str], "startswith")
def _starts_with(text: str | SymbolicText, start: Value, /) -> bool:
    if type(start) is tuple:
        answers = [_starts_with(text, one) for one in start]
        return any(answers)
    first, rest = pieces_of(text)
    if type(start) is not str:
        now().refuse("whether this text starts so is not read")
    reaches_an_unknown = rest and len(start) > len(first) and start.startswith(first)
    # A number does not begin with a letter.
    if reaches_an_unknown and not (isinstance(rest[0][0], Term) and start[len(first)].isalpha()):
        now().refuse("whether this text starts so is not read")
    return first.startswith(start)


@method([str], "split")
def _split(text: str | SymbolicText, separator: Value, /) -> Value:
    """The separator must be one character that cannot occur in a number."""
    if (
        type(separator) is not str
        or len(separator) != 1
        or separator in "-0123456789"
        or not all(isinstance(unknown, Term) for unknown, _ in pieces_of(text)[1])
    ):
        now().refuse("splitting this text is not read")
    start, rest = pieces_of(text)
    words: list[list[TextPart]] = [[]]
    for piece in [start, *(part for pair in rest for part in pair)]:
        first, *others = piece.split(separator) if type(piece) is str else [piece]
        words[-1].append(first)
        words += [[other] for other in others]
    found = tuple(text_from([part for part in word if part != ""]) for word in words)
    return as_kind(list, contents(found).blocks)


@method([str], "partition")
def _partition(text: str | SymbolicText, separator: Value, /) -> Value:
    first, *others = [block.value for block in contents(_split(text, separator)).blocks]
    return first, separator if others else "", _joined(separator, others)


@method([str], "join")
def _join(separator: str | SymbolicText, parts: Value, /) -> Value:
    found = plain_items(contents(parts)) if kind_of(parts) in (list, tuple) else None
    if found is None or not all(by_cases(part, lambda case: kind_of(case) is str) is True for part in found):
        now().refuse("joining these is not read")
    return _joined(separator, found)


def _joined(separator: Value, parts: list[Value]) -> Value:
    return text_of([piece for part in parts for piece in (separator, part)][1:])
