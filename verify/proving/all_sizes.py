"""Proving a rule or a claim for all sizes.

1. Read its statement.
2. Compare the statement with CPython on plain instances.
3. Find a proof of each of its obligations.
4. Replay the proofs without the search, and compare with CPython on both sides of each branch.
"""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Protocol

from reductions.errors import HypothesisError, InputError, TooLarge
from reductions.problems import Graph, Problem
from reductions.problems.problem import values_of
from verify.fairness import Inapplicable, Undefined
from verify.proving.branch_check import reach_every_case, require_every_way
from verify.proving.examples import ExampleFinder, SolvedInstance
from verify.proving.reading_check import CheckedReading, Misreading, ReadingCheck
from verify.proving.saving import save_queries
from verify.proving.shape_proof import Provable
from verify.proving.target_size import size_bound
from verify.runtime import Deadline, OutOfTime, OwnFault, SolverFault, Unfollowable, place_of_error
from verify.symbolic.all_sizes import NAME_PROVISOS, ProofObligation
from verify.symbolic.logic import terms
from verify.symbolic.proofs import Proof
from verify.symbolic.search import Allowance, NotSettled, ProofFinder
from verify.symbolic.statement import (
    NUMBERED,
    FailedObligation,
    ProvedStatement,
    Reading,
    Scripts,
    Statement,
    read_statement,
)
from verify.symbolic.terms import Store, fresh_store

REACHED_BY_SEARCHES = 10
"""Up to this size of a dimension, the searches need no hint."""
_LEAST_SAMPLES = 5
Variants = Sequence[tuple[frozenset[str], Iterable[Problem]]]
"""Each choice of the source's optional fields, with plain instances that have just those."""


class Stated(Provable, Protocol):
    def scripts(self) -> Scripts: ...


@dataclass
class GeneralProof:
    is_proved: bool = False
    note: str = ""
    """Why there is no proof."""
    is_own_fault: bool = False
    """Whether that reason is a fault in fairreduce."""
    provisos: list[str] = field(default_factory=list)
    reads_threshold: bool = False
    """Whether the code that was read looks at the source's threshold."""
    obligations: list[str] = field(default_factory=list)
    """What was proved, in words."""
    target_size: dict[str, str] | None = None
    """A polynomial bound on each dimension of the target, if every loop has one."""
    suspects: list[SolvedInstance] = field(default_factory=list)
    hint: dict[str, int] = field(default_factory=dict)
    """The least sizes at which z3 saw a way for the obligation that was left open to fail."""
    answers: Counter[str] = field(default_factory=Counter)
    """What the instances were on which the reading was checked."""
    record: tuple[ProvedStatement, Store] | None = None
    """The proof itself, and the store in which its terms mean something."""


def prove_all_sizes(
    subject: Stated, variants: Variants, deadline: Deadline, work: float, smt2: str | None = None
) -> GeneralProof:
    with proving(subject, variants, deadline, work) as (outcome, proved):
        if proved and smt2 is not None:
            save_queries(proved, smt2)
    return outcome


@contextmanager
def proving(
    subject: Stated, variants: Variants, deadline: Deadline, work: float, writes_out: bool = True
) -> Iterator[tuple[GeneralProof, ProvedStatement | None]]:
    """What came of the attempt, and the proved statement if there is one. Its terms live as long as the block.

    Without `writes_out`, "some literal of the clause" stays a quantifier. That reads better, but proves fewer rules.
    """
    proof, proved = GeneralProof(), None
    with fresh_store(writes_out) as store, ExitStack() as stack:
        try:
            proved = _AllSizesAttempt(subject, proof, stack, deadline, work).run(variants)
            proof.record = (proved, store) if proved else None
        except FailedObligation as failure:
            proof.note = f"it is not always so that {failure.obligation.text}"
            proof.suspects = [SolvedInstance(failure.source, None)]
        except Misreading as wrong:
            proof.is_own_fault = not rests_on_names(proof.provisos, wrong.source)
            proof.note = str(OwnFault(wrong)) if proof.is_own_fault else f"the names of the vertices matter: {wrong}"
            proof.suspects = [SolvedInstance(wrong.source, None)]
        except Unfollowable as reason:
            proof.note = str(reason)
        except RecursionError:
            proof.note = "the code is nested too deeply to be read"
        except OwnFault as fault:
            proof.note, proof.is_own_fault = str(fault), True
        except (SolverFault, MemoryError):
            raise
        except Exception as error:
            if (place := place_of_error(error)) or isinstance(error, InputError | Inapplicable):
                proof.note = f"{type(error).__name__} was raised: {error}" + (f" ({place})" if place else "")
            else:
                proof.note, proof.is_own_fault = str(OwnFault.from_crash(error, "the reader for all sizes")), True
        except OutOfTime as stop:
            proof.note = f"{proof.note}: {stop}" if proof.note else str(stop)
        yield proof, proved


