"""Definitions, rules and claims that Python runs without complaint, though they cannot mean what they do."""

from reductions import Reduction
from reductions.problems import ListOf, Number, Partition, PrivateMNW, Problem, Subsets, SubsetSum
from verify import Claim, solve
from verify.fairness import pareto_optimal


class Pick(Problem):
    numbers = ListOf(Number(), "numbers")
    goal = Number(total_of="numbers")

    def space(self):
        return Subsets(range(len(self.numbers)), "numbers")

    def hits(self, chosen):
        return sum(self.numbers[i] for i in chosen) == self.goal


class Hit(Pick):
    def constraints(self, chosen):
        yield "the goal is hit", self.hits(chosen)


class AsADict(Pick):
    def constraints(self, chosen):
        return {"the goal is hit": self.hits(chosen)}


class Swapped(Pick):
    def constraints(self, chosen):
        yield self.hits(chosen), "the goal is hit"


class TwoTests(Pick):
    def constraints(self, chosen):
        yield "two numbers hit the goal", self.hits(chosen), len(chosen) <= 2


class ListOfTests(Pick):
    def constraints(self, chosen):
        yield "all are odd", [self.numbers[i] % 2 == 1 for i in chosen]


class GeneratorOfTests(Pick):
    def constraints(self, chosen):
        yield "all are odd", (self.numbers[i] % 2 == 1 for i in chosen)


class Uncalled(Pick):
    def constraints(self, chosen):
        yield "the goal is hit", self.hits


class OnlyCapped(Hit):
    def space(self):
        return Subsets(range(len(self.numbers)), "numbers", at_most=2)


class Misspelt(Pick):
    def constraint(self, chosen):
        yield "the goal is hit", self.hits(chosen)


class NoReturn(Pick):
    def objective(self, chosen):
        sum(self.numbers[i] for i in chosen)


class UnjoinedDomain(Hit):
    domain = {"all are odd": lambda instance: (number % 2 == 1 for number in instance.numbers)}


class ValidateReturns(Hit):
    def validate(self):
        return all(number % 2 == 1 for number in self.numbers)


def copying_into(problem):
    """A wrong rule, for each of the problems above as it was meant."""

    class Copying(Reduction[SubsetSum, problem]):
        def construct(self, source):
            return problem(numbers=source.numbers, goal=source.target)

        def forward(self, source, chosen):
            return chosen

        backward = forward

    return Copying


class KeepsUnjoined(Reduction[Partition, SubsetSum]):
    """Wrong: the numbers are even."""

    keeps = {"all are odd": lambda source, target: (number % 2 == 1 for number in target.numbers)}

    def construct(self, source):
        return SubsetSum(numbers=[2 * a for a in source.numbers], target=sum(source.numbers))


class EvenNumbersOnly(Reduction[Partition, SubsetSum]):
    """Right as it was meant."""

    hypotheses = {"all are even": lambda source: [a % 2 == 0 for a in source.numbers]}

    def construct(self, source):
        return SubsetSum(numbers=source.numbers, target=sum(source.numbers) // 2)


class EvenNumbersSumEvenly(Claim[Partition]):
    """Right as it was meant."""

    solutions = "none"
    hypotheses = EvenNumbersOnly.hypotheses

    def conclusion(self, instance, _):
        return sum(instance.numbers) % 2 == 0


class WelfareIsNotZero(Claim[PrivateMNW]):
    """Wrong on [[0]]."""

    def conclusion(self, instance, owners):
        return instance.objective(owners) != 0


class WelfareIsAboveZero(Claim[PrivateMNW]):
    """Wrong on [[0]]."""

    def conclusion(self, instance, owners):
        return instance.objective(owners) > 0


class YesMeansEvenlyMany(Claim[Partition]):
    """Wrong on [1, 1, 2]."""

    solutions = "none"

    def conclusion(self, instance, _):
        return len(instance.numbers) % 2 == 0 if solve(instance) == "yes" else True


class DealingIsEfficient(Claim[PrivateMNW]):
    """Wrong on [[0], [1]]. It does not say `solutions = "computed"`, and every optimum is efficient."""

    def computed(self, instance):
        return [good % instance.population for good in range(instance.item_count)]

    def conclusion(self, instance, owners):
        return pareto_optimal(instance, owners)
