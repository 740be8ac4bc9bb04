"""`z3`: run the problem's own definition on an unknown solution, and ask z3 for values."""

from __future__ import annotations

import math
from collections.abc import Iterator

from reductions.problems import Problem
from reductions.problems.allocation import Allocation
from reductions.problems.problem import is_as_good, is_better
from reductions.problems.spaces import Solution
from reductions.problems.welfare import Nash
from verify.runtime import OutOfEffort, OutOfTime, Unfollowable
from verify.solving.base import CannotFollow, Search, Solver
from verify.solving.refinement import Refinement
from verify.symbolic.fixed_size import SMALL_BOUND, Asker, Explorer, Layout, SymbolicChooser, under
from verify.symbolic.smt import Limits, open_session, true_model

MAX_CHOICES = 20_000
MAX_PRODUCT_BITS = 200_000


class Z3(Solver):
    name = "z3"

    def refusal(self, instance: Problem) -> str | None:
        if sum(min(radix, 128) for radix in instance.space().radices) > MAX_CHOICES:
            return f"a solution is made of more than {MAX_CHOICES:,} choices"
        if isinstance(instance, Allocation) and instance.order is Nash and instance.threshold not in (0, 1):
            ceiling = (instance.item_count << instance.measures()["bits"]).bit_length()
            if instance.population * ceiling > MAX_PRODUCT_BITS:
                return f"the product of the utilities may have more than {MAX_PRODUCT_BITS:,} bits"
        return None

    def reads(self, instance: Problem) -> bool:
        return True

    def find(self, search: Search) -> None:
        list(self._solutions(search, with_ties=False))

    def find_all(self, search: Search) -> Iterator[Solution]:
        return self._solutions(search, with_ties=True)

    def _solutions(self, search: Search, with_ties: bool) -> Iterator[Solution]:
        left = search.effort_limit - search.effort
        with open_session(
            Limits(search.deadline, None if left == math.inf else left * 1e6, seed=search.seed)
        ) as session:
            try:
                yield from self._models(search, Asker(Explorer(session, SMALL_BOUND)), with_ties)
            except Unfollowable as reason:
                raise CannotFollow(f"z3 cannot follow the definition of {search.instance.id}: {reason}") from None
            except OutOfTime:
                if search.deadline.left == 0 or left == math.inf:
                    raise
                raise OutOfEffort from None
            finally:
                search.effort += session.work / 1e6

    def _models(self, search: Search, asker: Asker, with_ties: bool) -> Iterator[Solution]:
        instance, session, condition = search.instance, asker.explorer.session, asker.truth
        layout = asker.computed(lambda: Layout(instance.space()))
        candidate = asker.unknown(layout, SymbolicChooser("x"))
        refinement = Refinement(asker, instance, candidate)
        unknown, asserted = candidate.solution, [refinement.accepted()]
        # A solution has finitely many values, so facts about products always settle a query.
        with session.scope(asserted, opaque_products=True):
            improving = list(asserted)
            with session.scope([], opaque_products=True):
                while model := true_model(session, improving, [refinement]):
                    search.offer(under(model, unknown))
                    if instance.is_question:
                        break
                    improving.append(condition(lambda: is_better(instance, unknown, search.value), asserted[0]))
                    session.add(improving[-1:])
            if search.best is None or not with_ties:
                return
            asserted.append(
                instance.is_question or condition(lambda: is_as_good(instance, unknown, search.value), asserted[0])
            )
            session.add(asserted[-1:])
            while model := true_model(session, asserted, [refinement]):
                yield under(model, unknown)
                session.add([candidate.differs_from(model)])
