"""Lemma 19 at work, step by step: what Theorem 20 needs in order to be proved for all sizes."""

from reductions.lemmas import lemma
from reductions.problems import PublicMNW, RegularSetPacking
from reductions.reduction import Reduction


def coverings(source: RegularSetPacking, solution: frozenset[int]) -> tuple[int, int]:
    """How many sets are among the chosen goods, and how many times they cover an element."""
    sets = [j for j in solution if j < len(source.sets)]
    return len(sets), sum(sum(e in source.sets[j] for j in sets) for e in range(source.elements))


class EvenUtilities(Reduction[RegularSetPacking, PublicMNW]):
    @lemma(about="source")
    def counts_twice(self, source: RegularSetPacking, solution: frozenset[int]) -> bool:
        """Each set of a packing covers as many elements as the sets are wide."""
        return coverings(source, solution)[1] == source.sizes["width"] * len(solution)

    @lemma(about="source")
    def fits(self, source: RegularSetPacking, solution: frozenset[int]) -> bool:
        """There are enough elements and sets for a packing."""
        return source.k * source.sizes["width"] <= source.elements and source.k <= len(source.sets)

    @lemma
    def is_narrow(self, source: RegularSetPacking, solution: frozenset[int]) -> bool:
        """No set is worth more in all than a padding good."""
        return not source.sets or source.sizes["width"] <= source.elements

    @lemma
    def counts_goods_twice(self, source: RegularSetPacking, solution: frozenset[int]) -> bool:
        """Each chosen set serves as many agents as the sets are wide."""
        sets, served = coverings(source, solution)
        return served == source.sizes["width"] * sets

    @lemma
    def has_room(self, source: RegularSetPacking, solution: frozenset[int]) -> bool:
        """The threshold is reached only if there are enough elements and sets for a packing."""
        return source.k * source.sizes["width"] <= source.elements and source.k <= len(source.sets)

    @lemma
    def is_even(self, source: RegularSetPacking, solution: frozenset[int]) -> bool:
        """Every agent gets n or n + 1."""
        n = source.elements
        return n == 0 or all(n <= u <= n + 1 for u in self.construct(source).utilities(solution))

    @lemma
    def wastes_nothing(self, source: RegularSetPacking, solution: frozenset[int]) -> bool:
        """Together the agents get at least what k sets and all padding goods would give."""
        n, utilities = source.elements, self.construct(source).utilities(solution)
        return sum(utilities) >= n * n + source.k * source.sizes["width"]

    @lemma
    def is_padded(self, source: RegularSetPacking, solution: frozenset[int]) -> bool:
        """Every padding good is chosen, unless a set is worth as much."""
        n = source.elements
        return source.sizes["width"] >= n or sum(j >= len(source.sets) for j in solution) == n
