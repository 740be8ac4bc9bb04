"""Proving a subject for every instance of one shape."""

from __future__ import annotations

import random
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path as FilePath
from typing import Any, Literal, Protocol

from reductions.errors import HypothesisError, TooLarge
from reductions.formats.text import write_text
from reductions.problems import Problem
from reductions.problems.chooser import OutsideShape, Shape
from reductions.problems.shapes import describe_shape, draw
from verify.generation import is_yes
from verify.proving.queries import Prover, Query, Side
from verify.runtime import Deadline, OutOfTime, OwnFault, Unfollowable, place_of_error
from verify.symbolic.fixed_size import (
    SMALL_BOUND,
    Explorer,
    NeedsBound,
    Path,
    SymbolicChooser,
    follow,
    one_of_them,
    under,
)
from verify.symbolic.smt import Bool, Limits, Model, Session, open_session, script

Answer = Literal["yes", "no", "checked", "outside", "skipped"]
"""What an instance was: one of three that count, outside the hypotheses, or not checked in full."""
_WORK_PER_REPLAY = 1_500


class Provable(Protocol):
    """A rule or a claim."""

    id: str
    problem: type[Problem]

    def builder(self) -> Callable[[Any], Problem]:
        """A function to be read, from an instance to its target. `HypothesisError` puts the instance outside."""

    def is_outside(self, instance: Problem, refusal: HypothesisError) -> bool:
        """Whether it was this subject that refused the instance, and not a rule that it calls."""

    def queries(self, prover: Prover, source: Side, target: Side) -> Iterator[Query]: ...

    def replay(self, instance: Problem, thoroughly: bool) -> Answer | None:
        """What a plain instance is, or None if it is a counterexample."""


@dataclass
class ShapeProof:
    shape: Shape
    status: Literal["proved", "empty", "refuted", "stopped", "unfollowable"] = "empty"
    """`empty` means that no instance of the shape meets the hypotheses."""
    bound: int | None = None
    note: str = ""
    """Why there is a bound, or why the proof did not finish."""
    suspect: Problem | None = None
    witnesses: list[Answer] = field(default_factory=list)
    paths: int = 0
    queries: int = 0
    work: float = 0


class _Refuted(Exception):
    def __init__(self, instance: Problem) -> None:
        self.instance = instance


def prove_shape(
    subject: Provable, shape: Shape, limits: Limits, wanted: set[Answer], smt2: str | None = None
) -> ShapeProof:
    """`wanted` are answers to find a witness for. Numbers are unbounded unless the code needs a bound."""
    proof = ShapeProof(shape)
    while True:
        # A generous bound gets half of what is left, so that the small one can still be tried.
        is_generous = proof.bound is not None and proof.bound > SMALL_BOUND
        share, seconds = 0.5 if is_generous else 1, limits.deadline.left
        work = limits.work and max(limits.work - proof.work, 1) * share
        left = replace(limits, work=work, deadline=Deadline(seconds and seconds * share))
        with open_session(left) as session:
            try:
                _Attempt(subject, proof, session, wanted, smt2).run()
            except NeedsBound as need:
                proof.bound, proof.note, proof.status, proof.witnesses = need.bound, str(need), "empty", []
                continue
            except Unfollowable as reason:
                proof.status, proof.note = "unfollowable", str(reason)
            except (OutOfTime, TooLarge) as stop:
                if is_generous:
                    proof.bound, proof.status, proof.witnesses = SMALL_BOUND, "empty", []
                    continue
                proof.status, proof.note = "stopped", str(stop)
            except _Refuted as refuted:
                proof.status, proof.suspect = "refuted", refuted.instance
            finally:
                proof.work += session.work
                proof.queries += session.queries
        return proof


