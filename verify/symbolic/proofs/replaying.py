"""Checking a proof without the search that found it, and cutting it down to what it needs.

Each step is one query: its assumptions, its facts, its lemmas and the denial of its claim. z3 must find no solution.

    replay(trimmed(proof, deadline), deadline)   returns, or raises BadProof
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from verify.runtime import Deadline, OutOfTime, OwnFault, SolverFault
from verify.symbolic.logic.terms import free_in, negation
from verify.symbolic.proofs import real_arithmetic
from verify.symbolic.proofs.ground import GroundText
from verify.symbolic.proofs.records import Fact, Proof
from verify.symbolic.smt import Z3Process, borrowed_z3
from verify.symbolic.terms import Bool

_MOST_STEPS = 30_000_000
Ground = Bool | Fact | Proof
"""What a step may rest on: an assumption, a fact or a lemma."""


class BadProof(OwnFault):
    """A step's claim does not follow from what it lists."""


def _grounds(step: Proof) -> list[Ground]:
    return [*step.given, *step.facts, *step.lemmas]


def _stated(ground: Ground, text: GroundText) -> tuple[str, str]:
    """A ground in SMT-LIB, and what to call it."""
    if isinstance(ground, Proof):
        return text.implication(ground.given, ground.claim), "an earlier step"
    claim = ground.formula if isinstance(ground, Fact) else ground
    if free_in(claim):
        raise BadProof("a step of a proof holds an index outside its quantifier")
    text.mention(claim)
    return text.name(claim), ground.name.replace("_", " ") if isinstance(ground, Fact) else "an assumption"


def query_of(step: Proof, is_explained: bool = False) -> str:
    """The commands that assert a step's grounds and deny its claim."""
    if step.is_over_reals:
        return real_arithmetic.query(step.given, is_explained)
    text = GroundText(is_explained)
    for ground in _grounds(step):
        formula, remark = _stated(ground, text)
        text.lines.append(f"(assert {formula}) ; {remark}")
    text.require(negation(step.claim), "the claim, denied")
    return "\n".join(text.lines)


def _is_immediate(step: Proof) -> bool:
    return step.claim is True or (step.claim in step.given and not step.is_over_reals)


def _answer(commands: str, process: Z3Process, deadline: Deadline) -> str:
    if (answer := process.ask(commands, deadline.left).strip()) not in ("sat", "unsat", "unknown"):
        raise SolverFault(f"z3 answered {answer[:200]!r}")
    return answer


def replay(proofs: Iterable[Proof], deadline: Deadline) -> None:
    seen: set[Proof] = set()
    steps = [step for proof in proofs for step in proof.steps(seen) if not _is_immediate(step)]
    with borrowed_z3() as process:
        for step in sorted(steps, key=lambda step: not step.is_over_reals):
            if step.is_over_reals:
                is_refuted = step.claim is False and real_arithmetic.contradicting(step.given, process, deadline)
                answer = "unsat" if is_refuted not in (False, None) else "unknown"
            else:
                limited = f"(set-option :rlimit {_MOST_STEPS})(check-sat)(set-option :rlimit 0)"
                answer = _answer(f"(push){query_of(step)}\n{limited}(pop)", process, deadline)
            if answer == "sat":
                raise BadProof("a step of a proof does not follow from what it lists")
            if answer == "unknown":
                raise OutOfTime("z3 could not confirm a step of the proof")


def trimmed(proofs: Sequence[Proof], deadline: Deadline) -> list[Proof]:
    """The same claims, with no assumption, fact or lemma that a step can do without."""
    done: dict[Proof, Proof] = {}
    with borrowed_z3() as process:
        process.ask("(set-option :produce-unsat-cores true)(set-option :smt.core.minimize true)", deadline.left)
        seen: set[Proof] = set()
        for step in (step for proof in proofs for step in proof.steps(seen)):
            done[step] = _trimmed(replace(step, lemmas=tuple(done[own] for own in step.lemmas)), process, deadline)
        process.ask(
            "(set-option :smt.core.minimize false)(reset)(set-option :produce-unsat-cores false)", deadline.left
        )
    return [done[proof] for proof in proofs]


def _trimmed(step: Proof, process: Z3Process, deadline: Deadline) -> Proof:
    if step.is_over_reals:
        return step
    if _is_immediate(step):
        return Proof(() if step.claim is True else (step.claim,), step.claim)
    for lemma in step.lemmas:
        if lemma.claim is step.claim and set(lemma.given) <= set(step.given):
            return lemma
    text, grounds = GroundText(), list(dict.fromkeys(_grounds(step)))
    for place, ground in enumerate(grounds):
        formula, _ = _stated(ground, text)
        text.lines.append(f"(assert (! {formula} :named g{place}))")
    text.require(negation(step.claim))
    limited = f"(set-option :rlimit {_MOST_STEPS})(check-sat)(set-option :rlimit 0)"
    if _answer("\n".join(["(push)", *text.lines, limited]), process, deadline) == "unsat":
        core = re.findall(r"g(\d+)", process.ask("(get-unsat-core)", deadline.left))
        grounds = [grounds[place] for place in sorted(map(int, core))]
    process.ask("(pop)", deadline.left)
    return Proof(
        tuple(ground for ground in grounds if not isinstance(ground, Fact | Proof)),
        step.claim,
        tuple(ground for ground in grounds if isinstance(ground, Fact)),
        tuple(ground for ground in grounds if isinstance(ground, Proof)),
    )
