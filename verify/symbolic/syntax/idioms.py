"""Habits of writing that the reader for all sizes reads as a whole. `lowering` attaches them to their statements.

    if key not in table: table[key] = []       is read as    table.setdefault(key, [])
    while queue: item = queue.pop(0); …        is read as    for item in queue: …
    while i < n: …; i += 2                     is guessed to take (n − i + 1) // 2 rounds

This module only matches the text. Whether the values fit, as in `queue` being a list, is for the reader to check.
"""

from __future__ import annotations

from dataclasses import dataclass

from verify.symbolic.syntax.forms import (
    AndOr,
    Assign,
    Attribute,
    Augment,
    Binary,
    Body,
    Call,
    Compare,
    Constant,
    DictDisplay,
    Display,
    Expression,
    Form,
    If,
    Leave,
    Link,
    Name,
    Negation,
    Origin,
    Starred,
    Subscript,
    Target,
    Unary,
    walk,
)
from verify.symbolic.syntax.operators import Operator

_ORDERINGS = (Operator.LT, Operator.LE, Operator.GT, Operator.GE)


@dataclass(frozen=True, slots=True)
class SetDefault:
    table: Name
    call: Call


@dataclass(frozen=True, slots=True)
class Draining:
    """A loop that takes each item out of a list. `body` is what follows the `pop`."""

    queue: Name
    target: Target
    body: Body
    is_backwards: bool


@dataclass(frozen=True, slots=True)
class Gap:
    """A test `left op right`, whose sides each round is guessed to bring closer by `step`."""

    left: Expression
    op: Operator
    right: Expression
    step: int


@dataclass(frozen=True, slots=True)
class Counting:
    """What the text of any other `while` suggests about its number of rounds."""

    checks: tuple[If, ...]
    """Each operand of the test's `and`, as `if not operand: break`."""
    gaps: dict[If, Gap]
    scanned: Subscript | None
    """`items[i]` in the test, where each round adds 1 to `i`."""


def empty_class(default: Expression | Starred) -> Expression | None:
    """For `[]`, `{}`, `list()` or `set()`, an expression for the class. The last two names may mean something else."""
    match default:
        case Display(kind, ()) if kind is list:
            return Constant(list, origin=default.origin)
        case DictDisplay(()):
            return Constant(dict, origin=default.origin)
        case Call(Name("list" | "set") as name, Display(items=()), ()):
            return name
    return None


def as_setdefault(test: Expression, then: Body, otherwise: Body, origin: Origin) -> SetDefault | None:
    match test, then, otherwise:
        case (
            Compare(key, [Link(Operator.IN, True, Name() as table)]),
            [Assign([Subscript(Name(name), same)], default)],
            [],
        ) if name == table.name and key.text == same.text and all(map(_is_pure, walk(key))):
            method = Attribute(table, "setdefault", origin=origin)
            arguments = Display(tuple, (key, default), False, None, origin=origin)
            return SetDefault(table, Call(method, arguments, (), None, empty_class(default), origin=origin))
    return None


def _is_pure(form: Form) -> bool:
    is_tuple = isinstance(form, Display) and form.kind is tuple
    return is_tuple or isinstance(form, Name | Constant | Unary | Negation | Binary)


def as_draining(test: Expression, body: Body, otherwise: Body) -> Draining | None:
    match test, body, otherwise:
        case (
            Name(name) as queue,
            [Assign([target], Call(Attribute(Name(same), "pop"), Display(items=place), ())), *rest],
            [],
        ) if name == same and [part.text for part in place] in ([], ["0"]):
            return Draining(queue, target, tuple(rest), not place)
    return None


def as_counting(test: Expression, body: Body, origin: Origin) -> Counting:
    operands = test.operands if isinstance(test, AndOr) and test.is_and else (test,)
    checks = tuple(If(part, (), (Leave("break", origin=part.origin),), origin=origin) for part in operands)
    steps = _steps(body)
    gaps = {check: gap for check in checks if (gap := _gap(check.test, steps))}
    scanned = (part for part in walk(test) if isinstance(part, Subscript) and steps.get(part.key.text) == 1)
    return Counting(checks, gaps, next(scanned, None))


def _steps(body: Body) -> dict[str, int]:
    """By how much a round moves a variable, or a length such as `len(items)`, keyed by their text."""
    steps = {}
    for form in walk(body):  # A collection whose method is called, or that is added to, is guessed to change by 1.
        if isinstance(form, Attribute | Augment):
            steps[f"len({(form.owner if isinstance(form, Attribute) else form.target).text})"] = 1
    for statement in body:
        match statement:
            case Augment(Operator.ADD | Operator.SUB as op, Name(name), Constant(int(step))) if step:
                steps[name] = step if op is Operator.ADD else -step
            case Assign([Name(name)], Binary(Operator.ADD, Name(same), Constant(int(step)))) if name == same and step:
                steps[name] = step
    return steps


def _gap(test: Expression, steps: dict[str, int]) -> Gap | None:
    match test:
        case Compare(left, [Link(op, _, right)]) if op in _ORDERINGS and (left.text in steps or right.text in steps):
            return Gap(left, op, right, abs(steps.get(left.text, 0) - steps.get(right.text, 0)) or 1)
    return None
