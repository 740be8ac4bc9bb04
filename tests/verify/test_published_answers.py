import pytest
import yaml

from reductions import find_path, read
from tests.cases import case
from tests.unaided_solving import solve


@pytest.mark.parametrize("solver", ["auto", "branch-and-bound", "sat", "cp-sat"])
def test_all_tied_winners_are_abcvotings_lexcc_committees(data, solver):
    paths = sorted((data / "abcvoting" / "test_instances").iterdir())
    assert len(paths) == 30
    for path in paths:
        recorded = next(e for e in yaml.load(path.read_text(), yaml.CSafeLoader)["compute"] if e["rule_id"] == "lexcc")
        instance = read(path, problem="public-leximin")
        committees = {tie for tie in solve(instance, solver, all=True).solutions if len(tie) == instance.k}
        assert committees == set(map(frozenset, recorded["result"])), path.name


@pytest.mark.parametrize(
    ("number", "reaching"),
    [
        ("0148", [46, 24, 8, 2]),
        ("0600", [64, 15, 2]),
        ("0950", [40, 40, 40, 40, 40, 37, 18, 5, 1]),
        ("0516", [93, 93, 90, 57, 31, 14, 4, 1]),
    ],
)
def test_the_benchmark_elections(data, number, reaching):
    instance = read(data / f"abcvoting/benchmark/instance{number}.abc.yaml", problem="public-leximin")
    result = solve(instance)
    levels = instance.objective(result.solution).levels
    assert result.status == "optimal" and len(result.solution) == instance.k
    assert [sum(n for u, n in levels if u >= level) for level in range(1, levels[-1][0] + 1)] == reaching


@pytest.mark.parametrize("problem", ["public-mnw", case("public-leximin", is_extra=True)])
def test_every_pabulib_election_is_solved_and_the_smaller_ones_confirmed(data, problem):
    for path in sorted((data / "pabulib").iterdir()):
        instance = read(path, problem=problem)
        result = solve(instance, "branch-and-bound")
        assert result.status == "optimal" and instance.is_feasible(result.solution)
        if instance.item_count <= 14:
            assert instance.objective(result.solution) == instance.objective(solve(instance, "enumerate").solution)


def test_satlib_formulas(data):
    for path in sorted((data / "cnf" / "satlib").iterdir()):
        assert solve(read(path)).status == ("no" if path.name.startswith("uuf") else "yes")


@pytest.mark.parametrize("end", ["public-leximin", "public-mnw"])
@pytest.mark.parametrize("name", ["uf20-01.cnf", "uf20-02.cnf", "uf20-03.cnf"])
def test_a_satisfying_assignment_goes_to_public_goods_and_back(data, name, end):
    formula = read(data / "cnf" / "satlib" / name)
    chain = find_path(formula, end)
    certificate = chain.forward(formula, solve(formula).solution)
    assert chain.construct(formula).violations(certificate) == []
    true = chain.backward(formula, certificate)
    assert all(any((literal > 0) == (abs(literal) in true) for literal in clause) for clause in formula.clauses)


@pytest.mark.parametrize(
    ("name", "problem", "k", "status"),
    [
        ("cnf/graphs/johnson8-2-4.clq-compliment.txt", "vertex-cover", 24, "yes"),
        ("cnf/graphs/johnson8-2-4.clq-compliment.txt", "vertex-cover", 23, "no"),
        ("cnf/graphs/frb30-15-1.mis", "vertex-cover", 420, "yes"),
        ("cnf/graphs/frb30-15-1.mis", "vertex-cover", 419, "no"),
        ("cnf/graphs/keller4.clq", "clique", 11, "yes"),
        ("setcover/orlib/scpe1.txt", "set-cover", 5, "yes"),
        ("private/partition/testNoSolution29.txt", "partition", None, "no"),
        ("private/partition/testSeveralSolutions8.txt", "partition", None, "yes"),
    ],
)
def test_other_published_answers(data, name, problem, k, status):
    assert solve(read(data / name, problem=problem, k=k)).status == status
