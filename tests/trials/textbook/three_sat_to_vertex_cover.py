"""3-SAT to Vertex Cover, with an edge per variable and a triangle per clause (Sipser)."""

import networkx as nx

from reductions import Reduction
from reductions.problems import ThreeSat, VertexCover


def literal_node(lit):
    return f"x{lit}" if lit > 0 else f"~x{-lit}"


def padded(clause):
    """Repeat the last literal until there are three."""
    return list(clause) + [clause[-1]] * (3 - len(clause))


def is_true(lit, assignment):
    return lit in assignment if lit > 0 else -lit not in assignment


class ThreeSatToVertexCover(Reduction[ThreeSat, VertexCover]):
    id = "3-sat-to-vertex-cover-mine"
    hypotheses = {"no clause is empty": lambda source: all(len(c) > 0 for c in source.clauses)}

    def construct(self, source):
        graph = nx.Graph()
        for x in range(1, source.variables + 1):
            graph.add_edge(literal_node(x), literal_node(-x))
        for j, clause in enumerate(source.clauses):
            corners = [f"c{j}.{p}" for p in range(3)]
            nx.add_cycle(graph, corners)
            for corner, lit in zip(corners, padded(clause)):
                graph.add_edge(corner, literal_node(lit))
        return VertexCover(graph=graph, k=source.variables + 2 * len(source.clauses))

    def forward(self, source, solution):
        cover = set()
        for x in range(1, source.variables + 1):
            cover.add(literal_node(x if x in solution else -x))
        for j, clause in enumerate(source.clauses):
            witness = next(p for p, lit in enumerate(clause) if is_true(lit, solution))
            cover.update(f"c{j}.{p}" for p in range(3) if p != witness)
        return cover

    def backward(self, source, solution):
        return [x for x in range(1, source.variables + 1) if literal_node(x) in solution]
