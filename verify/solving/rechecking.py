"""CPython has the last word on an answer that rests on the reader."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from weakref import WeakSet

from reductions.limits import brief
from reductions.problems import Problem
from reductions.problems.built_in import built_in_definition
from reductions.problems.problem import is_as_good, is_better
from reductions.problems.quantifiers import Witness
from reductions.problems.spaces import Solution
from verify.runtime import Deadline, OwnFault
from verify.solving.base import BRIEF, GLANCE, REPLAY, THOROUGH, Scrutiny, Search
from verify.solving.comparing import CPythonComparison, Misread, effort_of_one_run
from verify.solving.encodings import has_own_encoding
from verify.solving.enumeration import candidate_count, space_to_list

_MOST_EFFORT_TO_RECOVER = 60


@dataclass
class _Replay:
    misreadings: list[str] = field(default_factory=list)
    effort_left: float = 3 * REPLAY.effort
    """Quantifiers inside a definition can ask for thousands of enumerations."""


_replay: ContextVar[_Replay | None] = ContextVar("replay", default=None)
_misread_before: WeakSet[type[Problem]] = WeakSet()


@contextmanager
def without_the_reader() -> Iterator[list[str]]:
    """In this block, plain enumeration in CPython decides each answer and quantifier whose space is small enough.

    That is a count of solutions that takes a second or two. The solvers still run, so that the same solutions are
    listed as outside the block, but where they disagree they are overruled. The list gets a line for each such case.
    """
    token = _replay.set(replay := _Replay())
    try:
        yield replay.misreadings
    finally:
        _replay.reset(token)


def is_without_the_reader() -> bool:
    return (replay := _replay.get()) is not None and replay.effort_left > 0


def is_small_enough(instance: Problem) -> bool:
    """Whether `without_the_reader` would go through all of its solutions."""
    return candidate_count(space_to_list(instance)) <= REPLAY.effort / effort_of_one_run(instance)


def _scrutiny_for(instance: Problem, usual: Scrutiny | None) -> Scrutiny | None:
    """The tests compare the reading of every built-in problem with CPython, so those need less."""
    if usual and (is_without_the_reader() or type(instance) in _misread_before):
        return REPLAY._replace(samples=max(usual.samples, REPLAY.samples), reads_again=usual.reads_again)
    if usual and (has_own_encoding(instance) or built_in_definition(type(instance))):
        return None if usual is GLANCE else GLANCE if has_own_encoding(instance) else BRIEF
    return usual


def recheck(search: Search, listed: Collection[Solution] | None) -> None:
    """Raise `Misread` if CPython contradicts a finished search. `listed` is given if it is said to be complete."""
    instance, best = search.instance, search.best
    is_settled = instance.is_question and best is not None and listed is None
    if is_settled or (scrutiny := _scrutiny_for(instance, search.scrutiny)) is None:
        return
    space = instance.space()
    known = None if listed is None else {tuple(space.digits(solution)) for solution in listed}

    def test(solution: Solution) -> None:
        is_better_than_best = search.value is not None and is_better(instance, solution, search.value)
        is_missing = best is None or (known is not None and tuple(space.digits(solution)) not in known)
        is_missing = is_missing and (search.value is None or is_as_good(instance, solution, search.value))
        if (is_better_than_best or is_missing) and instance.accepts(solution):
            raise Misread(f"a solver missed the solution {brief(space.dump(solution))}", solution)

    comparison = CPythonComparison(instance, scrutiny, search.deadline, test)
    comparison.run(best)
    if replay := _replay.get():
        replay.effort_left -= comparison.spent
    else:
        search.effort += comparison.spent


def require_faithful_reading(instance: Problem) -> None:
    """Compare a compiled definition with CPython before it is written to a file. A mismatch is an `OwnFault`."""
    if not has_own_encoding(instance) and (scrutiny := _scrutiny_for(instance, THOROUGH)):
        try:
            CPythonComparison(instance, scrutiny, Deadline()).run()
        except Misread as mismatch:
            raise note_misreading(instance, mismatch) from None


def note_misreading(instance: Problem, cause: Exception) -> OwnFault:
    """Record a misreading, so that this problem's later answers are compared with CPython most closely."""
    is_quantifier = isinstance(instance, Witness)
    what = "the test of a quantifier" if is_quantifier else f"the definition of {instance.id}"
    if not is_quantifier:
        _misread_before.add(type(instance))
    if replay := _replay.get():
        replay.misreadings.append(f"{what} was misread: {cause}")
    return OwnFault(f"{what} was misread: {cause}")


def can_recover(instance: Problem) -> bool:
    """Whether plain enumeration would end within about a minute."""
    return candidate_count(space_to_list(instance)) <= math.ceil(_MOST_EFFORT_TO_RECOVER / effort_of_one_run(instance))
