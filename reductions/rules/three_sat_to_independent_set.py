from itertools import combinations

from gadgets import any_of, both, graph_of, has, not_, subset
from gadgets.clauses import CLAUSE_TRIANGLES, CONFLICT_EDGES
from reductions.problems import IndependentSet, ThreeSat
from reductions.problems.problem import Part
from reductions.reduction import Labels, Reduction

Place = tuple[int, int]


def literals(formula: ThreeSat) -> dict[Place, int]:
    """Each literal, by its clause and its position there."""
    return {(j, i): literal for j, clause in enumerate(formula.clauses) for i, literal in enumerate(clause)}


class ThreeSatToIndependentSet(Reduction[ThreeSat, IndependentSet]):
    """Each occurrence of a literal is a vertex. Two are joined if they share a clause or contradict each other.

    Forward: pick one true literal from each of the {clauses} clauses. True literals never contradict each other.

    Backward: a clause gives at most one vertex, so {clauses} independent vertices meet every clause. None of them
    contradict, so they can all be made true.
    """

    citation = "Karp 1972"
    size = {"vertices": "literals", "edges": "literals**2", "k": "clauses"}
    example = ThreeSat(variables=3, clauses=[[1, 2, 3], [-1, -2], [2, -3]])

    def construct(self, source: ThreeSat) -> IndependentSet:
        at = literals(source)
        edges = {(p, q): p[0] == q[0] or at[p] == -at[q] for p, q in combinations(at, 2)}
        return IndependentSet(graph=graph_of(at, edges), k=len(source.clauses))

    def forward(self, source: ThreeSat, solution: frozenset[int]) -> frozenset[Place]:
        true = {place: source.is_true(literal, solution) for place, literal in literals(source).items()}
        return subset({(j, i): both(true[j, i], not_(any_of(true[j, h] for h in range(i)))) for j, i in true})

    def backward(self, source: ThreeSat, solution: frozenset[Place]) -> frozenset[int]:
        picked = [(literal, has(solution, place)) for place, literal in literals(source).items()]
        return subset(
            {x: any_of(both(literal == x, chosen) for literal, chosen in picked) for x in source.variable_numbers}
        )

    def labels(self, source: ThreeSat) -> Labels:
        vertices = {
            (j, i): Part(source.literal_name(x), (("clauses", j), ("variables", abs(x) - 1)))
            for (j, i), x in literals(source).items()
        }
        edges = [
            Part("clause edge", vertices[p].origin[:1], CLAUSE_TRIANGLES)
            if p[0] == q[0]
            else Part("conflict edge", vertices[p].origin[1:], CONFLICT_EDGES)
            for p, q in self.construct(source).graph.edges
        ]
        return {"vertices": list(vertices.values()), "edges": edges}
