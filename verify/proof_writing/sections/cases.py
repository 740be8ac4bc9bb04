"""The proof of each case of the theorem: the lemmas, or one direction. It follows the steps of the case's readings."""

from __future__ import annotations

import re
from collections.abc import Sequence

from verify.guarantee import AnswersDiffer, Case, GapIsOpen, LemmaHolds, Returns, Solutions, solutions_in_words
from verify.proof_writing.arguments.proofs import ProofWriter
from verify.proof_writing.document.blocks import Heading, Inline, Paragraph, Strong
from verify.proof_writing.document.formulas import Symbol
from verify.proof_writing.notation.scopes import IndexScope
from verify.proof_writing.notation.symbols import FIELDS, Item, slots_of, solution_symbol
from verify.proof_writing.page import Page, Prose
from verify.proof_writing.sections.claims import ClaimWriter, Part
from verify.proof_writing.sections.construction import branches_of, circumstances, early_branches
from verify.proof_writing.sections.maps import assignment, name_long_conditions
from verify.symbolic.all_sizes import Basis, ProofObligation
from verify.symbolic.all_sizes.values.kinds import SymbolicSequence
from verify.symbolic.logic import terms
from verify.symbolic.proofs import Proof
from verify.symbolic.statement import Chosen, Computed, ProvedStatement, Reading
from verify.symbolic.terms import Bool, Term

_PRINCIPAL = re.compile(
    r"after `|with no `|for the rival|the lemma “|the gap is open|`(for|back)ward` (maps|reaches|passes|keeps)"
)
"""The texts of the obligations that the theorem is about. The others say that no code raises an error."""
_NO_WORSE = " is no worse than "
_PROMISED = {
    "is_open": "the gap is open",
    "is_reached": "the gap's `yes` is reached",
    "is_crossed": "the solution is better than the gap's `no`",
    "is_kept": "the promise is kept",
}


