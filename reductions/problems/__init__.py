"""The built-in problems, and what a new problem is written with."""

from reductions.problems.allocation import (
    DecisionLeximin,
    DecisionMNW,
    PrivateLeximin,
    PrivateMNW,
    PublicLeximin,
    PublicMNW,
)
from reductions.problems.coded_spaces import Groups, Orders, Together
from reductions.problems.fair_division import ChamberlinCourant, EjrViolation, EnvyFree, ParetoImprovement, Pav
from reductions.problems.fields import Count, ListOf, Number, Parameter, SubsetOf
from reductions.problems.formulas import MonotoneSat, NaeThreeSat, Sat, ThreeSat
from reductions.problems.graph_fields import Bipartite, DiGraph, Graph, VertexOf, VerticesOf
from reductions.problems.graphs import (
    ChromaticNumber,
    Clique,
    CliqueCover,
    DominatingSet,
    FeedbackArcSet,
    FeedbackVertexSet,
    IndependentSet,
    MaxCut,
    SteinerTree,
    ThreeColouring,
    VertexCover,
)
from reductions.problems.index_fields import Clauses, Index, Indices, Ranking
from reductions.problems.number_fields import Integer, Rational
from reductions.problems.numbers import (
    BinPacking,
    EqualPartition,
    JobSequencing,
    Knapsack,
    Partition,
    SubsetSum,
    ThreePartition,
)
from reductions.problems.problem import Problem
from reductions.problems.programs import Qubo, ZeroOneProgramming
from reductions.problems.quantifiers import exists, for_all
from reductions.problems.sets import (
    ExactCover,
    HittingSet,
    RegularSetPacking,
    SetCover,
    SetPacking,
    ThreeDimensionalMatching,
)
from reductions.problems.spaces import Amounts, Choices, EdgeSets, Subsets
from reductions.problems.tours import DirectedHamiltonianCycle, HamiltonianCycle, HamiltonianPath, TravellingSalesman

__all__ = [
    "Amounts",
    "BinPacking",
    "Bipartite",
    "ChamberlinCourant",
    "Choices",
    "ChromaticNumber",
    "Clauses",
    "Clique",
    "CliqueCover",
    "Count",
    "DecisionLeximin",
    "DecisionMNW",
    "DiGraph",
    "DirectedHamiltonianCycle",
    "DominatingSet",
    "EdgeSets",
    "EjrViolation",
    "EnvyFree",
    "EqualPartition",
    "ExactCover",
    "FeedbackArcSet",
    "FeedbackVertexSet",
    "Graph",
    "Groups",
    "HamiltonianCycle",
    "HamiltonianPath",
    "HittingSet",
    "IndependentSet",
    "Index",
    "Indices",
    "Integer",
    "JobSequencing",
    "Knapsack",
    "ListOf",
    "MaxCut",
    "MonotoneSat",
    "NaeThreeSat",
    "Number",
    "Orders",
    "Parameter",
    "ParetoImprovement",
    "Partition",
    "Pav",
    "PrivateLeximin",
    "PrivateMNW",
    "Problem",
    "PublicLeximin",
    "PublicMNW",
    "Qubo",
    "Ranking",
    "Rational",
    "RegularSetPacking",
    "Sat",
    "SetCover",
    "SetPacking",
    "SteinerTree",
    "SubsetOf",
    "SubsetSum",
    "Subsets",
    "ThreeColouring",
    "ThreeDimensionalMatching",
    "ThreePartition",
    "ThreeSat",
    "Together",
    "TravellingSalesman",
    "VertexCover",
    "VertexOf",
    "VerticesOf",
    "ZeroOneProgramming",
    "exists",
    "for_all",
]

BUILT_IN: dict[str, type[Problem]] = {
    problem.id: problem
    for problem in map(globals().__getitem__, __all__)
    if isinstance(problem, type) and issubclass(problem, Problem) and problem is not Problem
}
