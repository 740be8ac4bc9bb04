"""The table of models. A model does what a function does, on values that may hold unknowns:

@models(bool)
def _bool(value=False, /):
    return wrap(truth(value))       # bool(x) is x ≠ 0
"""

from collections.abc import Callable, Hashable
from types import FunctionType
from typing import Any, TypeVar

AnyCallable = Callable[..., Any]
Implementation = TypeVar("Implementation", bound=AnyCallable)
MODELS: dict[Hashable, AnyCallable] = {}
STAND_INS: dict[Hashable, FunctionType] = {}


def models(*functions: AnyCallable) -> Callable[[Implementation], Implementation]:
    """Register a model. If it returns NOT_MODELLED, or the arguments do not fit it, the function itself is called."""

    def register(model: Implementation) -> Implementation:
        MODELS.update(dict.fromkeys(functions, model))
        return model

    return register


def stands_in_for(function: AnyCallable) -> Callable[[Implementation], Implementation]:
    """Plain Python with the same meaning as `function`, which is read in its place when there are unknowns."""

    def register(stand_in: Implementation) -> Implementation:
        written: AnyCallable = stand_in
        assert isinstance(written, FunctionType), "a stand-in needs source code"
        STAND_INS[function] = written
        return stand_in

    return register
