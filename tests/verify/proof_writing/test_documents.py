"""Every proof is written in all three forms, and a user's text stays text in each."""

import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from reductions import KeepsRatio, Reduction, lemma
from reductions.problems import MaxCut, Partition, SubsetSum
from tests.cases import case
from tests.proved_rules import PROVED
from tests.verify.proof_writing.found import UNHURRIED, verdict_on
from verify.proof_writing import written_proof
from verify.proof_writing.arguments import proofs
from verify.proof_writing.arguments.reasons import REASONS
from verify.symbolic.proofs.records import FACTS

SHORT = ["3-sat-to-independent-set", "subset-sum-to-partition", "equal-partition-to-public-mnw"]
AWKWARD = r"50% of $x_1$ & #2 \input{nothing} } <b>é ~^ 中 -- `a_b` is ≤ 3"


def written(rule):
    subject, verdict = verdict_on(rule)
    return written_proof(subject, UNHURRIED, verdict)


def flat(text):
    return " ".join(text.split())


def pages_of(latex, folder):
    if not shutil.which("pdflatex"):
        pytest.skip("pdflatex is not installed")
    (folder / "proof.tex").write_text(latex, encoding="ascii")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "proof.tex"]
    log = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace").stdout
    pages = re.search(r"\((\d+) pages?,", log)
    assert pages, log[-1500:]
    return int(pages[1])


def parsed(html):
    return ElementTree.fromstring(f"<div>{html.replace('<wbr>', '')}</div>")


@pytest.mark.parametrize("name", [case(name, is_extra=name not in SHORT[:2]) for name in PROVED])
def test_a_proved_rule_is_written_in_three_forms(name, tmp_path):
    proof = written(name)
    assert "Theorem." in proof.text and "The size" in proof.text
    assert parsed(proof.html).find(".//math") is not None
    if name in SHORT:
        assert "not written out" not in flat(proof.text) and "too long" not in flat(proof.text)
    assert pages_of(proof.latex, tmp_path) <= (2 if name in SHORT else 12)


def test_a_counting_argument_is_told_step_by_step():
    text = flat(written("3-sat-to-independent-set").text)
    assert "F(i, j) for x ⊨ c_{i,j} ∧ (∀p < j: x ⊭ c_{i,p})" in text
    assert text.index("Σ_{j<w_i} [(i, j) ∈ y] ≤ 1") < text.index("Σ_{j<w_i} [(i, j) ∈ y] ≥ 1")
    assert "clauses.sign" not in text


def test_a_gadget_is_a_table_of_cases():
    assert "f(i, “out”) 0 0 0 0 0 0 0 1" in flat(written("3-sat-to-3-colouring").text)


def test_a_gap_is_stated_and_its_premise_is_shown(root):
    text = flat(written(f"{root}/tests/trials/right/gap_threshold.py").text)
    assert "max-cut (threshold given)" in text and "(2) the solution is better than the gap's `no`: t ≤" in text


def test_a_promise_of_nearness_is_a_claim():
    class Same(Reduction[MaxCut, MaxCut]):
        promise = KeepsRatio()

        def construct(self, source):
            return MaxCut(graph=source.graph)

        def backward(self, source, side):
            return side

    text = flat(written(Same()).text)
    assert "keeps the approximation ratio" in text and "Claim: the promise is kept." in text


def test_an_argument_that_is_not_written_out_says_so(monkeypatch):
    monkeypatch.setattr(proofs, "_LONGEST_ARGUMENT", 0)
    assert "is not written out here" in flat(written("subset-sum-to-partition").text)


def test_each_fact_of_the_prover_can_be_cited():
    assert set(REASONS) == set(FACTS)


def test_a_users_text_stays_text(tmp_path):
    class Doubling(Reduction[Partition, SubsetSum]):
        def construct(self, source):
            return SubsetSum(numbers=[2 * a for a in source.numbers], target=sum(source.numbers))

        def is_half(self, source, solution):
            return 2 * sum(source.numbers[i] for i in solution) <= sum(source.numbers)

        is_half.__doc__ = AWKWARD + "\x1b[31m"
        is_half = lemma(is_half)

    proof = written(Doubling())
    assert f"Lemma 1: {AWKWARD}" in flat(proof.text) and "\x1b" not in proof.text
    assert AWKWARD.replace("`", "") in "".join(parsed(proof.html).itertext())
    assert r"\input" not in proof.latex and pages_of(proof.latex, tmp_path) <= 2
