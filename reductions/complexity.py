"""The paper's Table 1, read off the graph of rules."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from reductions.errors import InputError
from reductions.graph import paths
from reductions.properties import SAME_AGENTS, TWO_AGENTS, ZERO_ONE, Kept
from reductions.reduction import Reduction

HARD_PROBLEMS = ("set-cover", "regular-set-packing", "partition", "monotone-sat")
MODELS = ("private", "public", "decision")
_OPEN_IN_THE_PAPER = {
    ("0/1 values", "decision-leximin"),
    ("two agents", "decision-mnw"),
    ("two agents", "decision-leximin"),
}
_EASY = {("0/1 values", "private-mnw"), ("0/1 values", "private-leximin")}


class Cell(NamedTuple):
    restriction: str
    problem: str
    chain: Reduction[Any, Any] | None
    open_in_the_paper: bool

    @property
    def complexity(self) -> str:
        if self.chain:
            return "NP-hard"
        return "P (cited by the paper, not checked here)" if (self.restriction, self.problem) in _EASY else "?"

    @property
    def short(self) -> str:
        return self.complexity.split(" (")[0] + " *" * self.open_in_the_paper

    @property
    def keeps(self) -> list[str]:
        return [name for step in self.chain.steps for name in step.keeps] if self.chain else []

    def to_json(self) -> dict[str, Any]:
        rules = [step.id for step in self.chain.steps] if self.chain else []
        facts = {"restriction": self.restriction, "problem": self.problem, "complexity": self.complexity}
        return facts | {"chain": rules, "keeps": self.keeps, "open_in_the_paper": self.open_in_the_paper}


def _declares(step: Reduction[Any, Any], kept: Kept) -> bool:
    return set(kept) <= set(step.keeps)


def _allocation_steps(chain: Reduction[Any, Any]) -> list[Reduction[Any, Any]]:
    return [step for step in chain.steps if step.target.has_objective]


def _is_binary(chain: Reduction[Any, Any]) -> bool:
    return all(_declares(step, ZERO_ONE) for step in _allocation_steps(chain))


def _has_two_agents(chain: Reduction[Any, Any]) -> bool:
    first, *later = _allocation_steps(chain)
    return _declares(first, TWO_AGENTS) and all(_declares(step, SAME_AGENTS) for step in later)


def _chains_to(problem: str) -> Iterator[Reduction[Any, Any]]:
    """Those from a hard problem that have no hypothesis, and so take every instance."""
    for start in HARD_PROBLEMS:
        with suppress(InputError):
            yield from (chain for chain in paths(start, problem) if not any(step.hypotheses for step in chain.steps))


def complexity_table() -> list[Cell]:
    restrictions: dict[str, Callable[[Reduction[Any, Any]], bool]] = {
        "0/1 values": _is_binary,
        "two agents": _has_two_agents,
    }
    cells = []
    for restriction, is_kept in restrictions.items():
        for problem in (f"{model}-{objective}" for objective in ("mnw", "leximin") for model in MODELS):
            chain = min(filter(is_kept, _chains_to(problem)), key=lambda found: len(found.steps), default=None)
            cells.append(Cell(restriction, problem, chain, (restriction, problem) in _OPEN_IN_THE_PAPER))
    return cells


def complexity_rows() -> dict[str, list[Cell]]:
    """The cells by row, each in the order of `MODELS`."""
    rows: dict[str, list[Cell]] = {}
    for cell in complexity_table():
        objective = "MNW" if cell.problem.endswith("mnw") else "leximin"
        rows.setdefault(f"{objective}, {cell.restriction}", []).append(cell)
    return rows
