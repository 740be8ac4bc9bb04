"""Finding a model by asking z3 easier questions, and adding a fact that rules out each wrong answer.

Two things are left out of the first question. A product of unknowns is just another variable, so z3 may answer
x = 2, y = 3, xy = 7; a fact from `products` or `polynomials` then excludes that. And a statement about every solution,
such as "none is accepted", is left to a `Refiner`, which adds it for one solution at a time.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from verify.runtime import SolverFault, Unfollowable
from verify.symbolic.smt.model import Model
from verify.symbolic.smt.polynomials import contradiction
from verify.symbolic.smt.products import general_facts, local_facts
from verify.symbolic.smt.session import Session
from verify.symbolic.terms import And, Bool, Memo, Multiplication

Refiner = Callable[[Model], Bool | None]
"""Given a model, a case of some statement about every solution that the model breaks; None if it breaks none."""
_PRODUCT_FACTS = Memo[Bool, None]()
"""The facts about products that were added, as against what the query itself states."""


class NeedsRealProducts(Exception):
    """Linear facts about products have not settled the query."""


def conjuncts_of(claim: Bool) -> Sequence[Bool]:
    return claim.operands if isinstance(claim, And) else [claim]


def true_model(
    session: Session, asserted: list[Bool], refiners: Sequence[Refiner] = (), local_rounds: float = float("inf")
) -> Model | None:
    """A model of `asserted`, which the session's scope must hold. Whatever is added is added to both."""
    while found := session.model():
        products = [unknown for unknown in found.given if isinstance(unknown, Multiplication)]
        model = Model(
            {unknown: value for unknown, value in found.given.items() if not isinstance(unknown, Multiplication)}
        )
        cases = [case for refine in refiners if (case := refine(model)) is not None]
        if cases and all(map(model.value, cases)):
            raise Unfollowable("a problem's definition acts differently on unknowns and on plain values")
        if not cases and all(map(model.value, asserted)):
            return model
        # A case that already holds with z3's wrong products would not exclude this model.
        is_stuck, facts = all(map(found.value, cases)), general_facts(found, products)
        cases = [part for case in cases for part in conjuncts_of(case) if part not in asserted]
        if is_stuck and not facts:
            stated = [claim for claim in (*asserted, *cases) if claim not in _PRODUCT_FACTS()]
            fact = contradiction(session, found, stated)
            facts = [] if fact is None or found.value(fact) else [fact]
        if is_stuck and not facts:
            facts, local_rounds = local_facts(found, products), local_rounds - 1
            if not facts:
                raise SolverFault("a solver's model does not satisfy the query")
            if local_rounds < 0:
                raise NeedsRealProducts
        _PRODUCT_FACTS().update(dict.fromkeys(facts))
        cases += facts
        asserted += cases
        session.add(cases)
    return None
