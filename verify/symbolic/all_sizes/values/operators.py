"""Python's binary operators and comparisons, on values of every kind.

    a % b                       a − b·(a // b), with the obligation that b > 0
    [0] * len(numbers)          0 for each i < n
    (a, b) < (c, d)             a < c, or a = c and b < d

`equality` has `==`, and `quotients` the arithmetic of fractions.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial

from reductions.problems.welfare import Leximin, Nash
from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.blocks import is_before, kept
from verify.symbolic.all_sizes.values.cases import by_cases
from verify.symbolic.all_sizes.values.containers import as_kind, joined, number
from verify.symbolic.all_sizes.values.equality import (
    SETS,
    equal,
    form_of,
    hashed,
    is_member,
    is_subset,
    may_be_equal,
    sort_key,
)
from verify.symbolic.all_sizes.values.iteration import contains, contents
from verify.symbolic.all_sizes.values.kinds import (
    VIEWS,
    BoundMethod,
    CollectionRef,
    DictPart,
    DictView,
    ItemBlock,
    Record,
    SourceVertex,
    SymbolicDict,
    SymbolicFraction,
    SymbolicSequence,
    SymbolicText,
    TextPart,
    Value,
    is_number,
    is_truth,
    opened,
    parts_of,
)
from verify.symbolic.all_sizes.values.positions import span
from verify.symbolic.all_sizes.values.quotients import combined, over_one_bottom
from verify.symbolic.all_sizes.values.records import is_tuple, prints_itself
from verify.symbolic.all_sizes.values.stores import current, kind_of_ref
from verify.symbolic.logic import Bool, Int, Term, power, terms
from verify.symbolic.syntax.operators import Operator

_LARGEST_CONSTANT_EXPONENT = 10_000
_SET_OPERATORS = (Operator.AND, Operator.OR, Operator.XOR, Operator.SUB)


def kind_of(value: Value) -> type:
    """The class that the value has in Python, where that is known. Otherwise its own class, such as `Either`."""
    if isinstance(value, Term):
        return bool if value.is_truth else int
    if isinstance(value, CollectionRef):
        return kind_of_ref(value)
    if isinstance(value, SymbolicSequence | SymbolicDict):
        return value.kind
    if isinstance(value, Record):
        return value.cls
    return str if isinstance(value, SymbolicText) else type(value)


def binary(op: Operator, first: Value, second: Value) -> Value:
    """`first <op> second`, for an operator that is no comparison."""

    def with_left(left: Value) -> Value:
        return by_cases(second, partial(_binary, op, left))

    return by_cases(first, with_left)


def _binary(op: Operator, left: Value, right: Value) -> Value:
    if op in _SET_OPERATORS and kind_of(left) in (*VIEWS, set) and kind_of(right) in (*VIEWS, *SETS):
        left, right = _view_as_set(left), _view_as_set(right)
    kinds = kind_of(left), kind_of(right)
    if SymbolicFraction in kinds:
        return combined(op, left, right)
    if is_truth(left) and is_truth(right) and op in (Operator.AND, Operator.OR, Operator.XOR):
        both, one = terms.conjunction([left, right]), terms.disjunction([left, right])
        if op is Operator.XOR:
            return terms.conjunction([one, terms.negation(both)])
        return both if op is Operator.AND else one
    if op is Operator.ADD and kinds in ((list, list), (tuple, tuple)):
        return as_kind(kinds[0], joined(list, [contents(left).blocks, contents(right).blocks]).blocks)
    if op is Operator.ADD and kinds == (str, str):
        return text_of([left, right])
    for sequence, times in ((left, right), (right, left)):
        if op is Operator.MUL and kind_of(sequence) in (list, tuple) and is_number(times):
            return as_kind(kind_of(sequence), _repeated(sequence, number(times)))
    if set(kinds) <= set(SETS) and op in _SET_OPERATORS:
        return as_kind(kinds[0], set_operation(op, contents(left), contents(right)))
    return _arithmetic(op, number(left), number(right))


def _view_as_set(value: Value) -> Value:
    """`d.keys()` and `graph.nodes` take the operators of sets."""
    match value:
        case DictView(part=DictPart.KEYS) | BoundMethod(member="nodes"):
            return SymbolicSequence(set, contents(value).blocks)
    return value


def checked_power(base: Int, exponent: Int) -> Int:
    """`base ** exponent`, with the obligation that the exponent is not negative."""
    now().require(terms.at_most(0, exponent), "the exponent is not negative")
    if isinstance(base, int) and isinstance(exponent, int) and 0 <= exponent <= _LARGEST_CONSTANT_EXPONENT:
        return int(base**exponent)
    now().extents.append(exponent)
    return power(base, exponent)


def _floor_divided(dividend: Int, divisor: Int) -> Int:
    now().require(terms.below(0, divisor), "the divisor is positive")
    return terms.quotient(dividend, divisor)


def _arithmetic(op: Operator, left: Int, right: Int) -> Int:
    match op:
        case Operator.ADD:
            return terms.add(left, right)
        case Operator.SUB:
            return terms.subtract(left, right)
        case Operator.MUL:
            return terms.multiply(left, right)
        case Operator.FLOORDIV:
            return _floor_divided(left, right)
        case Operator.MOD:
            return terms.subtract(left, terms.multiply(_floor_divided(left, right), right))
        case Operator.POW:
            return checked_power(left, right)
        case Operator.LSHIFT:
            return terms.multiply(left, checked_power(2, right))
        case Operator.RSHIFT:
            return _floor_divided(left, checked_power(2, right))
        case Operator.AND if type(right) is int and right >= 0 and right & (right + 1) == 0:  # A mask of low bits.
            return _arithmetic(Operator.MOD, left, right + 1)
    now().refuse("this operator on numbers is not read")


def _repeated(sequence: Value, times: Int) -> tuple[ItemBlock, ...]:
    """The blocks of `sequence * times`."""
    blocks = contents(sequence).blocks
    rounds = map(opened, span(times).blocks)
    return tuple(
        ItemBlock(r.indices + b.indices, terms.conjunction([r.guard, b.guard]), b.value, r.key + b.key, b.once)
        for r in rounds
        for b in map(opened, blocks)
    )


def set_operation(op: Operator, left: SymbolicSequence, right: SymbolicSequence) -> tuple[ItemBlock, ...]:
    """The blocks of `left | right`, `left & right`, `left - right` or `left ^ right`."""

    def filtered(mine: SymbolicSequence, theirs: SymbolicSequence, is_wanted: bool) -> list[ItemBlock]:
        tests = ((block, is_member(block.value, theirs.blocks)) for block in map(opened, mine.blocks))
        return [kept(block, test if is_wanted else terms.negation(test)) for block, test in tests]

    left, right = hashed(left), hashed(right)
    if op is Operator.OR:
        return joined(set, [left.blocks, right.blocks]).blocks
    if op is Operator.XOR:
        return joined(set, [filtered(left, right, False), filtered(right, left, False)]).blocks
    if op is Operator.AND and any(_are_equal_but_unlike(a.value, b.value) for a in left.blocks for b in right.blocks):
        now().refuse("an intersection of equal items of different classes is not read")
    return tuple(filtered(left, right, op is Operator.AND))


def _are_equal_but_unlike(one: Value, other: Value) -> bool:
    """Whether they may be, as a named tuple and a plain one are. An intersection may keep either of the two."""

    def named(value: Value) -> set[type]:
        return {part.cls for part in parts_of(value) if isinstance(part, Record) and is_tuple(part)}

    return may_be_equal(one, other) and (named(one) != named(other) or is_truth(one) != is_truth(other))


def _require_printable(value: Value) -> None:
    """Printing an object may run its own code, which could fail."""
    for part in parts_of(value):
        if isinstance(part, CollectionRef):
            _require_printable(current(part))
        elif isinstance(part, Record) and prints_itself(part.cls):
            now().refuse(f"a `{part.cls.__name__}` prints itself, which is not read")


def text_of(values: Iterable[Value]) -> str | SymbolicText:
    """`"".join(map(str, values))`."""
    parts: list[TextPart] = []
    for value in values:
        _require_printable(value)
        if isinstance(value, SymbolicText):
            parts += value.parts
        elif type(value) in (str, int):
            parts.append(str(value))
        elif isinstance(value, SourceVertex) or (isinstance(value, Term) and not value.is_truth):
            parts.append(value)
        else:
            parts.append(None)
    return text_from(parts)


def text_from(parts: list[TextPart]) -> str | SymbolicText:
    constants = [part for part in parts if type(part) is str]
    return "".join(constants) if len(constants) == len(parts) else SymbolicText(tuple(parts))


def compared(op: Operator, first: Value, second: Value) -> Bool:
    """`first <op> second`, for a comparison, `in` or `is`."""
    if op is Operator.IN:
        return contains(second, first)
    if op is Operator.IS:
        return _is(first, second)

    def with_left(left: Value) -> Bool:
        return by_cases(second, partial(_compared, op, left))

    return by_cases(first, with_left)


def _is_none(value: Value) -> bool:
    return value is None


def _is(first: Value, second: Value) -> Bool:
    if first is None:
        first, second = second, first
    if second is None:
        return by_cases(first, _is_none)
    if isinstance(first, type) and isinstance(second, type):
        return first is second
    now().refuse("`is` is read only with None")


def _compared(op: Operator, left: Value, right: Value) -> Bool:
    if isinstance(left, Record) and left.cls in (Nash, Leximin):
        answer: Value = now().call(getattr(left.cls, f"__{op}__"), (left, right), {})
        return answer if is_truth(answer) else now().refuse("this comparison of welfare is not read")
    if SymbolicFraction in (type(left), type(right)):
        left, right = over_one_bottom([left, right])[0]
    if op is Operator.EQ:
        return equal(left, right)
    if op in (Operator.GT, Operator.GE):
        left, right = right, left
    is_strict = op in (Operator.LT, Operator.GT)
    if {kind_of(left), kind_of(right)} <= set(SETS):
        mine, theirs = contents(left), contents(right)
        return terms.conjunction([is_subset(mine, theirs), not is_strict or terms.negation(is_subset(theirs, mine))])
    left_key, right_key = sort_key(left), sort_key(right)
    if form_of(left) != form_of(right):
        number(left), number(right)  # These give a better reason, if a vertex is compared with a number.
        now().refuse("values of different kinds are put in order")
    return is_before(left_key, right_key) if is_strict else terms.negation(is_before(right_key, left_key))
