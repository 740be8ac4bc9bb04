"""Definitions and programs that the fixed-size reader once got wrong."""

import random
import textwrap
from pathlib import Path

import networkx as nx
import pytest

from reductions.user_files import load_file, rule_named
from tests.fuzzing.runs import verdicts
from verify import check, solve
from verify.runtime import Deadline, OwnFault
from verify.symbolic.fixed_size import Asker, Explorer, SymbolicChooser, follow, layout_of, under
from verify.symbolic.fixed_size.values.sequences import Items
from verify.symbolic.smt import Limits, Model, open_session

TRIALS = Path(__file__).parents[2] / "trials" / "misread"
HEAVY_PATH = nx.Graph([(v, v + 1, {"weight": 9}) for v in range(6)])
YES_INSTANCES = {
    "subsequence_right_rule": {"letters": 3, "words": [[0, 1, 2]], "k": 4},
    "counter_of_chosen_dict": {"days": 7, "yields": [[2, 0], [0, 2]], "demand": [8, 6]},
    "chosen_list": {"rows": [[1, 1, 1]] * 2, "picks": 7, "goal": 21},
    "reversed": {"gains": [1] * 7, "goal": 7},
    "subgraph_copy": {"graph": HEAVY_PATH, "budget": 6},
}
RIGHT_RULES = ["subsequence_right_rule", "counter_of_chosen_dict"]
PROGRAMS = {
    "in-iterator": "it = iter(numbers)\nreturn a in it, list(it)",
    "disjoint": "it = iter(numbers)\nreturn {a}.isdisjoint(it), list(it)",
    "superset": "it = iter(numbers)\nreturn {a, 1}.issuperset(it), list(it)",
    "intersection": "it = iter(numbers)\nreturn {a}.intersection(it), list(it)",
    "picked-iterator": "one, other = iter(numbers), iter([1, 2])\nreturn any(one if a else other), [*one], [*other]",
    "picked-list": "row = [[1, 1], [2, 2]][a % 2]\nfor v in row: row[1] += v\nreturn row",
    "reversed": "xs = [a, 1, 1]\nfor v in reversed(xs): xs[0] += v\nreturn xs",
    "pairwise": "xs = [a, 1, 1]\nfor v, w in pairwise(xs): xs[2] += w\nreturn xs",
    "zip": "xs = [1, 1, 1]\nfor v, w in zip([v for v in (1, 2, 3) if v > a], xs): xs[1] += w\nreturn xs",
    "picked-dict": "c = Counter()\nc.update([{0: 2}, {1: 3}][a % 2])\nreturn c[0], c[1]",
    "other-mapping": "return sorted({**graph[0]})",
    "break": "for v in repeat(1, 2):\n    if a: break\nreturn 7",
    "mixed-kinds": "s = {0, 1}\nif a > 3: s.add(())\nif numbers == (9,): s.add('')\nreturn sorted(s)",
    "handed-over": "xs = [a, 1]\nit = iter(xs)\nxs.clear()\nreturn list(it)",
    "grown-dict": "d = {0: 1}\nit = iter(d)\nd[a] = 1\nreturn list(it)",
    "stop-inside": "it = iter(numbers)\nreturn [*(next(it) for _ in range(a + 1))]",
    "too-many": "it = iter([a, 1, 2, 3])\ntry: x, y = it\nexcept ValueError: pass\nreturn list(it)",
    "one-vertex": "return list(graph.subgraph(a % 3))",
    "stale-view": "g = graph.copy()\nh = g.subgraph([0, 1])\ng.clear_edges()\nreturn h.number_of_edges()",
    "no-denominator": "share = Fraction(1, a) if a else Fraction(1, 2)\nreturn share > 0",
    "repeated": "xs = ys = [1]\nxs *= a\nreturn ys",
    "unpacked": "x, y = iter([1, 2]) if a else iter([3, 4])\nreturn x, y",
    "triple": "return (0, a, 5) in graph.edges, (a,) in graph.edges",
    "iterator-as-edge": "g = graph.copy()\ng.add_edges_from([reversed((a, 1))])\nreturn len(g)",
    "list-with-data": "g = graph.copy()\ng.add_edges_from([[0, a, {}]])\nreturn len(g.edges)",
    "removed-with-data": "g = graph.copy()\ng.remove_edges_from([(0, a, {}), [1, 2, {}]])\nreturn len(g.edges)",
    "removed-set": "g = graph.copy()\ng.remove_edges_from([{0, 1}])\nreturn len(g.edges)",
    "spread-pairs": "return len({**[(a, 1)]})",
    "fewer-weights": "return Nash([1, 1, a], [1, 1]) >= 1",
    "first-item-absent": "xs = [x for x in (1, 2) if a != x]\nif a == 1: return list(accumulate(xs))\nreturn 7",
    "list-in-items": "return ([0], a) in {0: a}.items()",
    "list-in-nodes": "return [a] in graph.nodes",
    "list-in-adjacency": "return [a] in graph.adj",
    "list-as-vertex": "return len(graph[[a]])",
    "nested-list-in-graph": "return ([a], 1) in graph",
    "list-in-one-case": "return (1, [] if a else 0) in {(1, 0): a}",
    "absent-list-as-member": "return len({a}.difference([[x] for x in range(2) if x == a]))",
    "list-after-shared-member": "return {a, 1}.isdisjoint([1, [2]])",
    "graph-handed-over": "g = graph.copy()\ng.add_edges_from((a, g.degree(0, 'w')) for _ in 'ab')\nreturn len(g)",
    "set-handed-over": "s = {a}\ns.update(s.pop() + 1 for _ in range(1))\nreturn sorted(s)",
    "set-on-the-right": "y = 1\ny += (y := 0)\nreturn y",
    "set-by-a-call": "xs = [a]\ndef f():\n    nonlocal xs\n    xs = []\n    return [1]\nxs += f()\nreturn xs",
    "populations": "return Leximin([a], [1]) >= Leximin([1, 2], [1, 1])",
    "debts": "return Nash([-a, 1], [1, 1]) >= Nash([0, 1], [1, 1]), Nash([-a, -1], [1, 1]) >= 1",
}


