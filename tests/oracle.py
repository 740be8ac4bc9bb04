"""Answers from the plain definitions, in code that shares nothing with the toolkit's, and instances to ask about."""

import math
import random
from fractions import Fraction
from itertools import combinations, permutations, product

import networkx as nx

from reductions.problems.chooser import OutsideShape
from reductions.problems.shapes import shapes_with
from verify.generation.drawing import random_dimensions, random_instance


def subsets(items):
    items = list(items)
    return [frozenset(chosen) for size in range(len(items) + 1) for chosen in combinations(items, size)]


def outcomes(data):
    """Each feasible allocation with everyone's utility, multiplicities written out."""
    rows = [row for row, w in zip(data["values"], data.get("multiplicities", [1] * 99)) for _ in range(w)]
    items = range(len(rows[0]))
    if data["problem"].startswith("private"):
        for owners in product(range(len(rows)), repeat=len(items)):
            yield owners, [sum(row[j] for j in items if owners[j] == i) for i, row in enumerate(rows)]
    elif data["problem"].startswith("public"):
        for chosen in subsets(items):
            if len(chosen) <= data["k"] if "k" in data else sum(data["costs"][j] for j in chosen) <= data["budget"]:
                yield chosen, [sum(row[j] for j in chosen) for row in rows]
    else:
        for picks in product(*(range(len(issue)) for issue in rows[0])):
            yield picks, [sum(row[j][picks[j]] for j in items) for row in rows]


def nash(utilities):
    return sum(u > 0 for u in utilities), math.prod(u for u in utilities if u)


def _allocations(data):
    is_nash = data["problem"].endswith("mnw")
    if "threshold" in data:
        return {s for s, u in outcomes(data) if (math.prod(u) if is_nash else sorted(u)) >= data["threshold"]}
    scored = {solution: nash(u) if is_nash else sorted(u) for solution, u in outcomes(data)}
    best = max(scored.values())
    return {solution for solution, score in scored.items() if score == best}


def _is_certificate(data, chosen):
    k, numbers = data.get("k"), data.get("numbers")
    members = [element for j in chosen for element in data["sets"][j]] if "sets" in data else []
    match data["problem"]:
        case "set-cover":
            return len(chosen) <= k and len(set(members)) == data["elements"]
        case "regular-set-packing":
            return len(chosen) == k and len(set(members)) == len(members)
        case "partition":
            return 2 * sum(numbers[i] for i in chosen) == sum(numbers)
        case "equal-partition":
            return 2 * sum(numbers[i] for i in chosen) == sum(numbers) and 2 * len(chosen) == len(numbers)
        case "subset-sum":
            return sum(numbers[i] for i in chosen) == data["target"]
        case "monotone-sat":
            return len(chosen) <= k and all(chosen & set(clause) for clause in data["clauses"])
        case "sat" | "3-sat":
            return all(any((x > 0) == (abs(x) in chosen) for x in clause) for clause in data["clauses"])
        case "exact-cover":
            return sorted(members) == list(range(data["elements"]))
        case "3-dimensional-matching":
            return all(sorted(data["triples"][j][s] for j in chosen) == list(range(data["elements"])) for s in range(3))
        case "set-packing":
            return len(chosen) >= k and len(set(members)) == len(members)
        case "nae-3-sat":
            return all(len({(x > 0) == (abs(x) in chosen) for x in clause}) == 2 for clause in data["clauses"])
        case "knapsack":
            weight, profit = (sum(data[name][i] for i in chosen) for name in ("weights", "profits"))
            return weight <= data["capacity"] and profit >= data["target"]
    graph = nx.Graph(map(tuple, data["graph"]["edges"]))
    graph.add_nodes_from(data["graph"]["nodes"])
    inside, outside = (graph.subgraph(part).number_of_edges() for part in (chosen, set(graph) - chosen))
    match data["problem"]:
        case "independent-set":
            return len(chosen) >= k and not inside
        case "clique":
            return len(chosen) >= k and inside == math.comb(len(chosen), 2)
        case "vertex-cover":
            return len(chosen) <= k and not outside
        case "dominating-set":
            return len(chosen) <= k and nx.is_dominating_set(graph, chosen)
    raise NotImplementedError(data["problem"])


