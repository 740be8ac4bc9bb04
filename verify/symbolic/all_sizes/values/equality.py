"""Equality and order of values, as formulas.

    ("x", a) == ("x", b)        a = b
    ("x", a) == ("y", b)        False
    f"v{i}" == f"v{j}"          i = j
    a in numbers                ∃ i < n: numbers(i) = a

The names of the source's vertices are unknown. They are taken to differ from the names that a rule makes, and the
verdict then says so, as a proviso.
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise

from reductions.problems import Problem
from reductions.problems.built_in import built_in_definition
from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.blocks import every, single, some
from verify.symbolic.all_sizes.values.cases import merged
from verify.symbolic.all_sizes.values.kinds import (
    CollectionRef,
    Either,
    ItemBlock,
    Record,
    SourceVertex,
    SymbolicDict,
    SymbolicSequence,
    SymbolicText,
    TextPart,
    UnreadValue,
    Value,
    holds,
    is_number,
    is_truth,
)
from verify.symbolic.all_sizes.values.positions import candidates_at, length, numbered, same_number
from verify.symbolic.all_sizes.values.records import as_tuple, fields_of, has_option, is_tuple
from verify.symbolic.all_sizes.values.stores import current
from verify.symbolic.logic import Bool, Function, Int, Role, Term, terms
from verify.symbolic.proofs import facts
from verify.symbolic.terms import Memo

SETS = (set, frozenset)
NEW_NAMES = "the names that the rule makes for vertices are new and distinct"
_ORDERED_NAMES = "the names of vertices are totally ordered"
_UNUSED_NAMES = "no vertex has a name that the definition mentions or makes"
_DISTINCT_NAMES = "the names that the definition makes from those of vertices are distinct"
"""f"{u}-{v}" is the same for "a-b" and "c" as for "a" and "b-c", though no vertex need have that name."""
NAME_PROVISOS = NEW_NAMES, _ORDERED_NAMES, _UNUSED_NAMES, _DISTINCT_NAMES
NAME_AS_NUMBER = "the name of a vertex is used as a number"

_class_numbers = Memo[type, int]()


@contextmanager
def in_a_definition() -> Iterator[None]:
    """For the code of a source problem or of a claim. A name there, such as "depot", is not one that a rule makes."""
    reader = now()
    before, reader.provisos, compared = reader.provisos, {}, reader.names_compared
    try:
        yield
    finally:
        before.update({_UNUSED_NAMES if text == NEW_NAMES else text: None for text in reader.provisos})
        if reader.names_compared > compared:
            before[_DISTINCT_NAMES] = None
        reader.provisos = before


@contextmanager
def in_a_target(problem: type[Problem]) -> Iterator[None]:
    """For the code of a target problem. A name there may be the rule's or, in a user's problem, the definition's."""
    reader = now()
    before, reader.provisos, compared = reader.provisos, {}, reader.names_compared
    try:
        yield
    finally:
        if NEW_NAMES in reader.provisos and not built_in_definition(problem):
            reader.provisos[_UNUSED_NAMES] = None
            if reader.names_compared > compared:
                reader.provisos[_DISTINCT_NAMES] = None
        before.update(reader.provisos)
        reader.provisos = before


def as_int(number: Int) -> Int:
    """The number, with a truth value as 1 or 0."""
    return terms.choose(number, 1, 0) if is_truth(number) else number


def _compared_as(value: Value) -> type:
    """A class such that values of different ones are unequal. A value whose `==` is not read is refused."""
    if isinstance(value, UnreadValue):
        now().refuse(value.why)
    if isinstance(value, Record) and fields_of(value) is not None:
        return tuple if is_tuple(value) else value.cls
    if is_number(value):
        return int
    if isinstance(value, SymbolicText):
        return str
    kind = value.kind if isinstance(value, SymbolicSequence | SymbolicDict) else type(value)
    if kind not in (str, tuple, list, *SETS, SourceVertex, type(None)):
        now().refuse(f"`==` on a {kind.__name__} is not read")
    return set if kind is frozenset else kind


