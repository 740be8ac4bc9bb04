"""Reading a loop over any number of items. Its body is read once, at an arbitrary index.

    for x in numbers:
        if x < 0: break
        out.append(x)       adds numbers(i) for each i < n such that no j ≤ i has numbers(j) < 0

One round can affect a later one in three ways: by leaving the loop, which is handled here; through a number or flag,
which needs a formula from `accumulators`; or through any other variable or collection, which needs `invariants`.

A `raise` that rules instances out is assumed not to happen only once the whole loop is accepted; see `Reader.trial`.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from functools import cache, partial
from typing import Any, NamedTuple

from verify.symbolic.all_sizes.code.accumulators import Formula, Runs, formula_for
from verify.symbolic.all_sizes.code.invariants import CARRIED, LoopGuess
from verify.symbolic.all_sizes.code.scopes import Cases, Frame, History, HistoryEntry, Later, TakenJump, cases_of
from verify.symbolic.all_sizes.reader import Unreachable, now
from verify.symbolic.all_sizes.values.blocks import exact, extreme, is_before, kept, some, written_out
from verify.symbolic.all_sizes.values.cases import merged
from verify.symbolic.all_sizes.values.equality import as_int
from verify.symbolic.all_sizes.values.iteration import items
from verify.symbolic.all_sizes.values.kinds import ItemBlock, Value, free_in, is_number, opened
from verify.symbolic.all_sizes.values.positions import segments
from verify.symbolic.all_sizes.values.stores import MutableCollection
from verify.symbolic.logic import Bool, Int, Term, assuming, substitute, terms
from verify.symbolic.syntax.forms import JumpKind

ReadRound = Callable[[Value], None]
"""Reads the body of a loop for one item."""
Jumps = list[tuple[JumpKind, Bool, Value]]
_MOST_GUESSES = 4


class Round(NamedTuple):
    """What the body does for an arbitrary item of one block."""

    block: ItemBlock
    ends: dict[str, Value]
    """The value of each number or flag at the end of the round."""
    ends_if_staying: dict[str, Value]
    """The same, given that the round does not leave the loop."""
    assigned: dict[str, History]
    jumps: Jumps
    trail: list[tuple[list[Any], Any]]
    """What it added to the reader's lists, such as duties, and to the logs of collections."""

    def holding(self, value: Value) -> ItemBlock:
        return self.block._replace(value=value)

    def leaves(self, *kinds: JumpKind) -> ItemBlock:
        """The rounds that make one of these jumps."""
        return kept(exact(self.holding(None)), terms.disjunction(c for kind, c, _ in self.jumps if kind in kinds))


def loop(iterable: Value, frame: Frame, names: Collection[str], body: ReadRound) -> tuple[Bool, Bool]:
    """`names` are the variables that the body assigns. Returns when the loop reaches its end, and when it breaks."""
    reader = now()
    with reader.watching() as source:
        blocks = items(iterable).blocks
    if len(groups := segments(blocks)) > 1:  # An item and its repeat may then be in groups that are read apart.
        groups = [list(map(exact, group)) for group in groups]
    with reader.watching() as watch:
        breaks, returns = _in_turn(groups, frame, names, body)
    if source.reads & watch.writes:
        reader.refuse("a loop changes what it runs over")
    return terms.negation(terms.disjunction([breaks, returns])), breaks


def _in_turn(
    groups: Sequence[list[ItemBlock]], frame: Frame, names: Collection[str], body: ReadRound
) -> tuple[Bool, Bool]:
    """Read groups of items one after another. Returns when the loop breaks, and when it returns."""
    running: Bool = True
    left: list[tuple[Bool, ...]] = []
    for group in groups:
        if running is False:
            break
        with now().inside(running):
            is_plain = len(group) == 1 and not group[0].indices
            ways = _one_round(group[0], frame, body) if is_plain else _Summary(group, frame, names, body).run()
        left.append(tuple(terms.conjunction([running, way]) for way in ways))
        running = terms.conjunction([running, *map(terms.negation, ways)])
    return terms.disjunction(way for way, _ in left), terms.disjunction(way for _, way in left)


