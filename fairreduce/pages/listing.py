"""A rule's own code, for its page."""

import inspect
import textwrap
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from markupsafe import Markup
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from gadgets.lemmas import LEMMAS
from reductions import Reduction
from reductions.reduction import code_objects
from reductions.wording import printable


def _holds_gadgets(module: str | None) -> bool:
    return any(lemma.holds.__module__ == module for lemma in LEMMAS.values())


def _with_helpers(rule: Reduction[Any, Any], function: Any, seen: set[Any]) -> Iterator[Any]:
    """The function, and then the methods, the functions of its own file and the gadgets that it calls."""
    function = inspect.unwrap(function)
    if inspect.isfunction(function) and function.__module__ != Reduction.__module__ and function not in seen:
        seen.add(function)
        yield function
        for name in (name for code in code_objects(function.__code__) for name in code.co_names):
            helper = function.__globals__.get(name) or getattr(type(rule), name, None)
            if (home := getattr(helper, "__module__", None)) == function.__module__ or _holds_gadgets(home):
                yield from _with_helpers(rule, helper, seen)


def highlighted(code: str, marked_lines: Sequence[int] = ()) -> Markup:
    html = highlight(printable(code.expandtabs()), PythonLexer(stripnl=False), HtmlFormatter(nowrap=True))
    lines = enumerate(html.rstrip().split("\n"), 1)
    return Markup("\n".join(f"<mark>{line}</mark>" if number in marked_lines else line for number, line in lines))


def listings(rule: Reduction[Any, Any]) -> dict[str, Markup]:
    """By method. One that the rule lacks, or whose source cannot be found, is left out."""
    found, seen = {}, set[Any]()
    for name in ("construct", "forward", "backward"):
        seen.discard(inspect.unwrap(method := getattr(type(rule), name)))
        with suppress(OSError, TypeError):
            if texts := [textwrap.dedent(inspect.getsource(f)) for f in _with_helpers(rule, method, seen)]:
                found[name] = highlighted("\n".join(texts))
    return found
