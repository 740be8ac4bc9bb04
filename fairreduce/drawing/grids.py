"""Instances as tables, apart from how a table is drawn.

`parts` are keys such as "goods:2" that say what an entry belongs to. `choice` is "slot:digit", and marks the entry
as chosen in solutions that settle that slot in that way.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

from reductions.limits import brief
from reductions.problems import (
    ListOf,
    Problem,
    Ranking,
    Rational,
    SubsetOf,
    Subsets,
    ThreeDimensionalMatching,
    VertexOf,
)
from reductions.problems.allocation import Allocation, PrivateGoods, PublicDecisions, PublicGoods
from reductions.problems.formulas import Formula
from reductions.problems.problem import sizes_of, values_of
from reductions.reduction import Labels
from reductions.wording import one_line

_BESIDE = (Rational, Ranking, SubsetOf, VertexOf)


@dataclass(frozen=True)
class Entry:
    text: str
    parts: tuple[str, ...] = ()
    choice: str | None = None
    gadget: str | None = None
    span: int = 1
    apart: bool = False
    """Whether it is drawn set apart: it belongs to a gadget that was added beside other items."""


@dataclass(frozen=True)
class Grid:
    headers: list[list[Entry]]
    """Rows of column headings; the last has one for each column."""
    rows: list[tuple[Entry, list[Entry]]] = field(default_factory=list)
    kind: str = "table"

    @property
    def is_crowded(self) -> bool:
        """Whether the column headings must stand upright to fit."""
        return self.kind == "table" and len(self.columns) > 9 and sum(len(entry.text) for entry in self.columns) > 90

    @property
    def columns(self) -> list[Entry]:
        return self.headers[-1] if self.headers else []


class Namer:
    """Headings for an instance's items, from a rule's labels where it has them."""

    def __init__(self, instance: Problem, labels: Labels) -> None:
        self.instance, self.labels = instance, labels
        self._chosen = instance.space().dimension if isinstance(instance.space(), Subsets) else None

    def entry(self, dimension: str, index: int, suffix: str = "") -> Entry:
        part = self.labels[dimension][index] if dimension in self.labels else None
        name = part.name if part else self.instance.name_of(dimension, index)
        choice = f"{index}:1" if dimension == self._chosen else None
        gadget = part.gadget if part else None
        apart = gadget is not None and gadget != self.labels[dimension][0].gadget
        return Entry(name + suffix, (f"{dimension}:{index}",), choice, gadget.name if gadget else None, apart=apart)

    def options(self, slot: int) -> tuple[str, ...]:
        space = self.instance.space()
        named = self.labels[space.dimension][slot].options if space.dimension in self.labels else ()
        return named if len(named) == space.radices[slot] else ()

    def entries(self, dimension: str) -> list[Entry]:
        return [self.entry(dimension, index) for index in range(sizes_of(self.instance)[dimension])]


def agent_entries(instance: Allocation, names: Namer) -> list[Entry]:
    """One for each entry of `utilities`."""
    if isinstance(instance, PrivateGoods):
        return [names.entry("agents", row) for row in instance.owner_rows]
    return [names.entry("agents", i, f" ×{brief(w)}" * (w > 1)) for i, w in enumerate(instance.weights)]


def _cells(values: Any) -> list[Entry]:
    return [Entry(one_line(value, 30) if isinstance(value, str) else brief(value, 30)) for value in values]


def _allocation(instance: Allocation, names: Namer) -> list[Grid]:
    items, agents = names.entries(instance.item_dimension), agent_entries(instance, names)
    if isinstance(instance, PublicDecisions):
        widths = instance.space().radices
        issues = [replace(item, span=width) for item, width in zip(items, widths)]
        columns = [
            Entry(name, item.parts, f"{j}:{a}", item.gadget)
            for j, item in enumerate(items)
            for a, name in enumerate(names.options(j) or map(str, range(widths[j])))
        ]
        rows = [(agent, _cells(v for issue in row for v in issue)) for agent, row in zip(agents, instance.values)]
        return [Grid([issues, columns], rows)]
    if isinstance(instance, PrivateGoods):
        owned = (
            [Entry(brief(v, 30), choice=f"{j}:{i}") for j, v in enumerate(instance.values[row])]
            for i, row in enumerate(instance.owner_rows)
        )
        return [Grid([items], list(zip(agents, owned)))]
    assert isinstance(instance, PublicGoods)
    costs = [] if instance.costs is None else [(Entry("cost"), _cells(instance.costs))]
    return [Grid([items], [*zip(agents, map(_cells, instance.values)), *costs])]


def _formula(instance: Any, names: Namer) -> list[Grid]:
    def literal(x: int) -> Entry:
        return Entry(instance.literal_name(x), (f"variables:{abs(x) - 1}",), f"{abs(x) - 1}:{int(x > 0)}")

    variables = [
        replace(e, text=f"x{i + 1}" + f" ({e.text})" * (e.text != f"x{i + 1}"))
        for i, e in enumerate(names.entries("variables"))
    ]
    clauses = [
        [*map(literal, sorted(c) if isinstance(c, frozenset) else c)] or [Entry("empty")] for c in instance.clauses
    ]
    return [Grid([variables], kind="chips"), Grid([], list(zip(names.entries("clauses"), clauses)), "clauses")]


def _matching(instance: ThreeDimensionalMatching, names: Namer) -> list[Grid]:
    cells = ([Entry(str(element), (f"elements:{element}",)) for element in triple] for triple in instance.triples)
    return [Grid([[Entry(f"side {side}") for side in range(3)]], list(zip(names.entries("triples"), cells)))]


def _by_fields(instance: Problem, names: Namer) -> list[Grid]:
    """Any other problem: families of sets as incidence tables, and lists side by side."""
    grids, lists = [], dict[str, dict[str, Any]]()
    for name, value in values_of(instance).items():
        kind = instance.fields[name]
        if isinstance(kind, ListOf) and isinstance(kind.item, SubsetOf):
            members = enumerate(names.entries(kind.item.dimension), kind.item.first)
            rows = [
                (entry, [Entry("●" if member in one_set else "") for one_set in value]) for member, entry in members
            ]
            grids.append(Grid([names.entries(kind.dimension)], rows))
        elif isinstance(kind, ListOf) and isinstance(kind.item, ListOf):
            rows = list(zip(names.entries(kind.dimension), map(_cells, kind.dump(value))))
            grids.append(Grid([names.entries(kind.item.dimension)], rows))
        elif isinstance(kind, ListOf):
            lists.setdefault(kind.dimension, {})[name] = kind.dump(value)
    for dimension, columns in lists.items():
        rows = list(zip(names.entries(dimension), map(_cells, zip(*columns.values()))))
        grids.append(Grid([[Entry(name if len(columns) > 1 or grids else "value") for name in columns]], rows))
    return grids


def grids_of(instance: Problem, labels: Labels) -> list[Grid]:
    """A graph is not among them."""
    names = Namer(instance, labels)
    if isinstance(instance, Allocation):
        return _allocation(instance, names)
    if isinstance(instance, ThreeDimensionalMatching):
        return _matching(instance, names)
    return _formula(instance, names) if isinstance(instance, Formula) else _by_fields(instance, names)


def settings_of(instance: Problem) -> str:
    """The numbers that stand beside the picture: k, the threshold, the target."""
    beside = (
        (name, instance.fields[name].dump(value))
        for name, value in values_of(instance).items()
        if name not in instance.dimensions()
        and (name == "threshold" or isinstance(instance.fields[name], _BESIDE) or isinstance(value, int))
    )
    return ", ".join(
        f"{name} = {one_line(value, 60) if isinstance(value, str) else brief(value)}" for name, value in beside
    )


def gadgets_set_apart(labels: Labels) -> list[str]:
    added = (part.gadget for parts in labels.values() for part in parts if part.gadget != parts[0].gadget)
    return list(dict.fromkeys(gadget.name for gadget in added if gadget))
