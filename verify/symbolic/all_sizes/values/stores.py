"""Collections that change. Each keeps a log of what was written, and what it holds is worked out from that."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import Any

from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.blocks import exact, pinned
from verify.symbolic.all_sizes.values.kinds import CollectionRef, ItemBlock, either, holds, opened
from verify.symbolic.logic import Key, Term, terms, ways_to_precede

Log = list[tuple[str, ItemBlock]]
"""What was done, such as "add" or "set", and with which items."""
CONTENTS: dict[type, Callable[[CollectionRef, Log], Any]] = {}
"""For each kind of collection, how its log becomes a value."""
LAYOUT, VALUES = "layout", "values"


class MutableCollection:
    def __init__(self, kind: type, factory: type | None = None) -> None:
        reader = now()
        self.kind, self.factory = kind, factory
        self.indices, self.key, self.stamp = reader.indices, reader.key, reader.tick()
        self.given = {*reader.guard, *reader.once}
        self.is_frozen, self.last_write = False, self.stamp
        self.log: Log = []
        self.settings: list[tuple[str, Any, bool]] = []
        """For each item that any reading set or added to: the verb, the key, and whether the value was a number."""
        self.uses: set[str] = set()
        self.known: dict[Any, Any] = {}


def new(kind: type, blocks: Iterable[ItemBlock] = (), verb: str = "add", factory: type | None = None) -> CollectionRef:
    ref = CollectionRef(MutableCollection(kind, factory), now().indices)
    write(ref, verb, blocks)
    return ref


def kind_of_ref(ref: CollectionRef) -> type:
    return ref.store.factory if ref.bucket else ref.store.kind  # type: ignore[no-any-return]


def write(
    ref: CollectionRef, verb: str, blocks: Iterable[ItemBlock], changes: tuple[str, ...] = (LAYOUT, VALUES)
) -> None:
    reader, store = now(), ref.store
    if store.is_frozen:
        reader.refuse("a collection is changed after it was frozen or yielded")
    store.last_write = reader.tick()
    for what in changes:
        reader.note("writes", store.stamp, (store, what))
    shared = sum(mine is theirs for mine, theirs in zip(store.indices, reader.indices))
    if ref.arguments[:shared] != store.indices[:shared]:
        reader.refuse("a loop changes what another of its rounds made")
    is_meant = map(terms.equal, store.indices[shared:], ref.arguments[shared:])
    guard = terms.conjunction([*(part for part in reader.guard if part not in store.given), *is_meant])
    once = terms.conjunction(part for part in reader.once if part not in store.given)
    is_where_made = shared == len(store.indices) and reader.key[: len(store.key)] == store.key
    key = (0, *reader.key[len(store.key) :], reader.tick()) if is_where_made else (1, *reader.key, reader.tick())
    for block in map(opened, blocks):
        value = (*ref.bucket, block.value) if ref.bucket else block.value
        conditions = terms.conjunction([guard, block.guard]), terms.conjunction([once, block.once])
        entry = ItemBlock(reader.indices[shared:] + block.indices, conditions[0], value, key + block.key, conditions[1])
        if entry.guard is not False:
            reader.log(
                store.log, ("bucket" if ref.bucket else verb, exact(entry) if holds(value, CollectionRef) else entry)
            )


def log_of(ref: CollectionRef, reads: tuple[str, ...] = (LAYOUT, VALUES)) -> Log:
    store = ref.store
    for what in reads:
        now().note("reads", store.stamp, (store, what))
    values = {index: argument for index, argument in zip(store.indices, ref.arguments) if index is not argument}
    # Of what a running loop wrote, only this round's part counts. `memory` adds that of the earlier ones.
    found = []
    for verb, block in _coalesced(since_cleared(store.log)):
        block = block._replace(indices=tuple(index for index in block.indices if index not in now().indices))
        found.append((verb, pinned(opened(block, values) if values else block)))
    return [(verb, block) for verb, block in found if block.guard is not False]


def current(value: Any) -> Any:
    """What a collection holds now. Any other value is itself."""
    if not isinstance(value, CollectionRef):
        return value
    store, reader = value.store, now()
    latest = store.log[-1] if store.log else None
    key = value.arguments, reader.guard, reader.indices, len(reader.assumptions)
    if value.bucket:
        return CONTENTS[store.kind](value, log_of(value, (VALUES,)))
    if key not in store.known or store.known[key][0] is not latest:
        store.known[key] = latest, CONTENTS[store.kind](value, log_of(value))
    for what in (LAYOUT, VALUES):
        reader.note("reads", store.stamp, (store, what))
    return store.known[key][1]


def start_afresh(ref: CollectionRef, blocks: Iterable[tuple[str, ItemBlock]]) -> None:
    """Replace all that a collection holds. That is read only where it was made, under no further condition."""
    reader, store = now(), ref.store
    is_in_same_round = ref.arguments == store.indices == reader.indices and len(store.key) == len(reader.key)
    if ref.bucket or not is_in_same_round or not store.given >= set(reader.guard):
        reader.refuse("a collection is rearranged inside a loop or under a condition")
    entries = list(blocks)
    write(ref, "clear", [ItemBlock((), True, None, ())])
    stamp = reader.tick()
    for verb, block in entries:
        reader.log(store.log, (verb, block._replace(key=(0, stamp, *block.key))))


def since_cleared(log: Log) -> Log:
    return log[max((place + 1 for place, (verb, _) in enumerate(log) if verb == "clear"), default=0) :]


def _coalesced(log: Log) -> Log:
    """Where both branches of an `if` add equally many items, it is the items that differ, and not the layout."""
    runs: list[Log] = []
    for verb, block in log:
        if runs and _is_same_round(runs[-1][-1], (verb, block)) and runs[-1][-1][1].guard is block.guard:
            runs[-1].append((verb, block))
        else:
            runs.append([(verb, block)])
        while len(runs) > 1 and (both := _two_branches(*runs[-2:])) and _are_neighbours(runs[-2] + runs[-1], log):
            runs[-2:] = [both]
    return [entry for run in runs for entry in run]


def _is_same_round(first: tuple[str, ItemBlock], second: tuple[str, ItemBlock]) -> bool:
    (verb, one), (other_verb, other) = first, second
    places = [max((n + 1 for n, part in enumerate(b.key) if type(part) is not int), default=0) for b in (one, other)]
    is_alike = (
        one.indices == other.indices and one.once is other.once and one.key[: places[0]] == other.key[: places[1]]
    )
    return verb == other_verb == "add" and is_alike


def _constants(key: Key) -> list[int]:
    return [part for part in key if type(part) is int]


def _are_neighbours(entries: Log, log: Log) -> bool:
    """Whether no other item can come between these in the list's order, which after `sorted` is not the log's."""
    keys = [block.key for _, block in entries]
    first, last = min(keys, key=_constants), max(keys, key=_constants)
    fork = next((place for place, (a, b) in enumerate(zip(first, last)) if a != b), 0)

    def is_outside(key: Key) -> bool:
        for place, (part, low, high) in enumerate(zip(key[: fork + 1], first, last)):
            if type(part) is type(low) is type(high) is int and not low <= part <= high:
                return True
            if place == fork:
                return not ways_to_precede(first, key) or not ways_to_precede(key, last)
        return False

    guards = [block.guard for _, block in entries]
    others = (block for _, block in log if block.key not in keys)
    return all(
        is_outside(block.key) or all(terms.conjunction([block.guard, guard]) is False for guard in guards)
        for block in others
    )


def _two_branches(first: Log, second: Log) -> Log | None:
    mine, theirs = (set(terms.conjuncts(run[0][1].guard)) for run in (first, second))
    condition = terms.conjunction(mine - theirs)
    is_fork = isinstance(condition, Term) and terms.negation(condition) is terms.conjunction(theirs - mine)
    is_rising = all(
        _constants(a.key) < _constants(b.key) for run in (first, second) for (_, a), (_, b) in pairwise(run)
    )
    if not is_fork or not is_rising or len(first) != len(second) or not _is_same_round(first[0], second[0]):
        return None
    shared = terms.conjunction(mine & theirs)
    return [
        ("add", a._replace(guard=shared, value=either(condition, a.value, b.value)))
        for (_, a), (_, b) in zip(first, second)
    ]
