"""The proof checker accepts what CaDiCaL writes, and nothing at all for a formula that has a solution."""

import hashlib
import random
from itertools import product

import pytest
from pysat.solvers import Solver

from tests.cases import case
from verify.certificates.drat import Step, check_refutation, steps_of
from verify.certificates.obstructions import Rejected
from verify.runtime import Deadline


def is_accepted(clauses, steps):
    try:
        check_refutation(clauses, steps, Deadline())
    except Rejected:
        return False
    return True


def is_satisfiable(clauses, variables):
    signs = product((1, -1), repeat=variables)
    return any(all(any(x * row[abs(x) - 1] > 0 for x in clause) for clause in clauses) for row in signs)


def drawn_clause(rng, variables, widths):
    """Literals may repeat or clash."""
    return [rng.choice((1, -1)) * rng.randint(1, variables) for _ in range(rng.choice(widths))]


def proof_by_cadical(clauses):
    with Solver(name="cadical195", bootstrap_with=clauses, with_proof=True) as solver:
        return None if solver.solve() else list(steps_of("\n".join([*solver.get_proof(), "0"])))


def is_allowed(clauses, steps):
    """Whether the checker takes every step, though they may end without a contradiction."""
    try:
        check_refutation(clauses, steps, Deadline())
    except Rejected as reason:
        return "without a contradiction" in str(reason)
    return True


@pytest.mark.parametrize("formulas", [case(500, is_extra=False), case(10_000, is_extra=True)])
def test_no_run_of_accepted_steps_refutes_a_satisfiable_formula(formulas):
    """Each proof grows by any random step that is accepted: deletions, units, RAT steps and fresh variables."""
    rng, deletions, not_implied = random.Random(formulas), 0, 0
    for _ in range(formulas):
        clauses = [drawn_clause(rng, 4, (1, 1, 2, 2, 3)) for _ in range(rng.randint(1, 7))]
        if not is_satisfiable(clauses, 4):
            continue
        steps, present = [], list(clauses)
        for _ in range(30):
            if rng.random() < 0.35:
                step = Step(True, rng.sample(clause := rng.choice(present), len(clause)))
            else:
                step = Step(False, rng.choice(present) if rng.random() < 0.1 else drawn_clause(rng, 6, (1, 1, 2, 3)))
            if is_allowed(clauses, [*steps, step]):
                steps.append(step)
                present.append(step.literals)
                deletions += step.is_deletion
                not_implied += not step.is_deletion and max(map(abs, step.literals)) > 4 and len(step.literals) == 1
        assert not is_accepted(clauses, [*steps, Step(False, [])]), (clauses, steps)
    assert min(deletions, not_implied) > formulas


def test_a_proof_is_accepted_but_no_damaged_copy_is_for_a_satisfiable_neighbour():
    rng, proofs, damaged = random.Random(0), 0, 0
    for _ in range(60):
        clauses = [drawn_clause(rng, 12, (2, 3, 3, 3, 3, 3)) for _ in range(60)]
        if (steps := proof_by_cadical(clauses)) is None:
            continue
        assert is_accepted(clauses, steps)
        while proof_by_cadical(clauses) is not None:
            dropped = clauses.pop(rng.randrange(len(clauses)))
        for _ in range(40):
            copy = list(steps)
            for _ in range(rng.randint(0, 6)):
                extra = [
                    Step(True, rng.choice(clauses)),
                    Step(False, dropped),
                    Step(False, drawn_clause(rng, 14, (1, 2))),
                ]
                copy.insert(rng.randrange(len(copy)), rng.choice([*extra, rng.choice(copy)]))
            assert not is_accepted(clauses, copy)
            damaged += 1
        proofs += 1
    assert proofs > 20 and damaged > 800


def test_a_definition_of_a_fresh_variable_is_a_valid_step():
    clauses = [[1, 2], [1, -2], [-1, 2], [-1, -2]]
    assert is_accepted(clauses, steps_of("3 -1 -2 0\n-3 1 0\n-3 2 0\nc a comment\n-3 0\n1 0\n0"))
    assert not is_allowed([[1, 2, 4]], list(steps_of("3 -1 0\n-3 2 0\n")))


@pytest.mark.parametrize("line", ["1 2", "1 0 2 0", "-0 0", "d", "1.0 0", "٣ 0", "1_0 0"])
def test_a_line_that_is_no_step_is_rejected(line):
    with pytest.raises(Rejected, match="line 2 is damaged"):
        list(steps_of(f"1 0\n{line}\n"))


def test_a_literal_whose_reason_is_deleted_cannot_be_flipped(cli, root):
    assert "rejected" in cli("confirm", root / "tests/files/false-no", code=1).out


def test_the_line_names_the_instance(cli, root):
    folder = root / "tests/files/proof-1"
    digest = hashlib.sha256((folder / "instance.json").read_bytes()).hexdigest()[:16]
    name = f"public-leximin with agents=3,goods=4,k=2, sha256 {digest}"
    assert name in " ".join(cli("confirm", folder).out.split())
    assert cli("confirm", folder, "--json").json[0]["instance"] == name
