"""The worst instances of small shapes for the paper's Lemmas 10 and 11 and Theorem 16."""

from concurrent.futures import ProcessPoolExecutor

from benchmarks.reporting import ROOT, publish, table
from verify.campaigns import statements_named
from verify.checking import Claim, worst

SECONDS = 24
SHAPES = {
    "lemma-10": [(2, 4, 2), (2, 4, 3), (3, 6, 5)],
    "lemma-11": [(2, 3, 2), (2, 5, 4), (3, 4, 3)],
    "theorem-16": [(2, 3, 2), (3, 4, 3)],
}


def row(job):
    id, (agents, goods, k) = job
    claims = [test.about for entry in statements_named(id) for test in entry.statement.tests]
    claim = [claim for claim in claims if type(claim).ratio is not Claim.ratio][-1]
    found = worst(claim, {"agents": agents, "goods": goods, "k": k}, time_limit=SECONDS)
    floor = "the same" if found.floor == found.ratio else found.floor or "none within the time"
    values = " / ".join(" ".join(map(str, own)) for own in found.instance.values)
    return [f"`{id}`", f"{agents}, {goods}, {k}", found.ratio, floor, f"`{values}`", found.solution]


if __name__ == "__main__":
    with ProcessPoolExecutor(2) as pool:
        rows = list(pool.map(row, [(id, shape) for id, shapes in SHAPES.items() for shape in shapes]))
    header = ["PaperStatement", "Agents, goods, k", "Least ratio found", "Proved floor", "Values, by agent", "Chosen"]
    publish("tightness", table(header, rows), ROOT / "docs" / "audit.md")
