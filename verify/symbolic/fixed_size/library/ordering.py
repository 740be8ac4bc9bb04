"""Models of `min`, `max` and sorting.

max(x, y)           y if x ≤ y else x
sorted([x, y])      [y if y < x else x, x if y < x else y]
"""

from __future__ import annotations

from contextlib import suppress
from functools import partial
from typing import Any

from verify.symbolic.fixed_size.guards import Unmergeable, current
from verify.symbolic.fixed_size.library.models import MODELS, AnyCallable, models
from verify.symbolic.fixed_size.values.iteration import for_each
from verify.symbolic.fixed_size.values.kinds import IterableValue, decided, entries, is_unknown, spread, truth
from verify.symbolic.fixed_size.values.merging import by_cases, either
from verify.symbolic.fixed_size.values.numbers import SymbolicInt, Whole, at_most, number_term
from verify.symbolic.fixed_size.values.operators import binary, kind_of, made
from verify.symbolic.fixed_size.values.sequences import Items
from verify.symbolic.smt import Bool, terms
from verify.symbolic.syntax.operators import Operator

_NONE = object()
Keyed = tuple[Any, Any]
"""The key that an item is compared by, and the item."""


def _keyed(iterable: IterableValue, key: AnyCallable | None) -> Items:
    """Pairs of a key and an item."""
    pairs = Items()
    for_each(iterable, lambda item: pairs.collect((item if key is None else current().call(key, (item,), {}), item)))
    return pairs


def _is_below(left: Any, right: Any, where: Bool) -> Bool:
    if isinstance(left, int) and isinstance(right, int):
        return terms.negation(at_most(number_term(right), number_term(left), where))
    return truth(
        by_cases(
            [(where, True), (terms.negation(where), False)], lambda asked: asked and binary(Operator.LT, left, right)
        )
    )


def _ties_look_alike(pairs: Items, key: AnyCallable | None) -> bool:
    """Whether items with equal keys are equal themselves, so that it does not matter which comes first."""
    keys = [own for own, _ in pairs.values]
    if key is None and all(kind_of(own) is int for own in keys):
        return True
    is_total = all(type(own) in (int, str, tuple) and not is_unknown(own) for own in keys)
    return is_total and (key is None or len(set(keys)) == len(keys))


def _extreme(
    wants_most: bool, first: Any, /, *others: Any, key: AnyCallable | None = None, default: Any = _NONE
) -> Any:
    if others and default is not _NONE:
        raise TypeError("a default cannot be given with several arguments")
    pairs = _keyed((first, *others) if others else first, key)
    ties_look_alike = _ties_look_alike(pairs, key)
    if pairs.is_loose and not ties_look_alike:
        raise Unmergeable("the result may depend on the order of a set")
    best: Any = None
    has_any: Bool = False
    for condition, (own, item), _ in pairs.entries():
        if has_any is False:
            best, has_any = (own, item), condition
            continue
        both = terms.conjunction([has_any, condition])
        low, high = (best[0], own) if wants_most else (own, best[0])
        is_better = (
            terms.negation(_is_below(high, low, both))
            if key is None and ties_look_alike
            else _is_below(low, high, both)
        )
        wins = terms.conjunction([condition, terms.implication(has_any, is_better)])
        chosen = either(wins, own, best[0])
        best, has_any = (
            (chosen, chosen if key is None else either(wins, item, best[1])),
            terms.disjunction([has_any, condition]),
        )
    if default is _NONE:
        current().fail_if(terms.negation(has_any), ValueError, "min or max of nothing")
        return best[1]
    return default if best is None else either(has_any, best[1], default)


MODELS[max], MODELS[min] = partial(_extreme, True), partial(_extreme, False)


@models(sorted)
def _sorted(iterable: IterableValue, /, *, key: AnyCallable | None = None, reverse: Whole = False) -> Any:
    return made(_in_order(iterable, key, decided(truth(reverse))))


@models(list.sort)
def _sort(items: Items, /, *, reverse: Whole = False) -> None:
    """With a key it is left to Python, which empties the list while it sorts."""
    items.become(_in_order(items, None, decided(truth(reverse))))


def _in_order(iterable: IterableValue, key: AnyCallable | None, reverse: bool) -> Items:
    pairs = _keyed(iterable, key)
    found = [(condition, own, item) for condition, (own, item), _ in entries(pairs)]
    is_loose = pairs.is_loose and not _ties_look_alike(pairs, key)
    choices = [spread(own) for _, own, _ in found]
    if (
        all(choices)
        and current().merges
        and not (pairs.is_dense and any(isinstance(own, SymbolicInt) for _, own, _ in found))
    ):
        rows = [
            (terms.conjunction([condition, c]), own, own if key is None else item)
            for (condition, _, item), cases in zip(found, choices)
            for c, own in cases or ()
        ]
        if not any(type(own) not in (int, bool, str, tuple) for _, own, _ in rows):
            with suppress(TypeError):  # Keys that cannot be compared may never be there together.
                rows.sort(key=lambda row: row[1], reverse=reverse)
                return Items((condition, item, is_loose) for condition, _, item in rows)
    if is_loose:
        raise Unmergeable("the result may depend on the order of a set")
    # Swapping only neighbours keeps equal items in their order, as Python does.
    row = [(own, item) for condition, own, item in found if decided(condition)]
    for end in range(1, len(row)):
        for place in range(end, 0, -1):
            left, right = row[place - 1], row[place]
            swap = _is_below(left[0], right[0], True) if reverse else _is_below(right[0], left[0], True)
            if swap is False and place == end:
                break
            swap = swap if current().merges else decided(swap)
            row[place - 1], row[place] = _pair(swap, right, left, key), _pair(swap, left, right, key)
    return Items.of(item for _, item in row)


def _pair(condition: Bool, then: Keyed, otherwise: Keyed, key: AnyCallable | None) -> Keyed:
    own = either(condition, then[0], otherwise[0])
    return own, own if key is None else either(condition, then[1], otherwise[1])
