"""Which functions are read, and finding their text.

`definition_of(rule.construct)` parses the file that the method came from, checks that this text still compiles to the
code that runs, and lowers it to a `Definition`. That is done once for each function.
"""

from __future__ import annotations

import ast
import dis
import linecache
import warnings
from functools import lru_cache
from types import CodeType, FunctionType

from reductions.reduction import code_objects
from verify.runtime import is_users
from verify.symbolic.syntax.forms import Definition
from verify.symbolic.syntax.lowering import FunctionNode, lowered

OURS_TO_READ = (
    "gadgets.",
    "reductions.labels.",
    "reductions.problems.",
    "reductions.rules.",
    "reductions.proofs.",
    "reductions.promises",
    "reductions.properties",
    "reductions.reduction",
    "verify.fairness.",
    "verify.greedy.",
    "verify.guarantee.subclasses",
    "verify.paper.",
    "verify.checking.subjects.claims.claim",
    "verify.checking.subjects.rules.sides",
    "verify.symbolic.stand_ins.",
    "verify.symbolic.all_sizes.library.plain",
)
"""The modules of the toolkit that are read as a user's are, by the start of their names."""
_CALL_PROTOCOL = ("PUSH_NULL", "EXTENDED_ARG", "NOP")


def is_to_be_read(function: FunctionType) -> bool:
    module = function.__globals__.get("__name__", "")
    return is_users(function.__code__.co_filename) or str(module).startswith(OURS_TO_READ)


def definition_of(function: FunctionType) -> Definition | None:
    """None if there is no source, if it has changed since, or if it uses something that is not read."""
    code = function.__code__
    return _definition(code, code.co_filename)


@lru_cache(maxsize=4096)
def _definition(code: CodeType, filename: str) -> Definition | None:
    parsed = _parsed("".join(linecache.getlines(filename)))
    if parsed is None:
        return None
    definitions, compiled = parsed
    twins = [other for other in compiled.get(code.co_firstlineno, []) if other.co_name == code.co_name]
    if code not in twins and not any(_instructions(other) == _instructions(code) for other in twins):
        return None
    found = [
        node for node in definitions.get(code.co_firstlineno, []) if getattr(node, "name", "<lambda>") == code.co_name
    ]
    if len(found) > 1:
        found = sorted((node for node in found if _spans(node, code)), key=lambda node: -node.col_offset)[:1]
    return lowered(found[0]) if found else None


@lru_cache(maxsize=256)
def _parsed(text: str) -> tuple[dict[int, list[FunctionNode]], dict[int, list[CodeType]]] | None:
    """A file's functions by their first lines: as trees, and compiled."""
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(text)
            module = compile(tree, "", "exec", dont_inherit=True)
    except (SyntaxError, ValueError):
        return None
    definitions: dict[int, list[FunctionNode]] = {}
    for node in ast.walk(tree):
        if isinstance(node, FunctionNode):
            first = min([node.lineno, *(decorator.lineno for decorator in getattr(node, "decorator_list", []))])
            definitions.setdefault(first, []).append(node)
    compiled: dict[int, list[CodeType]] = {}
    for code in code_objects(module):
        compiled.setdefault(code.co_firstlineno, []).append(code)
    return definitions, compiled


def _instructions(code: CodeType) -> list[tuple[str, dis.Positions | None, str | None]]:
    """Without what depends on the rest of the file, since a notebook compiles each statement by itself."""
    return [
        (
            step.opname.replace("LOAD_METHOD", "LOAD_ATTR"),
            step.positions,
            None if step.opcode in dis.hasjrel or isinstance(step.argval, CodeType) else repr(step.argval),
        )
        for inner in code_objects(code)
        for step in dis.get_instructions(inner)
        if step.opname not in _CALL_PROTOCOL
    ]


def _spans(node: FunctionNode, code: CodeType) -> bool:
    """Whether the body of one of several lambdas on a line holds the code's instructions."""
    if not isinstance(node, ast.Lambda):
        return False
    body, marks = node.body, [(line, column) for line, _, column, end in code.co_positions() if end]
    start, stop = (body.lineno, body.col_offset), (body.end_lineno or 0, body.end_col_offset or 0)
    return bool(marks) and all(start <= (line or 0, column or 0) < stop for line, column in marks)
