"""A "no", or "nothing is better", as an unsatisfiable CNF with a DRAT proof. CaDiCaL writes it; `drat` checks it."""

from __future__ import annotations

from pathlib import Path

from reductions.errors import InputError
from reductions.formats.json_text import format_json, parse_json
from reductions.formats.reading import load
from reductions.formats.text import make_folder, read_text, write_text
from reductions.limits import brief
from reductions.problems import Problem
from reductions.problems.spaces import Solution
from reductions.wording import counted
from verify.certificates.drat import check_refutation, steps_of
from verify.certificates.obstructions import Rejected, require
from verify.exports import Cnf, cnf_of
from verify.runtime import Deadline, SolverFault
from verify.symbolic.smt import SatSolver

CLAIM, _INSTANCE, _FORMULA, _PROOF = "claim.json", "instance.json", "formula.cnf", "proof.drat"
_CONFLICTS_PER_TURN = 20_000


class NoProof(InputError):
    """The answer cannot be stated as one formula."""


def _formula(instance: Problem, optimum: Solution | None) -> Cnf:
    try:
        return cnf_of(instance, better_than=optimum)
    except InputError as error:
        raise NoProof(f"no proof can be written: {error}") from None


def _refutation(formula: Cnf, deadline: Deadline) -> str:
    from pysat.solvers import Solver

    if [] in formula.clauses:
        return "0\n"
    with Solver(name="cadical195", bootstrap_with=formula.clauses, with_proof=True) as solver:
        while (answer := SatSolver.limited(solver, [], _CONFLICTS_PER_TURN)) is None:
            deadline.check()
        if answer:
            raise SolverFault("the solvers disagree: CaDiCaL has a solution where none was to exist")
        # A formula that propagation refutes gets no step at all.
        return "\n".join([*(step for step in solver.get_proof() if step.strip() != "0"), "0", ""])


def write_proof(instance: Problem, optimum: Solution | None, folder: Path, deadline: Deadline) -> None:
    """That a question has no certificate, or that no solution beats `optimum`. The claim is written last."""
    formula = _formula(instance, optimum)
    proof = _refutation(formula, deadline)
    solution = None if optimum is None else instance.space().dump(optimum)
    claim = {"format": 1, "status": "no" if optimum is None else "optimal", "solution": solution}
    make_folder(folder)
    for name, text in [
        (_INSTANCE, format_json(instance.to_json()) + "\n"),
        (_FORMULA, formula.text()),
        (_PROOF, proof),
        (CLAIM, format_json(claim) + "\n"),
    ]:
        write_text(folder / name, text)


def check_proof(folder: Path, problems: list[type[Problem]], deadline: Deadline) -> tuple[str, str, Problem]:
    """The status that the folder proves, the argument, and the instance; or `Rejected`."""
    instance, claim = load(folder / _INSTANCE, also=problems).instance, parse_json(read_text(folder / CLAIM))
    require(isinstance(claim, dict) and claim.get("status") in ("no", "optimal"), f"{CLAIM} holds no claim")
    optimum = None
    if claim["status"] == "optimal":
        try:
            optimum = instance.space().load(claim.get("solution"))
        except InputError as error:
            raise Rejected(f"the solution in {CLAIM} is none: {error}") from None
        require(not instance.is_question and instance.is_feasible(optimum), "the claimed optimum is not feasible")
    formula = _formula(instance, optimum)
    is_encoding = read_text(folder / _FORMULA) == formula.text()
    require(is_encoding, f"{_FORMULA} is not the encoding of the instance and the claim")
    try:
        steps = list(steps_of(read_text(folder / _PROOF)))
        check_refutation(formula.clauses, steps, deadline)
    except Rejected as reason:
        raise Rejected(f"the checker does not accept {_PROOF}: {reason}") from None
    sought = "a solution" if optimum is None else f"a better solution than {brief(claim['solution'])}"
    argument = f"a DRAT proof of {counted(len(steps), 'steps')} shows that the formula for {sought} is unsatisfiable"
    return claim["status"], argument, instance
