"""Unknown numbers and truth values that behave as `int` and `bool` do. Each wraps one term.

    2 * x + 1 <= 7      the `SymbolicBool` of x ≤ 3
    abs(x - y)          the `SymbolicInt` of y − x if x ≤ y else x − y

An operation without a formula, such as `x | y` or `str(x)`, settles its operands: each value gets a path of its own.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from typing import Any, NoReturn, TypeAlias

from verify.symbolic.fixed_size.guards import current
from verify.symbolic.fixed_size.paths import current_path
from verify.symbolic.smt import Bool, Int, terms
from verify.symbolic.terms import Memo, Term

LOGARITHMIC_BOUND = 255
"""The bound for code that needs only a number's length in bits."""
_LARGEST_POWER = 8
_COMPARISONS = ("lt", "le", "gt", "ge", "eq", "ne")
Whole: TypeAlias = "int | SymbolicInt"
"""A whole number or a truth value, known or not."""
_Operator: TypeAlias = "Callable[[SymbolicInt, Any], Any]"
PLACES = Memo[Int, tuple[tuple[Int, ...], Bool]]()
"""For a term that is the position of an item: a key for the item's list, and the condition that the item is there."""


def wrap(term: Int) -> Whole:
    """The value that stands for a term in the code that is read."""
    if not isinstance(term, Term):
        return term
    return SymbolicBool(term) if term.is_truth else SymbolicInt(term)


def number_term(value: Any) -> Int:
    """The term of a whole number. A truth value counts as 0 or 1."""
    if type(value) is int:
        return value
    if isinstance(value, SymbolicInt):
        return value.number
    if isinstance(value, float):
        _cannot_follow("an unknown meets a float")
    if type(value).__module__ == "numpy":
        _cannot_follow("an unknown is handed to numpy, whose integers can overflow")
    return int(operator.index(value))


def truth_term(value: Whole) -> Bool:
    if isinstance(value, SymbolicInt):
        return value.truth
    return bool(value)


def _cannot_follow(what: str) -> NoReturn:
    current().refuse(what)


def _binary(name: str, on_terms: Callable[[Int, Int], Int], reflected: bool = False) -> _Operator:
    def method(self: SymbolicInt, other: Any) -> Any:
        if type(other) is float and name in _COMPARISONS:  # Python compares an int with a float exactly.
            return (
                getattr(operator, name)(self, Fraction(other))
                if math.isfinite(other)
                else getattr(operator, name)(0, other)
            )
        if isinstance(other, int | float) or type(other).__module__ == "numpy":
            pair = self.number, number_term(other)
            return wrap(on_terms(*(reversed(pair) if reflected else pair)))
        if isinstance(other, Fraction) and name in _COMPARISONS:
            return getattr(operator, name)(self * other.denominator, other.numerator)
        if name in ("eq", "ne") and not hasattr(type(other), "__float__"):
            return NotImplemented
        plain = self.settled(f"an unknown is combined with a {type(other).__name__}")
        return getattr(operator, name)(*((other, plain) if reflected else (plain, other)))

    return method


def _both_ways(name: str, on_terms: Callable[[Int, Int], Int]) -> tuple[_Operator, _Operator]:
    return _binary(name, on_terms), _binary(name, on_terms, reflected=True)


def _settling(name: str, why: str = "an unknown is printed or rounded") -> Callable[..., Any]:
    def method(self: SymbolicInt, *arguments: Any) -> Any:
        plain = [argument.settled(why) if isinstance(argument, SymbolicInt) else argument for argument in arguments]
        return getattr(self.settled(why), name)(*plain)

    return method


def _floor_divide(dividend: Int, divisor: Int) -> Int:
    current().fail_if(terms.is_zero(divisor), ZeroDivisionError, "integer division or modulo by zero")
    if current().holds(terms.below(divisor, 0)):
        dividend, divisor = terms.difference(0, dividend), terms.difference(0, divisor)
    return terms.quotient(dividend, divisor)


def _true_divide(dividend: Int, divisor: Int) -> NoReturn:
    _cannot_follow("`/` on an unknown makes a float; use `//`")


