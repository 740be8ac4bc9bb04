"""Questions about envy and efficiency for private goods, and about committees that are elected by approval."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from reductions.problems.counting import chosen_count
from reductions.problems.fields import Count, ListOf, Number, Parameter, SubsetOf
from reductions.problems.index_fields import Index
from reductions.problems.number_fields import Rational
from reductions.problems.problem import Constraint, Problem, sizes_of
from reductions.problems.spaces import Choices, Space, Subsets


class Division(Problem):
    values = ListOf(ListOf(Number(), "goods"), "agents")

    def space(self) -> Space:
        return Choices([len(self.values)] * sizes_of(self)["goods"], "goods", "owner")

    def worth(self, agent: int, owners: Sequence[int], holder: int) -> int:
        return sum(value for value, owner in zip(self.values[agent], owners) if owner == holder)


class EnvyFree(Division):
    """Can all the goods be given out so that nobody prefers another's bundle to her own?"""

    def constraints(self, solution: Sequence[int]) -> Iterator[Constraint]:
        for agent in range(len(self.values)):
            own = self.worth(agent, solution, agent)
            is_content = all(own >= self.worth(agent, solution, other) for other in range(len(self.values)))
            yield f"agent {agent} envies nobody", is_content


class ParetoImprovement(Division):
    """Can the goods be dealt anew so that nobody gets less and somebody more? If not, `owners` is Pareto optimal."""

    owners = ListOf(Index("agents"), "goods")

    def constraints(self, solution: Sequence[int]) -> Iterator[Constraint]:
        gains = [self.worth(i, solution, i) - self.worth(i, self.owners, i) for i in range(len(self.values))]
        yield "nobody gets less", all(gain >= 0 for gain in gains)
        yield "somebody gets more", any(gain > 0 for gain in gains)


class Election(Problem):
    candidates = Count()
    ballots = ListOf(SubsetOf("candidates"), "voters")

    def space(self) -> Space:
        return Subsets(range(self.candidates), "candidates")


class Committee(Election):
    k = Parameter("candidates")

    def constraints(self, solution: frozenset[int]) -> Iterator[Constraint]:
        yield chosen_count(solution, "at most", self.k, "candidates")


class Pav(Committee):
    """Which k candidates score most, if a voter who approves t of them gives 1 + 1/2 + … + 1/t?"""

    always_feasible = True
    threshold = Rational(total_of="voters").maybe("threshold")

    def objective(self, solution: frozenset[int]) -> Fraction | int:
        counts = [(len(ballot & solution), len(ballot)) for ballot in self.ballots]
        return sum(Fraction(1, t) for elected, most in counts for t in range(1, most + 1) if t <= elected)


class ChamberlinCourant(Committee):
    """Which k candidates leave the most voters with someone whom they approve?"""

    always_feasible = True
    threshold = Number(total_of="voters").maybe("threshold")

    def objective(self, solution: frozenset[int]) -> int:
        return sum(any(candidate in solution for candidate in ballot) for ballot in self.ballots)


class EjrViolation(Election):
    """Do ℓ seats' worth of voters all approve ℓ candidates, though each approves fewer than ℓ in the committee?

    A seat's worth, or quota, is the number of voters over the committee's size. If not, the committee is EJR.
    """

    committee = SubsetOf("candidates")

    def constraints(self, solution: frozenset[int]) -> Iterator[Constraint]:
        group = sum(solution <= ballot and len(ballot & self.committee) < len(solution) for ballot in self.ballots)
        yield "some voter approves them all, and fewer in the committee", group > 0
        yield "such voters fill a quota for each", group * len(self.committee) >= len(solution) * len(self.ballots)
