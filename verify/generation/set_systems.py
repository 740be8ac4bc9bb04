"""Families of set systems. The size is the number of sets or triples."""

import random
from itertools import combinations

from reductions.problems import ExactCover, MonotoneSat, SetCover, ThreeDimensionalMatching
from verify.generation.known import Family, Known, at_least, hidden_among, obstructed, planted, shuffled
from verify.generation.near_misses import at_the_edge

_TRIPLES_PER_ELEMENT = 3


def steiner_triples(points: int, rng: random.Random) -> list[frozenset[int]]:
    """A random system in which every two points share one triple, by Stinson's hill climbing."""
    third: list[dict[int, int]] = [{} for _ in range(points)]
    while unfinished := [x for x in range(points) if len(third[x]) < points - 1]:
        x = rng.choice(unfinished)
        y, z = rng.sample([other for other in range(points) if other != x and other not in third[x]], 2)
        if z in third[y]:
            old = third[y][z]
            for a, b in combinations((y, z, old), 2):
                del third[a][b], third[b][a]
        for a, b, c in ((x, y, z), (y, z, x), (z, x, y)):
            third[a][b] = third[b][a] = c
    return [frozenset((x, y, z)) for x in range(points) for y, z in third[x].items() if x < y < z]


def _cover(sets: int, demands: list[frozenset[int]], k: int) -> SetCover:
    members: list[list[int]] = [[] for _ in range(sets)]
    for element, holders in enumerate(demands):
        for holder in holders:
            members[holder].append(element)
    return SetCover(elements=len(demands), sets=members, k=k)


def _steiner(size: int, answer: bool, rng: random.Random) -> Known:
    points = min((v for v in range(3, size + 6) if v % 6 in (1, 3)), key=lambda v: abs(v - size))
    return at_the_edge(_cover(points, shuffled(steiner_triples(points, rng), rng), 0), answer)


def _planted_cover(size: int, answer: bool, rng: random.Random) -> Known:
    """Each element lies in three sets, one of them chosen. A third of the sets are chosen, so all are equally large."""
    at_least(size, 3)
    order, k = shuffled(range(size), rng), size // 3
    demands = [frozenset([rng.choice(order[:k]), *rng.sample(order[k:], 2)]) for _ in range(2 * size)]
    return planted(_cover(size, demands, k), order[:k])


def _counted_cover(size: int, answer: bool, rng: random.Random) -> Known:
    """Groups of five sets in which every three share an element: each group needs three, and k is one short."""
    at_least(size, 5)
    order = shuffled(range(size), rng)
    groups = [order[start : start + 5] for start in range(0, size - 4, 5)]
    demands = [frozenset(triple) for group in groups for triple in combinations(group, 3)]
    demands += [frozenset(rng.sample(order, 3)) for _ in range(size)]
    instance = _cover(size, shuffled(demands, rng), 3 * len(groups) - 1)
    why = f"{len(groups)} disjoint groups of five sets each need three"
    return obstructed(instance, why, "demanding-groups", groups=groups, need=3)


def as_monotone_sat(known: Known) -> Known:
    cover = known.instance
    assert isinstance(cover, SetCover)
    clauses = [
        [j + 1 for j, members in enumerate(cover.sets) if element in members] for element in range(cover.elements)
    ]
    solution = None if known.solution is None else [j + 1 for j in known.solution]
    obstruction = known.obstruction and known.obstruction | {
        "groups": [[j + 1 for j in group] for group in known.obstruction["groups"]]
    }
    return Known(MonotoneSat(variables=len(cover.sets), clauses=clauses, k=cover.k), solution, known.how, obstruction)


def _matching(size: int, answer: bool, rng: random.Random) -> Known:
    """Perfect matchings laid over each other, so that every element is in equally many triples."""
    at_least(size, 3)
    n = max(size // _TRIPLES_PER_ELEMENT, 2)

    def layer() -> list[tuple[int, ...]]:
        return list(zip(*(shuffled(range(n), rng) for _ in range(3))))

    if answer:
        triples, chosen = hidden_among(layer(), [t for _ in range(size // n) for t in layer()][: size - n], rng)
        return planted(ThreeDimensionalMatching(elements=n, triples=triples), chosen)
    # Every triple has an even number of marked elements, but their number in all is odd.
    marks = [[i % 2 for i in shuffled(range(n), rng)] for _ in range(3)]
    marks[0][0] ^= 1 - sum(map(sum, marks)) % 2
    triples = []
    while len(triples) < size:
        triples += [t for t in layer() if sum(side[e] for side, e in zip(marks, t)) % 2 == 0]
    instance = ThreeDimensionalMatching(elements=n, triples=triples[:size])
    marked = [side * n + e for side in range(3) for e in range(n) if marks[side][e]]
    why = "an odd number of elements is marked, and every triple holds an even number of them"
    return obstructed(instance, why, "marked-elements", marked=marked)


def as_exact_cover(known: Known) -> Known:
    matching = known.instance
    assert isinstance(matching, ThreeDimensionalMatching)
    sets = [[side * matching.elements + e for side, e in enumerate(triple)] for triple in matching.triples]
    return Known(ExactCover(elements=3 * matching.elements, sets=sets), known.solution, known.how, known.obstruction)


COVER = [
    Family("planted", _planted_cover, ("yes",)),
    Family("counting", _counted_cover, ("no",)),
    Family("steiner", _steiner),
]
MATCHING = [Family("planted", _matching, ("yes",)), Family("parity", _matching, ("no",))]
