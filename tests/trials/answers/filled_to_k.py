"""values=[[1,-5]], k=2: solve calls {0,1} (utility -4) optimal, where {0} gives 1; the answer is padded to k goods."""

from reductions.problems import Integer, ListOf, PublicLeximin


class GoodsAndBads(PublicLeximin):
    values = ListOf(ListOf(Integer(), "goods"), "agents", drawn_from=1)
