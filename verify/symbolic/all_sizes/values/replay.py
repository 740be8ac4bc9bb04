"""What a list, set, dict or graph holds, worked out from the log of what was written to it.

    row = [0] * len(numbers)    ADD  0, for each i < n
    row[k] = 7                  SET  (k, 7)

    row                         (7 if i = k else 0), for each i < n

`stores.current` calls this, and keeps the answer until the log changes.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

import networkx as nx

from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.blocks import each, exact, extreme, is_before, kept, some
from verify.symbolic.all_sizes.values.cases import merged
from verify.symbolic.all_sizes.values.containers import increased, values_under
from verify.symbolic.all_sizes.values.equality import equal, is_member, may_be_equal
from verify.symbolic.all_sizes.values.kinds import (
    CollectionRef,
    Item,
    ItemBlock,
    Pair,
    SymbolicDict,
    SymbolicGraph,
    SymbolicSequence,
    Value,
    opened,
)
from verify.symbolic.all_sizes.values.positions import numbered, without_copies
from verify.symbolic.all_sizes.values.repeats import firsts
from verify.symbolic.all_sizes.values.stores import Log, Verb, kind_of_ref, logged, logged_pairs, pair_in
from verify.symbolic.logic import Int, terms


def replayed(ref: CollectionRef, log: Log) -> SymbolicSequence | SymbolicDict | SymbolicGraph:
    kind = kind_of_ref(ref)
    if ref.bucket:
        return SymbolicSequence(kind, tuple(values_under(logged_pairs(log, Verb.ADD_TO_BUCKET), ref.bucket[0])))
    if kind is list:
        return _list(log)
    if kind is set:
        return _set(log)
    if kind in (nx.Graph, nx.DiGraph):
        return _graph(log, has_arcs=kind is nx.DiGraph)
    assert issubclass(kind, dict)
    assigned, added = _settings(log)
    return SymbolicDict(kind, tuple(map(exact, assigned)), added, ref.store.uses)


def _settings(log: Log) -> tuple[tuple[ItemBlock[Pair], ...], tuple[ItemBlock[Pair], ...]]:
    """The entries that assign, and those that add. No entry may be assigned after it was added to."""
    assigned, added = logged_pairs(log, Verb.SET), logged_pairs(log, Verb.INCREASE)
    pairs = product(added, assigned)
    if any(may_be_equal(a.value[0], b.value[0]) and is_before(opened(a).key, opened(b).key) for a, b in pairs):
        now().refuse("an entry is added to and then set")
    return assigned, added


def _list(log: Log) -> SymbolicSequence:
    appended = without_copies(SymbolicSequence(list, logged(log, Verb.ADD)))
    assigned, added = _settings(log)
    if not assigned and not added:
        return appended

    def latest(pair: tuple[Int, Value]) -> Value:
        position, original = pair
        cases, amounts = extreme(values_under(assigned, position), is_last=True), values_under(added, position)
        return increased(merged([*cases, (True, original)]), amounts)

    return SymbolicSequence(list, each(numbered(appended), latest))


def _set(log: Log) -> SymbolicSequence:
    removed = list(map(exact, logged(log, Verb.REMOVE)))

    def staying(block: ItemBlock) -> ItemBlock:
        is_removed_later = some(
            removed, lambda gone: terms.conjunction([equal(gone.value, block.value), is_before(block.key, gone.key)])
        )
        return kept(exact(block), terms.negation(is_removed_later))

    return SymbolicSequence(set, tuple(staying(block) if removed else block for block in logged(log, Verb.ADD)))


def _graph(log: Log, has_arcs: bool) -> SymbolicGraph:
    gone_vertices = list(map(exact, logged(log, Verb.REMOVE_VERTEX)))
    gone_edges = list(map(exact, logged(log, Verb.REMOVE_EDGE)))
    data = tuple(map(exact, logged_pairs(log, Verb.SET_ATTRIBUTE)))
    if data and (gone_vertices or gone_edges):
        now().refuse("removing parts of a graph that has attributes is not read")
    mentions, links = [], []
    for verb, block in log:
        if verb not in (Verb.ADD_VERTEX, Verb.ADD_EDGE, Verb.COPY_EDGE):
            continue
        block = opened(block)
        ends = (block.value,) if verb == Verb.ADD_VERTEX else pair_in(block)
        if verb != Verb.COPY_EDGE:
            for side, end in enumerate(ends):
                mention = block._replace(value=end, key=(*block.key, side))
                mentions.append(_unless_removed(mention, [end], gone_vertices))
        if verb != Verb.ADD_VERTEX:
            link = _unless_removed(block.with_value(pair_in(block)), ends, gone_vertices)
            links.append(_unless_removed(link, [ends] if has_arcs else [ends, ends[::-1]], gone_edges))
    return SymbolicGraph(
        SymbolicSequence(list, firsts(mentions)),
        SymbolicSequence(list, tuple(links)),
        has_arcs=has_arcs,
        data=SymbolicDict(dict, data),
    )


def _unless_removed(block: ItemBlock[Item], needed: Sequence[Value], removals: Sequence[ItemBlock]) -> ItemBlock[Item]:
    """Those of the block's items for which nothing that is `needed` is removed later."""
    if not removals:
        return block
    later = [kept(removal, is_before(block.key, removal.key)) for removal in map(opened, removals)]
    return kept(exact(block), terms.conjunction(terms.negation(is_member(value, later)) for value in needed))
