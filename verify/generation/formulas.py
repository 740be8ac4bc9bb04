"""Families of 3-SAT formulas. The size is the number of variables."""

import random
from itertools import product

from reductions.problems import ThreeSat
from verify.generation.known import Family, Known, at_least, decided, first_with, obstructed, planted, shuffled

THRESHOLD_RATIO = 4.267
_GOLDEN = (5**0.5 - 1) / 2


def _clause(size: int, rng: random.Random) -> list[int]:
    return [rng.choice((1, -1)) * variable for variable in rng.sample(range(1, size + 1), 3)]


def _threshold(size: int, answer: bool, rng: random.Random) -> Known:
    at_least(size, 3)
    count = round(THRESHOLD_RATIO * size)
    return first_with(
        answer, lambda: decided(ThreeSat(variables=size, clauses=[_clause(size, rng) for _ in range(count)]))
    )


def _planted(size: int, answer: bool, rng: random.Random) -> Known:
    """A clause with t true literals is kept with a chance of q^t. At this q a literal is as often false as true."""
    at_least(size, 3)
    true, clauses = {x for x in range(1, size + 1) if rng.random() < 0.5}, list[list[int]]()
    while len(clauses) < round(THRESHOLD_RATIO * size):
        clause = _clause(size, rng)
        satisfied = sum((literal > 0) == (abs(literal) in true) for literal in clause)
        if satisfied and rng.random() < _GOLDEN ** (satisfied - 1):
            clauses.append(clause)
    return planted(ThreeSat(variables=size, clauses=clauses), true)


def _parity(size: int, answer: bool, rng: random.Random) -> Known:
    """Tseitin's formulas: the variables are the edges of a cubic graph, and each vertex fixes the parity of its own."""
    import networkx

    at_least(size, 5)
    graph = networkx.random_regular_graph(3, max(2 * round(size / 3), 4), seed=rng.randrange(2**32))
    variable = {frozenset(edge): x for x, edge in enumerate(shuffled(list(graph.edges), rng), 1)}
    true, clauses = {x for x in variable.values() if rng.random() < 0.5}, []
    constraints = []
    for vertex in graph:
        own = [variable[frozenset(edge)] for edge in graph.edges(vertex)]
        parity = (len(true.intersection(own)) + (vertex == 0 and not answer)) % 2
        constraints.append({"variables": own, "parity": parity})
        banned = (signs for signs in product((1, -1), repeat=3) if signs.count(-1) % 2 != parity)
        clauses += [shuffled([sign * x for sign, x in zip(signs, own)], rng) for signs in banned]
    formula = ThreeSat(variables=len(variable), clauses=shuffled(clauses, rng))
    why = "each variable counts at two vertices, but the parities add up to 1"
    return planted(formula, true) if answer else obstructed(formula, why, "parities", constraints=constraints)


FAMILIES = [Family("planted", _planted, ("yes",)), Family("parity", _parity), Family("threshold", _threshold)]
