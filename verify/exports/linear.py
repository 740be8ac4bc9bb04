"""A yes/no instance as linear inequalities over 0/1 variables: OPB, LP and MPS."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from reductions.errors import InputError
from reductions.problems import Problem
from reductions.problems.allocation import Allocation
from reductions.problems.welfare import Leximin
from verify.solving import Program, encode, missing_encoding, require_faithful_reading

_TERMS_PER_LINE = 8


class Inequality(NamedTuple):
    """Σ coefficient × variable ≥ least."""

    terms: dict[int, int]
    least: int


def require_question(instance: Problem, format: str) -> None:
    if not instance.is_question:
        raise InputError(f"{format} cannot state the objective of {instance.id} exactly; give the instance a threshold")


def program_for(instance: Problem, format: str) -> Program:
    if reason := missing_encoding(instance):
        raise InputError(f"{format} cannot be written: {reason}")
    program = encode(instance)
    require_faithful_reading(instance)
    return program


def welfare_threshold(instance: Problem) -> int | tuple[int, ...] | None:
    """Any other threshold is already a row of the program."""
    return instance.threshold if isinstance(instance, Allocation) else None


def _inequality(terms: Iterable[tuple[int, int]], least: int) -> Inequality:
    merged: Counter[int] = Counter()
    for coefficient, literal in terms:
        merged[abs(literal)] += coefficient if literal > 0 else -coefficient
        least -= coefficient * (literal < 0)
    return Inequality({variable: c for variable, c in merged.items() if c}, least)


def inequalities(instance: Problem, program: Program) -> list[Inequality]:
    """Everything but a Nash threshold above 1, which is not linear."""
    rows = [_inequality(((1, literal) for literal in clause), 1) for clause in program.clauses]
    groups = [([(1, variable) for variable in group], 1, 1) for group in program.groups]
    for terms, low, high in [*groups, *program.rows]:
        rows += [] if low is None else [_inequality(terms, low)]
        rows += [] if high is None else [_inequality(((-c, variable) for c, variable in terms), -high)]
    for gate, terms, least in program.comparisons:
        excess = sum(coefficient for coefficient, _ in terms) - least + 1
        rows += [
            _inequality([*terms, (-least, gate)], 0),
            _inequality([*((-c, x) for c, x in terms), (excess, gate)], 1 - least),
        ]
    if isinstance(threshold := welfare_threshold(instance), tuple):
        rows += _leximin(threshold, program)
    elif threshold:
        rows += [_inequality(((1, variable) for _, variable in terms), 1) for terms in program.utilities]
    return [row for row in rows if row.terms or row.least > 0]


def _leximin(threshold: tuple[int, ...], program: Program) -> list[Inequality]:
    levels = Leximin(threshold, [1] * len(threshold)).levels
    rows = [_inequality(terms, levels[0][0]) for terms in program.utilities]
    leads: list[int] = []
    for level in sorted({u + step for u, _ in levels for step in (0, 1)})[1:-1]:
        # As many agents reach this level as in the threshold, unless more reached an earlier one.
        reaches = [program.helper() for _ in program.utilities]
        rows += [_inequality([*terms, (-level, reached)], 0) for terms, reached in zip(program.utilities, reaches)]
        excuses = [(len(threshold), lead) for lead in leads]
        leads.append(program.helper())
        theirs = sum(agents for utility, agents in levels if utility >= level)
        rows.append(_inequality([*zip(program.weights, reaches), *excuses, (-1, leads[-1])], theirs))
    return rows


def _linear(instance: Problem, format: str, in_floats: bool) -> tuple[list[Inequality], int]:
    require_question(instance, format)
    program = program_for(instance, format)
    if isinstance(threshold := welfare_threshold(instance), int) and threshold > 1:
        raise InputError(f"{format} is linear, and a product of utilities is not; cnf and smt2 can state it")
    rows = inequalities(instance, program)
    if in_floats and any(max(sum(map(abs, row.terms.values())), abs(row.least)) >= 2**53 for row in rows):
        raise InputError(f"{format} readers use floats, which cannot hold these numbers exactly; opb and smt2 can")
    # Readers want a variable in every row, and every variable in some row.
    last = max(program.with_helpers, 1)
    rows = [row if row.terms else Inequality({1: 1}, 2) for row in rows]
    unused = set(range(1, last + 1)).difference(*(row.terms for row in rows))
    return rows + ([Inequality(dict.fromkeys(sorted(unused), 1), 0)] if unused else []), last


def to_opb(instance: Problem) -> str:
    rows, variables = _linear(instance, "opb", in_floats=False)
    lines = [" ".join(f"{c:+} x{variable}" for variable, c in row.terms.items()) + f" >= {row.least} ;" for row in rows]
    bits = max(abs(row.least) + sum(map(abs, row.terms.values())) for row in rows).bit_length()
    return "\n".join([f"* #variable= {variables} #constraint= {len(rows)} #equal= 0 intsize= {bits}", *lines, ""])


def _wrapped(words: list[str]) -> str:
    return "\n   ".join(" ".join(words[i : i + _TERMS_PER_LINE]) for i in range(0, len(words), _TERMS_PER_LINE))


def to_lp(instance: Problem) -> str:
    rows, variables = _linear(instance, "lp", in_floats=True)
    # Readers number the columns as they meet them, and some solution files give only those numbers.
    lines = ["Minimize", " none: " + _wrapped([f"+ 0 x{v}" for v in range(1, variables + 1)]), "Subject To"]
    for index, row in enumerate(rows, 1):
        terms = [f"{'+' if c > 0 else '-'} {abs(c)} x{variable}" for variable, c in row.terms.items()]
        lines.append(f" c{index}: {_wrapped(terms)} >= {row.least}")
    return "\n".join([*lines, "Binaries", " " + _wrapped([f"x{v}" for v in range(1, variables + 1)]), "End", ""])


def to_mps(instance: Problem) -> str:
    rows, variables = _linear(instance, "mps", in_floats=True)
    columns: list[list[str]] = [[] for _ in range(variables)]
    for index, row in enumerate(rows, 1):
        for variable, coefficient in row.terms.items():
            columns[variable - 1].append(f"    {f'x{variable}':8}  {f'c{index}':8}  {coefficient}")
    lines = ["NAME          fairreduce", "ROWS", " N  none", *(f" G  c{index}" for index in range(1, len(rows) + 1))]
    lines += ["COLUMNS", *(entry for column in columns for entry in column), "RHS"]
    lines += [f"    {'rhs':8}  {f'c{index}':8}  {row.least}" for index, row in enumerate(rows, 1)]
    return "\n".join([*lines, "BOUNDS", *(f" BV {'bound':8}  x{v}" for v in range(1, variables + 1)), "ENDATA", ""])
