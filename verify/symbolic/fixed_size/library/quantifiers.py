"""The model of `exists`, which ranges over a second space of solutions.

A small space is written out: over the subsets of one item, `exists(space, test)` is test({}) or test({item}). A large
one is read only for a solver that refines: it is tested on new unknowns, and on the witnesses that were found so far.
"""

from __future__ import annotations

from reductions.problems.quantifiers import Test, exists
from reductions.problems.spaces import Space
from reductions.problems.truths import as_truth
from verify.runtime import TooManyCases
from verify.symbolic.fixed_size.guards import current
from verify.symbolic.fixed_size.library.models import models
from verify.symbolic.fixed_size.problems.choosing import SymbolicChooser
from verify.symbolic.fixed_size.problems.layouts import WRITTEN_OUT, Digits, Layout
from verify.symbolic.fixed_size.values.kinds import truth
from verify.symbolic.fixed_size.values.merging import by_cases
from verify.symbolic.fixed_size.values.numbers import Whole, wrap
from verify.symbolic.smt import Bool, terms

_WRITTEN_OUT_WHEN_REFINING = 16


@models(as_truth)
def _as_truth(value: object, what: str) -> object:
    """It looks for slips on plain values, on which every test is run too."""
    return value


@models(exists)
def _exists(space: Space, test: Test) -> Whole:
    run, layout = current(), Layout(space)
    guesses = run.path.guesses
    rows = layout.all_digits(WRITTEN_OUT if guesses is None else _WRITTEN_OUT_WHEN_REFINING)
    if rows is None:
        if guesses is None:
            run.path.give_up(TooManyCases(f"a quantifier has more than {WRITTEN_OUT} cases"))
        # Some value of the fresh unknowns gives the true answer, so no real solution is lost.
        run.cache["quantifiers"] = number = run.cache.get("quantifiers", 0) + 1
        fresh = layout.unknown_digits(SymbolicChooser(f"{guesses.prefix}q{number}_"))
        rows = iter([fresh, *guesses.rows_for(layout)])

    def passes(digits: Digits) -> Bool:
        def tested(is_solution: bool) -> Whole:
            return is_solution and wrap(truth(run.call(test, (layout.solution(digits),), {})))

        fits = layout.fits(digits)
        return truth(by_cases([(fits, True), (terms.negation(fits), False)], tested))

    found: list[Bool] = []
    for digits in rows:
        found.append(passes(digits))
        if found[-1] is True:
            break
    return wrap(terms.disjunction(found))
