from typing import Any

from gadgets.edges import tolls
from gadgets.graphs import weighted_graph
from reductions.labels import karp
from reductions.problems import ExactCover, SteinerTree
from reductions.reduction import Reduction

_ROOT = ("root", 0)


class ExactCoverToSteinerTree(Reduction[ExactCover, SteinerTree]):
    """Join a root to each set at the price of its size, and each set to its elements for a high toll.

    Forward: the sets of an exact cover cost {elements} in all, and each element pays one toll.

    Backward: the budget leaves one toll for each element, so no path passes through an element. The sets that the
    elements hang on are then joined to the root. They cover all {elements} elements, and their sizes add up to no more.
    """

    citation = "After Karp 1972, whose edges to the elements are free, which is unsound"
    size = {"vertices": "elements + sets + 1", "edges": "sets + occurrences"}
    example = ExactCover(elements=4, sets=[[0, 1], [1, 2], [2, 3]])
    labels = karp.exact_cover_to_steiner_tree

    def construct(self, source: ExactCover) -> SteinerTree:
        sets, elements = [("set", j) for j in range(len(source.sets))], [("element", e) for e in range(source.elements)]
        to_sets = [(_ROOT, own, len(members)) for own, members in zip(sets, source.sets)]
        to_elements, budget = tolls(source.elements, source.sets)
        graph = weighted_graph([_ROOT, *sets, *elements], [*to_sets, *to_elements])
        return SteinerTree(graph=graph, terminals=[_ROOT, *elements], threshold=budget)

    def forward(self, source: ExactCover, solution: frozenset[int]) -> frozenset[Any]:
        leaves = [(("set", j), ("element", e)) for j in solution for e in source.sets[j]]
        return frozenset([*((_ROOT, ("set", j)) for j in solution), *leaves])

    def backward(self, source: ExactCover, solution: frozenset[Any]) -> frozenset[int]:
        return frozenset(j for j in range(len(source.sets)) if (_ROOT, ("set", j)) in solution)
