"""What can be changed in an instance while its dimensions stay: numbers, members, literals, edges and k."""

from __future__ import annotations

import random
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from itertools import combinations, permutations
from typing import Any, NamedTuple

from reductions.errors import InputError
from reductions.problems.allocation_fields import DecisionValues
from reductions.problems.fields import Field, ListOf, Number, Parameter, SubsetOf
from reductions.problems.graph_fields import SIDE, WEIGHT, Graph
from reductions.problems.index_fields import Clauses, Index, Indices
from reductions.problems.number_fields import Integer
from reductions.problems.problem import Problem, sizes_of, values_of

Address = tuple[Any, ...]
"""A field's name and then indices, as in JSON. It ends in "has" and a member, or "edge" or "weight" and two ends."""
FLAG = (0, 1)
_LEAST_INTEGER = -(10**9)


class Control(NamedTuple):
    """One thing to change: a choice among `options`, or without those a number from `least` up."""

    address: Address
    value: int
    options: tuple[int, ...] = ()
    least: int = 0

    def digit_of(self, value: int) -> int:
        return self.options.index(value) if self.options else value - self.least


def controls_of(instance: Problem) -> list[Control]:
    found: list[Control] = []

    def note(control: Control) -> int:
        found.append(control)
        return control.value

    _fields(instance, note)
    return found


def edited(instance: Problem, values: Mapping[Address, Any]) -> Problem:
    """With these controls set, and the others as they were. The values may be unknowns."""
    return type(instance)(**_fields(instance, lambda control: values.get(control.address, control.value)))


def random_edits(controls: Sequence[Control], rng: random.Random, how_many: int) -> dict[Address, int]:
    def changed(control: Control) -> int:
        if control.options:
            return rng.choice([option for option in control.options if option != control.value] or control.options)
        return max(control.least, control.value + rng.choice((-2, -1, 1, 2, 3)))

    return {control.address: changed(control) for control in rng.sample(controls, min(how_many, len(controls)))}


def edits_to(instance: Problem, controls: Sequence[Control], other: Problem) -> dict[Address, int] | None:
    """The values of these controls that turn the instance into the other, if there are any."""
    theirs = {control.address: control.value for control in controls_of(other)}
    values = {c.address: theirs.get(c.address, 0 if 0 in c.options else c.value) for c in controls}
    if any(values[c.address] not in c.options if c.options else values[c.address] < c.least for c in controls):
        return None
    with suppress(InputError):
        return values if edited(instance, values) == other else None
    return None


def _fields(instance: Problem, pick: Callable[[Control], Any]) -> dict[str, Any]:
    sizes = sizes_of(instance)
    return {name: _value(instance.fields[name], v, (name,), sizes, pick) for name, v in values_of(instance).items()}


def _value(field: Field[Any], value: Any, at: Address, sizes: Mapping[str, int], pick: Callable[[Control], Any]) -> Any:
    if isinstance(field, ListOf):
        return [_value(field.item, item, (*at, i), sizes, pick) for i, item in enumerate(value)]
    if isinstance(field, DecisionValues):
        return _value(ListOf(ListOf(ListOf(Number(), ""), ""), ""), value, at, sizes, pick)
    if type(field) in (Number, Integer):
        return pick(Control(at, value, least=0 if type(field) is Number else min(_LEAST_INTEGER, value)))
    if isinstance(field, Parameter):
        return pick(Control(at, value, tuple(sorted({*range(field.top(sizes) + 1), value}))))
    if isinstance(field, Index):
        return pick(Control(at, value, tuple(range(sizes[field.dimension]))))
    if isinstance(field, Indices):
        return [_value(Index(field.dimension), index, (*at, i), sizes, pick) for i, index in enumerate(value)]
    if isinstance(field, SubsetOf):
        members = range(field.first, field.first + sizes[field.dimension])
        return [member for member in members if pick(Control((*at, "has", member), int(member in value), FLAG))]
    if isinstance(field, Clauses):
        # A literal of 0 is one that is left out.
        options = (0, *(sign * x for x in range(1, sizes["variables"] + 1) for sign in (1, -1)))
        padded = [[*clause, *[0] * (sizes[field.width] - len(clause))] for clause in value]
        picked = [[pick(Control((*at, j, i), x, options)) for i, x in enumerate(row)] for j, row in enumerate(padded)]
        return [[literal for literal in row if literal != 0] for row in picked]
    return _graph(field, value, at, sizes, pick) if isinstance(field, Graph) else value


def _graph(field: Graph, graph: Any, at: Address, sizes: Mapping[str, int], pick: Callable[[Control], Any]) -> Any:
    changed, vertices = field.empty(), list(graph)
    changed.add_nodes_from(list(graph.nodes(data=True)))
    for i, j in (permutations if field.is_directed else combinations)(range(len(vertices)), 2):
        u, v = vertices[i], vertices[j]
        if not field.has_sides or graph.nodes[u][SIDE] != graph.nodes[v][SIDE]:
            old = graph[u][v].get(WEIGHT, 1) if graph.has_edge(u, v) else 1
            data = {WEIGHT: _value(field.weight, old, (*at, "weight", i, j), sizes, pick)} if field.weight else {}
            if pick(Control((*at, "edge", i, j), int(graph.has_edge(u, v)), FLAG)):
                changed.add_edge(u, v, **data)
    return changed
