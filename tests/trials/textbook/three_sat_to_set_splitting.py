"""3-SAT to Set Splitting."""

from reductions import Reduction
from reductions.problems import Count, ListOf, Problem, SubsetOf, Subsets, ThreeSat


class SetSplitting(Problem):
    """Can the elements be split in two so that no set lies wholly on one side?"""

    id = "set-splitting-mine"
    elements = Count()
    sets = ListOf(SubsetOf("elements"), "sets")

    def space(self):
        return Subsets(range(self.elements), "elements")

    def constraints(self, side):
        for members in self.sets:
            yield "a set has a member inside", any(e in side for e in members)
            yield "a set has a member outside", any(e not in side for e in members)


def element(literal):
    """Element 0 stands for 'false'; x and not-x are elements 2x - 1 and 2x."""
    return 2 * literal - 1 if literal > 0 else -2 * literal


class ThreeSatToSetSplitting(Reduction[ThreeSat, SetSplitting]):
    id = "3-sat-to-set-splitting-mine"

    def construct(self, source):
        pairs = [{element(x), element(-x)} for x in range(1, source.variables + 1)]
        clauses = [{0} | {element(lit) for lit in clause} for clause in source.clauses]
        return SetSplitting(elements=2 * source.variables + 1, sets=pairs + clauses)

    def forward(self, source, solution):
        return {element(x if x in solution else -x) for x in range(1, source.variables + 1)}

    def backward(self, source, solution):
        return {x for x in range(1, source.variables + 1) if (element(x) in solution) != (0 in solution)}
