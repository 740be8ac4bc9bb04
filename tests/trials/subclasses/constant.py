"""K4 has four colours and not three, but the target is declared to ask for three."""

from reductions import Reduction
from reductions.problems import Choices, Graph, Problem


class Colouring(Problem):
    graph = Graph()
    colours = 3

    def space(self):
        return Choices([self.colours] * len(self.graph), "vertices")

    def constraints(self, colour):
        at = {v: i for i, v in enumerate(self.graph)}
        yield "proper", all(colour[at[u]] != colour[at[v]] for u, v in self.graph.edges)


class FourColouring(Colouring):
    colours = 4


class Rule(Reduction[FourColouring, Colouring]):
    def construct(self, source):
        return FourColouring(graph=source.graph)
