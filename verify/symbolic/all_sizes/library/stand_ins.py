"""Which plain Python is read in place of which function.

`divmod(a, b)` is read as `plain.divmod_(a, b)`, which is `a // b, a % b`. So it needs no model of its own.
"""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Hashable

import networkx as nx

from reductions.problems.welfare import Leximin, Nash
from reductions.reduction import Chain
from verify.symbolic.all_sizes.library import plain
from verify.symbolic.all_sizes.values.kinds import Native, SymbolicGraph
from verify.symbolic.stand_ins import plain_networkx, plain_toolkit

STAND_INS: dict[Hashable, Native] = {
    divmod: plain.divmod_,
    filter: plain.filter_,
    vars(dict)["fromkeys"]: plain.fromkeys,
    functools.reduce: plain.reduce,
    math.comb: plain.comb,
    itertools.accumulate: plain.accumulate,
    itertools.chain: plain.chain,
    vars(itertools.chain)["from_iterable"]: plain.chain_from_iterable,
    itertools.compress: plain_toolkit.compress,
    itertools.count: plain.NumberDispenser,
    itertools.islice: plain.islice,
    itertools.pairwise: plain.pairwise,
    itertools.repeat: plain.repeat,
    itertools.starmap: plain.starmap,
    Chain.stages: plain_toolkit.stages,
    Leximin.reaches: plain.leximin_reaches,
    Leximin._at_least: plain.leximin_at_least,
    Nash.reaches: plain.nash_reaches,
    Nash._at_least: plain.nash_at_least,
    nx.create_empty_copy: plain.create_empty_copy,
    nx.neighbors: plain.neighbors,
    nx.non_edges: plain.non_edges,
    nx.non_neighbors: plain.non_neighbors,
    nx.number_of_edges: plain.number_of_edges,
    nx.number_of_nodes: plain.number_of_nodes,
    # Each function there stands for the one of its name in networkx, for both readers.
    **{
        getattr(nx, name): function
        for name, function in vars(plain_networkx).items()
        if getattr(function, "__module__", "") == plain_networkx.__name__
    },
}
PLAIN_METHODS: dict[tuple[type, str], Native] = {
    (dict, "setdefault"): plain.set_default,
    (dict, "copy"): dict,
    (SymbolicGraph, "adjacency"): plain.adjacency,
}
"""By the `kind_of` the owner, and the method's name."""
