"""The forms: what is left of Python's syntax for the readers to evaluate. `lowering` makes them.

    total: int = sum(sizes)    becomes    Assign((Name("total"),), Call(Name("sum"), (Name("sizes"),), ()))
    a != b                     becomes    Compare(Name("a"), (Link(Operator.EQ, True, Name("b")),))

A form is evaluated as the Python that it stands for would be, and in the same order.
"""

from __future__ import annotations

import ast
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, fields
from types import CodeType, EllipsisType
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias, TypeVar, dataclass_transform

from verify.symbolic.syntax.arguments import Signature
from verify.symbolic.syntax.operators import Operator
from verify.symbolic.syntax.scoping import Namespace, Rebinding

if TYPE_CHECKING:
    from verify.symbolic.syntax.idioms import Counting, Draining, SetDefault

T = TypeVar("T")
Origin: TypeAlias = ast.expr | ast.stmt | ast.ExceptHandler
Position: TypeAlias = tuple[int, int, int | None, int | None]
JumpKind: TypeAlias = Literal["return", "break", "continue"]


@dataclass_transform(frozen_default=True, eq_default=False, field_specifiers=(field,))
def _form(cls: type[T]) -> type[T]:
    return dataclass(frozen=True, slots=True, eq=False, repr=False)(cls)


@_form
class Form:
    origin: Origin = field(kw_only=True)
    """The piece of source that it stands for."""

    @property
    def line(self) -> int:
        return self.origin.lineno

    @property
    def position(self) -> Position:
        return self.origin.lineno, self.origin.col_offset, self.origin.end_lineno, self.origin.end_col_offset

    @property
    def text(self) -> str:
        return ast.unparse(self.origin)


# Expressions


@_form
class Constant(Form):
    value: str | bytes | int | float | complex | EllipsisType | type | None


@_form
class Name(Form):
    name: str


@_form
class Attribute(Form):
    owner: Expression
    name: str


@_form
class Subscript(Form):
    owner: Expression
    key: Expression


@_form
class Slice(Form):
    ends: tuple[Expression, ...]
    """Start, stop and step. One that is left out is the constant None."""


@_form
class Starred(Form):
    value: Expression


@_form
class Display(Form):
    """A list, tuple or set whose items are written out."""

    kind: type
    items: tuple[Expression | Starred, ...]
    has_star: bool
    compiled: CodeType | None
    """For a set of constants. Python builds that in a way of its own, which shows in the order of its members."""


@_form
class DictDisplay(Form):
    entries: tuple[tuple[Expression | None, Expression], ...]
    """The key of `**other` is None."""


class Clause(NamedTuple):
    """One `for` of a comprehension, with its `if`s."""

    target: Target
    iterable: Expression
    tests: tuple[Expression, ...]
    variables: frozenset[str]
    """The variables of this clause and of the later ones."""


@_form
class Comprehension(Form):
    kind: type
    """`list`, `set`, `dict` or `GeneratorType`."""
    clauses: tuple[Clause, ...]
    key: Expression | None
    element: Expression
    assigned: frozenset[str]
    """What `:=` assigns inside it. Those variables belong to the function around it."""
    keeps_assigned: bool
    """Whether that function leaves them to this comprehension alone."""


@_form
class Binary(Form):
    op: Operator
    left: Expression
    right: Expression


@_form
class Unary(Form):
    op: Operator
    operand: Expression


@_form
class Negation(Form):
    operand: Expression


@_form
class AndOr(Form):
    is_and: bool
    operands: tuple[Expression, ...]


class Link(NamedTuple):
    op: Operator
    is_negated: bool
    right: Expression


@_form
class Compare(Form):
    """`a < b <= c` has two links."""

    left: Expression
    links: tuple[Link, ...]


@_form
class Conditional(Form):
    test: Expression
    then: Expression
    otherwise: Expression


@_form
class Walrus(Form):
    name: str
    value: Expression


