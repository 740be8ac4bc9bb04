"""Reducing a document, and finding the way back from a reduced one."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from reductions import catalogue
from reductions.errors import InputError
from reductions.formats.document import Document, Origin, instance_from_json
from reductions.problems import Problem
from reductions.problems.allocation import Allocation
from reductions.reduction import Reduction, chain


def reduced(document: Document, rule: Reduction[Any, Any]) -> Document:
    """The target, with its agents and goods named after their labels, and its origin."""
    target = document.instance
    for step in rule.steps:
        target = _named(step.construct(target), step, target)
    origin = Origin((), document.instance.to_json())
    with suppress(InputError):
        retrace(document, rule.steps)
        origin = document.origin or origin  # Reducing in stages still leads back to the first instance.
    return Document(target, Origin((*origin.rules, *(step.id for step in rule.steps)), origin.source))


def _named(target: Problem, step: Reduction[Any, Any], source: Problem) -> Problem:
    if not isinstance(target, Allocation):
        return target
    labels = step.labels(source)
    fields = {"agents": labels.get("agents"), "goods": labels.get(target.item_dimension)}
    names = {field: [part.name for part in parts] for field, parts in fields.items() if parts}
    return target.replace(**names) if names else target


def retrace(document: Document, user_rules: Iterable[Reduction[Any, Any]] = ()) -> tuple[Problem, Reduction[Any, Any]]:
    """The source and the rule of a reduced instance, after making sure that they still give that instance."""
    if document.origin is None:
        raise InputError("the instance has no origin; only a file written by `fairreduce reduce` can be lifted")
    own = {step.id: step for rule in user_rules for step in rule.steps}
    built_in = {rule.id for rule in catalogue.all_rules()}
    for id in document.origin.rules:
        if id not in own and id not in built_in:
            raise InputError(f"the origin names {id!r}, which is not built in; pass its file with --rule FILE.py")
    rule = chain([own.get(id) or catalogue.rule(id) for id in document.origin.rules])
    try:
        source = instance_from_json(document.origin.source, [rule.source])
    except InputError as error:
        raise InputError(f"origin: source: {error}") from None
    if _unnamed(rule.construct(source)) != _unnamed(document.instance):
        raise InputError(
            f"the instance is not what {rule.id} makes of its origin. If it came from your own rule, pass "
            "--rule FILE.py; otherwise it was changed since"
        )
    return source, rule


def _unnamed(instance: Problem) -> dict[str, Any]:
    names = ("agents", "goods") if isinstance(instance, Allocation) else ()
    return {key: value for key, value in instance.to_json().items() if key not in names}
