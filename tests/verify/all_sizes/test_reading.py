"""What is read with the sizes left unknown is what CPython computes."""

import itertools
import random
import textwrap
from contextlib import ExitStack

import pytest

from reductions.problems import SubsetSum
from verify.runtime import Deadline, Unfollowable
from verify.symbolic.all_sizes import Sample, attribute, now, readings, unknown_instance
from verify.symbolic.all_sizes.values.attributes import frozen
from verify.symbolic.search.strategies import Allowance, ProofFinder
from verify.symbolic.smt import fresh_store

HEADER = """import functools, itertools, math, operator
from collections import Counter, defaultdict, namedtuple
from dataclasses import dataclass
from fractions import Fraction
import networkx as nx
from reductions.problems.welfare import Leximin, Nash

Pair = namedtuple("Pair", "left right")

@dataclass(frozen=True, order=True)
class Job:
    size: int
    rank: int = 1

class Pool:
    def __init__(self):
        self.count, self.made = 0, []
    def fresh(self, name):
        self.count += 1
        self.made.append((name, self.count))
        return self.count

def probe(a, t):
"""
READ = {
    "numbering": "d = {}\nfor i, c in itertools.product(range(len(a)), (0, 1)): d[i, c] = len(d)\nreturn [*d.items()]",
    "own-round": "d = {}\nfor i, x in enumerate(a):\n d[i, 0] = x\n d[i, 1] = d[i, 0] + 1\nreturn list(d.values())",
    "running-length": "out = []\nfor x in a:\n if x > 1: out.append(len(out))\nreturn out",
    "new-row": "rows = []\nfor x in a:\n rows.append([])\n rows[len(rows) - 1].append(x)\nreturn rows",
    "previous": "last, out = None, []\nfor x in a:\n out.append(last)\n if x: last = (x,)\nreturn out, last",
    "found": "best = -1\nfor i, x in enumerate(a):\n if x == t:\n  best = i\n  break\nreturn best",
    "last-found": "best = -1\nfor i, x in enumerate(a):\n if x < t: best = i\nreturn best",
    "horner": "n, out = t, []\nfor x in a:\n n = 10 * n + x\n out.append(n)\nreturn n, out",
    "ragged-counter": "n, out = 0, []\nfor x in a:\n for _ in range(x):\n  n += 2\n  out.append(n)\nreturn out, n",
    "enough": "n, out = 0, []\nfor x in a:\n if n >= t: break\n n += x\n out.append(x)\nreturn out, n",
    "counting-while": "i, out = 1, []\nwhile i <= len(a):\n out.append(a[i - 1])\n i += 2\nreturn out, i",
    "searching-while": "i = 0\nwhile i < len(a) and a[i] != t: i += 1\nreturn i",
    "padding-while": "xs = list(a[:2])\nwhile len(xs) < 3: xs.append(len(xs))\nreturn xs",
    "draining": "xs, out = list(a), []\nwhile xs:\n x = xs.pop()\n out.append(x)\nreturn out, xs",
    "first-mentions": "g = nx.Graph()\nfor i, x in enumerate(a): g.add_edge(('x', x), ('i', i))\nreturn list(g)",
    "removal": "g = nx.path_graph(len(a))\nfor i in range(len(a)):\n if a[i] == 0: g.remove_node(i)\n"
    "g.remove_edges_from([(2, 1)])\ng.add_node(0)\nreturn list(g), set(g.edges)",
    "generators": "return [sorted(g.edges) for g in (nx.complete_graph(t), nx.empty_graph(t), nx.cycle_graph(4))]",
    "product": "return sorted(nx.cartesian_product(nx.path_graph(t), nx.path_graph(2)).edges)",
    "non-edges": "g = nx.freeze(nx.path_graph(t))\nreturn len(list(nx.non_edges(g))), g.subgraph(list(a)).size()",
    "arcs": "g = nx.DiGraph([(i, x + 9) for i, x in enumerate(a)])\ng.add_edge(9, 10)\n"
    "return set(g.edges), g.has_edge(10, 9), g.in_degree(10), g.degree[9], set(g.predecessors(10))",
    "weights": "g = nx.Graph()\ng.add_weighted_edges_from((0, x + 1, i) for i, x in enumerate(a))\n"
    "g.add_edge(1, 0, cost=t)\nh = nx.freeze(g)\n"
    "return h[0][1]['cost'], h.edges[1, 0].get('weight', -1), sum(w for _, _, w in h.edges(data='weight', default=7))",
    "cycles": "return nx.is_directed_acyclic_graph(nx.DiGraph(enumerate(a)))",
    "fractions": "s = sum(Fraction(x, t + 1) if x else 1 for x in a)\nreturn s * Fraction(1, 2) - 1, s > 2, s == 1",
    "buckets": "d = {}\nfor i, x in enumerate(a): d.setdefault(x, []).append(i)\nreturn d.get(1, []), len(d)",
    "buckets-by-hand": "d = {}\nfor i, x in enumerate(a):\n if x not in d: d[x] = set()\n"
    "d.setdefault(1, set()).add(7)\nreturn d[1], len(d)",
    "zeros": "d = defaultdict(int)\nfor x in a: d[x] += 2\nreturn [d[x] for x in range(3)]",
    "records": "ps = [Pair(x, Job(i)) for i, x in enumerate(a)]\nreturn [(p.left, p[1].rank) for p in sorted(ps)]",
    "object": "pool = Pool()\nreturn [pool.fresh(x) for x in a if x], pool.made",
    "nonlocal": "n = t\ndef fresh():\n nonlocal n\n n += 1\n return n\nreturn [fresh() for x in a if x], n",
    "count": "ids = itertools.count(t)\nreturn [next(ids) for _ in a], next(ids)",
    "walrus": "return [y for x in a if (y := x - 1) > 0] + [n := len(a), n]",
    "stars": "*xs, last = 0, *a\nreturn xs, last, set().union(*[{x} for x in a]), [*zip(*[(x, t) for x in a])]",
    "names": "ns = ['x%d' % x for x in a]\nreturn [int(n[1:]) for n in ns if n.startswith('x') and n[0] == 'x']",
    "split": "return [int(f'c{x}_{t}'.split('_')[1]) for x in a], '{}:{}'.format(t, 1).partition(':')",
    "ends": "xs = [t, *a]\nxs.insert(0, 9)\nlast = xs.pop()\nxs.sort(key=operator.neg)\nreturn xs[::2], last",
    "folds": "return [*itertools.accumulate(a, initial=t)], functools.reduce(operator.add, a, 1), sum([[t]], [0])",
    "padded": "return [*itertools.zip_longest(a, range(t), [x for x in a if x > 1], fillvalue=7)]",
    "bits": "return [x & 1 for x in a], t.bit_length(), math.comb(t, 2), [*map(functools.partial(pow, 2), a)]",
}
REFUSED = {
    "greedy": "s = set()\nfor x in a:\n if x - 1 not in s: s.add(x)\nreturn s",
    "fibonacci": "x, y = 0, 1\nfor _ in a: x, y = y, x + y\nreturn x",
    "endless": "while t > 1: t = t // 2\nreturn t",
    "silent-key": "d = defaultdict(int)\nd[t]\nreturn len(d)",
    "filled-from-own-view": "d = {t: 1}\nd.update(d.items())\nreturn d",
    "graph-of-a-view": "g = nx.Graph([(0, 1)])\nreturn len(nx.Graph(nx.freeze(g).edges(0)))",
    "set-among-edges": "return frozenset((0, 1)) in nx.path_graph(3).edges",
    "iterator-as-edge": "g = nx.DiGraph()\ng.add_edges_from([reversed((0, 1))])\nreturn len(g)",
    "list-as-vertex": "return nx.path_graph(3).has_edge([t], 1)",
    "unused-zip-of-a-number": "pairs = zip(a, t)\nreturn 0",
    "unused-generator-over-a-number": "items = (x for x in t)\nreturn 0",
    "negative-name": "return [f'x{i - 1}' for i in range(len(a))][0] == 'x-1'",
    "leximin-of-fractions": "return Leximin([Fraction(t, 2)], [1]) >= Leximin([1], [1])",
    "nash-of-fractions": "return Nash([Fraction(t, 2)], [1]) >= Nash([1], [1])",
    "leaking-walrus": "y = 0\n[(y := x) for x in a]\nreturn y",
}


