"""What the earlier rounds of a loop left behind, for a round that looks at it.

The body is read with a guess at that, and what it then leaves behind is the next guess. If a guess comes back
unchanged, it is right for the first round, and so for the second, and so on.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.blocks import is_before, kept
from verify.symbolic.all_sizes.values.kinds import CollectionRef, ItemBlock, UnreadValue, opened, parts_of
from verify.symbolic.all_sizes.values.sameness import form, named
from verify.symbolic.all_sizes.values.stores import MutableCollection, Verb
from verify.symbolic.logic import Bool, Int, Term, for_all, over, terms

CARRIED = "what a round of this loop does depends on the earlier rounds in a way that is not read"


class Write(NamedTuple):
    store: MutableCollection
    verb: Verb
    entry: ItemBlock
    round: ItemBlock


@dataclass
class Memory:
    stamp: int
    """The loop's, as it stands in keys. The time just before it is free."""
    writes: list[Write] = field(default_factory=list)
    variables: dict[str, list[ItemBlock]] = field(default_factory=dict)

    def _kept_value(self, value: Any) -> Any:
        """A collection that a round made is made anew by each reading, so that no guess can name it."""
        if not any(isinstance(part, CollectionRef) and part.store.stamp > self.stamp for part in parts_of(value)):
            return value
        return tuple(map(self._kept_value, value)) if type(value) is tuple else UnreadValue(CARRIED)

    def keep_write(self, store: MutableCollection, verb: Verb, entry: ItemBlock, round: ItemBlock) -> None:
        self.writes.append(Write(store, verb, entry._replace(value=self._kept_value(entry.value)), round))

    def keep_variable(self, name: str, assigned: Sequence[ItemBlock]) -> None:
        self.variables[name] = [block._replace(value=self._kept_value(block.value)) for block in assigned]

    def recall(self, current: ItemBlock) -> None:
        """Put what earlier rounds wrote into the logs. This is called in a round, whose key ends with `current`'s."""
        reader = now()
        for store, verb, entry, round in self.writes:
            around = [index for index in entry.indices if index in reader.indices and index not in round.indices]
            own = tuple(index for index in entry.indices if index not in around)
            both = opened(entry._replace(indices=own, value=(entry.value, round.key)))
            place = 1 + len(reader.key) - len(current.key) - 1 - (0 if entry.key[0] else len(store.key))
            assert both.key[place] == self.stamp
            earlier = kept(both, is_before(both.value[1], current.key))._replace(
                indices=(*around, *both.indices),
                value=both.value[0],
                key=(*both.key[:place], self.stamp - 1, *both.key[place + 1 :]),
            )
            if earlier.guard is not False:
                reader.log(store.log, (verb, earlier))

    def _families(self) -> list[tuple[Any, tuple[ItemBlock, ...]]]:
        stores = dict.fromkeys(write.store for write in self.writes)
        by_store = [[write for write in self.writes if write.store is store] for store in stores]
        return [
            *(([(w.store, w.verb) for w in writes], tuple(w.entry for w in writes)) for writes in by_store),
            *((name, tuple(blocks)) for name, blocks in self.variables.items()),
        ]

    def agrees_with(self, other: Memory) -> bool:
        mine, theirs = self._families(), other._families()
        if [(label, _frame(blocks)) for label, blocks in mine] != [(label, _frame(blocks)) for label, blocks in theirs]:
            return False
        pairs = (pair for (_, left), (_, right) in zip(mine, theirs) for pair in zip(left, right))
        return all(_is_same(*(named(block, "guess") for block in pair)) for pair in pairs)


def _numbers(value: Any) -> list[Any]:
    return [n for part in value for n in _numbers(part)] if type(value) is tuple else [value] * _is_whole(value)


def _is_whole(value: Any) -> bool:
    return (isinstance(value, Term) or type(value) is int) and not terms.is_truth(value)


def _without_numbers(value: Any) -> Any:
    return tuple(map(_without_numbers, value)) if type(value) is tuple else 0 if _is_whole(value) else value


def _frame(blocks: Collection[ItemBlock]) -> Any:
    """All but the guards and the numbers."""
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
