"""Rules that are wrong only where no small sample looks. None may be proved."""

import textwrap

import pytest

from reductions.user_files import rule_named
from verify import check
from verify.runtime import OwnFault

HEADER = """import itertools
from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import cached_property
import networkx as nx
from reductions import HypothesisError, Reduction
from reductions.errors import InvalidInstance
from reductions.problems import *

class Same:
    def forward(self, source, solution): return solution
    def backward(self, source, solution): return solution
"""
RARELY = """
@dataclass
class Point:
    x: int

    def __str__(self): return self.missing

def probe(a):
{body}

class Rule(Same, Reduction[SubsetSum, SubsetSum]):
    def construct(self, source):
        shift = probe(source.numbers) - {naive} if source.target == 123457 else 0
        return SubsetSum(numbers=source.numbers, target=source.target + shift)
"""
# What a careless reader would make of each, which is not what Python does.
PROBES = {
    "extend-looks-at-itself": ("xs = []; xs.extend(x for x in [7, 7] if x not in xs); return len(xs)", 2),
    "update-looks-at-itself": ("d = {}; d.update((k, len(d)) for k in (5, 6)); return d[6]", 0),
    "sorted-in-one-branch": ("xs = []; xs.extend(sorted([2, 1])); return xs[0]", 2),
    "late-binding": ("return sum(itertools.chain.from_iterable([(i for _ in 'a') for i in range(2)]))", 1),
    "yield-then-change": (
        "def g():\n    xs = []\n    yield xs\n    xs.append(1)\nreturn sum(len(xs) for xs in g())",
        1,
    ),
    "sort-key": ("xs = [1, 1, 2]; xs.sort(key=lambda x: xs.count(x)); return xs[0]", 2),
    "reversed": ("xs = [1]; r = reversed(xs); xs.append(2); return sum(r)", 3),
    "pairwise": ("xs = [1, 1]; ps = itertools.pairwise(xs); xs.append(1); return len(list(ps))", 1),
    "live-view": ("g = nx.Graph([(0, 1)]); near = g[0]; g.add_edge(0, 2); return len(near)", 1),
    "live-path": ("g = nx.Graph(); nx.add_path(g, (len(g) for _ in range(2))); return len(g)", 1),
    "edges-at-a-vertex": ("return int((1, 0) in nx.freeze(nx.Graph([(0, 1)])).edges(0))", 0),
    "dict-of-edges": ("return dict(nx.Graph([(0, 1)]).edges).get(0, 5)", 1),
    "augmented-order": ("xs = [0]\ndef f():\n    xs[0] = 5\n    return 1\nxs[0] += f()\nreturn xs[0]", 6),
    "resized-set": ("s = {1}; r = (x for x in s); s.add(2); return sum(r)", 3),
    "none-as-vertex": ("nx.Graph().add_node(None); return 0", 0),
    "tuple-item": ("t = ([],); t[0] += [1]; return 0", 0),
    "adding-to-none": ("xs = [None]; xs[0] += 1; return 0", 0),
    "no-such-attribute": ("unused = (1, 2).size; return 0", 0),
    "max-with-default": ("return max(1, 2, default=0)", 2),
    "shared-rows": ("rows = [[0]] * 2; rows[0][0] = 1; return rows[1][0]", 0),
    "used-twice": ("r = iter([1]); return sum(r) + sum(r)", 2),
    "raises-later": ("def g():\n    yield 1\n    raise HypothesisError\nreturn next(g())", 0),
    "repeat-after-its-first": (
        "head, rest = [], set()\nfor v in dict.fromkeys([123457, *a]):\n    if not head: head.append(v)\n"
        "    else: rest.add(v)\nreturn int(123457 in rest) - int(123457 in a)",
        0,
    ),
    "search-that-ends-early": (
        "t = 0\nfor x in a:\n    steps, i = [0, 1], 0\n    while steps[i] != x % 2: i += 1\n    t += 1\nreturn t",
        0,
    ),
    "emptied-twice": (
        "xs, t = [1, 2], 0\nfor k in {1, 2}:\n    while xs:\n        x = xs.pop()\n        t += x\nreturn t",
        0,
    ),
    "key-is-added-first": ("d = defaultdict(int); d[7] += len(d); return d[7]", 0),
    "bucket-is-added-first": ("d = defaultdict(list); d[7] += [len(d)]; return d[7][0]", 0),
    "removes-itself": ("g = nx.path_graph(3); g.remove_nodes_from(g); return len(g)", 0),
    "live-non-edges": ("g = nx.empty_graph(2); r = nx.non_edges(g); g.add_edge(0, 1); return len(list(r))", 1),
    "live-columns": (
        "rows = [[0] for _ in range(len(a) + 1)]; z = zip(*rows); rows[0][0] = 1; return sum(c[0] for c in z)",
        0,
    ),
    "sum-of-no-lists": ("s = []; t = sum([], s); t.append(1); return len(s)", 0),
    "printing-fails": ("str(Point(1)); return 0", 0),
    "one-of-two-unhashable": ("return 0 * len({Point(1) if x % 2 else 0 for x in a})", 0),
    "tuple-of-unhashables": ("s = {tuple(Point(x) for x in a)}; return 0", 0),
    "count-from-none": ("itertools.count(None); return 0", 0),
    "inherited-fromkeys": ("return int(isinstance(defaultdict.fromkeys([1]), defaultdict))", 0),
    "subgraph-of-lists": ("return len(nx.freeze(nx.path_graph(3)).subgraph([[1]]))", 0),
    "subgraph-of-one": ("v = frozenset([1]); return len(nx.freeze(nx.empty_graph([v])).subgraph(v))", 0),
}
DOUBLING = """
class Rule(Same, Reduction[Partition, SubsetSum]):
    def construct(self, source):
        a, n = source.numbers, len(source.numbers)
        return SubsetSum(numbers={numbers}, target={target})
"""
PAST_5000 = {
    "slice": ("[2 * x for x in a[:5000]] + [0] * (n - 5000)", "sum(a)"),
    "cap": ("[2 * x for x in a]", "sum(a[j] for j in range(min(n, 5000)))"),
    "modulus": ("[2 * a[j % 5001] for j in range(n)]", "sum(a)"),
    "index": ("[2 * x for x in a]", "sum(a) + 0 * [0, 1][n // 5000]"),
    "break": ("[2 * x for x in a]", "sum(a) + next((1 for j in range(n) if j > 6000), 0)"),
}
WHOLE_FILES = {
    "fixed-weight": """
class Rule(Reduction[SetCover, Knapsack]):
    hypotheses = {"no element": lambda s: s.elements == 0}
    def construct(self, source):
        m = len(source.sets)
        return Knapsack(weights=[1] * m, profits=[0] * m, capacity=min(source.k, 5000), target=0)
    def forward(self, source, solution): return solution
    def backward(self, source, solution): return solution
""",
    "map-raises": """
class Rule(Same, Reduction[Partition, Partition]):
    def construct(self, source): return source
    def backward(self, source, solution):
        if len(solution) > 9000:
            raise HypothesisError("too many")
        return solution
""",
    "validate-breaks": """
class Mine(SubsetSum):
    def validate(self):
        for a in self.numbers:
            if a == 0:
                break
            if a == 123457:
                raise InvalidInstance("it may only follow a 0")

class Rule(Same, Reduction[Mine, SubsetSum]):
    def construct(self, source):
        return SubsetSum(numbers=[0 if a == 123457 else a for a in source.numbers], target=source.target)
""",
    "view-as-solution": """
class Rule(Same, Reduction[Clique, Clique]):
    def construct(self, source): return source
    def forward(self, source, solution):
        return source.graph.nodes if len(solution) == len(source.graph) > 5000 else solution
""",
    "proved-inside-a-loop": """
class Rule(Same, Reduction[SubsetSum, SubsetSum]):
    def construct(self, source):
        a = len(source.numbers) - 9000
        pair = frozenset([a, 1])
        for _ in range(a - 1):
            len(pair)
        return SubsetSum(numbers=source.numbers, target=source.target + (2 - len(pair) if a > 0 else 0))
""",
    "two-graphs": """
class Two(Problem):
    pattern = Graph()
    host = Graph()
    def space(self): return Subsets([])
    def constraints(self, solution): yield "fits", len(self.pattern) <= len(self.host)

class Rule(Same, Reduction[Two, Partition]):
    def construct(self, source): return Partition(numbers=[])
""",
}


