"""CPython and both symbolic readers must agree on which values of each kind of field are valid.

Each case makes an instance from raw numbers, in code that the readers read. A GAP is left out of its list, and a row
that starts with NO_ROW is left out of its table, so that lengths are unknown too.
"""

import random
from fractions import Fraction
from functools import cache

import networkx as nx
import pytest

from reductions.errors import InvalidInstance
from reductions.problems import (
    Bipartite,
    Clauses,
    Count,
    DiGraph,
    Graph,
    Index,
    Indices,
    Integer,
    ListOf,
    Number,
    Parameter,
    Problem,
    PublicLeximin,
    Ranking,
    Rational,
    SubsetOf,
    VertexOf,
    VerticesOf,
)
from reductions.problems.allocation_fields import DecisionValues, Multiplicities, Scale
from reductions.problems.fields import Field, Names
from reductions.problems.problem import sizes_of, values_of, with_vertex_names
from verify.runtime import Deadline, Unfollowable
from verify.symbolic.all_sizes import Sample, attribute, item_of, now, readings, unknown_instance
from verify.symbolic.all_sizes.values.kinds import parts_of
from verify.symbolic.fixed_size import Explorer, SymbolicChooser, follow, under
from verify.symbolic.fixed_size.values.boundary import holds_unknowns
from verify.symbolic.smt import Limits, Model, fresh_store, open_session
from verify.symbolic.terms import Apply, Term

GAP, NO_ROW = 4, 5
_SIDE, _INPUTS = 3, 24


class Raw(Problem):
    a = Integer()
    flat = ListOf(Integer(), "columns")
    table = ListOf(ListOf(Integer(), "columns"), "rows")
    cube = ListOf(ListOf(ListOf(Integer(), "columns"), "rows"), "layers")


def row(numbers):
    return [x for x in numbers if x != GAP]


def rows(table):
    return [row(numbers) for numbers in table if not any(j == 0 and x == NO_ROW for j, x in enumerate(numbers))]


def graph(kind, table):
    """A 3 on the diagonal is a loop. Elsewhere, each number that is no gap is a weight."""
    made = kind()
    made.add_nodes_from(range(len(table)))
    for u, numbers in enumerate(table):
        for v, x in enumerate(numbers):
            if x == 3 if u == v else x < GAP and (u < v or kind is nx.DiGraph):
                made.add_edge(u, v, weight=x)
    return made


def unweighted(kind, table):
    made = kind()
    made.add_nodes_from(range(len(table)))
    made.add_edges_from(graph(kind, table).edges)
    return made


def with_sides(raw):
    made = nx.Graph()
    for vertex, side in enumerate(raw.flat):
        made.add_node(vertex, bipartite=side)
    made.add_edges_from((u, v) for u in range(len(raw.flat)) for v in range(u) if raw.table[0][u] == v)
    return made


class Even(Number):
    def parse(self, value, sizes):
        if (number := super().parse(value, sizes)) % 2:
            raise InvalidInstance("must be even")
        return number


class AtMostTheItems(Field):
    def parse(self, value, sizes):
        if value > sizes.get("items", 0):
            raise InvalidInstance("is too large")
        return value


def case(make, /, **fields):
    return type("Made", (Problem,), fields), make


def _counted(field):
    return case(lambda made, raw: made(n=raw.a, x=row(raw.flat)), n=Count(), x=field)


def _counted_rows(field):
    return case(lambda made, raw: made(n=raw.a, x=rows(raw.table)), n=Count(), x=ListOf(field, "rows"))


def _single(field):
    return case(lambda made, raw: made(x=raw.a), x=field)


def _after_a_list(field):
    return case(lambda made, raw: made(y=row(raw.flat), x=raw.a), y=ListOf(Integer(), "items"), x=field)


def _cube(field):
    return case(lambda made, raw: made(x=[rows(table) for table in raw.cube]), x=field)


def _formula(field):
    return case(lambda made, raw: made(variables=raw.a, x=rows(raw.table)), variables=Count(), x=field)


