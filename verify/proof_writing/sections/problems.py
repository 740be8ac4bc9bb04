"""A problem's definition: its instances, its solutions, its constraints and its objective."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from reductions.problems import Problem
from reductions.problems.problem import summary_of
from reductions.problems.welfare import Leximin, Nash
from verify.proof_writing.document.blocks import Block, Display, Inline, Paragraph, Strong
from verify.proof_writing.document.formulas import Symbol
from verify.proof_writing.notation.notation import Notation
from verify.proof_writing.notation.scopes import IndexScope
from verify.proof_writing.notation.symbols import solution_symbol
from verify.proof_writing.page import Page
from verify.proof_writing.sections.instances import field_lines, fields_of
from verify.symbolic.all_sizes import Basis, Record, Value
from verify.symbolic.all_sizes.values.kinds import SymbolicSequence, parts_of
from verify.symbolic.logic import Role
from verify.symbolic.statement import Chosen, Computed, Reading
from verify.symbolic.terms import Apply, Term, in_order

_ORDERS: dict[type, str] = {
    Nash: "More positive utilities are better, and then a larger product of those. "
    "A threshold is reached if the product of all the utilities is at least that large.",
    Leximin: "They are sorted upwards and compared lexicographically, with each other or with a threshold. "
    "The formulas below do that by counting the entries at or below each level.",
}


def _uses_in(value: Value) -> list[Apply]:
    """One use of each unknown function."""
    inside = in_order(part for part in parts_of(value) if isinstance(part, Term))
    return list({term.function: term for term in inside if isinstance(term, Apply)}.values())


def _letters(source: Record, notation: Notation) -> list[Inline]:
    """What the sizes are called that are no fields themselves, as in " with n agents and m goods"."""
    contents = tuple(value for _, value in fields_of(source))
    sizes = [use for use in _uses_in(contents) if _is_a_length(use, source)]
    parts: list[Inline] = []
    for place, use in enumerate(sizes):
        joint = " with " if not place else " and " if place == len(sizes) - 1 else ", "
        parts += [joint, notation.numbers.of(use, IndexScope()), f" {use.function.dimension}"]
    return parts


def _is_a_length(use: Apply, source: Record) -> bool:
    dimension = use.function.dimension
    return dimension is not None and source.attributes.get(dimension) is not use


def _ranges(source: Record, reading: Reading, notation: Notation) -> Iterator[Block]:
    contents, symbols = tuple(value for _, value in fields_of(source)), notation.symbols
    remarks: list[Inline] = []
    for use in (use for use in _uses_in(contents) if use.function.role is Role.FIELD and not use.is_truth):
        function, name = use.function, Symbol(symbols.letter_of(use.function))
        if function.low is None:
            remarks += [" Each ", name, " may be negative."]
        elif function.low or function.high is not None:
            most = f"at most {function.high}" if function.high is not None else f"at least {function.low}"
            remarks += [" Each ", name, f" is {most}."]
    if symbols.literals:
        literal = Symbol(symbols.letter_of(symbols.literals.sign))
        remarks += [" A literal ", literal, " is the number of a variable, with a minus sign if it is negated."]
    early = reading.assumptions[: reading.solutions[0].assumed]
    valid = [claim for claim in reading.assumed(Basis.VALIDITY) if claim in early]
    with notation.reasoner.without_validity():
        yield from [Display(["where ", notation.claim(claim, IndexScope())]) for claim in valid]
    if remarks:
        yield Paragraph([str(remarks[0]).lstrip(), *remarks[1:]])


def solution_shape(chosen: Chosen, reading: Reading, notation: Notation) -> list[Inline]:
    """What kind of thing a solution is, as words that follow "is"."""
    value, scope = chosen.value, IndexScope()
    if isinstance(value, SymbolicSequence) and value.kind is frozenset and len(chosen.parts) == 1:
        return ["a subset of ", notation.values.union(chosen.parts[0].places, scope)]
    highs = {use.function.high for use in _uses_in(value) if use.function.role is Role.SOLUTION and not use.is_truth}
    stops = {use.function.stop for use in _uses_in(value) if use.function.role is Role.SOLUTION and not use.is_truth}
    parts: list[Inline] = [notation.value(value, scope)]
    if len(highs) == 1 and (high := highs.pop()) is not None:
        parts += [f" with entries from 0 to {high}"]
    elif len(stops) == 1 and (stop := stops.pop()) is not None:
        parts += [" with entries below ", notation.numbers.of(stop, scope)]
    own = {use.function for use in _uses_in(value) if use.function.role is Role.SOLUTION}
    for claim in reading.assumed(Basis.VALIDITY):
        if any(use.function in own for use in _uses_in(claim)):
            parts += [", where ", notation.claim(claim, scope)]
    return parts


def _objective(problem: type[Problem], value: Value, notation: Notation) -> Iterator[Block]:
    if not isinstance(value, Record) or value.cls not in _ORDERS:
        yield Display([f"{'Minimise' if problem._minimises else 'Maximise'} ", notation.value(value, IndexScope())])
        return
    utilities, weights = value.contents
    yield Display(["The agents' utilities are ", notation.value(utilities, IndexScope())])
    if not (isinstance(weights, SymbolicSequence) and all(block.value == 1 for block in weights.blocks)):
        yield Display(["each counted so many times: ", notation.value(weights, IndexScope())])
    yield Paragraph([_ORDERS[value.cls]])


def write_problem(page: Page, role: str, problem: type[Problem], readings: Sequence[Reading]) -> None:
    """Each reading is the definition for one choice of the optional fields."""
    notation = page.notation
    for place, reading in enumerate(readings):
        assert reading.source
        (solution,) = reading.solutions
        notation.symbols.meet(reading.source)
        notation.symbols.meet_solution(solution)
        lead: list[Inline] = [Strong(f"The {role}, {problem.id}."), f" {summary_of(problem)} An instance"]
        lead = ["Or else an instance"] if place else lead
        page.add(Paragraph([*lead, *_letters(reading.source, notation), " has"]))
        page.add(*field_lines(reading.source, notation, IndexScope()), *_ranges(reading.source, reading, notation))
        steps = [step for step in reading.steps if isinstance(step, Computed)]
        lines = [
            Display([f"“{text}”: ", notation.claim(c, IndexScope())]) for step in steps for text, c in step.conjuncts
        ]
        shape = solution_shape(solution, reading, notation)
        page.add(
            Paragraph(
                ["A solution ", solution_symbol(solution.name), " is ", *shape, ". It must meet" if lines else "."]
            ),
            *lines,
        )
        for step in (step for step in steps if step.kind == "objective"):
            page.add(*_objective(problem, step.value, notation))