def may_be_equal(left: Value, right: Value) -> bool:
    """A quick test that makes no terms. It is False only if the constant parts of the values differ."""
    left, right = as_tuple(left), as_tuple(right)
    if type(left) is tuple and type(right) is tuple:
        return len(left) == len(right) and all(map(may_be_equal, left, right))
    if type(left) in (int, str) and type(right) in (int, str):
        return left == right
    kinds = {int if is_number(side) else type(side) for side in (left, right)}
    return len(kinds) == 1 or not kinds <= {int, str, tuple}


def equal(left: Value, right: Value) -> Bool:
    """`left == right`."""
    for one, other in ((left, right), (right, left)):
        if isinstance(one, Either):
            return terms.choose_truth(one.condition, equal(one.then, other), equal(one.otherwise, other))
    if not may_be_equal(left, right):
        return False
    left, right = current(as_tuple(left)), current(as_tuple(right))
    if is_truth(left) and is_truth(right):
        return terms.choose_truth(left, right, terms.negation(right))
    if is_number(left) and is_number(right):
        return same_number(as_int(left), as_int(right))
    kinds = {_compared_as(left), _compared_as(right)}
    if SourceVertex in kinds and type(None) not in kinds:
        return _same_vertex(left, right)
    if len(kinds) > 1 or left is None:
        return left is right
    if isinstance(left, str | SymbolicText) and isinstance(right, str | SymbolicText):
        return _same_text(left, right)
    if isinstance(left, Record) and isinstance(right, Record):
        return equal(left.contents, right.contents)
    if type(left) is tuple and type(right) is tuple:
        return terms.conjunction(map(equal, left, right))
    mine, theirs = _as_sequence(left), _as_sequence(right)
    if kinds == {set}:
        return terms.conjunction([is_subset(mine, theirs), is_subset(theirs, mine)])
    return _same_items(mine, theirs)


def _as_sequence(value: Value) -> SymbolicSequence:
    if type(value) is tuple:
        return SymbolicSequence(tuple, tuple(single(item, place) for place, item in enumerate(value)))
    assert isinstance(value, SymbolicSequence)
    return value


def _same_items(left: SymbolicSequence, right: SymbolicSequence) -> Bool:
    if (same_length := terms.equal(length(left), length(right))) is False or length(right) == 0:
        return same_length

    def is_matched(block: ItemBlock[tuple[Int, Value]]) -> Bool:
        position, item = block.value
        return bool(candidates := candidates_at(right, position)) and equal(item, merged(candidates))

    return terms.conjunction([same_length, every(numbered(left), is_matched)])


def _same_vertex(left: Value, right: Value) -> Bool:
    """At least one of the two is a vertex of the source."""
    if isinstance(left, SourceVertex) and isinstance(right, SourceVertex) and left.graph == right.graph:
        return terms.equal(left.number, right.number)
    if all(isinstance(side, SourceVertex) or is_number(side) for side in (left, right)):
        now().refuse(NAME_AS_NUMBER)
    now().provisos[NEW_NAMES] = None
    return False


def parts_of_text(text: str | SymbolicText) -> tuple[TextPart, ...]:
    return text.parts if isinstance(text, SymbolicText) else (text,)


def _tokens(text: str | SymbolicText) -> tuple[TextPart, ...]:
    """The text as single characters, numbers and vertices. No two numbers may touch: f"{1}{23}" is f"{12}{3}"."""
    tokens: list[TextPart] = []
    for part in parts_of_text(text):
        if type(part) is str:
            tokens += [int(p) if p.isdigit() else p for p in re.findall(r"0|[1-9][0-9]*|[^0-9]", part)]
        else:
            tokens.append(part)
    is_touching = any(type(a) is not str and type(b) is not str for a, b in pairwise(tokens))
    if None in tokens or is_touching:
        now().refuse("this text cannot be compared")
    return tuple(tokens)


def _same_text(left: str | SymbolicText, right: str | SymbolicText) -> Bool:
    if type(left) is type(right) is str:
        return left == right
    if not all(part.isascii() for text in (left, right) for part in parts_of_text(text) if type(part) is str):
        now().refuse("this text cannot be compared")
    mine, theirs = _tokens(left), _tokens(right)
    # A "-" may be the sign of a negative number.
    if "-" in mine + theirs and not all(terms.is_natural(p) for p in mine + theirs if isinstance(p, Term | int)):
        now().refuse("this text cannot be compared")
    if SourceVertex in map(type, mine + theirs):
        now().provisos[NEW_NAMES] = None
        now().names_compared += 1
    return may_be_equal(mine, theirs) and terms.conjunction(map(equal, mine, theirs))


