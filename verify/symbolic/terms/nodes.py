"""The classes of terms. A term is a truth value or a whole number that depends on unknowns.

Constants are plain Python values, so `x + 1 <= y` is one term and `3` is none. Terms are taken apart by patterns:

    match term:
        case Not(And(operands)): ...
        case ForAll(index, body): ...

They are never made by calling these classes. `smt.terms` makes them for one fixed size, and `logic.terms` and
`logic.binders` for all sizes. Those functions simplify, and give one object for equal terms, so `is` compares terms.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    from verify.symbolic.logic.functions import Function

_CLOSED: frozenset[IndexVariable] = frozenset()


class Term:
    __slots__ = ("free", "high", "id", "low", "parts", "stop")
    is_truth = False
    id: int
    """Terms are numbered as they are made, so a term's parts have lower numbers."""

    def __init__(self, parts: tuple[Term, ...], low: int | None = None, high: int | None = None) -> None:
        self.parts = parts
        self.low, self.high = low, high
        """Bounds on a number, whatever the unknowns are. None is no bound."""
        self.stop: Int | None = None
        """A term that this number is always below."""
        self.free = _CLOSED
        """The indices that occur in it outside their own quantifier or sum."""
        for part in parts:
            if part.free:
                self.free = self.free | part.free if self.free else part.free


Int: TypeAlias = Term | int
Bool: TypeAlias = Term | bool


def _terms_among(*values: Int | None) -> tuple[Term, ...]:
    return tuple([value for value in values if isinstance(value, Term)])


# Both readers use these four.


class Not(Term):
    __slots__ = __match_args__ = ("operand",)
    is_truth = True

    def __init__(self, operand: Term) -> None:
        super().__init__((operand,))
        self.operand = operand


class And(Term):
    """Two or more operands. "Or" is written as the `Not` of an `And`."""

    __slots__ = __match_args__ = ("operands",)
    is_truth = True

    def __init__(self, operands: tuple[Term, ...]) -> None:
        super().__init__(operands)
        self.operands = operands


class IfThenElse(Term):
    """A choice between two numbers."""

    __slots__ = __match_args__ = ("condition", "then", "otherwise")

    def __init__(
        self, condition: Term, then: Int, otherwise: Int, low: int | None, high: int | None, stop: Int | None = None
    ) -> None:
        super().__init__(_terms_among(condition, then, otherwise), low, high)
        self.condition, self.then, self.otherwise, self.stop = condition, then, otherwise, stop


class FloorDivision(Term):
    """`dividend // divisor`. It is made only where the divisor is positive."""

    __slots__ = __match_args__ = ("dividend", "divisor")

    def __init__(self, dividend: Int, divisor: Int, low: int | None = None, high: int | None = None) -> None:
        super().__init__(_terms_among(dividend, divisor), low, high)
        self.dividend, self.divisor = dividend, divisor


# At one fixed size, each unknown is a variable of its own, and arithmetic is kept linear where it can be.

Addends: TypeAlias = tuple[tuple[Term, int], ...]
"""Terms with their factors: ((x, 2), (y, -1)) is 2x − y."""


class BoolVariable(Term):
    __slots__ = __match_args__ = ("name",)
    is_truth = True

    def __init__(self, name: str) -> None:
        super().__init__(())
        self.name = name


class IntVariable(Term):
    __slots__ = ("name",)
    __match_args__ = ("name", "low", "high")
    low: int

    def __init__(self, name: str, low: int, high: int | None) -> None:
        super().__init__((), low, high)
        self.name = name


class Linear(Term):
    """The base of the three terms that hold addends and a constant."""

    __slots__ = __match_args__ = ("addends", "constant")

    def __init__(self, addends: Addends, constant: int, low: int | None = None, high: int | None = None) -> None:
        super().__init__(tuple([atom for atom, _ in addends]), low, high)
        self.addends, self.constant = addends, constant


class LinearSum(Linear):
    """The addends plus the constant."""

    __slots__ = ()


class LinearAtMost(Linear):
    """The addends come to at most the constant."""

    __slots__ = ()
    is_truth = True


