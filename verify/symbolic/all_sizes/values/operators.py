"""Python's operators."""

from __future__ import annotations

from typing import Any

from reductions.problems.welfare import Leximin, Nash
from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.blocks import is_before, kept
from verify.symbolic.all_sizes.values.containers import as_kind, joined, number
from verify.symbolic.all_sizes.values.equality import SETS, equal, form_of, is_member, is_subset, sort_key
from verify.symbolic.all_sizes.values.iteration import contains, contents
from verify.symbolic.all_sizes.values.kinds import (
    BoundMethod,
    CollectionRef,
    ItemBlock,
    Record,
    SourceVertex,
    SymbolicDict,
    SymbolicFraction,
    SymbolicSequence,
    SymbolicText,
    by_cases,
    is_number,
    opened,
    parts_of,
)
from verify.symbolic.all_sizes.values.positions import span
from verify.symbolic.all_sizes.values.quotients import combined, over_one_bottom
from verify.symbolic.all_sizes.values.records import prints_itself
from verify.symbolic.all_sizes.values.stores import current, kind_of_ref
from verify.symbolic.logic import Int, Term, power, terms
from verify.symbolic.syntax.operators import Operator

_LARGEST_CONSTANT_EXPONENT = 10_000
_SET_OPERATORS = (Operator.AND, Operator.OR, Operator.XOR, Operator.SUB)


def kind_of(value: Any) -> Any:
    if is_number(value):
        return bool if terms.is_truth(value) else int
    if isinstance(value, CollectionRef | Record | SymbolicText):
        return (
            kind_of_ref(value) if isinstance(value, CollectionRef) else value.cls if isinstance(value, Record) else str
        )
    return value.kind if isinstance(value, SymbolicSequence | SymbolicDict) else type(value)


def raised(base: Int, exponent: Int) -> Int:
    now().require(terms.at_most(0, exponent), "the exponent is not negative")
    if isinstance(base, int) and isinstance(exponent, int) and 0 <= exponent <= _LARGEST_CONSTANT_EXPONENT:
        return int(base**exponent)
    now().extents.append(exponent)
    return power(base, exponent)


def _arithmetic(op: Operator, left: Int, right: Int) -> Int:
    if op in (Operator.ADD, Operator.SUB, Operator.MUL):
        return {Operator.ADD: terms.add, Operator.SUB: terms.subtract, Operator.MUL: terms.multiply}[op](left, right)  # type: ignore[operator,no-any-return]
    if op in (Operator.POW, Operator.LSHIFT):
        return raised(left, right) if op is Operator.POW else terms.multiply(left, raised(2, right))
    if op is Operator.AND and type(right) is int and right >= 0 and right & (right + 1) == 0:
        return _arithmetic(Operator.MOD, left, right + 1)
    if op not in (Operator.FLOORDIV, Operator.MOD, Operator.RSHIFT):
        now().refuse("this operator on numbers is not read")
    divisor = raised(2, right) if op is Operator.RSHIFT else right
    now().require(terms.below(0, divisor), "the divisor is positive")
    whole = terms.quotient(left, divisor)
    return terms.subtract(left, terms.multiply(whole, divisor)) if op is Operator.MOD else whole


def repeated(sequence: Any, times: Int) -> tuple[ItemBlock, ...]:
    blocks = contents(sequence).blocks
    rounds = map(opened, span(times).blocks)
    return tuple(
        ItemBlock(r.indices + b.indices, terms.conjunction([r.guard, b.guard]), b.value, r.key + b.key, b.once)
        for r in rounds
        for b in map(opened, blocks)
    )


