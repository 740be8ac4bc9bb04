"""Collections that change. Each keeps a log of what was written to it, and `replay` works out what it holds.

    found = [0]                 ADD  0
    for x in numbers:
        if x > 0:
            found.append(x)     ADD  numbers(i), for each i < n with numbers(i) > 0

The loop's body is read once. Its one entry takes the indices, conditions and time of the place where it was written.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from enum import StrEnum, auto
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.blocks import exact, pinned
from verify.symbolic.all_sizes.values.kinds import CollectionRef, DictUse, ItemBlock, Pair, Value, either, holds, opened
from verify.symbolic.logic import Key, Term, terms, ways_to_precede


class Verb(StrEnum):
    """What an entry of a log does. Each is described by the value that its block holds."""

    ADD = auto()
    """An item that is appended to a list, or added to a set."""
    REMOVE = auto()
    """A member that is taken out of a set."""
    SET = auto()
    """(key, value), for `collection[key] = value`."""
    INCREASE = auto()
    """(key, amount), for `collection[key] += amount`."""
    ADD_TO_BUCKET = auto()
    """(key, item), for `collection[key].append(item)` in a dict that makes its own lists or sets."""
    CLEAR = auto()
    """None. The entries before it no longer count."""
    ADD_VERTEX = auto()
    """A vertex."""
    ADD_EDGE = auto()
    """(end, end). The ends become vertices too."""
    COPY_EDGE = auto()
    """(end, end), where the ends are known to be vertices already."""
    SET_ATTRIBUTE = auto()
    """An entry for `SymbolicGraph.data`."""
    REMOVE_VERTEX = auto()
    """A vertex. Its edges go with it."""
    REMOVE_EDGE = auto()
    """(end, end)."""


class Aspect(StrEnum):
    """What of a collection is read or written. A loop that sets `row[i]` and reads `len(row)` does not see itself."""

    LAYOUT = auto()
    """Which positions or keys it has."""
    VALUES = auto()


LAYOUT, VALUES = Aspect.LAYOUT, Aspect.VALUES
LogEntry: TypeAlias = tuple[Verb, ItemBlock]
Log: TypeAlias = list[LogEntry]


class Setting(NamedTuple):
    """A key that was set or added to, and whether the value was a number."""

    verb: Verb
    key: Value
    is_number: bool


class MutableCollection:
    """A list, set, dict or graph that the code made. If it was made in a loop, this serves all the rounds."""

    def __init__(self, kind: type, factory: type | None = None) -> None:
        reader = now()
        self.kind, self.factory = kind, factory
        """The factory is that of a defaultdict, or the kind of the defaults that `setdefault` is given."""
        self.indices, self.key, self.stamp = reader.indices, reader.key, reader.tick()
        self.given = {*reader.guard, *reader.once}
        """The conditions under which it was made. Entries leave them out."""
        self.is_frozen, self.last_write = False, self.stamp
        self.log: Log = []
        self.settings: list[Setting] = []
        """Unlike the log, these are not undone when a loop is read again."""
        self.uses: set[DictUse] = set()
        self.known: dict[Hashable, tuple[LogEntry | None, Value]] = {}
        """A cache for `current`: for each place of asking, the log's last entry at that time, and the answer."""


def new(
    kind: type, blocks: Iterable[ItemBlock] = (), verb: Verb = Verb.ADD, factory: type | None = None
) -> CollectionRef:
    ref = CollectionRef(MutableCollection(kind, factory), now().indices)
    write(ref, verb, blocks)
    return ref


def kind_of_ref(ref: CollectionRef) -> type:
    if not ref.bucket:
        return ref.store.kind
    assert ref.store.factory is not None
    return ref.store.factory


def write(
    ref: CollectionRef, verb: Verb, blocks: Iterable[ItemBlock], changes: tuple[Aspect, ...] = (LAYOUT, VALUES)
) -> None:
    """Log a change, inside the loops and conditions that were entered since the collection was made."""
    reader, store = now(), ref.store
    if store.is_frozen:
        reader.refuse("a collection is changed after it was frozen or yielded")
    store.last_write = reader.tick()
    for what in changes:
        reader.note("writes", store.stamp, (store, what))
    shared = sum(mine is theirs for mine, theirs in zip(store.indices, reader.indices))
    if ref.arguments[:shared] != store.indices[:shared]:
        reader.refuse("a loop changes what another of its rounds made")
    # Of the collections that a finished loop made, the entry is for the one that the arguments name.
    is_meant = map(terms.equal, store.indices[shared:], ref.arguments[shared:])
    guard = terms.conjunction([*(part for part in reader.guard if part not in store.given), *is_meant])
    once = terms.conjunction(part for part in reader.once if part not in store.given)
    is_where_made = shared == len(store.indices) and reader.key[: len(store.key)] == store.key
    key = (0, *reader.key[len(store.key) :], reader.tick()) if is_where_made else (1, *reader.key, reader.tick())
    for block in map(opened, blocks):
        value = (*ref.bucket, block.value) if ref.bucket else block.value
        entry = ItemBlock(
            reader.indices[shared:] + block.indices,
            terms.conjunction([guard, block.guard]),
            value,
            key + block.key,
            terms.conjunction([once, block.once]),
        )
        if entry.guard is not False:
            entry = exact(entry) if holds(value, CollectionRef) else entry
            reader.log(store.log, (Verb.ADD_TO_BUCKET if ref.bucket else verb, entry))


