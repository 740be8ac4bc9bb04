from gadgets.clauses import not_all_equal_halves
from reductions.labels import karp
from reductions.problems import NaeThreeSat, ThreeSat
from reductions.reduction import Reduction


class ThreeSatToNaeThreeSat(Reduction[ThreeSat, NaeThreeSat]):
    """Add a variable z that stands for false, and split each clause (a, b, c) into (a, b, w) and (¬w, c, z).

    Forward: make z false, and a clause's link w true just if a and b are both false, in which case c is true. A short
    clause is filled up with z.

    Backward: flipping all variables keeps a solution, so let z be false. If a, b and c were false too, w would have to
    be both true and false.
    """

    citation = "Schaefer 1978"
    size = {"variables": "variables + clauses + 1", "clauses": "2*clauses", "width": "3"}
    example = ThreeSat(variables=3, clauses=[[1, 2, 3], [-1, -2], [-1, 2, -3]])
    labels = karp.three_sat_to_nae_3_sat

    def construct(self, source: ThreeSat) -> NaeThreeSat:
        z, clauses = source.variables + 1, []
        for link, clause in enumerate(source.clauses, z + 1):
            clauses += not_all_equal_halves(clause, link, z)
        return NaeThreeSat(variables=z + len(source.clauses), clauses=clauses)

    def forward(self, source: ThreeSat, solution: frozenset[int]) -> frozenset[int]:
        links = enumerate(source.clauses, source.variables + 2)
        return solution | {link for link, clause in links if not any(source.is_true(x, solution) for x in clause[:2])}

    def backward(self, source: ThreeSat, solution: frozenset[int]) -> frozenset[int]:
        is_flipped = source.variables + 1 in solution
        return frozenset(x for x in source.variable_numbers if (x in solution) != is_flipped)