def _remainder(dividend: Int, divisor: Int) -> Int:
    rest = terms.difference(dividend, terms.product(divisor, _floor_divide(dividend, divisor)))
    if isinstance(divisor, int) and (cases := terms.own_cases(dividend)):
        return terms.table((value % divisor, condition) for value, condition in cases)
    if isinstance(divisor, int) and 0 < divisor <= 4:
        return terms.table((value, terms.is_zero(terms.difference(rest, value))) for value in range(divisor))
    return rest


def _power(base: Int, exponent: Int) -> Int:
    if (powers := terms.cases_of(exponent)) and min(powers)[0] >= 0 and type(base) is int:
        return terms.table((base**times, condition) for times, condition in powers)
    times = operator.index(wrap(exponent))
    if times < 0:
        _cannot_follow("a negative power is a float")
    if not isinstance(base, Term):
        return int(base**times)
    if times > 1 and (cases := terms.cases_of(base)):
        return terms.table((value**times, condition) for value, condition in cases)
    if times > _LARGEST_POWER:
        return int(SymbolicInt(base).settled("an unknown is raised to a high power") ** times)
    result: Int = 1
    for _ in range(times):
        result = terms.product(result, base)
    return result


def _two_to_the(exponent: Int) -> Int:
    current().fail_if(terms.below(exponent, 0), ValueError, "negative shift count")
    return _power(2, exponent)


def _bitwise_and(left: Int, right: Int) -> Int:
    number, mask = (left, right) if isinstance(right, int) else (right, left)
    if isinstance(mask, int) and mask >= 0 and mask & (mask + 1) == 0:
        return _remainder(number, mask + 1)
    return operator.index(wrap(left)) & operator.index(wrap(right))


def at_most(left: Int, right: Int, *also: Bool) -> Bool:
    """`left <= right`, as a constant if the guard and `also` plainly settle it."""
    gap = terms.difference(left, right)
    low, high = current().range_of(gap, *also)
    if high is not None and high <= 0:
        return True
    return (low is None or low <= 0) and terms.at_most_zero(gap)


def same_number(left: Int, right: Int, *also: Bool) -> Bool:
    """`left == right`, as a constant if the guard and `also` plainly settle it."""
    if left is right:
        return True
    run, places = current(), PLACES()
    mine, theirs = places.get(left), places.get(right)
    # Two items of one list that are both there have different positions.
    if mine and theirs and mine[0] is theirs[0] and run.known(mine[1], *also) is run.known(theirs[1], *also) is True:
        return False
    gap = terms.difference(left, right)
    low, high = run.range_of(gap, *also)
    if (high is not None and high < 0) or (low is not None and low > 0):
        return False
    return low == high == 0 or terms.is_zero(gap)


