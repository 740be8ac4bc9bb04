"""Pabulib's `.pb` files of participatory budgeting elections."""

from __future__ import annotations

import math
import re
from collections import Counter

from reductions.errors import InputError
from reductions.formats.cells import Row, split_rows
from reductions.formats.document import Reading
from reductions.formats.elections import Ballot, election_fields
from reductions.formats.numbers import Amount, amount, decimal_mark
from reductions.formats.options import Caution
from reductions.formats.text import whole_number
from reductions.limits import brief
from reductions.wording import counted, suggestion

_SECTIONS = ("META", "PROJECTS", "VOTES")
_VOTE_TYPES = ("approval", "choose-1", "cumulative", "scoring", "ordinal")
_LIMITS_THE_OUTCOME = re.compile(r"budget_per_\w+|\w+_threshold|(min|max)_(num_)?projects?_\w+")
Record = tuple[str, dict[str, str]]
"""Where a row is, and its cells by column."""


def is_pabulib(text: str) -> bool:
    return re.search(r'^\s*"?META"?[;,\t ]*$', text[:2_000], re.IGNORECASE | re.MULTILINE) is not None


def _sections(text: str) -> dict[str, list[Row]]:
    header = re.search(r'^\s*"?project_id"?\s*([;,\t])|([;,\t])\s*"?project_id', text, re.IGNORECASE | re.MULTILINE)
    sections: dict[str, list[Row]] = {}
    current: list[Row] = []
    for row in split_rows(text, header[1] or header[2] if header else ";"):
        if row.cells[0].upper() in _SECTIONS and not any(row.cells[1:]):
            if row.cells[0].upper() in sections:
                raise InputError(f"line {row.line}: there is a second {row.cells[0]} section")
            current = sections[row.cells[0].upper()] = []
        else:
            current.append(row)
    if missing := [name for name in _SECTIONS if not sections.get(name)]:
        raise InputError(f"the {missing[0]} section is missing or empty; is the file cut off?")
    return sections


def _records(rows: list[Row], needed: list[str]) -> list[Record]:
    columns = [name.lower() for name in rows[0].trimmed]
    for name in needed:
        if columns.count(name) != 1:
            raise InputError(f"line {rows[0].line}: the header needs one column {name!r}")
    for row in rows[1:]:
        if not len(row.trimmed) <= len(columns) <= len(row.cells):
            raise InputError(f"line {row.line}: {counted(len(row.cells), 'cells')}, but the header has {len(columns)}")
    return [(f"line {row.line}", dict(zip(columns, row.cells))) for row in rows[1:]]


def _items(cell: str) -> list[str]:
    return [item.strip() for item in cell.split(",") if item.strip()]


def _ballot(record: Record, projects: dict[str, int], kind: str, longest: int) -> Ballot:
    place, cells = record
    ids = _items(cells["vote"])
    if strangers := [id for id in ids if id not in projects]:
        raise InputError(f"{place}: there is no project {brief(strangers[0])}")
    voter = cells.get("voter_id") or place
    weight = amount(cells["weight"], f"{place}, weight") if "weight" in cells else 1
    if kind in ("approval", "choose-1"):
        return Ballot(voter, {projects[id]: 1 for id in ids}, weight)
    if kind == "ordinal":
        ranked = enumerate(dict.fromkeys(ids))
        return Ballot(voter, {projects[id]: longest - rank for rank, id in ranked}, weight)
    points = [amount(item, f"{place}, points") for item in _items(cells["points"])]
    if len(points) != len(ids):
        raise InputError(f"{place}: {counted(len(ids), 'projects')} but {counted(len(points), 'points')}")
    values: dict[int, Amount] = {}
    for id, value in zip(ids, points):
        values[projects[id]] = values.get(projects[id], 0) + value
    return Ballot(voter, values, weight)