def readings_of(save, body):
    """The function, and each path with its result."""
    path, names, results = save("probe.py", HEADER + textwrap.indent(body, "    ")), {}, []
    exec(compile(path.read_text(), str(path), "exec"), names)

    def script():
        source = unknown_instance(SubsetSum, (), False)
        results.append(
            frozen(now().call(names["probe"], (attribute(source, "numbers"), attribute(source, "target")), {}))
        )

    with ExitStack() as stack:
        deadline = Allowance(Deadline(60), 1e7)
        paths = [
            (reader, results.pop())
            for reader in readings(script, ProofFinder(stack, deadline).is_plain_to_see, deadline)
        ]
    return names["probe"], paths


def as_read(value):
    if isinstance(value, list | tuple):
        return tuple(map(as_read, value))
    return frozenset(value) if isinstance(value, set) else value


@pytest.mark.parametrize("name", READ)
def test_it_is_read_as_cpython_runs_it(save, name):
    rng = random.Random(0)
    with fresh_store():
        probe, paths = readings_of(save, READ[name])
        for size, target in itertools.product(range(6), range(5)):
            source = SubsetSum(numbers=[rng.randint(0, 3) for _ in range(size)], target=target)
            sample = Sample(source)
            ((reader, result),) = (path for path in paths if all(map(sample.world.value, path[0].assumptions)))
            assert all(sample.world.value(one.goal) for one in reader.obligations)
            assert sample.plain(result) == as_read(probe(source.numbers, target))


@pytest.mark.parametrize("name", REFUSED)
def test_what_has_no_formula_is_refused(save, name):
    with fresh_store(), pytest.raises(Unfollowable):
        readings_of(save, REFUSED[name])
