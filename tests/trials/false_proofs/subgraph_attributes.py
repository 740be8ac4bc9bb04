"""A star with 50 leaves, k=1: construct raises InvalidInstance, as the hub has lost its side."""

from reductions import Reduction
from reductions.problems import Bipartite, Parameter, Problem, Subsets


class Sided(Problem):
    graph = Bipartite()
    k = Parameter("vertices")

    def space(self):
        return Subsets(list(self.graph), "vertices")

    def constraints(self, solution):
        for u, v in self.graph.edges:
            yield "covered", u in solution or v in solution


class SubSide(Reduction[Sided, Sided]):
    def construct(self, source):
        g = source.graph
        h = g.subgraph([v for v in g if g.degree[v] < 50]).copy()
        h.add_nodes_from(g)
        h.add_edges_from(g.edges)
        return Sided(graph=h, k=source.k)

    def forward(self, source, solution):
        return solution

    def backward(self, source, solution):
        return solution
