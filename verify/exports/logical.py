"""A yes/no instance as DIMACS CNF or as SMT-LIB; or, as CNF, the question whether a solution can be beaten."""

from collections.abc import Hashable
from fractions import Fraction
from functools import reduce
from typing import NamedTuple

from reductions.errors import InputError
from reductions.problems import Problem, Sat, ThreeSat
from reductions.problems.welfare import Leximin, Nash
from verify.exports.linear import inequalities, program_for, require_question, welfare_threshold
from verify.solving import Program, WelfareCircuit
from verify.symbolic.smt import Circuit, Sum
from verify.symbolic.terms.smtlib import constant

MAX_PRODUCT_BITS = 1_000


class Cnf(NamedTuple):
    comment: str
    variables: int
    clauses: list[list[int]]

    def text(self) -> str:
        lines = (" ".join(map(str, [*clause, 0])) for clause in self.clauses)
        return "\n".join([f"c {self.comment}", f"p cnf {self.variables} {len(self.clauses)}", *lines, ""])


def _require_short_product(program: Program, format: str) -> None:
    sizes = (sum(c for c, _ in terms).bit_length() or 1 for terms in program.utilities)
    if sum(size * weight for size, weight in zip(sizes, program.weights)) > MAX_PRODUCT_BITS:
        raise InputError(f"{format} would need a product of more than {MAX_PRODUCT_BITS:,} bits")


def _has_product(instance: Problem, program: Program, format: str) -> bool:
    if not isinstance(welfare_threshold(instance), int) or instance.threshold <= 1:
        return False
    _require_short_product(program, format)
    return True


def _product(factors: list[Sum], program: Program) -> Sum:
    return reduce(Sum.times, [factor for factor, weight in zip(factors, program.weights) for _ in range(weight)])


def _beats(value: int | Fraction | Nash | Leximin, program: Program, circuit: Circuit, welfare: WelfareCircuit) -> int:
    if isinstance(value, Leximin):
        return welfare.may_reach(value, strictly=True)
    if not isinstance(value, Nash):
        assert program.objective
        terms, offset = program.objective
        return Sum(circuit, terms).at_least(program.score_for(value) + 1 - offset)
    if not program.weights:
        return -circuit.true
    _require_short_product(program, "cnf")
    # An agent with nothing counts as a factor of 1.
    factors = [Sum(circuit, [*terms, (1, -u.at_least(1))]) for terms, u in zip(program.utilities, welfare.utilities)]
    positive = welfare.reaching(1)
    tied = circuit.all_of([positive.at_least(value.positive), _product(factors, program).at_least(value.product + 1)])
    return circuit.any_of([positive.at_least(value.positive + 1), tied])


def cnf_of(instance: Problem, better_than: Hashable = None) -> Cnf:
    """Satisfiable just if the instance accepts a solution; given one, just if another has a better objective."""
    program = program_for(instance, "cnf")
    comment = f"{instance.id}: the first {program.variables} variables are the solution"
    if type(instance) in (Sat, ThreeSat) and isinstance(instance, Sat):
        return Cnf(comment, instance.variables, list(map(list, instance.clauses)))
    circuit = Circuit(program)
    welfare = WelfareCircuit(circuit, program)
    if better_than is not None:
        circuit.clauses.append([_beats(instance.objective(better_than), program, circuit, welfare)])
    elif _has_product(instance, program, "cnf"):
        circuit.clauses.append([_product(welfare.utilities, program).at_least(instance.threshold)])
    elif welfare_threshold(instance) is not None:
        circuit.clauses.append([welfare.may_reach_threshold(instance.threshold)])
    return Cnf(comment, circuit.variables, circuit.clauses)


def to_cnf(instance: Problem) -> str:
    require_question(instance, "cnf")
    return cnf_of(instance).text()


def _sum(terms: list[tuple[int, int]]) -> str:
    return f"(+ 0 0 {' '.join(f'(ite x{variable} {constant(c)} 0)' for c, variable in terms)})"


def to_smt2(instance: Problem) -> str:
    require_question(instance, "smt2")
    program = program_for(instance, "smt2")
    rows, has_product = inequalities(instance, program), _has_product(instance, program, "smt2")
    lines = ["(set-option :produce-models true)", f"(set-logic {'QF_NIA' if has_product else 'QF_LIA'})"]
    lines += [f"(declare-const x{variable} Bool)" for variable in range(1, program.with_helpers + 1)]
    lines += [f"(assert (>= {_sum([(c, v) for v, c in row.terms.items()])} {constant(row.least)}))" for row in rows]
    if has_product:
        lines += [f"(define-fun u{agent} () Int {_sum(terms)})" for agent, terms in enumerate(program.utilities)]
        factors = " ".join(f"u{agent}" for agent, weight in enumerate(program.weights) for _ in range(weight))
        lines.append(f"(assert (>= (* 1 {factors}) {instance.threshold}))")
    return "\n".join([*lines, "(check-sat)", "; For a solution to lift, add: (get-model)", ""])