def sort_key(value: Value) -> tuple[Int, ...]:
    """Numbers whose lexicographic order is that of the values, among values with the same `form_of`."""
    if is_tuple(value) or (isinstance(value, Record) and has_option(value.cls, "order")):
        return tuple(number for part in fields_of(value) or () for number in sort_key(part))
    if isinstance(value, SourceVertex):
        return (_place_by_name(value),)
    if not is_number(value):
        now().refuse("only numbers, vertices and tuples of them are put in order")
    return (as_int(value),)


def form_of(value: Value) -> Hashable:
    """The shape of a value that has a `sort_key`: (1, (2, 3)) gives (tuple, int, (tuple, int, int))."""
    if (parts := fields_of(value)) is None:
        return value.graph if isinstance(value, SourceVertex) else int
    return value.cls if isinstance(value, Record) and not is_tuple(value) else tuple, *map(form_of, parts)


def _place_by_name(vertex: SourceVertex) -> Int:
    order = Function(f"{vertex.graph}.order", Role.NAME_RANK)
    now().provisos[_ORDERED_NAMES] = None
    now().note_fact(facts.names_differ(order, now().vertex_counts[vertex.graph]))
    return terms.apply(order, vertex.number)


Spelling = tuple[str, tuple[Int, ...]]


def spelling(value: Value) -> Spelling | None:
    """A value as a pattern and its numbers: ("x", i, j) is "('x',#,#)" and (i, j). None if it has no such form.

    Two values are equal just if their patterns and numbers are, so an unknown function of values can be made from one
    function of numbers for each pattern.
    """
    if is_number(value):
        return "#", (as_int(value),)
    if isinstance(value, SourceVertex):
        return f"@{value.graph}", (value.number,)
    if value is None or (type(value) is str and len(value) == 1 and not value.isdigit()):
        return ascii(value), ()
    is_text = isinstance(value, str | SymbolicText)
    parts = _tokens(value) if isinstance(value, str | SymbolicText) else fields_of(value)
    if parts is None or len(spelt := [found for found in map(spelling, parts) if found]) < len(parts):
        return None
    if is_text and len(parts) == 1 and type(parts[0]) is str:
        return spelt[0]
    tag = "text" if is_text else ""
    if isinstance(value, Record) and not is_tuple(value):
        tag = f"class{_class_numbers().setdefault(value.cls, len(_class_numbers()))}"
    return f"{tag}({','.join(pattern for pattern, _ in spelt)})", tuple(n for _, numbers in spelt for n in numbers)


def is_member(value: Value, blocks: Sequence[ItemBlock]) -> Bool:
    return some((b for b in blocks if may_be_equal(b.value, value)), lambda block: equal(block.value, value))


def is_key(value: Value, blocks: Sequence[ItemBlock]) -> Bool:
    """As `is_member`, for a collection that hashes what it is asked for."""
    require_hashable(value)
    return is_member(value, blocks)


def hashed(sequence: SymbolicSequence) -> SymbolicSequence:
    """The sequence, as an operand of a set operation. Python hashes each of its items."""
    for block in sequence.blocks if sequence.kind not in SETS else ():
        require_hashable(block.value)
    return sequence


def is_subset(part: SymbolicSequence, whole: SymbolicSequence) -> Bool:
    part, whole = hashed(part), hashed(whole)
    return every(part.blocks, lambda block: is_member(block.value, whole.blocks))


def require_hashable(value: Value) -> None:
    """Refuse a value that Python may not take as a key or as a member of a set, or whose `==` is not read."""
    if holds(value, CollectionRef) or (isinstance(value, SymbolicSequence) and value.kind in (list, set)):
        now().refuse("a list or set is used as a key or a member")
    if isinstance(value, Record) and getattr(value.cls, "__hash__", None) is None:
        now().refuse(f"a `{value.cls.__name__}` cannot be a key or a member")
    parts: Sequence[Value] | None
    if isinstance(value, Either):
        parts = value.then, value.otherwise
    elif isinstance(value, SymbolicSequence):
        parts = [block.value for block in value.blocks]
    elif (parts := fields_of(value)) is None:
        _compared_as(value)
    for part in parts or ():
        require_hashable(part)
