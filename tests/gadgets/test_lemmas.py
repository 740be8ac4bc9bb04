"""Each gadget has a lemma, which holds on its cases, and fails if the code that the rules call is broken."""

import __future__

import inspect
import pkgutil
import sys
from functools import cache
from importlib import import_module
from itertools import product

import pytest

import gadgets
from gadgets import Gadget
from gadgets.lemmas import LEMMAS
from gadgets.padding import filled
from reductions import all_rules
from tests.oracle import subsets

MODULES = [import_module(f"gadgets.{module.name}") for module in pkgutil.iter_modules(gadgets.__path__)]
GADGETS = {name: value for module in MODULES for name, value in vars(module).items() if isinstance(value, Gadget)}
# For each gadget: a function of its module, some of that function's code, and a wrong version of that code.
BREAKAGES = {
    "ADDER": ("adders", "bit < width - 1 or not carry_out", "True"),
    "AGREEMENT": ("agreement", "named != state", "named == state"),
    "BALANCING_PAIR": ("balancing_pair", "[0, k]", "[0, 1]"),
    "BLOCKERS": ("later_triples", "triples[:j]", "triples"),
    "BYSTANDERS": ("with_bystanders", "quota - needed", "quota - needed + 1"),
    "CARDINALITY_PENALTY": ("cardinality_penalty", "2 * goods * agents", "1"),
    "CLAUSE_TRIANGLES": ("clashes", "p[0] == q[0] or ", ""),
    "COLOUR_SLOTS": ("colour_sets", "for end in edge:", "for end in edge[:1]:"),
    "COMPLEMENTARY_VALUES": ("complementary_values", "2 * whole + ", "whole + "),
    "CONFLICT_EDGES": ("clashes", "-at[q]", "at[q]"),
    "COPIES": ("copies", "owner == i", "owner <= i"),
    "COUNTER": ("counter", "<= budget", "< budget"),
    "COUNTERWEIGHT": ("with_counterweight", "2 * target", "target"),
    "CROSSINGS": ("crossings", "(side, v, u))", '("out", v, u))'),
    "DIGITS": ("as_digits", "base**element", "2**element"),
    "DUMMY_AGENT": ("with_dummy_agent", "[0]", "[1]"),
    "EDGE_ITEMS": ("numbered_ends", "number[v]]", "number[u]]"),
    "EDGE_VERTICES": ("edge_triangles", "edge[1:]", "edge[2:]"),
    "FILLERS": ("moves", "here + 1", "here"),
    "GUARDS": ("guards", "j == guarded", "j <= guarded"),
    "INCIDENCE": ("set_rows", "member in one_set", "member not in one_set"),
    "LINK_VARIABLES": ("linked_pieces", "-(first_link + i)", "first_link + i"),
    "LITERAL_PAIRS": ("truth_triangles", '"neutral"', '"false"'),
    "LONERS": ("fans", " - graph.degree(v)", ""),
    "LOOSE_ENDS": ("loose_ends", "graph[first]", "graph"),
    "NON_EDGES": ("missing_at", "vertex in pair", "vertex == pair[0]"),
    "OCCURRENCES": ("relay_numbers", "side) == j", "side) <= j"),
    "ONE_WAY_STREETS": ("one_way_streets", '("in", v)', '("mid", v)'),
    "OR_GATES": ("or_gates", '("false", out), ', ""),
    "OWNER_ISSUES": ("owner_issues", "owner == i", "owner != i"),
    "PADDING_GOODS": ("with_padding_goods", "[1]", "[0]"),
    "PADDING_ZEROS": ("with_padding_zeros", "len(numbers)", "(len(numbers) // 2)"),
    "PALETTE": ("truth_triangles", "[COLOURS,", "[COLOURS[:2], COLOURS[1:],"),
    "PRIZE": ("with_prize", "half + 1", "half + 2"),
    "REFERENCE": ("not_all_equal_halves", "(-link, c, reference)", "(-link, c, -reference)"),
    "RELAYS": ("relay_numbers", "x + y + 2", "x + y + 1"),
    "RINGS": ("moves", "ring[1:] + ring[:1]", "ring"),
    "SELECTORS": ("chains", "(selector, chain[0])", "(selector, chain[-2])"),
    "SHARED_GOODS": ("with_shared_goods", "5 * (end == v)", "8 * (end == v)"),
    "SPARE_SETS": ("spare_sets", "len(vertices) + slot", "slot"),
    "SPLIT_VERTICES": ("split_vertices", '("out", u), ("in", v)', '("out", u), ("out", v)'),
    "TAKE_OR_LEAVE": ("take_or_leave", "[scale * value, 0]", "[0, scale * value]"),
    "TOKENS": ("watchers", "[1] * tokens", "[0] * tokens"),
    "TOLLS": ("tolls", "elements + 1", "1"),
    "TWINS": ("twins", "2 * a", "3 * a"),
    "TWO_WAY_ARCS": ("two_way_arcs", "for v in graph[u]", "for v in graph[u] if u < v"),
    "WATCHERS": ("watchers", "v in edge", "v in edge[:1]"),
}


@cache
def code_that_the_rules_run():
    called, before = set(), sys.getprofile()
    sys.setprofile(lambda frame, *_: called.add(frame.f_code))
    try:
        for rule in all_rules():
            type(rule)().construct(rule.example.replace())
    finally:
        sys.setprofile(before)
    return called


@pytest.mark.parametrize("name", GADGETS)
def test_a_gadget_has_a_lemma_that_holds_on_its_cases(name):
    lemma = LEMMAS[GADGETS[name]]
    assert list(lemma.cases())
    assert lemma.counterexample() is None


@pytest.mark.parametrize("name", GADGETS)
def test_a_lemma_fails_if_the_code_that_the_rules_call_is_broken(name, monkeypatch):
    lemma, (function, right, wrong) = LEMMAS[GADGETS[name]], BREAKAGES[name]
    piece, scope = lemma.holds.__globals__[function], {}
    assert piece.__code__ in code_that_the_rules_run()
    text = inspect.getsource(piece)
    assert right in text
    exec(compile(text.replace(right, wrong), "<broken>", "exec", __future__.annotations.compiler_flag), scope)
    monkeypatch.setattr(piece, "__code__", scope[function].__code__)
    assert lemma.counterexample() is not None


def test_the_rules_use_just_the_gadgets_that_have_lemmas():
    labels = [parts for rule in all_rules() for parts in rule.labels(rule.example).values()]
    assert {part.gadget for parts in labels for part in parts} - {None} == set(LEMMAS)


def test_a_users_gadget_needs_only_a_name_and_a_sentence():
    name, lemma = gadget = Gadget("triangles", "A triangle holds a chosen vertex.")
    assert gadget == Gadget(name=name, lemma=lemma) == gadget.shaped((0, 0))


def test_filling_keeps_what_was_chosen_and_reaches_the_count():
    for chosen, wanted in product(subsets(range(5)), range(8)):
        result = filled(chosen, range(5), wanted)
        assert chosen <= result
        assert len(result) == max(len(chosen), min(wanted, 5))
