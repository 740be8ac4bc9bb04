"""Default checks of the rules in tests/trials, which are written as strangers write them."""

import json
import subprocess
import sys

from benchmarks.reporting import ROOT, publish, table, timed

SEEDS = {"wrong": (0, 1, 2), "reported": (0,), "right": (0,)}
EXPECTED = {"wrong": "refuted", "reported": "refuted", "right": "holds"}


def verdict(path, seed):
    command = [sys.executable, "-m", "fairreduce", "check", path, "--seed", str(seed), "--json"]
    finished, seconds = timed(lambda: subprocess.run(command, capture_output=True))
    verdicts = sorted({result["verdict"] for result in json.loads(finished.stdout)})  # A file may hold several rules.
    return " and ".join(verdicts), seconds


def row(folder):
    paths = sorted((ROOT / "tests" / "trials" / folder).glob("*.py"))
    runs = [(path.stem, *verdict(path, seed)) for path in paths for seed in SEEDS[folder]]
    others = dict.fromkeys(f"`{name}`: {found}" for name, found, _ in runs if found != EXPECTED[folder])
    times = sorted(seconds for _, _, seconds in runs)
    met = f"{sum(found == EXPECTED[folder] for _, found, _ in runs)} of {len(runs)}"
    return [f"`{folder}`", met, f"{times[len(times) // 2]:.1f}", f"{times[-1]:.1f}", ", ".join(others) or "none"]


if __name__ == "__main__":
    publish("trials", table(["Folder", "Runs as expected", "Median seconds", "Slowest", "Others"], map(row, SEEDS)))
