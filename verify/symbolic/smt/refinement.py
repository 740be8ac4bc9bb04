"""Finding a true model by asking z3 easier questions, and adding what each false model overlooks."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from verify.runtime import SolverFault, Unfollowable
from verify.symbolic.smt.model import Model
from verify.symbolic.smt.polynomials import contradiction
from verify.symbolic.smt.products import general_facts, local_facts
from verify.symbolic.smt.session import Session
from verify.symbolic.terms import Bool, Term, notes

Refiner = Callable[[Model], Bool | None]
"""Given a model, a case of some statement about every solution that the model breaks; None if it breaks none."""


class NeedsRealProducts(Exception):
    """Linear facts about products have not settled the query."""


def conjuncts_of(claim: Bool) -> Sequence[Bool]:
    return claim.args if isinstance(claim, Term) and claim.op == "and" else [claim]


def true_model(
    session: Session, asserted: list[Bool], refiners: Sequence[Refiner] = (), local_rounds: float = float("inf")
) -> Model | None:
    """A model of `asserted`, which the session's scope must hold. Whatever is added is added to both."""
    while found := session.model():
        products = [node for node in found.given if node.op == "mul"]
        model = Model({node: value for node, value in found.given.items() if node.op != "mul"})
        cases = [case for refine in refiners if (case := refine(model)) is not None]
        if cases and all(map(model.value, cases)):
            raise Unfollowable("a problem's definition acts differently on unknowns and on plain values")
        if not cases and all(map(model.value, asserted)):
            return model
        # A case that z3's own products satisfy would not move it on.
        is_stuck, facts = all(map(found.value, cases)), general_facts(found, products)
        cases = [part for case in cases for part in conjuncts_of(case) if part not in asserted]
        if is_stuck and not facts:
            stated = [claim for claim in (*asserted, *cases) if claim not in notes("facts about products")]
            fact = contradiction(session, found, stated)
            facts = [] if fact is None or found.value(fact) else [fact]
        if is_stuck and not facts:
            facts, local_rounds = local_facts(found, products), local_rounds - 1
            if not facts:
                raise SolverFault("a solver's model does not satisfy the query")
            if local_rounds < 0:
                raise NeedsRealProducts
        notes("facts about products").update(dict.fromkeys(facts))
        cases += facts
        asserted += cases
        session.add(cases)
    return None
