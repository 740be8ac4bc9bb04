"""Proving a rule or a claim for all sizes."""

from __future__ import annotations

import random
import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path as FilePath
from typing import Any, Protocol

from reductions.errors import HypothesisError, InputError, TooLarge
from reductions.formats.text import make_folder, write_text
from reductions.problems import Graph, Problem
from reductions.problems.problem import values_of
from verify.fairness import Inapplicable, Undefined
from verify.proving.branch_check import reach_every_case, require_every_way
from verify.proving.examples import Example, ExampleFinder
from verify.proving.reading_check import DutyFails, Misreading, Path, ReadingCheck
from verify.proving.scripts import Scripts
from verify.proving.shape_proof import Provable
from verify.proving.target_size import size_bound
from verify.runtime import Deadline, OutOfTime, OwnFault, SolverFault, Unfollowable, place_of_error
from verify.symbolic.all_sizes import NAME_AS_NUMBER, NAME_PROVISOS, Duty, readings
from verify.symbolic.logic import Attempt, NotSettled, terms
from verify.symbolic.search.strategies import Allowance, DutyProver
from verify.symbolic.smt import fresh_store

REACHED_BY_SEARCHES = 10
"""Up to this size of a dimension, the searches need no hint."""
_LEAST_SAMPLES = 5
_NUMBERED = "vertices are named 0, 1, … in order"


class Stated(Provable, Protocol):
    def guarantee(self, settings: Collection[str], is_numbered: bool) -> Scripts: ...


@dataclass
class GeneralProof:
    is_proved: bool = False
    note: str = ""
    """Why there is no proof."""
    is_own_fault: bool = False
    """Whether that reason is a fault in fairreduce."""
    provisos: list[str] = field(default_factory=list)
    obligations: list[str] = field(default_factory=list)
    """What was proved, in words."""
    target_size: dict[str, str] | None = None
    """A polynomial bound on each dimension of the target, if every loop has one."""
    suspects: list[Example] = field(default_factory=list)
    hint: dict[str, int] = field(default_factory=dict)
    """The least sizes at which z3 saw a way for the duty that was left open to fail."""
    answers: Counter[str] = field(default_factory=Counter)
    """What the instances were on which the reading was checked."""


def prove_all_sizes(
    subject: Stated,
    variants: Sequence[tuple[Collection[str], Iterable[Problem]]],
    deadline: Deadline,
    work: float,
    smt2: str | None = None,
) -> GeneralProof:
    """Each variant is a choice of the source's optional fields, with plain instances that have just those."""
    proof = GeneralProof()
    with fresh_store(), ExitStack() as stack:
        attempt = _Attempt(subject, proof, stack, deadline, work)
        try:
            attempt.run(variants)
        except DutyFails as failure:
            proof.note, proof.suspects = (
                f"it is not always so that {failure.duty.text}",
                [Example(failure.source, None)],
            )
        except Misreading as wrong:
            proof.is_own_fault = not rests_on_names(proof.provisos, wrong.source)
            proof.note = str(OwnFault(wrong)) if proof.is_own_fault else f"the names of the vertices matter: {wrong}"
            proof.suspects = [Example(wrong.source, None)]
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
        if proof.is_proved and smt2 is not None:
            _save(subject.id, attempt.prover.attempts.values(), smt2)
    return proof


def has_named_vertices(source: Problem) -> bool:
    """Whether the vertices of some graph are anything but 0, 1, … in order."""
    graphs = [value for name, value in values_of(source).items() if isinstance(source.fields[name], Graph)]
    return any(list(graph) != list(range(len(graph))) for graph in graphs if graph is not None)


def rests_on_names(provisos: Collection[str], source: Problem) -> bool:
    """Whether a proof assumes something of the names of vertices that this source may break."""
    return has_named_vertices(source) and not {*NAME_PROVISOS, _NUMBERED}.isdisjoint(provisos)


