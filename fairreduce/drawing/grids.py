"""Instances as tables, apart from how a table is drawn."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

from fairreduce.drawing.entries import Entry, Namer
from reductions.limits import brief
from reductions.problems import ListOf, Ranking, Rational, SubsetOf, ThreeDimensionalMatching, VertexOf
from reductions.problems.allocation import Allocation, PrivateGoods, PublicDecisions
from reductions.problems.formulas import Formula, MonotoneSat
from reductions.problems.problem import values_of

_BESIDE = (Rational, Ranking, VertexOf)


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


def agent_entries(instance: Allocation, names: Namer) -> list[Entry]:
    """One for each entry of `utilities`."""
    if isinstance(instance, PrivateGoods) and instance.multiplicities:
        return [names.entry("agents", row) for row in instance.owner_rows]
    weights = [*instance.weights, *[1] * names.sizes["agents"]]
    entries = zip(names.entries("agents"), weights)
    return [replace(e, text=e.text + f" ×{brief(w)}" * (w > 1), role="agent") for e, w in entries]


def _decisions(instance: PublicDecisions, names: Namer) -> Grid:
    issues, widest = names.entries("issues"), names.sizes["alternatives"]
    pairs = [(j, a) for j in range(len(issues)) for a in range(widest)]
    columns = [
        replace(
            names.cell("values", 0, j, a),
            text=dict(enumerate(names.options(j))).get(a, str(a)),
            parts=issues[j].parts,
            choice=f"{j}:{a}",
            gadget=issues[j].gadget,
            role="alternative",
        )
        for j, a in pairs
    ]
    spans = [len(names.value_at(("values", 0, j)) or [0]) for j in range(len(issues))]
    issues = [replace(e, span=spans[j], role="issue", address=("values", 0, j)) for j, e in enumerate(issues)]
    agents = enumerate(agent_entries(instance, names))
    return Grid([issues, columns], [(agent, [names.cell("values", i, *pair) for pair in pairs]) for i, agent in agents])


def _matrix(names: Namer, name: str, rows: str, columns: str) -> Grid:
    """Where a solution gives each column an owner, a cell is marked when its row is that owner."""
    instance, space = names.instance, names.instance.space()
    is_owned = (space.dimension, getattr(space, "choice", "")) == (columns, "owner")
    headings = agent_entries(instance, names) if isinstance(instance, Allocation) else names.entries(rows)

    def cells(heading: Entry, owner: int) -> list[Entry]:
        row = int(heading.parts[0].rpartition(":")[2])
        found = (names.cell(name, row, j) for j in range(names.sizes[columns]))
        return [replace(cell, choice=f"{j}:{owner}" if is_owned else None) for j, cell in enumerate(found)]

    return Grid([names.entries(columns)], [(heading, cells(heading, i)) for i, heading in enumerate(headings)])


def _goods(instance: Allocation, names: Namer) -> Grid:
    grid = _matrix(names, "values", "agents", "goods")
    costs = [(Entry("cost"), [names.cell("costs", j) for j in range(len(grid.columns))])]
    return replace(grid, rows=grid.rows + costs * ("costs" in values_of(instance)))


def _formula(instance: Any, names: Namer) -> list[Grid]:
    def literal(cell: Entry, x: int | None, role: str) -> Entry:
        if not x:
            return replace(cell, role=role)
        parts, choice = (f"variables:{abs(x) - 1}",), f"{abs(x) - 1}:{int(x > 0)}"
        is_absent = not names.value_at(cell.address or ())
        return replace(cell, text=instance.literal_name(x), parts=parts, choice=choice, role=role, is_absent=is_absent)

    def clause(j: int) -> list[Entry]:
        if isinstance(instance, MonotoneSat):
            return [literal(names.cell("clauses", j, "has", x + 1), x + 1, "listed") for x in range(len(variables))]
        places = [("clauses", j, place) for place in range(names.sizes["width"])]
        return [literal(names.cell(*place), names.value_at(place), "literal") for place in places]

    variables = [
        replace(e, text=f"x{i + 1}" + f" ({e.text})" * (e.text != f"x{i + 1}"), role="variable")
        for i, e in enumerate(names.entries("variables"))
    ]
    rows = [(heading, clause(j)) for j, heading in enumerate(names.entries("clauses"))]
    return [Grid([variables], kind="chips"), Grid([], rows, "clauses")]


def _matching(names: Namer) -> Grid:
    def element(cell: Entry) -> Entry:
        return replace(cell, parts=() if cell.is_absent else (f"elements:{cell.text}",), role="element")

    triples = enumerate(names.entries("triples"))
    rows = [(heading, [element(names.cell("triples", j, side)) for side in range(3)]) for j, heading in triples]
    return Grid([[Entry(f"side {side}") for side in range(3)]], rows)


def _by_fields(names: Namer) -> list[Grid]:
    """Any other problem: families of sets as incidence tables, and lists side by side."""
    grids, lists = [], dict[str, list[str]]()
    for name in values_of(names.instance):
        kind = names.instance.fields[name]
        if isinstance(kind, SubsetOf):
            members = enumerate(headings := names.entries(kind.dimension), kind.first)
            grids.append(Grid([headings], [(Entry(name), [names.cell(name, "has", member) for member, _ in members])]))
        elif isinstance(kind, ListOf) and isinstance(kind.item, SubsetOf):
            sets, members = (
                names.entries(kind.dimension),
                enumerate(names.entries(kind.item.dimension), kind.item.first),
            )
            rows = [
                (entry, [names.cell(name, j, "has", member) for j in range(len(sets))]) for member, entry in members
            ]
            is_wide = len(sets) > max(len(rows), 8)
            grids.append(_transposed(Grid([sets], rows)) if is_wide else Grid([sets], rows))
        elif isinstance(kind, ListOf) and isinstance(kind.item, ListOf):
            grids.append(_matrix(names, name, kind.dimension, kind.item.dimension))
        elif isinstance(kind, ListOf):
            lists.setdefault(kind.dimension, []).append(name)
    for dimension, fields in lists.items():
        rows = [(entry, [names.cell(name, i) for name in fields]) for i, entry in enumerate(names.entries(dimension))]
        grids.append(Grid([[Entry(name if len(fields) > 1 or grids else "value") for name in fields]], rows))
    return grids


def _transposed(grid: Grid) -> Grid:
    rows = [(heading, [cells[j] for _, cells in grid.rows]) for j, heading in enumerate(grid.columns)]
    return Grid([[heading for heading, _ in grid.rows]], rows)


def grids_of(names: Namer) -> list[Grid]:
    """A graph is not among them."""
    instance = names.instance
    if isinstance(instance, Allocation):
        return [_decisions(instance, names) if isinstance(instance, PublicDecisions) else _goods(instance, names)]
    if isinstance(instance, ThreeDimensionalMatching):
        return [_matching(names)]
    return _formula(instance, names) if isinstance(instance, Formula) else _by_fields(names)


def settings_of(names: Namer) -> dict[str, Entry]:
    """What stands beside the picture: k, the threshold, the target."""
    instance = names.instance
    return {
        name: names.cell(name)
        for name, value in values_of(instance).items()
        if name not in instance.dimensions()
        and (name == "threshold" or isinstance(instance.fields[name], _BESIDE) or isinstance(value, int))
    }
