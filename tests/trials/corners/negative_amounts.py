"""A right rule whose source may have negative bounds in `Amounts`."""

from reductions import Reduction
from reductions.problems import Amounts, ListOf, Number, Problem, SubsetSum


class Slack(Problem):
    need = ListOf(Number(), "items")
    cap = Number()

    def space(self):
        return Amounts([self.cap - a for a in self.need], "items")

    def constraints(self, x):
        yield "ok", True


class Rule(Reduction[Slack, SubsetSum]):
    def construct(self, s):
        return SubsetSum(numbers=[], target=0 if all(a <= s.cap for a in s.need) else 1)
