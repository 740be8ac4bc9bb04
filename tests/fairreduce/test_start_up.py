"""A small command imports only what it uses."""

import json
import os
import random
import subprocess
import sys

import pytest

from benchmarks.small_commands import WITH_A_GRAPH, WITHOUT_A_GRAPH, write_files
from reductions.problems import PrivateLeximin, PublicMNW
from verify import solve
from verify.solving import Search, run_search

HEAVY = {"numpy", "scipy", "z3", "ortools", "jinja2", "yaml", "openpyxl"}
HEAVY |= {"verify.checking", "verify.symbolic.fixed_size", "verify.symbolic.all_sizes"}
LISTING_MODULES = """
import atexit, json, sys
atexit.register(lambda: open("modules.json", "w").write(json.dumps(list(sys.modules))))
from fairreduce.cli import main
main()
"""


@pytest.mark.parametrize("line", [*WITHOUT_A_GRAPH, *WITH_A_GRAPH])
def test_a_small_command_imports_nothing_heavy(line, tmp_path, root):
    write_files(tmp_path)
    command = [sys.executable, "-c", LISTING_MODULES, *line.split()]
    subprocess.run(command, cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(root)}, capture_output=True, check=True)
    imported = set(json.loads((tmp_path / "modules.json").read_text()))
    unused = {"reductions.rules.models"} if line.startswith("solve") else {"verify.solving", "pysat", "rich"}
    assert not imported & (HEAVY | unused)
    assert ("networkx" in imported) == (line in WITH_A_GRAPH)


@pytest.mark.parametrize("seed", range(5))
def test_a_one_off_solve_picks_the_same_optimum_among_ties(seed):
    rng = random.Random(seed)
    values = [[rng.randrange(2) for _ in range(14)] for _ in range(3)]
    for instance in (
        PublicMNW(values=values, k=2),
        PublicMNW(values=[row[:9] for row in values], k=4),
        PrivateLeximin(values=[row[:6] for row in values]),
    ):
        assert run_search(Search(instance, is_one_off=True), "auto", 0) == solve(instance)
