"""Lean accepts the files of right rules, and rejects what a faulty prover or a changed file claims."""

import re

import pytest

from reductions.problems import SubsetSum
from tests.conftest import ROOT
from tests.proved_rules import CHECKED_BY_LEAN
from tests.verify.lean.writing import Doubling, file_of, needs_lean
from verify.lean.files import LIBRARY, library
from verify.lean.running import errors_in
from verify.symbolic.all_sizes.reader import Reader
from verify.symbolic.logic import terms
from verify.symbolic.proofs.records import FACTS
from verify.symbolic.terms import FloorDivision, Term

pytestmark = needs_lean
QUICK = {"set-cover-to-hitting-set"}


@pytest.mark.parametrize(
    "rule", [pytest.param(r, marks=() if r in QUICK else pytest.mark.extra) for r in CHECKED_BY_LEAN]
)
def test_lean_accepts_a_built_in_rule(rule):
    text = file_of(rule)
    assert not re.search(r"sorry|native_decide|\baxiom\b|^import", text, re.MULTILINE)
    assert errors_in(text) == []


@pytest.mark.extra
def test_lean_accepts_a_rule_to_a_users_own_problem():
    assert errors_in(file_of(str(ROOT / "tests/trials/right/borda_manipulation.py"))) == []


@pytest.mark.extra
def test_the_whole_library_is_proved():
    files = "\n".join(map(library, ["notation", "names", *LIBRARY]))
    assert "sorry" not in files
    assert errors_in(f"{files}\ntheorem Rule.reduction : True := trivial\n#print axioms Rule.reduction") == []


def failing_lines(text):
    lines = text.splitlines()
    return [lines[int(found[1]) - 1] for error in errors_in(text) if (found := re.match(r"line (\d+)", error))]


def test_a_changed_constant_breaks_the_proof_and_not_just_an_example():
    text = file_of(Doubling)
    assert text.count("2 * s.numbers i else") == 1
    without_examples = re.sub(
        r"(?m)^#guard .*\n( {4}.*\n)*", "", text.replace("2 * s.numbers i else", "3 * s.numbers i else")
    )
    assert "#guard " not in without_examples and failing_lines(without_examples)


@pytest.mark.extra
def test_a_definition_that_differs_from_cpython_fails_an_example():
    text = file_of(Doubling).replace("2 * s.numbers i else", "3 * s.numbers i else")
    assert any(line.startswith("#guard") for line in failing_lines(text))


@pytest.mark.extra
def test_an_axiom_of_ones_own_is_noticed():
    text = "axiom wish : False\ntheorem Rule.reduction : False := wish\n#print axioms Rule.reduction"
    assert errors_in(text) == ["the theorem rests on `wish`"]


class WrongWithHugeNumbers(Doubling):
    """No drawn instance shows it, so only the proof stands in its way."""

    def construct(self, source):
        excess = sum(a // 10**40 for a in source.numbers)
        return SubsetSum(numbers=[2 * a for a in source.numbers], target=sum(source.numbers) + excess)


def drop_the_obligations(monkeypatch):
    monkeypatch.setattr(Reader, "require", lambda *_, **__: None)


def state_a_false_fact(monkeypatch):
    monkeypatch.setitem(FACTS, "sum_is_at_least", lambda *_: False)


def simplify_wrongly(monkeypatch):
    def has_a_quotient(number):
        return isinstance(number, FloorDivision) or (
            isinstance(number, Term) and any(map(has_a_quotient, number.parts))
        )

    def without_quotients(left, right, equal=terms.equal):
        parts = terms.expanded(terms.subtract(left, right)).items()
        return equal(terms.collected({atoms: c for atoms, c in parts if not any(map(has_a_quotient, atoms))}), 0)

    monkeypatch.setattr(terms, "equal", without_quotients)


@pytest.mark.extra
@pytest.mark.parametrize("plant", [drop_the_obligations, state_a_false_fact, simplify_wrongly])
def test_lean_rejects_what_a_faulty_prover_proves(plant, monkeypatch):
    with pytest.raises(AssertionError, match="left open"):
        file_of(WrongWithHugeNumbers)
    plant(monkeypatch)
    lines = failing_lines(file_of(WrongWithHugeNumbers))
    assert lines and not any(line.startswith("#guard") for line in lines)
