"""Reading and reducing at ten times the size."""

import random
import tempfile
import tracemalloc
from pathlib import Path

from benchmarks.reporting import publish, table, timed
from reductions import read, rule
from reductions.problems import PrivateMNW, PublicMNW, SetCover, VertexCover
from verify.checking.counterexamples.shrinking import integers_in
from verify.exports.formats import export


def election(rng, voters):
    return PublicMNW(values=[[int(rng.random() < 0.1) for _ in range(100)] for _ in range(voters)], k=10)


def reading(format, folder):
    def prepare(rng, scale):
        path = Path(folder, format)
        path.write_text(export(election(rng, 1000 * scale), format))
        return lambda: read(path, problem="public-mnw")

    return prepare


def reducing(id, source):
    return lambda rng, scale: (lambda instance: lambda: rule(id).construct(instance))(source(rng, scale))


def cover(rng, scale):
    return SetCover(elements=1000 * scale, sets=[rng.sample(range(1000 * scale), 50 * scale) for _ in range(100)], k=10)


def graph(rng, scale):
    nodes = range(2000 * scale)
    return VertexCover(graph={"nodes": nodes, "edges": [rng.sample(nodes, 2) for _ in range(5 * len(nodes))]}, k=10)


def private(rng, scale):
    return PrivateMNW(values=[[rng.randint(0, 100) for _ in range(100 * scale)] for _ in range(4)])


def measured(job):
    result, seconds = timed(job)
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return sum(1 for _ in integers_in(result.to_json())), seconds, peak


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        cases = {f"read {format}": reading(format, folder) for format in ("pabulib", "abcvoting", "csv")}
        sources = {
            "set-cover-to-public-mnw": cover,
            "vertex-cover-to-set-cover": graph,
            "private-mnw-to-public-mnw": private,
        }
        cases |= {f"`{id}`": reducing(id, source) for id, source in sources.items()}
        rows = []
        for name, prepare in cases.items():
            prepare(random.Random(0), 1)()
            small, large = (measured(prepare(random.Random(0), scale)) for scale in (1, 10))
            rows.append([name, f"{large[0]:,}", f"{large[1]:.2f}", *(f"×{b / a:.0f}" for a, b in zip(small, large))])
    publish("scaling", table(["Job", "Numbers out, larger run", "Seconds", "Output", "Time", "Memory"], rows))
