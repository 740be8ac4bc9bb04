"""From ballots to public goods."""

import math
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from reductions.errors import InputError
from reductions.formats.numbers import Amount
from reductions.limits import require_count, require_room


class Ballot(NamedTuple):
    voter: str
    values: Mapping[int, Amount]
    weight: Amount = 1


def election_fields(ballots: Iterable[Ballot], goods: int, default: Amount = 0) -> dict[str, Any]:
    """Equal ballots become one row. Fractional weights are scaled together, which changes neither objective's order."""
    require_count(goods, "candidates")
    merged: dict[frozenset[tuple[int, Amount]], list[Ballot]] = {}
    for ballot in ballots:
        if ballot.weight:
            merged.setdefault(frozenset(item for item in ballot.values.items() if item[1] != default), []).append(
                ballot
            )
    if not merged:
        raise InputError("the file holds no ballot")
    require_room(len(merged) * goods, "the table of distinct ballots")
    rows = [[default] * goods for _ in merged]
    for row, values in zip(rows, merged):
        for good, value in values:
            row[good] = value
    weights = [sum(ballot.weight for ballot in equal) for equal in merged.values()]
    factor = math.lcm(*(weight.denominator for weight in weights))
    names = [equal[0].voter + (f" and {len(equal) - 1} more" if len(equal) > 1 else "") for equal in merged.values()]
    return {"values": rows, "multiplicities": [int(weight * factor) for weight in weights], "agents": names}
