"""Orders and groups as 0/1 programs.

A solution has a variable for each item at each place, on which a solver is slow to see that there is none. So these
encodings decide the question on helpers, arcs or triples, and only tie the places to them.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import combinations, pairwise

from reductions.limits import require_room
from reductions.problems import ThreePartition
from reductions.problems.tours import Walk
from verify.solving.program import Program
from verify.symbolic.smt import Row

Arcs = dict[tuple[int, int], int]


def _exactly_one(program: Program, variables: Iterable[int]) -> None:
    program.rows.append(Row([(1, variable) for variable in variables], 1, 1))


def _follow(program: Program, arcs: Arcs, places: Sequence[Sequence[int]]) -> None:
    """Require that the place after a vertex holds the vertex that its chosen arc leads to."""
    for here, following in pairwise(places):
        program.clauses += [[-here[u], -arc, following[v]] for (u, v), arc in arcs.items() if max(u, v) < len(here)]


def encode_walk(instance: Walk, program: Program) -> None:
    n, number = len(instance.vertices), {vertex: index for index, vertex in enumerate(instance.vertices)}
    if n < max(instance.fewest, 1):
        program.clauses += [[]] * (n < instance.fewest)
        return
    pairs = [(number[u], number[v]) for u, near in instance.graph.adjacency() for v in near]
    # A path is a cycle through one more vertex, which is next to all others.
    pairs += [] if instance.is_closed else [arc for v in range(n) for arc in ((n, v), (v, n))]
    require_room(n * (n + 8 * len(pairs)), "the program for a tour")
    arcs, size = {pair: program.helper() for pair in pairs}, n + (not instance.is_closed)
    for end in (0, 1):
        at = defaultdict(list)
        for pair, arc in arcs.items():
            at[pair[end]].append(arc)
        for vertex in range(size):
            _exactly_one(program, at[vertex])
    program.clauses += [[-arc, -arcs[v, u]] for (u, v), arc in arcs.items() if u < v and (v, u) in arcs and size > 2]
    # Counting the steps from one vertex rules out short cycles, whichever place that vertex has.
    reached = [[program.helper() for _ in range(size)] for _ in range(size)]
    program.clauses += [[reached[0][-1]], *([-step[-1]] for step in reached[1:])]
    _follow(program, arcs, reached)
    _follow(program, arcs, program.groups)
    program.clauses += [[-program.groups[0][v], arcs[n, v]] for v in range(n) if not instance.is_closed]


def encode_triples(instance: ThreePartition, program: Program) -> None:
    numbers, holders, places = instance.numbers, defaultdict(list), defaultdict(list)
    require_room(len(numbers) ** 3, "the program for 3-partition")
    for index, number in enumerate(numbers):
        places[number].append(index)
    for i, j in combinations(range(len(numbers)), 2):
        for k in (k for k in places.get(instance.target - numbers[i] - numbers[j], ()) if k > j):
            triple = program.helper()
            for member in (i, j, k):
                holders[member].append(triple)
            for first, second, third in zip(*(program.groups[member] for member in (i, j, k))):
                program.clauses += [[-triple, -first, second], [-triple, -first, third]]
    for index in range(len(numbers)):
        _exactly_one(program, holders[index])
        for group, variable in enumerate(program.groups[index][1:]):  # The groups stand in the order of their first.
            program.clauses.append([-variable, *(earlier[group] for earlier in program.groups[:index])])
    program.rows += [Row([(1, variable) for variable in group], 3, 3) for group in zip(*program.groups)]
