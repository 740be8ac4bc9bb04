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
from reductions.problems.formulas import MonotoneSat
from reductions.problems.numbers import EqualPartition, Partition, SubsetSum
from reductions.problems.problem import Problem
from reductions.problems.sets import RegularSetPacking, SetCover
from reductions.problems.spaces import Choices, Subsets

__all__ = [
    "Choices",
    "Count",
    "DecisionLeximin",
    "DecisionMNW",
    "EqualPartition",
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
    "SetCover",
    "SubsetOf",
    "SubsetSum",
    "Subsets",
]

BUILT_IN: dict[str, type[Problem]] = {
    problem.id: problem
    for problem in map(globals().__getitem__, __all__)
    if issubclass(problem, Problem) and problem is not Problem
}
