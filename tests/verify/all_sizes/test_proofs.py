from pathlib import Path

import pytest

import reductions
from reductions import Reduction, lemma
from reductions.lemmas import lemmas_of
from reductions.problems import Partition, SubsetSum
from reductions.rules.private_to_public import PrivateMNWToPublicMNW
from reductions.user_files import load_file, rule_named
from tests.cases import case
from tests.other_solvers import cvc5_output
from tests.proved_rules import PROVED
from verify import audit, check
from verify.runtime import OwnFault
from verify.symbolic.all_sizes.library import registry as library

ROOT = Path(__file__).parents[3]
FILES = [
    "examples/hitting_set.py",
    *(f"tests/trials/{name}.py" for name in ("styles", "right/complement", "right/set_cover")),
]
OWN = [rule for file in FILES for rule in load_file(ROOT / file).rules.values()]
UNHURRIED = {"effort": 3}


@pytest.mark.parametrize("rule", [*map(reductions.rule, PROVED), *OWN], ids=lambda rule: type(rule).__name__)
def test_a_rule_is_proved(rule):
    result = check(rule, "all-sizes", **UNHURRIED)
    assert (result.verdict, result.all_sizes) == ("holds", True), result.why_not_all_sizes
    assert result.to_json()["all_sizes"] and "proved for all sizes" in str(result)
    assert len(set(result.obligations)) == len(result.obligations) > 0


@pytest.mark.parametrize(
    "path",
    [
        case(p, is_extra=p.stem in ("flow_shop", "tour_to_qubo"), id=p.stem)
        for folder in ("examples/wrong", "tests/trials/wrong", "tests/trials/reported")
        for p in sorted(ROOT.glob(f"{folder}/*.py"))
    ],
)
def test_a_wrong_rule_is_never_proved(path):
    result = check(rule_named(str(path)), "all-sizes")
    assert not result.all_sizes and result.verdict != "holds" and OwnFault.LEAD not in str(result.to_json())


class Doubling(Reduction[Partition, SubsetSum]):
    def construct(self, source):
        return SubsetSum(numbers=[2 * a for a in source.numbers], target=sum(source.numbers))

    def forward(self, source, solution):
        return solution

    def backward(self, source, solution):
        return solution


def test_a_proved_rule_has_a_proved_size_and_a_short_search():
    result = check(Doubling)
    assert result.all_sizes and result.target_size == {"numbers": "numbers"}
    assert result.coverage[1].yes + result.coverage[1].no == 100


def test_a_size_that_depends_on_the_numbers_is_not_proved_polynomial():
    class Long(Doubling):
        def backward(self, source, solution):
            return [j for j in solution if j < len(source.numbers)]

        def construct(self, source):
            return SubsetSum(
                numbers=[2 * a for a in source.numbers] + [0] * sum(source.numbers), target=sum(source.numbers)
            )

    result = check(Long, "all-sizes")
    assert result.all_sizes and result.target_size is None


def test_what_is_not_read_is_named_with_its_line_and_the_other_methods_go_on():
    class Bits(Doubling):
        def construct(self, source):
            len(source.numbers).bit_count()
            return super().construct(source)

    result = check(Bits, effort=0.4, count=50)
    assert (result.verdict, result.all_sizes) == ("holds", False)
    assert "`bit_count` is not read" in result.why_not_all_sizes and "test_proofs.py, line" in result.why_not_all_sizes
    assert check(Bits, "all-sizes").verdict == "undecided"


def test_a_failed_proof_names_the_constraint_and_finds_the_size():
    class Capped(Doubling):
        def construct(self, source):
            return SubsetSum(
                numbers=[2 * a * (j < 300) for j, a in enumerate(source.numbers)], target=sum(source.numbers)
            )

    result = check(Capped, "all-sizes")
    assert "after `forward`, “the chosen numbers add up to the target”" in result.coverage[0].note
    assert "numbers=301" in result.coverage[0].note and len(result.counterexample.source.numbers) > 300


def test_a_reading_that_differs_from_cpython_is_no_proof(monkeypatch):
    class Shifted(Doubling):
        def construct(self, source):
            return SubsetSum(numbers=[2 * a for a in source.numbers], target=sum(source.numbers) + pow(2, 1) - 1)

    monkeypatch.setitem(library.MODELS, pow, lambda base, exponent: exponent)
    result = check(Shifted, "all-sizes")
    assert not result.all_sizes and "was read as" in result.coverage[0].note


def test_hypotheses_that_nothing_meets_are_no_proof():
    result = check(type("Vacuous", (Doubling,), {"hypotheses": {"no": lambda s: sum(s.numbers) < 0}}), "all-sizes")
    assert result.verdict == "undecided" and "too few" in result.reason


def test_a_false_lemma_is_refuted_like_any_claim():
    class Hopeful(Doubling):
        @lemma
        def is_small(self, source, solution):
            """No certificate has three members."""
            return len(solution) < 3

    failure = check(Hopeful).counterexample
    assert (failure.blame, failure.source.numbers) == ("lemma", (0, 0, 0)) and "three members" in failure.reason


def test_a_lemma_that_is_false_only_of_large_instances_is_not_assumed():
    class Wishful(Doubling):
        def backward(self, source, solution):
            return solution if len(solution) < 9000 else []

        @lemma
        def is_small(self, source, solution):
            return len(solution) < 9000

    result = check(Wishful, "all-sizes")
    assert not result.all_sizes and "the lemma “is small”" in result.coverage[0].note


@pytest.mark.parametrize(
    "id", ["3-sat-to-independent-set", "equal-partition-to-public-leximin", "partition-to-private-mnw"]
)
def test_a_second_solver_confirms_the_saved_proofs(cli, tmp_path, id):
    cli("check", id, "--method", "all-sizes", "--effort", 3, "--smt2", "queries")
    assert {cvc5_output(path) for path in (tmp_path / "queries").iterdir()} == {"unsat"}


def test_the_audit_says_what_is_proved_for_all_sizes():
    proved, searched = audit("theorem-18", "lemma-19", effort=0.4, count=20)
    assert proved.to_json()["all_sizes"] is True and searched.all_sizes is False


def test_a_subclass_with_a_map_of_its_own_inherits_no_lemma():
    class Renamed(PrivateMNWToPublicMNW):
        id = "renamed"

    class Remapped(PrivateMNWToPublicMNW):
        def backward(self, source, solution):
            return super().backward(source, solution)

    assert len(lemmas_of(Renamed())) == 5 and not lemmas_of(Remapped())
