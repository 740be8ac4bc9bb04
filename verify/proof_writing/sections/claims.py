"""Showing the premises and the claims of one case, each with its number, and each claim with its proof."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from verify.proof_writing.arguments.proofs import ProofWriter
from verify.proof_writing.arguments.slack import bounded_product
from verify.proof_writing.document.blocks import Display, Inline, Paragraph, Strong
from verify.proof_writing.document.formulas import TRUE, Infix, Level, Number, Power, joined
from verify.proof_writing.notation.scopes import IndexScope
from verify.proof_writing.page import LONGEST_FORMULA, Page
from verify.symbolic.logic import terms
from verify.symbolic.proofs import Proof
from verify.symbolic.terms import Bool

_FEW_PARTS = 3
_QUANTIFIERS = ("instance", "counterexample")


class Part(NamedTuple):
    """A constraint has a part for each family of items that it is about. One that is plain to see has no proof."""

    claim: Bool
    proof: Proof | None


class ClaimWriter:
    def __init__(self, page: Page) -> None:
        self._page, self._notation = page, page.notation
        self._told: dict[Proof, str] = {}

    def _shown(self, claim: Bool) -> list[Inline]:
        """A bound on a product whose factors trade off is followed by the product as a difference of squares."""
        if claim is False:
            return ["this cannot hold"]
        shown = self._notation.claim(claim, IndexScope())
        if (found := bounded_product(claim, self._notation)) and isinstance(shown, Infix) and shown.operators == ("≤",):
            squares = [Power(self._notation.numbers.of(part, IndexScope()), Number(2)) for part in found[1]]
            shown = Infix((*shown.operands, joined("−", squares, Level.SUM)), ("≤", "="), Level.RELATION)
        return [shown] if shown.size <= LONGEST_FORMULA else ["(the formula is too long to show)"]

    def premises(self, named: Sequence[tuple[str, Bool]]) -> None:
        """Premises with the same text share a number."""
        page, lines = self._page, list[Display]()
        for text in dict.fromkeys(text for text, _ in named):
            new = [claim for own, claim in named if own == text and claim is not True and claim not in page.labels]
            if not new:
                continue
            label = page.number(terms.conjunction(new))
            for claim in new:
                page.label(claim, label)
            parts = [part for claim in new for part in (";  ", *self._shown(claim))][1:]
            lines.append(Display([f"{text}: ", *parts], label))
        page.add(*lines)

    def _is_routine(self, part: Part) -> bool:
        """Whether it rests on nothing that was shown, and on no fact but those about quantifiers."""
        if part.proof is None:
            return True
        facts = (fact for step in part.proof.steps() for fact in step.facts)
        return not self._page.cited(part.proof.given) and all(fact.name in _QUANTIFIERS for fact in facts)

    def claim(self, title: str, text: str, parts: Sequence[Part]) -> None:
        page, lead = self._page, Paragraph([Strong(f"{title}:"), f" {text}."])
        restated = [part for part in parts if part.claim in page.labels]
        rest = [part for part in parts if part not in restated and self._shown(part.claim) != [TRUE]]
        if not rest:
            cited = page.cited(part.claim for part in restated)
            why = f" Written out, this is just {cited}." if cited else " This holds by the definitions."
            page.add(Paragraph([*lead.parts, why]))
            return
        if len(parts) > _FEW_PARTS and (routine := [part for part in rest if self._is_routine(part)]):
            rest = [part for part in rest if part not in routine]
            how = "hold by the definitions, in each of finitely many cases"
            others = f"All but {len(rest)} {how}. That leaves:" if rest else f"They all {how}."
            lead = Paragraph(
                [*lead.parts, f" It has {len(parts) - len(restated)} parts, one for each kind of item. {others}"]
            )
        elif len(rest) + len(restated) < len(parts):
            lead = Paragraph([*lead.parts, " Some of its parts hold by the definitions, and are left out."])
        if restated:
            cited = page.cited(part.claim for part in restated)
            lead = Paragraph([*lead.parts, f" Some of it is just {cited}."])
        if not rest:
            page.add(lead)
        for place, part in enumerate(rest):
            self._part(part, None if place else lead)

    def _plain_to_see(self, claim: Bool) -> Paragraph:
        """For a claim that the reader settled at once from its assumptions, so that there is no record."""
        reasoner, known = self._notation.reasoner, list(self._page.labels)
        cited = reasoner.follows(known, claim) and self._page.cited(reasoner.grounds(known, claim))
        return Paragraph([f"This follows at once from {cited or 'the assumptions'}."])

    def _part(self, part: Part, lead: Paragraph | None) -> None:
        page, proof = self._page, part.proof
        if proof in self._told and lead:
            page.add(Paragraph([*lead.parts, f" This is {self._told[proof]} again, with the same proof."]))
            page.label(part.claim, self._told[proof])
            return
        shown, before = self._shown(part.claim), dict(page.labels)
        label = page.number(part.claim)
        after, page.labels = page.labels, before
        page.add(*filter(None, [lead]), Display(shown, label))
        page.add(*(ProofWriter(page, proof).blocks() if proof else [self._plain_to_see(part.claim)]))
        page.labels = after
        if proof:
            page.label(proof.claim, label)
            self._told[proof] = label
