"""Independent Set to Set Packing (Kleinberg and Tardos)."""

from reductions import Reduction
from reductions.problems import (
    Count,
    IndependentSet,
    ListOf,
    Parameter,
    Problem,
    SubsetOf,
    Subsets,
)


class SetPacking(Problem):
    """Are at least k of the sets pairwise disjoint?"""

    id = "set-packing-mine"
    elements = Count()
    sets = ListOf(SubsetOf("elements"), "sets")
    k = Parameter(up_to="sets")

    def space(self):
        return Subsets(range(len(self.sets)), "sets")

    def constraints(self, chosen):
        yield "at least k sets are chosen", len(chosen) >= self.k
        for e in range(self.elements):
            uses = sum(1 for i in chosen if e in self.sets[i])
            yield f"element {e} is used at most once", uses <= 1


class IndependentSetToSetPacking(Reduction[IndependentSet, SetPacking]):
    id = "independent-set-to-set-packing-mine"

    def construct(self, source):
        edges = list(source.graph.edges)
        incident = [{i for i, edge in enumerate(edges) if v in edge} for v in source.vertices]
        return SetPacking(elements=len(edges), sets=incident, k=source.k)

    def forward(self, source, solution):
        return {source.vertices.index(v) for v in solution}

    def backward(self, source, solution):
        return {source.vertices[i] for i in solution}
