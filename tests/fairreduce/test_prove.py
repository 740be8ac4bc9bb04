"""The command `prove`, and `verify.prove`."""

import verify
from reductions import Reduction
from reductions.problems import Partition, PublicMNW, SubsetSum

RULE = """
from reductions import Reduction
from reductions.problems import Partition, SubsetSum


class Doubling(Reduction[Partition, SubsetSum]):
    def construct(self, source):
        {}
        return SubsetSum(numbers=[2 * a for a in source.numbers], target=total)
"""


def test_a_proof_is_printed_or_written_to_a_file(cli, save, tmp_path):
    rule = save("rule.py", RULE.format("total = sum(source.numbers)"))
    assert "`numbers` = (2·a_i | i < n)" in cli("prove", rule).out
    outcome = cli("prove", rule, "--latex", "proof.tex", "--json")
    assert (outcome.json["verdict"], outcome.json["proved"], outcome.json["reason"]) == ("holds", "all sizes", None)
    assert (tmp_path / "proof.tex").read_text().startswith("\\documentclass")
    assert "cannot be written" in cli("prove", rule, "--latex", "missing/proof.tex", code=3).err


def test_a_refuted_rule_says_so_and_gets_no_file(cli, save, tmp_path):
    rule = save("rule.py", RULE.format("total = sum(source.numbers) + 2"))
    outcome = cli("prove", rule, "--latex", "proof.tex", "--json", code=3)
    assert "refuted" in outcome.err and (outcome.json["verdict"], outcome.json["text"]) == ("refuted", None)
    assert not (tmp_path / "proof.tex").exists()


def test_a_rule_that_holds_without_a_proof_for_all_sizes_gets_no_theorem():
    class Unread(Reduction[Partition, SubsetSum]):
        def construct(self, source):
            return SubsetSum(numbers=[2 * a for a in source.numbers], target=eval(repr(sum(source.numbers))))

    result = verify.prove(Unread, effort=0.05)
    assert (result.verdict, result.text, result.latex) == ("undecided", None, None)
    assert "not proved for all sizes" in result.reason and "is not read" in result.reason


def test_the_theorem_has_the_provisos_of_the_check():
    class Same(Reduction[PublicMNW, PublicMNW]):
        def construct(self, source):
            return source

        def backward(self, source, solution):
            return solution

    result, verdict = verify.prove(Same, effort=0.3), verify.check(Same, "all-sizes")
    provisos = verdict.proved.removeprefix("all sizes")
    assert result.proved == verdict.proved and f"public-mnw{provisos}" in " ".join(result.text.split())
