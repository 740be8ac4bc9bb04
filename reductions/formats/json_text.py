"""JSON with integers of any length, no silent duplicates, and a limit on nesting."""

import json
from decimal import Decimal
from typing import Any

from reductions.errors import InputError, TooLarge
from reductions.formats.text import whole_number
from reductions.limits import MAX_DIGITS, MAX_NESTING, brief, long_integers


def parse_json(text: str) -> Any:
    """Numbers with a point or an exponent come back as `Decimal`, so nothing is rounded."""
    try:
        data = json.loads(
            text, parse_int=whole_number, parse_float=_decimal, parse_constant=_no_constant, object_pairs_hook=_unique
        )
    except json.JSONDecodeError as error:
        cut_off = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        cause = "the JSON stops before it is complete; is the file cut off?" if cut_off else f"bad JSON: {error.msg}"
        raise InputError(f"line {error.lineno}, column {error.colno}: {cause}") from None
    except RecursionError:
        raise _too_deep() from None
    _require_shallow(data)
    return data


def _too_deep() -> TooLarge:
    return TooLarge(f"the data is nested deeper than the limit of {MAX_NESTING} levels")


def _require_shallow(data: Any) -> None:
    level = [data]
    for _ in range(MAX_NESTING):
        inner = (c.values() if isinstance(c, dict) else c for c in level if isinstance(c, list | dict))
        level = [item for items in inner for item in items if type(item) in (list, dict)]
    if level:
        raise _too_deep()


def _decimal(token: str) -> Decimal:
    mantissa, _, exponent = token.lower().partition("e")
    if len(exponent) > 8 or len(mantissa) + abs(int(exponent or 0)) > MAX_DIGITS:
        raise TooLarge(f"the number {brief(token)} has more digits than the limit of {MAX_DIGITS:,}")
    return Decimal(token)


def _no_constant(token: str) -> None:
    raise InputError(f"{token} is not a number that can be used")


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    seen: dict[str, Any] = {}
    for key, value in pairs:
        if key in seen:
            raise InputError(f"the key {brief(key)} is given twice; keep one")
        seen[key] = value
    return seen


def format_json(data: Any, indent: str = "") -> str:
    """JSON with a line for each key, and for each row of a long table."""
    with long_integers():
        flat = json.dumps(data, default=float) if not isinstance(data, dict) else None
        if flat is not None and (
            len(flat) <= 100 or not isinstance(data, list) or not isinstance(data[0], list | dict)
        ):
            return flat
        inner = indent + "  "
        if isinstance(data, dict):
            lines, brackets = [f"{json.dumps(key)}: {format_json(value, inner)}" for key, value in data.items()], "{}"
        else:
            rows = (
                format_json(row, inner) if isinstance(row, dict) else json.dumps(row, default=float) for row in data
            )
            lines, brackets = list(rows), "[]"
    if not lines:
        return brackets
    return f"{brackets[0]}\n{inner}" + f",\n{inner}".join(lines) + f"\n{indent}{brackets[1]}"
