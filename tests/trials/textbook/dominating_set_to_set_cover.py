"""Dominating Set to Set Cover, with a set for each closed neighbourhood."""

from reductions import Reduction
from reductions.problems import DominatingSet, SetCover


def positions(graph):
    return {v: i for i, v in enumerate(graph.nodes)}


class DominatingSetToSetCover(Reduction[DominatingSet, SetCover]):
    id = "dominating-set-to-set-cover-mine"

    def construct(self, source):
        G = source.graph
        index = positions(G)
        family = []
        for v in G.nodes:
            closed = [index[v]] + [index[u] for u in G.neighbors(v)]
            family.append(sorted(closed))
        return SetCover(elements=G.number_of_nodes(), sets=family, k=source.k)

    def forward(self, source, solution):
        index = positions(source.graph)
        return [index[v] for v in solution]

    def backward(self, source, solution):
        return [v for v, i in positions(source.graph).items() if i in solution]
