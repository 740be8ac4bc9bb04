"""Faults that show only at the far ends: k well past the items, nearly complete graphs, thousands of items."""

import subprocess
import sys

import pytest

from reductions import Reduction
from reductions.problems import Partition, SubsetSum
from tests.cases import case
from verify.checking import RuleSubject
from verify.checking.running import run_task
from verify.checking.tasks.kinds import WideFamily, WideTask
from verify.checking.tasks.options import Options

# A mutant changes its process for good, so each gets one of its own.
REFUTE = """
import sys
from benchmarks.mutants import ROOT, install, mutants_of
from verify.checking import Options
from verify.checking.verdicts.concluding import confirmed
from verify.checking.running import run_in_order
from verify.runtime import Deadline

name = sys.argv[1]
(mutant,) = (m for m in mutants_of(ROOT / "reductions" / "rules" / f"{name.split('.')[0]}.py") if m.name == name)
(subject,) = install(mutant)
method, effort = ("wide", 1) if mutant.kind == "fixed size" else ("random", 0.4)
done = run_in_order(subject, Options((method,), effort=effort, safety_limit=600))
print(confirmed(subject, done, Deadline(600)).blame)
"""
GUARD = "source.k > n or inside > len(edges) or source.k <= 1"
MUTANTS = {
    f"clique_to_ejr_violation.construct: {GUARD} → source.k <= 1": {"construction"},
    "clique_to_ejr_violation.construct: len(edges) + 1 → 30": {"construction", "backward"},
    **{f"matching_to_3_partition.construct: 3 * source.elements + 7 → {n}": {"construction"} for n in (4, 10, 30)},
}


@pytest.mark.parametrize("name", [case(name, is_extra=name.startswith("matching")) for name in MUTANTS])
def test_a_mutant_that_fails_only_at_an_extreme_is_refuted(root, name):
    run = subprocess.run([sys.executable, "-c", REFUTE, name], cwd=root, capture_output=True, text=True, check=False)
    assert run.stdout.strip() in MUTANTS[name], run.stderr


def giant_task(rule):
    return run_task(RuleSubject(rule), Options(("wide",)), WideTask(WideFamily.GIANT, 0.5), 600)


def test_a_table_that_a_large_source_outgrows_is_found():
    class Tabled(Reduction[Partition, SubsetSum]):
        def construct(self, source):
            table = [0] * 1500
            for index, number in enumerate(source.numbers):
                table[index] = 2 * number
            return SubsetSum(numbers=table[: len(source.numbers)], target=sum(source.numbers))

    assert len(giant_task(Tabled()).suspect["numbers"]) > 1500


def test_pythons_limit_on_recursion_refutes_nothing():
    depths = []

    def doubled(numbers):
        depths.append(len(numbers))
        return [10 * numbers[0], *doubled(numbers[1:])] if numbers else []

    class Recursive(Reduction[Partition, SubsetSum]):
        def construct(self, source):
            return SubsetSum(numbers=doubled(source.numbers), target=5 * sum(source.numbers))

    assert giant_task(Recursive()).suspect is None
    assert max(depths) > 1000
