"""Satisfiability problems. Variables are numbered from 1, and a solution is the set of true variables."""

from collections.abc import Iterator

from reductions.problems.fields import Count, ListOf, Parameter, SubsetOf
from reductions.problems.index_fields import Clauses
from reductions.problems.problem import Constraint, Problem
from reductions.problems.spaces import Space, Subsets


class Formula(Problem):
    variables = Count()

    @property
    def variable_numbers(self) -> range:
        return range(1, self.variables + 1)

    def space(self) -> Space:
        return Subsets(self.variable_numbers, "variables")

    @staticmethod
    def literal_name(literal: int) -> str:
        return f"x{literal}" if literal > 0 else f"¬x{-literal}"

    def name_of(self, dimension: str, index: int) -> str:
        return f"x{index + 1}" if dimension == "variables" else super().name_of(dimension, index)


class MonotoneSat(Formula):
    """No literal is negated. Can at most k true variables satisfy every clause?"""

    clauses = ListOf(SubsetOf("variables", first=1), "clauses")
    k = Parameter("variables")

    def constraints(self, solution: frozenset[int]) -> Iterator[Constraint]:
        true = len(solution)
        yield "at most k variables are true", true <= self.k, {"true": true, "k": self.k}
        for index, clause in enumerate(self.clauses):
            yield f"clause {index} is satisfied", any(variable in solution for variable in clause)


class Signed(Formula):
    """Clauses whose literals may be negated."""

    clauses = Clauses()

    def is_true(self, literal: int, solution: frozenset[int]) -> bool:
        return literal in solution if literal > 0 else -literal not in solution

    def measures(self) -> dict[str, int]:
        return super().measures() | {"literals": sum(map(len, self.clauses))}


class Sat(Signed):
    """Can the variables be set so that every clause has a true literal?"""

    def constraints(self, solution: frozenset[int]) -> Iterator[Constraint]:
        for index, clause in enumerate(self.clauses):
            yield f"clause {index} is satisfied", any(self.is_true(literal, solution) for literal in clause)


class ThreeSat(Sat):
    """SAT with at most three literals in each clause."""

    id = "3-sat"
    clauses = Clauses(widest=3)


class NaeThreeSat(Signed):
    """Can the variables be set so that every clause has a true literal and a false one?"""

    id = "nae-3-sat"
    clauses = Clauses(widest=3)

    def constraints(self, solution: frozenset[int]) -> Iterator[Constraint]:
        for index, clause in enumerate(self.clauses):
            values = [self.is_true(literal, solution) for literal in clause]
            yield f"clause {index} has a true literal and a false one", any(values) and not all(values)
