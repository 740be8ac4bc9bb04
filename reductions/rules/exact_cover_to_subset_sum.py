from gadgets.arithmetic import DIGITS, as_digits
from reductions.problems import ExactCover, SubsetSum
from reductions.reduction import Labels, Reduction


class ExactCoverToSubsetSum(Reduction[ExactCover, SubsetSum]):
    """Write each set as a number with a digit 1 for each of its elements. The target is all ones.

    Forward: an exact cover puts exactly one 1 into each of the {elements} digits.

    Backward: with {sets} sets no digit can reach the base, so nothing carries, and a sum of all ones covers each
    element exactly once.
    """

    citation = "Karp 1972"
    size = {"numbers": "sets", "bits": "elements*(sets + 1)"}
    example = ExactCover(elements=3, sets=[[0, 1], [1, 2], [2], [0, 2]])

    def construct(self, source: ExactCover) -> SubsetSum:
        n, base = source.elements, len(source.sets) + 1
        return SubsetSum(
            numbers=[as_digits(members, n, base) for members in source.sets], target=as_digits(range(n), n, base)
        )

    def forward(self, source: ExactCover, solution: frozenset[int]) -> frozenset[int]:
        return solution

    def backward(self, source: ExactCover, solution: frozenset[int]) -> frozenset[int]:
        return solution

    def labels(self, source: ExactCover) -> Labels:
        digits = ("".join(str(int(e in members)) for e in reversed(range(source.elements))) for members in source.sets)
        sets, base = source.parts("sets", gadget=DIGITS), len(source.sets) + 1
        return {"numbers": [s._replace(name=f"{s.name}: {own} in base {base}") for s, own in zip(sets, digits)]}