def set_operation(op: Operator, left: SymbolicSequence, right: SymbolicSequence) -> tuple[ItemBlock, ...]:
    def filtered(mine: SymbolicSequence, theirs: SymbolicSequence, is_wanted: bool) -> list[ItemBlock]:
        tests = ((block, is_member(block.value, theirs.blocks)) for block in map(opened, mine.blocks))
        return [kept(block, test if is_wanted else terms.negation(test)) for block, test in tests]

    if op is Operator.OR:
        return joined(set, [left.blocks, right.blocks]).blocks
    if op is Operator.XOR:
        return joined(set, [filtered(left, right, False), filtered(right, left, False)]).blocks
    return tuple(filtered(left, right, op is Operator.AND))


def binary(op: Operator, first: Any, second: Any) -> Any:
    return by_cases(first, lambda left: by_cases(second, lambda right: _binary(op, left, right)))


def _binary(op: Operator, left: Any, right: Any) -> Any:
    if op in _SET_OPERATORS and kind_of(left) in (BoundMethod, set) and kind_of(right) in (BoundMethod, *SETS):
        left, right = (
            SymbolicSequence(set, contents(s).blocks) if getattr(s, "member", "") in ("nodes", "keys view") else s
            for s in (left, right)
        )
    kinds = kind_of(left), kind_of(right)
    if SymbolicFraction in kinds:
        return combined(op, left, right)
    if kinds == (bool, bool) and op in (Operator.AND, Operator.OR, Operator.XOR):
        both, one = terms.conjunction([left, right]), terms.disjunction([left, right])
        return (
            both if op is Operator.AND else one if op is Operator.OR else terms.conjunction([one, terms.negation(both)])
        )
    if op is Operator.ADD and kinds in ((list, list), (tuple, tuple)):
        return as_kind(kinds[0], joined(list, [contents(left).blocks, contents(right).blocks]).blocks)
    if op is Operator.ADD and kinds == (str, str):
        return text_of([left, right])
    for sequence, times in ((left, right), (right, left)):
        if op is Operator.MUL and kind_of(sequence) in (list, tuple) and is_number(times):
            return as_kind(kind_of(sequence), repeated(sequence, number(times)))
    if set(kinds) <= set(SETS) and op in _SET_OPERATORS:
        return as_kind(kinds[0], set_operation(op, contents(left), contents(right)))
    return _arithmetic(op, number(left), number(right))


def _require_printable(value: Any) -> None:
    """Printing an object may run its own code, which could fail."""
    for part in parts_of(value):
        if isinstance(part, CollectionRef):
            _require_printable(current(part))
        elif isinstance(part, Record) and prints_itself(part.cls):
            now().refuse(f"a `{part.cls.__name__}` prints itself, which is not read")


def text_of(values: list[Any]) -> Any:
    """What `str` makes of some values, put together."""
    parts: list[Any] = []
    for value in values:
        _require_printable(value)
        is_followed = type(value) in (str, int, SourceVertex) or (isinstance(value, Term) and not value.is_truth)
        parts += (
            value.parts
            if isinstance(value, SymbolicText)
            else [str(value) if type(value) is int else value if is_followed else None]
        )
    return "".join(parts) if all(type(part) is str for part in parts) else SymbolicText(tuple(parts))


def compared(op: Operator, first: Any, second: Any) -> Any:
    if op is Operator.IN:
        return contains(second, first)
    if op is Operator.IS:
        return _is(first, second)
    return by_cases(first, lambda left: by_cases(second, lambda right: _compared(op, left, right)))


def _is(first: Any, second: Any) -> Any:
    if first is None:
        first, second = second, first
    if second is None:
        return by_cases(first, lambda case: case is None)
    if isinstance(first, type) and isinstance(second, type):
        return first is second
    now().refuse("`is` is read only with None")


def _compared(op: Operator, left: Any, right: Any) -> Any:
    if isinstance(left, Record) and left.cls in (Nash, Leximin):
        return now().call(getattr(left.cls, f"__{op}__"), (left, right), {})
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
    keys = sort_key(left), sort_key(right)
    if form_of(left) != form_of(right):
        number(left), number(right)
        now().refuse("values of different kinds are put in order")
    return is_before(*keys) if is_strict else terms.negation(is_before(*keys[::-1]))
