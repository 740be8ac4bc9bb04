"""Problems, the rules that reduce one to another, and their files."""

from reductions.catalogue import all_rules, rule
from reductions.errors import HypothesisError, InputError
from reductions.formats.reading import read, write
from reductions.graph import find_path, reduction_graph
from reductions.lemmas import lemma
from reductions.problems.problem import Part
from reductions.promises import Gap, KeepsRatio, Loses, Opposite
from reductions.reduction import Reduction

__all__ = [
    "Gap",
    "HypothesisError",
    "InputError",
    "KeepsRatio",
    "Loses",
    "Opposite",
    "Part",
    "Reduction",
    "all_rules",
    "find_path",
    "lemma",
    "read",
    "reduction_graph",
    "rule",
    "write",
]
