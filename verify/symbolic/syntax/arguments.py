"""Matching the arguments of a call with a function's parameters, as Python does."""

from __future__ import annotations

import ast
from collections.abc import Mapping
from typing import Any

Keywords = Mapping[str, Any]


def bound_arguments(
    signature: ast.arguments,
    defaults: tuple[Any, ...],
    keyword_defaults: Keywords,
    arguments: tuple[Any, ...],
    keywords: Keywords,
) -> dict[str, Any]:
    """Each parameter's value, or `TypeError`. That of a `**` parameter is a plain dict."""
    positional = [argument.arg for argument in (*signature.posonlyargs, *signature.args)]
    values = dict(zip(positional, arguments))
    if len(arguments) == len(positional) and not (
        keywords or signature.vararg or signature.kwarg or signature.kwonlyargs
    ):
        return values
    by_name = [argument.arg for argument in (*signature.args, *signature.kwonlyargs)]
    extra = {name: value for name, value in keywords.items() if name not in by_name}
    named = {name: value for name, value in keywords.items() if name in by_name}
    is_excess = (extra and not signature.kwarg) or (len(arguments) > len(positional) and not signature.vararg)
    given_twice = set(named) & set(values)
    values = dict(zip(reversed(positional), reversed(defaults))) | dict(keyword_defaults) | values | named
    if is_excess or given_twice or not all(name in values for name in (*positional, *by_name)):
        raise TypeError("the arguments do not fit the function")
    if signature.vararg:
        values[signature.vararg.arg] = arguments[len(positional) :]
    if signature.kwarg:
        values[signature.kwarg.arg] = extra
    return values
