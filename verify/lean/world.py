"""What one part of the Lean proof may speak of: a source, perhaps a certificate, and the functions that they give.

Each unknown function gets a short definition, such as `def f1 (w : World) (i0 : Int) := w.s.numbers i0`, and a lemma
with its bounds.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from verify.guarantee import End
from verify.lean.branches import TargetBranch
from verify.lean.construction import Construction
from verify.lean.items import NamedItem, NamedItems
from verify.lean.problems import LeanProblem, bounds_text
from verify.lean.rewriting import Rewriter
from verify.lean.rows import OptionCount, Rows
from verify.lean.syntax import Unsupported
from verify.lean.tables import FunctionTable, ItemLayout
from verify.lean.theory import Hints, Theory, using
from verify.lean.translating import Instantiation, NeedsPositions
from verify.symbolic.all_sizes import Value
from verify.symbolic.all_sizes.values.kinds import SymbolicSequence
from verify.symbolic.logic import Function, Role, terms
from verify.symbolic.terms import Apply, IndexVariable, Int, Term, in_order


class LeanWorld:
    """`end` says whose certificate is given, if any."""

    def __init__(self, construction: Construction, branch: TargetBranch, end: End | None) -> None:
        self.construction, self.branch, self.end = construction, branch, end
        self.theory = Theory(self._name_of)
        self.rewriter = Rewriter(self.theory)
        self.items = NamedItems(self.theory, branch.names)
        self._functions: dict[Function, str] = {}
        self._indices: list[IndexVariable] = []

    def _any(self, count: int) -> list[IndexVariable]:
        """Indices for the arguments of a definition."""
        self._indices += [terms.index(None) for _ in range(count - len(self._indices))]
        return self._indices[:count]

    def wrapper(self, value: str, arity: int, is_truth: bool) -> tuple[str, str]:
        """A name for a Lean function, and that name applied to any arguments."""
        indices = self._any(arity)
        arguments = "".join(f" {self.theory.index(index)}" for index in indices)
        name = self.theory.define("f", indices, "Bool" if is_truth else "Int", value + arguments)
        return name, f"{name} w{arguments}"

    def _state(self, statement: str | None, trigger: str, tactics: str) -> None:
        if statement:
            self.theory.always_use(self.theory.lemma(statement, tactics, has_ranges=False), trigger)

    def _name_of(self, term: Apply) -> str:
        if (function := term.function) not in self._functions:
            self._declare(function, len(term.arguments))
        return self._functions[function]

    def _declare(self, function: Function, arity: int) -> None:
        source = self.construction.source
        if function.position_in:
            ranking, family = function.position_in
            indices, value = ranking.indices_of(family), self.theory.as_defined(ranking.positions[family], [])
            self._functions[function] = name = self.theory.define("f", indices, "Int", f"max {value} 0")
            applied = " ".join([name, "w", *map(self.theory.index, indices)])
            self._state(f"0 ≤ {applied}", applied, "exact Int.le_max_right _ _")
        elif function.role in (Role.ORDER, Role.NAME_RANK):
            value = (
                "(fun a : Int => a)" if function.role is Role.NAME_RANK else f"(fun ({'_ ' * arity}: Int) => (0 : Int))"
            )
            self._functions[function], applied = self.wrapper(value, arity, False)
            self._state(f"{applied} = {applied.split()[-1] if function.role is Role.NAME_RANK else 0}", applied, "rfl")
        elif function.role is Role.SOLUTION:
            self._declare_solution(function, arity)
        elif function.name in source.fields:
            self._functions[function], applied = self.wrapper(source.access(function, "w.s"), arity, function.is_truth)
            name, _, *arguments = applied.split()
            proof = f"exact w.valid.{source.field_name(function)} {' '.join(arguments)}"
            self._state(bounds_text(function, applied), applied, proof)
            if function.is_symmetric:
                self._state(f"{applied} = {name} w {arguments[1]} {arguments[0]}", applied, "exact Bool.or_comm _ _")
        else:
            raise Unsupported(f"the proof needs `{function.name.rstrip(':')}`, which is not yet written in Lean")

    def _declare_solution(self, function: Function, arity: int) -> None:
        construction, indices = self.construction, self._any(arity)
        problem = construction.source if self.end == "source" else construction.target
        layout, family = construction.family_of(function, self.branch) if self.end == "target" else (None, 0)
        point = (
            self.items.number(NamedItem(layout, family, tuple(indices))) if layout else self.theory.index(indices[0])
        )
        name = self.theory.define("f", indices, "Bool" if function.is_truth else "Int", f"w.x {point}")
        self._functions[function], applied = name, " ".join([name, "w", *map(self.theory.index, indices)])
        if not function.is_truth:
            radix, statement = self.radix(problem, self.given()), f"{bounds_text(function, applied)}"
            statement += "" if function.stop is None else f" ∧ {applied} < {self.theory.text(function.stop)}"
            known = bounds_text(problem.solution.function, applied, radix.text if radix else None)
            self._state(
                statement, applied, f"have : {known} := w.given.1 {point}; {using(radix.hints if radix else [])}"
            )

    def rows(self, table: FunctionTable, function: Function) -> Rows:
        return Rows(table, function, self.rewriter, self.items, self.branch.names)

    def radix(self, problem: LeanProblem, translation: Instantiation) -> OptionCount | None:
        return None if problem.radix is None else OptionCount(*translation.of(problem.radix, hints := Hints()), hints)

    # The four uses of a definition

    def source(self, solution: tuple[str, FunctionTable] | None = None) -> Instantiation:
        """The source's definition, of the given certificate or else of what `backward` returns."""
        return Instantiation(self.rewriter, self.items, _Meaning(self, self.construction.source, None, solution))

    def target(self, solution: tuple[str, FunctionTable] | None = None) -> Instantiation:
        return Instantiation(self.rewriter, self.items, _Meaning(self, self.construction.target, self.branch, solution))

    def given(self) -> Instantiation:
        return self.source() if self.end == "source" else self.target()

    def chosen(self, arguments: Sequence[Int | NamedItem], name: str, hints: Hints) -> Int:
        """The given certificate at an item, in the reading's own terms."""
        (argument,), step = arguments, self.branch.paths[self.end or "source"][0].reading.solutions[0]
        layout = self.branch.tables.layouts[self.construction.target.shape.dimension] if self.end == "target" else None
        if layout and not layout.is_plain and not isinstance(argument, NamedItem):
            raise NeedsPositions(layout.dimension)
        functions = {
            term.function.name: term.function for term in in_order(_terms_in(step.value)) if isinstance(term, Apply)
        }
        family, indices = (argument.family, argument.indices) if isinstance(argument, NamedItem) else (0, (argument,))
        if (function := functions.get(f"solution:{step.name}.{family}")) is None:
            raise Unsupported("the target's items may repeat")
        found = terms.apply(function, *indices)
        hints.append(f"show {name} w {self.items.point(argument)} = {self.theory.text(found)} from rfl")
        return found