class SymbolicInt:
    def __init__(self, term: Term) -> None:
        self.term = term

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """So that `isinstance(x, int)` answers as it would for the value."""
        return int

    @property
    def number(self) -> Int:
        return self.term

    @property
    def truth(self) -> Bool:
        return terms.negation(terms.is_zero(self.term))

    def settled(self, why: str) -> int:
        """Its value on this path. `why` is the reason to report if it has too many values to follow."""
        current().require_reached()
        return current_path().value(self.term, why)

    def __bool__(self) -> bool:
        truth = self.truth
        return current_path().truth(truth) if isinstance(truth, Term) else truth

    def __index__(self) -> int:
        return int(self.settled("an unknown is used as an index, a count or a plain int"))

    def __float__(self) -> NoReturn:
        _cannot_follow("an unknown becomes a float; `//` and `bit_length` stay exact")

    __add__, __radd__ = _both_ways("add", lambda a, b: terms.combination([(1, a), (1, b)]))
    __sub__, __rsub__ = _both_ways("sub", terms.difference)
    __mul__, __rmul__ = _both_ways("mul", terms.product)
    __floordiv__, __rfloordiv__ = _both_ways("floordiv", _floor_divide)
    __truediv__, __rtruediv__ = _both_ways("truediv", _true_divide)
    __mod__, __rmod__ = _both_ways("mod", _remainder)
    __rpow__ = _binary("pow", _power, reflected=True)
    __lshift__, __rlshift__ = _both_ways("lshift", lambda a, b: terms.product(a, _two_to_the(b)))
    __rshift__, __rrshift__ = _both_ways("rshift", lambda a, b: _floor_divide(a, _two_to_the(b)))
    __and__, __rand__ = _both_ways("and_", _bitwise_and)
    __or__, __ror__ = _both_ways("or_", lambda a, b: operator.index(wrap(a)) | operator.index(wrap(b)))
    __xor__, __rxor__ = _both_ways("xor", lambda a, b: operator.index(wrap(a)) ^ operator.index(wrap(b)))

    __le__ = _binary("le", at_most)
    __ge__ = _binary("ge", lambda a, b: at_most(b, a))
    __lt__ = _binary("lt", lambda a, b: terms.negation(at_most(b, a)))
    __gt__ = _binary("gt", lambda a, b: terms.negation(at_most(a, b)))
    __eq__ = _binary("eq", same_number)
    __ne__ = _binary("ne", lambda a, b: terms.negation(same_number(a, b)))

    __hash__ = _settling("__hash__", "an unknown is put in a set or dict")
    __repr__ = _settling("__repr__")
    __str__ = _settling("__str__")
    __format__ = _settling("__format__")
    __round__ = _settling("__round__")
    __reduce_ex__ = _settling("__reduce_ex__")

    def __neg__(self) -> Whole:
        return wrap(terms.difference(0, self.number))

    def __pos__(self) -> Whole:
        return wrap(self.number)

    __floor__ = __ceil__ = __trunc__ = __pos__

    def __invert__(self) -> Whole:
        return wrap(terms.difference(number_term(-self), 1))

    def __abs__(self) -> Whole:
        if cases := terms.own_cases(self.number):
            return wrap(terms.table((abs(value), condition) for value, condition in cases))
        return wrap(terms.choose(terms.at_most_zero(self.number), terms.difference(0, self.number), self.number))

    def __divmod__(self, other: Whole) -> tuple[Whole, Whole]:
        return self // other, self % other

    def __rdivmod__(self, other: Whole) -> tuple[Whole, Whole]:
        return other // self, other % self

    def __pow__(self, exponent: Any, modulus: Any = None) -> Any:
        power = _binary("pow", _power)(self, exponent)
        return power if modulus is None else power % modulus

    def __copy__(self) -> SymbolicInt:
        return self

    def __deepcopy__(self, memo: dict[int, Any]) -> SymbolicInt:
        return self

    def bit_length(self) -> int:
        current().require_reached()
        magnitude = abs(self)
        if isinstance(magnitude, SymbolicInt) and magnitude.term.high is None:
            current_path().need_bound("the length of a number in bits is needed", LOGARITHMIC_BOUND)
        length = 0
        while magnitude >= 1 << length:
            length += 1
        return length

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__array"):
            _cannot_follow("an unknown is handed to numpy, whose integers can overflow")
        if not hasattr(int, name):
            raise AttributeError(f"'int' object has no attribute {name!r}")
        return getattr(self.settled(f"`{name}` is asked of an unknown"), name)


class SymbolicBool(SymbolicInt):
    @property  # type: ignore[misc]
    def __class__(self) -> type:
        return bool

    @cached_property
    def number(self) -> Int:
        return terms.indicator(self.term)

    @property
    def truth(self) -> Bool:
        return self.term

    def settled(self, why: str) -> bool:
        return bool(self)

    def _logical(self, other: Any, name: str, combine: Callable[[Bool, Bool], Bool]) -> Any:
        if isinstance(other, bool):
            return wrap(combine(self.term, truth_term(other)))
        return getattr(SymbolicInt, name)(self, other)

    def __and__(self, other: Any) -> Any:
        return self._logical(other, "__and__", lambda a, b: terms.conjunction([a, b]))

    def __or__(self, other: Any) -> Any:
        return self._logical(other, "__or__", lambda a, b: terms.disjunction([a, b]))

    def __xor__(self, other: Any) -> Any:
        return self._logical(other, "__xor__", lambda a, b: terms.choose_truth(a, terms.negation(b), b))

    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__


WHOLE_NUMBERS = frozenset({int, bool, SymbolicInt, SymbolicBool})
