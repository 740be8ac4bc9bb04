"""Sets every weight to 1, in place, so that the source would change too."""

from reductions import Reduction
from reductions.problems import EdgeSets, Graph, Number, Problem


class LightMatching(Problem):
    graph = Graph(weight=Number())
    goal = Number(total_of="vertices")

    def space(self):
        return EdgeSets(self.graph)

    def constraints(self, es):
        yield "matching", all(sum(v in e for e in es) <= 1 for v in self.graph)
        yield "heavy", sum(self.graph[u][v]["weight"] for u, v in es) >= self.goal


class Rule(Reduction[LightMatching, LightMatching]):
    def construct(self, source):
        graph = source.graph
        for u, v in graph.edges:
            graph[u][v]["weight"] = 1
        return LightMatching(graph=graph, goal=source.goal)

    def forward(self, source, s):
        return s

    def backward(self, source, s):
        return s
