"""3-Colouring to SAT, with a variable for each vertex and colour."""

import itertools

from reductions import Reduction
from reductions.problems import Sat, ThreeColouring

COLOURS = (0, 1, 2)


class ColouringToSat(Reduction[ThreeColouring, Sat]):
    id = "3-colouring-to-sat-mine"

    def numbering(self, source):
        pairs = itertools.product(source.vertices, COLOURS)
        return {pair: number for number, pair in enumerate(pairs, start=1)}

    def construct(self, source):
        var = self.numbering(source)
        clauses = []
        for v in source.vertices:
            clauses.append([var[v, c] for c in COLOURS])
            for c, d in itertools.combinations(COLOURS, 2):
                clauses.append([-var[v, c], -var[v, d]])
        for u, v in source.graph.edges:
            clauses.extend([-var[u, c], -var[v, c]] for c in COLOURS)
        return Sat(variables=len(var), clauses=clauses)

    def forward(self, source, solution):
        var = self.numbering(source)
        return {var[v, c] for v, c in zip(source.vertices, solution)}

    def backward(self, source, solution):
        colour = {v: c for (v, c), x in self.numbering(source).items() if x in solution}
        return tuple(colour[v] for v in source.vertices)
