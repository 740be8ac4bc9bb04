import hashlib
import json
import subprocess
import sys
import time
from contextlib import contextmanager
from xml.etree import ElementTree

import pytest
from distributed import Client

pytestmark = pytest.mark.xdist_group("campaigns")

MINE = "examples/hitting_set.py"


def wait_until(condition):
    for _ in range(1200):
        if condition():
            return
        time.sleep(0.05)
    raise AssertionError("it never happened")


def lines_in(path):
    return len(path.read_bytes().splitlines()) if path.exists() else 0


def started(*arguments, **options):
    command = [sys.executable, "-m", "fairreduce", *map(str, arguments)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, text=True, **options)


@pytest.fixture(scope="module")
def campaign(request):
    """A user's right rule and a wrong one, and what one process reports on them."""
    root = request.config.rootpath
    arguments = [
        "check",
        root / MINE,
        root / "examples/wrong/inequality.py",
        "--count",
        2500,
        "--effort",
        0.1,
        "--json",
    ]
    return arguments, started(*arguments, "--jobs", 1).communicate()[0]


def test_the_number_of_jobs_changes_nothing(cli, campaign):
    assert cli(*campaign[0], "--jobs", 3, code=1).out == campaign[1]
    assert [result["verdict"] for result in json.loads(campaign[1])] == ["holds", "refuted"]


def test_a_killed_campaign_resumes_with_nothing_lost_or_counted_twice(cli, campaign, tmp_path):
    arguments, expected = campaign
    journal = tmp_path / "journal"
    with started(*arguments, "--jobs", 2, "--journal", journal) as process:
        wait_until(lambda: lines_in(journal) > 5)
        process.kill()
    kept = journal.read_bytes().rpartition(b"\n")[0]
    journal.write_bytes(kept + b'\n["(0, 99)", {"answ')
    assert cli(*arguments, "--jobs", 1, "--journal", journal, code=1).out == expected
    keys = [json.loads(line)[0] for line in journal.read_text().splitlines()[1:]]
    assert journal.read_bytes().startswith(kept) and len(keys) == len(set(keys)) > len(kept.splitlines())
    assert "not the journal of this command" in cli(*arguments, "--seed", 1, "--journal", journal, code=2).err


def test_another_file_is_never_taken_for_a_journal(cli, save):
    notes = save("notes.txt", "my notes")
    cli("generate", "sat", "--journal", notes, code=2)
    assert notes.read_text() == "my notes"


@contextmanager
def cluster(folder, size):
    """A scheduler's address, and its workers."""
    found_at, quiet = folder / "scheduler.json", {"stderr": subprocess.DEVNULL, "cwd": folder}
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    dask = [sys.executable, "-m", "dask"]
    processes = [subprocess.Popen([*dask, "scheduler", *local, "--port", "0", "--scheduler-file", found_at], **quiet)]
    try:
        wait_until(lambda: found_at.exists() and found_at.read_text().endswith("}"))
        address = json.loads(found_at.read_text())["address"]
        processes += [
            subprocess.Popen([*dask, "worker", address, *local, "--no-nanny", "--nthreads", "1"], **quiet)
            for _ in range(size)
        ]
        with Client(address) as client:
            client.wait_for_workers(size, timeout=60)
        yield address, processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_cluster_that_loses_a_worker_gives_the_local_report(campaign, tmp_path):
    (arguments, expected), journal = campaign, tmp_path / "journal"
    with (
        cluster(tmp_path, 2) as (address, workers),
        started(*arguments, "--scheduler", address, "--journal", journal) as process,
    ):
        wait_until(lambda: lines_in(journal) > 4)
        workers[0].kill()
        done_by_then = lines_in(journal)
        assert process.communicate(timeout=120)[0] == expected
    assert lines_in(journal) > done_by_then


@pytest.mark.extra
def test_a_cluster_that_loses_its_only_worker_says_so(campaign, tmp_path):
    journal = tmp_path / "journal"
    with (
        cluster(tmp_path, 1) as (address, workers),
        started(*campaign[0], "--scheduler", address, "--journal", journal, stderr=subprocess.PIPE) as process,
    ):
        wait_until(lambda: lines_in(journal) > 2)
        workers[0].kill()
        assert "no worker" in process.communicate(timeout=120)[1]
    assert process.returncode == 3


def test_solve_never_reads_the_known_answer(cli, save):
    made = cli("generate", "public-mnw", "--answer", "no", "--size", 10).json
    assert set(made["known"]) == {"answer", "solution", "how", "obstruction"} and made["threshold"]
    assert cli("solve", save("a.json", made | {"known": {"answer": "yes"}}), "--json").json["status"] == "no"


def test_a_blind_instance_has_its_answer_apart(cli, tmp_path):
    cli("generate", "partition", "--answer", "yes", "--blind", "-o", "a.json")
    assert "known" not in json.loads((tmp_path / "a.json").read_text())
    solution = json.loads((tmp_path / "a.known.json").read_text())["known"]["solution"]
    assert cli("evaluate", "a.json", solution, "--json").json["feasible"]


def test_a_suite_has_a_manifest_and_is_the_same_on_any_number_of_jobs(cli, tmp_path):
    for jobs in (1, 2):
        cli("generate", "3-sat", "--count", 6, "--search", 9, "--jobs", jobs, "-o", f"suite{jobs}")
    first, second = (json.loads((tmp_path / f"suite{jobs}" / "manifest.json").read_text()) for jobs in (1, 2))
    assert first == second and first["version"] and [entry["seed"] for entry in first["instances"]] == list(range(6))
    for entry in first["instances"]:
        assert hashlib.sha256((tmp_path / "suite1" / entry["file"]).read_bytes()).hexdigest() == entry["sha256"]
    assert "already holds a suite" in cli("generate", "3-sat", "--count", 2, "-o", "suite1", code=2).err


def test_a_sweep_writes_a_table_and_a_plot(cli, tmp_path):
    cli("sweep", "partition", "--shape", "numbers=10", "--vary", "bits=2..14:6", "--samples", 5, "-o", "out.csv")
    assert [line.split(",")[0] for line in (tmp_path / "out.csv").read_text().splitlines()] == ["bits", "2", "8", "14"]
    assert len(ElementTree.parse(tmp_path / "out.svg").findall("{*}circle")) == 6


def test_a_solvers_model_of_a_reduced_instance_lifts_to_the_source(cli, save):
    cli(
        "reduce",
        save("a.json", {"problem": "set-cover", "elements": 2, "sets": [[0], [0, 1]], "k": 1}),
        "--to",
        "public-mnw",
        "-o",
        "b.json",
    )
    assert "p cnf" in cli("convert", "b.json", "--format", "cnf").out
    for file in ("a.json", "b.json"):
        assert cli("lift", file, save("model", "s SATISFIABLE\nv -1 2 3 0\n"), "--json").json["solution"] == [1]
    assert "does not solve" in cli("lift", "b.json", save("model", "SAT\n1 -2 0\n"), code=2).err