class CaseWriter:
    def __init__(self, page: Page, proved: ProvedStatement) -> None:
        self._page, self._notation, self._statement = page, page.notation, proved.statement
        self._proofs: dict[Reading, list[tuple[ProofObligation, Proof]]] = {
            one: [] for one in proved.statement.readings
        }
        for (reading, obligation), proof in zip(proved.statement.obligations, proved.proofs):
            if _PRINCIPAL.match(obligation.text) or obligation.goal is False:
                self._proofs[reading].append((obligation, proof))
        self._claims = ClaimWriter(page)
        self._lasting = dict(page.labels)
        self._lemmas: dict[str, str] = {}

    def write(self, case: Case) -> None:
        readings = [reading for reading in self._statement.readings if reading.case == case]
        if all(isinstance(obligation, Returns) for obligation in case.obligations):
            return
        self._page.labels, self._claims = dict(self._lasting), ClaimWriter(self._page)
        self._page.add(Heading(_title(case)))
        chosen = max((reading.solutions for reading in readings), key=len)
        parts: list[Inline] = []
        for solution, premise in zip(chosen, case.premises):
            parts += [
                ", and " if parts else "Let ",
                solution_symbol(solution.name),
                f" be {solutions_in_words(premise)}",
            ]
        if parts:
            self._page.add(Paragraph([*parts, "."]))
        if len(readings) > 1:
            self._common_premises(readings)
        common = self._page.labels
        for reading in readings:
            self._page.labels = dict(common)
            self._reading(reading, case)

    def _common_premises(self, readings: Sequence[Reading]) -> None:
        names = {f"{test}({one.name})" for one in readings[0].solutions for test in ("is_feasible", "accepts")}
        for step in readings[0].steps:
            if isinstance(step, Chosen):
                self._notation.symbols.meet_solution(step)
            elif step.name in names:
                self._premises([(t, c) for t, c in step.conjuncts if all(c in one.reasons for one in readings)])

    def _choices(self, reading: Reading) -> list[Bool]:
        """The reading's branches, without those that every reading of its case takes."""
        alike = (one for one in self._statement.readings if one.settings == reading.settings)
        others, early = [one for one in alike if one.case in (reading.case, None)], early_branches(reading)
        return [way for way in branches_of(reading) if way in early or any(way not in one.reasons for one in others)]

    def _reading(self, reading: Reading, case: Case) -> None:
        page, branches = self._page, self._choices(reading)
        if self._notation.reasoner.follows(branches, False):
            return
        if when := circumstances(reading, branches, self._statement, self._notation):
            page.add(Paragraph([Strong("Case:"), " ", *when, "."]))
        for claim in branches:
            page.label(claim, "the case's condition")
        for claim in reading.assumed(Basis.HYPOTHESIS):
            page.label(claim, page.labels.get(claim, "the hypotheses"))
        waiting = list(self._proofs[reading])
        last, impossible = next(((one.step, proof) for one, proof in waiting if proof.claim is False), (0, None))
        is_direct = impossible and all(reading.reasons.get(claim) is not Basis.SHOWN for claim in impossible.given)
        chosen = {f"{test}({one.name})" for one in reading.solutions for test in ("is_feasible", "accepts")}
        for place, step in enumerate(reading.steps):
            own = [(one, proof) for one, proof in waiting if one.step == place + 1 and proof.claim is not False]
            if isinstance(step, Chosen):
                self._notation.symbols.meet_solution(step)
            elif step.name in chosen:
                self._premises(step.conjuncts)
            elif place + 1 == last and not own and _is_claimed(step, case):
                break
            elif step.kind == "test" and not step.conjuncts and not step.name.startswith("is_feasible("):
                self._test(step, case, reading, own)
            elif step.kind == "image" and not is_direct:
                self._image(step, reading)
            elif step.kind == "test" and not is_direct:
                self._constraints(step, own)
        if impossible:
            page.add(*ProofWriter(page, impossible).blocks())
        elif not reading.is_finished:
            page.add(Paragraph(["So this case cannot occur."]))

    def _premises(self, named: Sequence[tuple[str, Bool]]) -> None:
        self._claims.premises([(f"“{text}”", claim) for text, claim in named])

    def _constraints(self, step: Computed, proofs: Sequence[tuple[ProofObligation, Proof]]) -> None:
        """The obligations come in the order of the constraints, but one that is plain to see leaves none."""
        for text in dict.fromkeys(text for text, _ in step.conjuncts):
            claims = [claim for own, claim in step.conjuncts if own == text]
            is_threshold = step.name.startswith("accepts(")
            found = [proof for one, proof in proofs if is_threshold or f"“{text}”" in one.text]
            exact = {proof.claim: proof for proof in found if proof.claim in claims}
            changed = [Part(proof.claim, proof) for proof in found if proof.claim not in claims]
            unproved = [claim for claim in claims if claim not in exact]
            if changed:  # The reader shortened those goals, so it is not known which of the claims they were.
                unproved = [claim for claim in unproved if claim in self._page.labels]
            parts = [*(Part(*pair) for pair in exact.items()), *changed, *(Part(claim, None) for claim in unproved)]
            self._claims.claim("Claim", f"“{text}”", parts)

    def _test(self, step: Computed, case: Case, reading: Reading, own: Sequence[tuple[ProofObligation, Proof]]) -> None:
        """A lemma, a comparison of two solutions, or a test of a promise. It is either assumed or to be shown."""
        claim = step.value
        assert isinstance(claim, Term | bool)
        part = Part(claim, own[0][1] if own else None)
        if step.name in _lemmas_of(case):
            title = self._lemmas.setdefault(step.name, f"Lemma {len(self._lemmas) + 1}")
            self._claims.claim(title, step.name, [part])
            self._page.label(claim, title)
        elif step.name in self._lemmas:
            self._page.label(claim, self._lemmas[step.name])
        elif own or _is_required(step, case):
            self._claims.claim("Claim", _text_of(step), [part])
        elif claim is not True:
            later = [one.value for one in reading.steps if isinstance(one, Computed) and _is_required(one, case)]
            used = {part for _, proof in self._proofs[reading] for one in proof.given for part in terms.conjuncts(one)}
            if step.name in _PROMISED or claim in later or not used.isdisjoint(terms.conjuncts(claim)):
                lead = "By optimality, " * (_NO_WORSE in step.name)
                self._claims.premises([(lead + _text_of(step), claim)])

    def _image(self, step: Computed, reading: Reading) -> None:
        image, notation = step.value, self._notation
        is_a_map = step.name.startswith(("forward(", "backward("))
        lead = f"Let `{step.name}` be" if is_a_map else f"Let {step.name} be"
        if isinstance(image, SymbolicSequence) and (items := self._slots(step, reading, image)):
            lines = list(
                assignment(name := Symbol(notation.symbols.letter("map:", FIELDS, "f")), image.blocks, items, notation)
            )
            self._page.add(Paragraph([f"{lead} the map ", name, " with"]), *lines)
            return
        name_long_conditions(image, notation)
        (prose := Prose()).say(lead + " ", notation.value(image, IndexScope()), ".", is_needed=True)
        self._page.add(*prose.blocks)

    def _slots(self, step: Computed, reading: Reading, image: SymbolicSequence) -> list[Item]:
        """The items to which a mapped list gives numbers. They are known from a solution of the same instance."""
        end = "target" if step.name.startswith("forward(") else "source" if step.name.startswith("backward(") else None
        for other in self._statement.readings:
            is_alike = other.settings == reading.settings and early_branches(other) == early_branches(reading)
            for solution in (one for one in other.solutions if is_alike and one.end == end and len(one.parts) == 1):
                items = slots_of(solution.parts[0])
                is_a_list = isinstance(solution.value, SymbolicSequence) and len(solution.value.blocks) == len(items)
                fits = [len(item.indices) for item in items] == [len(block.indices) for block in image.blocks]
                if is_a_list and fits and all(isinstance(block.value, Term | int) for block in image.blocks):
                    return items
        return []


def _text_of(step: Computed) -> str:
    return _PROMISED.get(step.name) or re.sub(r"\b((for|back)ward\(.\))", r"`\1`", step.name)


def _is_required(step: Computed, case: Case) -> bool:
    """Whether a test is one that the theorem claims, and not one that it assumes."""
    if step.name == "is_crossed":
        return all(premise.kind != "crossing" for premise in case.premises)
    return step.name in _PROMISED or (_NO_WORSE in step.name and step.name.startswith(("forward(", "backward(")))


def _lemmas_of(case: Case) -> set[str]:
    return {one.lemma.text for one in case.obligations if isinstance(one, LemmaHolds)}


def _is_claimed(step: Computed, case: Case) -> bool:
    return bool(step.conjuncts) or step.name in _lemmas_of(case) or _is_required(step, case)


def _title(case: Case) -> str:
    if all(isinstance(obligation, LemmaHolds) for obligation in case.obligations):
        return f"Lemmas on the {case.premises[0].end}"
    given: list[Solutions] = [one.given for one in case.obligations if not isinstance(one, GapIsOpen | AnswersDiffer)]
    return " and ".join(dict.fromkeys(one.direction for one in given)).capitalize() or "The gap"
