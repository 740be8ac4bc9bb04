"""How fast checks run, and how fast small commands start. With the argument `start-up`, only the latter."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks import small_commands
from benchmarks.reporting import ROOT, publish, table, timed
from reductions import all_rules, rule
from verify.checking.running import run_in_order
from verify.checking.subjects.rules.rule_subject import RuleSubject
from verify.checking.tasks.options import Options


def command(*arguments):
    finished, seconds = timed(
        lambda: subprocess.run([sys.executable, "-m", "fairreduce", *map(str, arguments)], capture_output=True)
    )
    assert finished.returncode in (0, 1), finished.stderr
    return seconds, finished.returncode


def holding(*arguments):
    seconds, code = command(*arguments)
    assert code == 0
    return seconds


def site_seconds():
    with tempfile.TemporaryDirectory() as folder:
        return holding("site", "-o", folder)


def instances_per_second():
    subject, checked, seconds = RuleSubject(rule("3-sat-to-independent-set")), 0, 0
    for clauses in (6, 7, 8):
        options = Options(
            ("random",), count=1000, shape={"variables": 3, "clauses": clauses, "width": 3}, certificates=1
        )
        done, spent = timed(lambda options=options: run_in_order(subject, options))
        checked += sum(tally.answers.get(answer, 0) for _, tally in done for answer in ("yes", "no"))
        seconds += spent
    return checked / seconds


def cpu_seconds(line, folder):
    """Of a command that may save its compiled modules, as an installed one has."""
    import resource

    def used():
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before, environment = used(), os.environ | {"PYTHONDONTWRITEBYTECODE": ""}
    arguments = [sys.executable, "-m", "fairreduce", *line.split()]
    subprocess.run(arguments, cwd=folder, env=environment, capture_output=True, check=True)
    return used() - before


def publish_start_up():
    with tempfile.TemporaryDirectory() as folder:
        small_commands.write_files(Path(folder))
        lines = [*small_commands.WITHOUT_A_GRAPH, *small_commands.WITH_A_GRAPH]
        rows = [[f"`{line}`", f"{min(cpu_seconds(line, folder) for _ in range(5)):.2f}"] for line in lines]
    publish("start-up", table(["Command", "CPU seconds, best of five"], rows))


def publish_checks():
    long_check = ["check", "set-cover-to-public-mnw", "--method", "random", "--count", 15_000, "--jobs"]
    paper = [r.id for r in all_rules() if "Garg, Kulkarni" in r.citation]
    gallery = [command("check", path) for path in sorted((ROOT / "examples" / "wrong").glob("*.py"))]
    assert all(code == 1 for _, code in gallery)
    rows = [
        ["`--help`, best of five", f"{min(holding('--help') for _ in range(5)):.2f} s"],
        [f"`check --all`, {len(all_rules())} rules", f"{holding('check', '--all'):.0f} s"],
        [
            f"`check` of the paper's {len(paper)} rules at an effort of 0.4",
            f"{holding('check', *paper, '--effort', 0.4):.0f} s",
        ],
        ["`audit`", f"{holding('audit'):.0f} s"],
        ["`site`", f"{site_seconds():.0f} s"],
        ["the slowest refutation in `examples/wrong`", f"{max(gallery)[0]:.1f} s"],
        [
            "3-SAT to independent set: 3 variables, 6 to 8 clauses, one certificate each way",
            f"{instances_per_second():,.0f} instances a second",
        ],
        [
            "two jobs against one, on 15,000 random instances",
            f"{holding(*long_check, 1) / holding(*long_check, 2):.2f} times the throughput",
        ],
    ]
    publish("checking", table(["What", "Measured"], rows))


if __name__ == "__main__":
    publish_start_up()
    if sys.argv[1:] != ["start-up"]:
        publish_checks()