def log_of(ref: CollectionRef, reads: tuple[Aspect, ...] = (LAYOUT, VALUES)) -> Log:
    """The entries that count for this collection, here and now."""
    store = ref.store
    for what in reads:
        now().note("reads", store.stamp, (store, what))
    values = {index: argument for index, argument in zip(store.indices, ref.arguments) if index is not argument}
    # Of what a running loop wrote, only this round's part counts. `Memory.recall` adds that of the earlier ones.
    found = []
    for verb, block in _coalesced(_since_cleared(store.log)):
        block = block._replace(indices=tuple(index for index in block.indices if index not in now().indices))
        found.append((verb, pinned(opened(block, values) if values else block)))
    return [(verb, block) for verb, block in found if block.guard is not False]


def logged(log: Log, verb: Verb) -> tuple[ItemBlock, ...]:
    return tuple(block for done, block in log if done == verb)


def logged_pairs(log: Log, verb: Verb) -> tuple[ItemBlock[Pair], ...]:
    """As `logged`, for a verb whose blocks hold pairs."""
    return tuple(block.with_value(pair_in(block)) for block in logged(log, verb))


def pair_in(block: ItemBlock) -> Pair:
    assert isinstance(block.value, tuple)
    first, second = block.value
    return first, second


def current(value: Value) -> Value:
    """What a collection holds now, as a value that does not change. Other values are returned as they are."""
    if not isinstance(value, CollectionRef):
        return value
    # Replaying compares keys, and a comparison may ask what a list holds, so the two modules need each other.
    from verify.symbolic.all_sizes.values.replay import replayed

    store, reader = value.store, now()
    latest = store.log[-1] if store.log else None
    key = value.arguments, reader.guard, reader.indices, len(reader.assumptions)
    if value.bucket:
        return replayed(value, log_of(value, (VALUES,)))
    if key not in store.known or store.known[key][0] is not latest:
        store.known[key] = latest, replayed(value, log_of(value))
    for what in (LAYOUT, VALUES):
        reader.note("reads", store.stamp, (store, what))
    return store.known[key][1]


def start_afresh(ref: CollectionRef, blocks: Iterable[ItemBlock]) -> None:
    """Replace all the items of a list. That is read only where the list was made, under no further condition."""
    reader, store = now(), ref.store
    is_in_same_round = ref.arguments == store.indices == reader.indices and len(store.key) == len(reader.key)
    if ref.bucket or not is_in_same_round or not store.given >= set(reader.guard):
        reader.refuse("a collection is rearranged inside a loop or under a condition")
    write(ref, Verb.CLEAR, [ItemBlock((), True, None, ())])
    stamp = reader.tick()
    for block in blocks:
        reader.log(store.log, (Verb.ADD, block._replace(key=(0, stamp, *block.key))))


def _since_cleared(log: Log) -> Log:
    return log[max((place + 1 for place, (verb, _) in enumerate(log) if verb == Verb.CLEAR), default=0) :]


def _coalesced(log: Log) -> Log:
    """Merge the two branches of an `if` that append equally many items.

    `if c: out.append(a)` and `else: out.append(b)` become `out.append(a if c else b)`, so no position depends on c.
    """
    runs: list[Log] = []
    for verb, block in log:
        if runs and _is_same_round(runs[-1][-1], (verb, block)) and runs[-1][-1][1].guard is block.guard:
            runs[-1].append((verb, block))
        else:
            runs.append([(verb, block)])
        while len(runs) > 1 and (both := _two_branches(*runs[-2:])) and _are_neighbours(runs[-2] + runs[-1], log):
            runs[-2:] = [both]
    return [entry for run in runs for entry in run]


def _is_same_round(first: LogEntry, second: LogEntry) -> bool:
    """Whether both add items in the same round of the same loops."""
    (verb, one), (other_verb, other) = first, second
    places = [max((n + 1 for n, part in enumerate(b.key) if type(part) is not int), default=0) for b in (one, other)]
    is_alike = (
        one.indices == other.indices and one.once is other.once and one.key[: places[0]] == other.key[: places[1]]
    )
    return verb == other_verb == Verb.ADD and is_alike


def _constants(key: Key) -> list[int]:
    return [part for part in key if type(part) is int]


def _are_neighbours(entries: Log, log: Log) -> bool:
    """Whether no other item can come between these in the list's order, which after `sorted` is not the log's."""
    keys = [block.key for _, block in entries]
    first, last = min(keys, key=_constants), max(keys, key=_constants)
    fork = next((place for place, (a, b) in enumerate(zip(first, last)) if a != b), 0)

    def is_outside(key: Key) -> bool:
        for place, (part, low, high) in enumerate(zip(key[: fork + 1], first, last)):
            if type(part) is int and type(low) is int and type(high) is int and not low <= part <= high:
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
    """The merged entries, if the two runs are equally long and their guards differ in one condition. Otherwise None."""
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
        (Verb.ADD, a._replace(guard=shared, value=either(condition, a.value, b.value)))
        for (_, a), (_, b) in zip(first, second)
    ]
