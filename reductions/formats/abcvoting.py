"""abcvoting's `.abc.yaml` files of approval elections."""

from __future__ import annotations

import re
from typing import Any

import yaml

from reductions.errors import InputError, TooLarge
from reductions.formats.document import Reading
from reductions.formats.elections import Ballot, election_fields
from reductions.formats.numbers import amount
from reductions.formats.text import whole_number
from reductions.limits import MAX_NESTING, brief, require_room
from reductions.wording import counted, suggestion

_KEYS = ("profile", "num_cand", "committeesize", "voter_weights", "description", "compute")
_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


def _place(node: Any) -> str:
    return f"line {node.start_mark.line + 1}"


def _top_level(text: str) -> dict[str, Any]:
    """Nodes, not values: they keep their lines and their exact digits, and no tag runs any code."""
    try:
        depth = 0
        for event in yaml.parse(text, _LOADER):
            depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
            if depth > MAX_NESTING:
                raise TooLarge(f"the data is nested deeper than the limit of {MAX_NESTING} levels")
        root = yaml.compose(text, _LOADER)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        cause = getattr(error, "problem", None) or str(error).split("\n")[0]
        raise InputError(f"{f'line {mark.line + 1}: ' if mark else ''}bad or cut-off YAML: {cause}") from None
    if not isinstance(root, yaml.MappingNode):
        raise InputError("expected keys such as 'profile' at the top")
    entries: dict[str, Any] = {}
    for key, value in root.value:
        name = _text(key)
        if name not in _KEYS or name in entries:
            cause = "is given twice" if name in entries else f"is not known; {suggestion(name, _KEYS)}"
            raise InputError(f"{_place(key)}: the key {brief(name)} {cause}")
        entries[name] = value
    if "profile" not in entries:
        raise InputError("the key 'profile' is missing")
    return entries


def _text(node: Any) -> str:
    if not isinstance(node, yaml.ScalarNode):
        raise InputError(f"{_place(node)}: expected a single value")
    return str(node.value)


def _members(node: Any) -> list[Any]:
    """The items of a list, or of a set written {1, 4, 5}."""
    if isinstance(node, yaml.SequenceNode):
        return list(node.value)
    if isinstance(node, yaml.MappingNode) and all(re.fullmatch("|null|~", _text(value)) for _, value in node.value):
        return [key for key, _ in node.value]
    raise InputError(f"{_place(node)}: expected a list")


def _whole(node: Any) -> int:
    number = whole_number(_text(node), _place(node))
    if number < 0:
        raise InputError(f"{_place(node)}: {brief(number)} is negative")
    return number


def read_abcvoting(text: str) -> Reading:
    entries = _top_level(text)
    voters = _members(entries["profile"])
    require_room(sum(len(voter.value) for voter in voters), "the profile")
    approved = [list(map(_whole, _members(voter))) for voter in voters]
    highest = max((candidate for ballot in approved for candidate in ballot), default=-1)
    candidates = _whole(entries["num_cand"]) if "num_cand" in entries else highest + 1
    for voter, ballot in zip(voters, approved):
        if max(ballot, default=-1) >= candidates:
            raise InputError(
                f"{_place(voter)}: candidate {brief(max(ballot))}, but num_cand allows 0 to {candidates - 1}"
            )
    weights = (
        [amount(_text(w), _place(w)) for w in _members(entries["voter_weights"])]
        if "voter_weights" in entries
        else [1] * len(voters)
    )
    if len(weights) != len(voters):
        raise InputError(f"voter_weights has {counted(len(weights), 'weights')} for {counted(len(voters), 'voters')}")
    ballots = (
        Ballot(f"voter {i}", dict.fromkeys(ballot, 1), w) for i, (ballot, w) in enumerate(zip(approved, weights))
    )
    fields = election_fields(ballots, candidates)
    if "committeesize" in entries:
        fields["k"] = _whole(entries["committeesize"])
    scaled = any(weight.denominator > 1 for weight in weights)
    notes = ("the voters' weights are scaled to whole multiplicities",) * scaled
    return Reading("public-mnw", fields, notes=notes, kind="an abcvoting election", full_committees=True)
