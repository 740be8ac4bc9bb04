"""The pieces of a figure, and what an instance's items are called.

A figure may be drawn with room for more than the instance holds. A page's script then fills it in after each edit.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from reductions.limits import brief
from reductions.problems import Problem, Subsets
from reductions.problems.editing import Address
from reductions.problems.problem import sizes_of
from reductions.reduction import Labels
from reductions.wording import one_line, singular


@dataclass(frozen=True)
class Entry:
    text: str
    parts: tuple[str, ...] = ()
    """Keys such as "goods:2", which say what it belongs to."""
    choice: str | None = None
    """ "slot:digit". The entry is marked in solutions that settle that slot in that way."""
    gadget: str | None = None
    span: int = 1
    apart: bool = False
    """Whether it is drawn set apart: it belongs to a gadget that was added beside other items."""
    role: str | None = None
    """How its text follows from the instance: one of the keys of `FILLS` in figures.js."""
    address: Address | None = None
    """Where in the instance's JSON its value is."""
    is_absent: bool = False


class Namer:
    """Headings for an instance's items, from a rule's labels where it has them. `room` is the sizes to draw."""

    def __init__(self, instance: Problem, labels: Labels, room: Mapping[str, int] | None = None) -> None:
        self.instance, self.labels, self.sizes = instance, labels, {**sizes_of(instance), **(room or {})}
        self.chosen = instance.space().dimension if isinstance(instance.space(), Subsets) else None

    def usual_name(self, dimension: str, index: int) -> str:
        try:
            return self.instance.name_of(dimension, index)
        except IndexError:
            return f"{singular(dimension)} {index}"

    def entry(self, dimension: str, index: int) -> Entry:
        parts = self.labels.get(dimension, ())
        part = parts[index] if index < len(parts) else None
        gadget = part.gadget if part else None
        return Entry(
            part.name if part else self.usual_name(dimension, index),
            (f"{dimension}:{index}",),
            f"{index}:1" if dimension == self.chosen else None,
            gadget.name if gadget else None,
            apart=gadget is not None and gadget != parts[0].gadget,
            role="name",
            is_absent=index >= sizes_of(self.instance).get(dimension, index + 1),
        )

    def entries(self, dimension: str) -> list[Entry]:
        return [self.entry(dimension, index) for index in range(self.sizes[dimension])]

    def options(self, slot: int) -> tuple[str, ...]:
        space = self.instance.space()
        parts = self.labels.get(space.dimension, ())
        return parts[slot].options if slot < len(parts) and len(parts[slot].options) == space.radices[slot] else ()

    @cached_property
    def _data(self) -> dict[str, Any]:
        return self.instance.to_json()

    def value_at(self, address: Address) -> Any:
        """None if the instance holds nothing there."""
        value = self._data
        for place, key in enumerate(address):
            if key == "has" and place:
                return address[-1] in value
            if key not in value if isinstance(value, dict) else key >= len(value):
                return None
            value = value[key]
        return value

    def cell(self, *address: Any) -> Entry:
        value = self.value_at(address)
        if "has" in address[1:]:
            return Entry("●" * bool(value), role="member", address=address, is_absent=value is None)
        text = one_line(value, 60) if isinstance(value, str) else brief(value)
        return Entry(text, role="value", address=address, is_absent=value is None)


def gadgets_set_apart(labels: Labels) -> list[str]:
    added = (part.gadget for parts in labels.values() for part in parts if part.gadget != parts[0].gadget)
    return list(dict.fromkeys(gadget.name for gadget in added if gadget))
