"""Problems on families of sets."""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations

from reductions.problems.counting import chosen_count
from reductions.problems.fields import Count, ListOf, Parameter, SubsetOf
from reductions.problems.index_fields import Indices
from reductions.problems.problem import Constraint, Problem, sizes_of
from reductions.problems.spaces import Space, Subsets


class SetSystem(Problem):
    """Sets of elements, of which a solution chooses some."""

    elements = Count()
    sets = ListOf(SubsetOf("elements"), "sets")

    def space(self) -> Space:
        return Subsets(range(len(self.sets)), "sets", at_most=sizes_of(self).get("k"))

    def measures(self) -> dict[str, int]:
        return super().measures() | {"occurrences": sum(map(len, self.sets))}

    def covers(self, chosen: frozenset[int]) -> Iterator[tuple[int, list[bool]]]:
        """For each element, whether each set that holds it is chosen."""
        for element in range(self.elements):
            yield element, [j in chosen for j, members in enumerate(self.sets) if element in members]

    def times_covered(self, chosen: frozenset[int]) -> Counter[int]:
        return Counter(element for j in chosen for element in self.sets[j])


class SetCover(SetSystem):
    """Do at most k of the sets cover every element?"""

    k = Parameter("sets")

    def constraints(self, solution: frozenset[int]) -> Iterator[Constraint]:
        yield chosen_count(solution, "at most", self.k, "sets")
        covered = {element for j in solution for element in self.sets[j]}
        for element in range(self.elements):
            yield f"element {element} is covered", element in covered


class RegularSetPacking(SetSystem):
    """Among sets that are all of one size, are there exactly k that share no element?"""

    sets = ListOf(SubsetOf("elements", size="width"), "sets")
    k = Parameter("sets")

    def constraints(self, solution: frozenset[int]) -> Iterator[Constraint]:
        yield chosen_count(solution, "exactly", self.k, "sets")
        times = self.times_covered(solution)
        for element in range(self.elements):
            yield f"element {element} is in at most one chosen set", times[element] <= 1


class SetPacking(SetSystem):
    """Are there at least k sets that share no element?"""

    k = Parameter("sets")

    def space(self) -> Space:
        return Subsets(range(len(self.sets)), "sets")

    def constraints(self, solution: frozenset[int]) -> Iterator[Constraint]:
        yield chosen_count(solution, "at least", self.k, "sets")
        for i, j in combinations(range(len(self.sets)), 2):
            is_apart = not (i in solution and j in solution) or self.sets[i].isdisjoint(self.sets[j])
            yield "no two chosen sets share an element", is_apart, {"sets": (i, j)}


class HittingSet(SetSystem):
    """Do at most k elements meet every set?"""

    k = Parameter("elements")

    def space(self) -> Space:
        return Subsets(range(self.elements), "elements", at_most=self.k)

    def constraints(self, solution: frozenset[int]) -> Iterator[Constraint]:
        yield chosen_count(solution, "at most", self.k, "elements")
        for index, members in enumerate(self.sets):
            yield f"set {index} is hit", any(element in solution for element in members)


class ExactCover(SetSystem):
    """Do some of the sets cover every element exactly once?"""

    def constraints(self, solution: frozenset[int]) -> Iterator[Constraint]:
        times = self.times_covered(solution)
        for e in range(self.elements):
            yield f"element {e} is in exactly one chosen set", times[e] == 1, {"chosen sets with it": times[e]}


class ThreeDimensionalMatching(Problem):
    """A triple takes one element from each of three equally large sides. Do some triples use every element once?"""

    id = "3-dimensional-matching"
    elements = Count()
    triples = ListOf(Indices("elements", 3), "triples")

    def space(self) -> Space:
        return Subsets(range(len(self.triples)), "triples", at_most=self.elements)

    def constraints(self, solution: frozenset[int]) -> Iterator[Constraint]:
        for side in range(3):
            times = Counter(self.triples[j][side] for j in solution)
            for element in range(self.elements):
                yield f"element {element} of side {side} is in exactly one chosen triple", times[element] == 1
