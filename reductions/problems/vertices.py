"""Graph vertices in JSON: numbers and text as they are, tuples as lists, frozensets as {"set": [...]}."""

import operator
from collections.abc import Hashable
from typing import Any

from reductions.errors import InvalidInstance
from reductions.limits import brief


def vertex_to_json(vertex: Any) -> Any:
    if isinstance(vertex, tuple):
        return [vertex_to_json(part) for part in vertex]
    if isinstance(vertex, frozenset):
        return {"set": sorted((vertex_to_json(part) for part in vertex), key=repr)}
    if vertex is None or isinstance(vertex, str | float):
        return vertex
    return int(operator.index(vertex)) if hasattr(vertex, "__index__") else repr(vertex)


def vertex_from_json(data: Any) -> Hashable:
    if isinstance(data, list):
        return tuple(map(vertex_from_json, data))
    if isinstance(data, dict):
        if list(data) != ["set"] or not isinstance(data["set"], list):
            raise InvalidInstance(f"expected a number, text or list, not {brief(data)}")
        return frozenset(map(vertex_from_json, data["set"]))
    if not isinstance(data, Hashable):
        raise InvalidInstance(f"{brief(data)} is not hashable")
    return data
