"""A problem as a Lean structure, with what makes an instance valid and a solution a certificate.

It is read from the problem's class alone, and in a store of its own, so that every rule's file has the same text.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from reductions.problems import Problem, Subsets
from reductions.problems.allocation_fields import SortedUtilities
from reductions.problems.problem import summary_of
from verify.lean.definitions import identifier, printed, with_letters, wrapped
from verify.lean.syntax import Code, Unsupported, application, comment
from verify.lean.tables import SolutionShape, TableRow, Tables, shape_of
from verify.runtime import Deadline
from verify.symbolic.all_sizes import Basis, Record, SolutionPart, now, readings, unknown_instance
from verify.symbolic.all_sizes.values.containers import number
from verify.symbolic.all_sizes.values.kinds import ItemBlock, SymbolicSequence, record as record_of
from verify.symbolic.logic import Function, Role, for_all, over, size_name, terms
from verify.symbolic.statement.instances import ReadInstance
from verify.symbolic.statement.readings import Chosen, Transcript
from verify.symbolic.terms import Apply, Bool, Int, fresh_store, in_order


class Unknown(NamedTuple):
    """One function of an instance or a solution, with a row that goes through its arguments."""

    function: Function
    row: TableRow

    @property
    def type(self) -> str:
        return "Int → " * len(self.row.slots) + ("Bool" if self.function.is_truth else "Int")


def _unknown(name: str, row: TableRow, *parts: Int) -> Unknown:
    applied = (term for term in in_order([row.value, *parts]) if isinstance(term, Apply))
    return Unknown(next(term.function for term in applied if term.function.name == name), row)


def bounds_text(function: Function, value: str, radix: str | None = None) -> str | None:
    """What is asked of each value of a function. A choice among no options is asked to be 0."""
    parts = [f"{function.low} ≤ {value}"] * (function.low is not None)
    parts += [f"{value} < max {radix} 1"] if radix else [f"{value} ≤ {function.high}"] * (function.high is not None)
    return " ∧ ".join(parts) or None


class LeanProblem:
    def __init__(self, problem: type[Problem], settings: frozenset[str], deadline: Deadline) -> None:
        self.problem, self.settings = problem, settings
        self.name = identifier("_".join([problem.__name__, *sorted(settings)]))
        self.fields: dict[str, Unknown] = {}
        self.validity: list[Bool] = []
        self.constraints: list[tuple[str, Bool]] = []
        self.solution: Unknown
        self.shape: SolutionShape
        self.part: SolutionPart
        self.own_lengths: set[str] = set()
        """The lists whose length is a field here, and is none in Python."""
        self.radix: Int | None = None
        """The number of options of each choice, if it is the same for all."""
        with fresh_store(writes_out=False):
            paths = list(readings(self._read, lambda *_: False, deadline))
        if len(paths) > 1 or not paths[0].is_finished:
            raise Unsupported(f"the definition of {problem.id} branches on the whole instance")

    def _read(self) -> None:
        record, transcript, reader = unknown_instance(self.problem, self.settings, False), Transcript(), now()

        def demanded(start: int) -> list[Bool]:
            return [claim for claim in reader.assumptions[start:] if reader.reasons[claim] is Basis.VALIDITY]

        self.validity = demanded(0)
        record = self._with_own_lengths(record)
        instance = ReadInstance("source", record, transcript)
        start, solution = len(reader.assumptions), instance.any_solution("x")
        chosen = transcript.steps[-1]
        if not instance.is_question:
            raise Unsupported(f"{self.problem.id} is an optimisation problem here, and not a yes/no question")
        assert isinstance(chosen, Chosen)
        self.part = chosen.parts[0]
        if len(chosen.parts) > 1:
            raise Unsupported("solutions of this kind are not yet written in Lean")
        self.shape = shape_of(instance.space.cls, self.part)
        self.constraints = [("each choice is one of its options", claim) for claim in demanded(start)]
        for text, claim in instance.demands(solution, with_threshold=True):
            self.constraints.append((text.removesuffix(" holds in the source").replace("source's ", ""), claim))
        tables = Tables(record, self.shape, self.part, ())
        self.fields = {
            name: _unknown(name, table.rows[0], *self.validity)
            for name, table in tables.tables.items()
            if any(_mentions(part, name) for part in (table.rows[0].value, *self.validity))
        }
        self.fields = dict(sorted(self.fields.items(), key=lambda item: len(item[1].row.slots)))
        self.solution = _unknown("solution:x.0", tables.solution(solution.value).rows[0])
        if self.shape.space is not Subsets:
            slot = self.part.places[0].value
            radix = number(slot[1] if isinstance(slot, tuple) else instance.space.attributes["count"])
            self.radix = None if terms.free_in(radix) else radix

    def _with_own_lengths(self, instance: Record) -> Record:
        """A list of utilities gets a length of its own, as a rule builds it in other loops than the agents."""
        values = dict(instance.attributes)
        for name, kind in self.problem.fields.items():
            if isinstance(kind, SortedUtilities) and isinstance(old := values[name], SymbolicSequence):
                (block,), size = old.blocks, terms.apply(Function(size_name(name), Role.SIZE, low=0))
                assert isinstance(block.value, Apply)
                self.own_lengths.add(name)
                function, i, j = block.value.function, terms.index(size), terms.index(size)
                rises = terms.implication(terms.below(i, j), terms.at_most(*(terms.apply(function, k) for k in (i, j))))
                self.validity = [claim for claim in self.validity if not _mentions(claim, name)]
                self.validity += [terms.equal(size, block.indices[0].length), over(for_all, (i, j), rises)]
                values[name] = SymbolicSequence(tuple, (ItemBlock((i,), True, terms.apply(function, i), (0, i)),))
        return record_of(self.problem, values)

    def field_name(self, function: Function) -> str:
        dimension = function.dimension
        is_a_field = dimension in self.problem.fields and dimension not in self.fields
        is_a_list = any(name.startswith(f"{dimension}.") for name in self.fields)
        return identifier(
            function.name if not dimension else dimension if is_a_field and not is_a_list else f"{dimension}_count"
        )

    def access(self, function: Function, instance: str) -> str:
        """A function of an instance. An edge may be listed either way round."""
        return f"{instance}.{self.field_name(function)}" + "_joins" * function.is_symmetric

    def _calling(self, term: Apply, arguments: list[str]) -> Code:
        if term.function.name == self.solution.function.name:
            return application("x", arguments)
        if term.function.name not in self.fields:
            raise Unsupported(f"the definition of {self.problem.id} needs `{term.function.name}`, which Lean lacks")
        return application(self.access(term.function, "s"), arguments)

    @property
    def certificate(self) -> str:
        return "accepts" if self.solution.function.is_truth else "certificate"

    def bounded(self) -> list[Unknown]:
        return [unknown for unknown in self.fields.values() if bounds_text(unknown.function, "")]

    def conditions(self) -> list[str]:
        return [f"({printed(claim, self._calling).text} : Bool)" for claim in self.validity]

    def text(self) -> str:
        return "\n".join(map(wrapped, self._lines()))

    def _lines(self) -> Iterator[str]:
        name, solution = self.name, self.solution.type
        yield f"/-- {comment(summary_of(self.problem) or self.problem.id)} -/"
        yield f"structure {name} where"
        yield from (f"  {self.field_name(one.function)} : {one.type}" for one in self.fields.values())
        for function in (one.function for one in self.fields.values() if one.function.is_symmetric):
            own = f"s.{self.field_name(function)}"
            yield f"\ndef {self.access(function, name)} (s : {name}) (u v : Int) : Bool := {own} u v || {own} v u"
        yield f"\nstructure {name}.Valid (s : {name}) : Prop where"
        for function, row in self.bounded():
            letters = " ".join(with_letters(row.indices, {}).values())
            value = f"{self.access(function, 's')} {letters}".strip()
            yield f"  {self.field_name(function)} : {f'∀ {letters}, ' * bool(letters)}{bounds_text(function, value)}"
        yield from (f"  condition_{place} : {text}" for place, text in enumerate(self.conditions()))
        yield f"\n/-- {self._about_solutions()} -/"
        yield f"def {name}.accepts (s : {name}) (x : {solution}) : Bool :="
        for place, (text, claim) in enumerate(self.constraints):
            yield f"  -- {comment(text)}"
            yield f"  {printed(claim, self._calling).argument}" + " &&" * (place + 1 < len(self.constraints))
        yield from ["  true"] * (not self.constraints)
        if not self.solution.function.is_truth:
            radix = None if self.radix is None else printed(self.radix, self._calling).argument
            yield f"\ndef {name}.certificate (s : {name}) (x : {solution}) : Prop :="
            yield f"  (∀ i, {bounds_text(self.solution.function, 'x i', radix)}) ∧ s.accepts x"

    def _about_solutions(self) -> str:
        items = f"item `i` of the {comment(self.shape.dimension)}, counted from 0"
        return (
            f"`x i` says whether {items}, is chosen."
            if self.solution.function.is_truth
            else f"`x i` is the choice for {items}."
        )


def _mentions(whole: Int, name: str) -> bool:
    return any(isinstance(term, Apply) and term.function.name == name for term in in_order([whole]))
