"""Bounds for many nodes at once at one level."""

from __future__ import annotations

import math
from dataclasses import dataclass, fields
from functools import reduce
from itertools import pairwise

import numpy as np

from verify.solving.arrays import Flags, Floats, Indices
from verify.solving.branching.levels import LOGARITHM, ROUNDING, TIES, Goal, worth
from verify.solving.branching.matrices import factor
from verify.solving.branching.options import OptionTable

_LOG_PIECES, _MOST_FUNCTIONS, _STEPS_PER_REWEIGHING = 6, 24, 5
FAST = np.float32


@dataclass
class Nodes:
    """Each array has a row for each node. All but `low`, `high` and `bound` only warm-start the next bound."""

    low: Flags
    high: Flags
    bound: Floats
    x: Floats
    prices: Floats
    side_prices: Floats
    mix: Floats
    """How much each function of the level counts."""

    def __len__(self) -> int:
        return len(self.low)

    def __getitem__(self, which: slice | Flags | Indices) -> Nodes:
        return Nodes(*(getattr(self, field.name)[which] for field in fields(self)))

    @staticmethod
    def joined(parts: list[Nodes]) -> Nodes:
        return Nodes(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(Nodes)))


class _Block:
    """A copy of the agents' rows, for some of a level's functions. Values are capped where those stop rising."""

    def __init__(
        self, options: OptionTable, levels: dict[int, float], count: int, floors: Floats, typical: Floats
    ) -> None:
        self.levels, cap = levels, max(levels.values())
        self.values = np.minimum(options.floats, cap)
        self.tops, self.floors = options.tops(), np.minimum(floors, cap)
        self.log_index = next((index for index, level in levels.items() if level == LOGARITHM), None)
        pieces = range(1, _LOG_PIECES + 1) if self.log_index is not None else ()
        self.corners = sorted({*pieces, *levels.values()} - {LOGARITHM})
        self.slopes = np.zeros((count, len(self.corners)), dtype=FAST)
        for index, level in levels.items():
            self.slopes[index] = [
                (worth(level, b) - worth(level, a)) / (b - a) for a, b in pairwise([0, *self.corners])
            ]
        # The usual size of a price: the slope of the logarithm, or else 1.
        self.scale = 1 / np.maximum(typical, 1) if self.log_index is not None else np.ones(len(typical))

    def best_surplus(self, mix: Floats, prices: Floats) -> Floats:
        """For each agent, the most that her functions less price × utility can be, over whole utilities."""
        points = [self.floors, *(np.clip(corner, self.floors, self.tops) for corner in self.corners)]
        if self.log_index is not None:
            peak = np.floor(mix[:, self.log_index, None] / np.maximum(prices, 1e-300))
            points += [np.clip(peak + step, self.floors, self.tops) for step in (0, 1)]

        def surplus(point: Floats) -> Floats:
            gained = sum(mix[:, index, None] * worth(level, point) for index, level in self.levels.items())
            return gained - prices * point

        return reduce(np.maximum, map(surplus, points))


