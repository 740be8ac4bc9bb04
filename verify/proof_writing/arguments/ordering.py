"""Putting the facts of a proof in an order in which each follows from what is known by then.

It starts from the assumptions and the denial of the claim, and uses every inference whose premise follows. When none is
left and there is no contradiction yet, it splits into two cases. In the end it drops whatever was not needed.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from verify.proof_writing.arguments.inferences import (
    Citing,
    Inference,
    Instance,
    NoSlack,
    Summing,
    Witness,
    witnesses_in,
)
from verify.proof_writing.reasoner import Reasoner, leaves_of
from verify.symbolic.logic import assuming, terms
from verify.symbolic.terms import Apply, Bool, IfThenElse, Term, in_order

_MOST_SPLITS, _MOST_CANDIDATES, _MOST_QUESTIONS, _RECENT = 4, 10, 1_200, 3


class ArgumentStep(NamedTuple):
    inference: Inference
    grounds: Sequence[Bool]
    """The known claims from which its premise follows."""


class Split(NamedTuple):
    condition: Bool
    holding: Argument
    failing: Argument


@dataclass(frozen=True)
class Argument:
    """Some steps, and then either two cases or the known claims that contradict each other."""

    steps: Sequence[ArgumentStep]
    end: Split | Sequence[Bool]
    needs: frozenset[Bool]
    """The claims from outside that it rests on."""

    @property
    def length(self) -> int:
        """About how many sentences it takes. Instances mostly share one."""
        own = sum(not isinstance(step.inference, Instance) for step in self.steps)
        return own + (self.end.holding.length + self.end.failing.length if isinstance(self.end, Split) else 1)


class _Progress(NamedTuple):
    known: tuple[Bool, ...]
    waiting: tuple[Inference, ...]
    unnamed: frozenset[Term]
    """The witnesses that have not been introduced. Nothing may be said of them yet."""
    used: tuple[Inference, ...] = ()
    is_closed: bool = False

    def knowing(self, claim: Bool) -> _Progress:
        return _Progress((*self.known, claim), self.waiting, self.unnamed)


class Ordering:
    def __init__(self, reasoner: Reasoner, inferences: Sequence[Inference]) -> None:
        self._reasoner, self._inferences = reasoner, tuple(inferences)
        self._last_question = reasoner.questions + _MOST_QUESTIONS
        self._mentions = {one: witnesses_in([one.premise, one.conclusion]) for one in inferences}
        for one in (one for one in inferences if isinstance(one, Witness)):
            self._mentions[one] = witnesses_in([one.premise])

    def _start(self, known: Sequence[Bool]) -> _Progress:
        witnesses = frozenset[Term]().union(*self._mentions.values())
        return _Progress(tuple(known), self._inferences, witnesses - witnesses_in(known))

    def refutation(self, known: Sequence[Bool]) -> Argument | None:
        """An argument that the claims cannot all hold, unless it needs too many cases or too long a search."""
        return self._argument(self._start(known), _MOST_SPLITS)

    def plain_steps(self, known: Sequence[Bool]) -> list[ArgumentStep]:
        """The inferences whose premises follow from these claims at once."""
        self._last_question = self._reasoner.questions + _MOST_QUESTIONS
        ready = self._ready(self._start(known))
        follow = self._reasoner.which_follow(known, [one.test for one in ready])
        return [ArgumentStep(one, self._reasoner.grounds(known, one.test)) for one, does in zip(ready, follow) if does]

    def _ready(self, state: _Progress) -> list[Inference]:
        return [one for one in state.waiting if state.unnamed.isdisjoint(self._mentions[one])]

    def _saturated(self, state: _Progress) -> _Progress:
        while self._reasoner.questions < self._last_question:
            if self._reasoner.follows(state.known, False):
                return state._replace(is_closed=True)
            ready = self._ready(state)
            follow = self._reasoner.which_follow(state.known, [one.test for one in ready])
            if not (used := [one for one, does in zip(ready, follow) if does]):
                break
            state = _Progress(
                (*state.known, *(one.conclusion for one in used)),
                tuple(one for one in state.waiting if one not in used),
                state.unnamed - {one.index for one in used if isinstance(one, Witness)},
                (*state.used, *used),
            )
        return state

    def _conditions(self, state: _Progress) -> Iterator[Bool]:
        """What to split on, the most natural first."""
        ready = self._ready(state)
        for one in ready:
            if isinstance(one, NoSlack):
                yield from terms.conjuncts(one.premise)
            for term in in_order(summand.body for summand in one.summands) if isinstance(one, Summing) else ():
                if isinstance(term, IfThenElse):  # What decides, for all terms at once, which of them count.
                    yield assuming(term.condition, {leaf: True for leaf in leaves_of(term.condition) if leaf.free})
        for claim in reversed(state.known[-_RECENT:]):
            yield from (leaf for leaf in leaves_of(claim) if isinstance(leaf, Apply))
        for one in ready:
            if isinstance(one, Summing):
                yield one.premise
            elif isinstance(one, Citing):
                yield from terms.conjuncts(one.premise)
        yield from (one.claim for one in ready if isinstance(one, Witness))
        yield from (one.premise for one in ready)

    def _best_split(self, state: _Progress) -> Bool | None:
        found = [one for one in dict.fromkeys(self._conditions(state)) if isinstance(one, Term)]
        holds = self._reasoner.which_follow(state.known, found)
        fails = self._reasoner.which_follow(state.known, list(map(terms.negation, found)))
        best, best_score = None, (0, 0)
        for condition in [one for one, *settled in zip(found, holds, fails) if not any(settled)][:_MOST_CANDIDATES]:
            sides = [self._saturated(state.knowing(side)) for side in (condition, terms.negation(condition))]
            is_tight = any(isinstance(one, NoSlack) for side in sides for one in side.used)
            score = sum(side.is_closed for side in sides) + is_tight, min(sum(len(side.used) for side in sides), 1)
            if score > best_score:
                best, best_score = condition, score
            if score[0] >= 2 or is_tight:
                break
        return best

    def _argument(self, start: _Progress, splits: int) -> Argument | None:
        state = self._saturated(start)
        if state.is_closed:
            grounds = self._reasoner.grounds(state.known, False)
            return self._pruned(start, state, Argument((), grounds, frozenset(grounds)))
        if not splits or (condition := self._best_split(state)) is None:
            return None
        cases = []
        for side in (condition, terms.negation(condition)):
            if (case := self._argument(state.knowing(side), splits - 1)) is None:
                return None
            if side not in case.needs:
                return self._pruned(start, state, case)
            cases.append(case)
        needs = (cases[0].needs - {condition}) | (cases[1].needs - {terms.negation(condition)})
        return self._pruned(start, state, Argument((), Split(condition, *cases), needs))

    def _pruned(self, start: _Progress, state: _Progress, rest: Argument) -> Argument:
        """The rest of the argument, after those of the steps from `start` to `state` that it needs."""
        steps, needs = list(rest.steps), set(rest.needs)
        for place, one in reversed(list(enumerate(state.used))):
            before = state.known[: len(start.known) + place]
            is_spoken_of = isinstance(one, Witness) and one.index in _witnesses_of(steps, rest, needs)
            if (one.conclusion in needs and one.conclusion not in before) or is_spoken_of:
                steps.insert(0, ArgumentStep(one, grounds := self._reasoner.grounds(before, one.test)))
                needs = (needs - {one.conclusion}) | set(grounds)
        return replace(rest, steps=steps, needs=frozenset(needs))


def _witnesses_of(steps: Sequence[ArgumentStep], rest: Argument, needs: set[Bool]) -> frozenset[Term]:
    later = [rest.end.condition] if isinstance(rest.end, Split) else []
    return witnesses_in([*needs, *later, *(step.inference.conclusion for step in steps)])
