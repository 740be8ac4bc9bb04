from reductions.labels import karp
from reductions.problems import HittingSet, SetCover
from reductions.reduction import Reduction


class SetCoverToHittingSet(Reduction[SetCover, HittingSet]):
    """Swap the roles: each set becomes an element, and each element the set of those that hold it.

    Forward: a cover has a set with each of the {elements} elements, and so hits what that element became.

    Backward: the same sets, for the same reason.
    """

    citation = "Ausiello, D'Atri and Protasi 1980"
    size = {"elements": "sets", "sets": "elements", "k": "k"}
    example = SetCover(elements=4, sets=[[0, 1], [1, 2], [2, 3], [0, 2]], k=2)
    labels = karp.set_cover_to_hitting_set

    def construct(self, source: SetCover) -> HittingSet:
        sets = [{j for j, members in enumerate(source.sets) if e in members} for e in range(source.elements)]
        return HittingSet(elements=len(source.sets), sets=sets, k=source.k)

    def forward(self, source: SetCover, solution: frozenset[int]) -> frozenset[int]:
        return solution

    def backward(self, source: SetCover, solution: frozenset[int]) -> frozenset[int]:
        return solution
