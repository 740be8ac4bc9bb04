"""Names that are made of text and numbers, and taking them apart again.

    "x%d" % i                   the text "x", then i
    int(f"x{i}"[1:])            i

Only what does not depend on a number's digits is read. The methods of `str` are in `library.text_methods`.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.kinds import SymbolicText, TextPart, Value
from verify.symbolic.all_sizes.values.operators import kind_of, text_from, text_of
from verify.symbolic.all_sizes.values.records import as_tuple
from verify.symbolic.logic import Int, Term


def pieces_of(text: str | SymbolicText) -> tuple[str, list[tuple[TextPart, str]]]:
    """The constant start, and each unknown part with the text after it: f"x{i}_{j}" gives "x", [(i, "_"), (j, "")]."""
    constants: list[str] = [""]
    unknowns: list[TextPart] = []
    for part in text.parts if isinstance(text, SymbolicText) else [text]:
        if type(part) is str:
            constants[-1] += part
        else:
            unknowns.append(part)
            constants.append("")
    return constants[0], list(zip(unknowns, constants[1:]))


def from_pieces(start: str, rest: Sequence[tuple[TextPart, str]]) -> str | SymbolicText:
    """The reverse of `pieces_of`."""
    parts = [start, *(part for piece in rest for part in piece)]
    return text_from([part for part in parts if part != ""])


def filled(between: Sequence[str], values: Sequence[Value]) -> str | SymbolicText:
    """A format, given as the text around its placeholders, with the values put in."""
    if len(between) != len(values) + 1 or any(set(piece) & set("%{}") for piece in between):
        now().refuse("this format is not read")
    return text_of([between[0], *(part for pair in zip(values, between[1:]) for part in pair)])


def with_percent(pattern: str, given: Value) -> str | SymbolicText:
    """`pattern % given`, with %d and %s only."""
    given = as_tuple(given)
    values = given if type(given) is tuple else (given,)
    if any(kind_of(value) not in ((int,) if "%d" in pattern else (int, str)) for value in values):
        now().refuse("this format is not read")
    return filled(re.split("%[ds]", pattern), values)


def _constant_end(end: Value) -> int | None:
    return end if end is None or type(end) is int else now().refuse("this part of a text is not read")


def sliced(text: str | SymbolicText, start: Value, stop: Value, step: Value) -> str | SymbolicText:
    """`text[start:stop:step]`, for constant ends that lie in the text's constant start."""
    first, rest = pieces_of(text)
    low, high, stride = map(_constant_end, (start, stop, step))
    is_inside = stride is None and all(end is None or 0 <= end <= len(first) for end in (low, high))
    if stride == 0 or (rest and not is_inside):
        now().refuse("this part of a text is not read")
    return from_pieces(first[low:high:stride], rest if high is None else [])


def whole_number(text: str | SymbolicText) -> Int:
    """`int(text)`."""
    match pieces_of(text):
        case "", [(Term() as number, "")]:
            return number
        case digits, [] if re.fullmatch("-?[0-9]{1,100}", digits):
            return int(digits)
    now().refuse("`int` of this text is not read")
