"""Reading what another solver found for an exported instance."""

import re
from collections.abc import Hashable

from reductions.errors import InputError
from reductions.problems import Problem
from verify.solving import Program

_NONE = r"(?im)^(s +)?(unsat(isfiable)?|infeasible|no solution available)\s*$|status:? *infeasible|^infeasible -"
_LITERAL_LINES = r"(?im)^(v|s +SAT\w*|s +OPTIMUM FOUND|SAT(ISFIABLE)?)\b"
_NAMED_VALUE = r"\bx(\d{1,9})\b(?:\s*\(\)\s*Bool)?[\s=]+(true|false|-?\d+(?:\.\d*)?(?:[eE][+-]?\d+)?)"
_GLPK_STATUS = r"(?m)^(?:c )?Status: +(.+?) *$(?=\n(?:c )?Objective: )"


def is_model(text: str) -> bool:
    is_json = text.lstrip()[:1] in "[{"
    return not is_json and any(
        re.search(mark, text)
        for mark in (_NONE, _LITERAL_LINES, _NAMED_VALUE, _GLPK_STATUS, r"(?<!\S)-\d", "objective")
    )


def _from_glpk(text: str, status: str) -> set[int]:
    """The report of `glpsol -o`, where a star marks a whole number, or the raw file of `glpsol -w`."""
    if status not in ("INTEGER OPTIMAL", "INTEGER NON-OPTIMAL"):
        cause = "says that there is no solution" if "EMPTY" in status else f"has the status {status[:40]!r}"
        if status == "OPTIMAL":
            cause = "solved only the relaxation, as it does with --nomip"
        raise InputError(f"GLPK {cause}, so there is nothing to map")
    if not re.search(r"(?m)^(End of output|e o f)", text):
        raise InputError("GLPK's file is cut off")
    reported = re.findall(r"(?m)^ *(\d{1,9}) +(?:x(\d{1,9}) +)?\* +(\S+)", text)
    columns = [(name or number, value) for number, name, value in reported] or re.findall(
        r"(?m)^j (\d{1,9}) (\S+)", text
    )
    return {int(variable) for variable, value in columns if value == "1"}


def _true_variables(text: str) -> set[int]:
    if glpk := re.search(_GLPK_STATUS, text):
        return _from_glpk(text, glpk[1])
    value_lines = re.findall(r"(?m)^v\b(.*)$", text)
    if not value_lines and (named := re.findall(_NAMED_VALUE, text.split("# Dual solution")[0])):
        return {
            int(variable) for variable, value in named if value == "true" or (value != "false" and float(value) > 0.5)
        }
    literals = " ".join(value_lines or re.findall(r"(?m)^[-\d \t]+$", text)).split()
    if not literals and "objective" not in text and "(" not in text:
        raise InputError("it holds the solver's answer but no model; ask the solver to print one")
    if strangers := [literal for literal in literals if not re.fullmatch(r"[-~]?x?\d{1,9}", literal)]:
        raise InputError(f"{strangers[0][:40]!r} is no literal")
    return {int(literal.lstrip("x")) for literal in literals if literal[0] not in "-~"}


def solution_from_model(text: str, instance: Problem) -> Hashable:
    """From DIMACS or OPB `v` lines, MiniSat's or GLPK's output, an SMT-LIB model, or a MIP solver's solution file."""
    if re.search(_NONE, text):
        raise InputError("the solver says that there is no solution, so there is nothing to map")
    program, true = Program(instance), _true_variables(text)
    if not all(len(true.intersection(group)) == 1 for group in program.groups):
        raise InputError("the model does not make exactly one choice for each item; is it for this instance?")
    solution: Hashable = program.space.parse(program.solution(true))
    return solution
