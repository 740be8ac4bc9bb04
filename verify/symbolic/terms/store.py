"""Where terms live. Within one store, equal terms are one object:

    with fresh_store():
        assert terms.add(a, b) is terms.add(b, a)

So a rule and a problem's definition share whatever they have in common, before any solver runs.
"""

from __future__ import annotations

import threading
from collections import defaultdict
from collections.abc import Callable, Container, Hashable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import wraps
from typing import Any, Generic, TypeVar, TypeVarTuple

from verify.symbolic.terms.nodes import Int, Term

Made = TypeVar("Made", bound=Term)
Arguments = TypeVarTuple("Arguments")
Key = TypeVar("Key")
Entry = TypeVar("Entry")


class Store:
    def __init__(self, writes_out: bool = True) -> None:
        self.writes_out = writes_out
        """Whether a quantifier or a sum over a short range of unknown length is replaced by its cases."""
        self.terms: dict[Hashable, Any] = {}
        self.requests = 0
        """How often a term was asked for. It measures work, and is the same in every run."""
        self.memos: defaultdict[Hashable, dict[Any, Any]] = defaultdict(dict)


class _Current(threading.local):
    store: Store


_current = _Current()


@contextmanager
def using_store(store: Store) -> Iterator[Store]:
    outer = getattr(_current, "store", None)
    _current.store = store
    try:
        yield store
    finally:
        _current.store = outer or Store()


def fresh_store(writes_out: bool = True) -> AbstractContextManager[Store]:
    return using_store(Store(writes_out))


def interned(kind: Callable[[*Arguments], Made], *arguments: *Arguments) -> Made:
    """`kind(*arguments)`, or the equal term that was made before."""
    store = _current.store
    store.requests += 1
    term: Made | None = store.terms.get(key := (kind, arguments))
    if term is None:
        term = store.terms[key] = kind(*arguments)
        term.id = len(store.terms)
    return term


def writes_out() -> bool:
    return _current.store.writes_out


def all_terms() -> list[Term]:
    """Every term that has been made, the oldest first."""
    return list(_current.store.terms.values())


def term_count() -> int:
    return len(_current.store.terms)


class Memo(Generic[Key, Entry]):
    """A dict for each store, for what has been worked out about its terms. Calling the memo gives the current one."""

    def __call__(self) -> dict[Key, Entry]:
        return _current.store.memos[self]


def memoised(function: Callable[[*Arguments], Entry]) -> Callable[[*Arguments], Entry]:
    """As `functools.cache`, for as long as the current store lives."""
    memo = Memo[tuple[*Arguments], Entry]()

    @wraps(function)
    def remembering(*arguments: *Arguments) -> Entry:
        if arguments not in (known := memo()):
            known[arguments] = function(*arguments)
        return known[arguments]

    return remembering


def in_order(roots: Iterable[Int], skip: Container[Int] = ()) -> list[Term]:
    """All terms inside `roots`, each after its parts, without going into those in `skip`."""
    seen = {root for root in roots if isinstance(root, Term) and root not in skip}
    waiting = list(seen)
    while waiting:
        for part in waiting.pop().parts:
            if part not in seen and part not in skip:
                seen.add(part)
                waiting.append(part)
    return sorted(seen, key=lambda term: term.id)
