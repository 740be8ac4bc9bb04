"""The construction and the theorem, which come before the proof, and the target's size, which comes after it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from reductions.promises import promise_of
from reductions.reduction import AnyRule
from verify.guarantee import Case, LemmaHolds, in_words
from verify.proof_writing.document.blocks import Display, Heading, Inline, Paragraph, Strong, listed
from verify.proof_writing.document.formulas import Formula, Level, Number, Power, Symbol, Words, joined, product
from verify.proof_writing.notation.notation import Notation
from verify.proof_writing.notation.polynomials import degree
from verify.proof_writing.notation.scopes import IndexScope
from verify.proof_writing.page import Page
from verify.proof_writing.sections.instances import field_lines, fields_of
from verify.symbolic.all_sizes import Basis, Record
from verify.symbolic.logic import size_name, terms
from verify.symbolic.statement import Reading, Statement
from verify.symbolic.terms import Bool, PolynomialSum


def branches_of(reading: Reading, assumed: int | None = None) -> list[Bool]:
    """The ways that the code went, in all or before so many assumptions were made."""
    return [claim for claim in reading.assumptions[:assumed] if reading.reasons[claim] is Basis.BRANCH]


def early_branches(reading: Reading) -> list[Bool]:
    """Those on which the target depends."""
    return branches_of(reading, reading.target.assumed if reading.target else 0)


def circumstances(reading: Reading, branches: Sequence[Bool], statement: Statement, notation: Notation) -> list[Inline]:
    """What sets a reading apart, as words that follow "if". It is empty if nothing does."""
    parts: list[Inline] = []
    if len({one.settings for one in statement.readings}) > 1:
        parts.append(f"the source has {' and '.join(sorted(reading.settings)) or 'no optional field'}")
    parts += [notation.claim(terms.conjunction(branches), IndexScope())] if branches else []
    return listed(parts)


def write_construction(page: Page, statement: Statement) -> None:
    notation, seen = page.notation, set[tuple[frozenset[str], frozenset[Bool]]]()
    page.add(Heading("The construction"))
    for reading in statement.readings:
        if not reading.target or not isinstance(target := reading.target.value, Record):
            continue
        branches = early_branches(reading)
        if (key := (reading.settings, frozenset(branches))) in seen:
            continue
        seen.add(key)
        notation.symbols.meet_vertices(target)
        for _, value in fields_of(target):
            if isinstance(value, PolynomialSum) and degree(value) > 2 and len(value.monomials) > 1:
                notation.amounts.setdefault(value, None)
        when = circumstances(reading, branches, statement, notation)
        lines = field_lines(target, notation, IndexScope().knowing(*branches))
        page.add(Paragraph(["If ", *when, ", the target has"] if when else ["The target has"]), *lines)


def write_theorem(page: Page, rule: AnyRule, statement: Statement, provisos: Sequence[str]) -> None:
    hypotheses = dict.fromkeys(claim for reading in statement.readings for claim in reading.assumed(Basis.HYPOTHESIS))
    common = [claim for claim in hypotheses if all(claim in reading.reasons for reading in statement.readings)]
    lines = [Display([page.notation.claim(claim, IndexScope())], page.number(claim)) for claim in common]
    names = "".join(map(str, listed([f"“{name}”" for name in rule.steps[0].hypotheses])))
    lead = f" Take any instance of {rule.source.id}" + f" ({'; '.join(provisos)})" * bool(provisos)
    lead += f" that meets the rule's hypotheses{f', {names}' * bool(names)}" if hypotheses or names else ""
    cases = (case for case in statement.theorem if isinstance(case, Case))
    claims = [in_words(one) for case in cases for one in case.obligations if not isinstance(one, LemmaHolds)]
    said = [f"The construction gives a valid instance of {rule.target.id}.", *dict.fromkeys(claims)]
    if promise := promise_of(rule):
        said.append(f"So {promise.text(rule.target)}.")
    elif any("certificate" in claim for claim in claims):
        said.append(
            "A certificate is a solution that meets the constraints, and reaches the threshold if there is one."
        )
    if lines:
        page.add(Paragraph([Strong("Theorem."), lead + ":"]), *lines, Paragraph([" ".join(said)]))
    else:
        page.add(Paragraph([Strong("Theorem."), " ".join([lead + ".", *said])]))


def _bound(polynomial: str, notation: Notation) -> Formula:
    def factor(text: str) -> Formula:
        name, _, power = text.partition("^")
        letter = notation.symbols.letters.get(size_name(name))
        base = Number(int(name)) if name.isdigit() else Symbol(letter) if letter else Words(f" {name}")
        return Power(base, Number(int(power))) if power else base

    monomials = polynomial.replace("**", "^").split(" + ")
    return joined("+", [product(*map(factor, monomial.split("*"))) for monomial in monomials], Level.SUM)


def write_size(page: Page, bounds: Mapping[str, str] | None) -> None:
    parts: list[Inline] = ["No polynomial bound on the target's size was proved."]
    if bounds is not None:
        parts = ["The target's size is polynomial in the source's"]
        for place, (name, bound) in enumerate(bounds.items()):
            parts += [", " if place else ": ", f"`{name}` ≤ ", _bound(bound, page.notation)]
        parts.append(".")
    rest = (
        " That the construction takes polynomial time is not proved here. That the target is valid, that each index is"
        " in range and that no code raises an error is proved, but not shown."
    )
    page.add(Heading("The size"), Paragraph([*parts, rest]))
