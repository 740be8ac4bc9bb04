"""PrefLib's ordinal (soc, soi, toc, toi) and categorical (cat) files, and the ordinal ones of before 2022."""

from __future__ import annotations

import re
from typing import NamedTuple

from reductions.errors import InputError
from reductions.formats.document import Reading
from reductions.formats.elections import Ballot, election_fields
from reductions.formats.options import Caution
from reductions.formats.text import whole_number
from reductions.limits import brief, require_count

_TYPES = ("soc", "soi", "toc", "toi", "cat")
_BAD = re.compile(
    r"(?i)\b(no|not|never|dis\w+|un\w+|hate\w*|worst|bad|poor|least|low\w*|reject\w*|conflict\w*|against)\b"
)
_GOOD = re.compile(r"(?i)\b(yes|approve\w*|agree\w*|like\w*|love\w*|prefer\w*|best|good|excellent|high\w*|accept\w*)\b")


class _Order(NamedTuple):
    place: str
    voters: int
    groups: list[list[int]]
    """Ranks or categories as written, with the alternatives' own numbers."""


def is_preflib(text: str) -> bool:
    has_header = re.search(r"^#\s*(NUMBER ALTERNATIVES|DATA TYPE)\s*:", text, re.MULTILINE | re.IGNORECASE)
    return bool(has_header or _old_layout(text))


def _old_layout(text: str) -> tuple[dict[str, str], list[_Order]] | None:
    """A count, "number,name" for each alternative, "voters,votes,orders", and then lines of "multiplicity,order"."""
    if not (start := re.match(r"\s*([1-9][0-9]{0,6})[ \t]*\n[01] *,", text)):
        return None
    lines = [(f"line {n}", line.partition(",")) for n, line in enumerate(text.split("\n"), 1) if line.strip()]
    count = int(start[1])
    if len(lines) < count + 2 or not re.fullmatch(r"\d+, *\d+, *\d+", "".join(lines[count + 1][1]).strip()):
        return None
    header = {"DATA TYPE": "toi", "NUMBER ALTERNATIVES": start[1], "NUMBER VOTERS": lines[count + 1][1][0].strip()}
    header |= {f"ALTERNATIVE NAME {number.strip()}": name.strip() for _, (number, _, name) in lines[1 : count + 1]}
    return header, [_order(place, voters, rest) for place, (voters, _, rest) in lines[count + 2 :]]


def _layout(text: str) -> tuple[dict[str, str], list[_Order]]:
    header, orders = dict[str, str](), []
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        key, colon, rest = line.partition(":")
        if line.startswith("#"):
            header[" ".join(key[1:].upper().split())] = rest.strip()
        elif line and header.get("DATA TYPE", "soc").lower() not in _TYPES:
            break
        elif line and not colon:
            raise InputError(f"line {number}: expected 'multiplicity: preference'; is the file cut off?")
        elif line:
            orders.append(_order(f"line {number}", key, rest))
    return header, orders


def _order(place: str, voters: str, preference: str) -> _Order:
    pieces = re.findall(r"\{[^{}]*\}|[^,\s{}]+|[{}]", preference)
    tokens = [re.findall(r"[^,\s]+", piece[1:-1] if len(piece) > 1 and piece[0] == "{" else piece) for piece in pieces]
    order = _Order(place, whole_number(voters.strip(), place), [[whole_number(t, place) for t in ts] for ts in tokens])
    if order.voters < 0:
        raise InputError(f"{place}: the multiplicity is negative")
    return order


def _numbered(header: dict[str, str], key: str) -> dict[int, str]:
    found = ((re.fullmatch(rf"{key} ([0-9]{{1,18}})", name), value) for name, value in header.items())
    return dict(sorted((int(match[1]), value) for match, value in found if match))


