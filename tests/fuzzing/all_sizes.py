"""The all-sizes reader against CPython.

On each input, either an obligation is false, so that nothing would be proved, or CPython does not raise, some path
takes the input to its end, and every such path gives CPython's result.
"""

import random
from functools import cache
from itertools import combinations, permutations

import networkx as nx

from reductions.problems import DiGraph, Graph, Integer, ListOf, Number, Problem, Subsets, VerticesOf
from tests.fuzzing.cpython import Raised, TooLong, Verdict, crash, outcome, parameters, shown
from verify.runtime import Deadline, OutOfTime, Unfollowable
from verify.symbolic.all_sizes import Sample, SymbolicText, attribute, now, readings, unknown_instance
from verify.symbolic.all_sizes.values.attributes import frozen
from verify.symbolic.logic import World
from verify.symbolic.search.strategies import Allowance
from verify.symbolic.smt import fresh_store

_INPUTS, _POOL, _WORK, _ORDERS = 6, 60, 40_000, 60
_FIELDS = {
    "a": Number,
    "b": Integer,
    "numbers": lambda: ListOf(Number(), "items"),
    "graph": Graph,
    "chosen": lambda: VerticesOf("graph"),
    "weighted": lambda: Graph(weight=Number()),
    "arcs": DiGraph,
    "matrix": lambda: ListOf(ListOf(Number(), "columns"), "rows"),
    "named": Graph,
    "marked": lambda: VerticesOf("named"),
}
_GRAPH_OF = {"chosen": "graph", "marked": "named"}


@cache
def _problem(names):
    needed = {*names, *map(_GRAPH_OF.get, names)}
    fields = {name: make() for name, make in _FIELDS.items() if name in needed}
    return type("Inputs", (Problem,), {**fields, "space": lambda self: Subsets([], "items")})


@cache
def _instance(names, number):
    """All graphs of an instance have the same vertices, as each is read as if it were the only one."""
    rng = random.Random(number)
    vertices = range(rng.choice([0, 1, 2, 3, 3, 3, 4, 4]))

    def graph(kind, pairs, weights):
        made = nx.empty_graph(vertices, kind)
        made.add_weighted_edges_from((u, v, rng.choice(weights)) for u, v in pairs(vertices, 2) if rng.random() < 0.55)
        return made

    values = {
        "a": rng.randint(0, 3),
        "b": rng.randint(-2, 3),
        "numbers": [rng.randint(0, 3) for _ in range(rng.choice([0, 1, 2, 2, 3, 3, 4]))],
        "chosen": {vertex for vertex in vertices if rng.random() < 0.6},
        "graph": graph(nx.Graph, combinations, [1]),
        "weighted": graph(nx.Graph, combinations, [0, 2, 3]),
        "arcs": graph(nx.DiGraph, permutations, [1]),
        "matrix": [[rng.randint(0, 3) for _ in range(number % 3)] for _ in range(rng.randint(0, 3))],
        "named": nx.relabel_nodes(graph(nx.Graph, combinations, [1]), dict(enumerate("mazk"))),
        "marked": {"mazk"[vertex] for vertex in vertices if rng.random() < 0.6},
    }
    return _problem(names)(**{name: values[name] for name in _problem(names).fields})


class _Input(Sample):
    """A set whose order the reader leaves open is gone through in some order that `shuffle` picks."""

    def __init__(self, source, shuffle=0):
        super().__init__(source)
        self._shuffle = shuffle

    def table_of(self, function):
        name = function.name
        if name.startswith("order:") and name not in self._functions:
            self.met_unknown_order = True
            return lambda *at: self._shuffle and random.Random(repr((self._shuffle, name, at))).randrange(1000)
        if name == "levels:":  # Leximin's formula is right if there are enough, so more are tried before a mismatch.
            self.met_unknown_order = True
            return lambda: 6 + self._shuffle
        return super().table_of(function)

    def plain(self, value, point=None):
        if isinstance(value, SymbolicText) and None in value.parts:
            raise Unfollowable("a part of a text is not followed")
        return super().plain(value, point)


def _holds_on(inputs):
    """In place of z3: a claim counts as proved if it holds on the inputs, which are all that is compared."""

    def oracle(assumptions, claim):
        for one in inputs:
            one.met_unknown_order, before = False, one.met_unknown_order
            world = World(one.table_of) if before else one.world
            is_false = not world.value(claim) and all(map(world.value, assumptions))
            is_open, one.met_unknown_order = one.met_unknown_order, one.met_unknown_order or before
            if is_false or is_open:
                return False
        return True

    return oracle


def _paths(function, inputs):
    results = {}

    def script():
        given = [
            attribute(unknown_instance(_problem((name,)), (), name not in ("named", "marked")), name)
            for name in parameters(function)
        ]
        results[now()] = frozen(now().call(function, tuple(given), {}))

    found = readings(script, _holds_on(inputs), Allowance(Deadline(), _WORK))
    return [(reader, results.get(reader)) for reader in found]


def _as_read(value):
    if isinstance(value, list | tuple):
        return tuple(map(_as_read, value))
    return frozenset(value) if isinstance(value, set) else value


def _reading(paths, one):
    """The results of the paths that take an input to their ends, or None if an obligation is false."""
    holds = one.world.value
    if any(all(map(holds, d.assumptions)) and not holds(d.goal) for reader, _ in paths for d in reader.obligations):
        return None
    taken = (result for reader, result in paths if reader.is_finished and all(map(holds, reader.assumptions)))
    return [_as_read(one.plain(result)) for result in taken]


def _fault(found, expected):
    if found is None:
        return None
    if type(expected) is Raised:
        return "missed error"
    return "dropped path" if not found else "wrong" if any(result != _as_read(expected) for result in found) else None


def compare(function, rng):
    names = parameters(function)
    sources = [_instance(names, number) for number in rng.sample(range(_POOL), _INPUTS if names else 1)]
    try:
        outcomes = [outcome(function, [getattr(source, name) for name in names]) for source in sources]
    except TooLong:
        return Verdict("skipped")
    with fresh_store():
        try:
            return _compare(function, list(map(_Input, sources)), outcomes)
        except (Unfollowable, OutOfTime) as reason:
            return Verdict("refused", str(reason))
        except Exception as error:
            return crash(error.__cause__ or error)


def _compare(function, inputs, outcomes):
    paths, agreed = _paths(function, inputs), 0
    for one, expected in zip(inputs, outcomes):
        found = _reading(paths, one)
        if not (fault := _fault(found, expected)):
            agreed += found is not None or type(expected) is Raised
        # The reading need only be right for the order that CPython took, so it is wrong if no order changes it.
        elif not one.met_unknown_order or all(
            _reading(paths, _Input(one.source, n)) == found for n in range(1, _ORDERS)
        ):
            given = shown(parameters(function), [getattr(one.source, name) for name in parameters(function)])
            return Verdict(fault, f"on {given}: read as {found}, but is {expected}")
    return Verdict("read", inputs=agreed) if agreed else Verdict("refused", "an obligation is false on every input")
