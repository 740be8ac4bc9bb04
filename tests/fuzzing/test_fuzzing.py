"""A short run of the fuzzer, and that it generates all that the manual says is read."""

import ast
import re
from contextlib import suppress
from functools import cache

import pytest

from tests.cases import case
from tests.fuzzing import programs
from tests.fuzzing.cpython import TooLong, loaded, outcome
from tests.fuzzing.runs import explained, fuzz
from verify.symbolic.all_sizes.library.registry import MODELS as ALL_SIZES_MODELS
from verify.symbolic.fixed_size.library import builtin_calls

LEAST_SHARE_READ = {"fixed": 0.95, "all-sizes": 0.6}
STATEMENTS = (
    *(ast.Assign, ast.AugAssign, ast.NamedExpr, ast.Starred, ast.If, ast.For, ast.Break, ast.Continue, ast.While),
    *(ast.Return, ast.Yield, ast.Assert, ast.Raise, ast.FunctionDef, ast.Nonlocal, ast.ImportFrom),
)
OPERATORS = (
    *(ast.Add, ast.Sub, ast.Mult, ast.FloorDiv, ast.Mod, ast.Pow, ast.LShift, ast.RShift, ast.BitAnd, ast.BitOr),
    *(ast.Lt, ast.Eq, ast.In, ast.Is, ast.And, ast.Or, ast.Not, ast.IfExp, ast.Subscript, ast.Slice, ast.JoinedStr),
    *(ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp),
)


@pytest.mark.parametrize(
    ("reader", "seeds"),
    [
        case("fixed", range(1200), is_extra=False, id="fixed"),
        case("all-sizes", range(300), is_extra=False, id="all-sizes"),
        case("fixed", range(1200, 10_000), is_extra=True, id="fixed-more"),
        case("all-sizes", range(300, 3000), is_extra=True, id="all-sizes-more"),
    ],
)
def test_a_reader_agrees_with_cpython(reader, seeds):
    tally = fuzz([reader], seeds)[reader]
    assert not tally.faults, explained(reader, *tally.faults[0])
    assert tally.kinds["read"] > LEAST_SHARE_READ[reader] * len(seeds)


@pytest.mark.parametrize("padding", range(8))
def test_a_list_that_keeps_doubling_is_stopped(padding):
    lines = ["xs = [1]", *["pass"] * padding, "for _ in zip(range(20), Shelf(xs)): xs *= 2"]
    with loaded("\n    ".join(["def program():", *lines])) as function, pytest.raises(TooLong):
        outcome(function, [])


def test_a_kind_without_a_leaf_ends():
    assert programs.generated(55243).text


@cache
def texts():
    return [programs.generated(seed).text for seed in range(4000)]


def test_every_name_in_the_manual_is_generated(root):
    section = (root / "docs" / "all-sizes.md").read_text("utf-8").partition("## What is read")[2]
    table = re.search(r"(^\|.*\n)+", section, re.MULTILINE)[0]
    listed = {name for quoted in re.findall(r"`([A-Za-z][\w.]*)[`(]", table) for name in quoted.split(".")}
    assert len(listed) > 90
    assert listed - set(re.findall(r"\w+", "\n".join(texts()))) == set()


def test_every_statement_and_operator_is_generated():
    kinds = set()
    for text in texts():
        with suppress(SyntaxError):
            kinds.update(map(type, ast.walk(ast.parse(text))))
    assert {*STATEMENTS, *OPERATORS} - kinds == set()


@pytest.mark.parametrize(("reader", "models"), [("fixed", builtin_calls.MODELS), ("all-sizes", ALL_SIZES_MODELS)])
def test_a_wrong_model_is_found_and_shrunk(monkeypatch, reader, models):
    monkeypatch.setitem(models, any, models[all])
    seeds = [seed for seed in range(1000) if "any(" in programs.generated(seed).text]
    kind, seed = fuzz([reader], seeds)[reader].faults[0]
    small = explained(reader, kind, seed).rpartition("\n")[0]
    assert "any(" in small
    assert len(small) < len(programs.generated(seed).text)
