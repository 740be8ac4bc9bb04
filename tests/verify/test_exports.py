"""Each format is read by a tool that is not ours, whose answer must be the oracle's."""

import json
import shutil
import subprocess
import sys

import pytest

from reductions import InputError, read
from reductions.problems import BUILT_IN, PrivateMNW, PublicLeximin, PublicMNW, SetCover, SubsetSum
from tests import oracle
from tests.other_solvers import cvc5_output
from verify.exports.formats import export
from verify.exports.models import is_model, solution_from_model
from verify.symbolic.smt import fresh_store, script, terms

# SCIP runs in a process of its own, since OR-Tools ships another copy of it.
SCIP = """
import sys, pyscipopt
for path in sys.argv[1:]:
    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(path)
    model.optimize()
    model.writeBestSol(path + ".sol") if model.getNSols() else open(path + ".sol", "w").write("no solution available")
"""


def questions(how_many):
    for problem in BUILT_IN.values():
        found = oracle.instances(problem, 40 if problem.has_objective else 12)
        small = [i for i in found if i.is_question and max(i.numbers_held(), default=0) < 10**4]
        yield from small[:how_many]


def assert_agrees(instance, output):
    assert is_model(output)
    if expected := oracle.solutions(instance):
        assert solution_from_model(output, instance) in expected, instance
    else:
        with pytest.raises(InputError, match="no solution"):
            solution_from_model(output, instance)


@pytest.mark.skipif(not shutil.which("cadical"), reason="the stand-alone SAT solver cadical is not installed")
def test_cnf_with_a_stand_alone_sat_solver():
    for instance in questions(12):
        assert_agrees(
            instance, subprocess.run("cadical", input=export(instance, "cnf"), capture_output=True, text=True).stdout
        )


def test_smt2_with_cvc5(save):
    for instance in questions(5):
        output = cvc5_output(save("a.smt2", export(instance, "smt2") + "(get-model)"))
        assert_agrees(instance, output if output.startswith("sat") else output.split()[0])


@pytest.mark.parametrize("format", ["opb", "lp", "mps"])
def test_linear_formats_with_scip(save, format):
    linear = [i for i in questions(8) if not isinstance(i.threshold, int) or i.threshold <= 1]
    paths = [save(f"{index}.{format}", export(instance, format)) for index, instance in enumerate(linear)]
    subprocess.run([sys.executable, "-c", SCIP, *paths], check=True)
    for instance, path in zip(linear, paths):
        assert_agrees(instance, path.with_suffix(f".{format}.sol").read_text())


@pytest.mark.skipif(not shutil.which("glpsol"), reason="GLPK's glpsol is not installed")
@pytest.mark.parametrize("format", ["lp", "mps"])
def test_both_of_glpks_outputs_are_read(save, tmp_path, format):
    for instance in (i for i in questions(3) if not isinstance(i.threshold, int) or i.threshold <= 1):
        command = ["glpsol", f"--{format}", save("a", export(instance, format)), "-o", "report", "-w", "raw"]
        subprocess.run(command, check=True, capture_output=True, cwd=tmp_path)
        for name in ("report", "raw"):
            assert_agrees(instance, (tmp_path / name).read_text())


def test_the_opb_header_gives_the_length_of_the_largest_sum():
    header = export(SubsetSum(numbers=[3, 5, 7], target=17), "opb").split("\n")[0]
    assert header == "* #variable= 3 #constraint= 2 #equal= 0 intsize= 6"


def test_a_query_with_division_declares_a_logic_that_has_it(save):
    with fresh_store():
        half = terms.quotient(terms.integer("n", 0, None), 2)
        halved = script([terms.at_most(3, half)], "a half", "sat")
    assert "(div " in halved and "QF_NIA" in halved and cvc5_output(save("a.smt2", halved)) == "sat"


def other_tool(code, path):
    return json.loads(
        subprocess.run([sys.executable, "-c", code, path], check=True, capture_output=True).stdout.splitlines()[-1]
    )


def test_pabulib_with_pabutools(save):
    election = PublicMNW(values=[[2, 0], [1, 3]], multiplicities=[2, 1], costs=[4, 5], budget=6, goods=['a;"b"', "=1"])
    path = save("a.pb", export(election, "pabulib"))
    code = """import sys, json; from pabutools.election import parse_pabulib
i, p = parse_pabulib(sys.argv[1]); order = sorted(i)
ballots = [[int(b.get(c, 0)) for c in order] for b in p]
print(json.dumps([int(i.budget_limit), [int(c.cost) for c in order], ballots]))"""
    assert other_tool(code, path) == [6, [4, 5], [[2, 0], [2, 0], [1, 3]]]
    assert read(path).replace(agents=None, goods=None) == election.replace(goods=None)


def test_abcvoting_with_abcvoting(save):
    election = PublicLeximin(values=[[1, 0, 1], [0, 1, 0], [0, 0, 0]], multiplicities=[2, 1, 1], k=2)
    code = """import sys, json; from abcvoting.fileio import read_abcvoting_yaml_file
p, k, *_ = read_abcvoting_yaml_file(sys.argv[1]); print(json.dumps([k, [[sorted(v.approved), v.weight] for v in p]]))"""
    assert other_tool(code, save("a.abc.yaml", export(election, "abcvoting"))) == [2, [[[0, 2], 2], [[1], 1], [[], 1]]]


@pytest.mark.parametrize("limit", [{"k": 1}, {"costs": [1, 2], "budget": 2}])
def test_csv_reads_back_and_holds_no_formula(save, limit):
    instance = PublicMNW(
        values=[[1, 2], [3, 0]], multiplicities=[1, 4], agents=["=A1", "-b,c"], goods=["@x", "y"], **limit
    )
    text = export(instance, "csv")
    assert "'=A1" in text and read(save("a.csv", text), problem="public-mnw") == instance
    awkward = instance.replace(agents=["Total", "7"], goods=["2024", "multiplicity"])
    assert read(save("a.csv", export(awkward, "csv")), problem="public-mnw").values == instance.values


@pytest.mark.parametrize(
    ("instance", "format", "why"),
    [
        (PublicMNW(values=[[1]], k=1), "cnf", "give the instance a threshold"),
        (PublicMNW(values=[[2]], k=1, threshold=2), "lp", "product of utilities is not"),
        (PublicLeximin(values=[[2**60]], k=1, threshold=[1]), "mps", "floats"),
        (PublicMNW(values=[[2]], k=1), "abcvoting", "0/1 values"),
        (PrivateMNW(values=[[2]]), "pabulib", "public goods"),
        (SetCover(elements=0, sets=[], k=0), "csv", "neither"),
        (SetCover(elements=0, sets=[], k=0), "cfn", "did you mean 'cnf'"),
    ],
)
def test_what_does_not_fit_is_refused_with_the_reason(instance, format, why):
    with pytest.raises(InputError, match=why):
        export(instance, format)
