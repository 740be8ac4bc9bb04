"""The whole document, from a proved statement."""

from __future__ import annotations

from collections.abc import Iterator

from reductions.reduction import AnyRule
from verify.checking import FoundProof
from verify.guarantee import Case
from verify.proof_writing.document.blocks import Block, Document, Heading
from verify.proof_writing.notation.notation import Notation
from verify.proof_writing.notation.symbols import Symbols
from verify.proof_writing.page import Page
from verify.proof_writing.reasoner import reasoning
from verify.proof_writing.sections.cases import CaseWriter
from verify.proof_writing.sections.construction import write_construction, write_size, write_theorem
from verify.proof_writing.sections.conventions import conventions
from verify.proof_writing.sections.problems import write_problem
from verify.runtime import Deadline
from verify.symbolic.all_sizes import Basis
from verify.symbolic.all_sizes.values.kinds import parts_of
from verify.symbolic.statement import Computed, Reading, Statement
from verify.symbolic.terms import Bool, Int, Term


def validity_of(statement: Statement) -> list[Bool]:
    """What every reading assumes of the source because it is well formed."""

    def early(reading: Reading) -> list[Bool]:
        before = reading.assumptions[: reading.steps[0].assumed if reading.steps else None]
        return [claim for claim in before if reading.reasons[claim] is Basis.VALIDITY]

    first, *others = map(early, statement.readings)
    return [claim for claim in first if all(claim in other for other in others)]


def terms_in(statement: Statement) -> Iterator[Int]:
    for step in (step for reading in statement.readings for step in reading.steps if isinstance(step, Computed)):
        yield from (part for part in parts_of(step.value) if isinstance(part, Term))


def _problem(role: str, definition: Statement, symbols: Symbols, deadline: Deadline) -> list[Block]:
    readings = [reading for reading in definition.readings if reading.is_finished and reading.source]
    with reasoning(validity_of(definition), deadline) as reasoner:
        page = Page(Notation(symbols, reasoner))
        write_problem(page, role, definition.scripts.problem, readings)
    return page.blocks


def document_of(rule: AnyRule, found: FoundProof, deadline: Deadline) -> Document:
    statement = found.proved.statement
    symbols = Symbols(tuple(reading.source for reading in statement.readings))
    source, *targets = statement.definitions
    problems = _problem("source" if targets else "source and the target", source, symbols, deadline)
    for target in targets:
        problems += _problem("target", target, Symbols(None, "′"), deadline)
    with reasoning(validity_of(statement), deadline) as reasoner:
        page = Page(Notation(symbols, reasoner))
        page.notation.name_common_sums(terms_in(statement))
        write_construction(page, statement)
        write_theorem(page, rule, statement, found.provisos)
        writer = CaseWriter(page, found.proved)
        for case in statement.theorem:
            assert isinstance(case, Case)
            writer.write(case)
        write_size(page, found.target_size)
    blocks = [*problems, *page.blocks]
    return Document(rule.id, [Heading("The problems"), conventions(blocks), *blocks])
