"""Labels for the rules between formulas, graphs, sets and numbers."""

from typing import Any

from gadgets.arithmetic import COUNTERWEIGHT, DIGITS
from gadgets.clauses import CLAUSE_TRIANGLES, CONFLICT_EDGES, LINK_VARIABLES
from gadgets.colouring import COLOURS, CORNERS, LITERAL_PAIRS, OR_GATES, PALETTE
from gadgets.edges import COLOUR_SLOTS, EDGE_ITEMS, EDGE_VERTICES, SPARE_SETS
from gadgets.padding import PADDING_ZEROS
from gadgets.rings import FILLERS, RINGS, moves
from reductions.problems import (
    ExactCover,
    IndependentSet,
    Partition,
    Sat,
    SubsetSum,
    ThreeColouring,
    ThreeDimensionalMatching,
    ThreeSat,
    VertexCover,
)
from reductions.problems.problem import Part
from reductions.reduction import Labels


def exact_cover_to_matching(rule: Any, source: ExactCover) -> Labels:
    triples = [
        Part(
            f"element {e} in set {j}: {kind}",
            (("elements", e), ("sets", j)),
            RINGS if kind == "selector" else FILLERS,
        )
        for e, j, kind, _ in moves(source.elements, source.sets)
    ]
    return {"triples": triples[: len(rule.construct(source).triples)]}


def exact_cover_to_subset_sum(rule: Any, source: ExactCover) -> Labels:
    return {"numbers": source.parts("sets", gadget=DIGITS)}


def independent_set_to_clique(rule: Any, source: IndependentSet) -> Labels:
    return {"vertices": source.parts("vertices")}


def independent_set_to_vertex_cover(rule: Any, source: IndependentSet) -> Labels:
    return {"vertices": [Part("0"), Part("1")] if source.k > len(source.vertices) else source.parts("vertices")}


def matching_to_regular_set_packing(rule: Any, source: ThreeDimensionalMatching) -> Labels:
    elements = [Part(f"{e.name} of side {side}", e.origin) for side in range(3) for e in source.parts("elements")]
    return {"elements": elements, "sets": source.parts("triples")}


def partition_to_equal_partition(rule: Any, source: Partition) -> Labels:
    zeros = [Part(f"zero {i}", gadget=PADDING_ZEROS) for i in range(len(source.numbers))]
    return {"numbers": source.parts("numbers") + zeros}


def sat_to_3_sat(rule: Any, source: Sat) -> Labels:
    clauses = list(zip(source.parts("clauses"), map(len, source.clauses)))
    links = [Part(f"link {i} of {c.name}", c.origin, LINK_VARIABLES) for c, n in clauses for i in range(n - 3)]
    pieces = [Part(c.name + f", piece {i}" * (n > 3), c.origin) for c, n in clauses for i in range(max(n - 2, 1))]
    return {"variables": source.parts("variables") + links, "clauses": pieces}


def subset_sum_to_knapsack(rule: Any, source: SubsetSum) -> Labels:
    return {"items": source.parts("numbers")}


def subset_sum_to_partition(rule: Any, source: SubsetSum) -> Labels:
    return {"numbers": [*source.parts("numbers"), Part("the gap", gadget=COUNTERWEIGHT)]}


def three_colouring_to_exact_cover(rule: Any, source: ThreeColouring) -> Labels:
    def coloured(parts: list[Part], lead: str = "") -> list[Part]:
        return [Part(f"{lead}{p.name}, colour {colour}", p.origin, p.gadget) for p in parts for colour in range(3)]

    vertices, spare = source.parts("vertices"), coloured(source.edge_parts(SPARE_SETS), "spare: ")
    return {"elements": vertices + coloured(source.edge_parts(COLOUR_SLOTS)), "sets": coloured(vertices) + spare}


def three_sat_to_3_colouring(rule: Any, source: ThreeSat) -> Labels:
    literals = [Part(sign + x.name, x.origin, LITERAL_PAIRS) for x in source.parts("variables") for sign in ("", "¬")]
    gates = [Part(f"{c.name}: {corner}", c.origin, OR_GATES) for c in source.parts("clauses") for corner in CORNERS]
    return {"vertices": [Part(colour, gadget=PALETTE) for colour in COLOURS] + literals + gates}


def three_sat_to_independent_set(rule: Any, source: ThreeSat) -> Labels:
    vertices = [
        Part(f"clause {j}: {source.literal_name(x)}", (("clauses", j), ("variables", abs(x) - 1)))
        for j, clause in enumerate(source.clauses)
        for x in clause
    ]
    edges = [
        Part("clause edge", (("clauses", j),), CLAUSE_TRIANGLES)
        if j == other
        else Part("conflict edge", (("variables", abs(source.clauses[j][i]) - 1),), CONFLICT_EDGES)
        for (j, i), (other, _) in rule.construct(source).graph.edges
    ]
    return {"vertices": vertices, "edges": edges}


def vertex_cover_to_dominating_set(rule: Any, source: VertexCover) -> Labels:
    old = [part for part, v in zip(source.parts("vertices"), source.vertices) if source.graph.degree(v)]
    return {"vertices": old + source.edge_parts(EDGE_VERTICES)}


def vertex_cover_to_monotone_sat(rule: Any, source: VertexCover) -> Labels:
    return {"variables": source.parts("vertices"), "clauses": source.edge_parts(EDGE_ITEMS)}


def vertex_cover_to_set_cover(rule: Any, source: VertexCover) -> Labels:
    return {"elements": source.edge_parts(EDGE_ITEMS), "sets": source.parts("vertices")}
