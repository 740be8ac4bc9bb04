"""Chromatic Number (three colours) to Exact Cover (after Karp 1972)."""

from itertools import product

from reductions import Reduction
from reductions.problems import ExactCover, ThreeColouring

COLOURS = range(3)


class ColouringToExactCover(Reduction[ThreeColouring, ExactCover]):
    """Giving v colour c uses up v and (e, c) for each edge e at v. Singletons mop up the rest."""

    def family(self, source):
        """The sets, by name."""
        n = len(source.vertices)
        edges = list(source.graph.edges())
        sets = {}
        for (i, v), c in product(enumerate(source.vertices), COLOURS):
            sets["paint", i, c] = {i} | {n + 3 * j + c for j, edge in enumerate(edges) if v in edge}
        for j, c in product(range(len(edges)), COLOURS):
            sets["spare", j, c] = {n + 3 * j + c}
        return sets

    def construct(self, source):
        size = source.graph.number_of_nodes() + 3 * source.graph.number_of_edges()
        return ExactCover(elements=size, sets=list(self.family(source).values()))

    def forward(self, source, solution):
        position = {name: p for p, name in enumerate(self.family(source))}
        colour = dict(zip(source.vertices, solution))
        chosen = [position["paint", i, c] for i, c in enumerate(solution)]
        for j, (u, v) in enumerate(source.graph.edges()):
            chosen.extend(position["spare", j, c] for c in COLOURS if c not in (colour[u], colour[v]))
        return chosen

    def backward(self, source, solution):
        names = list(self.family(source))
        return tuple(c for kind, _, c in (names[p] for p in sorted(solution)) if kind == "paint")
