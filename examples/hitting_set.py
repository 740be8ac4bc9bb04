"""A problem that is not in the catalogue, and a reduction to it."""

from gadgets import any_of, both, has, size, subset
from reductions import Reduction
from reductions.problems import Count, ListOf, Parameter, Problem, SetCover, SubsetOf, Subsets


class HittingSet(Problem):
    """Do at most k points meet every group?"""

    points = Count()
    groups = ListOf(SubsetOf("points"), "groups")
    k = Parameter(up_to="points")

    def space(self):
        return Subsets(range(self.points), "points")

    def constraints(self, solution):
        yield "at most k points are chosen", size(solution) <= self.k
        for i, group in enumerate(self.groups):
            yield f"group {i} is hit", any_of(both(has(group, p), has(solution, p)) for p in range(self.points))


class SetCoverToHittingSet(Reduction[SetCover, HittingSet]):
    """Sets become points, and each element becomes the group of the sets that hold it."""

    def construct(self, source):
        groups = [subset({j: has(s, e) for j, s in enumerate(source.sets)}) for e in range(source.elements)]
        return HittingSet(points=len(source.sets), groups=groups, k=source.k)

    def forward(self, source, solution):
        return solution

    def backward(self, source, solution):
        return solution