class _Attempt:
    def __init__(self, subject: Stated, proof: GeneralProof, stack: ExitStack, deadline: Deadline, work: float) -> None:
        self._subject, self._proof, self._deadline = subject, proof, deadline
        self._allowance = Allowance(deadline, work)
        self.prover, self._finder = DutyProver(stack, self._allowance), ExampleFinder(subject.problem, deadline)
        self._extents: list[Any] = []
        self._targets: list[Any] = []

    def run(self, variants: Sequence[tuple[Collection[str], Iterable[Problem]]]) -> None:
        proof, checks = self._proof, []
        for settings, sources in variants:
            scripts, own = self._read(settings)
            compare = partial(self._compare, ReadingCheck(own, scripts.cases_for, random.Random(0), self._deadline))
            for source in sources:
                compare(Example(source, None))
            reach_every_case(own, self._finder, compare)
            checks.append((own, compare))
        paths = [path for own, _ in checks for path in own]
        if proof.answers.total() < _LEAST_SAMPLES or not any(path.is_inhabited for path in paths):
            raise Unfollowable("too few small instances meet the hypotheses to check the reading")
        for duty, path in ((duty, one) for one in paths for duty in one.duties):
            proof.note = f"it was left open whether {duty.text}"
            if (sizes := self.prover.discharge(duty, path.examples_for(duty))) is not None:
                proof.hint = sizes
                proof.suspects += self._breaking(duty, path, sizes)
                return
        proof.note = "the reading was not compared with CPython on both sides of each branch"
        for own, compare in checks:
            require_every_way(own, self._finder, compare)
        proof.is_proved, proof.note, proof.target_size = True, "", size_bound(self._extents, self._targets)

    def _read(self, settings: Collection[str]) -> tuple[Scripts, list[Path]]:
        proof = self._proof
        scripts, paths = self._subject.guarantee(settings, _NUMBERED in proof.provisos), []
        try:
            for script in scripts.scripts():
                for reader in readings(script, self.prover.is_plain_to_see, self._allowance):
                    read = reader.assumptions, reader.supposed, reader.duties, reader.branches
                    paths.append(Path(*read, scripts.transcript, reader.is_finished))
                    proof.obligations = list(dict.fromkeys([*proof.obligations, *reader.demands]))
                    proof.provisos += [proviso for proviso in reader.provisos if proviso not in proof.provisos]
                    self._targets += [value for name, _, value, _ in scripts.transcript.steps if name == "target"]
        except Unfollowable as reason:
            # A hypothesis that speaks of the names of vertices is taken to say that they are numbered.
            if not scripts.is_in_hypotheses or NAME_AS_NUMBER not in str(reason) or _NUMBERED in proof.provisos:
                raise
            proof.provisos.append(_NUMBERED)
            return self._read(settings)
        self._extents += scripts.extents
        return scripts, paths

    def _compare(self, check: ReadingCheck, example: Example) -> None:
        source, solutions = example
        if _NUMBERED in self._proof.provisos and rests_on_names([_NUMBERED], source):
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
            self._proof.answers["checked"] += 1

    def _breaking(self, duty: Duty, path: Path, sizes: dict[str, int]) -> list[Example]:
        """An instance that breaks a duty, if z3 named sizes that the searches may not reach."""
        dimensions = {name: size for name, size in sizes.items() if name in self._finder.dimensions}
        if max(dimensions.values(), default=0) <= REACHED_BY_SEARCHES:
            return []
        claims = [*duty.assumptions, terms.negation(duty.goal)]
        with suppress(NotSettled, OutOfTime):
            for more in range(3):
                bounds = self._finder.sizes({name: size + more for name, size in dimensions.items() if size > 1})
                if example := self._finder.example(path, claims, bounds):
                    return [example]
        return []


def _save(rule_id: str, attempts: Iterable[Attempt], folder: str) -> None:
    make_folder(folder)
    for number, attempt in enumerate(attempts):
        stem = re.sub(r"[^\w=,-]+", "_", f"{rule_id[:120]}_all-sizes_{number}")
        title = f"{rule_id}: {attempt.title}".encode("unicode_escape").decode()
        texts = [
            ("QF_UFNIA" if re.search(r"\((div|mod|abs) ", attempt.text) else "QF_UFLIA", "", attempt.text),
            *(("QF_NRA", f"_product{n}", t) for n, t in enumerate(attempt.side_texts)),
        ]
        for logic, suffix, text in texts:
            header = f"; {title}\n; unsat: it holds for all sizes\n(set-logic {logic})\n(set-info :status unsat)\n"
            write_text(FilePath(folder, f"{stem}{suffix}.smt2"), f"{header}{text}\n(check-sat)\n")
