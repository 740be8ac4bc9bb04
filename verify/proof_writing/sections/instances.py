"""The fields of an instance, each under the name that it has in the code."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from reductions.problems import Problem
from verify.proof_writing.document.blocks import Display, Inline
from verify.proof_writing.document.formulas import Formula, Symbol
from verify.proof_writing.notation.notation import Notation
from verify.proof_writing.notation.scopes import IndexScope
from verify.symbolic.all_sizes import Record, Value
from verify.symbolic.all_sizes.values.kinds import ItemBlock, SourceVertex, SymbolicGraph, UnreadValue
from verify.symbolic.logic import Function, terms
from verify.symbolic.terms import Apply

_LONGEST_UNION, _LONGEST_LINE = 60, 55


def fields_of(instance: Record) -> Iterator[tuple[str, Value]]:
    assert issubclass(instance.cls, Problem)
    for name in instance.cls.fields:
        if (value := instance.attributes[name]) is not None and not isinstance(value, UnreadValue):
            yield name, value


def _union(lead: str, families: Sequence[Formula]) -> Iterator[Display]:
    """A long union gets a line for each set."""
    if sum(family.size for family in families) > _LONGEST_UNION and len(families) > 1:
        yield Display([lead, families[0]])
        yield from (Display(["and ", family]) for family in families[1:])
    else:
        parts: list[Inline] = [part for family in families for part in (" and ", family)]
        yield Display([lead, *(parts[1:] or ["none"])])


def _given_links(graph: SymbolicGraph) -> Function | None:
    """The function that says which vertices are joined, if the graph is that of the source and no other."""
    match graph.links.blocks:
        case [ItemBlock((u, v), guard, (SourceVertex(name, tail), SourceVertex(_, head)))] if (tail, head) == (u, v):
            for use in (use for use in terms.conjuncts(guard) if isinstance(use, Apply) and use.function.name == name):
                is_joined = terms.apply(use.function, u, v)
                return (
                    use.function if guard is terms.conjunction([is_joined, terms.negation(terms.equal(u, v))]) else None
                )
    return None


def field_lines(instance: Record, notation: Notation, scope: IndexScope) -> list[Display]:
    """Short fields share a line."""
    lines: list[Display] = []
    for line in _each_field(instance, notation, scope):
        parts = [*lines[-1].parts, " " if str(line.parts[0]).startswith("and") else ",  ", *line.parts] if lines else []
        if parts and sum(part.size if isinstance(part, Formula) else len(part) // 2 for part in parts) <= _LONGEST_LINE:
            lines[-1] = Display(parts)
        else:
            lines.append(line)
    return lines


def _each_field(instance: Record, notation: Notation, scope: IndexScope) -> Iterator[Display]:
    for name, value in fields_of(instance):
        if isinstance(value, SymbolicGraph):
            families = notation.values.families
            yield from _union(f"`{name}` has the vertices ", families(value.vertices.blocks, scope))
            links = "arcs" if value.has_arcs else "edges"
            if given := _given_links(value):
                letter = Symbol(notation.symbols.letter_of(given))
                yield Display([f"and a set of {links} ", letter, ", without loops"])
            else:
                yield from _union(f"and the {links} ", families(value.links.blocks, scope))
            if value.data.assigned:
                yield from _union("with the attributes ", families(value.data.assigned, scope))
        else:
            yield Display([f"`{name}` = ", notation.value(value, scope)])