class Placeholder(NamedTuple):
    """`{value!conversion:style}` in an f-string."""

    value: Expression
    is_converted: bool
    style: Expression | None


@_form
class FString(Form):
    parts: tuple[str | Placeholder, ...]
    write: Callable[[Sequence[tuple[Any, str]]], str]
    """Makes the text from each placeholder's value and style."""


@_form
class Call(Form):
    function: Expression
    arguments: Display
    keywords: tuple[tuple[str | None, Expression], ...]
    """The name of `**other` is None."""
    instance: str | None = None
    """For a call without arguments: the variable that they would come from, should the function be `super`."""
    empty_default: Expression | None = None
    """If the last argument is written as `[]`, `{}`, `list()` or `set()`: an expression for its class."""


@_form
class Import(Form):
    """The value that `import module` or `from module import member` gives to its name."""

    module: str
    member: str | None
    level: int
    is_renamed: bool


@_form
class Definition(Form):
    """A `def` or `lambda`. As an expression it makes the function, and applies the decorators."""

    signature: Signature
    namespace: Namespace
    body: Body | Expression
    is_generator: bool
    decorators: tuple[Expression, ...]
    defaults: tuple[Expression, ...]
    keyword_defaults: tuple[tuple[str, Expression], ...]


Expression: TypeAlias = (
    Constant | Name | Attribute | Subscript | Slice | Display | DictDisplay | Comprehension | Binary | Unary | Negation
) | (AndOr | Compare | Conditional | Walrus | FString | Call | Import | Definition)


@_form
class Unpacking(Form):
    """The target `a, *b, c` has three targets, and its star is at 1."""

    targets: tuple[Target, ...]
    star: int | None


Target: TypeAlias = Name | Attribute | Subscript | Unpacking


# Statements


@_form
class Assign(Form):
    """Also `def` and `import`. With no targets it is an expression on a line of its own, or `pass`."""

    targets: tuple[Target, ...]
    value: Expression


@_form
class Augment(Form):
    """`target += value` and the like."""

    op: Operator
    target: Name | Attribute | Subscript
    value: Expression
    has_walrus: bool


@_form
class If(Form):
    test: Expression
    then: Body
    otherwise: Body
    idiom: SetDefault | None = None


@_form
class For(Form):
    target: Target
    iterable: Expression
    body: Body
    otherwise: Body
    assigned: tuple[Rebinding, ...]


@_form
class While(Form):
    test: Expression
    body: Body
    otherwise: Body
    assigned: tuple[Rebinding, ...]
    idiom: Draining | Counting


@_form
class Leave(Form):
    """`return`, `break` or `continue`."""

    kind: JumpKind
    value: Expression | None = None


@_form
class Yield(Form):
    value: Expression
    is_from: bool


@_form
class Raise(Form):
    error: Expression | None
    cause: Expression | None


@_form
class Assert(Form):
    test: Expression


@_form
class Handler(Form):
    kind: Expression | None
    name: str | None
    body: Body


@_form
class Try(Form):
    body: Body
    handlers: tuple[Handler, ...]
    otherwise: Body
    final: Body


@_form
class With(Form):
    """`with a, b:` is one of these inside another."""

    manager: Expression
    target: Target | None
    body: Body


@_form
class Delete(Form):
    targets: tuple[Target, ...]


@_form
class Global(Form):
    """It does nothing when it runs. Its names are in the function's `Namespace`."""


Statement: TypeAlias = (
    Assign | Augment | If | For | While | Leave | Yield | Raise | Assert | Try | With | Delete | Global
)
Body: TypeAlias = tuple[Statement, ...]


def walk(start: Form | Body | Expression, enters_functions: bool = True) -> Iterator[Form]:
    """Some forms and all that are inside them, the outermost first."""
    waiting = deque([start])
    while waiting:
        if isinstance(part := waiting.popleft(), tuple):
            waiting += part
        elif isinstance(part, Form):
            yield part
            if enters_functions or not isinstance(part, Definition):
                waiting += (getattr(part, each.name) for each in fields(part))
