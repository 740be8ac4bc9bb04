"""Independent Set to MAX-2-SAT (course notes, after Garey, Johnson and Stockmeyer 1976)."""

from reductions import Reduction
from reductions.problems import Clauses, Count, IndependentSet, Parameter, Problem, Subsets


class MaxTwoSat(Problem):
    """Does some assignment satisfy at least k of the clauses?"""

    variables = Count()
    clauses = Clauses(widest=2)
    k = Parameter(up_to="clauses")

    def space(self):
        return Subsets(range(1, self.variables + 1), "variables")

    def constraints(self, solution):
        satisfied = sum(1 for clause in self.clauses if any((abs(lit) in solution) == (lit > 0) for lit in clause))
        yield "at least k clauses are satisfied", satisfied >= self.k


def numbering(graph):
    return {v: i for i, v in enumerate(graph.nodes, start=1)}


class IndependentSetToMaxTwoSat(Reduction[IndependentSet, MaxTwoSat]):
    """A unit clause rewards each vertex, and a clause per edge forbids taking both ends."""

    def construct(self, source):
        var = numbering(source.graph)
        vertex_clauses = [(x,) for x in var.values()]
        edge_clauses = [(-var[u], -var[v]) for u, v in source.graph.edges]
        return MaxTwoSat(variables=len(var), clauses=vertex_clauses + edge_clauses, k=len(edge_clauses) + source.k)

    def forward(self, source, solution):
        var = numbering(source.graph)
        return map(var.get, solution)

    def backward(self, source, solution):
        var = numbering(source.graph)
        chosen = {v for v, x in var.items() if x in solution}
        # dropping one end of a violated edge loses one clause and wins at least one
        for u, v in source.graph.edges:
            if u in chosen and v in chosen:
                chosen.remove(v)
        return chosen