def _divisions(items, count):
    for labels in product(range(count), repeat=len(items)):
        yield tuple(frozenset(item for item, own in zip(items, labels) if own == group) for group in range(count))


def _is_acyclic(arcs):
    while arcs and len(inner := [(u, v) for u, v in arcs if any(v == start for start, _ in arcs)]) < len(arcs):
        arcs = inner
    return not arcs


def _steps(order, is_closed):
    return [(order[i - 1], order[i]) for i in range(not is_closed, len(order))]


def _best(data, scores, sign):
    """`sign` is -1 where less is better."""
    goal = data.get("threshold", sign * max((sign * score for score in scores.values()), default=0))
    return {solution for solution, score in scores.items() if sign * score >= sign * goal}


def _penalty(data, order):
    ends = (sum(data["times"][j] for j in order[: place + 1]) for place in range(len(order)))
    return sum(data["penalties"][job] for job, end in zip(order, ends) if end > data["deadlines"][job])


def _of_divisions(data):
    rows = data["values"]
    everyone, goods = range(len(rows)), range(len(rows[0]) if rows else 0)

    def table(owners):
        return [[sum(row[g] for g in goods if owners[g] == j) for j in everyone] for row in rows]

    tables = {owners: table(owners) for owners in product(everyone, repeat=len(goods))}
    if "owners" not in data:
        return {owners for owners, t in tables.items() if all(t[i][i] == max(t[i]) for i in everyone)}
    old = table(data["owners"])
    gains = {owners: [t[i][i] - old[i][i] for i in everyone] for owners, t in tables.items()}
    return {owners for owners, gain in gains.items() if any(gain) and min(gain) >= 0}


def _of_elections(data):
    ballots, options = list(map(set, data["ballots"])), subsets(range(data["candidates"]))
    if "committee" in data:
        seats = set(data["committee"])
        groups = {s: [b for b in ballots if s <= b and len(b & seats) < len(s)] for s in options}
        return {s for s, group in groups.items() if group and len(group) * len(seats) >= len(s) * len(ballots)}
    most = data["candidates"] if data["problem"] == "pav" else 1
    scores = {s: sum(Fraction(1, t + 1) for b in ballots for t in range(min(len(b & s), most))) for s in options}
    goal = {"threshold": Fraction(data["threshold"])} if "threshold" in data else {}
    return _best(goal, {s: score for s, score in scores.items() if len(s) <= data["k"]}, 1)


