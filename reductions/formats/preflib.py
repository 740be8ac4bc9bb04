"""PrefLib's ordinal (soc, soi, toc, toi) and categorical (cat) files."""

from __future__ import annotations

import re

from reductions.errors import InputError
from reductions.formats.document import Reading
from reductions.formats.elections import Ballot, election_fields
from reductions.formats.text import whole_number
from reductions.limits import brief

_TYPES = ("soc", "soi", "toc", "toi", "cat")


def _groups(preference: str, place: str, alternatives: int) -> list[list[int]]:
    """Ranks or categories, best first, with alternatives counted from 0."""
    pieces = re.findall(r"\{[^{}]*\}|[^,\s{}]+|[{}]", preference)
    groups = [
        [
            whole_number(token, place) - 1
            for token in re.findall(r"[^,\s]+", piece[1:-1] if len(piece) > 1 and piece[0] == "{" else piece)
        ]
        for piece in pieces
    ]
    named = [alternative for group in groups for alternative in group]
    if strangers := [alternative + 1 for alternative in named if not 0 <= alternative < alternatives]:
        raise InputError(
            f"{place}: alternative {brief(strangers[0])} is named, but the header declares 1 to {alternatives}"
        )
    if len(set(named)) < len(named):
        raise InputError(f"{place}: an alternative is named twice")
    return groups


def read_preflib(text: str) -> Reading:
    header: dict[str, str] = {}
    lines = []
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        key, colon, rest = line.partition(":")
        if line.startswith("#"):
            header[" ".join(key[1:].upper().split())] = rest.strip()
        elif line and not colon:
            raise InputError(f"line {number}: expected 'multiplicity: preference'; is the file cut off?")
        elif line:
            lines.append((f"line {number}", whole_number(key.strip(), f"line {number}"), rest))
    kind = header.get("DATA TYPE", "").lower()
    if kind not in _TYPES or "NUMBER ALTERNATIVES" not in header:
        raise InputError(f"the header needs NUMBER ALTERNATIVES, and a DATA TYPE from {', '.join(_TYPES)}")
    alternatives = whole_number(header["NUMBER ALTERNATIVES"], "NUMBER ALTERNATIVES")
    voters = sum(weight for _, weight, _ in lines)
    if whole_number(header.get("NUMBER VOTERS") or str(voters), "NUMBER VOTERS") != voters:
        raise InputError(f"the header announces {header['NUMBER VOTERS']} voters, but there are {brief(voters)}")
    rankings = [_groups(preference, place, alternatives) for place, _, preference in lines]
    named_categories = sum(key.startswith("CATEGORY NAME") for key in header)
    categories = whole_number(
        header.get("NUMBER CATEGORIES") or str(named_categories or max(map(len, rankings), default=0)),
        "NUMBER CATEGORIES",
    )
    ballots = []
    for (place, weight, _), groups in zip(lines, rankings):
        if weight < 0 or (kind == "cat" and len(groups) > categories):
            raise InputError(
                f"{place}: "
                + ("the multiplicity is negative" if weight < 0 else f"there are only {categories} categories")
            )
        if kind in ("soc", "toc") and sum(map(len, groups)) != alternatives:
            raise InputError(f"{place}: a {kind} order ranks all {alternatives} alternatives; is the file cut off?")
        values, below = {}, max(categories, 2) if kind == "cat" else alternatives
        for group in groups:
            below -= 1 if kind == "cat" else len(group)
            values.update(dict.fromkeys(group, below))
        ballots.append(Ballot(place, values, weight))
    fields = election_fields(ballots, alternatives)
    fields["goods"] = [header.get(f"ALTERNATIVE NAME {i}") or str(i) for i in range(1, alternatives + 1)]
    ranked = "categories" if kind == "cat" else "alternatives"
    note = f"an alternative is worth the number of {ranked} below it, and 0 if unlisted"
    return Reading("public-mnw", fields, notes=(note,), kind="a PrefLib election")