class LinearEquals(Linear):
    """The addends come to the constant."""

    __slots__ = ()
    is_truth = True


class CaseTable(Term):
    """A number with few possible values: each in rising order, with its condition. Exactly one condition holds."""

    __slots__ = __match_args__ = ("rows",)

    def __init__(self, rows: tuple[tuple[int, Term], ...]) -> None:
        super().__init__(tuple([condition for _, condition in rows]), rows[0][0], rows[-1][0])
        self.rows = rows


class Multiplication(Term):
    """A product of two numbers that both have many possible values."""

    __slots__ = __match_args__ = ("left", "right")

    def __init__(self, left: Term, right: Term, low: int | None, high: int | None) -> None:
        super().__init__((left, right), low, high)
        self.left, self.right = left, right


# For all sizes, a list of unknowns is a function of an index, and quantifiers and sums range over indices.

Monomials: TypeAlias = tuple[tuple[tuple[Term, ...], int], ...]
"""Products of terms with their factors: (((), 3), ((x, y), 2)) is 3 + 2xy."""
IndexName: TypeAlias = "int | str | tuple[IndexName, ...]"
"""A bound index is named by a number, and any other by a tuple."""


class IndexVariable(Term):
    """A number in `range(stop)`, or any whole number if there is no stop. Terms are simplified on that assumption."""

    __slots__ = ("name",)
    __match_args__ = ("name", "stop")

    def __init__(self, name: IndexName, stop: Int | None, low: int | None, high: int | None) -> None:
        super().__init__(_terms_among(stop), low, high)
        self.name, self.stop = name, stop
        self.free |= {self}

    @property
    def length(self) -> Int:
        """The stop of an index that is known to have one."""
        assert self.stop is not None
        return self.stop


class Apply(Term):
    """An unknown function at some arguments, such as `numbers(i)`. A size is a function without arguments."""

    __slots__ = ("arguments", "function", "is_truth")
    __match_args__ = ("function", "arguments")

    def __init__(self, function: Function, arguments: tuple[Int, ...]) -> None:
        super().__init__(_terms_among(*arguments), function.low, function.high)
        self.function, self.arguments, self.is_truth, self.stop = function, arguments, function.is_truth, function.stop


class PolynomialSum(Term):
    __slots__ = __match_args__ = ("monomials",)

    def __init__(self, monomials: Monomials, low: int | None, high: int | None) -> None:
        super().__init__(tuple([atom for atoms, _ in monomials for atom in atoms]), low, high)
        self.monomials = monomials


class Comparison(Term):
    """The base of the two comparisons with zero."""

    __slots__ = __match_args__ = ("number",)
    is_truth = True

    def __init__(self, number: Term) -> None:
        super().__init__((number,))
        self.number = number


class AtMostZero(Comparison):
    __slots__ = ()


class IsZero(Comparison):
    __slots__ = ()


class Maximum(Term):
    __slots__ = __match_args__ = ("left", "right")

    def __init__(self, left: Int, right: Int, low: int | None, high: int | None) -> None:
        super().__init__(_terms_among(left, right), low, high)
        self.left, self.right = left, right


class Binder(Term):
    """The base of the four terms that range over an index."""

    __slots__ = ("body", "index")
    __match_args__ = ("index", "body")

    def __init__(
        self, index: IndexVariable, body: Int, low: int | None = None, high: int | None = None, stop: Int | None = None
    ) -> None:
        super().__init__(_terms_among(index, body), low, high)
        self.index, self.body, self.stop = index, body, stop
        self.free -= {index}

    @property
    def length(self) -> Int:
        """The index runs from 0 to just below this."""
        return self.index.length


class ForAll(Binder):
    """The body holds at every index. "There is" is written as the `Not` of a `ForAll`."""

    __slots__ = ()
    is_truth = True
    body: Bool


class SumOver(Binder):
    __slots__ = ()


class ProductOver(Binder):
    """A power is a product whose body does not depend on the index."""

    __slots__ = ()


class FirstIndex(Binder):
    """The least index at which the body holds, or 0 if there is none."""

    __slots__ = ()
    body: Bool
