"""Which plain Python is read in place of which function."""

from __future__ import annotations

import functools
import itertools
import math
from typing import Any

import networkx as nx

from reductions.problems.welfare import Leximin, Nash
from reductions.reduction import Chain
from verify.symbolic.all_sizes.library import plain
from verify.symbolic.all_sizes.values.kinds import SymbolicGraph
from verify.symbolic.stand_ins import plain_networkx, plain_toolkit

_ITERTOOLS = ("accumulate", "chain", "islice", "pairwise", "repeat", "starmap")
_NETWORKX = ("create_empty_copy", "neighbors", "non_edges", "non_neighbors", "number_of_edges", "number_of_nodes")

STAND_INS: dict[Any, Any] = {
    **{Leximin.reaches: plain.leximin_reaches, Leximin._at_least: plain.leximin_at_least},
    **{Nash.reaches: plain.nash_reaches, Nash._at_least: plain.nash_at_least},
    **{filter: plain.filter_, divmod: plain.divmod_, functools.reduce: plain.reduce, math.comb: plain.comb},
    **{vars(itertools.chain)["from_iterable"]: plain.chain_from_iterable, vars(dict)["fromkeys"]: plain.fromkeys},
    **{getattr(itertools, name): getattr(plain, name) for name in _ITERTOOLS},
    **{getattr(nx, name): getattr(plain, name) for name in _NETWORKX},
    **{itertools.count: plain.Count, itertools.compress: plain_toolkit.compress, Chain.stages: plain_toolkit.stages},
    **{
        getattr(nx, name): function
        for name, function in vars(plain_networkx).items()
        if getattr(function, "__module__", "") == plain_networkx.__name__
    },
}
PLAIN_METHODS: dict[tuple[Any, str], Any] = {
    (dict, "setdefault"): plain.set_default,
    (dict, "copy"): dict,
    (SymbolicGraph, "adjacency"): plain.adjacency,
}
