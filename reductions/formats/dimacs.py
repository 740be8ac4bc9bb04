"""DIMACS formulas and graphs, the latter as text or in binary."""

from __future__ import annotations

import re

from reductions.errors import InputError
from reductions.formats.document import Reading
from reductions.formats.options import Caution
from reductions.formats.text import whole_number
from reductions.limits import brief, require_count, require_room
from reductions.wording import counted

Line = tuple[str, list[str]]
_GRAPHS = ("edge", "edges", "col", "clq")
_NOT_READ = {
    "band": "a bandwidth colouring graph, whose edges have distances",
    "wcnf": "a weighted MaxSAT formula",
    "sp": "a shortest-path network",
    "max": "a maximum-flow network",
    "min": "a minimum-cost-flow network",
    "asn": "an assignment problem",
    "sat": "a formula that is not in CNF",
}
_BINARY = re.compile(rb"([0-9]{1,7})\r?\n(?:[cC][^\n]*\n|\s)*p[ \t]+(?:edges?|col|clq)\b")


def is_dimacs(text: str) -> bool:
    others = "|".join(_NOT_READ)
    return re.search(rf"(?im)^[ \t]*p[ \t]+((w?cnf|{'|'.join(_GRAPHS)})\b|({others})[ \t]+\d+\b)", text) is not None


def _parts(text: str) -> tuple[str, int, int, list[Line]]:
    """The kind of problem, the header's two counts, and the lines after it."""
    split = ((f"line {number}", line.split()) for number, line in enumerate(text.split("\n"), 1))
    (place, header), *lines = [(place, tokens) for place, tokens in split if tokens and tokens[0][0] not in "cC#"]
    kind = header[1].lower() if header[0].lower() == "p" and header[1:] else ""
    if kind in _NOT_READ:
        raise InputError(f"{place}: 'p {kind}' is the DIMACS format for {_NOT_READ[kind]}, which is not read")
    if len(header) != 4 or kind not in ("cnf", *_GRAPHS):
        raise InputError(f"{place}: expected 'p cnf VARIABLES CLAUSES' or 'p edge VERTICES EDGES'")
    items, announced = (whole_number(token, place) for token in header[2:])
    if min(items, announced) < 0:
        raise InputError(f"{place}: a count is negative")
    require_count(items, "variables or vertices")
    return kind, items, announced, lines


def read_dimacs(text: str) -> Reading:
    kind, items, announced, lines = _parts(text)
    if kind == "cnf":
        return _formula(items, announced, lines)
    notes: list[str] = []
    return _graph(items, announced, _edges(items, lines, notes), notes)


def _formula(variables: int, announced: int, lines: list[Line]) -> Reading:
    clauses: list[list[int]] = [[]]
    for place, tokens in lines:
        if tokens[0] == "%":  # SATLIB ends its files so, with a 0 after it that is no clause.
            break
        for literal in (whole_number(token, place) for token in tokens):
            if abs(literal) > variables:
                raise InputError(
                    f"{place}: the literal {brief(literal)}, but the header has {counted(variables, 'variables')}"
                )
            if literal:
                clauses[-1].append(literal)
            else:
                clauses.append([])
    if clauses.pop():
        raise InputError("the last clause does not end in 0; is the file cut off?")
    if len(clauses) != announced:
        raise InputError(f"the header announces {brief(announced)} clauses, but there are {len(clauses):,}")
    return Reading("sat", {"variables": variables, "clauses": clauses}, kind="a DIMACS formula")


def _edges(vertices: int, lines: list[Line], notes: list[str]) -> list[tuple[int, int]]:
    edges, has_geometry = [], False
    for place, (mark, *ends) in lines:
        if mark in ("d", "v", "x"):
            has_geometry = True
        elif mark in ("n", "f"):
            if mark == "f" or ends[1:] != ["1"]:
                what = "a weight, as in weighted cliques and multicolouring" if mark == "n" else "its allowed colours"
                raise InputError(f"{place}: an '{mark}' line gives a vertex {what}; no problem here has that")
        elif mark.lower() not in ("e", "p") or len(ends) != 2:  # Some published files start their edges with p.
            raise InputError(f"{place}: expected an edge, 'e U V'; weights are not read")
        else:
            low, high = sorted(whole_number(end, place) for end in ends)
            if not 1 <= low <= high <= vertices:
                raise InputError(f"{place}: an edge joins two vertices from 1 to {vertices}")
            edges.append((low, high))
    notes += ["the d, v and x lines, which say how the graph was generated, are passed over"] * has_geometry
    return edges


def _graph(vertices: int, announced: int, edges: list[tuple[int, int]], notes: list[str]) -> Reading:
    distinct = dict.fromkeys(edges)
    if announced not in (len(edges), len(distinct)):
        counts = f"the header announces {brief(announced)} edges, but there are {len(edges):,}"
        if announced != 2 * len(distinct) or len(distinct) < len(edges):
            raise InputError(f"{counts}; is the file cut off?")
        notes.append(Caution(f"{counts}; it is taken to count both directions, as in the DSJC graphs"))
    if loops := [u for u, v in distinct if u == v]:
        notes.append(Caution(f"left out {counted(len(loops), 'loops')}, the first at vertex {loops[0]}"))
    graph = {"nodes": range(1, vertices + 1), "edges": [[u, v] for u, v in distinct if u != v]}
    return Reading(None, {"graph": graph}, notes=tuple(notes), kind="a DIMACS graph")


def is_binary(data: bytes) -> bool:
    return _BINARY.match(data[:20_000]) is not None


def read_binary(data: bytes) -> Reading:
    """The length of a text preamble, the preamble, and the lower triangle of the adjacency matrix, a row at a time."""
    length, _, rest = data.partition(b"\n")
    preamble, bits = rest[: int(length)].decode("latin-1"), rest[int(length) :]
    if not is_dimacs(preamble):
        raise InputError("this is binary DIMACS, but its preamble is damaged")
    _, vertices, announced, _ = _parts(preamble)
    whole, spare = divmod(vertices, 8)
    if len(bits) != (needed := (whole + 1) * (4 * whole + spare)):
        raise InputError(
            f"this is binary DIMACS, but its matrix has {len(bits):,} bytes and not {needed:,}; is it cut off?"
        )
    require_room(10 * int.from_bytes(bits).bit_count(), "the graph")
    edges, start = [], 0
    for v in range(vertices):
        row, start = bits[start : start + v // 8 + 1], start + v // 8 + 1
        digits = f"{int.from_bytes(row):0{8 * len(row)}b}"[: v + 1]
        edges += [(found.start() + 1, v + 1) for found in re.finditer("1", digits)]
    return _graph(vertices, announced, edges, [])
