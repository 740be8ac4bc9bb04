"""The guards' lemma, step by step: what Theorems 5 and 8 need in order to be proved for all sizes."""

from reductions.lemmas import lemma
from reductions.reduction import Reduction
from reductions.rules.models import Private, Public


class OneCopyOfEach(Reduction[Private, Public]):
    def thinned(self, source: Private, solution: frozenset[int]) -> frozenset[int]:
        """One copy of each good: the first that is chosen, or else agent 0's."""
        return frozenset(self.forward(source, self.backward(source, solution)))

    def served(self, source: Private, solution: frozenset[int]) -> tuple[int, int]:
        """How many real agents get something, and how many goods have a chosen copy."""
        utilities, n = self.construct(source).utilities(solution), source.population
        return sum(u > 0 for u in utilities[:n]), sum(u > 0 for u in utilities[n:])

    @lemma(solutions="feasible")
    def few_are_harmed(self, source: Private, solution: frozenset[int]) -> bool:
        """To thin a solution is to take exactly one copy of each good, a chosen one if there is any. Each copy that
        this drops leaves at most one more real agent with nothing."""
        thinned = self.thinned(source, solution)
        return self.served(source, solution)[0] <= self.served(source, thinned)[0] + len(solution - thinned)

    @lemma(solutions="feasible")
    def few_are_spare(self, source: Private, solution: frozenset[int]) -> bool:
        """Thinning drops at most one copy for each good that had none."""
        return len(solution - self.thinned(source, solution)) + self.served(source, solution)[1] <= source.item_count

    @lemma(rival=thinned)
    def misses_no_good(self, source: Private, solution: frozenset[int]) -> bool:
        """Every optimum holds a copy of each good."""
        return self.served(source, solution)[1] == source.item_count

    @lemma
    def is_thin(self, source: Private, solution: frozenset[int]) -> bool:
        """Thinning changes no optimum."""
        return solution == self.thinned(source, solution)

    @lemma
    def keeps_utilities(self, source: Private, solution: frozenset[int]) -> bool:
        """In an optimum, each real agent gets the value of her bundle, and each guard gets 1."""
        owned = source.utilities(self.backward(source, solution))
        return self.construct(source).utilities(solution) == owned + [1] * source.item_count
