"""Making an instance from fields that hold unknowns: the reader's stand-in for `Problem.__init__`.

Each field is parsed by `FixedSizeParser`. The problem's `domain` and `validate` are then read like any other code.

    Partition(numbers=[a, b - 1])   gives an instance that holds the terms, and raises InvalidInstance if b - 1 < 0
"""

from __future__ import annotations

from typing import Any

from reductions.errors import InvalidInstance, refusing_as_invalid
from reductions.problems import Problem
from reductions.problems.problem import demands_on, every_size, values_of
from verify.symbolic.fixed_size.guards import current
from verify.symbolic.fixed_size.problems.parser import WHY_SETTLED, FixedSizeParser, NeedsPlainValues, is_plain
from verify.symbolic.fixed_size.values.boundary import mark_unknown, settled
from verify.symbolic.fixed_size.values.iteration import present
from verify.symbolic.fixed_size.values.kinds import entries, truth
from verify.symbolic.fixed_size.values.merging import OneOf
from verify.symbolic.fixed_size.values.operators import item_of, kind_of
from verify.symbolic.fixed_size.values.ratios import is_rational
from verify.symbolic.fixed_size.values.sequences import Items
from verify.symbolic.fixed_size.values.tables import Table
from verify.symbolic.smt import terms


def initialise(instance: Problem, /, **given: Any) -> None:
    """`Problem.__init__`."""
    run = current()
    given = {name: _in_hand(value) for name, value in given.items()}
    if set(given) <= set(instance.fields) and not all(map(is_plain, given.values())):
        table = Table()
        table.update(given)
        prepared = run.call(instance.prepare, (table,), {})
        try:
            _fill(instance, {name: item_of(prepared, name) for name in present(prepared)})
        except NeedsPlainValues:
            vars(instance).clear()
        else:
            with refusing_as_invalid():
                for text, test in demands_on(type(instance), values_of(instance)).items():
                    run.fail_if(terms.negation(truth(run.call(test, (instance,), {}))), InvalidInstance, text)
                run.call(instance.validate, (), {})
            return
    Problem.__init__(instance, **{name: settled(value, WHY_SETTLED) for name, value in given.items()})


def _fill(instance: Problem, given: dict[str, Any]) -> None:
    parser, state = FixedSizeParser(type(instance)), vars(instance)
    for name, field in instance.fields.items():
        state[name] = parser.field(field, given.get(name))
    current().fail_if(terms.disjunction(parser.faults), InvalidInstance, "a field holds what it must not")
    state["_sizes"] = every_size(type(instance), parser.sizes)
    state.setdefault("sizes", state["_sizes"])
    mark_unknown(instance)


def _in_hand(value: Any) -> Any:
    """A generator can be read only once, and may be needed twice."""
    value = value.chosen() if isinstance(value, OneOf) and value.cases and not is_rational(value) else value
    return (
        Items(entries(value)) if hasattr(kind_of(value) if not isinstance(value, OneOf) else int, "__next__") else value
    )
