import networkx as nx

from reductions import Reduction
from reductions.problems import DominatingSet, VertexCover


class IsolatedVertices(Reduction[VertexCover, DominatingSet]):
    """Keeps isolated vertices, which need no covering but must dominate themselves."""

    def construct(self, source):
        graph = nx.Graph(source.graph)
        for u, v in source.graph.edges:
            graph.add_edges_from([((u, v), u), ((u, v), v)])
        return DominatingSet(graph=graph, k=source.k)
