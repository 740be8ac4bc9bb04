from gadgets.clauses import Place, clashes, occurrences
from gadgets.graphs import frozen_graph
from reductions.labels import classics
from reductions.problems import IndependentSet, ThreeSat
from reductions.reduction import Reduction


class ThreeSatToIndependentSet(Reduction[ThreeSat, IndependentSet]):
    """Each occurrence of a literal is a vertex. Two are joined if they share a clause or contradict each other.

    Forward: pick one true literal from each of the {clauses} clauses. True literals never contradict each other.

    Backward: a clause gives at most one vertex, so {clauses} independent vertices meet every clause. None of them
    contradict, so they can all be made true.
    """

    citation = "Karp 1972"
    size = {"vertices": "literals", "edges": "literals**2", "k": "clauses"}
    example = ThreeSat(variables=3, clauses=[[1, 2, 3], [-1, -2, 3], [-1, 2, -3]])
    labels = classics.three_sat_to_independent_set

    def construct(self, source: ThreeSat) -> IndependentSet:
        at = occurrences(source.clauses)
        return IndependentSet(graph=frozen_graph(at, clashes(at)), k=len(source.clauses))

    def forward(self, source: ThreeSat, solution: frozenset[int]) -> frozenset[Place]:
        true = {place for place, literal in occurrences(source.clauses).items() if source.is_true(literal, solution)}
        return frozenset((j, i) for j, i in true if not any((j, earlier) in true for earlier in range(i)))

    def backward(self, source: ThreeSat, solution: frozenset[Place]) -> frozenset[int]:
        return frozenset(x for place, x in occurrences(source.clauses).items() if place in solution and x > 0)
