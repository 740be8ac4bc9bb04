"""The ways through a rule: a `TargetBranch` for each through `construct`, and in it a `MapPath` for each through a map.

`if sum(numbers) % 2: return …` gives two branches, and each has its own tables of the target.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from verify.guarantee import Case, End, LemmaHolds
from verify.lean.problems import LeanProblem
from verify.lean.syntax import Unsupported
from verify.lean.tables import FunctionTable, ItemLayout, Tables
from verify.runtime import Deadline
from verify.symbolic.all_sizes import Basis, Record, now, readings
from verify.symbolic.logic import terms
from verify.symbolic.statement import Computed, Reading
from verify.symbolic.terms import Bool

DIRECTIONS: dict[End, str] = {"source": "forward", "target": "backward"}


def end_of(reading: Reading) -> End | None:
    """Where the certificate is that the reading maps. None for the reading of a lemma."""
    case = reading.case
    if not isinstance(case, Case) or isinstance(case.obligations[0], LemmaHolds):
        return None
    if len(case.premises) != 1 or case.premises[0].kind != "certificate":
        raise Unsupported("only a rule between two yes/no questions, without a gap, is written in Lean")
    return case.premises[0].end


def assumed(reading: Reading, basis: Basis, start: int = 0, stop: int | None = None) -> Bool:
    return terms.conjunction(claim for claim in reading.assumptions[start:stop] if reading.reasons[claim] is basis)


@dataclass(eq=False)
class MapPath:
    reading: Reading
    condition: Bool
    table: FunctionTable
    name: str = ""


@dataclass(eq=False)
class TargetBranch:
    condition: Bool
    hypotheses: Bool
    readings: list[Reading]
    tables: Tables
    paths: dict[End, list[MapPath]]
    name: str = ""
    names: dict[ItemLayout | FunctionTable, str] = field(default_factory=dict)
    """The Lean definition of each layout of named items, and of each table over them."""


def read_branches(
    all_readings: Sequence[Reading],
    source: LeanProblem,
    target: LeanProblem,
    by_position: Collection[str],
    deadline: Deadline,
) -> list[TargetBranch]:
    groups: dict[Bool, list[Reading]] = {}
    for reading in all_readings:
        if reading.target:
            groups.setdefault(assumed(reading, Basis.BRANCH, 0, reading.target.assumed), []).append(reading)
    return [_branch(own, source, target, by_position, deadline) for own in groups.values()]


def _branch(
    own: list[Reading], source: LeanProblem, target: LeanProblem, by_position: Collection[str], deadline: Deadline
) -> TargetBranch:
    """`own` are all readings that take one way through `construct`."""
    by_end = {end: [reading for reading in own if end_of(reading) == end] for end in DIRECTIONS}
    if not all(group and all(reading.solutions for reading in group) for group in by_end.values()):
        raise Unsupported("some way through `construct` has no reading of a map")
    first, made = by_end["target"][0], list[TargetBranch]()
    assert first.target and isinstance(first.target.value, Record) and first.source
    record, unknown, mark = first.target.value, first.source, first.target.assumed

    def script() -> None:
        now().spans.update(first.spans)
        at_target = Tables(record, target.shape, first.solutions[0].parts[0], by_position)
        at_source = Tables(unknown, source.shape, by_end["source"][0].solutions[0].parts[0], ())
        paths = {
            end: [_path(reading, at_target if end == "source" else at_source) for reading in group]
            for end, group in by_end.items()
        }
        conditions = assumed(first, Basis.BRANCH, 0, mark), assumed(first, Basis.HYPOTHESIS)
        made.append(TargetBranch(*conditions, own, at_target, paths))

    if len(list(readings(script, lambda *_: False, deadline))) > 1 or not made:
        raise Unsupported("the entries of the target cannot be read off without splitting cases")
    return made[0]


def _path(reading: Reading, tables: Tables) -> MapPath:
    assert reading.target
    images = [step.value for step in reading.steps if isinstance(step, Computed) and step.kind == "image"]
    # A path that ends before its map has a premise that cannot hold, so any table will do.
    table = tables.solution(images[0]) if images else FunctionTable([None])
    return MapPath(reading, assumed(reading, Basis.BRANCH, reading.target.assumed), table)