class Relaxation:
    """Prices are found by the primal-dual hybrid gradient method, in single precision."""

    def __init__(self, options: OptionTable, goal: Goal, level: float, typical: Floats) -> None:
        self.options, self.goal, self.level = options, goal, level
        self.weights, tops = np.array(options.weights, dtype=float), options.tops()
        *earlier, last = goal.up_to(level)
        # Where the goal gives everyone all that she can get, that is a plain floor on each utility.
        full = [t for t in earlier if goal.value_at(t) == self.weights @ worth(t, tops)]
        floors = np.minimum(tops, max(full, default=0))
        self.functions = [*[t for t in earlier if t > max(full, default=0)][:_MOST_FUNCTIONS], last]
        self.targets = np.array([goal.value_at(t) for t in self.functions])
        self.step = 0 if level == TIES else goal.step if level == LOGARITHM else 1
        indexed = dict(enumerate(self.functions))
        splits = self.functions[0] == 1 and len(indexed) > 1 and options.floats.max() > 1
        groups = [{0: indexed.pop(0)}, indexed] if splits else [indexed]
        self.blocks = [_Block(options, group, len(self.functions), floors, typical) for group in groups]
        self._values = np.vstack([block.values for block in self.blocks])
        self._row_weights = np.tile(self.weights, len(self.blocks))
        self._floors = floors
        self._precondition()

    def _precondition(self) -> None:
        """Take out of each row what the side constraints fix, and scale so that one step size suits everything."""
        sides, values = self.options.sides, np.pad(self._values, ((0, 0), (0, 1)))
        fixed = values @ sides.T / (sides**2).sum(axis=1)
        centred = values - fixed @ sides
        scale = np.concatenate([block.scale for block in self.blocks])
        weighted = centred * (np.sqrt(self._row_weights) * scale)[:, None]
        lengths = np.linalg.norm(weighted, axis=0)
        columns = np.sqrt(max(lengths.mean(), 1e-30) / np.maximum(lengths, max(lengths.mean() / 4, 1e-30)))
        norm = max(_spectral_norm(weighted * columns), 1e-6) * 1.02
        side_scale = 0.7 * norm / np.linalg.norm(sides * columns, axis=1)
        norm = _spectral_norm(np.vstack([weighted, sides * side_scale[:, None]]) * columns) * 1.02
        balance = 0.4 * math.sqrt(self._row_weights.sum() / self.options.typical_count)
        primal = columns**2 / (balance * norm)
        self._rates, self._side_rates = balance / norm * scale**2, balance / norm * side_scale**2
        # Prices are kept in units of their usual size, so that single precision serves values of any size.
        self._scale = scale
        pulls, pushes = (self._row_weights * scale)[:, None], -(self._rates / scale)[:, None]
        self._pull = factor(values * pulls * primal, fixed * pulls, sides * primal, FAST)
        self._side_pull = (sides * primal).astype(FAST)
        self._push = factor((values * pushes).T, sides.T, (fixed * pushes).T, FAST)
        self._side_push = np.ascontiguousarray((sides * -self._side_rates[:, None]).T, dtype=FAST)
        self._offsets = fixed.sum(axis=1)
        self.importance = self._row_weights * scale @ self._values

    def adopt(self, nodes: Nodes) -> Nodes:
        """Nodes from another level or goal, with whatever of their prices fits."""
        agents, count = len(self.weights), len(self.functions)
        prices = np.tile(nodes.prices[:, :agents], len(self.blocks))
        mix = nodes.mix
        if mix.shape[1] != count:
            mix = np.pad(
                0.7 * mix[:, : count - 1], ((0, 0), (0, count - min(mix.shape[1], count - 1))), constant_values=0.3
            )
        mix = mix / mix.sum(axis=1, keepdims=True)
        return Nodes(nodes.low, nodes.high, nodes.bound, nodes.x, prices, nodes.side_prices, mix)

    @np.errstate(over="ignore", invalid="ignore")  # Prices only guide, and `slack` discards those that overflowed.
    def improve(self, nodes: Nodes, steps: int) -> None:
        low = np.pad(nodes.low, ((0, 0), (0, 1))).astype(FAST)
        high = np.pad(nodes.high.astype(FAST), ((0, 0), (0, 1)), constant_values=1e9)
        x, prices, side_prices = nodes.x, nodes.prices.copy(), nodes.side_prices
        spans = [slice(i * len(self.weights), (i + 1) * len(self.weights)) for i in range(len(self.blocks))]
        rates = [(self._rates / self._scale)[span] for span in spans]
        responses = [_Response(b, rate, self._offsets[span]) for b, rate, span in zip(self.blocks, rates, spans)]
        side_rates = self._side_rates.astype(FAST)
        for step in range(steps):
            if step % _STEPS_PER_REWEIGHING == 0:
                for response in responses:
                    response.set_mix(nodes.mix)
            moved = prices @ self._pull
            moved += side_prices @ self._side_pull
            moved += x
            np.minimum(np.maximum(moved, low, out=moved), high, out=moved)
            ahead, x = 2 * moved - x, moved
            side_prices = side_prices + ahead @ self._side_push + side_rates
            pushed = ahead @ self._push
            pushed += prices
            for response, span in zip(responses, spans):
                response.respond(pushed[:, span], prices[:, span])
            if len(self.functions) > 1 and step % _STEPS_PER_REWEIGHING == 2 and step < steps - _STEPS_PER_REWEIGHING:
                self._reweigh(
                    nodes, [r.utilities(pushed[:, span], prices[:, span]) for r, span in zip(responses, spans)]
                )
        nodes.x, nodes.prices, nodes.side_prices = np.nan_to_num(x), prices, side_prices

    def _reweigh(self, nodes: Nodes, utilities: list[Floats]) -> None:
        """Shift weight toward the functions that fall short."""
        wanted = self.targets + self.step * (np.arange(len(self.targets)) == len(self.targets) - 1)
        excess = np.empty(nodes.mix.shape)
        for block, reached in zip(self.blocks, utilities):
            for index, level in block.levels.items():
                excess[:, index] = worth(level, reached) @ self.weights - wanted[index]
        excess -= (excess * nodes.mix).sum(axis=1, keepdims=True)
        mix = np.maximum(nodes.mix * np.exp(np.clip(-excess * ETA / math.sqrt(self.weights.sum()), -CLIP, CLIP)), 1e-4)
        nodes.mix = mix / mix.sum(axis=1, keepdims=True)

    def slack(self, nodes: Nodes) -> tuple[Floats, Floats, Floats]:
        """By how much the mixed functions can exceed their targets, and the drops from taking or leaving an option.

        This is an upper bound whatever the prices are. A negative slack shows that nothing matches the goal.
        """
        prices = np.nan_to_num(np.maximum(nodes.prices.astype(float), 0), posinf=0) * self._scale
        gains = (prices * self._row_weights) @ self._values
        gain, taking, leaving = self.options.best_gain(gains, nodes.low, nodes.high)
        parts = zip(self.blocks, np.split(prices, len(self.blocks), axis=1))
        surplus = np.hstack([block.best_surplus(nodes.mix, own) for block, own in parts])
        targets = nodes.mix @ self.targets
        paid = prices @ (self._row_weights * np.tile(self.blocks[0].tops, len(self.blocks)))
        margin = ROUNDING * (gains.sum(axis=1) + gain + np.abs(surplus) @ self._row_weights + paid + targets + 1)
        return gain + surplus @ self._row_weights - targets + margin, taking, leaving

    def may_match(self, utilities: Floats) -> Flags:
        """Which utility vectors, as rows, come within rounding of the goal at every function of this level."""
        matches = np.asarray((utilities >= self._floors * (1 - ROUNDING)).all(axis=1))
        for level, target in zip(self.functions, self.targets):
            matches &= worth(level, utilities) @ self.weights >= target * (1 - ROUNDING) - ROUNDING
        return matches