CASES = {
    "number": _single(Number()),
    "count": _single(Count()),
    "parameter": case(lambda made, raw: made(y=row(raw.flat), k=raw.a), y=ListOf(Integer(), "k"), k=Parameter("k")),
    "rational": case(lambda made, raw: made(x=Fraction(raw.a, 2)), x=Rational()),
    "signed rational": case(lambda made, raw: made(x=Fraction(raw.a, 2), y=raw.a), x=Rational(signed=True), y=Number()),
    "list": _counted(ListOf(Number(), "n")),
    "list of indices into itself": case(lambda made, raw: made(x=row(raw.flat)), x=ListOf(Index("items"), "items")),
    "table": _counted_rows(ListOf(Number(), "columns")),
    "square table": case(lambda made, raw: made(x=rows(raw.table)), x=ListOf(ListOf(Integer(), "n"), "n")),
    "list after a table that may be empty": case(
        lambda made, raw: made(x=rows(raw.table), y=row(raw.flat)),
        x=ListOf(ListOf(Integer(), "columns"), "rows"),
        y=ListOf(Integer(), "columns"),
    ),
    "cube": _cube(ListOf(ListOf(ListOf(Integer(), "columns"), "rows"), "layers")),
    "index": _after_a_list(Index("items")),
    "indices": _counted(Indices("n", 2)),
    "list of indices": _counted_rows(Indices("n", 2)),
    "ranking": _counted(Ranking("n")),
    "list of rankings": _counted_rows(Ranking("candidates")),
    "set": _counted(SubsetOf("n", first=1)),
    "sets of two": _counted_rows(SubsetOf("n", size=2)),
    "sets of one size": _counted_rows(SubsetOf("n", size="size")),
    "sets of their own places": case(lambda made, raw: made(x=rows(raw.table)), x=ListOf(SubsetOf("n"), "n")),
    "clauses": _formula(Clauses()),
    "narrow clauses": _formula(Clauses(widest=2)),
    "graph": case(
        lambda made, raw: made(y=row(raw.flat), x=unweighted(nx.Graph, raw.table)),
        y=ListOf(Integer(), "vertices"),
        x=Graph(),
    ),
    "weighted graph": case(lambda made, raw: made(x=graph(nx.Graph, raw.table)), x=Graph(weight=Number())),
    "weighted arcs": case(lambda made, raw: made(x=graph(nx.DiGraph, raw.table)), x=DiGraph(weight=Integer())),
    "vertices as weights": case(
        lambda made, raw: made(x=graph(nx.Graph, raw.table)), x=Graph(weight=Index("vertices"))
    ),
    "bipartite graph": case(lambda made, raw: made(x=with_sides(raw)), x=Bipartite()),
    "vertices": case(
        lambda made, raw: made(graph=unweighted(nx.Graph, raw.table), x=raw.a, y=row(raw.flat)),
        graph=Graph(),
        x=VertexOf(),
        y=VerticesOf(),
    ),
    "multiplicities": case(lambda made, raw: made(agents=raw.a, x=row(raw.flat)), agents=Count(), x=Multiplicities()),
    "sorted utilities": (PublicLeximin, lambda made, raw: made(values=rows(raw.table), k=1, threshold=row(raw.flat))),
    "decision values": _cube(DecisionValues()),
}
ONLY_AT_A_FIXED_SIZE = {
    "own parse": _single(Even()),
    "own parse in a list": _counted(ListOf(Even(), "n")),
    "own parse that looks at a size": _after_a_list(AtMostTheItems()),
    "scale": _single(Scale()),
    "names": _counted(Names("n")),
    "list of formulas": case(
        lambda made, raw: made(variables=raw.a, x=[rows(table) for table in raw.cube]),
        variables=Count(),
        x=ListOf(Clauses(), "formulas"),
    ),
}
EVERY_CASE = CASES | ONLY_AT_A_FIXED_SIZE


def _raw(numbers):
    """The fields of `Raw`, filled from a list."""
    take = iter(numbers).__next__

    def line():
        return tuple(take() for _ in range(_SIDE))

    def square():
        return tuple(line() for _ in range(_SIDE))

    return {"a": take(), "flat": line(), "table": square(), "cube": (square(), square())}


_NUMBERS = 1 + _SIDE + 3 * _SIDE**2


def _made(name, numbers):
    problem, make = EVERY_CASE[name]
    try:
        return make(problem, Raw(**_raw(numbers)))
    except InvalidInstance:
        return None


@cache
def _inputs(name):
    """Pairs of raw numbers and CPython's instance or None. Most of the invalid are one change away from a valid one."""
    rng, valid, invalid = random.Random(name), {}, []
    numbers = [rng.randint(0, 2) for _ in range(_NUMBERS)]
    for _ in range(1500):
        if not valid or rng.random() < 0.3:
            pool = rng.choices([-1, 0, 0, 1, 1, 2, 2, 3, GAP, NO_ROW], k=rng.randint(1, 4))
            numbers = [rng.randint(0, 3), *rng.choices(pool, k=_NUMBERS - 1)]
        else:
            numbers = list(rng.choice(list(valid.values()))[0])
            numbers[rng.randrange(rng.choice([1, 1 + _SIDE, 1 + _SIDE + _SIDE**2, _NUMBERS]))] = rng.randint(-2, NO_ROW)
        if (made := _made(name, numbers)) is None:
            invalid.append((numbers, None))
        else:
            valid[repr(made)] = numbers, made
    by_sizes = {tuple(sizes_of(made).values()): (numbers, made) for numbers, made in valid.values()}
    some = [rng.sample(found, min(len(found), _INPUTS)) for found in (list(valid.values()), invalid)]
    assert all(some)
    return [*by_sizes.values(), *some[0], *some[1]]


class _Unknowns:
    def __init__(self, numbers):
        vars(self).update(_raw(numbers))


