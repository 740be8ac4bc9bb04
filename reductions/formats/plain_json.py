"""JSON that is not our own document: a bare list or table, or fairpyx's valuations."""

from typing import Any

from reductions.errors import InputError
from reductions.formats.document import Reading, read_document
from reductions.limits import brief

_LIMITS = ("capacities", "conflicts", "entitlements", "weights")
_OURS = {"format", "problem", "values", "graph", "origin", "known"}


def read_json(data: Any, wants_values: bool = False) -> Reading:
    if isinstance(data, list) and data:
        is_table = isinstance(data[0], list | dict)
        fields = read_document({"values" if is_table else "numbers": data}).fields
        kind = "a valuation table" if is_table else "a list of numbers"
        return Reading(None if is_table else "partition", fields, kind=kind)
    if isinstance(data, dict) and data and not data.keys() & _OURS:
        if "valuations" in data:
            return _fairpyx(data)
        if all(isinstance(row, dict | list if wants_values else dict) for row in data.values()):
            return _fairpyx({"valuations": data})
    return read_document(data)


def _fairpyx(data: dict[str, Any]) -> Reading:
    for key, value in data.items():
        if key in ("valuations", "agents", "items") or value in (None, {}, []):
            continue
        if key == "item_capacities" and _all_ones(value):
            continue
        if key.endswith(_LIMITS):
            raise InputError(
                f"{brief(key)} cannot be applied: here each good has one owner, and an agent may own any goods; "
                "remove the key to divide them so"
            )
        raise InputError(f"the key {brief(key)} is not read; fairpyx's valuations, agents and items are")
    given = {"values": data["valuations"], "agents": data.get("agents"), "goods": data.get("items")}
    fields = read_document({name: value for name, value in given.items() if value is not None}).fields
    return Reading("private-mnw", fields, kind="a valuation table")


def _all_ones(capacities: Any) -> bool:
    each = capacities.values() if isinstance(capacities, dict) else capacities
    return all(count == 1 for count in each) if isinstance(capacities, dict | list) else bool(capacities == 1)