def _ballot_notes(votes: list[Record], kind: str) -> list[str]:
    notes: list[str] = []
    if repeating := [place for place, cells in votes if len(set(ids := _items(cells["vote"]))) < len(ids)]:
        effect = {"ordinal": "its first place counts", "cumulative": "its points are summed"}
        rule = effect.get(kind.replace("scoring", "cumulative"), "it counts once")
        notes.append(
            Caution(
                f"a project is named twice on {counted(len(repeating), 'ballots')}, first on {repeating[0]}; {rule}"
            )
        )
    if kind not in ("cumulative", "scoring") and any(cells.get("points") for _, cells in votes):
        notes.append(Caution(f"the column 'points' is not used, since the vote type is {kind}"))
    if votes and "weight" in votes[0][1]:
        notes.append("each ballot counts as often as its column 'weight' says")
    return notes


def _unapplied(meta: dict[str, str]) -> list[str]:
    """Limits on ballots were met when they were cast. Those on the outcome, but for the budget, have no field here."""
    limits = [f"{key} = {brief(value)}" for key, value in meta.items() if value and _LIMITS_THE_OUTCOME.fullmatch(key)]
    note = f"only the total budget is applied, so a solution may break the file's {' and '.join(limits)}"
    return [Caution(note)] * bool(limits)


def read_pabulib(text: str) -> Reading:
    sections = _sections(text)
    meta = {row.cells[0].lower(): [*row.cells, ""][1] for row in sections["META"]}
    if missing := [key for key in ("budget", "vote_type") if key not in meta]:
        raise InputError(f"META has no {missing[0]!r}")
    kind = meta["vote_type"].lower()
    if kind not in _VOTE_TYPES:
        raise InputError(f"the vote type {brief(kind)} is not known; {suggestion(kind, _VOTE_TYPES)}")
    projects = _records(sections["PROJECTS"], ["project_id", "cost"])
    votes = _records(sections["VOTES"], ["vote", *["points"] * (kind in ("cumulative", "scoring"))])
    for key, found in (("num_projects", projects), ("num_votes", votes)):
        if key in meta and whole_number(meta[key], key) != len(found):
            raise InputError(f"META says {key} is {meta[key]}, but there are {len(found):,}; is the file cut off?")
    index = {cells["project_id"]: position for position, (_, cells) in enumerate(projects)}
    if len(index) < len(projects):
        raise InputError("two projects have the same id")
    longest = max((len(set(_items(cells["vote"]))) for _, cells in votes), default=0)
    default = amount(meta.get("default_score") or "0", "default_score") if kind == "scoring" else 0
    fields = election_fields((_ballot(vote, index, kind, longest) for vote in votes), len(index), default)
    mark = decimal_mark([meta["budget"], *(cells["cost"] for _, cells in projects)], None)
    fields["costs"] = [amount(cells["cost"], f"{place}, cost", mark) for place, cells in projects]
    fields["budget"] = amount(meta["budget"], "budget", mark)
    fields["goods"] = [": ".join(filter(None, [cells["project_id"], cells.get("name")])) for _, cells in projects]
    notes = _totals_note(projects, votes, ends_properly=text.endswith("\n"))
    notes += _ballot_notes(votes, kind) + _unapplied(meta)
    if kind == "ordinal":
        notes.append(f"a ballot's first project is worth {longest}, and each later one 1 less")
    if (factor := math.lcm(*(money.denominator for money in [fields["budget"], *fields["costs"]]))) > 1:
        notes.append(f"costs and the budget are multiplied by {factor} to make them whole")
    return Reading("public-mnw", fields, notes=tuple(notes), kind="a Pabulib election")


def _totals_note(projects: list[Record], votes: list[Record], ends_properly: bool) -> list[str]:
    """The projects' own vote totals can show a file that was cut off inside its last ballot."""
    if votes and "weight" in votes[0][1]:
        return []
    counts = Counter(id for _, cells in votes for id in _items(cells["vote"]))
    for place, cells in projects:
        stated, found = cells.get("votes", ""), counts[cells["project_id"]]
        if stated.isascii() and stated.isdigit() and stated.lstrip("0") != str(found).lstrip("0"):
            message = f"{place}: project {brief(cells['project_id'])} is said to have {stated} votes, but has {found}"
            if not ends_properly:
                raise InputError(f"{message}; is the file cut off? If not, end it with a line break")
            return [f"{message}; the ballots are used"]
    return []
