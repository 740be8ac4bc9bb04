"""A statement as text. A list is printed as a comprehension, and a term as `logic.printing` has it:

[2 * a for a in source.numbers]   is printed as   [2·numbers(i) for i < |numbers|]
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from reductions.problems import Problem
from reductions.problems.problem import summary_of
from verify.symbolic.all_sizes import Basis, Record, Value
from verify.symbolic.all_sizes.values.kinds import (
    Either,
    ItemBlock,
    SourceVertex,
    SymbolicFraction,
    SymbolicGraph,
    SymbolicSequence,
    SymbolicText,
    UnreadValue,
)
from verify.symbolic.all_sizes.values.positions import segments
from verify.symbolic.logic import numbers_of, terms, text_of
from verify.symbolic.logic.printing import Letters, with_letter
from verify.symbolic.statement.readings import Computed, Reading
from verify.symbolic.terms import Term


def value_text(value: Value, letters: Letters | None = None) -> str:
    def each(parts: Iterable[Value]) -> str:
        return ", ".join(value_text(part, letters) for part in parts)

    letters = letters or {}
    match value:
        case Term() | int():
            return text_of(value, letters)
        case tuple():
            return f"({each(value)})"
        case SymbolicSequence(kind, blocks):
            return _collection(blocks, letters, is_a_set=kind in (set, frozenset))
        case SymbolicGraph():
            parts = {"vertices": _collection(value.vertices.blocks, letters, is_a_set=False)}
            parts["arcs" if value.has_arcs else "edges"] = _collection(value.links.blocks, letters, is_a_set=True)
            parts |= {"attributes": _collection(value.data.assigned, letters, True)} if value.data.assigned else {}
            return "; ".join(f"{name} {text}" for name, text in parts.items())
        case Either(condition, then, otherwise):
            return f"({each([then])} if {each([condition])} else {each([otherwise])})"
        case SourceVertex(graph, number):
            return f"{graph}[{each([number])}]"
        case SymbolicText(parts):
            return 'f"' + "".join(part if isinstance(part, str) else f"{{{each([part])}}}" for part in parts) + '"'
        case SymbolicFraction(top, bottom):
            return f"Fraction({each([top, bottom])})"
        case Record(cls, _, contents):
            return f"{cls.__name__}({each(contents)})"
    return repr(value) if value is None or isinstance(value, str) else "…"


def _items(block: ItemBlock, letters: Letters, with_key: bool) -> str:
    loops = ""
    for index in block.indices:
        length, letters = text_of(index.length, letters), with_letter(index, letters)
        loops += f" for {letters[index]} < {length}"
    text = value_text(block.value, letters) + loops
    text += "" if block.condition is True else f" if {text_of(block.condition, letters)}"
    return text + (f" at {value_text(numbers_of(block.key), letters)}" if with_key else "")


def _collection(blocks: Sequence[ItemBlock], letters: Letters, is_a_set: bool) -> str:
    """Items that do not simply come in the order of their indices are printed with the keys that sort them."""
    if is_a_set:
        return " ∪ ".join(f"{{{_items(block, letters, False)}}}" for block in blocks) or "{}"

    def listed(group: Sequence[ItemBlock]) -> str:
        varying = [part for part in numbers_of(group[0].key) if isinstance(part, Term)]
        is_plain = len(group) == 1 and varying == list(group[0].indices)
        return f"[{'; '.join(_items(block, letters, not is_plain) for block in group)}]"

    return " + ".join(map(listed, segments(blocks))) or "[]"


def _section(title: str, lines: Iterable[str]) -> str:
    return "\n".join([title, *(f"  {line}" for line in lines)])


def _fields(instance: Record) -> Iterator[str]:
    assert issubclass(instance.cls, Problem)
    for name in instance.cls.fields:
        if (value := instance.attributes[name]) is not None and not isinstance(value, UnreadValue):
            yield f"{name} = {value_text(value)}"


def _circumstances(reading: Reading, assumed: int, all_settings: set[frozenset[str]]) -> str:
    """When a step is reached, if not always."""
    parts = [f"with {' and '.join(sorted(reading.settings)) or 'no optional field'}"] * (len(all_settings) > 1)
    early = [claim for claim in reading.assumptions[:assumed] if reading.reasons[claim] is Basis.BRANCH]
    return "".join(f", {part}" for part in [*parts, *[f"if {text_of(terms.conjunction(early))}"] * bool(early)])


def definition(problem: type[Problem], readings: Sequence[Reading]) -> str:
    sections, settings = [], {reading.settings for reading in readings}
    for reading in (reading for reading in readings if reading.is_finished and reading.source):
        assert reading.source
        (solution,), validity = reading.solutions, reading.assumed(Basis.VALIDITY)
        early = [claim for claim in validity if claim in reading.assumptions[: solution.assumed]]
        lines = [*_fields(reading.source), *(f"where {text_of(claim)}" for claim in early)]
        lines += [f"A solution is x = {value_text(solution.value)}"]
        lines += [f"where {text_of(claim)}" for claim in validity if claim not in early]
        for step in (step for step in reading.steps if isinstance(step, Computed)):
            lines += [f"“{text}”: {text_of(claim)}" for text, claim in step.conjuncts]
            if step.kind == "objective":
                lines.append(f"{'Minimise' if problem._minimises else 'Maximise'} {value_text(step.value)}")
        when = _circumstances(reading, len(reading.assumptions), settings)
        sections.append(_section(f"Problem {problem.id}{when}. {summary_of(problem)}".rstrip(), lines))
    return "\n\n".join(sections)


def construction(readings: Sequence[Reading]) -> str:
    """The target and the maps' images. Most stand in several readings, and are printed once."""
    sections: dict[str, None] = {}
    settings = {reading.settings for reading in readings}
    for kind in ("target", "image"):
        for reading, step in ((one, step) for one in readings for step in one.steps):
            if isinstance(step, Computed) and step.kind == kind:
                title = f"{step.name}{_circumstances(reading, step.assumed, settings)}"
                is_an_instance = isinstance(step.value, Record) and kind == "target"
                lines = (
                    _fields(step.value)
                    if isinstance(step.value, Record) and is_an_instance
                    else [value_text(step.value)]
                )
                sections[_section(f"The {title}" if kind == "target" else title, lines)] = None
    return "\n\n".join(sections)


def theorem(readings: Sequence[Reading], conclusions: Sequence[str], provisos: Sequence[str]) -> str:
    hypotheses = dict.fromkeys(claim for reading in readings for claim in reading.assumed(Basis.HYPOTHESIS))
    lines = [f"Assume {text}" for text in (*map(text_of, hypotheses), *provisos)]
    lines += ["The target is well formed, and no code raises an error.", *dict.fromkeys(conclusions)]
    return _section("Theorem, for every valid source", lines)


def obligations(readings: Sequence[Reading]) -> str:
    lines = dict.fromkeys(f"{one.text}: {text_of(one.goal)}" for reading in readings for one in reading.obligations)
    return _section("To be proved", lines or ["nothing: each conclusion simplifies to one of its premises"])