@pytest.mark.parametrize("name", EVERY_CASE)
def test_the_fixed_size_reader_agrees_with_cpython(name):
    problem, make = EVERY_CASE[name]
    with open_session(Limits(Deadline(), 10**8)) as session:
        explorer, chooser = Explorer(session, bound=NO_ROW + 2), SymbolicChooser("v", NO_ROW + 2)
        numbers = explorer.run(lambda: [chooser.number() - 2 for _ in range(_NUMBERS)], [], [], Model()).result
        raw, paths = _Unknowns(numbers), []
        for given, expected in _inputs(name):
            model = Model({variable: number + 2 for variable, number in zip(chooser.variables, given)})
            # A path is reused wherever its conditions hold, so they must be all that its result depends on.
            path = next((path for path in paths if all(map(model.value, path.conditions))), None)
            if path is None:
                paths.append(path := explorer.run(lambda: follow(lambda: make(problem, raw)), [], [], model))
            assert not path.lost
            if expected is None:
                assert isinstance(path.error, InvalidInstance), given
            else:
                assert path.error is None, given
                assert under(model, path.result) == expected
                assert under(model, dict(sizes_of(path.result))) == sizes_of(expected)
        assert name not in CASES or any(holds_unknowns(path.result) for path in paths)


def _read(script):
    """Each path's reader, with the script's result. No claim is taken as proved."""
    results = {}
    paths = readings(lambda: results.update({now(): script()}), lambda _, goal: goal is True, Deadline())
    return [(reader, results.get(reader)) for reader in paths]


def _read_making(name):
    problem, make = EVERY_CASE[name]

    def script():
        made = now().call(make, (problem, unknown_instance(Raw, (), True)), {})
        unread = ("width", "alternatives")
        return made, {d: item_of(attribute(made, "sizes"), d) for d in problem.dimensions() if d not in unread}

    return _read(script)


@pytest.mark.parametrize("name", CASES)
def test_the_all_sizes_reader_agrees_with_cpython(name):
    with fresh_store():
        paths = _read_making(name)
        for given, expected in _inputs(name):
            sample = Sample(Raw(**_raw(given)))
            holds = sample.world.value
            duties = (duty for reader, _ in paths for duty in reader.obligations if all(map(holds, duty.assumptions)))
            assert all(holds(duty.goal) for duty in duties) == (expected is not None), given
            if expected is not None:
                [(made, sizes)] = [result for reader, result in paths if all(map(holds, reader.assumptions))]
                assert sample.plain(made) == expected
                assert {d: sample.plain(size) for d, size in sizes.items()}.items() <= sizes_of(expected).items()


@pytest.mark.parametrize("name", ONLY_AT_A_FIXED_SIZE)
def test_the_all_sizes_reader_refuses_a_field_that_only_cpython_parses(name):
    with fresh_store(), pytest.raises(Unfollowable, match="is not read"):
        _read_making(name)


def _applications(terms):
    for term in terms:
        if isinstance(term, Term):
            yield from [term] * isinstance(term, Apply)
            yield from _applications(term.parts)


class _BoundedSample(Sample):
    """It checks each value of an unknown function against the bounds that the function was declared with."""

    def __init__(self, source, functions):
        self._declared = {function.name: function for function in functions}
        super().__init__(source)

    def _function(self, unknown):
        name = unknown.name
        function, declared = super()._function(unknown), self._declared.get(name)

        def checked(*arguments):
            value = function(*arguments)
            assert declared.low is None or declared.low <= value, name
            assert declared.high is None or value <= declared.high, name
            return value

        return checked if declared else function


_REFUSED_AS_SOURCES = ("parameter", "graph", "vertices as weights")


@pytest.mark.parametrize(
    ("name", "is_numbered"),
    [(name, True) for name in CASES if name not in _REFUSED_AS_SOURCES]
    + [("vertices", False), ("weighted arcs", False), ("bipartite graph", False)],
)
def test_the_unknown_source_stands_for_every_valid_instance(name, is_numbered):
    """But for those below the least sizes that are drawn, such as an instance without agents."""
    problem, _ = CASES[name]
    instances = [made for _, made in _inputs(name) if made is not None]
    if not is_numbered:
        instances = [with_vertex_names(made, lambda vertices: "maz") for made in instances]
    with fresh_store():
        paths = _read(lambda: unknown_instance(problem, values_of(instances[0]), is_numbered))
        least = {dimension: bounds[0] for dimension, bounds in problem.dimensions().items()}
        used = [term for reader, source in paths for term in (*reader.assumptions, *parts_of(source))]
        functions = {term.function for term in _applications(used)}
        for instance in instances:
            if all(sizes_of(instance)[dimension] >= size for dimension, size in least.items()):
                sample = _BoundedSample(instance, functions)
                taken = [source for reader, source in paths if all(map(sample.world.value, reader.assumptions))]
                assert [sample.plain(source) for source in taken] == [instance]
