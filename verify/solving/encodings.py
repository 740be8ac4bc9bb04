"""Built-in problems as 0/1 linear programs, where that is quicker than reading their definitions.

These are written from the fields, apart from the problems' own definitions, so that each checks the other. Any other
problem's definition is translated.
"""

from collections.abc import Callable, Iterable
from typing import Any

from reductions import problems
from reductions.limits import require_room
from reductions.problems import Problem
from reductions.problems.allocation import PrivateGoods, PublicDecisions, PublicGoods
from reductions.problems.graphs import GraphProblem
from reductions.problems.sets import SetSystem
from verify.solving.arrangements import encode_triples, encode_walk
from verify.solving.compiled import NotCompiled
from verify.solving.program import Program, terms_of
from verify.solving.translation import translate
from verify.symbolic.smt import Row

Encoder = Callable[[Any, Program], None]
_ENCODERS: dict[type[Problem], Encoder] = {}


def encodes(*classes: type[Problem]) -> Callable[[Encoder], Encoder]:
    """Register by exact class, since a user's subclass may have other constraints."""

    def register(encoder: Encoder) -> Encoder:
        _ENCODERS.update(dict.fromkeys(classes, encoder))
        return encoder

    return register


def has_own_encoding(instance: Problem) -> bool:
    return type(instance) in _ENCODERS


def missing_encoding(instance: Problem) -> str | None:
    """Why the instance cannot be written as a program, if it cannot."""
    try:
        if not has_own_encoding(instance):
            encode(instance)
    except NotCompiled as reason:
        return str(reason)
    return None


def encoder_of(instance: Problem) -> Encoder:
    return _ENCODERS.get(type(instance), translate)


def encode(instance: Problem) -> Program:
    """The constraints and the utilities. A threshold on welfare is left to the caller."""
    program = Program(instance)
    encoder_of(instance)(instance, program)
    return program


@encodes(problems.PrivateMNW, problems.PrivateLeximin)
def _private(instance: PrivateGoods, program: Program) -> None:
    for agent, row in enumerate(instance.owner_rows):
        program.utilities.append([(v, group[agent]) for v, group in zip(instance.values[row], program.groups) if v])
        program.weights.append(1)


@encodes(problems.PublicMNW, problems.PublicLeximin)
def _public(instance: PublicGoods, program: Program) -> None:
    program.bound_sum(instance.prices, None, instance.allowance)
    program.utilities, program.weights = [terms_of(row) for row in instance.values], list(instance.weights)


@encodes(problems.DecisionMNW, problems.DecisionLeximin)
def _decisions(instance: PublicDecisions, program: Program) -> None:
    program.utilities = [terms_of(value for issue in row for value in issue) for row in instance.values]
    program.weights = list(instance.weights)


def _sets_holding(instance: SetSystem) -> list[list[int]]:
    holding: list[list[int]] = [[] for _ in range(instance.elements)]
    for variable, members in enumerate(instance.sets, 1):
        for element in members:
            holding[element].append(variable)
    return holding


@encodes(problems.SetCover)
def _set_cover(instance: problems.SetCover, program: Program) -> None:
    program.clauses += _sets_holding(instance)
    program.bound_count(None, instance.k)


@encodes(problems.RegularSetPacking)
def _set_packing(instance: problems.RegularSetPacking, program: Program) -> None:
    program.rows += [Row([(1, variable) for variable in holding], None, 1) for holding in _sets_holding(instance)]
    program.bound_count(instance.k, instance.k)


