"""A true claim (leximin is Pareto optimal) that is refuted: on values=[[-1,1,-8,-7,1,2,-5],[-8,2,-4,2,2,-1,-3]]
solve calls [-12,-3] optimal, not [-1,1].
"""

from reductions.problems import Integer, ListOf, PrivateLeximin
from verify import Claim


class GoodsAndChores(PrivateLeximin):
    values = ListOf(ListOf(Integer(), "goods"), "agents", drawn_from=1)


class NobodyGetsAChoreThatAnotherLikes(Claim[GoodsAndChores]):
    """In a leximin allocation, nobody holds an item that she dislikes and another agent likes."""

    hypotheses = {"no multiplicities": lambda it: it.multiplicities is None}

    def conclusion(self, instance, owners):
        return not any(
            instance.values[owner][j] < 0 and any(row[j] > 0 for row in instance.values)
            for j, owner in enumerate(owners)
        )
