"""A statement with a proof of each of its obligations. `ProvedStatement.of` makes one, and replays them all.

To read `max(numbers)`, the reader assumes that a largest item exists, which is the fact `extreme_exists`. This module
moves each such assumption into the proof's list of facts. What is still assumed is then what the theorem assumes.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from verify.runtime import Deadline
from verify.symbolic.all_sizes import ProofObligation
from verify.symbolic.proofs import BadProof, Fact, Proof, replay, trimmed
from verify.symbolic.statement.readings import Reading
from verify.symbolic.statement.statement import Statement


@dataclass(frozen=True)
class ProvedStatement:
    statement: Statement
    proofs: Sequence[Proof]
    """In the order of the statement's obligations."""

    @classmethod
    def of(cls, statement: Statement, proofs: Sequence[Proof], deadline: Deadline) -> ProvedStatement:
        if len(proofs) != len(obligations := statement.obligations):
            raise BadProof("an obligation has no proof")
        whole = [_with_facts(*obligation, proof) for obligation, proof in zip(obligations, proofs)]
        replay(whole, deadline)
        return cls(statement, whole)

    def trimmed(self, deadline: Deadline) -> ProvedStatement:
        """The same, with only the assumptions, facts and lemmas that each proof needs."""
        return self.of(self.statement, trimmed(self.proofs, deadline), deadline)


def _with_facts(reading: Reading, obligation: ProofObligation, proof: Proof) -> Proof:
    if proof.claim is not obligation.goal or not set(proof.given) <= set(obligation.assumptions):
        raise BadProof("a proof is not one of its obligation")
    reasons = {claim: reading.reasons[claim] for claim in proof.given}
    facts = tuple(dict.fromkeys(reason for reason in reasons.values() if isinstance(reason, Fact)))
    given = tuple(claim for claim, reason in reasons.items() if not isinstance(reason, Fact))
    return Proof(given, proof.claim, facts, (proof,)) if facts else proof