def _terms_in(solution: Value) -> Iterator[Int]:
    if isinstance(solution, SymbolicSequence):
        for block in solution.blocks:
            yield from (block.guard, *_terms_in(block.value))
    elif isinstance(solution, Term):
        yield solution


class _Meaning:
    """Without a branch, the instance is the source. Without a map's name and table, the solution is the given one."""

    def __init__(
        self,
        world: LeanWorld,
        problem: LeanProblem,
        branch: TargetBranch | None,
        image: tuple[str, FunctionTable] | None,
    ) -> None:
        self._world, self._problem, self._branch, self._image = world, problem, branch, image

    def name_of(self, term: Apply) -> str:
        function, world = term.function, self._world
        if function.role is Role.SOLUTION:
            value = f"{self._image[0]} w.s w.x" if self._image else "id w.x"
        else:
            value = self._problem.access(function, f"({self._branch.name} w.s)" if self._branch else "w.s")
        return world.wrapper(value, len(term.arguments), function.is_truth)[0]

    def layout_of(self, size: Function) -> ItemLayout | None:
        layout = self._branch.tables.layouts.get(size.dimension or "") if self._branch else None
        return layout if layout and not layout.is_plain else None

    def applied(self, term: Apply, arguments: Sequence[Int | NamedItem], hints: Hints) -> Int:
        world, function, name = self._world, term.function, self.name_of(term)
        if function.role is Role.SOLUTION:
            if self._image is None:
                return world.chosen(arguments, name, hints)
            return world.rows(self._image[1], function).value_at(name, arguments, hints)
        if self._branch is None:
            return terms.apply(function, *(argument for argument in arguments if not isinstance(argument, NamedItem)))
        rows = world.rows(self._branch.tables.tables[function.name], function)
        if not function.is_symmetric:
            return rows.value_at(name, arguments, hints)
        listed = world.wrapper(f"({self._branch.name} w.s).{self._problem.field_name(function)}", 2, True)[0]
        u, v = map(world.items.point, arguments)
        hints.append(f"show {name} w {u} {v} = true ↔ ({listed} w {u} {v} || {listed} w {v} {u}) = true from Iff.rfl")
        ways = (rows.value_at(listed, pair, hints) for pair in (arguments, arguments[::-1]))
        return terms.disjunction(map(terms.as_truth, list(ways)))
