"""Steps of a rule's proof, for where the prover does not find them by itself."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal, TypeVar, overload

from reductions.errors import InputError
from reductions.reduction import Reduction

Method = Callable[[Any, Any, Any], Any]
Marked = TypeVar("Marked", bound=Method)


@dataclass(frozen=True)
class Lemma:
    statement: Method
    about: Literal["source", "target"]
    solutions: Literal["optimal", "feasible"]
    rival: Method | None

    @property
    def text(self) -> str:
        return " ".join((inspect.getdoc(self.statement) or self.statement.__name__.replace("_", " ")).split()).rstrip(
            "."
        )


@overload
def lemma(statement: Marked, /) -> Marked: ...
@overload
def lemma(
    *, about: Literal["source", "target"] = ..., solutions: Literal["optimal", "feasible"] = ..., rival: Method = ...
) -> Callable[[Marked], Marked]: ...
def lemma(
    statement: Method | None = None,
    /,
    *,
    about: Literal["source", "target"] = "target",
    solutions: Literal["optimal", "feasible"] = "optimal",
    rival: Method | None = None,
) -> Any:
    """Mark a rule's method `(self, source, solution)` as true of every certificate or optimum of the target.

    Lemmas are proved in order, each from those before it, and a false one is refuted. None is ever assumed.
    `rival(self, source, solution)` gives a solution that would be better than the optimum if the lemma failed.

        @lemma
        def takes_all_padding(self, source, solution):
            return all(len(source.sets) + j in solution for j in range(source.elements))
    """
    if about not in ("source", "target") or solutions not in ("optimal", "feasible"):
        raise InputError("a lemma is about the 'source' or the 'target', and its 'optimal' or 'feasible' solutions")

    def mark(function: Method) -> Method:
        vars(function)["lemma"] = Lemma(function, about, solutions, rival)
        return function

    return mark if statement is None else mark(statement)


def lemmas_of(rule: Any) -> list[Lemma]:
    """In the order of their definitions, those of base classes first.

    A subclass that replaces the construction or a map inherits none, since they are steps of another proof.
    """
    cls: Any = type(rule)
    return _lemmas_of_class(cls)


@lru_cache(maxsize=64)
def _lemmas_of_class(rule: Any) -> list[Lemma]:
    members: dict[str, Any] = {}
    written: set[str] = set()
    for cls in (cls for cls in reversed(rule.__mro__) if cls is not Reduction):
        own = {"construct", "forward", "backward"} & vars(cls).keys()
        guarded = getattr(vars(cls).get("construct"), "__wrapped__", cls)
        own -= {"construct"} if any(vars(base).get("construct") is guarded for base in cls.__mro__[1:]) else set()
        members = {**({} if own & written else members), **vars(cls)}
        written |= own
    return [vars(m)["lemma"] for m in members.values() if inspect.isfunction(m) and "lemma" in vars(m)]
