"""Rows and columns of a valuation table that may be no agents or goods: totals, averages, prices and weights."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

from reductions.formats.numbers import Amount
from reductions.formats.options import Caution
from reductions.limits import brief

_TOTAL = re.compile(r"(?i)|σ|all|.*\b((sub)?totals?|totale|totaal|sum|summe|somme|suma|gesamt|razem)\b.*")
_STATISTIC = re.compile(r"(?i)(average|avg|mean|median|min|max|minimum|maximum)\W*")
_COST = re.compile(r"(?i)(cost|price)s?(\W.*)?")
_WEIGHT = re.compile(r"(?i)weights?|counts?|frequency|voters|entitlements?|capacity|budget")
_ENOUGH_TO_TELL = 3


def _is_the_sum(lines: Sequence[Sequence[Amount]], index: int, sums: Sequence[Amount]) -> bool:
    return len(lines) > 2 and any(sums) and all(2 * own == total for own, total in zip(lines[index], sums))


def _advice(name: str, is_agents: bool) -> str | None:
    if name.partition(" ")[0] in ("agent", "good"):  # How `convert` writes a name that would be a keyword.
        return None
    if (name and _TOTAL.fullmatch(name)) or _STATISTIC.fullmatch(name):
        return "remove it if it sums up the others"
    if _COST.fullmatch(name):
        return "if it gives the goods' costs, " + (
            "name it 'cost'" if is_agents else "pass --transpose and name it 'cost'"
        )
    if _WEIGHT.fullmatch(name) and not is_agents:
        return "if it counts equal agents, name it 'multiplicity', and otherwise remove it"
    return None


def _kept(
    lines: Sequence[Sequence[Amount]], names: list[str] | None, is_agents: bool, may_drop: bool, notes: list[str]
) -> list[int]:
    """A line is left out only if both its name and its numbers show it to be a total."""
    sums, kind, kept = [sum(across) for across in zip(*lines)], "an agent" if is_agents else "a good", []
    for index in range(len(lines)):
        shown = brief(names[index]) if names and names[index] else f"number {index + 1} of the {kind.split()[1]}s"
        is_sum = _is_the_sum(lines, index, sums)
        if (
            may_drop
            and is_sum
            and names
            and all(names[:index])
            and all(names[index + 1 :])
            and _TOTAL.fullmatch(names[index])
        ):
            notes.append(f"{shown} is the sum of the others, and left out")
            continue
        is_telling = is_sum and index == len(lines) - 1 and sum(map(bool, sums)) >= _ENOUGH_TO_TELL
        if advice := "it is the sum of the others, so remove it if it is a total" * is_telling or (
            names and _advice(names[index], is_agents)
        ):
            notes.append(Caution(f"{shown} is read as {kind}; {advice}"))
        kept.append(index)
    return kept


def without_totals(fields: dict[str, Any], may_drop: bool, notes: list[str]) -> dict[str, Any]:
    """With a note on whatever is left out, or is kept and looks like no agent or good."""
    values = fields["values"]
    rows = _kept(values, fields.get("agents"), True, may_drop, notes)
    columns = _kept(list(zip(*values)), fields.get("goods"), False, may_drop, notes)
    kept = {"agents": rows, "multiplicities": rows, "goods": columns, "costs": columns}
    if len(rows) == len(values) and len(columns) == len(values[0]):
        return fields
    fitting = {name: places for name, places in kept.items() if name in fields}
    return (
        fields
        | {name: [fields[name][place] for place in places] for name, places in fitting.items()}
        | {"values": [[values[i][j] for j in columns] for i in rows]}
    )


def repeats_noted(names: Sequence[str]) -> list[str]:
    name, times = max(Counter(filter(None, names)).items(), key=lambda pair: pair[1], default=("", 0))
    remedy = "if each line holds an agent, a good and a value, head the columns agent, item and value"
    return [Caution(f"{brief(name)} names {times} lines, and each is read apart; {remedy}")] * (times > 1)