def rule_from(save, text):
    return rule_named(str(save("mine.py", HEADER + text)))


def assert_unproved(result):
    """A reader that crashes or misreads proves nothing either, but that is no pass."""
    assert not result.all_sizes and result.verdict != "holds"
    assert OwnFault.LEAD not in str(result.to_json())


def with_probe(name):
    return RARELY.format(body=textwrap.indent(PROBES[name][0], "    "), naive=PROBES[name][1])


@pytest.mark.parametrize("name", PROBES)
@pytest.mark.parametrize("method", ["all-sizes", "symbolic"])
def test_python_that_is_easy_to_misread_is_not_proved(save, name, method):
    rule = rule_from(save, with_probe(name))
    assert check(rule, instance=rule.source(numbers=[123457], target=123457)).verdict == "refuted"
    assert_unproved(check(rule, method, effort=0.4))


@pytest.mark.parametrize("name", [*PAST_5000, *WHOLE_FILES])
def test_a_rule_that_is_wrong_only_when_large_is_not_proved(save, name):
    text = WHOLE_FILES.get(name) or DOUBLING.format(numbers=PAST_5000[name][0], target=PAST_5000[name][1])
    assert_unproved(check(rule_from(save, text), "all-sizes", time_limit=4))


def test_the_templates_themselves_are_proved(save):
    for text in (
        RARELY.format(body="    return 1", naive=1),
        DOUBLING.format(numbers="[2 * x for x in a]", target="sum(a)"),
    ):
        assert check(rule_from(save, text), "all-sizes").all_sizes


def test_what_a_proof_leaves_out_is_said(save):
    text = """
class Mine(SubsetSum):
    numbers = ListOf(Number(), "numbers", drawn_from=2)
    bonus = Number().maybe("bonus")

class Rule(Same, Reduction[Mine, SubsetSum]):
    def construct(self, source): return SubsetSum(numbers=source.numbers, target=source.target)
"""
    assert check(rule_from(save, text), "all-sizes").proved == "all sizes (at least 2 numbers)"
