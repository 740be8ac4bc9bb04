"""Members of a user's class that look like misspelt or misshapen ones of ours, and so have no effect.

They draw a warning and no error, since a class may use any name for its own ends.
"""

from collections.abc import Iterator
from difflib import get_close_matches
from types import FunctionType
from typing import Any

from reductions.problems import Problem
from reductions.promises import promise_of
from reductions.reduction import Reduction, code_objects

_CLOSENESS = 0.85


def _idle_members(cls: type) -> set[str]:
    """A name that the class's own code uses is a helper."""
    functions = [getattr(value, "__wrapped__", value) for value in vars(cls).values()]
    codes = [code for f in functions if isinstance(f, FunctionType) for code in code_objects(f.__code__)]
    return {name for name in vars(cls) if not name.startswith("_")} - {name for code in codes for name in code.co_names}


def misspellings(cls: type, members: str) -> Iterator[str]:
    missing = set(members.split()) - set(vars(cls))
    for name in sorted(_idle_members(cls) - set(members.split()) - set(getattr(cls, "fields", ()))):
        for meant in get_close_matches(name.lower(), missing, 1, _CLOSENESS):
            yield f"`{name}` in {cls.__name__} has no effect; did you mean `{meant}`?"


def slips_in_problem(problem: type[Problem]) -> Iterator[str]:
    yield from misspellings(problem, "constraints objective domain minimise minimize")
    if "domain" in _idle_members(problem) - set(problem.fields) and not problem._domain and vars(problem)["domain"]:
        yield f'`domain` in {problem.__name__} has no effect; write domain = {{"what must be so": lambda instance: …}}'


def slips_in_rule(rule: Reduction[Any, Any]) -> Iterator[str]:
    yield from misspellings(type(rule), "forward backward hypotheses promise size keeps labels example")
    if getattr(rule, "promise", None) is not None and promise_of(rule) is None:
        kinds = "Opposite(), Gap(yes=…, no=…), KeepsRatio() or Loses(…)"
        yield f"`promise` in {type(rule).__name__} has no effect, and was not checked; it must be {kinds}"
    for problem in dict.fromkeys((rule.source, rule.target)):
        yield from slips_in_problem(problem)
