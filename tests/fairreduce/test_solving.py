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


def test_out_of_time_gives_the_best_so_far_and_a_bound(cli, hard):
    result = cli("solve", hard, "--time-limit", "2", "--json", code=3).json
    assert (result["status"], len(result["solution"])) == ("unknown", 40)
    assert result["bound"]["agents"] <= 150 and result["solver"] == "branch-and-bound"


@pytest.mark.parametrize("solver", ["auto", "cp-sat", "sat", "z3"])
def test_ctrl_c_does_the_same(hard, solver):
    command = [sys.executable, "-m", "fairreduce", "solve", hard, "--solver", solver, "--json"]
    start = time.monotonic()  # The signal must come after the imports, which a fresh install compiles first.
    subprocess.run([*command, "--time-limit", "0.1"], capture_output=True)
    starting = time.monotonic() - start
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        time.sleep(starting + 3)
        process.send_signal(signal.SIGINT)
        output, errors = process.communicate(timeout=60)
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