def instance_of(name):
    (problem,) = load_file(TRIALS / f"{name}.py").problems
    return problem(**YES_INSTANCES[name])


@pytest.mark.parametrize("name", YES_INSTANCES)
def test_a_definition_is_read_as_cpython_runs_it(name):
    instance, chooser, rng = instance_of(name), SymbolicChooser("x"), random.Random(0)
    with open_session(Limits(Deadline())) as session:
        asker = Asker(Explorer(session))
        candidate = asker.unknown(asker.computed(lambda: layout_of(instance)), chooser)
        accepted, answers = asker.accepted(instance, candidate), set()
        for density in [0, 1, *[0.5] * 200]:
            model = Model(chooser.any_truths(rng, density))
            answers.add(expected := instance.accepts(under(model, candidate.solution)))
            assert model.value(accepted) == expected
    assert True in answers


@pytest.mark.parametrize("name", YES_INSTANCES)
def test_solve_finds_the_certificate(name):
    instance = instance_of(name)
    assert instance.accepts(solve(instance).solution)


@pytest.mark.parametrize("name", RIGHT_RULES)
def test_a_right_rule_holds_where_it_was_refuted(name):
    rule = rule_named(str(TRIALS / f"{name}.py"))
    assert check(rule, instance=rule.source(**YES_INSTANCES[name])).verdict == "holds"


@pytest.mark.extra
@pytest.mark.parametrize("name", RIGHT_RULES)
def test_a_right_rule_holds(name):
    assert check(rule_named(str(TRIALS / f"{name}.py")), effort=0.3, count=90, time_limit=300).verdict == "holds"


def test_sorting_each_word_is_not_proved_for_a_shape():
    rule, shape = rule_named(str(TRIALS / "subsequence.py")), {"letters": 2, "words": 2, "places": 2}
    assert check(rule, "symbolic", shape=shape).verdict == "refuted"
    assert check(rule).verdict == "refuted"


@pytest.mark.parametrize("name", PROGRAMS)
def test_a_program_is_read_as_cpython_runs_it(name):
    text = f"def program(a, numbers, graph):\n{textwrap.indent(PROGRAMS[name], '    ')}\n"
    for seed in range(6):
        (verdict,) = verdicts(text, ["fixed"], seed)
        assert verdict.kind == "read", verdict.detail


def read_on_an_unknown(function):
    with open_session(Limits(Deadline())) as session:
        number = SymbolicChooser("v", 3).number()
        return Explorer(session, 3).run(lambda: follow(lambda: function(number)), [], [], Model())


def test_a_crash_of_the_reader_is_called_its_own(monkeypatch):
    monkeypatch.setattr(Items, "count", lambda self, value: {}["a bug"])
    with pytest.raises(OwnFault, match=r"a fault in fairreduce.*KeyError.*\.count\(number\)"):
        read_on_an_unknown(lambda number: [1, 2].count(number))


def test_an_error_of_the_users_code_stays_the_users():
    assert isinstance(read_on_an_unknown(lambda number: [number][1]).error, IndexError)
    assert isinstance(read_on_an_unknown(lambda number: [number] + None).error, TypeError)


def test_an_object_that_is_handed_over_is_not_parted_from_its_list():
    text = """def program(a):
    xs = [a, 2]
    shelf = Shelf(xs)
    for item in {8, a, 16}:
        if item in shelf: break
        xs *= 2
    return shelf.items
"""
    for seed in range(6):
        (verdict,) = verdicts(text, ["fixed"], seed)
        assert not verdict.is_fault, verdict.detail


AFTER_A_HANDOVER = {
    "cached": "xs = []\nshelf = Shelf(xs)\nshelf.total in shelf\nbisect.insort(xs, 1)\nreturn shelf.total",
    "own-union": "return list(chosen | chosen), list(chosen.union(chosen))",
    "length-of-a-name": "return len([f'x{v}' for v in (5, a) if v != a + 4][0])",
}


@pytest.mark.parametrize("name", AFTER_A_HANDOVER)
def test_what_cpython_computes_for_the_reader_is_right(name):
    text = f"def program(a, chosen):\n{textwrap.indent(AFTER_A_HANDOVER[name], '    ')}\n"
    for seed in range(12):
        (verdict,) = verdicts(text, ["fixed"], seed)
        assert verdict.kind == "read", verdict.detail
