"""Linear and quadratic programs on variables that are 0 or 1. A solution is the set of those that are 1."""

from collections.abc import Iterator

from reductions.problems.fields import Count, ListOf
from reductions.problems.number_fields import Integer
from reductions.problems.problem import Constraint, Problem
from reductions.problems.spaces import Space, Subsets


class ZeroOneProgramming(Problem):
    """Is there a vector x of zeros and ones with matrix · x ≥ bounds, row by row?"""

    id = "0-1-programming"
    variables = Count()
    matrix = ListOf(ListOf(Integer(), "variables"), "rows")
    bounds = ListOf(Integer(total_of="variables"), "rows")

    def space(self) -> Space:
        return Subsets(range(self.variables), "variables")

    def constraints(self, solution: frozenset[int]) -> Iterator[Constraint]:
        for index, (row, bound) in enumerate(zip(self.matrix, self.bounds)):
            reached = sum(row[variable] for variable in solution)
            yield f"row {index} reaches its bound", reached >= bound, {"sum": reached, "bound": bound}


class Qubo(Problem):
    """Which vector x of zeros and ones makes xᵀ · matrix · x least?"""

    minimise = always_feasible = True
    matrix = ListOf(ListOf(Integer(), "variables"), "variables")
    threshold = Integer(total_of="variables").maybe("threshold")

    def space(self) -> Space:
        return Subsets(range(len(self.matrix)), "variables")

    def objective(self, solution: frozenset[int]) -> int:
        return sum(self.matrix[i][j] for i in solution for j in solution)
