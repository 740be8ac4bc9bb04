"""The graph whose vertices are problems and whose edges are rules."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from reductions.catalogue import all_rules, problem
from reductions.errors import HypothesisError, InputError, TooLarge
from reductions.problems import BUILT_IN, Problem
from reductions.promises import promise_of
from reductions.reduction import Reduction, chain

if TYPE_CHECKING:
    import networkx


def reduction_graph(also: Iterable[Reduction[Any, Any]] = ()) -> networkx.MultiDiGraph[str]:
    """Problem ids, joined by the built-in rules and `also`. An edge's key is its rule's id; `rule` is the rule."""
    import networkx

    graph: networkx.MultiDiGraph[str] = networkx.MultiDiGraph()
    graph.add_nodes_from(BUILT_IN)
    for rule in [*all_rules(), *also]:
        graph.add_edge(rule.source.id, rule.target.id, key=rule.id, rule=rule)
    return graph


def paths(start: str, end: str) -> list[Reduction[Any, Any]]:
    """Every chain from one problem to another that repeats no problem: shortest first, then by the rules' ranks.

    Those with a special promise come last.
    """
    import networkx

    graph = reduction_graph()
    start, end = problem(start).id, problem(end).id
    if start == end:
        raise InputError(f"{start} is already {end}; name another problem to reduce to")
    edge_lists: Any = networkx.all_simple_edge_paths(graph, start, end)
    found = [[graph.edges[edge]["rule"] for edge in edges] for edges in edge_lists]
    if not found:
        reached = ", ".join(sorted(networkx.descendants(graph, start))) or "no other problem"
        raise InputError(f"no chain of rules leads from {start} to {end}; {start} reduces to {reached}")
    found.sort(key=lambda steps: (any(map(promise_of, steps)), len(steps), [step.rank for step in steps]))
    chains = []
    for steps in found:
        with suppress(InputError):  # Some promises do not carry over.
            chains.append(chain(steps))
    return chains or [chain(found[0])]


def find_path(source: Problem, end: str) -> Reduction[Any, Any]:
    """The first chain to `end` whose hypotheses hold on this instance and on each one that it leads to."""
    refusals: dict[str, None] = {}
    for candidate in paths(source.id, end):
        try:
            candidate.construct(source)
        except (HypothesisError, TooLarge) as refusal:
            refusals[str(refusal)] = None
        else:
            return candidate
    raise InputError(f"no chain from {source.id} to {end} takes this instance: {'; '.join(refusals)}")
