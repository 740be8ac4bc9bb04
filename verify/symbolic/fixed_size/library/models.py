"""The list of what is understood without being read: a model for each such function."""

from collections.abc import Callable
from typing import Any, TypeVar

Model = TypeVar("Model", bound=Callable[..., Any])
MODELS: dict[Any, Callable[..., Any]] = {}
STAND_INS: dict[Any, Callable[..., Any]] = {}


def models(*functions: Any) -> Callable[[Model], Model]:
    """Do what these functions do, on any values. NotImplemented, or arguments that do not fit, leave it to them."""

    def register(model: Model) -> Model:
        MODELS.update(dict.fromkeys(functions, model))
        return model

    return register


def stands_in_for(function: Any) -> Callable[[Model], Model]:
    """Plain Python with the same meaning as `function`, which is read in its place when there are unknowns."""

    def register(stand_in: Model) -> Model:
        STAND_INS[function] = stand_in
        return stand_in

    return register
