"""A gadget's lemma as code: a function that says whether it holds in one case, and the small cases to try.

    @states(COUNTERWEIGHT, lambda: product(sequences(range(4), longest=3), range(8)))
    def _an_even_split_exists_just_if_the_target_is_reached(numbers, target): ...

The function calls the same code as the rules do, and decides by brute force. Only the tests run it.
"""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, TypeVar

from gadgets.gadget import Gadget

Case = tuple[Any, ...]
Statement = TypeVar("Statement", bound=Callable[..., bool])


class GadgetLemma(NamedTuple):
    holds: Callable[..., bool]
    cases: Callable[[], Iterable[Case]]
    """Each case is a tuple of arguments for `holds`. They are made on demand, so that importing costs nothing."""

    def counterexample(self) -> Case | None:
        return next((case for case in self.cases() if not self.holds(*case)), None)


LEMMAS: dict[Gadget, GadgetLemma] = {}


def states(gadget: Gadget, cases: Callable[[], Iterable[Case]]) -> Callable[[Statement], Statement]:
    """Mark a function as the lemma of a gadget."""

    def register(holds: Statement) -> Statement:
        LEMMAS[gadget] = GadgetLemma(holds, cases)
        return holds

    return register
