"""Matching the arguments of a call with a function's parameters, as Python does.

For `def f(a, b=2, *rest)`, the call `f(1)` gives `{"a": 1, "b": 2, "rest": ()}`.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

Keywords = Mapping[str, Any]


class Signature(NamedTuple):
    positional: tuple[str, ...]
    by_name: tuple[str, ...]
    """The parameters that can be given by keyword."""
    keyword_only: tuple[str, ...]
    star: str | None
    double_star: str | None

    def bind(
        self, arguments: tuple[Any, ...], keywords: Keywords, defaults: tuple[Any, ...], keyword_defaults: Keywords
    ) -> dict[str, Any]:
        """Each parameter's value, or `TypeError`. That of a `**` parameter is a plain dict."""
        positional, by_name, keyword_only, star, double_star = self
        values = dict(zip(positional, arguments))
        if len(arguments) == len(positional) and not (keywords or star or double_star or keyword_only):
            return values
        extra = {name: value for name, value in keywords.items() if name not in by_name}
        named = {name: value for name, value in keywords.items() if name in by_name}
        is_excess = (extra and not double_star) or (len(arguments) > len(positional) and not star)
        given_twice = set(named) & set(values)
        values = dict(zip(reversed(positional), reversed(defaults))) | dict(keyword_defaults) | values | named
        if is_excess or given_twice or not all(name in values for name in (*positional, *by_name)):
            raise TypeError("the arguments do not fit the function")
        if star:
            values[star] = arguments[len(positional) :]
        if double_star:
            values[double_star] = extra
        return values