def has_named_vertices(source: Problem) -> bool:
    """Whether the vertices of some graph are anything but 0, 1, … in order."""
    graphs = [value for name, value in values_of(source).items() if isinstance(source.fields[name], Graph)]
    return any(list(graph) != list(range(len(graph))) for graph in graphs if graph is not None)


def rests_on_names(provisos: Collection[str], source: Problem) -> bool:
    """Whether a proof assumes something of the names of vertices that this source may break."""
    return has_named_vertices(source) and not {*NAME_PROVISOS, NUMBERED}.isdisjoint(provisos)


class _AllSizesAttempt:
    """It writes what it finds into `outcome` as it goes, so that an error leaves a note of where it was."""

    def __init__(
        self, subject: Stated, outcome: GeneralProof, stack: ExitStack, deadline: Deadline, work: float
    ) -> None:
        self._subject, self._outcome, self._deadline = subject, outcome, deadline
        self._allowance = Allowance(deadline, work)
        self._prover, self._finder = ProofFinder(stack, self._allowance), ExampleFinder(subject.problem, deadline)

    def run(self, variants: Variants) -> ProvedStatement | None:
        outcome, statement = self._outcome, self._statement([settings for settings, _ in variants])
        checked = {reading: CheckedReading(reading) for reading in statement.readings}
        checks = []
        for settings, sources in variants:
            own = [one for one in checked.values() if one.reading.settings == settings]
            check = ReadingCheck(own, statement.scripts.cases_for, random.Random(0), self._deadline)
            compare = partial(self._compare, check)
            for source in sources:
                compare(SolvedInstance(source, None))
            reach_every_case(own, self._finder, compare)
            checks.append((own, compare))
        if outcome.answers.total() < _LEAST_SAMPLES or not any(one.is_inhabited for one in checked.values()):
            raise Unfollowable("too few small instances meet the hypotheses to check the reading")
        proofs = []
        for reading, obligation in statement.obligations:
            if (proof := self._proof_of(obligation, checked[reading])) is None:
                return None
            proofs.append(proof)
        outcome.note = "the proof was not replayed"
        proved = ProvedStatement.of(statement, proofs, self._deadline)
        outcome.note = "the reading was not compared with CPython on both sides of each branch"
        for own, compare in checks:
            require_every_way(own, self._finder, compare)
        outcome.is_proved, outcome.note = True, ""
        outcome.target_size = size_bound(statement.scripts.problem, statement.scripts.extents, statement.targets)
        return proved

    def _statement(self, settings: Sequence[frozenset[str]]) -> Statement:
        statement = read_statement(self._subject.scripts(), settings, self._prover.is_plain_to_see, self._allowance)
        self._outcome.provisos, self._outcome.obligations = statement.provisos, statement.demands
        self._outcome.reads_threshold = statement.reads_threshold
        return statement

    def _proof_of(self, obligation: ProofObligation, checked: CheckedReading) -> Proof | None:
        self._outcome.note = f"it was left open whether {obligation.text}"
        question = obligation.assumptions, obligation.goal, checked.examples_for(obligation)
        if (proof := self._prover.proof(*question)) is None:
            self._outcome.hint = self._prover.least_failing_sizes(*question)
            self._outcome.suspects += self._breaking(obligation, checked.reading, self._outcome.hint)
        return proof

    def _compare(self, check: ReadingCheck, example: SolvedInstance) -> None:
        source, solutions = example
        if NUMBERED in self._outcome.provisos and rests_on_names([NUMBERED], source):
            return
        try:
            target = self._subject.builder()(source)
        except HypothesisError as refusal:
            if self._subject.is_outside(source, refusal):
                return
            target = None
        except (Undefined, TooLarge, MemoryError, OverflowError):
            return
        except Exception:
            target = None
        if check.follow(source, target, solutions):
            self._outcome.answers["checked"] += 1

    def _breaking(self, obligation: ProofObligation, reading: Reading, sizes: dict[str, int]) -> list[SolvedInstance]:
        """An instance that breaks an obligation, if z3 named sizes that the searches may not reach."""
        dimensions = {name: size for name, size in sizes.items() if name in self._finder.dimensions}
        if max(dimensions.values(), default=0) <= REACHED_BY_SEARCHES:
            return []
        claims = [*obligation.assumptions, terms.negation(obligation.goal)]
        with suppress(NotSettled, OutOfTime):
            for more in range(3):
                bounds = self._finder.sizes({name: size + more for name, size in dimensions.items() if size > 1})
                if example := self._finder.example(reading, claims, bounds):
                    return [example]
        return []
