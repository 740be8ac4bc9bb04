"""Both readers against CPython, on random programs. It exits with 1 if they differ.

With `--coverage` it also measures the share of each reader's branches that is reached.
"""

import argparse
import gc
import sys
from collections import defaultdict
from functools import partial
from multiprocessing import Pool

from benchmarks.reporting import ROOT, publish, table

FOLDERS = {"fixed": "fixed_size", "all-sizes": "all_sizes"}
BATCH = 250


def options():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--programs", type=int, default=10_000)
    parser.add_argument("--start", type=int, default=0, metavar="SEED", help="the seed of the first program")
    parser.add_argument("--reader", choices=FOLDERS, help="only this one")
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--show", type=int, default=3, metavar="N", help="shrink and print N of each kind of mismatch")
    parser.add_argument("--coverage", action="store_true", help="in one process, and about three times slower")
    parser.add_argument("--publish", action="store_true", help="write the table into docs/benchmarks.md")
    return parser.parse_args()


def tallies_of(readers, seeds, jobs):
    from tests.fuzzing.runs import Tally, fuzz  # Only now, so that coverage sees the readers' imports.

    gc.freeze()
    gc.set_threshold(20_000)
    batches, work = [seeds[at : at + BATCH] for at in range(0, len(seeds), BATCH)], partial(fuzz, readers)
    if jobs > 1:
        with Pool(jobs) as pool:
            parts = pool.map(work, batches, chunksize=1)
    else:
        parts = list(map(work, batches))
    return {reader: sum((part[reader] for part in parts), Tally()) for reader in readers}


def with_coverage(readers, seeds):
    import coverage

    folders = {reader: ROOT / "verify" / "symbolic" / FOLDERS[reader] for reader in readers}
    meter = coverage.Coverage(data_file=None, branch=True, include=[f"{folder}/*" for folder in folders.values()])
    with meter.collect():
        tallies = tallies_of(readers, seeds, 1)
    shares = {}
    for reader, folder in folders.items():
        counts = [pair for path in folder.rglob("*.py") for pair in meter.branch_stats(str(path)).values()]
        exits, taken = map(sum, zip(*counts))
        shares[reader] = f"{taken} of {exits} ({taken / exits:.0%})"
    return tallies, shares


def print_faults(reader, faults, most):
    from tests.fuzzing.runs import explained

    groups = defaultdict(list)
    for kind, seed in faults:
        groups[kind].append(seed)
    for kind, seeds in groups.items():
        print(f"== {reader}: {kind}, in {len(seeds)} programs; seeds {', '.join(map(str, seeds[:20]))}")
        for seed in seeds[:most]:
            print(f"# seed {seed}\n{explained(reader, kind, seed)}\n", flush=True)


def row(reader, tally):
    total = tally.kinds.total()
    shares = [f"{tally.kinds[kind] / total:.0%}" for kind in ("read", "refused", "skipped")]
    return [reader, f"{total:,}", *shares, f"{tally.inputs:,}", len(tally.faults)]


def main():
    given = options()
    readers, seeds = [given.reader] if given.reader else list(FOLDERS), range(given.start, given.start + given.programs)
    tallies, shares = with_coverage(readers, seeds) if given.coverage else (tallies_of(readers, seeds, given.jobs), {})
    for reader, tally in tallies.items():
        print_faults(reader, tally.faults, given.show)
    header = ["Reader", "Programs", "Read", "Refused", "Skipped", "Inputs that agreed", "Mismatches"]
    rows = [row(reader, tally) + ([shares[reader]] if shares else []) for reader, tally in tallies.items()]
    text = table(header + ["Branches reached"] * bool(shares), rows)
    publish("fuzzing-branches" if shares else "fuzzing", text) if given.publish else print(text)
    return any(tally.faults for tally in tallies.values())


if __name__ == "__main__":
    sys.exit(main())
