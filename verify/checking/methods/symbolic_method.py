"""The symbolic method: prove the subject for one shape after another, smallest first, until the budget is used.

A shape fixes the sizes, such as 2 agents and 3 goods, and leaves the contents unknown.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial
from itertools import product

from reductions.errors import InputError
from reductions.formats.text import make_folder
from reductions.problems.chooser import Shape
from reductions.problems.shapes import describe_shape, weight_of
from verify.checking.budgets import PROOF_WORK, PROOF_WORK_TO_MEET_BOTH_ANSWERS, SHARE_OF_ONE_SHAPE
from verify.checking.subjects.subject import Answer, Subject
from verify.checking.tasks.examining import Obstacle, TaskTimer
from verify.checking.tasks.kinds import SymbolicTask, Task
from verify.checking.tasks.options import Options
from verify.checking.tasks.tally import ShapeEntry, Tally
from verify.proving import ShapeProof, prove_shape
from verify.runtime import Deadline, Stuck, place_of_error, watchdog
from verify.symbolic.smt import Limits

_REMEDY = "Rewrite that line, or accept the searches alone with --method exhaustive --method random --method wide"
_LARGEST_SIDE, _SECONDS_PER_QUERY = 32, 5


def plan(subject: Subject, options: Options) -> list[Task]:
    if options.chosen_shapes(subject) == []:
        raise InputError(f"{subject.id} is not checked on sources with a threshold; leave it out of the shape")
    if options.smt2 is not None:
        make_folder(options.smt2)
    return [SymbolicTask()]


def _ladder(subject: Subject) -> Iterator[Shape]:
    """The shapes in order of their largest dimension, so that those proved can be summed up as "at most n of each"."""
    bounds = subject.problem.dimensions()
    for side in range(_LARGEST_SIDE + 1):
        ranges = [range(max(least, side > 2), min(side, most or side) + 1) for least, most in bounds.values()]
        for sizes in sorted((sizes for sizes in product(*ranges) if max(sizes, default=0) == side), key=sum):
            yield from sorted(subject.shapes(dict(zip(bounds, sizes))), key=partial(weight_of, subject.problem))


def run(subject: Subject, options: Options, tally: Tally, timer: TaskTimer) -> None:
    given, deadline = options.chosen_shapes(subject), timer.deadline
    seconds = deadline.within(math.inf)
    budget = None if given or options.time_limit else PROOF_WORK * 1e6 * options.effort
    spent, too_hard = 0.0, list[Shape]()
    for shape in given or _ladder(subject):
        if not given and any(_is_as_large(subject, shape, other) for other in too_hard):
            continue
        # Alone, a proof says too little until it has met both answers, so it may go on for longer to meet them.
        is_lacking = subject.needs_both_answers and not (tally.answers["yes"] and tally.answers["no"])
        whole = budget and max(budget, PROOF_WORK_TO_MEET_BOTH_ANSWERS * 1e6 * is_lacking * (len(options.methods) == 1))
        if deadline.left == 0 or (whole and spent >= whole):
            tally.note = f"stopped before {describe_shape(shape)}" + (f"; {tally.note}" if tally.note else "")
            tally.obstacle = f"{tally.note}: the time ran out; raise --time-limit" if given else ""
            return
        timer.tick()
        own_time = Deadline(deadline.within(seconds if given else seconds * SHARE_OF_ONE_SHAPE))
        work = whole and min(whole * SHARE_OF_ONE_SHAPE, whole * 1.1 - spent)
        limits = Limits(own_time, work, whole and _SECONDS_PER_QUERY * max(options.effort, 1), options.seed)
        proof = _prove(subject, shape, limits, tally, options.smt2)
        spent += proof.work
        if proof.status == "proved":
            for answer in proof.witnesses:
                tally.answers[answer] += answer != "skipped"
            tally.shapes.append(
                ShapeEntry(
                    shape=shape,
                    bound=proof.bound,
                    why_bounded=proof.note or None,
                    paths=proof.paths,
                    queries=proof.queries,
                )
            )
        elif proof.suspect is not None:
            tally.suspect = proof.suspect.to_json()
            return
        elif proof.status == "empty":
            tally.empty += [dict(shape)] * (proof.bound is None)
        elif proof.status == "unfollowable":
            raise Obstacle(f"{describe_shape(shape)} was not proved: {proof.note}. {_REMEDY}")
        elif given:
            raise Obstacle(f"{describe_shape(shape)} was not proved: {proof.note}; raise --time-limit")
        else:
            tally.note = tally.note or f"{describe_shape(shape)} was not proved: {proof.note}"
            too_hard.append(shape)


def _prove(subject: Subject, shape: Shape, limits: Limits, tally: Tally, smt2: str | None) -> ShapeProof:
    wanted: set[Answer] = {
        answer for answer in ("yes", "no") if subject.needs_both_answers and not tally.answers[answer]
    }
    try:
        with watchdog(limits.deadline.within(1e9) + 0.2):
            return prove_shape(subject, shape, limits, wanted, smt2)
    except Stuck as stop:
        # The searches run the same code on plain values, and say so if it does not return there.
        return ShapeProof(
            shape, "stopped", note=f"the time ran out ({place_of_error(stop) or 'in a solver'})", work=limits.work or 0
        )


def _is_as_large(subject: Subject, shape: Shape, other: Shape) -> bool:
    return set(shape) >= set(other) and all(shape[name] >= other[name] for name in subject.problem.dimensions())
