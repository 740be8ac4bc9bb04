"""Fitting a problem's fields to each other: which dimension each one means, and when an optional one is drawn.

Subclasses share their parents' fields, so a field that has to change is copied first.
"""

from __future__ import annotations

from collections.abc import Mapping
from copy import copy
from typing import Any

from reductions.problems.fields import Bounds, Field, Parameter
from reductions.problems.graph_fields import Graph, VertexOf

Fields = dict[str, Field[Any]]
Aliases = dict[str, tuple[str, ...]]
"""For a name such as "vertices" that several fields would claim, the dimensions that stand in its place."""


def bound(problem: type, declared: Fields) -> tuple[Fields, Aliases]:
    """The fields as this problem uses them. Of two graphs `host` and `pattern`, the first has `host_vertices`."""
    fields = {name: _changed(field, name=name) for name, field in declared.items()}
    aliases = _separate_dimensions(fields)
    dimensions = dimensions_of(fields)
    for name, field in fields.items():
        if isinstance(field, VertexOf) and isinstance(graph := fields.get(field.graph), Graph):
            field = _changed(field, dimension=graph.dimension)
        if isinstance(field, Parameter):
            field = _changed(_counting_edges(field, fields, dimensions), is_dimension=name in dimensions)
        if field.tied_by and not _keeps_ties(problem, field.tied_by):
            field = _changed(field, tied_by=None)
        if field.optional and not field.is_extra and not field.tied_by:
            setting = field.setting or (f"with_{name}" if name in dimensions else name)
            field = _changed(field, drawn_with=setting)
        fields[name] = field
    return fields, aliases


def dimensions_of(fields: Fields) -> Bounds:
    """In the order of the fields. The first field that spans a dimension says which sizes are drawn."""
    bounds: Bounds = {}
    for field in fields.values():
        bounds |= {name: span for name, span in field.dimensions().items() if name not in bounds}
    return bounds


def _changed(field: Field[Any], **attributes: Any) -> Field[Any]:
    if all(getattr(field, name) == value for name, value in attributes.items()):
        return field
    field = copy(field)
    vars(field).update(attributes)
    return field


def _renamed(field: Field[Any], names: Mapping[str, str]) -> Field[Any]:
    inner = {name: _renamed(value, names) for name, value in vars(field).items() if isinstance(value, Field)}
    named = {name: getattr(field, name) for name in field.dimension_attributes}
    return _changed(field, **inner, **{name: names.get(value, value) for name, value in named.items()})


def _separate_dimensions(fields: Fields) -> Aliases:
    """In another field, a shared name means the nearest graph or formula above it, or else the first one."""
    owners: dict[tuple[str, ...], list[str]] = {}
    for name, field in fields.items():
        if field.own_dimensions():
            owners.setdefault(field.own_dimensions(), []).append(name)
    aliases: Aliases = {}
    for plain, names in owners.items():
        if len(names) == 1:
            continue
        own = {name: _own_names(name, plain) for name in names}
        meant, is_kept = own[names[0]], plain[0] in names
        for name, field in fields.items():
            meant = own.get(name, meant)
            if name in own or not is_kept:
                fields[name] = _renamed(field, meant)
        if not is_kept:
            aliases |= {dimension: tuple(own[name][dimension] for name in names) for dimension in plain}
    return aliases


def _own_names(field: str, plain: tuple[str, ...]) -> dict[str, str]:
    """A formula in a field named `clauses` keeps the plain names, and one in `soft_clauses` has `soft_width`."""
    stem = field.removesuffix(f"_{plain[0]}")
    return {name: name if field == plain[0] else f"{stem}_{name}" for name in plain}


def _counting_edges(parameter: Parameter, fields: Fields, dimensions: Bounds) -> Field[Any]:
    """A parameter that goes up to "edges" or "arcs" goes by the vertices of the nearest graph above it."""
    above = list(fields.values())[: list(fields).index(parameter.name)]
    graphs = [field for field in (*reversed(above), *fields.values()) if isinstance(field, Graph)]
    if parameter.up_to not in ("edges", "arcs") or parameter.up_to in dimensions or not graphs:
        return parameter
    return _changed(parameter, up_to=graphs[0].dimension, per_pair=1 + graphs[0].is_directed)


def _keeps_ties(problem: type, owner: Any) -> bool:
    """Whether a subclass still allows just those combinations of optional fields that `owner` does."""
    tied = [name for name, field in vars(owner).items() if isinstance(field, Field) and field.tied_by]
    return all(getattr(problem, name) is getattr(owner, name) for name in ("validate", *tied))
