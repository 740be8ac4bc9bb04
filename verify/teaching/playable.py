"""A problem's constraints and a rule's map as terms that a page can evaluate for any solution.

They are traced from the library's own code, so the page has no second copy of any definition.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from reductions.limits import brief, long_integers
from reductions.problems import Problem
from reductions.problems.allocation import Allocation
from verify.reading import (
    SMALL_BOUND,
    Asker,
    Explorer,
    Layout,
    SymbolicChooser,
    SymbolicInt,
    as_ratio,
    entries,
    is_rational,
    settled,
    spread,
    truth,
    wrap,
)
from verify.runtime import Deadline, OutOfTime, Unfollowable
from verify.smt import Limits, Node, in_order, open_session, terms

_WORK = 6_000_000
_Question = Callable[[Any, bool], Callable[[], Any]]


def _figure(value: Any) -> Any:
    """A number, or each text that it may be with the condition that it is."""
    if isinstance(value, int):
        return value
    return [[wrap(condition), brief(case)] for condition, case in spread(value) or [(True, settled(value))]]


def _constraint(condition: Any, text: Any, holds: Any, figures: Any = ()) -> dict[str, Any]:
    named = [(name, figures.get(name)) for _, name, _ in entries(figures)]
    return {
        "text": settled(text),
        "holds": wrap(terms.implication(condition, truth(holds))),
        "figures": [[name, _figure(value)] for name, value in named],
    }


def _judgement(instance: Problem, found: tuple[Any, Any]) -> dict[str, Any]:
    constraints = [_constraint(condition, *constraint) for condition, constraint, _ in entries(found[0])]
    if isinstance(instance, Allocation):
        return {"constraints": constraints, "utilities": [utility for _, utility, _ in entries(found[1])]}
    ratio = as_ratio(found[1]) if is_rational(found[1]) else None
    fraction = None if ratio is None else [wrap(ratio.top), wrap(terms.product(ratio.factor, ratio.base))]
    return {"constraints": constraints, "objective": fraction}


def _traced(instance: Problem, question: _Question, finish: Callable[[Any], dict[str, Any]]) -> dict[str, Any] | None:
    """Cases, each with its condition; the first is for digits that make no solution.

    Code that cannot be followed is run on one plain solution after another.
    """
    for one_by_one in (False, True):
        with suppress(OutOfTime, Unfollowable), open_session(Limits(Deadline(60), _WORK)) as session:
            asker, chooser = Asker(Explorer(session, SMALL_BOUND)), SymbolicChooser("x")
            candidate = asker.unknown(asker.computed(lambda: Layout(instance.space())), chooser)
            if any(variable.op != "bool" for variable in chooser.variables):
                return None
            paths = asker.paths(question(candidate.solution, one_by_one), finish, candidate.exists)
            cases = [{"when": wrap(terms.conjunction(path.own_conditions)), **(path.result or {})} for path in paths]
            return _serialised([{"when": wrap(terms.negation(candidate.exists))}, *cases], chooser.variables)
    return None


def _plain(solution: Any) -> Any:
    """This function is not read, so calling it gives the solution its value."""
    return solution


def _serialised(cases: list[dict[str, Any]], variables: list[Node]) -> dict[str, Any]:
    """Nodes are lists that start with their operation. A term is {"node": index} or {"value": digits}."""
    roots: list[Node] = []

    def collect(data: Any) -> None:
        roots.extend([data.node] if isinstance(data, SymbolicInt) else [])
        for item in data.values() if type(data) is dict else data if type(data) in (list, tuple) else ():
            collect(item)

    collect(cases)
    index = {node: position for position, node in enumerate(in_order(roots))}
    variable_index = {variable: position for position, variable in enumerate(variables)}

    def encode(data: Any) -> Any:
        data = data.node if isinstance(data, SymbolicInt) else data
        if isinstance(data, Node):
            return {"node": index[data]}
        if isinstance(data, dict):
            return {key: encode(value) for key, value in data.items()}
        if isinstance(data, list | tuple):
            return list(map(encode, data))
        return {"value": str(int(data))} if isinstance(data, int) else data if data is None else str(data)

    with long_integers():
        nodes = [[node.op, variable_index[node] if node.op == "bool" else encode(node.args)] for node in index]
        return {"nodes": nodes, "cases": encode(cases)}


def judge_terms(instance: Problem) -> dict[str, Any] | None:
    score = instance.utilities if isinstance(instance, Allocation) else instance.objective

    def question(unknown: Any, one_by_one: bool) -> Callable[[], Any]:
        return lambda: (list(instance.constraints(x := _plain(unknown) if one_by_one else unknown)), score(x))

    return _traced(instance, question, partial(_judgement, instance))


def map_terms(start: Problem, end: Problem, mapping: Callable[[Any], Any]) -> dict[str, Any] | None:
    """A case without `digits` is one in which the map gives no solution."""
    return _traced(
        start,
        lambda unknown, one_by_one: lambda: mapping(_plain(unknown) if one_by_one else unknown),
        lambda image: {"digits": list(map(wrap, Layout(end.space()).digits_of(image)))},
    )
