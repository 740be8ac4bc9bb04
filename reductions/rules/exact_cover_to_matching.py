from typing import NamedTuple

from gadgets import any_of, both, has, not_, subset
from gadgets.rings import FILLERS, RINGS
from reductions.problems import ExactCover, ThreeDimensionalMatching
from reductions.problems.problem import Part
from reductions.reduction import Labels, Reduction


class Move(NamedTuple):
    """A triple. It serves one occurrence of an element, by the selector or by the filler before or after it."""

    element: int
    holder: int
    earlier_holders: list[int]
    kind: str
    triple: tuple[int, int, int]


def moves(source: ExactCover) -> list[Move]:
    holders = [[j for j, members in enumerate(source.sets) if has(members, e)] for e in range(source.elements)]
    number = {pair: i for i, pair in enumerate((e, j) for e, sets in enumerate(holders) for j in sets)}
    rings = [sorted(members) for members in source.sets]
    following = {(e, j): (f, j) for j, ring in enumerate(rings) for e, f in zip(ring, ring[1:] + ring[:1])}
    found = []
    for (e, j), here in number.items():
        selector, position, turned = number[e, holders[e][0]], holders[e].index(j), number[following[e, j]]
        options = {"selector": (selector, here, here)}
        options |= {"filler before": (here, here, turned)} if position else {}
        options |= {"filler after": (here + 1, here, turned)} if j != holders[e][-1] else {}
        found += [Move(e, j, holders[e][:position], kind, triple) for kind, triple in options.items()]
    return found


class ExactCoverToMatching(Reduction[ExactCover, ThreeDimensionalMatching]):
    """Each side has one member for each occurrence of an element in a set. An uncovered element gives a plain no.

    Forward: the occurrences in chosen sets go straight across, with their elements' selectors. All others turn to
    their ring neighbours, each with the filler on its side of the chosen occurrence.

    Backward: a ring goes straight or turns as a whole, and each of the {elements} selectors is used once. So the
    sets whose rings go straight cover every element exactly once.
    """

    citation = "Karp 1972, with fewer triples"
    size = {"elements": "occurrences + 1", "triples": "3*occurrences"}
    example = ExactCover(elements=3, sets=[[0, 1], [1, 2], [2]])

    def construct(self, source: ExactCover) -> ThreeDimensionalMatching:
        found = moves(source)
        if len({move.element for move in found}) < source.elements:
            return ThreeDimensionalMatching(elements=1, triples=[])
        return ThreeDimensionalMatching(elements=sum(map(len, source.sets)), triples=[move.triple for move in found])

    def forward(self, source: ExactCover, solution: frozenset[int]) -> frozenset[int]:
        def is_used(move: Move) -> bool:
            chosen, passed = has(solution, move.holder), any_of(has(solution, j) for j in move.earlier_holders)
            return chosen if move.kind == "selector" else both(not_(chosen), passed == (move.kind == "filler before"))

        return subset(dict(enumerate(map(is_used, moves(source)))))

    def backward(self, source: ExactCover, solution: frozenset[int]) -> frozenset[int]:
        return subset(
            {move.holder: has(solution, i) for i, move in enumerate(moves(source)) if move.kind == "selector"}
        )

    def labels(self, source: ExactCover) -> Labels:
        triples = [
            Part(
                f"element {e} in set {j}: {kind}",
                (("elements", e), ("sets", j)),
                RINGS if kind == "selector" else FILLERS,
            )
            for e, j, _, kind, _ in moves(source)
        ]
        return {"triples": triples[: len(self.construct(source).triples)]}
