"""A rule read once with its source's contents unknown, so that a page can rebuild the target after any edit."""

from __future__ import annotations

import random
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from reductions.errors import HypothesisError, InputError
from reductions.formats.json_types import JsonObject
from reductions.problems import Problem
from reductions.problems.chooser import Chooser
from reductions.problems.editing import FLAG, Address, Control, controls_of, edited, random_edits
from reductions.problems.graph_fields import graph_of
from reductions.problems.problem import Part, sizes_of, values_of
from reductions.reduction import AnyRule
from verify.runtime import Deadline, OutOfTime, Unfollowable
from verify.symbolic.fixed_size import (
    Asker,
    Explorer,
    NeedsBound,
    Path,
    SymbolicChooser,
    as_network,
    entries,
    follow,
    number_term,
    one_of_them,
    under,
)
from verify.symbolic.smt import Limits, Model, bounds, open_session, terms
from verify.symbolic.terms import Term
from verify.teaching.examples import labels_or_none
from verify.teaching.playable import End
from verify.teaching.programs import Inputs, Marked, Tree, record, tree_of

_WORK_FOR_EACH_PART, _SECONDS = 500_000, 60
_MOST_CASES, _MOST_CONTROLS, _LARGEST_DIMENSION, _EDITS_COMPARED, _EDITS_LABELLED = 12, 120, 80, 6, 24


@dataclass
class Room:
    """The most that any edit can make an instance hold."""

    sizes: dict[str, int] = field(default_factory=dict)
    vertices: dict[Hashable, Part | None] = field(default_factory=dict)
    """Each with its label, if it was seen with one."""
    edges: dict[tuple[Hashable, Hashable], None] = field(default_factory=dict)

    def widen(self, instance: Problem) -> None:
        for name in instance.dimensions():
            least, most = bounds(number_term(sizes_of(instance)[name]))
            if most is None or (least != most > _LARGEST_DIMENSION):
                raise Unfollowable("the instance may grow too large for a page")
            self.sizes[name] = max(self.sizes.get(name, 0), most)
        for graph in (found for found in map(as_network, values_of(instance).values()) if found is not None):
            self.vertices |= dict.fromkeys(vertex for _, vertex, _ in graph.entries())
            self.edges |= {(u, v): None for u, v, _ in graph.links() if graph.has_arcs or (v, u) not in self.edges}

    def note_labels(self, graph: Iterable[Hashable], parts: Sequence[Part]) -> None:
        """A vertex keeps its longest name, for which a drawing must leave room."""
        for vertex, part in zip(graph, parts):
            if (known := self.vertices.get(vertex)) is None or (
                known.gadget == part.gadget and len(known.name) < len(part.name)
            ):
                self.vertices[vertex] = part


@dataclass
class Tracing:
    """`controls` may be none, and `program` is what the page's script evaluates."""

    controls: list[Control]
    program: JsonObject
    rooms: dict[str, Room]
    is_whole: bool
    """Whether the labels, both definitions and the maps were all read within the budget."""


def live_tracing(rule: AnyRule, source: Problem) -> Tracing | str:
    """With as many of the source's fields open to change as the rule can be followed on, or why there is none.

    The later fields go first.
    """
    controls = controls_of(source)
    fields = list(dict.fromkeys(control.address[0] for control in controls))
    found: Tracing | str = "it is too large" if controls else "it has nothing to change"
    for count in range(len(fields), 0, -1) if len(controls) <= _MOST_CONTROLS else ():
        found = _attempt(rule, source, [c for c in controls if c.address[0] in fields[:count]], False)
        if isinstance(found, Tracing):
            break
    return found


def fixed_tracing(rule: AnyRule, source: Problem) -> Tracing | None:
    """Of this one instance."""
    best = None
    for one_by_one in (False, True):
        if isinstance(found := _attempt(rule, source, [], one_by_one), Tracing) and (best := found).is_whole:
            break
    return best


def _attempt(rule: AnyRule, source: Problem, controls: list[Control], one_by_one: bool) -> Tracing | str:
    bound = None
    while True:
        with open_session(Limits(Deadline(_SECONDS), _WORK_FOR_EACH_PART)) as session:
            try:
                return _PageTracer(rule, source, controls, Explorer(session, bound), one_by_one).tracing()
            except NeedsBound as need:
                if bound is not None or any(control.value > need.bound for control in controls if not control.options):
                    return f"the rule is followed only on numbers up to {need.bound}"
                bound = need.bound
            except (Unfollowable, OutOfTime, InputError) as reason:
                return str(reason)


