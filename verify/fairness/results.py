"""Whether each agent gets what a notion demands for her, and who falls short."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from reductions.errors import InputError
from reductions.problems import Problem
from reductions.problems.allocation import Allocation, PrivateGoods, PublicDecisions, PublicGoods
from reductions.problems.scaling import fraction_of
from verify.fairness.outcomes import Outcome
from verify.fairness.subclasses import relevant_changes

Factor = int | Fraction | str | float
Change = tuple[dict[str, int], bool, int]
"""What is changed, whether that is possible, and the utility that it adds."""


class Undefined(InputError):
    """The notion has no definition for this kind of instance."""


class Inapplicable(Undefined):
    """The notion has no definition for any instance of this problem."""


class Demand(NamedTuple):
    """Her utility and `gain` must reach `amount`. `good` is the one that is added, or taken from the `envied` agent."""

    amount: int
    gain: int = 0
    envied: int | None = None
    good: int | None = None


@dataclass(frozen=True)
class AgentResult:
    """`shortfall` is what is missing after `change`: the best one that Prop1 allows, or the good that decides.

    `envied` is the agent whom she envies most, and `bundle` that agent's goods. It is true when `holds` is.
    """

    agent: int
    utility: int
    required: Fraction
    shortfall: Fraction
    change: dict[str, int] | None = None
    envied: int | None = None
    bundle: tuple[int, ...] | None = None

    @property
    def holds(self) -> bool:
        return self.shortfall == 0

    def __bool__(self) -> bool:
        return self.holds


class _Witness(AgentResult):
    """It is true although it fails, so that `if result.witness:` asks whether there is one."""

    def __bool__(self) -> bool:
        return True

    def __eq__(self, other: object) -> bool:
        return isinstance(other, AgentResult) and vars(self) == vars(other)

    __hash__ = AgentResult.__hash__


def factor_of(alpha: Factor) -> tuple[int, int]:
    try:
        factor = fraction_of(alpha) if isinstance(alpha, float) else Fraction(str(alpha))
    except (ValueError, ZeroDivisionError):
        factor = Fraction(0)
    if not 0 < factor <= 1:
        raise InputError(f"alpha must be a fraction above 0 and at most 1, such as 1/2, not {alpha}")
    return factor.numerator, factor.denominator


def name_with(name: str, factor: tuple[int, int]) -> str:
    return name if factor == (1, 1) else f"{factor[0]}/{factor[1]}-{name}"


def allocation_for(
    instance: Problem, notion: str, kinds: Any = Allocation, with_budget: bool = False, follows: Sequence[str] = ()
) -> Any:
    """The instance, if the notion is defined for it. `follows` names the members that a subclass may have replaced."""
    if not isinstance(instance, Allocation):
        raise Inapplicable(f"{notion} speaks of agents, and {instance.id} has none")
    if not isinstance(instance, kinds):
        raise Inapplicable(f"{notion} is defined for {'private' if kinds is PrivateGoods else 'public'} goods only")
    if isinstance(instance, PublicGoods) and instance.k is None and not with_budget:
        raise Undefined(f"{notion} has no definition under a budget")
    for member in relevant_changes(type(instance)):
        if member not in follows and member != "values":
            raise Inapplicable(f"{notion} has no definition for {instance.id}, which has its own `{member}`")
        if member not in follows and not _are_goods(instance):
            raise Undefined(f"{notion} is defined for values that are whole and not negative")
    return instance


def _are_goods(instance: Allocation) -> bool:
    rows = (
        [issue for row in instance.values for issue in row]
        if isinstance(instance, PublicDecisions)
        else instance.values
    )
    return all(isinstance(value, int) and value >= 0 for row in rows for value in row)


def row_of(instance: Allocation, agent: int) -> Any:
    is_grouped = isinstance(instance, PrivateGoods) and instance.multiplicities is not None
    return instance.values[instance.owner_rows[agent] if is_grouped else agent]  # type: ignore[attr-defined]


def _changes(instance: Allocation, solution: Any, agent: int) -> Iterator[Change]:
    """The changes that Prop1 allows an agent."""
    row = row_of(instance, agent)
    if isinstance(instance, PrivateGoods):
        yield from (({"add": j}, solution[j] != agent, value) for j, value in enumerate(row))
    elif isinstance(instance, PublicDecisions):
        for j, issue in enumerate(row):
            now = issue[solution[j]]
            yield from (({"issue": j, "alternative": a}, True, value - now) for a, value in enumerate(issue))
    elif solution:
        out = min(sorted(solution), key=lambda j: row[j])
        yield from (({"remove": out, "add": new}, new not in solution, row[new] - row[out]) for new in range(len(row)))


def describe_change(change: dict[str, int]) -> str:
    return ", ".join(f"{what} {index}" for what, index in change.items())


class Fairness(Outcome):
    """Whether an allocation meets a notion. It is true when `holds` is, which is None if time ran out."""

    def __init__(
        self,
        name: str,
        instance: Allocation,
        solution: Collection[int],
        alpha: Factor,
        share: Callable[[Problem, int], int] | None,
        divisor: int,
        up_to_one: bool = False,
        *,
        demands: Callable[[Any, Any, int], Iterable[Demand]] | None = None,
        ceilings: Sequence[int] | None = None,
    ) -> None:
        """She needs `alpha` over `divisor` of her share, or of each demand. A share may be as high as its ceiling."""
        factor = factor_of(alpha)
        self.name, self._top, self._bottom = name_with(name, factor), factor[0], factor[1] * max(divisor, 1)
        self._instance, self._solution, self._up_to_one = instance, instance.space().parse(solution), up_to_one
        self._utilities, self._ceilings = instance.utilities(self._solution), ceilings
        self._share, self._demands = share, demands

    def _demands_of(self, agent: int) -> Iterable[Demand]:
        if self._demands is not None:
            return self._demands(self._instance, self._solution, agent)
        assert self._share is not None
        return [Demand(self._share(self._instance, agent))]

    def require_defined(self) -> None:
        """Work out every demand now, so that `Undefined` is raised by the notion and not by a later look at it."""
        for agent in range(len(self._utilities)):
            list(self._demands_of(agent))

    def _is_met(self, agent: int, demand: Demand) -> bool:
        has, needed = self._utilities[agent] + demand.gain, demand.amount * self._top
        if has * self._bottom >= needed:
            return True
        changes = _changes(self._instance, self._solution, agent) if self._up_to_one else iter(())
        return any(can and (has + gain) * self._bottom >= needed for _, can, gain in changes)

    @cached_property
    def holds(self) -> bool | None:  # type: ignore[override]
        everyone = range(len(self._utilities))
        is_met = all(self._is_met(agent, demand) for agent in everyone for demand in self._demands_of(agent))
        if self._ceilings is None or not is_met:
            return is_met
        return all(self._is_met(agent, Demand(self._ceilings[agent])) for agent in everyone) or None

    def ratios(self) -> Iterator[tuple[int, int]]:
        """For each demand on which an agent has no choice, what she has and what she needs, in the same units."""
        if self._up_to_one:
            raise InputError("Prop1 has no ratio; give pairs of numbers instead")
        for agent, utility in enumerate(self._utilities):
            yield from (((utility + d.gain) * self._bottom, d.amount * self._top) for d in self._demands_of(agent))

    def _result(self, agent: int, demand: Demand) -> AgentResult:
        utility, required = self._utilities[agent], Fraction(demand.amount * self._top, self._bottom)
        gain, change, bundle = demand.gain, None, None
        if demand.good is not None:
            change = {"add" if demand.envied is None else "remove": demand.good}
        if demand.envied is not None:
            bundle = tuple(good for good, owner in enumerate(self._solution) if owner == demand.envied)
        if self._up_to_one and utility < required:
            helpful = [
                (more, what) for what, can, more in _changes(self._instance, self._solution, agent) if can and more > 0
            ]
            gain, change = max(helpful, key=lambda option: option[0], default=(0, None))
        return AgentResult(
            agent, utility, required, max(required - utility - gain, Fraction(0)), change, demand.envied, bundle
        )

    @cached_property
    def agents(self) -> tuple[AgentResult, ...]:
        def hardest(agent: int) -> Demand:
            return max(
                self._demands_of(agent), key=lambda d: d.amount * self._top - d.gain * self._bottom, default=Demand(0)
            )

        return tuple(self._result(agent, hardest(agent)) for agent in range(len(self._utilities)))

    @property
    def witness(self) -> AgentResult | None:
        """The agent with the largest shortfall, if any falls short."""
        failing = [_Witness(**vars(result)) for result in self.agents if not result.holds]
        return max(failing, key=lambda result: result.shortfall, default=None)

    def __str__(self) -> str:
        if (worst := self.witness) is None:
            return f"{self.name} holds" if self.holds else f"{self.name} is unknown: the time ran out"
        text = f"{self.name} fails: agent {worst.agent} gets {worst.utility} but needs {worst.required}"
        if worst.bundle is not None:
            less = f", even without good {worst.change['remove']}" if worst.change else ""
            return f"{text}, as she envies agent {worst.envied}'s bundle {{{', '.join(map(str, worst.bundle))}}}{less}"
        if worst.change and not self._up_to_one:
            return f"{text}, and good {worst.change['add']} as well would leave her {worst.shortfall} short"
        if worst.change:
            return f"{text}, and her best change ({describe_change(worst.change)}) leaves her {worst.shortfall} short"
        return text + (", and no allowed change helps her" if self._up_to_one else "")
