"""Making an instance of a problem whose sizes are unknown, as `Problem.__init__` does for plain values.

Each field is parsed by `AllSizesParser`. The problem's `domain` and `validate` are then read like any other code.

    SteinerTree(graph=g, terminals=t, ...)   gives a record of the fields, and the obligation
                                             "for all v in t: v is a vertex of g"
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import nullcontext

from reductions.problems import Problem
from reductions.problems.allocation import Allocation
from reductions.problems.problem import demands_on, every_size
from reductions.problems.welfare import Leximin, Nash
from verify.symbolic.all_sizes.problems.parser import AllSizesParser
from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values import records
from verify.symbolic.all_sizes.values.attributes import attribute, frozen
from verify.symbolic.all_sizes.values.blocks import single
from verify.symbolic.all_sizes.values.cases import by_cases
from verify.symbolic.all_sizes.values.containers import DICTS
from verify.symbolic.all_sizes.values.equality import in_a_target
from verify.symbolic.all_sizes.values.iteration import contents, lifted, truth
from verify.symbolic.all_sizes.values.kinds import Either, Record, SymbolicDict, Value, record
from verify.symbolic.all_sizes.values.operators import kind_of
from verify.symbolic.all_sizes.values.positions import plain_items
from verify.symbolic.logic import Bool

_OWN_WAYS = ("__init__", "__new__", "_parse", "prepare", "is_question", "__getattr__", "__getattribute__")


def require_plain_problem(cls: type[Problem]) -> None:
    for base in cls.__mro__:
        if base not in Allocation.__mro__ and (own := [name for name in _OWN_WAYS if name in vars(base)]):
            now().refuse(f"{cls.__name__} has its own `{own[0]}`, which is not read")


def instance_record(cls: type[Problem], values: Mapping[str, Value], sizes: Mapping[str, Value]) -> Record:
    table = SymbolicDict(dict, tuple(single(pair, place) for place, pair in enumerate(every_size(cls, sizes).items())))
    return record(cls, {"sizes": table, **values, "_sizes": table})


def instantiate(cls: type, arguments: tuple[Value, ...], keywords: Mapping[str, Value]) -> Value:
    if cls in (Nash, Leximin) and len(arguments) == 2 and not keywords:
        return record(cls, dict(zip(("utilities", "weights"), map(frozen, arguments))))
    if not issubclass(cls, Problem):
        return records.make(cls, arguments, keywords, lifted)
    if arguments or not set(keywords) <= set(cls.fields):
        now().refuse(f"making a `{cls.__name__}` is not read")
    require_plain_problem(cls)
    parser = AllSizesParser(cls)
    values = {name: parser.field(field, keywords.get(name)) for name, field in cls.fields.items()}
    made = instance_record(cls, values, parser.sizes)
    # Whatever error rejects the instance, it is no hypothesis of the code that made it.
    with in_a_target(cls), nullcontext() if Exception in now().ruled_out_by else now().ruling_nothing_out():
        for text, claim in demands_of(made):
            now().require(claim, f"the {cls.__name__} is well formed: {text}")
        returned = now().call(attribute(made, "validate"), (), {})
    now().require(by_cases(returned, lambda case: case is None), f"`validate` of {cls.__name__} returns nothing")
    return made


def demands_of(instance: Record) -> Iterator[tuple[str, Bool]]:
    problem = instance.cls
    assert issubclass(problem, Problem)
    for text, test in demands_on(problem, [n for n in problem.fields if instance.attributes[n] is not None]).items():
        yield text, plain_truth(now().call(test, (instance,), {}))


def plain_truth(answer: Value) -> Bool:
    """The truth of a user's test. `as_truth` raises on a collection of truth values."""
    return by_cases(answer, _plain_truth)


def _plain_truth(answer: Value) -> Bool:
    if kind_of(answer) in DICTS or (
        kind_of(answer) in (list, tuple, set, frozenset)
        and any(map(_may_be_a_truth, (block.value for block in contents(answer).blocks)))
    ):
        now().refuse("a test that gives several truth values is not read; put them in all(…) or any(…)")
    return truth(answer)


def checked_constraint(constraint: Value) -> Value:
    """The constraint, unless it may be one that `require_no_slip` rejects."""

    def check(case: Value) -> None:
        parts = plain_items(contents(case)) if issubclass(kind_of(case), tuple | list) else None
        has_figures = parts and len(parts) == 3 and by_cases(parts[2], lambda last: kind_of(last) in DICTS) is True
        if not parts or not (len(parts) == 2 or has_figures) or by_cases(parts[1], _is_text) is not False:
            now().refuse("a constraint that is no pair of a text and a truth value is not read")
        plain_truth(parts[1])

    by_cases(constraint, check)
    return constraint


def _is_text(value: Value) -> bool:
    return kind_of(value) is str


def _may_be_a_truth(value: Value) -> bool:
    if isinstance(value, Either):
        return _may_be_a_truth(value.then) or _may_be_a_truth(value.otherwise)
    return kind_of(value) is bool or isinstance(value, Record)
