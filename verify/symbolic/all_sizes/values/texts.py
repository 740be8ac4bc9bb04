"""Names that are made of text and numbers, and taking them apart again."""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import groupby
from typing import Any

from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.containers import as_kind
from verify.symbolic.all_sizes.values.iteration import contents
from verify.symbolic.all_sizes.values.kinds import SymbolicText, by_cases
from verify.symbolic.all_sizes.values.operators import kind_of, text_of
from verify.symbolic.all_sizes.values.positions import plain_items
from verify.symbolic.all_sizes.values.records import as_tuple
from verify.symbolic.logic import Term


def _pieces(text: Any) -> list[Any]:
    """Text and what is filled in, in turn, with text at both ends."""
    found: list[Any] = [""]
    for is_text, parts in groupby(
        text.parts if isinstance(text, SymbolicText) else [text], lambda part: type(part) is str
    ):
        if is_text:
            found[-1] += "".join(parts)
        else:
            found += [piece for part in parts for piece in (part, "")]
    return found


def _joined(pieces: list[Any]) -> Any:
    parts = [piece for piece in pieces if piece != ""]
    return "".join(parts) if all(type(part) is str for part in parts) else SymbolicText(tuple(parts))


def _filled(between: list[str], values: tuple[Any, ...]) -> Any:
    if len(between) != len(values) + 1 or any(set(piece) & set("%{}") for piece in between):
        now().refuse("this format is not read")
    return text_of([between[0], *(part for pair in zip(values, between[1:]) for part in pair)])


def with_percent(pattern: str, given: Any) -> Any:
    values = as_tuple(given) if type(as_tuple(given)) is tuple else (given,)
    if any(kind_of(value) not in ((int,) if "%d" in pattern else (int, str)) for value in values):
        now().refuse("this format is not read")
    return _filled(re.split("%[ds]", pattern), values)


def _format(pattern: Any, /, *values: Any) -> Any:
    return _filled(pattern.split("{}") if type(pattern) is str else [], values)


def sliced(text: Any, start: Any, stop: Any, step: Any) -> Any:
    first, *rest = _pieces(text)
    if not all(end is None or type(end) is int for end in (start, stop, step)) or step == 0:
        now().refuse("this part of a text is not read")
    if rest and (step is not None or not all(end is None or 0 <= end <= len(first) for end in (start, stop))):
        now().refuse("this part of a text is not read")
    return _joined([first[start:stop:step], *(rest if stop is None else ())])


def whole_number(text: Any) -> Any:
    pieces = _pieces(text)
    if len(pieces) == 3 and pieces[::2] == ["", ""] and isinstance(pieces[1], Term):
        return pieces[1]
    if len(pieces) > 1 or not re.fullmatch("-?[0-9]{1,100}", pieces[0]):
        now().refuse("`int` of this text is not read")
    return int(pieces[0])


def _starts_with(text: Any, start: Any, /) -> Any:
    if type(start) is tuple:
        return any([_starts_with(text, one) for one in start])  # noqa: C419
    first, *rest = _pieces(text)
    is_open = type(start) is not str or (rest and len(start) > len(first) and start.startswith(first))
    if is_open and not (type(start) is str and isinstance(rest[0], Term) and start[len(first)].isalpha()):
        now().refuse("whether this text starts so is not read")
    return first.startswith(start)


def _split(text: Any, separator: Any, /) -> Any:
    pieces = _pieces(text)
    is_apart = type(separator) is str and len(separator) == 1 and separator not in "-0123456789"
    if not is_apart or not all(isinstance(piece, Term) for piece in pieces[1::2]):
        now().refuse("splitting this text is not read")
    found: list[list[Any]] = [[]]
    for piece in pieces:
        first, *others = piece.split(separator) if type(piece) is str else [piece]
        found[-1].append(first)
        found += [[other] for other in others]
    return as_kind(list, contents(tuple(map(_joined, found))).blocks)


def _partition(text: Any, separator: Any, /) -> Any:
    first, *others = [block.value for block in contents(_split(text, separator)).blocks]
    return first, separator * bool(others), text_of([part for other in others for part in (separator, other)][1:])


def _join(separator: Any, parts: Any, /) -> Any:
    found = plain_items(contents(parts)) if kind_of(parts) in (list, tuple) else None
    if found is None or not all(by_cases(part, lambda case: kind_of(case) is str) is True for part in found):
        now().refuse("joining these is not read")
    return text_of([piece for part in found for piece in (separator, part)][1:])


TEXT_METHODS: dict[tuple[type, str], Callable[..., Any]] = {
    (str, name): model
    for name, model in {
        "format": _format,
        "startswith": _starts_with,
        "split": _split,
        "partition": _partition,
        "join": _join,
    }.items()
}
