"""Labels for the rules that lead to the rest of Karp's problems, and to tours, packings and programs."""

from typing import Any

from gadgets import Gadget
from gadgets.clauses import LINK_VARIABLES, REFERENCE
from gadgets.edges import NON_EDGES, SPLIT_VERTICES, TOLLS, TWO_WAY_ARCS, missing_edges
from gadgets.relays import OCCURRENCES, RELAYS
from gadgets.tours import CROSSINGS, LOOSE_ENDS, ONE_WAY_STREETS, SELECTORS
from reductions.problems.problem import Part
from reductions.reduction import Labels


def _origin(source: Any, *vertices: Any) -> tuple[tuple[str, int], ...]:
    return tuple(("vertices", source.vertices.index(vertex)) for vertex in vertices)


def _pieces_of_vertices(rule: Any, source: Any, gadget: Gadget) -> Labels:
    pieces = rule.construct(source).vertices
    return {"vertices": [Part(f"vertex {v}: {piece}", _origin(source, v), gadget) for piece, v in pieces]}


def sat_to_zero_one_programming(rule: Any, source: Any) -> Labels:
    return {"variables": source.parts("variables"), "rows": source.parts("clauses")}


def clique_to_set_packing(rule: Any, source: Any) -> Labels:
    missing = missing_edges(source.vertices, source.graph)
    elements = [Part(f"no edge {u}–{v}", _origin(source, u, v), NON_EDGES) for u, v in missing]
    return {"elements": elements, "sets": source.parts("vertices")}


def vertex_cover_to_feedback_vertex_set(rule: Any, source: Any) -> Labels:
    arcs = [Part(f"{u}→{v}", _origin(source, u, v), TWO_WAY_ARCS) for u, v in rule.construct(source).edges]
    return {"vertices": source.parts("vertices"), "edges": arcs}


def vertex_cover_to_feedback_arc_set(rule: Any, source: Any) -> Labels:
    return _pieces_of_vertices(rule, source, SPLIT_VERTICES)


def vertex_cover_to_directed_hamiltonian_cycle(rule: Any, source: Any) -> Labels:
    def part(kind: str, *ends: Any) -> Part:
        if kind == "selector":
            return Part(f"s{ends[0] + 1}", gadget=SELECTORS)
        origin = tuple(sorted(_origin(source, *ends)))
        u, v = (source.vertices[index] for _, index in origin)
        return Part(f"edge {u}–{v}: {ends[0]} {kind}", origin, CROSSINGS)

    return {"vertices": [part(*vertex) for vertex in rule.construct(source).vertices]}


def directed_to_undirected_hamiltonian_cycle(rule: Any, source: Any) -> Labels:
    return _pieces_of_vertices(rule, source, ONE_WAY_STREETS)


def hamiltonian_cycle_to_path(rule: Any, source: Any) -> Labels:
    if len(source.vertices) < 3:
        return {"vertices": [Part("start"), Part("end")]}
    new = [Part(name, (("vertices", 0),), LOOSE_ENDS) for name in ("start", "twin", "end")]
    return {"vertices": source.parts("vertices") + new}


def hamiltonian_cycle_to_travelling_salesman(rule: Any, source: Any) -> Labels:
    return {"cities": source.parts("vertices") if len(source.vertices) >= 3 else [Part("city 0")]}


def same_vertices(rule: Any, source: Any) -> Labels:
    return {"vertices": source.parts("vertices")}


def set_cover_to_hitting_set(rule: Any, source: Any) -> Labels:
    return {"elements": source.parts("sets"), "sets": source.parts("elements")}


def exact_cover_to_steiner_tree(rule: Any, source: Any) -> Labels:
    return {"vertices": [Part("root"), *source.parts("sets"), *source.parts("elements", gadget=TOLLS)]}


def subset_sum_to_job_sequencing(rule: Any, source: Any) -> Labels:
    return {"jobs": source.parts("numbers") if sum(source.numbers) >= source.target else [Part("a late job")]}


def partition_to_max_cut(rule: Any, source: Any) -> Labels:
    return {"vertices": [Part(f"{a}", part.origin) for part, a in zip(source.parts("numbers"), source.numbers)]}


def max_cut_to_qubo(rule: Any, source: Any) -> Labels:
    return {"variables": source.parts("vertices")}


def three_sat_to_nae_3_sat(rule: Any, source: Any) -> Labels:
    links = source.parts("clauses", "link of {}", LINK_VARIABLES)
    halves = [part._replace(name=f"{part.name}, half {half}") for part in source.parts("clauses") for half in (1, 2)]
    return {"variables": [*source.parts("variables"), Part("z", gadget=REFERENCE), *links], "clauses": halves}


def partition_to_bin_packing(rule: Any, source: Any) -> Labels:
    return {"items": source.parts("numbers")}


def matching_to_3_partition(rule: Any, source: Any) -> Labels:
    if (count := len(rule.construct(source).numbers)) != 9 * len(source.triples):
        return {"numbers": [Part(f"number {index}") for index in range(count)]}
    relays = [f"{state} {side} relay" for side in ("left", "right") for state in ("spare", "real")]
    kinds = [*((name, OCCURRENCES) for name in "xyz"), *((name, RELAYS) for name in (*relays, "token", "filler"))]
    triples = source.parts("triples")
    return {"numbers": [Part(f"{t.name}: {name}", t.origin, gadget) for t in triples for name, gadget in kinds]}
