"""The prover's record as Lean lemmas: one for each step, which lists the lemmas of its facts and of its earlier steps.

Only what the theorem needs is written. Where the theorem words a claim otherwise than the reading did, the prover is
asked for one more proof, which leads from one to the other.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from verify.lean.count_facts import defined_position
from verify.lean.facts import lemma_for
from verify.lean.nonlinear import products_for
from verify.lean.rewriting import Rewriter
from verify.lean.splitting import in_smaller_steps
from verify.lean.syntax import Unsupported
from verify.lean.theory import Hints, using
from verify.runtime import Deadline
from verify.symbolic.all_sizes import Basis
from verify.symbolic.logic import terms, text_of
from verify.symbolic.logic.binders import with_parts
from verify.symbolic.proofs import Fact, Proof, trimmed
from verify.symbolic.search import Examples, ProofFinder
from verify.symbolic.statement import Reading
from verify.symbolic.terms import Apply, Binder, Bool, Int, Term

DERIVED_FROM_SUMS = ("position_is_inside", "positions_are_in_order")
Recorded = Mapping[Reading, Sequence[tuple[int, Proof]]]
"""For each reading, the proof of each obligation, after the number of assumptions that came before it."""


class Steps:
    """`readings` ends with the one whose theorem is proved. Those of the rule's lemmas come before it."""

    def __init__(
        self,
        rewriter: Rewriter,
        readings: Sequence[Reading],
        recorded: Recorded,
        finder: ProofFinder,
        deadline: Deadline,
    ) -> None:
        self._rewriter, self._theory, self._finder, self._deadline = rewriter, rewriter.theory, finder, deadline
        self._known: dict[Bool, str] = {}
        self._premises: list[Bool] = []
        self._lemmas: dict[Proof | Fact, str] = {}
        self._claims: dict[Bool, Proof | Fact | Basis] = {}
        """What the readings assume or prove, in their order, each with its reason."""
        for reading in readings:
            for place, claim in enumerate([*reading.assumptions, True]):
                for proof in (proof for before, proof in recorded[reading] if before == place):
                    for part in terms.conjuncts(proof.claim):
                        self._claims.setdefault(part, proof)
                self._claims.setdefault(claim, reading.reasons.get(claim, Basis.SHOWN))
        self._claims.pop(True, None)

    def suppose(self, claim: Bool, hints: Hints) -> None:
        """Note a premise of the theorem, with hints that prove it."""
        if claim is not True:
            lemma = self._theory.lemma(self._theory.holds(claim), using(hints))
            self._known |= dict.fromkeys(terms.conjuncts(claim), lemma)
            self._premises += terms.conjuncts(claim)

    def prove(self, claim: Bool) -> Hints:
        return [self._known[False]] if False in self._known else [self._hint(part) for part in terms.conjuncts(claim)]

    def _hint(self, claim: Bool) -> str:
        if claim not in self._known:
            reason = self._claims.get(claim)
            if isinstance(reason, Fact):
                self._known[claim] = self._fact(reason)
            else:
                proof = reason if isinstance(reason, Proof) else self._bridge(claim)
                hints = [self._step(proof), *map(self._hint, proof.given)]
                self._known[claim] = self._theory.lemma(self._theory.holds(claim), using(hints))
        return self._known[claim]

    def _bridge(self, claim: Bool) -> Proof:
        earlier = list(self._claims)
        earlier = earlier[: earlier.index(claim)] if claim in self._claims else earlier
        shown = [one for one in earlier if isinstance(self._claims[one], Proof) or self._claims[one] is Basis.SHOWN]
        pools = (
            [self._premises, [*self._premises, *earlier]]
            if claim in self._claims
            else [shown, [*self._premises, *earlier]]
        )
        for pool in pools:
            if self._finder.is_plain_to_see(pool := list(dict.fromkeys(pool)), claim):
                break
        if (proof := self._finder.proof(pool, claim, Examples())) is None:
            if self._claims.get(claim) is Basis.SHOWN:  # The prover says that it showed this, so Lean is to judge.
                return Proof((), claim)
            raise Unsupported(
                f"no proof was found that leads from the reading to the Lean statement {text_of(claim):.200}"
            )
        return trimmed([proof], self._deadline)[0]

    def _fact(self, fact: Fact) -> str:
        if fact not in self._lemmas:
            is_about_order = fact.name in DERIVED_FROM_SUMS and not fact.indices
            self._lemmas[fact] = self._from_sums(fact) if is_about_order else lemma_for(fact, self._rewriter)
        return self._lemmas[fact]

    def _from_sums(self, fact: Fact) -> str:
        """A position is a sum, so the prover can derive what these facts say of it from the facts about sums."""
        hints = Hints()
        sums: dict[Int, Int] = {
            one: defined_position(self._rewriter, one, hints) for one in fact.arguments if isinstance(one, Apply)
        }

        def written_out(term: Int) -> Int:
            is_open = isinstance(term, Term) and not isinstance(term, Binder | Apply)
            return with_parts(term, written_out) if isinstance(term, Term) and is_open else sums.get(term, term)

        if (proof := self._finder.proof([], terms.as_truth(written_out(fact.formula)), Examples())) is None:
            raise Unsupported(f"the proof uses the fact `{fact.name}` on a list for which Lean has no proof of it")
        hints.append(self._step(trimmed([proof], self._deadline)[0]))
        return self._theory.lemma(self._theory.holds(fact.formula), using(hints))

    def _step(self, proof: Proof) -> str:
        if proof not in self._lemmas:
            self._deadline.check()
            theory = self._theory
            premises = list(map(theory.holds, proof.given))
            hints = products_for(proof.given, theory, self._deadline) if proof.is_over_reals else self._grounds(proof)
            self._lemmas[proof] = theory.lemma(theory.holds(proof.claim), using(hints), premises)
        return self._lemmas[proof]

    def _grounds(self, proof: Proof) -> Hints:
        """Hints that, with what the step is given, leave little to `grind`."""
        hints: dict[Bool, Hints] = {claim: [] for claim in proof.given}
        hints |= {fact.formula: [self._fact(fact)] for fact in proof.facts}
        for lemma in proof.lemmas:
            hints[terms.implication(terms.conjunction(lemma.given), lemma.claim)] = [self._step(lemma)]
        *early, last = in_smaller_steps(list(hints), proof.claim, self._deadline)
        for claim, grounds in early:
            premises = [self._theory.holds(ground) for ground in grounds if not hints[ground]]
            own = using(hint for ground in grounds for hint in hints[ground])
            hints[claim] = [self._theory.lemma(self._theory.holds(claim), own, premises)]
        return [hint for ground in last.grounds for hint in hints[ground]]