class _PageTracer:
    def __init__(
        self, rule: AnyRule, source: Problem, controls: list[Control], explorer: Explorer, one_by_one: bool
    ) -> None:
        self._rule, self._source, self._explorer, self._one_by_one = rule, source, explorer, one_by_one
        self._controls, self._inputs, self._rooms = controls, Inputs(), {"source": Room(), "target": Room()}
        self._variables: list[list[Term]] = []
        self._unknowns: dict[Address, int] = {}
        chooser = SymbolicChooser("v", explorer.bound)
        for slot, control in enumerate(controls):
            before = len(chooser.variables)
            if control.options:
                unknown = chooser.flag() if control.options == FLAG else chooser.among(control.options)
            else:
                unknown = Asker(explorer).computed(partial(_at_least, control.least, chooser))
            self._unknowns[control.address] = unknown
            self._variables.append(chooser.variables[before:])
            self._inputs.note("edits", slot, self._variables[-1])

    def _ends(self) -> tuple[Problem, Problem | BaseException]:
        example, unknowns, build = self._source, self._unknowns, self._rule.construct
        source = follow(lambda: edited(example, unknowns)) if unknowns else example
        try:
            return source, follow(lambda: build(source), one_of_them) if unknowns else build(source)
        except Exception as refusal:
            return source, refusal

    def _paths(self) -> Iterator[Path]:
        for number, path in enumerate(self._explorer.paths(self._ends)):
            if path.lost or number == _MOST_CASES:
                raise path.lost or Unfollowable(
                    f"the code branches in over {_MOST_CASES} ways on the source's contents"
                )
            yield path

    def tracing(self) -> Tracing:
        paths, cases, built = list(self._paths()), [], []
        self._require_faithful(paths)
        for path in paths:
            case: dict[str, Tree] = {"when": Marked(terms.conjunction(path.conditions))}
            cases.append(case)
            if path.error or isinstance(path.result[1], BaseException):
                case["refusal"] = _refusal(self._source, path)
                continue
            asker, ends = Asker(self._explorer, path), {}
            for side, instance in zip(("source", "target"), path.result):
                ends[side] = End(side, instance, asker, self._inputs, self._one_by_one)
                asker.computed(partial(self._rooms[side].widen, instance))
                case[side] = ends[side].data
            built.append((case, asker, ends))
        outcomes = [self._within_budget(steps) for steps in self._parts(built)]
        self._label_vertices()
        data: dict[str, Tree] = {"cases": cases, "bound": self._explorer.bound}
        return Tracing(self._controls, self._inputs.program(data), self._rooms, all(outcomes))

    def _within_budget(self, steps: Iterable[Callable[[], None]]) -> bool:
        """What cannot be traced is left out, and the page says so where it would need it."""
        session = self._explorer.session
        session.limits.work = session.work + _WORK_FOR_EACH_PART
        with suppress(OutOfTime, Unfollowable):
            for step in steps:
                step()
            return True
        return False

    def _add_labels(self, case: dict[str, Tree], asker: Asker) -> None:
        labels, source = self._rule.labels, asker.path.result[0]

        def finish(found: Any) -> Tree:
            found = one_of_them(found)
            return record({name: tree_of(found.get(name)) for _, name, _ in entries(found)})

        paths = [path for path in asker.paths(lambda: labels(source), finish) if not path.error]
        case["labels"] = [[Marked(terms.conjunction(path.own_conditions)), path.result] for path in paths]

    def _parts(self, built: list[tuple[dict[str, Tree], Asker, dict[str, End]]]) -> Iterator[list[Callable[[], None]]]:
        pairs = [ends for _, _, ends in built]
        yield [partial(self._add_labels, case, asker) for case, asker, _ in built]
        for here, there, direction in (("source", "target", "forward"), ("target", "source", "backward")):
            yield [ends[here].trace_constraints for ends in pairs]
            if getattr(self._rule, f"has_{direction}"):
                yield [partial(ends[here].trace_map, getattr(self._rule, direction), ends[there]) for ends in pairs]

    def _label_vertices(self) -> None:
        """From plain instances: the example, the one with every edge and member, and some others."""
        room, rng = self._rooms["target"], random.Random(0)
        fullest = {control.address: control.options[-1] for control in self._controls if control.options}
        others = [random_edits(self._controls, rng, 1 + count % 6) for count in range(_EDITS_LABELLED)]
        for values in [{}, fullest, *others][: None if self._controls else 1] if room.vertices else ():
            with suppress(Exception):
                target = self._rule.construct(source := edited(self._source, values))
                room.note_labels(graph_of(target), labels_or_none(self._rule, source, target).get("vertices", ()))

    def _model(self, values: Mapping[Address, int]) -> Model:
        given: dict[Term, int] = {}
        for control, variables in zip(self._controls, self._variables):
            value = values.get(control.address, control.value)
            digit = control.digit_of(value)
            given |= {variable: digit > place if control.options else digit for place, variable in enumerate(variables)}
        return Model(given)

    def _require_faithful(self, paths: list[Path]) -> None:
        """On a few edits, the terms must give what the plain code gives."""
        rng, most = random.Random(0), self._explorer.bound
        for how_many in range(_EDITS_COMPARED if self._controls else 0):
            values = random_edits(self._controls, rng, how_many)
            if most is not None and any(value > most for value in values.values()):
                continue
            model = self._model(values)
            path = next(path for path in paths if all(map(model.value, path.conditions)))
            is_built = not path.error and not isinstance(path.result[1], BaseException)
            try:
                plain = self._rule.construct(edited(self._source, values))
            except Exception:
                plain = None
            if plain != (under(model, path.result[1]) if is_built else None):
                raise Unfollowable("the rule gives one result on unknowns and another on plain values")


def _at_least(least: int, chooser: Chooser) -> int:
    return chooser.number() + least


def _refusal(source: Problem, path: Path) -> str:
    if path.error:
        return f"This is no instance of {source.id}: {path.error}."
    error = path.result[1]
    return (
        f"{error}."
        if isinstance(error, HypothesisError)
        else f"The rule's construct raises {type(error).__name__} here."
    )
