"""What a Lean file holds, and what `prove --lean` says of it. Most of this needs no Lean."""

import os
import re
import shutil
import sys

import pytest

from tests.conftest import ROOT
from tests.verify.lean.writing import Doubling, file_of, needs_lean
from verify.lean import Unsupported, checked_by_lean
from verify.lean.definitions import identifier
from verify.lean.facts import HINTS_FOR
from verify.lean.files import LIBRARY, library
from verify.lean.steps import DERIVED_FROM_SUMS
from verify.symbolic.proofs.records import FACTS

ODD_NAMES = '''
from reductions import Reduction
from reductions.problems import ListOf, Number, Partition, Problem, Subsets


class World(Problem):
    """Ends a comment -/ and opens /- another."""

    end = ListOf(Number(), "größen")
    sum = Number()

    def space(self):
        return Subsets(range(len(self.end)))

    def constraints(self, chosen):
        yield "a text\\n#eval 1 -/ of two lines", sum(self.end[i] for i in chosen) == self.sum


class Doubling(Reduction[Partition, World]):
    def construct(self, source):
        return World(end=[2 * a for a in source.numbers], sum=sum(source.numbers))
'''


def test_each_fact_has_its_theorem_or_is_listed_as_missing():
    theorems = set(re.findall(r"(?m)^theorem «?(\w+)", "\n".join(map(library, LIBRARY))))
    assert set(HINTS_FOR) <= theorems
    manual = (ROOT / "docs/proofs.md").read_text(encoding="utf-8")
    listed = re.search(r"These facts have no Lean proof yet:(.*?)\.\s", manual, re.DOTALL)[1]
    assert set(re.findall(r"`(\w+)`", listed)) == set(FACTS) - set(HINTS_FOR) - set(DERIVED_FROM_SUMS)


def test_a_problem_has_the_same_text_in_every_file():
    def partition_in(text):
        return re.search(r"structure Partition where.*?\n\n(?=/-! ## 2|/--[^\n]*\nstructure)", text, re.DOTALL)[0]

    as_source, as_target = partition_in(file_of(Doubling)), partition_in(file_of("subset-sum-to-partition"))
    assert as_source == as_target and "both sides have the same sum" in as_source


def test_the_examples_have_both_answers():
    text = file_of(Doubling)
    assert "-- A yes-instance." in text and "-- A no-instance." in text
    assert (
        text.index("structure Partition")
        < text.index("def construct")
        < text.index("#guard")
        < text.index("theorem reduction (")
    )


@pytest.mark.parametrize(
    ("rule", "reason"),
    [
        ("private-mnw-to-decision-mnw", "kinds of instance|optimisation"),
        ("exact-cover-to-subset-sum", "not yet written"),
        (str(ROOT / "tests/trials/right/multicoloured_clique.py"), "order of a set"),
    ],
)
def test_what_lean_is_not_given_is_refused_with_its_reason(rule, reason):
    with pytest.raises(Unsupported, match=reason):
        file_of(rule)


def test_a_users_name_hides_nothing():
    assert [identifier(name) for name in ("end", "sum", "graph.side", "_x", "é")] == [
        "end'",
        "sum'",
        "graph_side",
        "n_x",
        "ue9",
    ]


@needs_lean
def test_the_command_has_lean_check_a_file_with_odd_names(cli, save, tmp_path):
    outcome = cli("prove", save("odd.py", ODD_NAMES), "--lean", "odd.lean", "--json")
    assert outcome.json["lean"] == "checked" and "checked by Lean" in outcome.err
    assert "\n#eval" not in (tmp_path / "odd.lean").read_text(encoding="utf-8")


def test_an_unsupported_rule_gets_no_file(cli, tmp_path):
    outcome = cli("prove", "exact-cover-to-subset-sum", "--lean", "x.lean", "--json", code=3)
    assert outcome.json["lean"] == "unsupported" and not (tmp_path / "x.lean").exists()


@pytest.fixture
def mock_lean(save, tmp_path, monkeypatch):
    def install(version, code):
        script = f"import sys, time\nprint('Lean (version {version}.0)') if '--version' in sys.argv else exec({code!r})"
        save("bin/lean", f"#!{sys.executable}\n{script}").chmod(0o755)
        monkeypatch.setenv("PATH", f"{tmp_path / 'bin'}{os.pathsep}{os.environ['PATH']}")

    return install


REJECTS = "print('Reduction.lean:7:2: error: no'); sys.exit(1)"


@pytest.mark.parametrize(
    ("version", "code", "status", "words"),
    [
        ("4.33", REJECTS, "rejected", "a fault in fairreduce"),
        ("4.33", "pass", "rejected", "a fault in fairreduce"),
        ("4.33", "print(\"'Rule.reduction' depends on axioms: [sorryAx]\")", "rejected", "sorryAx"),
        ("4.9", REJECTS, "written", "another version"),
    ],
)
def test_only_what_lean_accepts_is_called_checked(mock_lean, version, code, status, words):
    mock_lean(version, code)
    outcome = checked_by_lean("text", 60, lambda _: None)
    assert (outcome.status, outcome.text is None) == (status, status == "rejected") and words in outcome.note


def test_lean_is_stopped_at_the_time_limit(mock_lean):
    mock_lean("4.33", "time.sleep(3600)")
    outcome = checked_by_lean("text", 2, (shown := []).append)
    assert outcome.status == "written" and "stopped after 2 s" in outcome.note and shown


def test_without_lean_the_note_says_how_to_install_it(monkeypatch):
    monkeypatch.setattr(shutil, "which", lambda _: None)
    outcome = checked_by_lean("text", 60, lambda _: None)
    assert (outcome.status, outcome.text) == ("written", "text") and "micromamba" in outcome.note