def _alternatives(header: dict[str, str], orders: list[_Order]) -> dict[int, str]:
    """Their names by number. Unless all are named, the numbers run from 1, or from 0 if that one appears."""
    count = whole_number(header["NUMBER ALTERNATIVES"], "NUMBER ALTERNATIVES")
    names = _numbered(header, "ALTERNATIVE NAME")
    require_count(count, "alternatives")
    first = 0 if 0 in names or any(0 in group for order in orders for group in order.groups) else 1
    numbers = names.keys() if len(names) == count else range(first, first + count)
    if strangers := [number for number in names if number not in numbers]:
        raise InputError(f"the header names alternative {strangers[0]}, but NUMBER ALTERNATIVES is {count}")
    return {number: names.get(number) or str(number) for number in numbers}


def _require_known(order: _Order, alternatives: dict[int, str], kind: str) -> None:
    named = [alternative for group in order.groups for alternative in group]
    if strangers := [alternative for alternative in named if alternative not in alternatives]:
        low, high = min(alternatives, default=1), max(alternatives, default=0)
        declared = f"declares {low} to {high}" if high - low < len(alternatives) else "does not declare it"
        raise InputError(f"{order.place}: alternative {brief(strangers[0])} is named, but the header {declared}")
    if len(set(named)) < len(named):
        raise InputError(f"{order.place}: an alternative is named twice")
    if kind in ("soc", "toc") and len(named) != len(alternatives):
        raise InputError(
            f"{order.place}: a {kind} order ranks all {len(alternatives)} alternatives; is the file cut off?"
        )


def _liking(name: str) -> int:
    return -1 if _BAD.search(name) else int(bool(_GOOD.search(name)))


def _best_is_last(names: list[str], best: str | None, notes: list[str]) -> bool:
    """The format puts the best category first, but published files do not all keep to that."""
    if best or len(names) < 2:
        return best == "last"
    trend = _liking(names[-1]) - _liking(names[0])
    chosen, other = (names[-1], "first") if trend > 0 else (names[0], "last")
    note = f"the category {brief(chosen)} is taken for the best; --best {other} says otherwise"
    notes.append(note if trend < 0 else Caution(note))
    return trend > 0


def read_preflib(text: str, best: str | None) -> Reading:
    header, orders = _old_layout(text) or _layout(text)
    kind = header.get("DATA TYPE", "").lower()
    if kind not in _TYPES or "NUMBER ALTERNATIVES" not in header:
        found = f", not {brief(kind)}" * (kind not in ("", *_TYPES))
        raise InputError(f"a PrefLib header needs NUMBER ALTERNATIVES, and a DATA TYPE from {', '.join(_TYPES)}{found}")
    voters = sum(order.voters for order in orders)
    if whole_number(header.get("NUMBER VOTERS") or str(voters), "NUMBER VOTERS") != voters:
        raise InputError(f"the header announces {header['NUMBER VOTERS']} voters, but there are {brief(voters)}")
    alternatives, names = _alternatives(header, orders), list(_numbered(header, "CATEGORY NAME").values())
    widest = len(names) or max((len(order.groups) for order in orders), default=0)
    categories = whole_number(header.get("NUMBER CATEGORIES") or str(widest), "NUMBER CATEGORIES")
    ranked = "categories" if kind == "cat" else "alternatives"
    notes = [f"an alternative is worth the number of {ranked} below it, and 0 if unlisted"]
    is_rising = kind == "cat" and _best_is_last(names, best, notes)
    position, ballots = {number: index for index, number in enumerate(alternatives)}, []
    for order in orders:
        _require_known(order, alternatives, kind)
        if kind == "cat" and len(order.groups) > categories:
            raise InputError(f"{order.place}: there are only {categories} categories")
        values, below = {}, max(categories, 2) if kind == "cat" else len(alternatives)
        for rank, group in enumerate(order.groups):
            below -= 1 if kind == "cat" else len(group)
            values.update({position[number]: rank if is_rising else below for number in group})
        ballots.append(Ballot(order.place, values, order.voters))
    fields = election_fields(ballots, len(alternatives)) | {"goods": list(alternatives.values())}
    options = frozenset({"best"} if kind == "cat" else ())
    return Reading("public-mnw", fields, notes=tuple(notes), kind="a PrefLib election", options=options)
