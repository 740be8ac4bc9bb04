"""DIMACS formulas and graphs."""

from __future__ import annotations

from reductions.errors import InputError
from reductions.formats.document import Reading
from reductions.formats.text import whole_number
from reductions.limits import brief, require_count
from reductions.wording import counted

Line = tuple[str, list[str]]


def read_dimacs(text: str) -> Reading:
    split = ((f"line {number}", line.split()) for number, line in enumerate(text.split("\n"), 1))
    (place, header), *lines = [(place, tokens) for place, tokens in split if tokens and tokens[0][0] not in "cC#"]
    if len(header) != 4 or header[0].lower() != "p" or header[1].lower() not in ("cnf", "edge", "edges", "col"):
        raise InputError(f"{place}: expected 'p cnf VARIABLES CLAUSES' or 'p edge VERTICES EDGES'")
    items, announced = (whole_number(token, place) for token in header[2:])
    if min(items, announced) < 0:
        raise InputError(f"{place}: a count is negative")
    require_count(items, "variables or vertices")
    return (_formula if header[1].lower() == "cnf" else _graph)(items, announced, lines)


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


def _graph(vertices: int, announced: int, lines: list[Line]) -> Reading:
    edges = []
    for place, (mark, *ends) in lines:
        if mark.lower() not in ("e", "p") or len(ends) != 2:  # Some published files start their edges with p.
            raise InputError(f"{place}: expected an edge, 'e U V'; weights are not read")
        edge = sorted(whole_number(end, place) for end in ends)
        if not 1 <= edge[0] < edge[1] <= vertices:
            raise InputError(f"{place}: an edge joins two different vertices from 1 to {vertices}")
        edges.append(edge)
    if announced not in (len(edges), len(set(map(tuple, edges)))):
        raise InputError(f"the header announces {brief(announced)} edges, but there are {len(edges):,}")
    return Reading(None, {"graph": {"nodes": range(1, vertices + 1), "edges": edges}}, kind="a DIMACS graph")
