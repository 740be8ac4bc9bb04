"""Small instances that are made through a problem's constructor alone. Nothing here calls a field's `draw`."""

import random
from collections import defaultdict
from contextlib import suppress
from fractions import Fraction
from itertools import combinations, permutations

import networkx as nx

from reductions.errors import InvalidInstance
from reductions.problems import (
    Bipartite,
    Clauses,
    Count,
    DiGraph,
    Graph,
    Index,
    Indices,
    Integer,
    ListOf,
    Number,
    Parameter,
    Ranking,
    Rational,
    SubsetOf,
    VertexOf,
    VerticesOf,
)
from reductions.problems.allocation_fields import DecisionValues, Multiplicities, Names, Scale


class Maker:
    """Values for one instance. Lengths that go by one name mostly agree, so that enough instances are valid."""

    def __init__(self, rng):
        self.rng = rng
        self.sizes = rng.choice([(0, 1), (0, 1, 1, 1), (0, 1, 1, 2, 2), (1, 2, 2, 3)])
        self.usual = defaultdict(self.any_size)

    def any_size(self):
        return self.rng.choice(self.sizes)

    def size(self, name):
        return self.usual[name] if self.rng.random() < 0.9 else self.any_size()

    def number(self, signed=False):
        return self.rng.choice((0, 0, 1, 1, 1, 2, 5)) * (self.rng.choice((1, -1)) if signed else 1)

    def index(self):
        return self.rng.randrange(max(self.any_size(), 1))

    def value(self, field):
        rng = self.rng
        match field:
            case Count():
                return self.size(field.name)
            case Parameter():
                return rng.choice((self.size(field.name), self.any_size(), 2, 3, 4, 7))
            case Number():
                return self.number(isinstance(field, Integer))
            case Rational():
                return Fraction(self.number(field.signed), rng.choice((1, 1, 2, 3, 5)))
            case ListOf():
                return [self.value(field.item) for _ in range(self.size(field.dimension))]
            case SubsetOf():
                return {self.index() + field.first for _ in range(self.any_size())}
            case VerticesOf():
                return {self.index() for _ in range(self.any_size())}
            case Index() | VertexOf():
                return self.index()
            case Indices():
                return [self.index() for _ in range(field.length)]
            case Ranking():
                return rng.sample(range(count := self.size(field.dimension)), count)
            case Clauses():
                lengths = [self.any_size() for _ in range(self.any_size())]
                return [[rng.choice((1, -1)) * (self.index() + 1) for _ in range(length)] for length in lengths]
            case Graph():
                return self.graph(field)
            case Names():
                return [f"name {i}" for i in range(self.size(field.dimension))]
            case Multiplicities():
                return [rng.choice((1, 1, 2, 3)) for _ in range(self.size("agents"))]
            case Scale():
                return rng.choice((1, 2))
            case DecisionValues():
                widths = [max(self.any_size(), 1) for _ in range(self.size("issues"))]
                return [[[self.number() for _ in range(w)] for w in widths] for _ in range(self.size("agents"))]
        raise AssertionError(f"no candidates for a {type(field).__name__}")

    def graph(self, field):
        rng, graph = self.rng, nx.DiGraph() if isinstance(field, DiGraph) else nx.Graph()
        count = self.size("vertices") if rng.random() < 0.5 else self.any_size()
        names = rng.choice([range(count)] * 4 + [range(count)[::-1], range(1, count + 1), "abc"[:count]])
        for name in names:
            graph.add_node(name, **({"bipartite": rng.randrange(2)} if isinstance(field, Bipartite) else {}))
        pairs = list((permutations if graph.is_directed() else combinations)(names, 2))
        for u, v in rng.sample(pairs, rng.randint(0, len(pairs))):
            graph.add_edge(u, v, **({"weight": self.value(field.weight)} if field.weight else {}))
        return graph


def valid_instances(problem, tries):
    rng, found = random.Random(0), {}
    for _ in range(tries):
        maker = Maker(rng)
        chances = {name: 0.05 if isinstance(field, Names | Scale) else 0.4 for name, field in problem.fields.items()}
        present = [name for name, field in problem.fields.items() if not field.optional or rng.random() < chances[name]]
        with suppress(InvalidInstance):
            found[problem(**{name: maker.value(problem.fields[name]) for name in present})] = None
    return list(found)