class _Attempt:
    def __init__(
        self, subject: Provable, proof: ShapeProof, session: Session, wanted: set[Answer], smt2: str | None
    ) -> None:
        self.subject, self.proof, self.session, self.wanted, self.smt2 = subject, proof, session, wanted, smt2
        self.explorer = Explorer(session, proof.bound)
        self.rng = random.Random(f"{session.limits.seed}:{describe_shape(proof.shape)}")
        self.instance: Problem | None = None
        self.chooser = SymbolicChooser("v")

    def _set_up(self) -> Any:
        self.instance, self.chooser = None, SymbolicChooser("v", self.proof.bound)
        problem, shape, chooser, build = self.subject.problem, self.proof.shape, self.chooser, self.subject.builder()
        self.instance = instance = follow(lambda: draw(problem, shape, chooser))
        target = follow(lambda: build(instance), one_of_them)
        source = Side(instance)
        return source, source if target is instance else Side(target)

    def run(self) -> None:
        lost: BaseException | None = None
        self.proof.paths = 0
        try:
            for path in self.explorer.paths(self._set_up):
                try:
                    self._follow(path)
                except Unfollowable as reason:
                    # The other paths may still hold a counterexample, so give them a fair try first.
                    lost = lost or reason
                    if self.explorer.path_count > 30:
                        break
        except OutOfTime:
            if lost is None:
                raise
        if lost:
            raise lost

    def _follow(self, path: Path) -> None:
        if path.lost:
            if self.instance is not None:
                self._replay(self.instance, path.model, thoroughly=False)
            raise path.lost
        if isinstance(path.error, HypothesisError) and self.instance is not None:
            self._require_outside(self.instance, path)
        if isinstance(path.error, OutsideShape | HypothesisError):
            return
        if isinstance(path.error, TooLarge):
            raise path.error
        if self.instance is None:
            raise Unfollowable(f"drawing an instance raised {path.error!r}")
        instance = self.instance
        if path.error:
            self._replay(instance, path.model, thoroughly=True)
            raise Unfollowable(f"on unknowns, but not on plain values, the code raised {_described(path.error)}")
        self.proof.paths += 1
        prover = Prover(self.explorer, path, self.chooser.variables, self.rng)
        for query in self.subject.queries(prover, *path.result):
            model, asserted = prover.discharge(query)
            self._save(query.name, asserted, "unsat" if model is None else "sat")
            if model is not None:
                self._replay(instance, model, thoroughly=True)
                raise Unfollowable(f"z3 found a fault ({query.name}) that plain values do not show")
        if self._find_witnesses(prover, path.result[0]):
            self.proof.status = "proved"

    def _require_outside(self, instance: Problem, path: Path) -> None:
        """A path that ends in a refusal is left out, so CPython must agree that it is outside the hypotheses."""
        if self._replay(instance, path.model, thoroughly=False) not in ("outside", "skipped"):
            raise OwnFault(f"{under(path.model, instance)!r:.200} was read as outside the hypotheses, but is inside")

    def _replay(self, instance: Problem, model: Model, thoroughly: bool) -> Answer:
        self.session.charge(_WORK_PER_REPLAY)
        plain = under(model, instance)
        if (answer := self.subject.replay(plain, thoroughly)) is None:
            raise _Refuted(plain)
        return answer

    def _find_witnesses(self, prover: Prover, side: Side) -> bool:
        """Plain instances that show the proof is not vacuous, and whether there is one."""
        witnesses, instance = self.proof.witnesses, side.instance
        if not witnesses:
            answer = self._replay(instance, prover.sample, thoroughly=False)
            if answer == "outside":
                return False
            witnesses.append(answer)
        for answer in sorted(self.wanted - set(witnesses)):
            query = Query("", [prover.unknown_solution(side, "x")[1]]) if answer == "yes" else prover.rejects_all(side)
            if model := prover.discharge(query)[0]:
                replayed = self._replay(instance, model, thoroughly=False)
                if replayed == "skipped" and is_yes(under(model, instance)) == (answer == "yes"):
                    replayed = answer  # Only the target was too large to solve.
                witnesses.append(replayed)
        return True

    def _save(self, name: str, asserted: list[Bool], status: str) -> None:
        if self.smt2 is None:
            return
        shape = describe_shape(self.proof.shape)
        stem = re.sub(r"[^\w=,-]+", "_", f"{self.subject.id[:120]}_{shape}_path{self.proof.paths}_{name}")
        bound = "any size" if self.proof.bound is None else f"at most {self.proof.bound}"
        comment = f"{self.subject.id}: {name}\nshape {shape}, numbers of {bound}\nunsat means that the guarantee holds"
        write_text(FilePath(self.smt2, f"{stem}.smt2"), script(asserted, comment, status))


def _described(error: BaseException) -> str:
    place = place_of_error(error)
    return f"{type(error).__name__}: {error}" + (f" ({place})" if place else "")