ETA, CLIP = 1.0, 0.3


class _Response:
    """The proximal step of one block: the price at which an agent's own best utility meets what she is offered."""

    def __init__(self, block: _Block, rates: Floats, offsets: Floats) -> None:
        self._block, self._rates, self._offsets = block, rates, offsets
        self._floor = (rates * (block.floors - offsets)).astype(FAST)
        self._corners = [(rates * (corner - offsets)).astype(FAST) for corner in block.corners]
        self._zero = (-rates * offsets).astype(FAST)
        self._inverse = (1 / block.scale).astype(FAST) if block.log_index is not None else FAST(1)

    def set_mix(self, mix: Floats) -> None:
        slopes = mix.astype(FAST) @ self._block.slopes
        self._slopes = [slopes[:, piece, None] * self._inverse for piece in range(len(self._corners))]
        if self._block.log_index is not None:
            share = mix[:, self._block.log_index, None].astype(FAST)
            self._curvature = share * (4 * self._rates / self._block.scale).astype(FAST)
            self._tail = share / _LOG_PIECES * self._inverse

    def respond(self, pushed: Floats, prices: Floats) -> None:
        np.maximum(pushed + self._floor, 0, out=prices)
        for corner, slope in zip(self._corners, self._slopes):
            at_corner = pushed + corner
            np.maximum(prices, np.minimum(at_corner, slope, out=at_corner), out=prices)
        if self._block.log_index is not None:
            base = pushed + self._zero
            smooth = (base + np.sqrt(base * base + self._curvature)) / 2
            np.maximum(prices, np.minimum(smooth, self._tail, out=smooth), out=prices)

    def utilities(self, pushed: Floats, prices: Floats) -> Floats:
        return (prices - pushed) / self._rates + self._offsets


def _spectral_norm(matrix: Floats) -> float:
    gram = matrix.T @ matrix if matrix.shape[0] >= matrix.shape[1] else matrix @ matrix.T
    return math.sqrt(max(float(np.linalg.eigvalsh(gram)[-1]), 0))
