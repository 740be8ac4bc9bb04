"""F-strings that hold unknowns. Most name constraints and are never looked at, so they are formatted on demand.

f"item {i} fits"        Text((i,), write), which is "item 0 fits" on a path or in a model where i is 0
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from verify.symbolic.fixed_size.guards import current
from verify.symbolic.fixed_size.values.kinds import Cases, Compound, Convert, spread
from verify.symbolic.fixed_size.values.merging import OneOf
from verify.symbolic.smt import Model
from verify.symbolic.terms import Bool


class Text(Compound):
    """`write` formats the `parts`, once they are plain values."""

    kind = str

    def __init__(self, parts: tuple[Any, ...], write: Callable[[Sequence[Any]], str]) -> None:
        self.parts, self.write = parts, write

    def truth(self) -> Bool:
        return bool(self.plain(str))

    def spread(self, widely: bool) -> Cases | None:
        return [(condition, self.write(parts)) for condition, parts in spread(self.parts, True) or ()] or None

    def plain(self, convert: Convert) -> str:
        text = current().call(self.write, (self.parts,), {})  # It is not read, so the parts are settled.
        chosen: str = text.chosen() if isinstance(text, OneOf) else text
        return chosen

    def under(self, model: Model, convert: Convert) -> str:
        return self.write(convert(self.parts))
