from reductions.labels import karp
from reductions.problems import Sat, ZeroOneProgramming
from reductions.reduction import Reduction


class SatToZeroOneProgramming(Reduction[Sat, ZeroOneProgramming]):
    """Write each clause as an inequality, with x for a variable and 1 − x for its negation.

    Forward: in each of the {clauses} clauses some literal is true, so the literals add up to at least 1.

    Backward: literals that add up to at least 1 are not all false.
    """

    citation = "Karp 1972"
    size = {"variables": "variables", "rows": "clauses"}
    example = Sat(variables=3, clauses=[[1, 2], [-1, 3], [-2, -3], [1, -2, 3]])
    labels = karp.sat_to_zero_one_programming

    def construct(self, source: Sat) -> ZeroOneProgramming:
        variables = source.variable_numbers
        matrix = [[(x in clause) - (-x in clause) for x in variables] for clause in source.clauses]
        bounds = [1 - sum(-x in clause for x in variables) for clause in source.clauses]
        return ZeroOneProgramming(variables=source.variables, matrix=matrix, bounds=bounds)

    def forward(self, source: Sat, solution: frozenset[int]) -> frozenset[int]:
        return frozenset(x - 1 for x in solution)

    def backward(self, source: Sat, solution: frozenset[int]) -> frozenset[int]:
        return frozenset(index + 1 for index in solution)
