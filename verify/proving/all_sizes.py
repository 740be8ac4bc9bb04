"""Proving a rule or a claim for all sizes."""

from __future__ import annotations

import random
import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from pathlib import Path as FilePath
from typing import Any, Protocol

from reductions.errors import HypothesisError, TooLarge
from reductions.formats.text import make_folder, write_text
from reductions.problems import Problem
from verify.fairness import Undefined
from verify.families import NAME_AS_NUMBER, readings
from verify.logic import Attempt
from verify.proving.duties import Allowance, DutyProver
from verify.proving.reading_check import DutyFails, Path, ReadingCheck
from verify.proving.shape_proof import Provable
from verify.proving.target_size import size_bound
from verify.runtime import Deadline, OutOfTime, SolverFault, Unfollowable
from verify.smt import fresh_store

_LEAST_SAMPLES = 5
_NUMBERED = "vertices are named 0, 1, … in order"


class Stated(Provable, Protocol):
    def guarantee(self, settings: Collection[str], is_numbered: bool) -> Any: ...


@dataclass
class GeneralProof:
    is_proved: bool = False
    note: str = ""
    """Why there is no proof."""
    provisos: list[str] = field(default_factory=list)
    obligations: list[str] = field(default_factory=list)
    """What was proved, in words."""
    target_size: dict[str, str] | None = None
    """A polynomial bound on each dimension of the target, if every loop has one."""
    suspects: list[Problem] = field(default_factory=list)
    hint: dict[str, int] = field(default_factory=dict)
    """The sizes in the last model of the duty that was left open."""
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
    proof, deadline = GeneralProof(), Allowance(deadline, work)
    with fresh_store(), ExitStack() as stack:
        prover, paths, extents, targets = DutyProver(stack, deadline), list[Path](), list[Any](), list[Any]()
        try:
            for settings, sources in variants:
                own = _read(subject, settings, prover, deadline, proof, extents, targets)
                _check(subject, own, sources, deadline, proof)
                paths += own
            if proof.answers.total() < _LEAST_SAMPLES or not any(path.is_inhabited for path in paths):
                raise Unfollowable("too few small instances meet the hypotheses to check the reading")
            for duty, path in ((duty, one) for one in paths for duty in one.duties):
                proof.note = f"it was left open whether {duty.text}"
                if (sizes := prover.discharge(duty, path)) is not None:
                    proof.hint = sizes
                    return proof
        except DutyFails as failure:
            proof.note, proof.suspects = f"it is not always so that {failure.duty.text}", [failure.source]
        except Unfollowable as reason:
            proof.note = str(reason)
        except SolverFault:
            raise
        except Exception as error:  # Whatever the reader trips over is outside what it reads.
            proof.note = f"the code could not be read ({type(error).__name__}: {error})"
        except OutOfTime as stop:
            proof.note = f"{proof.note}: {stop}" if proof.note else str(stop)
        else:
            proof.is_proved, proof.note = True, ""
            proof.target_size = size_bound(extents, targets)
            if smt2 is not None:
                _save(subject.id, prover.attempts.values(), smt2)
    return proof


def _read(
    subject: Stated,
    settings: Collection[str],
    prover: DutyProver,
    deadline: Deadline,
    proof: GeneralProof,
    extents: list[Any],
    targets: list[Any],
) -> list[Path]:
    guarantee, paths = subject.guarantee(settings, _NUMBERED in proof.provisos), []
    try:
        for script in guarantee.scripts():
            for reader in readings(script, prover.is_plain_to_see, deadline):
                paths.append(Path(reader.assumptions, reader.duties, guarantee.transcript, reader.is_finished))
                proof.obligations = list(dict.fromkeys([*proof.obligations, *reader.demands]))
                proof.provisos += [proviso for proviso in reader.provisos if proviso not in proof.provisos]
                targets += [value for name, _, value, _ in guarantee.transcript.steps if name == "target"]
    except Unfollowable as reason:
        # A hypothesis that speaks of the names of vertices is taken to say that they are numbered.
        if not guarantee.is_in_hypotheses or NAME_AS_NUMBER not in str(reason) or _NUMBERED in proof.provisos:
            raise
        proof.provisos.append(_NUMBERED)
        return _read(subject, settings, prover, deadline, proof, extents, targets)
    extents += guarantee.extents
    return paths


def _check(
    subject: Stated, paths: list[Path], sources: Iterable[Problem], deadline: Deadline, proof: GeneralProof
) -> None:
    check = ReadingCheck(paths, random.Random(0), deadline)
    for source in sources:
        try:
            target = subject.builder()(source)
        except (HypothesisError, Undefined, TooLarge, MemoryError, OverflowError):
            continue
        except Exception:
            target = None
        if check.follow(source, target):
            proof.answers["checked"] += 1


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
