"""The tables of models. A model does to values what a function or a method does in Python.

    @models(abs)
    def _abs(value: Value, /) -> Int:
        return terms.magnitude(number(value))

With that, `abs(numbers[0])` is read as max(numbers(0), −numbers(0)).

A model has the parameters of the real function, or fewer: a call that does not fit them is refused. Where the real
function could raise, the model calls `now().require`, so that it must be proved not to. For a case that it does not
follow, it calls `now().refuse`.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from typing import TypeAlias, TypeVar

from verify.symbolic.all_sizes.values.kinds import UnreadValue, Value

Model: TypeAlias = Callable[..., Value]
SomeModel = TypeVar("SomeModel", bound=Model)

MODELS: dict[Hashable, Model] = {}
"""By the function or class that is called."""
METHODS: dict[tuple[type, str], Model] = {}
"""By the `kind_of` the owner, and the method's name. The owner is the model's first argument."""
NOT_GIVEN = UnreadValue("an argument is missing")
"""The default for a parameter of a model, where None is an argument like any other."""


def models(*functions: Hashable) -> Callable[[SomeModel], SomeModel]:
    """Register the model of some functions."""

    def register(model: SomeModel) -> SomeModel:
        MODELS.update(dict.fromkeys(functions, model))
        return model

    return register


def method(kinds: Iterable[type], *names: str) -> Callable[[SomeModel], SomeModel]:
    """Register the model of the methods with these names, in each of these classes."""

    def register(model: SomeModel) -> SomeModel:
        METHODS.update({(kind, name): model for kind in kinds for name in names})
        return model

    return register
