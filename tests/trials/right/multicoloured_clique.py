"""Fellows, Hermelin, Rosamond and Vialette 2009: Clique to Multicoloured Clique by k copies of the vertices."""

from itertools import combinations

import networkx as nx

from reductions import Reduction
from reductions.problems import Clique, Count, Graph, Index, ListOf, Problem, Subsets


class MulticolouredClique(Problem):
    """Is there a clique with exactly one vertex of each colour?"""

    graph = Graph()
    colours = Count()
    colour = ListOf(Index("colours"), "vertices")

    def space(self):
        return Subsets(self.graph, "vertices")

    def constraints(self, chosen):
        for c in range(self.colours):
            yield f"one of colour {c}", sum(v in chosen for v, d in zip(self.graph, self.colour) if d == c) == 1
        yield "a clique", all(self.graph.has_edge(u, v) for u, v in combinations(chosen, 2))


class Copies(Reduction[Clique, MulticolouredClique]):
    def construct(self, source):
        graph = nx.Graph()
        graph.add_nodes_from((v, i) for i in range(source.k) for v in source.graph)
        for u, v in source.graph.edges:
            for i in range(source.k):
                for j in range(source.k):
                    if i != j:
                        graph.add_edge((u, i), (v, j))
        return MulticolouredClique(graph=graph, colours=source.k, colour=[i for _, i in graph])

    def forward(self, source, clique):
        return set(zip(clique, range(source.k)))

    def backward(self, source, chosen):
        return {v for v, _ in chosen}
