"""Instances and solutions in words."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from fairreduce.terminal.output import say, say_table
from reductions.limits import brief
from reductions.problems import Choices, Problem
from reductions.problems.allocation import Allocation, PrivateGoods
from reductions.problems.problem import sizes_of, values_of
from reductions.wording import counted, one_line

if TYPE_CHECKING:
    from verify.solving import Lifted

_LONGEST_TABLE = 20


def headline(instance: Problem) -> str:
    sizes = [counted(sizes_of(instance)[name], name) for name in instance.dimensions() if name.endswith("s")]
    if isinstance(instance, Allocation) and instance.population != len(instance.values):
        sizes[0] = f"{counted(instance.population, 'agents')} of {len(instance.values):,} kinds"
    limits = [f"{name} = {brief(value)}" for name, value in values_of(instance).items() if name in ("k", "budget")]
    return f"{instance.id}: {', '.join(sizes + limits)}"


def say_solution(instance: Problem, solution: Any, label: str = "solution") -> None:
    space = instance.space()
    say(f"{label}: {space.dump(solution)}")
    if not isinstance(instance, Allocation):
        if instance.has_objective:
            say(f"objective: {instance.objective(solution)}")
        return
    if isinstance(instance, PrivateGoods) and (instance.agents or instance.goods):
        for good, owner in enumerate(solution):
            name = instance.name_of("agents", instance.owner_rows[owner])
            say(f"  {one_line(instance.name_of('goods', good))} → {one_line(name)}")
    elif instance.goods and isinstance(space, Choices):
        say(*(f"  {one_line(name)} → alternative {choice}" for name, choice in zip(instance.goods, solution)))
    elif instance.goods:
        for good in sorted(solution):
            say(f"  {good}: {one_line(instance.goods[good])}")
    say(f"welfare: {instance.objective(solution)}")


def say_utilities(instance: Allocation, solution: Any) -> None:
    utilities = instance.utilities(solution)
    if len(utilities) <= _LONGEST_TABLE:
        say_table(["agent", "utility"], zip(agent_names(instance), map(brief, utilities)))


def agent_names(instance: Allocation) -> list[str]:
    """One for each entry of `utilities`."""
    if isinstance(instance, PrivateGoods):
        return [instance.agents[row] if instance.agents else f"agent {i}" for i, row in enumerate(instance.owner_rows)]
    return [instance.name_of("agents", i) + (f" (×{w})" if w > 1 else "") for i, w in enumerate(instance.weights)]


def say_lifted(lifted: Lifted) -> None:
    say(f"source, {headline(lifted.source)}", f"status: {lifted.status}" + (f" ({lifted.note})" if lifted.note else ""))
    if lifted.solution is not None:
        say_solution(lifted.source, lifted.solution)
