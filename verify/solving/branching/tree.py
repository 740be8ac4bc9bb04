"""The search itself."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import islice

import numpy as np

from reductions.problems.allocation import Allocation
from reductions.problems.welfare import Leximin, Welfare
from verify.solving.arrays import Flags, Integers
from verify.solving.base import Search
from verify.solving.bounds import level_bound, nash_bound
from verify.solving.branching.levels import LOGARITHM, TIES, Goal
from verify.solving.branching.options import OptionTable, options_of
from verify.solving.branching.relaxation import FAST, Nodes, Relaxation
from verify.solving.branching.warm_start import walk
from verify.solving.vectors import best_columns

_ENTRIES_PER_BATCH, _ENTRIES_KEPT_WAITING = 40_000, 20_000_000
_ENTRIES_PER_EFFORT = 3_000_000
_STEPS, _STEPS_AT_THE_TOP = 30, 200


class Certified(Exception):
    """A certificate was found."""


class Tree:
    def __init__(self, search: Search, with_ties: bool) -> None:
        assert isinstance(search.instance, Allocation)
        self.search, self.instance, self.with_ties = search, search.instance, with_ties
        self.options: OptionTable = options_of(self.instance, with_ties)
        self.rng = np.random.default_rng(search.seed % 2**63)
        self.best: Welfare | None = None
        self.nodes_seen, self._next_walk = 0, 20_000
        self._waiting: dict[float, list[tuple[Relaxation | None, Nodes]]] = defaultdict(list)
        self._relaxations: dict[float, Relaxation] = {}
        self._in_hand: tuple[float, float] | None = None
        self._width = sum(self.options.floats.shape)

    def consider(self, candidates: Flags) -> bool:
        """Compare some solutions with the best so far, exactly."""
        values = self.options.values
        utilities = values @ candidates.T.astype(values.dtype) if values.dtype == object else self._whole(candidates)
        column = best_columns(self.instance.order, self.options.weights, utilities)[0]
        welfare = self.instance.order(utilities[:, column].tolist(), self.options.weights)
        if self.best is not None and not welfare > self.best:
            return False
        self.best, self.chosen = welfare, candidates[column]
        threshold = self.instance.threshold
        if threshold is None or welfare >= threshold:
            self.search.offer(self.options.solution(self.chosen))
            if threshold is not None and not self.with_ties:
                raise Certified
        if threshold is None:
            self.goal = Goal.of(welfare)
            self._relaxations.clear()
        return True

    def _whole(self, candidates: Flags) -> Integers:
        if self.options.floats.sum() < 2**53:  # Then floats add exactly, and far faster.
            return np.asarray(self.options.floats @ candidates.T, dtype=np.int64)
        return np.asarray(self.options.values @ candidates.T.astype(np.int64))

    def warm_up(self, patience: int) -> None:
        """Walk from the best solution until `patience` steps in a row bring nothing."""
        steps, idle = walk(self.options, self.instance.order is Leximin, self.chosen, 20 * patience, self.rng), 0
        while idle < patience and (visited := list(islice(steps, 25))):
            idle = 0 if self.consider(np.array(visited)) else idle + len(visited)
            self.search.deadline.check()

    def _plant(self) -> None:
        options, count = self.options, self.options.floats.shape[1]
        appeal = np.array(options.weights, dtype=float) @ (options.floats > 0)
        self.consider(options.rounded((appeal / np.maximum(options.sides[:, :-1].sum(axis=0), 1e-9))[None, :]))
        patience = int(np.clip(3e6 / options.floats.size, 50, 300))
        self.warm_up(patience)
        if self.instance.threshold is not None:
            self.goal = Goal.just_below(self.instance.threshold, self.instance.population)
        start = np.append(self.chosen, 0)[None, :].astype(FAST)
        prices, side_prices = np.zeros((1, len(options.weights)), FAST), np.zeros((1, len(options.sides)), FAST)
        root = Nodes(
            np.zeros((1, count), bool),
            np.ones((1, count), bool),
            np.full(1, np.inf),
            start,
            prices,
            side_prices,
            np.ones((1, 1)),
        )
        self._waiting[self.goal.after(0)].append((None, root))

    def run(self) -> Iterator[Flags]:
        """Yields, if ties are wanted, blocks of solutions among which are all that match the goal.

        After it has run out of effort, a second call goes on from there.
        """
        if not self._waiting:
            self._plant()
        try:
            while self._waiting:
                self.search.spend(0)
                yield from self._step()
                if self.nodes_seen > self._next_walk:
                    self.warm_up(self._next_walk // 20)
                    self._next_walk *= 4
        finally:
            self._report_bound()

    def _relaxation(self, level: float) -> Relaxation:
        if level not in self._relaxations:
            assert self.best is not None
            typical = np.maximum(self.options.floats @ self.chosen, self.options.floats.max(axis=1) / 2)
            self._relaxations[level] = Relaxation(self.options, self.goal, level, typical)
        return self._relaxations[level]

    def _take(self) -> tuple[Relaxation, Nodes]:
        """The newest nodes of the earliest level; but of the latest one when too many are waiting."""
        levels = sorted(self._waiting, key=lambda level: (level == TIES, level))
        later = sum(len(nodes) for level in levels[1:] for _, nodes in self._waiting[level])
        level = levels[-1 if later * self._width > _ENTRIES_KEPT_WAITING else 0]
        relaxation, stack = self._relaxation(level), self._waiting[level]
        parts, room = [], max(_ENTRIES_PER_BATCH // self._width, 4)
        while stack and room:
            owner, nodes = stack.pop()
            if len(nodes) > room:
                stack.append((owner, nodes[room:]))
            parts.append(nodes[:room] if owner is relaxation else relaxation.adopt(nodes[:room]))
            room -= len(parts[-1])
        if not stack:
            del self._waiting[level]
        return relaxation, Nodes.joined(parts)

    def _step(self) -> Iterator[Flags]:
        relaxation, nodes = self._take()
        self._in_hand = relaxation.level, nodes.bound.max()
        self.nodes_seen += len(nodes)
        self.search.effort += (len(nodes) * self._width + _ENTRIES_PER_BATCH / 4) / _ENTRIES_PER_EFFORT
        alive = self.options.propagate(nodes.low, nodes.high)
        settled = (nodes.low == nodes.high).all(axis=1)
        leaves, nodes = nodes.low[alive & settled], nodes[alive & ~settled]
        found = leaves[relaxation.may_match(leaves @ self.options.floats.T)]
        if self.with_ties and len(found):
            yield found
        if len(nodes):
            relaxation.improve(nodes, _STEPS_AT_THE_TOP if self.nodes_seen < 16 else _STEPS)
            rounded = self.options.rounded(nodes.x[:, :-1])
            found = np.vstack([found, rounded[relaxation.may_match(rounded @ self.options.floats.T)]])
            self._split(relaxation, nodes)
        self._in_hand = None
        if len(found) and self.consider(found):
            self.warm_up(25)

    def _split(self, relaxation: Relaxation, nodes: Nodes) -> None:
        slack, taking, leaving = relaxation.slack(nodes)
        nodes.high &= ~(taking > slack[:, None])
        nodes.low |= leaving > slack[:, None]
        share = nodes.mix[:, -1]
        nodes.bound = np.minimum(nodes.bound, relaxation.targets[-1] + slack / share)
        alive, no_better = ~(slack < 0), slack < share * relaxation.step
        following = self.goal.after(relaxation.level)
        if (alive & no_better).any() and (following != TIES or self.with_ties):
            tied = nodes[alive & no_better]
            tied.bound = np.full(len(tied), np.inf)
            self._waiting[following].append((None, tied))
        nodes = nodes[alive & ~no_better]
        if not len(nodes):
            return
        x, free = nodes.x[:, :-1], nodes.high > nodes.low
        option = np.where(free, x * x * (1.1 - x) * relaxation.importance, -1).argmax(axis=1)
        splits = np.asarray(free.any(axis=1))
        taken, left = nodes[np.arange(len(nodes))], nodes[splits]
        taken.low[splits, option[splits]] = True
        left.high[np.arange(len(left)), option[splits]] = False
        self._waiting[relaxation.level] += [(relaxation, part) for part in (left, taken) if len(part)]

    def _report_bound(self) -> None:
        open_nodes = [(level, nodes.bound.max()) for level, stack in self._waiting.items() for _, nodes in stack]
        open_nodes = [pair for pair in [*open_nodes, self._in_hand] if pair and pair[0] != TIES]
        if not open_nodes or self.instance.is_question:
            return
        level = min(level for level, _ in open_nodes)
        most = max(bound for other, bound in open_nodes if other == level)
        goal = self.goal
        if level == LOGARITHM:
            logarithm = max(most - goal.positive * math.log(2), goal.logarithm) if most < math.inf else None
            self.search.bound = nash_bound(self.instance, goal.positive, logarithm)
        elif most < math.inf or goal.is_leximin:
            reach = max(most, goal.value_at(level)) - (goal.value_at(level - 1) if goal.is_leximin else 0)
            agents = int(min(reach, self.instance.population))
            self.search.bound = (
                level_bound(int(level), agents) if goal.is_leximin else nash_bound(self.instance, agents)
            )
