"""Terms, and values that hold terms, as JSON that a page's script evaluates. See `terms.js` for the other end."""

from __future__ import annotations

import re
from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, TypeAlias

from reductions.formats.json_types import Json, JsonObject
from reductions.limits import brief, long_integers
from reductions.problems import Problem
from reductions.problems.graph_fields import SIDE, WEIGHT
from reductions.problems.problem import values_of
from reductions.problems.vertices import vertex_to_json
from verify.runtime import Unfollowable
from verify.symbolic.fixed_size import (
    Cases,
    Network,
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
from verify.symbolic.smt import Int, in_order, terms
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


@dataclass(frozen=True)
class Marked:
    """Marks a term inside other data. In JSON it is a node's index, or a constant's digits as text."""

    term: Int


Tree: TypeAlias = "Marked | str | int | float | Sequence[Tree] | Mapping[str, Tree] | None"
"""JSON in which terms may stand."""
Operands: TypeAlias = "Int | Sequence[Operands]"


def tree_of(value: Any) -> Tree:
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


def _one_of(cases: Cases) -> Tree:
    return {"oneOf": [[Marked(condition), tree_of(case)] for condition, case in cases]}


def _text(text: Text) -> Tree:
    """Each unknown is formatted as a marker, so that a number of any size can take its place on the page."""
    unknowns: list[SymbolicInt | OneOf | Text] = []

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


def _graph(graph: Network) -> Tree:
    def edge(u: Hashable, v: Hashable) -> Tree:
        weight = graph.data.get((u, v), {}).get(WEIGHT)
        ends = [{"plain": vertex_to_json(end)} for end in (u, v)]
        return {"list": [[Marked(True), part] for part in ends + ([] if weight is None else [tree_of(weight)])]}

    nodes = [(c, v, {"plain": vertex_to_json(v)}) for c, v, _ in graph.entries()]
    sides = [
        (terms.conjunction([c, terms.is_zero(number_term(side))]), name)
        for c, v, name in nodes
        if (side := graph.data.get((v,), {}).get(SIDE)) is not None
    ]
    parts: dict[str, Tree] = {
        "nodes": [[Marked(c), name] for c, _, name in nodes],
        "edges": [[Marked(c), edge(*ends)] for c, ends, _ in graph.edge_entries()],
    }
    if sides:
        parts["left"] = [[Marked(c), name] for c, name in sides]
    return record({key: {"list": found} for key, found in parts.items()})


def record(trees: Mapping[str, Tree]) -> Tree:
    return {"record": trees}


def instance_tree(instance: Problem) -> Tree:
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
        self._nodes: dict[Term, list[Json]] = {}

    @property
    def variable_count(self) -> int:
        return len(self._nodes)

    def note(self, row: str, slot: int, variables: Sequence[Term]) -> None:
        """As `SymbolicChooser` has it, a choice's variable number i says that the digit is above i."""
        for place, variable in enumerate(variables):
            self._nodes[variable] = ["above", row, slot, place] if variable.is_truth else ["digit", row, slot]

    def program(self, data: Mapping[str, Tree]) -> JsonObject:
        """The data, and under "nodes" all that its terms need, children first."""
        index = {node: position for position, node in enumerate(in_order(marked.term for marked in terms_in(data)))}

        def operands(part: Operands) -> Json:
            if isinstance(part, Term):
                return index[part]
            return str(int(part)) if isinstance(part, int) else list(map(operands, part))

        def step(term: Term) -> Json:
            operation, parts = _step(term)
            return [operation, operands(parts)]

        def encoded(part: Tree) -> Json:
            if isinstance(part, Marked):
                return operands(part.term)
            if isinstance(part, Mapping):
                return {key: encoded(inner) for key, inner in part.items()}
            return part if isinstance(part, str) or not isinstance(part, Sequence) else list(map(encoded, part))

        with long_integers():
            nodes = [self._nodes.get(term) or step(term) for term in index]
            return {"nodes": nodes} | {key: encoded(part) for key, part in data.items()}


def terms_in(data: Tree) -> list[Marked]:
    if isinstance(data, Marked):
        return [data]
    parts = data.values() if isinstance(data, dict) else data if isinstance(data, list | tuple) else ()
    return [term for part in parts for term in terms_in(part)]
