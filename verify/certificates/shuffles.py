"""A new order for an allocation instance's agents, items and alternatives, which leaves its answer as it is."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from reductions.problems.allocation import Allocation, PrivateGoods, PublicDecisions, PublicGoods
from verify.certificates.obstructions import require


class AllocationShuffle(NamedTuple):
    """Each list holds the old indices in their new order."""

    agents: list[int]
    items: list[int]
    alternatives: list[list[int]]
    """One order for each issue, in the new order of the issues."""

    def of_instance(self, instance: Allocation) -> Allocation:
        """The instance in the new order. The names of agents and goods are dropped."""
        _require_order(self.agents, len(instance.values))
        _require_order(self.items, instance.item_count)
        values = [[instance.values[i][j] for j in self.items] for i in self.agents]
        if isinstance(instance, PublicDecisions):
            for issue, order in zip(values[0], self.alternatives, strict=True):
                _require_order(order, len(issue))
            values = [[[issue[a] for a in order] for issue, order in zip(row, self.alternatives)] for row in values]
        fields: dict[str, Any] = {"values": values, "agents": None, "goods": None}
        fields |= {"multiplicities": [instance.weights[i] for i in self.agents]} if instance.multiplicities else {}
        if isinstance(instance, PublicGoods) and instance.costs is not None:
            fields["costs"] = [instance.costs[j] for j in self.items]
        return instance.replace(**fields)

    def of_solution(self, instance: Allocation, solution: Any) -> list[int]:
        if isinstance(instance, PublicGoods):
            return [position for position, j in enumerate(self.items) if j in solution]
        if isinstance(instance, PrivateGoods):
            owners = [owner for i in self.agents for owner, row in enumerate(instance.owner_rows) if row == i]
            return [owners.index(solution[j]) for j in self.items]
        return [order.index(solution[j]) for j, order in zip(self.items, self.alternatives)]


def _require_order(order: Sequence[int], count: int) -> None:
    require(sorted(order) == list(range(count)), "its shuffle repeats or drops something")
