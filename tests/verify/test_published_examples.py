"""The worked examples of CodingThrust's problem-reductions, wherever we have the problem.

Each states an optimum. Our problem must have a solution at that value, and none just past it.
"""

import json
from collections import Counter
from fractions import Fraction
from math import lcm

import networkx as nx

from reductions import problems
from verify import solve


def graph_of(data):
    inner = data["graph"]["inner"]
    graph = nx.empty_graph(len(inner["nodes"]), nx.DiGraph if inner["edge_property"] == "directed" else nx.Graph)
    weights = data.get("edge_weights", [1] * len(inner["edges"]))
    graph.add_weighted_edges_from((u, v, weight) for (u, v, _), weight in zip(inner["edges"], weights))
    return graph


def has(instance):
    return solve(instance).status == "yes"


def optimum(instance):
    return instance.objective(solve(instance).solution)


def is_edge(make, value, step):
    return has(make(value)) and (value + step < 0 or not has(make(value + step)))


def dot(weights, config):
    return sum(weight * digit for weight, digit in zip(weights, config))


def counting(problem, step):
    def agrees(data, config):
        if set(data["weights"]) <= {1, None}:  # Ours have no weights on vertices or sets.
            if "graph" in data:
                return is_edge(lambda k: problem(graph=graph_of(data), k=k), sum(config), step)
            elements = data.get("universe_size") or 1 + max(map(max, data["sets"]))
            return is_edge(lambda k: problem(elements=elements, sets=data["sets"], k=k), sum(config), step)

    return agrees


def satisfiable(data, config):
    instance = problems.Sat(variables=data["num_vars"], clauses=[clause["literals"] for clause in data["clauses"]])
    return has(instance) and not instance.violations([x for x, value in enumerate(config, 1) if value])


def quadratic(data, config):
    scale = lcm(*(Fraction(entry).denominator for row in data["matrix"] for entry in row))
    instance = problems.Qubo(matrix=[[Fraction(entry) * scale for entry in row] for row in data["matrix"]])
    return optimum(instance) == instance.objective({i for i, value in enumerate(config) if value})


def linear(data, config):
    def row(terms, sign):
        return [sign * sum(Fraction(c) for j, c in terms if j == i) for i in range(data["num_vars"])]

    signs = {"Ge": [1], "Le": [-1], "Eq": [1, -1]}
    rows = [(row(c["terms"], s), s * Fraction(c["rhs"])) for c in data["constraints"] for s in signs[c["cmp"]]]
    goal = row(data["objective"], 1 if data["sense"] == "Maximize" else -1)

    def reaching(value):
        matrix, bounds = zip(*rows, (goal, value))
        return problems.ZeroOneProgramming(variables=data["num_vars"], matrix=matrix, bounds=bounds)

    return has(reaching(dot(goal, config))) and not has(reaching(dot(goal, config) + 1))


def salesman(data, config):
    graph, far = graph_of(data), sum(data["edge_weights"]) + 1
    distances = [[graph[u].get(v, {"weight": far})["weight"] for v in graph] for u in graph]
    return optimum(problems.TravellingSalesman(distances=distances)) == dot(data["edge_weights"], config)


def cut(data, config):
    graph = graph_of(data)
    if min(data["edge_weights"]) >= 0:
        return optimum(problems.MaxCut(graph=graph)) == nx.cut_size(
            graph, [v for v in graph if config[v]], weight="weight"
        )


def colourable(data, config):
    instance = problems.ChromaticNumber(graph=graph_of(data), k=data["num_colors"])
    return has(instance) and not instance.violations(config)


def knapsack(data, config):
    fields = {"weights": data["weights"], "profits": data["values"], "capacity": data["capacity"]}
    return is_edge(lambda target: problems.Knapsack(**fields, target=target), dot(data["values"], config), 1)


def bins(data, config):
    return is_edge(
        lambda k: problems.BinPacking(weights=data["sizes"], capacity=data["capacity"], k=k), len({*config}), -1
    )


def steiner(data, config):
    instance = problems.SteinerTree(graph=graph_of(data), terminals=data["terminals"])
    return optimum(instance) == dot(data["edge_weights"], config)


def walk(problem):
    return lambda data, config: has(instance := problem(graph=graph_of(data))) and not instance.violations(config)


AGREES = {
    "MaximumIndependentSet": counting(problems.IndependentSet, 1),
    "MaximumClique": counting(problems.Clique, 1),
    "MaximumSetPacking": counting(problems.SetPacking, 1),
    "MinimumVertexCover": counting(problems.VertexCover, -1),
    "MinimumDominatingSet": counting(problems.DominatingSet, -1),
    "MinimumFeedbackVertexSet": counting(problems.FeedbackVertexSet, -1),
    "MinimumSetCovering": counting(problems.SetCover, -1),
    "HamiltonianCircuit": walk(problems.HamiltonianCycle),
    "HamiltonianPath": walk(problems.HamiltonianPath),
    "ExactCoverBy3Sets": lambda data, _: has(problems.ExactCover(elements=data["universe_size"], sets=data["subsets"])),
    "SubsetSum": lambda data, _: has(
        problems.SubsetSum(numbers=[*map(int, data["sizes"])], target=int(data["target"]))
    ),
    **{"Satisfiability": satisfiable, "KSatisfiability": satisfiable, "QUBO": quadratic, "ILP": linear, "MaxCut": cut},
    **{"TravelingSalesman": salesman, "KColoring": colourable, "Knapsack": knapsack, "BinPacking": bins},
    "SteinerTree": steiner,
}


def test_our_answers_are_the_published_ones(data):
    published = json.loads((data / "problem-reductions" / "examples.json").read_text())
    cases = [(model, model["optimal"][0]["config"]) for model in published["models"]]
    cases += [(r[end], r["solutions"][0][f"{end}_config"]) for r in published["rules"] for end in ("source", "target")]
    compared = Counter()
    for case, config in cases:
        if case["problem"] in AGREES and case["variant"].get("variable") != "i32":
            verdict = AGREES[case["problem"]](case["instance"], config)
            assert verdict is not False, case
            compared[case["problem"]] += verdict is True
    assert set(+compared) == set(AGREES) and compared.total() > 75
