"""Generated instances against uniform random ones of the same dimensions and value range."""

import random
import statistics
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

from benchmarks.reporting import publish, table
from verify.checks.random_instances import with_tight_threshold
from verify.generation.hardness import UNITS, measure
from verify.generation.requests import Request, generate

FACTOR, UNIFORM = 120, 6


def compare(problem, solver):
    generated = [generate(Request(problem, answer, 60, 0)).instance for answer in ("yes", "no")]
    efforts = []
    for seed in range(UNIFORM):
        rng = random.Random(seed)
        values = [[rng.randint(0, 100) for _ in row] for row in generated[0].values]
        # The hardest threshold for it: the optimum, or just past it.
        uniform = with_tight_threshold(generated[0].replace(values=values, threshold=None), reachable=seed % 2 == 0)
        efforts.append(measure(uniform, solver, 60).effort)
    median = statistics.median(efforts)
    runs = [measure(instance, solver, FACTOR * median / UNITS[solver][1]) for instance in generated]
    ratios = [f"{'' if run.finished else 'over '}{run.effort / median:,.0f}" for run in runs]
    return [f"`{problem}`", f"`{solver}`", f"{median:.3g} {UNITS[solver][0]}", *ratios]


if __name__ == "__main__":
    cases = [
        (problem, solver) for solver in ("cp-sat", "branch-and-bound") for problem in ("public-mnw", "public-leximin")
    ]
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        rows = pool.map(compare, *zip(*cases))
        publish(
            "hardness",
            table(
                ["Problem", "Solver", "Uniform, median", "Generated yes, times that", "Generated no, times that"], rows
            ),
        )
