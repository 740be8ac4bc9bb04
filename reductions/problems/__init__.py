"""The built-in problems, and what a new problem is written with."""

from reductions.problems.allocation import (
    DecisionLeximin,
    DecisionMNW,
    PrivateLeximin,
    PrivateMNW,
    PublicLeximin,
    PublicMNW,
)
from reductions.problems.fields import Count, ListOf, Number, Parameter, SubsetOf
from reductions.problems.formulas import MonotoneSat, Sat, ThreeSat
from reductions.problems.graphs import Clique, DominatingSet, Graph, IndependentSet, ThreeColouring, VertexCover
from reductions.problems.index_fields import Clauses, Indices
from reductions.problems.numbers import EqualPartition, Knapsack, Partition, SubsetSum
from reductions.problems.problem import Problem
from reductions.problems.sets import ExactCover, RegularSetPacking, SetCover, ThreeDimensionalMatching
from reductions.problems.spaces import Choices, Subsets

__all__ = [
    "Choices",
    "Clauses",
    "Clique",
    "Count",
    "DecisionLeximin",
    "DecisionMNW",
    "DominatingSet",
    "EqualPartition",
    "ExactCover",
    "Graph",
    "IndependentSet",
    "Indices",
    "Knapsack",
    "ListOf",
    "MonotoneSat",
    "Number",
    "Parameter",
    "Partition",
    "PrivateLeximin",
    "PrivateMNW",
    "Problem",
    "PublicLeximin",
    "PublicMNW",
    "RegularSetPacking",
    "Sat",
    "SetCover",
    "SubsetOf",
    "SubsetSum",
    "Subsets",
    "ThreeColouring",
    "ThreeDimensionalMatching",
    "ThreeSat",
    "VertexCover",
]

BUILT_IN: dict[str, type[Problem]] = {
    problem.id: problem
    for problem in map(globals().__getitem__, __all__)
    if issubclass(problem, Problem) and problem is not Problem
}
