"""Instances in other tools' data formats. None of these has a place for the objective, or for a threshold."""

from __future__ import annotations

import json
from typing import Any

from reductions.errors import InputError
from reductions.formats.cells import csv_text
from reductions.formats.headings import reads_as_name
from reductions.limits import require_count
from reductions.problems import Problem
from reductions.problems.allocation import Allocation, PrivateGoods, PublicGoods
from reductions.problems.graph_fields import Graph
from reductions.problems.graphs import GraphProblem
from reductions.problems.problem import sizes_of, values_of
from reductions.wording import one_line


def left_out(instance: Problem, format: str) -> list[str]:
    """What a format cannot hold beside the data, and must be passed again when the file is read."""
    notes = (
        [f"pass --k {sizes_of(instance)['k']} when reading it"]
        if format == "dimacs" and "graph" in instance.fields and "k" in sizes_of(instance)
        else []
    )
    if format in ("pabulib", "pb", "abcvoting", "abc", "csv") and instance.threshold is not None:
        notes.append("the threshold is left out, so the file asks for an optimum")
    return [f"{format} holds only the data: {note}" for note in notes]


def _public(instance: Problem, format: str) -> PublicGoods:
    if not isinstance(instance, PublicGoods):
        raise InputError(f"{format} holds public goods, not {instance.id}")
    return instance


def to_pabulib(instance: Problem) -> str:
    """With k, every project costs 1. Equal voters are written out."""
    election = _public(instance, "pabulib")
    require_count(election.population, "ballots")
    is_approval = all(value <= 1 for row in election.values for value in row)
    rows: list[list[Any]] = [
        ["META"],
        ["key", "value"],
        ["description", election.id],
        ["num_projects", election.item_count],
    ]
    rows += [["num_votes", election.population], ["budget", election.allowance]]
    rows += [["vote_type", "approval" if is_approval else "scoring"], ["PROJECTS"], ["project_id", "cost", "name"]]
    rows += [[j + 1, cost, one_line(election.name_of("goods", j), 10_000)] for j, cost in enumerate(election.prices)]
    rows += [["VOTES"], ["voter_id", "vote", "points"][: 3 - is_approval]]
    ballots = (row for row, weight in zip(election.values, election.weights) for _ in range(weight))
    for voter, row in enumerate(ballots, 1):
        vote, points = (
            ",".join(map(str, items)) for items in ([j + 1 for j, v in enumerate(row) if v], filter(None, row))
        )
        rows.append([voter, vote, points][: 3 - is_approval])
    return csv_text(rows, ";")


def to_abcvoting(instance: Problem) -> str:
    election = _public(instance, "abcvoting")
    if election.k is None or any(value > 1 for row in election.values for value in row):
        raise InputError("abcvoting holds approvals and a committee size, so it needs 0/1 values and k")
    profile = [[j for j, value in enumerate(row) if value] for row in election.values]
    fields = {
        "profile": profile,
        "num_cand": election.item_count,
        "committeesize": min(election.k, election.item_count),
    }
    fields |= {"voter_weights": list(election.weights)} if max(election.weights, default=1) > 1 else {}
    return "".join(f"{key}: {json.dumps(value)}\n" for key, value in fields.items())


def to_csv(instance: Problem) -> str:
    if list(values_of(instance)) == ["numbers"]:
        return csv_text([["number"], *([number] for number in values_of(instance)["numbers"])])
    if not isinstance(instance, PublicGoods | PrivateGoods) or not instance.item_count:
        raise InputError(
            f"csv holds a table of values for goods, or a list of numbers, and this {instance.id} is neither"
        )
    has_weights = max(instance.weights) > 1
    rows: list[list[Any]] = [["agent", *_names(instance, "goods"), *["multiplicity"] * has_weights]]
    rows += [
        [name, *row, *[w] * has_weights]
        for name, row, w in zip(_names(instance, "agents"), instance.values, instance.weights)
    ]
    if isinstance(instance, PublicGoods):
        rows += (
            [["k", instance.k]] if instance.costs is None else [["cost", *instance.costs], ["budget", instance.budget]]
        )
    return csv_text(rows)


def _names(instance: Allocation, dimension: str) -> list[str]:
    names = (instance.name_of(dimension, index) for index in range(sizes_of(instance)[dimension]))
    return [name if reads_as_name(name) else f"{dimension[:-1]} {name}" for name in names]


def to_dimacs_graph(instance: Problem) -> str:
    field = instance.fields["graph"]
    if not isinstance(instance, GraphProblem) or type(field) is not Graph or field.weight:
        raise InputError(f"dimacs holds a plain undirected graph, and would lose part of this {instance.id}; try cnf")
    number = {vertex: position for position, vertex in enumerate(instance.vertices, 1)}
    edges = [f"e {number[u]} {number[v]}\n" for u, v in instance.graph.edges]
    return f"p edge {len(number)} {len(edges)}\n{''.join(edges)}"
