"""A series of queries about one store of terms, within limits on time and work.

    session.model_of([p, implication(p, q)])      a model in which p and q hold, from the SAT solver
    session.model_of([below(x, y), below(y, x)])  None, from z3

A solver that cannot tell raises `OutOfTime`, so None always means that there is no model.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from functools import cache

from verify.runtime import Deadline, OutOfTime, SolverFault
from verify.symbolic.smt.counting import compares_counts, counting_facts
from verify.symbolic.smt.model import Model
from verify.symbolic.smt.sat_backend import BooleanQuery, suits_sat
from verify.symbolic.smt.smtlib import assertion, name_of
from verify.symbolic.smt.translation import NotTranslated
from verify.symbolic.smt.z3_process import Z3Process, borrowed_z3
from verify.symbolic.terms import Bool, Store, Term, fresh_store, in_order
from verify.symbolic.terms.smtlib import values_in

# Work is counted, not timed, so that a run can be repeated. The weights make a unit about a microsecond.
_PER_TERM, _PER_CHARACTER, _PER_QUERY, _Z3_STEPS_PER_UNIT, _PER_SESSION = 6, 0.15, 500, 4, 6_000
_CONFLICTS_BEFORE_Z3 = 100_000


@dataclass
class Limits:
    deadline: Deadline
    work: float | None = None
    query_seconds: float | None = None
    seed: int = 0


@dataclass
class _Scope:
    conditions: list[Bool]
    opaque_products: bool
    declared: dict[Term, None] | None = None
    """The variables that z3 knows. None until z3 has been told of the scope."""
    told_z3: int = 0
    boolean: BooleanQuery | None = None
    told_sat: int | None = 0
    """None once the SAT solver has turned out to be no use."""


class Session:
    def __init__(self, borrow: Callable[[], Z3Process], store: Store, limits: Limits) -> None:
        self._borrow, self._store, self.limits = cache(borrow), store, limits
        self._scopes: list[_Scope] = []
        self._unsent = f"(set-option :smt.random_seed {limits.seed % 2**31})"
        self._z3_steps = 0
        self._charged: float = 0
        self.queries = 0

    @property
    def work(self) -> float:
        return self._charged + self._store.requests * _PER_TERM + self._z3_steps / _Z3_STEPS_PER_UNIT

    def charge(self, work: float) -> None:
        self._charged += work
        self.limits.deadline.check()
        if self.limits.work is not None and self.work > self.limits.work:
            raise OutOfTime("the budget was used up")

    @contextmanager
    def scope(self, conditions: Sequence[Bool], opaque_products: bool = False) -> Iterator[None]:
        """Assert conditions, and any that are added, for the length of a block. An opaque product is a variable."""
        self._scopes.append(scope := _Scope(list(conditions), opaque_products))
        try:
            yield
        finally:
            self._scopes.pop()
            self._unsent += "(pop)" * (scope.declared is not None)

    def add(self, conditions: Sequence[Bool]) -> None:
        self._scopes[-1].conditions += conditions

    def model_of(self, conditions: Sequence[Bool]) -> Model | None:
        if any(condition is False for condition in conditions):
            return None
        with self.scope(conditions):
            return self.model()

    def model(self, preferred: Mapping[Term, bool] | None = None) -> Model | None:
        """A model of what is asserted, or None if there is none. Not knowing is `OutOfTime`.

        The SAT solver tries the `preferred` values first.
        """
        self.queries += 1
        scope, asserted = self._scopes[-1], [condition for scope in self._scopes for condition in scope.conditions]
        if scope.told_sat is not None:
            news, scope.told_sat = asserted[scope.told_sat :], len(asserted)
            with suppress(NotTranslated):
                if suits_sat(in_order(news)) and (scope.boolean or not compares_counts(asserted)):
                    scope.boolean = scope.boolean or BooleanQuery(self.charge)
                    scope.boolean.add(news)
                    if preferred:
                        scope.boolean.prefer(preferred)
                    if (answer := scope.boolean.answer(_CONFLICTS_BEFORE_Z3)) is not None:
                        return scope.boolean.model() if answer else None
            scope.told_sat, scope.boolean = None, None
            scope.conditions += counting_facts(asserted, self.charge)
        return self._z3_model()

    def _tell_z3(self) -> dict[Term, None]:
        declared: dict[Term, None] = {}
        for scope in self._scopes:
            if scope.declared is None:
                scope.declared = dict(declared)
                self._unsent += "(push)"
            declared, news, scope.told_z3 = scope.declared, scope.conditions[scope.told_z3 :], len(scope.conditions)
            self._unsent += assertion(news, declared, scope.opaque_products) if news else ""
        return declared

    def _z3_model(self) -> Model | None:
        declared = self._tell_z3()
        self.charge(_PER_SESSION * (not self._z3_steps) + _PER_QUERY + len(self._unsent) * _PER_CHARACTER)
        steps = 0 if self.limits.work is None else int((self.limits.work - self.work) * _Z3_STEPS_PER_UNIT) + 1
        # The step limit is lifted again at once, since it would also cut a later push short.
        commands = f"(set-option :rlimit {min(steps, 2**32 - 1)})(check-sat)(set-option :rlimit 0)(get-info :rlimit)"
        reply, self._unsent = self._ask(self._unsent + commands), ""
        answer = re.fullmatch(r"(sat|unsat|unknown)\s+\(:rlimit (\d+)\)\s*", reply)
        if not answer:
            raise SolverFault(f"z3 answered {reply[:200]!r}")
        self._z3_steps = int(answer[2])
        if answer[1] == "unknown":
            self.charge(1)
            raise OutOfTime("z3 could not decide a query")
        return self._read_model(declared) if answer[1] == "sat" else None

    def _ask(self, commands: str) -> str:
        limit = self.limits.query_seconds
        return self._borrow().ask(commands, self.limits.deadline.within(limit) if limit else self.limits.deadline.left)

    def _read_model(self, declared: dict[Term, None]) -> Model:
        variables = {name_of(variable): variable for variable in declared}
        reply = self._ask(f"(get-value ({' '.join(variables)}))") if variables else ""
        found = values_in(reply)
        if len(found) != len(variables):
            raise SolverFault(f"z3 gave the model {reply[:200]!r}")
        return Model({variables[name]: value for name, value in found.items()})


@contextmanager
def open_session(limits: Limits) -> Iterator[Session]:
    """A session with a store of its own. z3 is started only when a query needs it."""
    with fresh_store() as store, ExitStack() as stack:
        yield Session(lambda: stack.enter_context(borrowed_z3()), store, limits)