def _of_numbers(data):
    k, numbers, matrix = data.get("k"), data.get("numbers"), data.get("matrix")
    match data["problem"]:
        case "hitting-set":
            return {s for s in subsets(range(data["elements"])) if len(s) <= k and all(s & {*t} for t in data["sets"])}
        case "0-1-programming":
            rows = list(zip(matrix, data["bounds"]))
            return {s for s in subsets(range(data["variables"])) if all(sum(r[j] for j in s) >= b for r, b in rows)}
        case "envy-free" | "pareto-improvement":
            return _of_divisions(data)
        case "pav" | "chamberlin-courant" | "ejr-violation":
            return _of_elections(data)
        case "qubo":
            return _best(data, {s: sum(matrix[i][j] for i in s for j in s) for s in subsets(range(len(matrix)))}, -1)
        case "travelling-salesman":
            tours = permutations(range(len(table := data["distances"])))
            return _best(data, {tour: sum(table[u][v] for u, v in _steps(tour, True)) for tour in tours}, -1)
        case "job-sequencing":
            return {
                order for order in permutations(range(len(data["times"]))) if _penalty(data, order) <= data["budget"]
            }
        case "bin-packing":
            packings = _divisions(range(len(weights := data["weights"])), k)
            return {bins for bins in packings if all(sum(weights[i] for i in b) <= data["capacity"] for b in bins)}
        case "3-partition":
            splits = _divisions(range(len(numbers)), len(numbers) // 3)
            even = (groups for groups in splits if all(sum(numbers[i] for i in g) == data["target"] for g in groups))
            return {tuple(sorted(groups, key=min)) for groups in even}


def _of_graphs(data):
    k, nodes = data.get("k"), data["graph"]["nodes"]
    weights = {(u, v): sum(weight) for u, v, *weight in data["graph"]["edges"]}
    edges, either_way = list(weights), {*weights, *((v, u) for u, v in weights)}
    match data["problem"]:
        case "3-colouring" | "chromatic-number":
            return {
                c for c in product(range(data.get("k", 3)), repeat=len(nodes)) if all(c[u] != c[v] for u, v in edges)
            }
        case "clique-cover":
            return {gs for gs in _divisions(nodes, k) if all({*combinations(g, 2)} <= either_way for g in gs)}
        case "feedback-vertex-set":
            return {s for s in subsets(nodes) if len(s) <= k and _is_acyclic([e for e in edges if s.isdisjoint(e)])}
        case "feedback-arc-set":
            return {s for s in subsets(edges) if len(s) <= k and _is_acyclic([e for e in edges if e not in s])}
        case "hamiltonian-path":
            return {order for order in permutations(nodes) if {*_steps(order, False)} <= either_way}
        case "hamiltonian-cycle":
            return {order for order in permutations(nodes) if len(nodes) > 2 and {*_steps(order, True)} <= either_way}
        case "directed-hamiltonian-cycle":
            return {order for order in permutations(nodes) if nodes and {*_steps(order, True)} <= {*edges}}
        case "max-cut":
            return _best(data, {s: sum(w for e, w in weights.items() if len(s & {*e}) == 1) for s in subsets(nodes)}, 1)
        case "steiner-tree":
            parts = {s: [*nx.connected_components(nx.Graph([*s, *zip(nodes, nodes)])), set()] for s in subsets(edges)}
            joining = (s for s in parts if any({*data["terminals"]} <= part for part in parts[s]))
            return _best(data, {s: sum(map(weights.get, s)) for s in joining}, -1)


def solutions(instance):
    """Every certificate or optimum."""
    data = instance.to_json()
    if data["problem"].endswith(("mnw", "leximin")):
        return _allocations(data)
    if (found := _of_graphs(data) if "graph" in data else _of_numbers(data)) is not None:
        return found
    if "graph" in data:
        items = data["graph"]["nodes"]
    elif "variables" in data:
        items = range(1, data["variables"] + 1)
    else:
        items = range(len(next(data[key] for key in ("sets", "numbers", "triples", "weights") if key in data)))
    return {chosen for chosen in subsets(items) if _is_certificate(data, chosen)}


def instances(problem, how_many, largest=3, seed=0, thresholds=True):
    rng = random.Random(f"{problem.id}:{seed}")
    while how_many and problem.id == "3-partition":  # Drawing seldom meets its domain.
        target, numbers = rng.randint(13, 24), []
        while not numbers or 3 * sum(numbers) != len(numbers) * target:
            numbers = [rng.randint(target // 4 + 1, (target - 1) // 2) for _ in range(rng.choice((3, 6, 6, 6)))]
        yield problem(numbers=numbers, target=target)
        how_many -= 1
    while how_many:
        shape = rng.choice(shapes_with(problem, random_dimensions(problem, rng, largest)))
        if thresholds and "threshold" in problem.fields and rng.random() < 0.4:
            shape["threshold"] = 1
        try:
            yield random_instance(problem, shape, rng)
        except OutsideShape:
            continue
        how_many -= 1
