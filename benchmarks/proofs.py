"""The largest shape of each rule that the symbolic method proves in a given time."""

from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

from benchmarks.reporting import publish, table, timed
from reductions import all_rules
from reductions.problems.shapes import describe_shape
from reductions.user_files import rule_named as rule
from verify.checking.subjects.rules.rule_subject import RuleSubject
from verify.proving.shape_proof import prove_shape
from verify.runtime.clock import Deadline
from verify.symbolic.smt.session import Limits

SECONDS = 5
HAND_WRITTEN = [
    ("public-leximin-to-decision-leximin", {"agents": 2, "goods": 6, "k": 3}, "13"),
    ("public-leximin-to-decision-leximin", {"agents": 3, "goods": 4, "k": 3}, "4"),
    ("equal-partition-to-public-mnw", {"numbers": 6}, "1.5"),
    ("equal-partition-to-public-leximin", {"numbers": 10}, "0.1"),
    ("monotone-sat-to-public-leximin", {"variables": 16, "clauses": 16, "k": 8}, "0.1"),
    ("regular-set-packing-to-public-mnw", {"elements": 4, "sets": 4, "width": 2, "k": 2}, "0.4"),
]
PLAIN_PYTHON = [
    ("tests/trials/right/complement.py", {"vertices": 24, "k": 12}),
    ("tests/trials/right/set_cover.py", {"elements": 24, "sets": 24, "k": 12}),
    ("vertex-cover-to-set-cover", {"vertices": 16, "k": 8}),
    ("vertex-cover-to-dominating-set", {"vertices": 16, "k": 8}),
    ("3-sat-to-independent-set", {"variables": 4, "clauses": 8, "width": 3}),
    ("3-sat-to-3-colouring", {"variables": 4, "clauses": 8, "width": 3}),
]


def attempt(id, shape, seconds):
    proof, spent = timed(lambda: prove_shape(RuleSubject(rule(id)), shape, Limits(Deadline(seconds)), set()))
    assert proof.status in ("proved", "stopped"), (id, shape, proof)
    numbers = f"≤ {proof.bound}" if proof.bound else "unbounded" if rule(id).source.has_numbers() else "none"
    return proof.status == "proved" and [f"`{id}`", f"`{describe_shape(shape)}`", numbers, f"{spent:.1f}"]


def shape_of(problem, size):
    """Two agents, short clauses, a middling k, and every other dimension as large as `size`."""
    fixed = {"agents": 2, "width": {"sat": 5, "3-sat": 3}.get(problem.id, 2)}
    shape = {name: fixed.get(name, size) for name in problem.dimensions()}
    return shape | ({"k": max(size // 2, 2 if size > 2 else 1)} if "k" in problem.fields else {})


def largest(id):
    best, first = [f"`{id}`", "none", "", ""], 3 if rule(id).hypotheses else 2
    sizes = [*range(first, 9), 10, 12, 14, 16, 20, 24, 32, 48]
    for size in (size for size in sizes if rule(id).source.id != "equal-partition" or size % 2 == 0):
        if not (row := attempt(id, shape_of(rule(id).source, size), SECONDS)):
            break
        best = row
    return best


if __name__ == "__main__":
    rows = [[*attempt(id, shape, 30), theirs] for id, shape, theirs in HAND_WRITTEN]
    publish("hand-written", table(["Rule", "Shape", "Numbers", "Seconds", "A hand-written encoding"], rows))
    rows = [attempt(id, shape, 30) for id, shape in PLAIN_PYTHON]
    publish("plain-python", table(["Rule", "Shape", "Numbers", "Seconds"], rows))
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        publish(
            "proofs", table(["Rule", "Shape", "Numbers", "Seconds"], pool.map(largest, [r.id for r in all_rules()]))
        )