def _taken_jumps(frame: Frame, mark: int, base: Sequence[Term]) -> Jumps:
    jumps, frame.jumps[mark:] = frame.jumps[mark:], []
    return [(kind, terms.conjunction(p for p in guard if p not in base), value) for kind, guard, value in jumps]


def _return(frame: Frame, condition: Bool, value: Value) -> None:
    if condition is not False:
        frame.jumps.append(TakenJump("return", now().guard + terms.literals(condition), value))


def _one_round(block: ItemBlock, frame: Frame, body: ReadRound) -> tuple[Bool, Bool]:
    reader, mark = now(), len(frame.jumps)
    if (condition := reader.simplified(block.condition)) is not False:
        with suppress(Unreachable), reader.inside(condition):
            body(block.value)
    jumps = _taken_jumps(frame, mark, reader.guard)
    for kind, when, value in jumps:
        _return(frame, kind == "return" and when, value)
    breaks, returns = (terms.disjunction(c for kind, c, _ in jumps if kind == k) for k in ("break", "return"))
    return breaks, returns


class _Summary:
    """The rounds for one group of blocks, whose number of items is unknown."""

    def __init__(self, blocks: Sequence[ItemBlock], frame: Frame, names: Collection[str], body: ReadRound) -> None:
        self._reader, self._frame, self._body = now(), frame, body
        self._blocks = [opened(block) for block in blocks if self._reader.simplified(block.guard) is not False]
        self._before, self._names = dict(frame.histories), names
        self._initial: dict[str, Int] = {}
        for name in names:
            cases, unset = frame.cases(name, is_peeking=True)
            if unset is False and is_number(value := merged(cases)):
                self._initial[name] = value
        self._blanks = {name: terms.index(None) for name in self._initial}
        """For each number or flag from before the loop, a term for its value at the start of a round."""
        self._reader.tick()  # `LoopGuess.stamp` needs the time before it to be unused.
        self._guess = LoopGuess(self._reader.tick())
        self._recalled: dict[str | MutableCollection, None] = {}
        """The variables and collections in which a round looks for what the earlier ones left."""

    def run(self) -> tuple[Bool, Bool]:
        reader, mark, ruled_out = self._reader, len(self._reader.trail), self._reader.ruled_out
        for _ in range(_MOST_GUESSES):
            with reader.trial():
                rounds, formulas, exits = self._read()
            if (exits or self._recalled) and reader.ruled_out > ruled_out:
                reader.refuse("in a loop that rules instances out, one round depends on another")
            if self._recalled and (plain := written_out(self._blocks)):
                return _in_turn([[block] for block in plain], self._frame, self._names, self._body)
            with reader.trial():
                guess = self._left_behind(rounds)
            if guess.agrees_with(self._guess):
                break
            self._guess = guess
        else:
            reader.refuse(CARRIED)
        assert len(reader.trail) == mark
        for entries, entry in (made for round in rounds for made in round.trail):
            reader.log(entries, (*entry,) if type(entry) is tuple else entry)  # A new object, for the stores' caches.
        reader.accept_rulings()
        runs = partial(_is_reached, exits)
        for name in self._names:
            if formula := formulas.get(name):
                self._frame.assign(name, formula.final(self._initial[name], exits, runs))
            else:
                self._frame.assign(name, Later(cache(partial(self._last_assigned, name, rounds, exits))))
        return self._leave(rounds, runs)

    def _read(self) -> tuple[list[Round], dict[str, Formula], list[ItemBlock]]:
        """The rounds, a formula for each number or flag that has one, and the rounds that leave the loop.

        The body is first read with blanks. If anything but those variables depends on a blank, or a collection is
        changed in a loop that may be left early, it is read again with the formulas.
        """
        rounds, has_writes = self._rounds_with_blanks()
        blanks, formulas = set(self._blanks.values()), {}
        for name, blank in self._blanks.items():
            ends = [r.holding(r.ends[name]) for r in rounds], [r.holding(r.ends_if_staying[name]) for r in rounds]
            if formula := formula_for(self._initial[name], blank, *ends, blanks):
                formulas[name] = formula

        def so_far(block: ItemBlock) -> dict[str, Int]:
            return {name: formula.so_far(self._initial[name], block) for name, formula in formulas.items()}

        exits = [block for r in rounds if (block := r.leaves("break", "return")).guard is not False]
        made: list[Value] = [*exits, *(entry for r in rounds for _, entry in r.trail)]
        made += [value for r in rounds for _, _, value in r.jumps]
        made += [v for r in rounds for name in self._names if name in self._recalled for v in r.assigned[name]]
        is_carrying = not blanks.isdisjoint(free_in(tuple(made)))
        if is_carrying or exits or self._recalled:
            self._blocks = list(map(exact, self._blocks))
        if not blanks.isdisjoint(free_in(tuple(exits))):
            # Up to the first round that leaves, the formulas hold.
            values = [{self._blanks[name]: as_int(value) for name, value in so_far(e).items()} for e in exits]
            exits = [e._replace(guard=substitute(e.guard, known)) for e, known in zip(exits, values)]
            if not blanks.isdisjoint(free_in(tuple(exits))):
                self._reader.refuse("whether this loop ends depends on its earlier rounds in a way that is not read")
        if is_carrying or (exits and has_writes):
            rounds = self._rounds(so_far, partial(_is_reached, exits))[0]
        return rounds, formulas, exits

    def _rounds_with_blanks(self) -> tuple[list[Round], bool]:
        """A blank stands for a number, or for a flag. A variable keeps its blank only if no round changes its type."""
        starts = {n: terms.at_most(1, b) if terms.is_truth(self._initial[n]) else b for n, b in self._blanks.items()}
        rounds, has_writes = self._rounds(lambda _: starts, lambda _: True)
        changing = [n for n in starts if not all(_is_alike(starts[n], r.ends_if_staying[n]) for r in rounds)]
        for name in changing:
            del self._initial[name], self._blanks[name]
        return self._rounds_with_blanks() if changing else (rounds, has_writes)

    def _rounds(self, starts: Callable[[ItemBlock], Mapping[str, Int]], runs: Runs) -> tuple[list[Round], bool]:
        """What each block's round does, and whether any changes a collection. All of it is undone."""
        with self._reader.watching(self._guess.stamp) as watch:
            guards = ((block, terms.conjunction([block.guard, runs(block)])) for block in self._blocks)
            rounds = [self._round(block, guard, starts(block)) for block, guard in guards if guard is not False]
        stores = {what for what in watch.writes if isinstance(what[0], MutableCollection)}
        self._recalled |= dict.fromkeys(sorted((store for store, _ in stores & watch.reads), key=lambda s: s.stamp))
        return rounds, bool(stores)

    def _round(self, block: ItemBlock, guard: Bool, starts: Mapping[str, Int]) -> Round:
        reader, frame, jumps, mark = self._reader, self._frame, len(self._frame.jumps), len(self._reader.trail)
        with reader.inside(guard, block.indices, (self._guess.stamp, *block.key), block.once):
            self._guess.recall(block)
            for name in self._names:
                frame.assign(name, starts[name] if name in starts else Later(cache(partial(self._recall, name, block))))
            first, own = {name: frame.histories[name][-1] for name in self._names}, len(reader.trail)
            with reader.trial(), suppress(Unreachable), reader.inside(True):
                self._body(block.value)
            taken = _taken_jumps(frame, jumps, reader.guard)
            stays = terms.negation(terms.disjunction(when for kind, when, _ in taken if kind != "continue"))
            ends = self._ends(True), self._ends(stays or True)
            assigned = {name: _after(first[name], frame.histories[name]) for name in self._names}
            found = Round(block, *ends, assigned, taken, reader.trail[own:])
        frame.histories = dict(self._before)
        reader.undo_to(mark)
        return found

    def _ends(self, condition: Bool) -> dict[str, Value]:
        with self._reader.inside(condition):
            return {name: merged(self._frame.cases(name, is_peeking=True)[0]) for name in self._initial}

    def _recall(self, name: str, block: ItemBlock) -> Cases:
        """What the last round before this one assigned to a variable, according to the guess."""
        self._recalled[name] = None
        guessed = map(opened, self._guess.variables.get(name, ()))
        return extreme([kept(other, is_before(other.key, block.key)) for other in guessed], is_last=True)

    def _assignments(self, name: str, rounds: list[Round]) -> list[ItemBlock]:
        """The value that each round leaves in a variable, if it assigns one."""
        found = []
        for round in rounds:
            cases = list(cases_of(round.assigned[name]))
            given = dict.fromkeys(terms.conjuncts(round.block.guard), True)
            cases = [(assuming(condition, given), value) for condition, value in cases]
            if (is_assigned := terms.disjunction(condition for condition, _ in cases)) is not False:
                found.append(kept(exact(round.holding(merged(cases))), is_assigned))
        if not set(self._blanks.values()).isdisjoint(free_in(tuple(found))):
            self._reader.refuse(f"`{name}` is carried from one round of a loop to the next in a way that is not read")
        return found

    def _last_assigned(self, name: str, rounds: list[Round], exits: list[ItemBlock]) -> Cases:
        """A variable's value after the loop. If just the rounds that leave assign it, the first of them counts."""
        blocks = self._assignments(name, rounds)
        if [(b.indices, b.guard, b.key) for b in blocks] == [(e.indices, e.guard, e.key) for e in exits]:
            return extreme(blocks, is_last=False)
        return extreme([kept(block, _is_reached(exits, block)) for block in blocks], is_last=True)

    def _left_behind(self, rounds: list[Round]) -> LoopGuess:
        """The next guess."""
        guess = LoopGuess(self._guess.stamp)
        for what in list(self._recalled):
            if isinstance(what, str):
                guess.keep_variable(what, self._assignments(what, rounds))
                continue
            for round in rounds:
                for verb, entry in (entry for entries, entry in round.trail if entries is what.log):
                    guess.keep_write(what, verb, entry, round.block)
        return guess

    def _leave(self, rounds: list[Round], runs: Runs) -> tuple[Bool, Bool]:
        """When the loop breaks, and when it returns. The first round that returns gives the value."""
        breaking, returning = (
            [b for r in rounds if (b := r.leaves(kind)).guard is not False] for kind in ("break", "return")
        )
        breaks, returns = (
            some(blocks, runs if breaking and returning else lambda _: True) for blocks in (breaking, returning)
        )
        results = [
            kept(r.holding(value), when)._replace(key=(*r.block.key, place))
            for r in rounds
            for place, (kind, when, value) in enumerate(r.jumps)
            if kind == "return"
        ]
        if returns is not False:
            _return(self._frame, returns, merged(extreme(results, is_last=False)))
        return breaks, returns


def _is_alike(start: Int, end: Value) -> bool:
    return is_number(end) and terms.is_truth(start) == terms.is_truth(end)


def _is_reached(exits: list[ItemBlock], block: ItemBlock) -> Bool:
    return terms.negation(some(exits, lambda exit: is_before(exit.key, block.key)))


def _after(entry: HistoryEntry, history: History) -> History:
    """The history after an entry. That is all of it if an unconditional assignment has dropped the entry."""
    return history[next((place + 1 for place, other in enumerate(history) if other is entry), 0) :]
