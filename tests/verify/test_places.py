"""Pointing into a user's code wherever it was stopped."""

import dis
import sys

import pytest

from verify.runtime import Stuck, place_of_error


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
