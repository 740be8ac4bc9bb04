import csv
from xml.etree import ElementTree

import pytest

from fairreduce.starter import starter_file
from reductions.problems import BUILT_IN
from reductions.user_files import load_file


@pytest.mark.parametrize("problem", BUILT_IN.values())
def test_a_starter_file_loads_for_every_problem(problem):
    (rule,) = load_file("starter.py", starter_file(problem, problem)).rules.values()
    assert rule.source is rule.target is problem


def test_a_starter_file_fails_at_its_line_and_is_never_overwritten(cli):
    cli("new", "3-sat", "clique")
    shown = cli("check", "3_sat_to_clique.py", code=1).out
    assert "construct is not written yet" in shown and "3_sat_to_clique.py, line" in shown
    assert "exists" in cli("new", "3-sat", "clique", code=2).err


def test_check_runs_every_rule_in_a_file(cli, save, root):
    both = (root / "examples/partition_to_subset_sum.py").read_text() + (
        root / "examples/wrong/rounded_half.py"
    ).read_text()
    results = cli("check", save("two.py", both), "--method", "random", "--json", code=1).json
    assert [result["verdict"] for result in results] == ["holds", "refuted"]
    assert results[0]["rule"] != results[1]["rule"] and "two.py:RoundedHalf" in results[1]["replay"]


def test_a_bad_submission_costs_one_row(cli, save, root, tmp_path):
    right = (root / "examples/partition_to_subset_sum.py").read_text()
    submissions = {
        "=right<&>.py": (right, "holds"),
        "wrong.py": ((root / "examples/wrong/rounded_half.py").read_text(), "refuted"),
        "late/hangs.py": ("while True:\n    pass\n", "timeout"),
        "exits.py": ("import os\nos._exit(0)\n", "crashed"),
        "greedy.py": ("x = bytearray(8 * 2**30)\n", "memory"),
        "syntax.py": ("def (\n", "rejected"),
        "other.py": ((root / "examples/wrong/inequality.py").read_text(), "rejected"),
        "narrow.py": (right + "\n    hypotheses = {'few': lambda s: len(s.numbers) < 3}\n", "rejected"),
    }
    for name, (text, _) in submissions.items():
        save(f"class/{name}", text)
    options = ["--source", "partition", "--target", "subset-sum", "--csv", "out.csv", "--junit", "out.xml"]
    grades = cli("grade", "class", *options, "--time-limit", "15", "--json", code=1).json
    assert {grade["file"]: grade["verdict"] for grade in grades} == {name: v for name, (_, v) in submissions.items()}
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text().splitlines()))
    assert rows[0]["file"] == "'=right<&>.py" and rows[-1]["counterexample"] == "Partition(numbers=[1])"
    suite = ElementTree.parse(tmp_path / "out.xml").getroot()
    assert (suite.get("tests"), suite.get("failures"), suite.get("errors")) == ("8", "1", "6")
    assert suite[0].get("name") == "=right<&>.py"
