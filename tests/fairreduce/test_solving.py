import json
import random
import signal
import subprocess
import sys
import time

import pytest


@pytest.fixture
def hard(save):
    rng = random.Random(0)
    values = [[int(rng.random() < 0.5) for _ in range(150)] for _ in range(150)]
    return save("hard.json", {"problem": "public-leximin", "values": values, "k": 40})


OUT_OF_TIME_AFTER_A_SOLUTION = """
from verify.runtime import Deadline
from verify.solving.base import running

Deadline.left = property(lambda _: 0 if running.get() and running.get().best is not None else None)
"""
SAYS_WHEN_IT_SOLVES = """
import signal, sys
from verify.solving import running

signal.signal(signal.SIGINT, signal.default_int_handler)  # A shell makes its background jobs ignore Ctrl-C.

def run(*arguments, run=running._run):
    print("solving", file=sys.stderr, flush=True)
    run(*arguments)

running._run = run
"""


def solving(preamble, *arguments):
    """The real command, in a process that has run some code first."""
    code = f"{preamble}\nimport runpy\nrunpy.run_module('fairreduce', run_name='__main__')"
    command = [sys.executable, "-c", code, "solve", *arguments, "--json"]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def test_out_of_time_gives_the_best_so_far_and_a_bound(hard):
    with solving(OUT_OF_TIME_AFTER_A_SOLUTION, hard, "--time-limit", "2") as process:
        result = json.loads(process.communicate()[0])
    assert (process.returncode, result["status"], len(result["solution"])) == (3, "unknown", 40)
    assert result["bound"]["agents"] <= 150 and result["solver"] == "branch-and-bound"


@pytest.mark.parametrize("solver", ["auto", "cp-sat", "sat", "z3"])
def test_ctrl_c_does_the_same(hard, solver):
    with solving(SAYS_WHEN_IT_SOLVES, hard, "--solver", solver) as process:
        assert "solving\n" in iter(process.stderr.readline, "")
        time.sleep(2)  # Any moment from here on must do. A later one is likelier to fall inside the solver's own code.
        process.send_signal(signal.SIGINT)
        output, errors = process.communicate()
    result = json.loads(output)
    assert (process.returncode, result["status"]) == (3, "unknown") and result["bound"] and "Traceback" not in errors


def test_names_reach_the_output(cli, save):
    table = save("values.csv", "agent;Park;Café\nAnn;0,5;2\nBo;1;1\n")
    assert "Café" in cli("solve", table, "--problem", "public-mnw", "--k", 1).out
    result = cli("solve", table, "--problem", "public-leximin", "--k", 1, "--json").json
    assert (result["chosen"], result["agents"], result["scale"]) == (["Café"], ["Ann", "Bo"], 2)
    assert "Café → Ann" in cli("solve", table, "--problem", "private-mnw").out


def test_an_abcvoting_file_lists_full_committees_only(cli, save):
    election = save("a.abc.yaml", "profile: [[0]]\nnum_cand: 3\ncommitteesize: 2\n")
    assert cli("solve", election, "--all", "--json").json["solutions"] == [[0, 1], [0, 2]]
