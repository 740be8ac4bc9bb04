from gadgets.incidence import set_rows
from gadgets.padding import with_dummy_agent, with_padding_goods
from reductions.labels import allocations
from reductions.problems import MonotoneSat, PublicLeximin
from reductions.properties import ENOUGH_PICKS, ZERO_ONE
from reductions.reduction import Reduction


class MonotoneSatToPublicLeximin(Reduction[MonotoneSat, PublicLeximin]):
    """Clauses are agents and variables are goods. Padding goods lift k to the number of agents.

    Forward: take the true variables and all the padding. The dummy agent gets the padding alone, and each of the
    {clauses} clause agents gets at least one more.

    Backward: the dummy agent values only padding, so the threshold makes her the poorest and needs all of it. That
    leaves room for at most {k} variables, and every clause agent must get one of them.
    """

    citation = "Garg, Kulkarni and Murhekar, Theorem 22"
    size = {"agents": "clauses + 1", "population": "clauses + 1", "goods": "variables + clauses + 1"}
    size |= {"allowance": "k + clauses + 1", "bits": "1"}
    keeps = ZERO_ONE | ENOUGH_PICKS
    example = MonotoneSat(variables=4, clauses=[[1, 2], [2, 3], [3, 4]], k=2)
    labels = allocations.monotone_sat_to_public_leximin

    def padding(self, source: MonotoneSat) -> int:
        return max(len(source.clauses) + 1 - min(source.k, source.variables), 0)

    def construct(self, source: MonotoneSat) -> PublicLeximin:
        padding = self.padding(source)
        rows = with_dummy_agent(set_rows(source.clauses, source.variable_numbers), source.variables)
        return PublicLeximin(
            values=with_padding_goods(rows, padding),
            k=min(source.k, source.variables) + padding,
            threshold=[padding] + [padding + 1] * len(source.clauses),
        )

    def forward(self, source: MonotoneSat, solution: frozenset[int]) -> frozenset[int]:
        n = source.variables
        return frozenset(j for j in range(n + self.padding(source)) if j >= n or j + 1 in solution)

    def backward(self, source: MonotoneSat, solution: frozenset[int]) -> frozenset[int]:
        return frozenset(x for x in source.variable_numbers if x - 1 in solution)
