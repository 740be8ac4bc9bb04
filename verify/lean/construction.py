"""`construct`, `forward` and `backward`, as Lean definitions that run.

    Partition(numbers=[2 * a for a in source.numbers])

has the field `numbers := fun i => if below i s.numbers_count then 2 * s.numbers i else 0`.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial

from verify.guarantee import End
from verify.lean.branches import DIRECTIONS, TargetBranch
from verify.lean.definitions import Calling, Letters, identifier, printed, with_letters, wrapped
from verify.lean.problems import LeanProblem, Unknown
from verify.lean.syntax import Code, Precedence, Unsupported, application
from verify.lean.tables import ArgumentSlot, FunctionTable, ItemLayout, TableRow
from verify.symbolic.all_sizes.problems.spaces import addresses
from verify.symbolic.logic import Function, Role, terms
from verify.symbolic.terms import Apply, Bool


def default_of(function: Function) -> str:
    """A function's value outside its range."""
    return "false" if function.is_truth else str(function.low or 0)


def chain(options: Sequence[tuple[str, str]]) -> str:
    """The value of the first option whose condition holds. The last condition is not asked."""
    return "".join(f"bif {condition} then {value} else " for condition, value in options[:-1]) + options[-1][1]


class Construction:
    """It collects the definitions in the order in which they are needed."""

    def __init__(
        self, source: LeanProblem, target: LeanProblem, branches: Sequence[TargetBranch], is_total: bool
    ) -> None:
        self.is_total = is_total
        self.source, self.target, self.branches = source, target, branches
        self.definitions: list[str] = []
        self._names: dict[str, str] = {}
        for number, branch in enumerate(branches):
            branch.name = self._instance(branch, "construct" + f"_{number}" * (len(branches) > 1))
        options = [(self.condition(branch.condition, branch), f"{branch.name} s") for branch in branches]
        if len(branches) > 1:
            self._define("construct", "", f" : {target.name} :=\n  {chain(options)}", is_exact=True)
        for end in DIRECTIONS:
            self._map(end)
        if self.hypotheses is not True:
            self._define(
                "hypotheses", "", f" : Bool :=\n  {self.condition(self.hypotheses, branches[0])}", is_exact=True
            )

    @property
    def hypotheses(self) -> Bool:
        """A source meets them if it takes one of the branches, and meets that branch's own."""
        own = {branch.hypotheses for branch in self.branches}
        return (
            own.pop()
            if self.is_total and len(own) == 1
            else terms.disjunction(terms.conjunction([branch.condition, branch.hypotheses]) for branch in self.branches)
        )

    def parameter(self, end: End | None) -> str:
        if end is None:
            return ""
        return f" (x : {self.source.solution.type})" if end == "source" else f" (y : {self.target.solution.type})"

    def _define(self, wish: str, parameter: str, rest: str, is_exact: bool = False) -> str:
        if is_exact or parameter + rest not in self._names:
            taken = set(self._names.values())
            name = next(name for n in range(len(taken) + 1) if (name := wish + "'" * n) not in taken)
            self._names[parameter + rest + name * is_exact] = name
            self.definitions.append(
                "\n".join(map(wrapped, f"def {name} (s : {self.source.name}){parameter}{rest}".split("\n")))
            )
            return name
        return self._names[parameter + rest]

    def calling(self, branch: TargetBranch, end: End | None = None) -> Calling:
        return partial(self._called, branch, end)

    def condition(self, claim: Bool, branch: TargetBranch, end: End | None = None) -> str:
        return printed(claim, self.calling(branch, end)).within(Precedence.OR)

    def _called(self, branch: TargetBranch, end: End | None, term: Apply, arguments: list[str]) -> Code:
        function = term.function
        if function.name in self.source.fields:
            return application(self.source.access(function, "s"), arguments)
        if function.role is Role.SOLUTION and end == "source":
            return application("x", arguments)
        if function.role is Role.SOLUTION and end == "target":
            layout, family = self.family_of(function, branch)
            number = f"(({branch.names[layout]} s).number [{', '.join([str(family), *arguments])}])" if layout else None
            return application("y", [number] if number else arguments)
        if function.position_in:
            ranking, family = function.position_in
            letters = with_letters(ranking.indices_of(family), {})
            value = printed(ranking.positions[family], self.calling(branch, end), letters).argument
            rest = f" ({' '.join(letters.values())} : Int) : Int :=\n  max {value} 0"
            name = self._define("position", self.parameter(end), rest)
            return application(name, ["s", *{None: [], "source": ["x"], "target": ["y"]}[end], *arguments])
        if function.role is Role.NAME_RANK:  # In Lean the vertices are named by their numbers.
            return Code(arguments[0], Precedence.ATOM)
        if function.role is Role.ORDER:
            raise Unsupported("what the rule builds depends on the order of a set or a dict; sort it")
        raise Unsupported(f"the rule needs `{function.name.rstrip(':')}`, which is not yet written in Lean")

    def family_of(self, function: Function, branch: TargetBranch) -> tuple[ItemLayout | None, int]:
        """Which items of the target a part of an unknown solution is about."""
        places = branch.paths["target"][0].reading.solutions[0].parts[0].places
        layout, place = branch.tables.layouts[self.target.shape.dimension], function.name.rpartition(".")[2]
        if len(layout.families) != len(places) or not all(name.isdigit() for name, _ in addresses(places)):
            raise Unsupported("the target's items may repeat, or are needed both by name and by number")
        return None if layout.is_plain else layout, int(place)

    def _layout(self, layout: ItemLayout, branch: TargetBranch) -> str:
        if layout not in branch.names:
            families = []
            for block in layout.families:
                letters, calling = with_letters(block.indices, {}), self.calling(branch)
                loops = [
                    f".loop {printed(i.length, calling, letters).argument} fun {letters[i]} => " for i in block.indices
                ]
                families.append(f"  {''.join(loops)}.item {printed(block.condition, calling, letters).argument}")
            rest = " : Names := .families [\n" + ",\n".join(families) + "]"
            branch.names[layout] = self._define(f"{identifier(layout.dimension)}_names", "", rest)
        return branch.names[layout]

    def _row(self, row: TableRow, function: Function, calling: Calling, letters: Letters) -> str:
        plain = [slot.block.indices[0] for slot in row.slots if slot.layout is None]
        inside = " && ".join(f"below {letters[i]} {printed(i.length, calling, letters).argument}" for i in plain)
        value = printed(row.value, calling, letters).text
        return f"if {inside} then {value} else {default_of(function)}" if inside else value

    def _function(
        self, table: FunctionTable, unknown: Unknown, branch: TargetBranch, end: End | None, wish: str
    ) -> str:
        """The value of a field, or of a map. A table over named items gets a definition of its own."""
        calling, function = self.calling(branch, end), unknown.function
        if not table.rows:
            return f"fun {'_ ' * len(table.arguments)}=> {default_of(function)}"
        if not any(table.arguments):
            letters = with_letters(table.rows[0].indices, {})
            return f"fun {' '.join(letters.values())} => " * bool(letters) + self._row(
                table.rows[0], function, calling, letters
            )
        lines = [
            " : " + "".join("List Int → " if one else "Int → " for one in table.arguments) + unknown.type.split()[-1]
        ]
        for row in table.rows:
            if row.value is not False:
                letters = with_letters(row.indices, {})
                patterns = ", ".join(pattern_of(slot, [letters[i] for i in slot.block.indices]) for slot in row.slots)
                lines.append(f"  | {patterns} => {self._row(row, function, calling, letters)}")
        lines.append(f"  | {', '.join('_' * len(table.arguments))} => {default_of(function)}")
        numbers = "ijlpqr"[: len(table.arguments)]
        names = [
            f"(({self._layout(one, branch)} s).name {n})" if one else n for one, n in zip(table.arguments, numbers)
        ]
        branch.names[table] = name = self._define(wish, self.parameter(end), "\n".join(lines))
        given = {None: "s", "source": "s x", "target": "s y"}[end]
        return f"fun {' '.join(numbers)} => {name} {given} {' '.join(names)}"

    def _instance(self, branch: TargetBranch, name: str) -> str:
        lines = [f" : {self.target.name} where"]
        for key, unknown in self.target.fields.items():
            own, layout = (
                self.target.field_name(unknown.function),
                branch.tables.layouts.get(unknown.function.dimension or ""),
            )
            if layout and not layout.is_plain:
                lines.append(f"  {own} := ({self._layout(layout, branch)} s).count")
            else:
                table = branch.tables.tables.setdefault(key, FunctionTable([None] * len(unknown.row.slots)))
                lines.append(f"  {own} := {self._function(table, unknown, branch, None, f'{own}_by_name')}")
        return self._define(name, "", "\n".join(lines), is_exact=True)

    def _map(self, end: End) -> None:
        direction, result = DIRECTIONS[end], (self.target if end == "source" else self.source).solution
        paths = [(branch, path) for branch in self.branches for path in branch.paths[end]]
        for number, (branch, path) in enumerate(paths):
            value = self._function(path.table, result, branch, end, f"{direction}_by_name")
            name = direction + f"_{number}" * (len(paths) > 1)
            path.name = self._define(
                name, self.parameter(end), f" : {result.type} :=\n  {value}", is_exact=len(paths) == 1
            )
        if len(paths) > 1:
            given = "s x" if end == "source" else "s y"
            options = []
            for branch in self.branches:
                own = [
                    (self.condition(path.condition, branch, end), f"{path.name} {given}") for path in branch.paths[end]
                ]
                options.append(
                    (self.condition(branch.condition, branch), chain(own) if len(own) == 1 else f"({chain(own)})")
                )
            self._define(direction, self.parameter(end), f" : {result.type} :=\n  {chain(options)}", is_exact=True)


def pattern_of(slot: ArgumentSlot, indices: Iterable[str]) -> str:
    """An argument of a table: a plain index, or the name of an item."""
    return f"[{', '.join([str(slot.family), *indices])}]" if slot.layout else "".join(indices)
