"""The fixed-size reader against CPython: a path, given any values that it allows, must give what CPython gives."""

import networkx as nx

from tests.fuzzing.cpython import Raised, TooLong, Verdict, crash, outcome, parameters, shown
from verify.runtime import Deadline, OutOfTime
from verify.symbolic.fixed_size import Explorer, OneOf, SymbolicChooser, follow, under
from verify.symbolic.fixed_size.guards import Exhausted
from verify.symbolic.fixed_size.values.sequences import Items
from verify.symbolic.smt import Limits, Model, open_session

_INPUTS, _MOST_PATHS, _WORK = 8, 3, 60_000


def _graph(kind, pairs, names=range(3)):
    graph = kind()
    graph.add_nodes_from(names)
    graph.add_edges_from((names[u], names[v]) for u, v in pairs)
    return nx.freeze(graph)


def _weighted(triples):
    graph = nx.Graph()
    graph.add_nodes_from(range(3))
    graph.add_weighted_edges_from(triples)
    return nx.freeze(graph)


_WAYS = {
    "a": [lambda chooser: chooser.number(), lambda chooser: chooser.among([0, 1, 2, 3])],
    "b": [lambda chooser: chooser.number() - 1, lambda chooser: chooser.among([-2, 0, 1]), lambda chooser: 2],
    "numbers": [
        lambda chooser: tuple(item for item in (2, chooser.among([0, 1, 5]), 0) if chooser.flag()),
        lambda chooser: (chooser.among([0, 1]), chooser.among([0, 1, 2]), chooser.among([1, 2])),
        lambda chooser: (chooser.number(), chooser.number()),
        lambda chooser: (1, 0, 2, 1),
    ],
    "chosen": [lambda chooser: chooser.subset((0, 1, 2)), lambda chooser: chooser.subset((1, 8, 0))],
    "graph": [lambda chooser: _graph(nx.Graph, chooser.edges(3)), lambda chooser: _PLAIN["graph"]],
    "matrix": [
        lambda chooser: ((chooser.number(), 1), (0, chooser.among([0, 1, 2]))),
        lambda chooser: ((1, 2), (0, 3), (1, 2)),
    ],
    "named": [lambda chooser: _graph(nx.Graph, chooser.edges(3), "maz"), lambda chooser: _PLAIN["named"]],
    "marked": [lambda chooser: chooser.subset("maz")],
    "arcs": [lambda chooser: _graph(nx.DiGraph, chooser.arcs(3)), lambda chooser: _PLAIN["arcs"]],
    "weighted": [
        lambda chooser: _weighted([(u, v, chooser.number()) for u, v in chooser.edges(3)]),
        lambda chooser: _PLAIN["weighted"],
    ],
}
"""For each input, the forms in which the reader meets such a value: with unknown contents, unknown length, or plain."""
_PLAIN = {
    "graph": _graph(nx.Graph, [(0, 1), (1, 2)]),
    "named": _graph(nx.Graph, [(0, 1), (1, 2)], "maz"),
    "arcs": _graph(nx.DiGraph, [(0, 1), (2, 1)]),
    "weighted": _weighted([(0, 1, 4), (1, 2, 5)]),
}


def _typed(value):
    """True and 1 must not pass for each other, nor a set for a frozenset."""
    if isinstance(value, tuple | list):
        return type(value).__name__, *map(_typed, value)
    return type(value).__name__, value


def _ordered(value):
    """A list that was filled from a set has no known order. The reader must notice that once the order is asked for."""
    if isinstance(value, Items):
        value.positions()
    if isinstance(value, OneOf):
        parts = [case for _, case in value.cases]
    else:
        parts = value.values if isinstance(value, Items) else value if isinstance(value, list | tuple) else ()
    for part in parts:
        _ordered(part)
    return value


def _found(path, model):
    if path.error is None:
        return under(model, path.result)
    return Raised(StopIteration if isinstance(path.error, Exhausted) else type(path.error))


def compare(function, rng):
    with open_session(Limits(Deadline(), _WORK)) as session:
        try:
            return _compare(function, rng, Explorer(session, bound=3))
        except OutOfTime:
            return Verdict("refused", "too much work")
        except Exception as error:
            return crash(error.__cause__ or error)


def _compare(function, rng, explorer):
    chooser, ways = SymbolicChooser("v", 3), [rng.choice(_WAYS[name]) for name in parameters(function)]
    unknowns = explorer.run(lambda: follow(lambda: tuple([way(chooser) for way in ways])), [], [], Model()).result
    waiting = []
    for _ in range(_INPUTS if chooser.variables else 1):
        numbers = {variable: rng.randint(0, 3) for variable in chooser.variables if not variable.is_truth}
        model = Model(chooser.any_truths(rng, 0.6) | numbers)
        try:
            waiting.append((model, outcome(function, under(model, unknowns))))
        except TooLong:
            return Verdict("skipped")
    waiting.sort(key=lambda pair: isinstance(pair[1], Raised))
    agreed, lost = 0, None
    for number in range(_MOST_PATHS):
        if not waiting:
            break
        # The last path is led by an input that raises, if there is one.
        leader = waiting[0 if number < _MOST_PATHS - 1 else -1][0]
        path, others = explorer.run(lambda: follow(lambda: function(*unknowns), _ordered), [], [], leader), []
        for model, expected in waiting:
            if model is not leader and not all(map(model.value, path.conditions)):
                others.append((model, expected))
            elif path.lost:
                lost = path.lost
            elif _typed(found := _found(path, model)) == _typed(expected):
                agreed += 1
            else:
                kind = crash(path.error).kind if path.error else "missed error" if type(expected) is Raised else "wrong"
                given = shown(parameters(function), under(model, unknowns))
                return Verdict(kind, f"on {given}: read as {found} {path.error or ''}, but is {expected}")
        waiting = others
    return Verdict("read", inputs=agreed) if agreed else Verdict("refused", str(lost))
