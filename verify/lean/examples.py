"""`#guard`s that run the Lean definitions on a few instances, and compare them with what CPython gives.

They tie the theorem to the Python: if a problem, `construct` or a map was misread, Lean rejects the file.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import TypeAlias

from reductions.limits import long_integers
from reductions.problems import Graph, Problem
from reductions.problems.problem import entry_count
from reductions.reduction import AnyRule
from verify.generation.drawing import RandomChooser
from verify.lean.construction import Construction
from verify.lean.definitions import wrapped
from verify.lean.problems import LeanProblem, Unknown
from verify.lean.syntax import Unsupported
from verify.lean.tables import ItemLayout
from verify.proving.all_sizes import has_named_vertices
from verify.runtime import Deadline, OutOfTime
from verify.solving import Budget, listed_solutions
from verify.symbolic.all_sizes import Sample
from verify.symbolic.logic import Function, Point, Table, World
from verify.symbolic.terms import Apply, IndexVariable

Entries: TypeAlias = "int | list[Entries]"
_OF_EACH_ANSWER, _LARGEST_TARGET, _WORK_TO_SOLVE = 2, 400, 0.3


class _Listed:
    """A plain instance as lists. `orders` has, for some dimensions, Python's position of each of Lean's items."""

    def __init__(self, problem: LeanProblem, instance: Problem, orders: Mapping[str, Sequence[int]]) -> None:
        self.problem, self.instance, self._orders, self._sample = problem, instance, orders, Sample(instance)

    def _table(self, function: Function) -> Table:
        if function.dimension in self.problem.own_lengths:
            return lambda: len(getattr(self.instance, str(function.dimension)))
        return self._sample.table_of(function)

    def entries(self, unknown: Unknown) -> Entries:
        world, table = World(self._table), self._table(unknown.function)

        def below(indices: Sequence[IndexVariable], point: Point) -> Entries:
            if not indices:
                return (bool if unknown.function.is_truth else int)(table(*point.values()))
            stop = indices[0].length
            order = self._orders.get(stop.function.dimension or "") if isinstance(stop, Apply) else None
            return [below(indices[1:], {**point, indices[0]: at}) for at in order or range(world.value(stop, point))]

        return below(unknown.row.indices, {})

    def solution(self, solution: Hashable) -> Entries:
        part = self.problem.part
        self._sample.set_solution(part, part.of_plain(self.instance.space(), solution))
        return self.entries(self.problem.solution)


def _literal(entries: Entries, unknown: Unknown) -> str:
    with long_integers():
        text = str(entries).lower()
    kind = "Bool" if unknown.function.is_truth else "Int"
    for _ in unknown.row.slots:
        kind = f"List ({kind})" if " " in kind else f"List {kind}"
    return f"({text} : {kind})" if unknown.row.slots else text


def _as_function(entries: Entries, unknown: Unknown) -> str:
    text, letters = _literal(entries, unknown), "ijlpqr"[: len(unknown.row.slots)]
    for letter in letters[:-1]:
        text = f"(listed {text} {letter})"
    return f"fun {' '.join(letters[:-1])} => " * (len(letters) > 1) + "listed " * bool(letters) + text


def _agreement(function: str, entries: Entries, unknown: Unknown) -> str:
    text, values, letters = "", _literal(entries, unknown), "ijlpqr"[: len(unknown.row.slots)]
    for letter in letters:
        text, values = f"{text}each {values} fun {letter} v => ", "v"
    return f"#guard {text}{' '.join([function, *letters])} == {values}"


def _order(layout: ItemLayout, sample: Sample, target: Problem) -> list[int]:
    graphs = (
        name for name, kind in target.fields.items() if isinstance(kind, Graph) and kind.dimension == layout.dimension
    )
    vertices = [vertex for name in graphs for vertex in getattr(target, name)]
    return [
        vertices.index(sample.plain(block.value.vertex, at)) if place is None else sample.world.value(place, at)
        for block in layout.families
        for place in [block.value.position]
        for at in sample.world.points(block.indices, {})
        if sample.world.value(block.condition, at)
    ]


def _solutions(instance: Problem, rng: random.Random, deadline: Deadline) -> list[Hashable]:
    """A certificate if there is one, and then any solution."""
    space = instance.space()
    found = list(listed_solutions(instance, 1, deadline, Budget(_WORK_TO_SOLVE)))
    return list(dict.fromkeys([*found, *([] if 0 in space.radices else [space.draw(RandomChooser(rng))])]))


def _about(number: int, source: Problem, rule: AnyRule, construction: Construction, deadline: Deadline) -> list[str]:
    target, sample, rng = rule.construct(source), Sample(source), random.Random(number)
    branch = next(one for one in construction.branches if sample.world.value(one.condition))
    orders = {name: _order(layout, sample, target) for name, layout in branch.tables.layouts.items()}
    before, after = _Listed(construction.source, source, {}), _Listed(construction.target, target, orders)
    name, built = f"source_{number}", f"(construct source_{number})"
    lines = [f"def {name} : {before.problem.name} where"]
    for unknown in before.problem.fields.values():
        lines.append(
            f"  {before.problem.field_name(unknown.function)} := {_as_function(before.entries(unknown), unknown)}"
        )
    lines += [f"#guard let s := {name}; {condition}" for condition in before.problem.conditions()]
    lines += [f"#guard hypotheses {name}"] * (construction.hypotheses is not True)
    lines += [
        _agreement(after.problem.access(u.function, built), after.entries(u), u) for u in after.problem.fields.values()
    ]
    for own, other, text, direction in ((before, after, name, "forward"), (after, before, built, "backward")):
        mapping: Callable[..., Hashable] = (
            getattr(rule, direction) if getattr(rule, f"has_{direction}") else lambda _, x: x
        )
        for solution in _solutions(own.instance, rng, deadline):
            given, is_accepted = (
                _as_function(own.solution(solution), own.problem.solution),
                own.instance.accepts(solution),
            )
            lines.append(f"#guard {'!' * (not is_accepted)}{text}.accepts ({given})")
            if is_accepted:
                image = other.solution(other.instance.space().parse(mapping(source, solution)))
                lines.append(_agreement(f"{direction} {name} ({given})", image, other.problem.solution))
    return lines


def examples(
    sources: Iterable[Problem], rule: AnyRule, construction: Construction, deadline: Deadline
) -> Iterator[str]:
    """The largest few sources with each answer, among those whose targets are small."""
    by_answer: dict[bool, list[Problem]] = {True: [], False: []}
    for source in dict.fromkeys(source for source in sources if not has_named_vertices(source)):
        if entry_count(rule.construct(source)) <= _LARGEST_TARGET:
            with suppress(OutOfTime):
                by_answer[bool(listed_solutions(source, 1, deadline, Budget(_WORK_TO_SOLVE)))].append(source)
    chosen = [
        (answer, one) for answer, own in by_answer.items() for one in sorted(own, key=entry_count)[-_OF_EACH_ANSWER:]
    ]
    found = 0
    for answer, source in chosen:
        with suppress(OutOfTime):
            lines = _about(found, source, rule, construction, deadline)
            found += 1
            yield "\n".join([f"-- A {'yes' if answer else 'no'}-instance.", *map(wrapped, lines)])
    if not found:
        raise Unsupported("no instance is small enough to compare the Lean definitions with CPython")