def _halve(program: Program, numbers: Iterable[int], whole: int) -> None:
    program.bound_sum(numbers, (whole + 1) // 2, whole // 2)


@encodes(problems.Partition)
def _partition(instance: problems.Partition, program: Program) -> None:
    _halve(program, instance.numbers, sum(instance.numbers))


@encodes(problems.EqualPartition)
def _equal_partition(instance: problems.EqualPartition, program: Program) -> None:
    _halve(program, instance.numbers, sum(instance.numbers))
    _halve(program, [1] * program.variables, program.variables)


@encodes(problems.SubsetSum)
def _subset_sum(instance: problems.SubsetSum, program: Program) -> None:
    program.bound_sum(instance.numbers, instance.target, instance.target)


@encodes(problems.MonotoneSat)
def _monotone_sat(instance: problems.MonotoneSat, program: Program) -> None:
    program.clauses += [sorted(clause) for clause in instance.clauses]
    program.bound_count(None, instance.k)


@encodes(problems.Sat, problems.ThreeSat)
def _sat(instance: problems.Sat, program: Program) -> None:
    program.clauses += [list(dict.fromkeys(clause)) for clause in instance.clauses]


@encodes(problems.Knapsack)
def _knapsack(instance: problems.Knapsack, program: Program) -> None:
    program.bound_sum(instance.weights, None, instance.capacity)
    program.bound_sum(instance.profits, instance.target, None)


@encodes(problems.ExactCover)
def _exact_cover(instance: problems.ExactCover, program: Program) -> None:
    program.rows += [Row([(1, variable) for variable in holding], 1, 1) for holding in _sets_holding(instance)]


@encodes(problems.ThreeDimensionalMatching)
def _matching(instance: problems.ThreeDimensionalMatching, program: Program) -> None:
    rows = [[Row([], 1, 1) for _ in range(instance.elements)] for _ in range(3)]
    for variable, triple in enumerate(instance.triples, 1):
        for side, element in zip(rows, triple):
            side[element].terms.append((1, variable))
    program.rows += [row for side in rows for row in side]


def _neighbours(instance: GraphProblem) -> dict[int, set[int]]:
    number = {vertex: variable for variable, vertex in enumerate(instance.graph, 1)}
    return {number[vertex]: {number[other] for other in near} for vertex, near in instance.graph.adjacency()}


def _independent(program: Program, conflicts: dict[int, set[int]], wanted: int, sign: int) -> None:
    """`wanted` vertices without a conflict are true, or for sign -1 false.

    They are counted by cliques, each of which holds at most one. A SAT solver cannot work that out for itself.
    """
    program.clauses += [[-sign * u, -sign * v] for u, near in conflicts.items() for v in sorted(near) if u < v]
    counted, waiting = [], set(conflicts)
    for first in conflicts:
        if first in waiting:
            clique, candidates = [first], conflicts[first] & waiting
            while candidates:
                clique.append(min(candidates))
                candidates &= conflicts[clique[-1]]
            waiting -= set(clique)
            counted.append(program.helper())
            program.clauses.append([-counted[-1], *(sign * vertex for vertex in clique)])
    program.rows.append(Row([(1, helper) for helper in counted], max(wanted, 0), None))


@encodes(problems.IndependentSet)
def _independent_set(instance: problems.IndependentSet, program: Program) -> None:
    _independent(program, _neighbours(instance), instance.k, 1)


@encodes(problems.Clique)
def _clique(instance: problems.Clique, program: Program) -> None:
    near = _neighbours(instance)
    require_room(len(near) ** 2, "the complement of the graph")
    _independent(program, {vertex: set(near) - near[vertex] - {vertex} for vertex in near}, instance.k, 1)


@encodes(problems.VertexCover)
def _vertex_cover(instance: problems.VertexCover, program: Program) -> None:
    _independent(program, _neighbours(instance), program.variables - instance.k, -1)


@encodes(problems.DominatingSet)
def _dominating_set(instance: problems.DominatingSet, program: Program) -> None:
    program.clauses += [[vertex, *sorted(near)] for vertex, near in _neighbours(instance).items()]
    program.bound_count(None, instance.k)


@encodes(problems.ThreeColouring, problems.ChromaticNumber)
def _colouring(instance: GraphProblem, program: Program) -> None:
    colours = dict(zip(instance.graph, program.groups))
    program.clauses += [[-a, -b] for u, v in instance.graph.edges for a, b in zip(colours[u], colours[v])]


encodes(problems.HamiltonianCycle, problems.DirectedHamiltonianCycle, problems.HamiltonianPath)(encode_walk)
encodes(problems.ThreePartition)(encode_triples)
