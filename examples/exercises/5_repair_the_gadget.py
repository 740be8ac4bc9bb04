"""The guards of Theorem 5 are too weak here. Find out why, and repair the gadget."""

from reductions import Reduction
from reductions.problems import PrivateMNW, PublicMNW


class Guards(Reduction[PrivateMNW, PublicMNW]):
    """Good j has a copy j·n + i for each agent i. Guards should make an optimum hold one copy of each good."""

    hypotheses = {"every agent is listed": lambda source: source.multiplicities is None}

    def construct(self, source):
        n, m = len(source.values), len(source.values[0])
        agents = [[row[c // n] if c % n == i else 0 for c in range(n * m)] for i, row in enumerate(source.values)]
        guards = [[int(c // n == j) for c in range(n * m)] for j in range(m)]
        return PublicMNW(values=agents + guards, k=m)

    def backward(self, source, solution):
        return [copy % len(source.values) for copy in sorted(solution)]
