"""Equality and order of values."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.blocks import every, single, some
from verify.symbolic.all_sizes.values.kinds import (
    CollectionRef,
    Either,
    ItemBlock,
    Record,
    SourceVertex,
    SymbolicSequence,
    SymbolicText,
    UnreadValue,
    holds,
    is_number,
    merged,
)
from verify.symbolic.all_sizes.values.positions import candidates_at, length, numbered, same_number
from verify.symbolic.all_sizes.values.records import as_tuple, fields_of, has_option, is_tuple
from verify.symbolic.all_sizes.values.stores import current
from verify.symbolic.logic import Bool, Function, Int, Term, for_all, terms
from verify.symbolic.smt import notes

SETS = (set, frozenset)
NEW_NAMES = "the names that the rule makes for vertices are new and distinct"
_ORDERED_NAMES = "the names of vertices can be compared"
NAME_PROVISOS = NEW_NAMES, _ORDERED_NAMES
NAME_AS_NUMBER = "the name of a vertex is used as a number"


def as_int(number: Any) -> Int:
    return terms.choose(number, 1, 0) if terms.is_truth(number) else number


def _kind(value: Any) -> Any:
    if isinstance(value, UnreadValue):
        now().refuse(value.why)
    if isinstance(value, Record) and fields_of(value) is not None:
        return tuple if is_tuple(value) else value.cls
    kind = int if is_number(value) else str if isinstance(value, SymbolicText) else getattr(value, "kind", type(value))
    if kind not in (int, str, tuple, list, *SETS, SourceVertex, type(None)):
        now().refuse(f"`==` on a {kind.__name__} is not read")
    return set if kind is frozenset else kind


def may_be_equal(left: Any, right: Any) -> bool:
    """False if their constant parts differ."""
    left, right = as_tuple(left), as_tuple(right)
    if type(left) is type(right) is tuple:
        return len(left) == len(right) and all(map(may_be_equal, left, right))
    if type(left) in (int, str) and type(right) in (int, str):
        return bool(left == right)
    kinds = {int if is_number(side) else type(side) for side in (left, right)}
    return len(kinds) == 1 or not kinds <= {int, str, tuple}


def equal(left: Any, right: Any) -> Bool:
    for one, other in ((left, right), (right, left)):
        if isinstance(one, Either):
            return terms.choose_truth(one.condition, equal(one.then, other), equal(one.otherwise, other))
    if not may_be_equal(left, right):
        return False
    left, right = current(as_tuple(left)), current(as_tuple(right))
    kinds = {_kind(left), _kind(right)}
    if kinds == {int}:
        if terms.is_truth(left) and terms.is_truth(right):
            return terms.choose_truth(left, right, terms.negation(right))
        return same_number(as_int(left), as_int(right))  # type: ignore[no-any-return]
    if SourceVertex in kinds and type(None) not in kinds:
        return _same_vertex(left, right, kinds)
    if len(kinds) > 1 or left is None:
        return left is right
    if kinds == {str}:
        return _same_text(left, right)
    if isinstance(left, Record):
        return equal(left.contents, right.contents)
    if type(left) is type(right) is tuple:
        return terms.conjunction(map(equal, left, right))
    left, right = (
        SymbolicSequence(tuple, tuple(map(single, s, range(len(s))))) if type(s) is tuple else s for s in (left, right)
    )
    if kinds == {set}:
        return terms.conjunction([is_subset(left, right), is_subset(right, left)])
    if (same_length := terms.equal(length(left), length(right))) is False or length(right) == 0:
        return same_length

    def has_a_twin(block: ItemBlock) -> Bool:
        position, item = block.value
        return bool(candidates := candidates_at(right, position)) and equal(item, merged(candidates))

    return terms.conjunction([same_length, every(numbered(left), has_a_twin)])


def _same_vertex(left: Any, right: Any, kinds: set[Any]) -> Bool:
    if kinds == {SourceVertex} and left.graph == right.graph:
        return terms.equal(left.number, right.number)
    if kinds <= {SourceVertex, int}:
        now().refuse(NAME_AS_NUMBER)
    now().provisos[NEW_NAMES] = None
    return False


def _tokens(text: Any) -> list[Any]:
    """Text and numbers in turn. No two numbers may touch, or there would be several ways to read them."""
    pieces: list[Any] = []
    for part in text.parts if isinstance(text, SymbolicText) else [text]:
        pieces += (
            [int(p) if p.isdigit() else p for p in re.findall(r"0|[1-9][0-9]*|[^0-9]", part)]
            if type(part) is str
            else [part]
        )
    is_touching = any(type(a) is not str and type(b) is not str for a, b in pairwise(pieces))
    if None in pieces or is_touching:
        now().refuse("this text cannot be compared")
    return pieces


def _same_text(left: Any, right: Any) -> Bool:
    if type(left) is type(right) is str:
        return bool(left == right)
    if not all(
        side.isascii() for text in (left, right) for side in getattr(text, "parts", [text]) if type(side) is str
    ):
        now().refuse("this text cannot be compared")
    mine, theirs = _tokens(left), _tokens(right)
    if "-" in mine + theirs and not all(terms.is_natural(p) for p in mine + theirs if isinstance(p, Term)):
        now().refuse("this text cannot be compared")
    if SourceVertex in map(type, mine + theirs):
        now().provisos[NEW_NAMES] = None
    return (
        len(mine) == len(theirs)
        and may_be_equal(tuple(mine), tuple(theirs))
        and terms.conjunction(map(equal, mine, theirs))
    )


def sort_key(value: Any) -> tuple[Int, ...]:
    """Numbers whose lexicographic order is that of the values."""
    if is_tuple(value) or (isinstance(value, Record) and has_option(value.cls, "order")):
        return tuple(number for part in fields_of(value) or () for number in sort_key(part))
    if isinstance(value, SourceVertex):
        return (_place_by_name(value),)
    if not is_number(value):
        now().refuse("only numbers, vertices and tuples of them are put in order")
    return (as_int(value),)


def form_of(value: Any) -> Any:
    """Two values can be put in order if they have the same."""
    if (parts := fields_of(value)) is None:
        return getattr(value, "graph", int)
    return tuple if is_tuple(value) else value.cls, *map(form_of, parts)


def _place_by_name(vertex: SourceVertex) -> Int:
    reader, order = now(), Function(f"{vertex.graph}.order")
    reader.provisos[_ORDERED_NAMES] = None
    u, v = (terms.index(terms.apply(Function("size.vertices", low=0))) for _ in range(2))
    is_one_to_one = for_all(
        u, for_all(v, terms.implication(terms.equal(*(terms.apply(order, w) for w in (u, v))), terms.equal(u, v)))
    )
    reader.add_assumption(is_one_to_one)
    return terms.apply(order, vertex.number)


def spelling(value: Any) -> tuple[str, tuple[Int, ...]] | None:
    """A pattern and some numbers, such that values are equal just if both are."""
    if is_number(value) or isinstance(value, SourceVertex):
        return ("#", (as_int(value),)) if is_number(value) else (f"@{value.graph}", (value.number,))
    if value is None or (type(value) is str and len(value) == 1 and not value.isdigit()):
        return ascii(value), ()
    is_text = isinstance(value, str | SymbolicText)
    parts = _tokens(value) if is_text else fields_of(value)
    if parts is None or None in (found := list(map(spelling, parts))):
        return None
    spelt: list[Any] = found
    tag = (
        "text"
        if is_text
        else ""
        if is_tuple(value)
        else f"class{notes('classes').setdefault(value.cls, len(notes('classes')))}"
    )
    if is_text and len(parts) == 1 and type(parts[0]) is str:
        return spelt[0]  # type: ignore[no-any-return]
    return f"{tag}({','.join(pattern for pattern, _ in spelt)})", tuple(n for _, numbers in spelt for n in numbers)


def is_member(value: Any, blocks: Sequence[ItemBlock]) -> Bool:
    return some((b for b in blocks if may_be_equal(b.value, value)), lambda block: equal(block.value, value))


def is_subset(part: SymbolicSequence, whole: SymbolicSequence) -> Bool:
    return every(part.blocks, lambda block: is_member(block.value, whole.blocks))


def require_hashable(value: Any) -> None:
    if holds(value, CollectionRef) or (isinstance(value, SymbolicSequence) and value.kind in (list, set)):
        now().refuse("a list or set is used as a key or a member")
    if isinstance(value, Record) and value.cls.__hash__ is None:
        now().refuse(f"a `{value.cls.__name__}` cannot be a key or a member")
    if isinstance(value, Either):
        parts: Any = value.then, value.otherwise
    elif isinstance(value, SymbolicSequence):
        parts = [block.value for block in value.blocks]
    elif (parts := fields_of(value)) is None:
        _kind(value)
    for part in parts or ():
        require_hashable(part)
