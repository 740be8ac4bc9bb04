"""The pass from Python's syntax to the forms that both readers evaluate."""

import ast
import random
import textwrap
from dataclasses import FrozenInstanceError
from pathlib import Path

import pytest

import verify.symbolic
from tests.fuzzing.cpython import loaded
from tests.fuzzing.runs import READERS
from verify.symbolic.syntax import forms, idioms
from verify.symbolic.syntax.lowering import lowered
from verify.symbolic.syntax.operators import Operator
from verify.symbolic.syntax.source import definition_of, is_to_be_read


def function(body, parameters=""):
    return lowered(ast.parse(f"def f({parameters}):\n{textwrap.indent(body, '    ')}").body[0])


def statement(text):
    (only,) = function(text).body
    return only


def expression(text):
    return statement(text).value


def test_only_the_front_end_imports_ast():
    root = Path(verify.symbolic.__file__).parent
    users = {path.parent.name for path in root.rglob("*.py") if "import ast\n" in path.read_text("utf-8")}
    assert users == {"syntax"}


def test_a_function_is_lowered_once_and_its_forms_do_not_change():
    definition = definition_of(statement)
    assert definition is definition_of(statement)
    with pytest.raises(FrozenInstanceError):
        definition.body = ()


def test_the_toolkit_is_read_only_where_it_defines_problems_and_rules():
    assert is_to_be_read(statement)
    assert not is_to_be_read(lowered) and not is_to_be_read(textwrap.indent)


@pytest.mark.parametrize(
    "text, targets",
    [
        ("x = y = 1", ["x", "y"]),
        ("x: int = 1", ["x"]),
        ("def x(): pass", ["x"]),
        ("import x.y", ["x"]),
        ("from y import z as x", ["x"]),
        ("x: int", []),
        ("g(1)", []),
        ("pass", []),
    ],
)
def test_what_becomes_an_assignment(text, targets):
    assert [target.name for target in statement(text).targets] == targets


def test_a_starred_target():
    (target,) = statement("a, *b, (c, d) = x").targets
    assert (len(target.targets), target.star, target.targets[2].star) == (3, 1, None)


def test_a_chain_of_comparisons_has_no_negative_operators():
    links = expression("a < b != c not in d is not e").links
    assert [link.op for link in links] == [Operator.LT, Operator.EQ, Operator.IN, Operator.IS]
    assert [link.is_negated for link in links] == [False, True, True, True]


def test_several_managers_are_nested():
    outer = statement("with a as x, b: pass")
    assert (outer.manager.name, outer.target.name) == ("a", "x")
    assert (outer.body[0].manager.name, outer.body[0].target) == ("b", None)


def test_an_f_string_is_written_from_its_values():
    assert expression('f"{a!r} and {b:>3}"').write([("x", ""), (7, ">3")]) == "'x' and   7"


def test_a_form_knows_its_line_and_text():
    test = function("x = 1\nif (x>\n  0): pass").body[1].test
    assert (test.line, test.position, test.text) == (3, (3, 8, 4, 7), "x > 0")


def test_scoping():
    text = """\
global g
g = total = 0
squares = [(last := x * x) for x in items]
def add(step=(early := 1)):
    nonlocal total
    total += step
    yield total
"""
    outer = function(text, "items, *rest")
    assert outer.namespace.local == {"items", "rest", "total", "squares", "last", "add", "early"}
    assert (outer.namespace.declared_global, outer.namespace.shared) == ({"g"}, {"total"})
    inner = outer.body[-1].value
    assert (inner.namespace.local, inner.is_generator, outer.is_generator) == ({"step"}, True, False)


def test_what_a_loop_assigns():
    loop = statement("for i, j in pairs:\n    total += i\n    row = [x for x in j]")
    assert loop.assigned == (("i", False), ("j", False), ("total", True), ("row", False))


@pytest.mark.parametrize(
    "text, is_kept",
    [("[y for x in xs if (y := x)]", True), ("[y for x in xs if (y := x)], y", False), ("[x for x in xs], y", True)],
)
def test_whether_a_comprehension_keeps_what_it_assigns(text, is_kept):
    found = next(form for form in forms.walk(statement(text)) if isinstance(form, forms.Comprehension))
    assert found.keeps_assigned is is_kept


def test_arguments_are_bound_as_python_binds_them():
    bind = function("pass", "a, /, b=2, *rest, c, **others").signature.bind
    assert bind((1,), {"c": 3, "a": 4}, (2,), {}) == {"a": 1, "b": 2, "rest": (), "c": 3, "others": {"a": 4}}
    for arguments, keywords in [((), {"c": 3}), ((1,), {}), ((1, 2), {"b": 2, "c": 3})]:
        with pytest.raises(TypeError):
            bind(arguments, keywords, (2,), {})


@pytest.mark.parametrize(
    "text",
    [
        "match x:\n    case 1: pass",
        "class C: pass",
        "x = yield",
        "return self.__hidden",
        "return (x async for x in xs)",
        "def g():\n    class C: pass",
    ],
)
def test_what_has_no_form(text):
    assert function(text) is None


@pytest.mark.parametrize(
    "text, is_idiom",
    [
        ("if (k, 1) not in d: d[k, 1] = []", True),
        ("if k in d: d[k] = []", False),
        ("if k not in d: e[k] = []", False),
        ("if k not in d: d[j] = []", False),
        ("if g(k) not in d: d[g(k)] = []", False),
        ("if k not in d: d[k] = []\nelse: pass", False),
    ],
)
def test_the_long_way_to_write_setdefault(text, is_idiom):
    assert (statement(text).idiom is not None) is is_idiom


def test_a_loop_that_empties_a_list():
    assert statement("while q: x = q.pop()").idiom.is_backwards
    assert not statement("while q: x = q.pop(0)").idiom.is_backwards
    for other in ("q.pop(1)", "r.pop()"):
        assert isinstance(statement(f"while q: x = {other}").idiom, idioms.Counting)


def test_the_steps_of_a_while_loop():
    counting = statement("while i < j and xs[i] > 0:\n    i += 1\n    j -= 2").idiom
    assert [check.test.text for check in counting.checks] == ["i < j", "xs[i] > 0"]
    assert [gap.step for gap in counting.gaps.values()] == [3]
    assert counting.scanned.text == "xs[i]"


_CLASSES = """
class Base:
    def __init__(self, size):
        self.size = size

    def value(self):
        return self.size

class Child(Base):
    def value(self):
        {}

def program(a):
    return Child(a).value()
"""


def is_read_as_cpython_runs_it(reader, text):
    with loaded(text) as program:
        return READERS[reader](program, random.Random(0)).kind == "read"


@pytest.mark.parametrize(
    "line",
    [
        "self = Child(self.size + 1); return super().value()",
        "return (lambda other: super().value())(Child(self.size + 1))",
    ],
)
def test_super_takes_the_first_variable_of_the_innermost_function(line):
    assert is_read_as_cpython_runs_it("fixed", _CLASSES.format(line))


@pytest.mark.parametrize("reader", READERS)
@pytest.mark.parametrize(
    "body",
    [
        "cell = [0]; return [cell[0] for cell[0] in (a, 2)]",
        "add = lambda b=(step := a + 1): b; return add() + step",
    ],
)
def test_both_readers_scope_names_as_python_does(reader, body):
    assert is_read_as_cpython_runs_it(reader, f"def program(a):\n    {body}")
