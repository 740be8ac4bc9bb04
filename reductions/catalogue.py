"""Problems and rules by id."""

import importlib
import inspect
import pkgutil
import re
from collections.abc import Collection, Iterable
from functools import cache
from types import ModuleType
from typing import Any

from reductions import rules as rule_files
from reductions.errors import InputError
from reductions.limits import brief
from reductions.problems import BUILT_IN, Problem
from reductions.problems.problem import with_vertex_names
from reductions.reduction import Reduction
from reductions.wording import suggestion

_SPELLINGS = {
    "color": "colour",
    "three": "3",
    "traveling": "travelling",
    "salesperson": "salesman",
    "zeroone": "01",
    "hamiltoncycle": "hamiltoniancycle",
    "hamiltonpath": "hamiltonianpath",
    "circuit": "cycle",
    "colourability": "colouring",
    "satisfiability": "sat",
    "3dm": "3dimensionalmatching",
}
_ABBREVIATIONS = {"tsp": "travellingsalesman", "cnfsat": "sat", "3cnfsat": "3sat", "3col": "3colouring"}


def rule_classes(module: ModuleType) -> list[type[Reduction[Any, Any]]]:
    """The complete rules that a module itself defines, in order."""
    classes = dict.fromkeys(value for value in vars(module).values() if inspect.isclass(value))
    own = [cls for cls in classes if cls.__module__ == module.__name__]
    return [cls for cls in own if issubclass(cls, Reduction) and hasattr(cls, "source") and hasattr(cls, "target")]


@cache
def _rules_by_id() -> dict[str, Reduction[Any, Any]]:
    names = [f"{rule_files.__name__}.{module.name}" for module in pkgutil.iter_modules(rule_files.__path__)]
    found = {cls.id: cls() for name in names for cls in rule_classes(importlib.import_module(name))}
    return dict(sorted(found.items()))


def all_rules() -> list[Reduction[Any, Any]]:
    """Every built-in rule, by id."""
    return list(_rules_by_id().values())


def _gist(name: str) -> str:
    """What is left of an id once case, separators and variant spellings are set aside."""
    text = re.sub(r"[\s_.-]", "", name.lower())
    for variant, usual in _SPELLINGS.items():
        text = text.replace(variant, usual)
    return _ABBREVIATIONS.get(text, text)


def standard_id(name: str, known: Collection[str]) -> str:
    """The known id that `3SAT`, `vertex_cover` or `3-coloring` means; any other name is left as it is."""
    matches = [] if name in known else [id for id in known if _gist(id) == _gist(name)]
    return matches[0] if len(matches) == 1 else name


def rule(id: str) -> Reduction[Any, Any]:
    """The built-in rule with this id."""
    known = _rules_by_id()
    if (id := standard_id(id, known)) not in known:
        raise InputError(f"there is no rule {brief(id)}; {suggestion(id, known)}")
    return known[id]


def problem(id: str, also: Iterable[type[Problem]] = ()) -> type[Problem]:
    """The problem with this id: a built-in one, or one of `also`."""
    known = BUILT_IN | {extra.id: extra for extra in also}
    if (id := standard_id(id, known)) not in known:
        raise InputError(f"there is no problem {brief(id)}; {suggestion(id, known)}")
    return known[id]


_SMALLER_THAN_ANY_TARGET: dict[str, dict[str, Any]] = {
    "3-partition": {"numbers": [6, 6, 6, 7, 7, 8], "target": 20},
    "ejr-violation": {"candidates": 4, "ballots": [[0, 1], [0, 1], [2], [2, 3]], "committee": [2, 3]},
}


def example_of(wanted: type[Problem]) -> Problem:
    """A small instance of a built-in problem, mostly from the rules' worked examples."""
    if wanted.id in _SMALLER_THAN_ANY_TARGET:
        return wanted(**_SMALLER_THAN_ANY_TARGET[wanted.id])
    sources: list[Any] = [found.example for found in all_rules() if found.source is wanted]
    targets = (found.construct(found.example) for found in all_rules() if found.target is wanted)
    example = min(sources or targets, key=lambda instance: len(repr(instance)))
    return with_vertex_names(example, lambda vertices: range(len(vertices)))
