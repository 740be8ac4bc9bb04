"""Solve times against abcvoting and SCIP, and the two tables of the paper."""

import json
import random
import resource
import statistics
import tempfile
from functools import partial

from benchmarks.reporting import DATA, publish, rival, table, timed
from reductions import read
from reductions.problems import DecisionMNW, PrivateMNW, PublicLeximin, PublicMNW
from verify import solve
from verify.solving.encodings import encode

ABCVOTING_SECONDS, SCIP_SECONDS, LARGE_SECONDS = 60, 40, 60


def solved(instance, solver="auto"):
    result, seconds = timed(lambda: solve(instance, solver, time_limit=120))
    assert result.status == "optimal"
    return instance.objective(result.solution), seconds


def against_abcvoting():
    rows, ratios = [], []
    for number in ("0600", "0950", "0516", "0758"):
        path = DATA / "abcvoting" / "benchmark" / f"instance{number}.abc.yaml"
        instance = read(path, problem="public-leximin")
        best, ours = solved(instance)
        theirs = [
            json.loads(rival("lexcc.py", path, name, seconds=ABCVOTING_SECONDS + 2) or "null")
            for name in ("gurobi", "pulp-highs")
        ]
        assert all(instance.objective(frozenset(run[1])) == best for run in theirs if run)
        ratios += [min(run[0] for run in theirs if run) / ours] if any(theirs) else []
        rows.append(
            [number, f"{ours:.2f}", *(f"{run[0]:.1f}" if run else f"over {ABCVOTING_SECONDS}" for run in theirs)]
        )
    summary = (
        f"Against its faster back end, on those that it finishes: {statistics.geometric_mean(ratios):.0f} times as "
        f"fast as a geometric mean, and {min(ratios):.0f} times at the least."
    )
    publish(
        "abcvoting", f"{table(['Instance', 'fairreduce', 'abcvoting, Gurobi', 'abcvoting, HiGHS'], rows)}\n\n{summary}"
    )


def scip_cell(instance, best):
    program = encode(instance)
    given = {"options": program.variables, "groups": list(map(list, program.groups)), "rows": program.rows}
    with tempfile.NamedTemporaryFile("w") as file:
        json.dump(given | {"utilities": program.utilities, "weights": program.weights}, file)
        file.flush()
        seconds, finished, chosen = json.loads(
            rival("scip_mnw.py", file.name, SCIP_SECONDS, seconds=2 * SCIP_SECONDS) or "[0, false, null]"
        )
    if not finished:
        return f"over {SCIP_SECONDS}"
    theirs = instance.objective(program.solution(set(chosen)))
    assert best >= theirs
    return f"{seconds:.2f}" + ("" if theirs == best else ", not optimal")


def against_scip():
    rng = random.Random(0)

    def values(rows, columns):
        return [[rng.randint(0, 100) for _ in range(columns)] for _ in range(rows)]

    elections = DATA / "pabulib"
    instances = {
        "Wieliczka: 6,586 voters, 64 projects": read(elections / "Poland_Wieliczka_2023_Green_Budget.pb"),
        "Praga-Południe: 10,424 voters, 96 projects": read(elections / "Poland_Warszawa_2022_Praga-Poludnie.pb"),
        "private: 10 agents, 40 goods": PrivateMNW(values=values(10, 40)),
        "public: 20 agents, 60 goods, k = 15": PublicMNW(values=values(20, 60), k=15),
        "decisions: 15 agents, 25 issues of 3": DecisionMNW(values=[values(25, 3) for _ in range(15)]),
    }
    rows = []
    for name, instance in instances.items():
        best, ours = solved(instance)
        rows.append([name, f"{ours:.2f}", scip_cell(instance, best)])
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    peak = f"fairreduce's peak memory over all of these was {megabytes} MB."
    publish("scip", f"{table(['Instance', 'fairreduce', 'SCIP'], rows)}\n\n{peak}")


def large_elections():
    elections = [
        ("Warszawa 2020, Mokotów", "pabulib-large/Poland_Warszawa_2020_Mokotow.pb", "public-mnw"),
        ("Łódź 2025", "pabulib-large/Poland_Lodz_2025.pb", "public-mnw"),
        ("abcvoting's 0934", "abcvoting/benchmark/instance0934.abc.yaml", "public-leximin"),
    ]
    rows = []
    for name, path, problem in elections:
        instance = read(DATA / path, problem=problem)
        result, seconds = timed(partial(solve, instance, time_limit=LARGE_SECONDS))
        outcome = f"optimal in {seconds:.1f} s"
        if result.status != "optimal":
            bound = result.bound.to_json()
            level = bound["level"]
            found = sum(n for u, n in instance.objective(result.solution).levels if u >= level)
            outcome = f"open: {found} voters reach the utility {level}, and at most {bound['agents']} can"
        rows.append([name, f"`{problem}`", f"{len(instance.values):,}", instance.item_count, outcome])
    publish("large", table(["Election", "Problem", "Kinds of ballot", "Projects", "Result"], rows))


def tables():
    rng = random.Random(0)
    two_types = [[rng.randint(0, 100) for _ in range(200)] for _ in range(2)]
    four_types = [[value for value in (rng.randint(0, 100) for _ in range(4)) for _ in range(50)] for _ in range(50)]
    cases = [
        (
            "agent-types",
            "2 agent types, 200 goods, values to 100, k = 50",
            {"values": two_types, "multiplicities": [3, 5], "k": 50},
        ),
        ("good-types", "4 good types, 200 goods, 50 agents, k = 100", {"values": four_types, "k": 100}),
    ]
    rows = [
        [
            f"`{solver}`",
            name,
            *(f"{solved(problem(**fields), solver)[1]:.2f}" for problem in (PublicMNW, PublicLeximin)),
        ]
        for solver, name, fields in cases
    ]
    publish("tables", table(["Solver", "Instance", "MNW", "Leximin"], rows))


if __name__ == "__main__":
    against_abcvoting()
    against_scip()
    large_elections()
    tables()
