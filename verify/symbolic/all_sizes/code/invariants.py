"""Loop invariants: what the earlier rounds of a loop left behind, for a round that looks at it.

    for x in numbers:
        if x not in seen: …
        seen.add(x)              in round i, `seen` holds numbers(j) for each j < i

The body is read with a guess at that, at first "nothing". What it then leaves behind is the next guess. A guess is
accepted if reading the body gives it back. By induction it is then right for the first round, the second, and so on.
"""

from __future__ import annotations

from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeGuard

from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.blocks import is_before, kept
from verify.symbolic.all_sizes.values.kinds import (
    CollectionRef,
    ItemBlock,
    UnreadValue,
    Value,
    is_number,
    opened,
    parts_of,
)
from verify.symbolic.all_sizes.values.sameness import form, named
from verify.symbolic.all_sizes.values.stores import MutableCollection, Verb
from verify.symbolic.logic import Bool, Int, for_all, over, terms

CARRIED = "what a round of this loop does depends on the earlier rounds in a way that is not read"


class Write(NamedTuple):
    """An entry that a round added to the log of a collection."""

    store: MutableCollection
    verb: Verb
    entry: ItemBlock
    round: ItemBlock


@dataclass
class LoopGuess:
    """A guess at what all the rounds of a loop write to collections and assign to variables."""

    stamp: int
    """The loop's place in time, which is part of the key of each entry that its rounds write.

    Nothing else has the time `stamp - 1`. Entries of earlier rounds get that, so they sort before this round's own.
    """
    writes: list[Write] = field(default_factory=list)
    variables: dict[str, list[ItemBlock]] = field(default_factory=dict)

    def _kept_value(self, value: Value) -> Value:
        """Each reading of the body makes its collections anew, so a guess cannot refer to one that a round made."""
        if not any(isinstance(part, CollectionRef) and part.store.stamp > self.stamp for part in parts_of(value)):
            return value
        return tuple(map(self._kept_value, value)) if type(value) is tuple else UnreadValue(CARRIED)

    def keep_write(self, store: MutableCollection, verb: Verb, entry: ItemBlock, round: ItemBlock) -> None:
        self.writes.append(Write(store, verb, entry._replace(value=self._kept_value(entry.value)), round))

    def keep_variable(self, name: str, assigned: Sequence[ItemBlock]) -> None:
        self.variables[name] = [block._replace(value=self._kept_value(block.value)) for block in assigned]

    def recall(self, current: ItemBlock) -> None:
        """At the start of the round `current`, add to the logs what the guess says that the earlier rounds wrote."""
        reader = now()
        for store, verb, entry, round in self.writes:
            around = [index for index in entry.indices if index in reader.indices and index not in round.indices]
            own = tuple(index for index in entry.indices if index not in around)
            both = opened(ItemBlock(own, entry.guard, (entry.value, round.key), entry.key, entry.once))
            value, round_key = both.value
            # Where the loop's stamp stands in the entry's key.
            place = 1 + len(reader.key) - len(current.key) - 1 - (0 if entry.key[0] else len(store.key))
            assert both.key[place] == self.stamp
            guard = kept(both, is_before(round_key, current.key)).guard
            key = (*both.key[:place], self.stamp - 1, *both.key[place + 1 :])
            earlier = ItemBlock((*around, *both.indices), guard, value, key, both.once)
            if earlier.guard is not False:
                reader.log(store.log, (verb, earlier))

    def _parts(self) -> list[tuple[str | list[tuple[MutableCollection, Verb]], tuple[ItemBlock, ...]]]:
        """The blocks of each collection and of each variable, with a label that says whose they are."""
        stores = dict.fromkeys(write.store for write in self.writes)
        by_store = [[write for write in self.writes if write.store is store] for store in stores]
        return [
            *(([(w.store, w.verb) for w in writes], tuple(w.entry for w in writes)) for writes in by_store),
            *((name, tuple(blocks)) for name, blocks in self.variables.items()),
        ]

    def agrees_with(self, other: LoopGuess) -> bool:
        """Whether both have the same shape, and their conditions and numbers are provably equal."""
        mine, theirs = self._parts(), other._parts()
        if [(label, _shape(blocks)) for label, blocks in mine] != [(label, _shape(blocks)) for label, blocks in theirs]:
            return False
        pairs = (pair for (_, left), (_, right) in zip(mine, theirs) for pair in zip(left, right))
        return all(_is_same(*(named(block, "guess") for block in pair)) for pair in pairs)


def _numbers(value: Value) -> list[Int]:
    if type(value) is tuple:
        return [number for part in value for number in _numbers(part)]
    return [value] if _is_whole(value) else []


def _is_whole(value: Value) -> TypeGuard[Int]:
    return is_number(value) and not terms.is_truth(value)


def _without_numbers(value: Value) -> Value:
    return tuple(map(_without_numbers, value)) if type(value) is tuple else 0 if _is_whole(value) else value


def _shape(blocks: Collection[ItemBlock]) -> Hashable:
    """All of some blocks but their guards and their numbers."""
    return form(tuple(block._replace(guard=True, value=_without_numbers(block.value)) for block in blocks))


def _is_same(first: ItemBlock, second: ItemBlock) -> bool:
    numbers: list[list[Int]] = [_numbers(first.value), _numbers(second.value)]
    same_value = terms.conjunction(map(terms.equal, *numbers))
    claim: Bool = terms.choose_truth(
        first.guard, terms.conjunction([second.guard, same_value]), terms.negation(second.guard)
    )
    if first.guard is second.guard and same_value is True:
        return True
    reader, outer = now(), terms.free_in(claim) - set(first.indices) - set(now().indices)
    return not outer and reader.can_prove(over(for_all, first.indices, claim))
