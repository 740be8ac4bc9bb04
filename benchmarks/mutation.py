"""Whether the checks notice mutants. With words as arguments, it tries only the mutants whose names hold one."""

import sys
import tomllib
from collections import Counter
from multiprocessing import get_context
from multiprocessing.connection import wait
from pathlib import Path

from benchmarks.mutants import all_mutants, install
from benchmarks.reporting import publish, table
from verify.checking import CATALOGUE_EFFORT
from verify.checking.running import run_in_order
from verify.checking.tasks.options import ALL_SIZES, METHODS, Options

SURVIVORS = Path(__file__).with_name("survivors.toml")
PROVING = Options((ALL_SIZES,), effort=CATALOGUE_EFFORT, is_sweep=True)
OUTCOMES = [(False, False), (True, False), (True, True)]


def outcome(mutant):
    """Whether the searches refute it, and whether a rule that they refute is proved for all sizes."""
    options = Options(METHODS[:-1], effort=1 if mutant.kind == "fixed size" else 0.4)
    for subject in install(mutant):
        if any(tally.suspect for _, tally in run_in_order(subject, options)):
            return True, any(tally.proof for _, tally in run_in_order(subject, PROVING))
    print("survived", mutant.name, file=sys.stderr)
    return False, False


def outcomes(mutants):
    """Two at a time, each in a process of its own, since a mutant changes it for good. A crash is no refutation."""
    waiting, busy, codes = list(enumerate(mutants))[::-1], {}, {}
    while waiting or busy:
        while waiting and len(busy) < 2:
            index, mutant = waiting.pop()
            process = get_context("fork").Process(target=lambda: sys.exit(10 + OUTCOMES.index(outcome(mutant))))  # noqa: B023
            process.start()
            busy[process.sentinel] = index, process
        for sentinel in wait(busy):
            index, process = busy.pop(sentinel)
            process.join()
            codes[index] = process.exitcode - 10
    return [OUTCOMES[codes[i] if codes[i] in range(len(OUTCOMES)) else 0] for i in range(len(mutants))]


if __name__ == "__main__":
    found = [mutant for mutant in all_mutants() if any(word in mutant.name for word in sys.argv[1:] or [""])]
    refuted, proved = zip(*outcomes(found))
    assert not any(proved), [mutant.name for mutant, is_proved in zip(found, proved) if is_proved]
    groups = tomllib.loads(SURVIVORS.read_text("utf-8"))["group"]
    explained = {name: group.get("is_right", True) for group in groups for name in group["mutants"]}
    doubtful = sum(not dead and not explained.get(mutant.name, True) for mutant, dead in zip(found, refuted))
    unexplained = [mutant.name for mutant, dead in zip(found, refuted) if not dead and mutant.name not in explained]
    totals, killed = Counter(m.kind for m in found), Counter(m.kind for m, dead in zip(found, refuted) if dead)
    rows = [[kind, total, killed[kind], f"{killed[kind] / total:.0%}"] for kind, total in totals.items()]
    rows.append(["all", len(found), sum(refuted), f"{sum(refuted) / len(found):.0%}"])
    summary = f"Survivors: {refuted.count(False)}, of which {doubtful} are wrong"
    summary += f" and {len(unexplained)} lack a reason."
    summary += " No refuted mutant is proved for all sizes."
    report = f"{table(['Change', 'Mutants', 'Refuted', 'Share'], rows)}\n\n{summary}"
    print(report) if sys.argv[1:] else publish("mutation", report)
    sys.exit("\n".join(unexplained) or 0)
