"""Satisfiability problems. Variables are numbered from 1, and a solution is the set of true variables."""

from collections.abc import Iterator

from gadgets.logic import any_of, both, has, possible_members, size
from reductions.problems.fields import Count, ListOf, Parameter, SubsetOf
from reductions.problems.problem import Constraint, Problem
from reductions.problems.spaces import Space, Subsets


class Formula(Problem):
    variables = Count()

    @property
    def variable_numbers(self) -> range:
        return range(1, self.variables + 1)

    def space(self) -> Space:
        return Subsets(self.variable_numbers, "variables")

    def name_of(self, dimension: str, index: int) -> str:
        return f"x{index + 1}" if dimension == "variables" else super().name_of(dimension, index)


class MonotoneSat(Formula):
    """No literal is negated. Can at most k true variables satisfy every clause?"""

    clauses = ListOf(SubsetOf("variables", first=1), "clauses")
    k = Parameter("variables")

    def constraints(self, solution: frozenset[int]) -> Iterator[Constraint]:
        true = size(solution)
        yield "at most k variables are true", true <= self.k, {"true": true, "k": self.k}
        for index, clause in enumerate(self.clauses):
            literals = (both(occurs, has(solution, variable)) for variable, occurs in possible_members(clause))
            yield f"clause {index} is satisfied", any_of(literals)
