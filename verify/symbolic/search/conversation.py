"""One search's exchange with z3: formulas go in, and models come back.

After `require(t)` for t = (∀ i < n: a(i) ≥ 1) ∧ a(0) ≤ 0, a model may well give the quantifier the value True.
"""

from __future__ import annotations

import re

from verify.runtime import Deadline, SolverFault
from verify.symbolic.proofs.ground import GroundText, addends, is_opaque
from verify.symbolic.smt import Z3Process
from verify.symbolic.terms import Bool, Int, PolynomialSum, Term, computed, smtlib

_MOST_STEPS, _STEPS_PER_UNIT = 3_000_000, 2


class TooHard(Exception):
    """z3 used up its steps on one query, or the search its work."""


class GroundModel:
    """z3's values for the opaque terms. They need not be values that a quantifier or a sum can really have."""

    def __init__(self, values: dict[Term, int]) -> None:
        self.values = values

    def value(self, term: Int) -> int:
        """`KeyError` if z3 has not been told of some part."""
        if not isinstance(term, Term):
            return term
        if (found := self.values.get(term)) is None:
            if is_opaque(term):
                raise KeyError(term)
            if isinstance(term, PolynomialSum):
                found = sum([factor * self.value(atom) for atom, factor in addends(term)])
            else:
                found = computed(term, self.value)
            self.values[term] = found
        return found


class Conversation(GroundText):
    def __init__(self, process: Z3Process, deadline: Deadline) -> None:
        super().__init__()
        self._process, self._deadline = process, deadline
        self._sent = self._steps = 0

    def start_over(self) -> None:
        """To be called when z3 has forgotten all that it was told."""
        self._sent = 0

    def work_since_asked(self) -> float:
        steps, self._steps = self._steps, 0
        return steps / _STEPS_PER_UNIT

    def model(self, assuming: Bool = True) -> GroundModel | None:
        if assuming is False:
            return None
        self.mention(assuming)
        news, self._sent = self.lines[self._sent :], len(self.lines)
        command = "(check-sat)" if assuming is True else f"(check-sat-assuming ({self.name(assuming)}))"
        check = f"(get-info :rlimit)(set-option :rlimit {_MOST_STEPS}){command}(set-option :rlimit 0)(get-info :rlimit)"
        reply = self._ask("\n".join([*news, check]))
        if not (found := re.fullmatch(r"\(:rlimit (\d+)\)\s*(\w+)\s*\(:rlimit (\d+)\)\s*", reply)):
            raise SolverFault(f"z3 answered {reply[:200]!r}")
        answer, self._steps = found[2], self._steps + int(found[3]) - int(found[1])
        if answer == "unsat":
            return None
        if answer == "unknown":
            raise TooHard
        values = smtlib.values_in(self._ask(f"(get-value (true {' '.join(self.opaque)}))"))
        return GroundModel({term: values[name] for name, term in self.opaque.items() if name in values})

    def _ask(self, commands: str) -> str:
        return self._process.ask(commands, self._deadline.left)
