"""The toolkit's own file: an instance, and optionally where it came from."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from reductions.catalogue import problem
from reductions.errors import InputError, InvalidInstance
from reductions.limits import brief
from reductions.problems import Problem

FORMAT_VERSION = 1


@dataclass(frozen=True)
class Origin:
    rules: tuple[str, ...]
    source: dict[str, Any]
    """As JSON, since its problem may be defined in a file that is not loaded."""


@dataclass(frozen=True)
class Document:
    instance: Problem
    origin: Origin | None = None
    notes: tuple[str, ...] = ()
    """What a reader wants the user to know. They are not written."""
    full_committees: bool = False
    """Whether the format's k is an exact size, so that a tie with fewer goods is no winner."""

    def to_json(self) -> dict[str, Any]:
        data = self.instance.to_json()
        if self.origin:
            data["origin"] = {"rules": list(self.origin.rules), "source": self.origin.source}
        return data


@dataclass(frozen=True)
class Reading:
    """What a reader found in a file, before the command line's choices complete it."""

    problem: str | None
    fields: dict[str, Any]
    origin: Origin | None = None
    notes: tuple[str, ...] = ()
    kind: str | None = None
    """What the file is, if it is not one of ours. Its `problem` is then only the usual one for that format."""
    full_committees: bool = False
    options: frozenset[str] = frozenset()
    """The reading options that mean something for this kind of file."""


def read_document(data: Any) -> Reading:
    if not isinstance(data, dict):
        raise InputError('expected an object such as {"problem": "partition", "numbers": [1, 2, 3]}')
    fields = dict(data)
    version = fields.pop("format", FORMAT_VERSION)
    if isinstance(version, bool) or version not in (FORMAT_VERSION, str(FORMAT_VERSION)):
        raise InputError(f"format {brief(version)} is not known; this release reads format {FORMAT_VERSION}")
    fields.pop("known", None)  # A generated file's answer. No command may be swayed by it.
    id = fields.pop("problem", None)
    if id is not None and not isinstance(id, str):
        raise InputError(f"problem: expected an id such as 'public-mnw', not {brief(id)}")
    origin = _origin(fields.pop("origin")) if "origin" in fields else None
    for name, value in fields.items():
        if not (isinstance(value, dict) and "edges" in value) and _holds_truth_value(value):
            raise InvalidInstance("true and false are not numbers; write 1 and 0", name)
    return Reading(id, fields, origin)


def _holds_truth_value(value: Any) -> bool:
    if not isinstance(value, list | dict):
        return isinstance(value, bool)
    items = value.values() if isinstance(value, dict) else value
    kinds = set(map(type, items))
    return bool in kinds or (bool(kinds & {list, dict}) and any(map(_holds_truth_value, items)))


def _origin(data: Any) -> Origin:
    match data:
        case {"rules": [_, *_] as rules, "source": dict(source)} if all(isinstance(rule, str) for rule in rules):
            return Origin(tuple(rules), source)
    raise InputError('origin: expected {"rules": [ids], "source": {instance}}')


def instance_from_json(data: Any, also: Iterable[type[Problem]] = ()) -> Problem:
    reading = read_document(data)
    if reading.problem is None:
        raise InputError("the key 'problem' is missing")
    return problem(reading.problem, also)(**reading.fields)
