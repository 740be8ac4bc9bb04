"""A published wrong reduction.

Source: dwavesystems/dwave_networkx issues 82 and 103, commit c99b36d.
Fault: The penalty is 2 whatever the distances.
Smallest failing instance: 3 cities, distances summing to 4, such as 0, 0, 4.
"""

from itertools import permutations, product

from reductions import Reduction
from reductions.problems import Qubo, TravellingSalesman


class SalesmanToQubo(Reduction[TravellingSalesman, Qubo]):
    hypotheses = {"three cities": lambda s: len(s.distances) >= 3}

    def construct(self, source):
        n, penalty = len(source.distances), 2
        bits = list(product(range(n), repeat=2))
        matrix = [[-2 * penalty * (a == b) for b in bits] for a in bits]
        for (i, (u, p)), (j, (v, q)) in permutations(enumerate(bits), 2):
            if u == v or p == q:
                matrix[i][j] = penalty
            elif q == (p + 1) % n:
                matrix[i][j] = source.distances[u][v]
        return Qubo(matrix=matrix)

    def backward(self, source, solution):
        n = len(source.distances)
        return [u for p in range(n) for u in range(n) if u * n + p in solution]
