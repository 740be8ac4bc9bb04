"""Terms, and values that hold terms, as JSON that a page's script evaluates. See `terms.js` for the other end."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple, TypeAlias

from reductions.limits import brief, long_integers
from reductions.problems import Problem
from reductions.problems.graph_fields import SIDE, WEIGHT
from reductions.problems.problem import values_of
from reductions.problems.vertices import vertex_to_json
from verify.runtime import Unfollowable
from verify.symbolic.fixed_size import (
    OneOf,
    SymbolicInt,
    Text,
    as_network,
    as_ratio,
    entries,
    is_rational,
    is_set,
    kind_of,
    number_term,
    settled,
    spread,
)
from verify.symbolic.smt import Bool, Int, in_order, terms
from verify.symbolic.terms import (
    And,
    CaseTable,
    FloorDivision,
    IfThenElse,
    LinearAtMost,
    LinearEquals,
    LinearSum,
    Multiplication,
    Not,
    Term,
)

_PLACE = re.compile("\0([0-9]+)\0")


class Marked(NamedTuple):
    """Marks a term inside other data. In JSON it is a node's index, or a constant's digits as text."""

    term: Bool | Int


Tree: TypeAlias = "Marked | str | int | Sequence[Tree] | Mapping[str, Tree] | None"
"""JSON in which terms may stand."""
Operands: TypeAlias = "Int | Sequence[Operands]"


def tree_of(value: Any) -> Any:
    """A value with unknowns, as data whose conditions and numbers are terms. It needs a run of the reader."""
    if value is None or type(value) is str:
        return {"plain": value}
    if isinstance(value, int | SymbolicInt):
        return {"number": Marked(number_term(value))}
    if is_rational(value):
        ratio = as_ratio(value)
        return {"ratio": [Marked(ratio.top), Marked(terms.product(ratio.factor, ratio.base))]}
    if isinstance(value, OneOf):
        return _one_of(value.cases)
    if isinstance(value, Text):
        return _text(value)
    if (graph := as_network(value)) is not None:
        return _graph(graph)
    if not hasattr(kind_of(value), "__iter__"):
        return {"plain": brief(value)}
    return {"set" if is_set(value) else "list": [[Marked(c), tree_of(item)] for c, item, _ in entries(value)]}


def _one_of(cases: Iterable[tuple[Bool, Any]]) -> Any:
    return {"oneOf": [[Marked(condition), tree_of(case)] for condition, case in cases]}


def _text(text: Text) -> Any:
    """Each unknown is formatted as a marker, so that a number of any size can take its place on the page."""
    unknowns: list[Any] = []

    def marked(part: Any) -> Any:
        if type(part) is tuple:
            return tuple(map(marked, part))
        if not isinstance(part, SymbolicInt | OneOf | Text):
            return settled(part)
        unknowns.append(part)
        return f"\0{len(unknowns) - 1}\0"

    with suppress(TypeError, ValueError):
        if len(pieces := _PLACE.split(text.write(marked(text.parts)))) == 2 * len(unknowns) + 1:
            return {"text": [tree_of(unknowns[int(piece)] if i % 2 else piece) for i, piece in enumerate(pieces)]}
    if cases := spread(text, True):
        return _one_of(cases)
    raise Unfollowable("a text depends on too much")


def _graph(graph: Any) -> Any:
    def edge(u: Any, v: Any) -> Any:
        weight = graph.data.get((u, v), {}).get(WEIGHT)
        ends = [{"plain": vertex_to_json(end)} for end in (u, v)]
        return {"list": [[Marked(True), part] for part in ends + ([] if weight is None else [tree_of(weight)])]}

    nodes = [(c, v, {"plain": vertex_to_json(v)}) for c, v, _ in graph.entries()]
    sides = [
        (terms.conjunction([c, terms.is_zero(number_term(side))]), name)
        for c, v, name in nodes
        if (side := graph.data.get((v,), {}).get(SIDE)) is not None
    ]
    parts = {
        "nodes": [[Marked(c), name] for c, _, name in nodes],
        "edges": [[Marked(c), edge(*ends)] for c, ends, _ in graph.edge_entries()],
    } | ({"left": [[Marked(c), name] for c, name in sides]} if sides else {})
    return record({key: {"list": found} for key, found in parts.items()})


def record(trees: dict[str, Any]) -> Any:
    return {"record": trees}


def instance_tree(instance: Problem) -> Any:
    """It evaluates to the instance's JSON."""
    return record({"problem": {"plain": instance.id}} | {name: tree_of(v) for name, v in values_of(instance).items()})


def _step(term: Term) -> tuple[str, Operands]:
    """A term's operation and operands, as `terms.js` knows them."""
    match term:
        case Not(operand):
            return "not", operand
        case And(operands):
            return "and", operands
        case LinearSum(addends, constant):
            return "sum", (addends, constant)
        case LinearAtMost(addends, constant):
            return "le", (addends, constant)
        case LinearEquals(addends, constant):
            return "eq", (addends, constant)
        case CaseTable(rows):
            return "case", rows
        case IfThenElse(condition, then, otherwise):
            return "ite", (condition, then, otherwise)
        case Multiplication(left, right):
            return "mul", (left, right)
        case FloorDivision(dividend, divisor):
            return "div", (dividend, divisor)
    raise Unfollowable("the code draws an unknown that the page has no control for")


class Inputs:
    """Which digit of which row each variable stands for. A page has a row for its edits, and one for each solution."""

    def __init__(self) -> None:
        self._nodes: dict[Term, list[Any]] = {}

    @property
    def variable_count(self) -> int:
        return len(self._nodes)

    def note(self, row: str, slot: int, variables: Sequence[Term]) -> None:
        """As `SymbolicChooser` has it, a choice's variable number i says that the digit is above i."""
        for place, variable in enumerate(variables):
            self._nodes[variable] = ["above", row, slot, place] if variable.is_truth else ["digit", row, slot]

    def program(self, data: dict[str, Any]) -> dict[str, Any]:
        """The data, and under "nodes" all that its terms need, children first."""
        index = {node: position for position, node in enumerate(in_order(marked.term for marked in terms_in(data)))}

        def encoded(part: Any, is_term: bool) -> Any:
            if isinstance(part, Marked):
                return encoded(part.term, True)
            if isinstance(part, Term):
                return index[part]
            if isinstance(part, dict):
                return {key: encoded(inner, is_term) for key, inner in part.items()}
            if isinstance(part, list | tuple):
                return [encoded(inner, is_term) for inner in part]
            return str(int(part)) if is_term else part

        def encoded_step(term: Term) -> list[Tree]:
            operation, operands = _step(term)
            return [operation, encoded(operands, True)]

        with long_integers():
            nodes = [self._nodes.get(node) or encoded_step(node) for node in index]
            return {"nodes": nodes, **encoded(data, False)}


def terms_in(data: Any) -> list[Marked]:
    if isinstance(data, Marked):
        return [data]
    parts = data.values() if isinstance(data, dict) else data if isinstance(data, list | tuple) else ()
    return [term for part in parts for term in terms_in(part)]
