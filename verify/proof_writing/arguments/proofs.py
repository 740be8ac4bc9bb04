"""The whole proof of one claim: the smaller claims that the record goes through, and the argument for each."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from verify.proof_writing.arguments.inferences import Restating, Summing, inferences_of, with_ranges_left_open
from verify.proof_writing.arguments.ordering import Argument, Ordering
from verify.proof_writing.arguments.reasons import REASONS
from verify.proof_writing.arguments.slack import without_slack
from verify.proof_writing.arguments.sums import tell_summing
from verify.proof_writing.arguments.telling import Telling
from verify.proof_writing.document.blocks import Block, Display, Indented, Paragraph, listed
from verify.proof_writing.notation.scopes import IndexScope
from verify.proof_writing.page import LONGEST_FORMULA, Page, Prose
from verify.symbolic.logic import terms
from verify.symbolic.proofs import Fact, Proof
from verify.symbolic.terms import Bool, ForAll

_FEW_FACTS, _MOST_FACTS = 20, 60
_MOST_MILESTONES, _LONGEST_ARGUMENT, _MOST_SUMS_SHOWN = 5, 24, 4
_QUANTIFIERS = ("instance", "counterexample", "least")


def _facts_of(proof: Proof) -> list[Fact]:
    return list(dict.fromkeys(fact for step in proof.steps() for fact in step.facts))


class ProofWriter:
    def __init__(self, page: Page, proof: Proof) -> None:
        self._page, self._notation, self._proof = page, page.notation, proof
        self._known = [part for claim in proof.given for part in terms.conjuncts(claim)]
        over_reals = (step for step in proof.steps() if step.is_over_reals)
        self._arithmetic = [terms.negation(terms.conjunction(step.given)) for step in over_reals]

    def blocks(self) -> list[Block]:
        """A proof that is too long to tell is summed up, and says so."""
        blocks: list[Block] = []
        milestones = list(self._milestones(self._proof, [], self._proof.claim))
        used = _facts_of(self._proof)
        for claim, own in milestones if len(milestones) <= _MOST_MILESTONES else ():
            shown = self._notation.claim(claim, IndexScope())
            if shown.size > LONGEST_FORMULA or (told := self._told(claim, own)) is None:
                continue
            lead = "Next," if blocks else "First,"
            blocks += [Paragraph([lead]), Display([shown], self._page.number(claim)), Indented(told)]
            self._known.append(claim)
        told = self._told(self._proof.claim, used) or self._summed_up(used)
        if blocks and isinstance(first := told[0], Paragraph):
            told[0] = Paragraph(["Now for the claim itself. ", *first.parts])
        return blocks + told

    def _milestones(self, proof: Proof, outer: Sequence[Fact], goal: Bool) -> Iterator[tuple[Bool, list[Fact]]]:
        """The claims of the lemmas, with the facts for each. One that only restates or splits its goal is left out."""
        around = [*outer, *proof.facts]
        restated = [one for one in inferences_of(around) if isinstance(one, Restating)]
        same = {goal, *terms.conjuncts(goal), *(one.conclusion for one in restated if one.premise is goal)}
        for lemma in (lemma for lemma in proof.lemmas if not lemma.is_over_reals):
            is_new = lemma.claim not in same and len(proof.lemmas) > 1 and isinstance(lemma.claim, ForAll)
            yield from self._milestones(lemma, around, lemma.claim)
            if is_new:
                yield lemma.claim, [*around, *_facts_of(lemma)]

    def _argument(self, claim: Bool, used: Sequence[Fact]) -> Argument | None:
        if len(used) > _MOST_FACTS:
            return None
        inferences = [with_ranges_left_open(one) if len(used) > _FEW_FACTS else one for one in inferences_of(used)]
        reasoner, denial = self._notation.reasoner, terms.negation(claim)
        tight = list(without_slack(self._premises(), claim, self._notation)) if self._arithmetic else []
        if tight and (found := Ordering(reasoner, [*tight, *inferences]).refutation([*self._premises(), denial])):
            return found
        return Ordering(reasoner, inferences).refutation([*self._known, *self._arithmetic, denial])

    def _premises(self) -> list[Bool]:
        """All that the reader has been shown, since a proof may use a consequence of a premise in place of it."""
        return list(dict.fromkeys([*self._known, *self._page.labels]))

    def _told(self, claim: Bool, used: Sequence[Fact]) -> list[Block] | None:
        argument = self._argument(claim, used)
        if argument is None or argument.length > _LONGEST_ARGUMENT:
            return None
        return Telling(self._page, claim, self._arithmetic).blocks(argument)

    def _summed_up(self, used: Sequence[Fact]) -> list[Block]:
        prose = Prose()
        sums = [one for one in inferences_of(used) if isinstance(one, Summing)]
        for step in Ordering(self._notation.reasoner, sums[:_MOST_FACTS]).plain_steps(self._known)[:_MOST_SUMS_SHOWN]:
            assert isinstance(step.inference, Summing)
            tell_summing(step.inference, step.grounds, "≤", self._page, prose, IndexScope())
        cited = self._page.cited(self._known) or "the definitions"
        prose.say(
            f"The claim follows from {cited} by a case analysis that z3 checked, and that is not written out here."
        )
        if reasons := list(dict.fromkeys(REASONS[fact.name] for fact in used if fact.name not in _QUANTIFIERS)):
            prose.say("It uses that ", *listed(reasons, ", and that "), ".")
        return prose.blocks
