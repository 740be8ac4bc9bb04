"""Calling a function that is not read: one from a library, or one without source. CPython runs it.

CPython needs plain arguments. If `a` is 4 or 9, `math.isqrt(a)` is called once for each case, and the
results 2 and 3 are merged. A function that may change something is called only after the path has forked on the guard.
The libraries in `_TAKE_UNKNOWNS` get unknown numbers as they are.
"""

from __future__ import annotations

import builtins
from collections.abc import Mapping
from fractions import Fraction
from types import BuiltinFunctionType
from typing import Any

from verify.symbolic.fixed_size.guards import Exhausted, current
from verify.symbolic.fixed_size.values.boundary import Handover
from verify.symbolic.fixed_size.values.kinds import is_unknown, spread
from verify.symbolic.fixed_size.values.merging import by_cases

_TAKE_UNKNOWNS = frozenset(
    {"builtins", "math", "fractions", "numpy", "operator", "_operator", "itertools", "_functools", "_heapq", "heapq"}
    | {"_bisect", "collections", "_collections", "copy"}
)
"""These use a number only through its operators, such as `__add__`, and ours build a term or refuse."""
_PURE_MODULES = frozenset({"math", "fractions", "reductions", "verify"})
_PURE_TYPES = (str, bytes, int, float, Fraction, range, tuple, frozenset)
_PURE_BUILTINS = (*_PURE_TYPES[:-2], abs, bin, chr, ord, divmod, format, hash, pow, repr, round, callable, issubclass)
_SEE_THROUGH = (id, vars, dir, locals, globals, eval, exec, builtins.__import__)
_FEW_CASES = 64


def _package_of(function: Any) -> str:
    owner = getattr(function, "__self__", None)
    owner = getattr(function, "__objclass__", type(function if owner is None else owner))
    return str(getattr(function, "__module__", None) or owner.__module__).partition(".")[0]


def _is_pure(function: Any) -> bool:
    if isinstance(function, type) and issubclass(function, BaseException):
        return True
    if isinstance(function, BuiltinFunctionType) and type(function.__self__) in _PURE_TYPES:
        return True
    return any(function is pure for pure in _PURE_BUILTINS) or _package_of(function) in _PURE_MODULES


def native(
    function: Any,
    arguments: tuple[Any, ...],
    keywords: Mapping[str, Any],
    is_pure: bool = False,
    needs_plain_numbers: bool = False,
) -> Any:
    """Have CPython call the function. A pure one neither changes nor keeps its arguments, so it needs no fork."""
    run, name = current(), getattr(function, "__name__", type(function).__name__)
    if any(function is other for other in _SEE_THROUGH):
        run.refuse(f"`{name}` can tell an unknown from its value")
    is_pure = is_pure or _is_pure(function)
    if not is_pure:
        run.commit()
    elif run.merges and is_unknown(arguments) and len(cases := spread(arguments) or []) in range(1, _FEW_CASES):
        return by_cases(cases, lambda plain: native(function, plain, keywords, True))
    needs_plain_numbers = needs_plain_numbers or _package_of(function) not in _TAKE_UNKNOWNS
    hand_over = Handover(needs_plain_numbers, not is_pure, f"an unknown is handed to `{name}`, which is not read")
    callee = hand_over(function) if needs_plain_numbers else function
    try:
        # One object stays one: the order of `s | s` is not that of a union with an equal set.
        plain = {key: hand_over(value) for key, value in {id(value): value for value in arguments}.items()}
        named = {key: hand_over(value) for key, value in keywords.items()}
        result = callee(*(plain[id(value)] for value in arguments), **named)
    except StopIteration:
        raise Exhausted from None
    if any(copy != original for copy, original in hand_over.copies):
        run.refuse(f"`{name}` is not read, and changes a collection that holds unknowns")
    return result
