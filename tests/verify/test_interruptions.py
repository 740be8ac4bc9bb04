"""A watchdog may strike at any instruction."""

import dis
import signal
import sys

import pytest
from pysat import solvers

from reductions import rule
from reductions.problems import Partition
from verify.checking import RuleSubject
from verify.checking.subjects.subject import Effort
from verify.checking.tasks import examining
from verify.runtime import Stuck, place_of_error, watchdog


def pairs():
    found = []
    for i in range(2):
        for j in range(2):
            if i != j:
                found.append((i, j))


def stopped_at(offset):
    """The error of a watchdog that strikes at one instruction of `pairs`, if that is run."""

    def trace(frame, event, _):
        frame.f_trace_opcodes = True
        if event == "opcode" and frame.f_lasti == offset:
            raise Stuck
        return trace

    outer = sys.gettrace()
    sys.settrace(lambda frame, *rest: trace(frame, *rest) if frame.f_code is pairs.__code__ else None)
    try:
        pairs()
    except Stuck as stop:
        stop.__traceback__.tb_next.tb_next = None  # Leave out the tracer's own frame.
        return stop
    finally:
        sys.settrace(outer)


def test_code_that_is_stopped_at_an_instruction_without_a_line_is_still_placed():
    lineless = [step.offset for step in dis.get_instructions(pairs) if step.positions.lineno is None]
    if not lineless:
        pytest.skip("this Python gives every jump a line")
    for offset in lineless:
        assert place_of_error(stopped_at(offset)).endswith("found.append((i, j))")


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="the watchdog uses no signal here")
def test_a_sat_solver_is_not_left_half_deleted(monkeypatch):
    """Deleting it a second time would end the whole process."""
    deleted = []

    def delete_and_strike(*handles):
        deleted.append(handles)
        if len(deleted) == 1:
            signal.raise_signal(signal.SIGALRM)

    monkeypatch.setattr(solvers.pysolvers, "cadical195_del", delete_and_strike)
    solver = solvers.Solver("cadical195")
    with watchdog(1e6):
        solver.delete()
    solver.delete()
    assert len(deleted) == 1


def test_a_strike_in_our_own_code_is_not_blamed_on_a_users_loop(monkeypatch):
    """On a busy machine, the comparison of solvers may outlast the time for one instance."""
    source, subject = Partition(numbers=[1, 1]), RuleSubject(rule("partition-to-bin-packing"))
    ours = {"Stuck": Stuck}
    exec(compile("def examine(*_): raise Stuck", examining.__file__, "exec"), ours)
    monkeypatch.setattr(subject, "examine", ours["examine"])
    assert examining.examine(subject, source, Effort(), examining.TaskTimer(600)).answer == "skipped"
