"""New."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from verify.symbolic.fixed_size.guards import current
from verify.symbolic.fixed_size.values.kinds import Cases, Compound, spread
from verify.symbolic.fixed_size.values.merging import OneOf
from verify.symbolic.smt import Model
from verify.symbolic.terms import Bool


class Text(Compound):
    """An f-string with unknowns. Most are never looked at, so it is put together only when needed."""

    kind = str

    def __init__(self, parts: tuple[Any, ...], write: Callable[[Sequence[Any]], str]) -> None:
        self.parts, self.write = parts, write

    def truth(self) -> Bool:
        return bool(self.plain(str))

    def spread(self, widely: bool) -> Cases | None:
        return [(condition, self.write(parts)) for condition, parts in spread(self.parts, True) or ()] or None

    def plain(self, convert: Callable[[Any], Any]) -> Any:
        text = current().call(self.write, (self.parts,), {})  # It is not read, so the parts are settled.
        return text.chosen() if isinstance(text, OneOf) else text

    def under(self, model: Model, convert: Callable[[Any], Any]) -> Any:
        return self.write(convert(self.parts))
