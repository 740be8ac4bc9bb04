"""Problems that are made of two or three kinds of field, in any order, each optional or not."""

import random
from itertools import product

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
    Problem,
    Ranking,
    Rational,
    SubsetOf,
    Subsets,
    VertexOf,
    VerticesOf,
)

_VARIABLES, _GRAPH = ("variables", "Count()"), ("graph", "Graph()")
KINDS = {
    "Count()": None,
    "Number()": None,
    "Integer()": None,
    "Rational()": None,
    "Rational(signed=True)": None,
    "Graph()": None,
    "DiGraph()": None,
    "Bipartite()": None,
    "Bipartite(weight=Number())": None,
    "Graph(weight=Rational())": None,
    "Ranking('items')": None,
    "ListOf(Number(), 'items')": None,
    "ListOf(Integer(), 'vertices')": None,
    "ListOf(Number(), 'clauses', drawn_from=1)": None,
    "ListOf(Number(), 'a')": None,
    "ListOf(Number(), 'b')": None,
    "ListOf(Count(), 'items')": None,
    "ListOf(ListOf(Number(), 'variables'), 'items')": None,
    "ListOf(Graph(), 'items')": None,
    "Number(total_of='variables')": _VARIABLES,
    "Parameter('variables')": _VARIABLES,
    "Index('variables')": _VARIABLES,
    "Indices('variables', 2)": _VARIABLES,
    "SubsetOf('variables', first=1)": _VARIABLES,
    "ListOf(SubsetOf('variables', size='width'), 'items')": _VARIABLES,
    "Clauses()": _VARIABLES,
    "Clauses(widest=1)": _VARIABLES,
    "ListOf(Clauses(), 'items')": _VARIABLES,
    "Parameter('vertices')": _GRAPH,
    "Parameter('edges')": _GRAPH,
    "SubsetOf('vertices')": _GRAPH,
    "VertexOf('graph')": _GRAPH,
    "VerticesOf('graph')": _GRAPH,
}
"""Each kind, and the field that must come before it. The combined fields are named a, b and c."""
_CLASSES = (Bipartite, Clauses, Count, DiGraph, Graph, Index, Indices, Integer, ListOf, Number, Parameter, Ranking)
CLASSES = {kind.__name__: kind for kind in (*_CLASSES, Rational, SubsetOf, VertexOf, VerticesOf)}
_VARIANTS = [kind + optional for kind in KINDS for optional in ("", ".maybe()")]
PAIRS = list(product(_VARIANTS, repeat=2))


def problem_of(kinds):
    needed = dict(filter(None, (KINDS[kind.removesuffix(".maybe()")] for kind in kinds)))
    fields = {name: eval(text, dict(CLASSES)) for name, text in (needed | dict(zip("abc", kinds))).items()}
    return type("Combined", (Problem,), fields | {"space": lambda _: Subsets([])})


def some_combinations(pairs, triples, seed):
    rng = random.Random(seed)
    return rng.sample(PAIRS, pairs) + [tuple(rng.choices(_VARIANTS, k=3)) for _ in range(triples)]
