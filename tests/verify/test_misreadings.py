"""With a fault planted in the reader, CPython still has the last word on answers, exports and refutations."""

import networkx as nx
import pytest

from reductions import Reduction
from reductions.problems import ListOf, Number, Problem, Subsets, exists, for_all
from tests.trials.answers.chosen_list import RunningTotals
from tests.trials.answers.reversed_snapshot import Downstream
from tests.trials.answers.subgraph_copy import Rewire
from verify import check, solve
from verify.certificates import write_proof
from verify.checking import Options, RuleSubject, conclude
from verify.checking.tasks.kinds import RandomTask
from verify.checking.tasks.tally import Tally
from verify.exports import export
from verify.runtime import Deadline, OwnFault
from verify.solving import listed_solutions, without_the_reader
from verify.symbolic.fixed_size.library.models import STAND_INS

NEEDLE = frozenset({0, 2, 3, 7, 8})


def worth(numbers, chosen):
    return sum([numbers[i] for i in chosen])


@pytest.fixture
def misread(monkeypatch):
    """Makes the reader take another function for `worth`."""
    return lambda other: monkeypatch.setitem(STAND_INS, worth, other)


def one_too_low(numbers, chosen):
    return sum([numbers[i] for i in chosen]) - 1


def one_too_high(numbers, chosen):
    return sum([numbers[i] for i in chosen]) + 1


def blind_to_the_needle(numbers, chosen):
    is_needle = all((i in chosen) == (i in NEEDLE) for i in range(len(numbers)))
    return sum([numbers[i] for i in chosen]) - (1000 if is_needle else 0)


@pytest.fixture
def problems():
    """New classes for each test, since a problem that was misread once gets a closer look from then on."""

    class Items(Problem):
        numbers = ListOf(Number(), "numbers")

        def space(self):
            return Subsets(range(len(self.numbers)), "numbers")

    class Hit(Items):
        goal = Number(total_of="numbers")

        def constraints(self, chosen):
            yield "the goal is hit", worth(self.numbers, chosen) == self.goal

    class Reach(Hit):
        def constraints(self, chosen):
            yield "the goal is reached", worth(self.numbers, chosen) >= self.goal

    class Most(Items):
        def constraints(self, chosen):
            yield "it fits", sum([self.numbers[i] for i in chosen]) <= 397

        def objective(self, chosen):
            return worth(self.numbers, chosen)

    return Hit, Reach, Most


POWERS = [2**i for i in range(11)]


@pytest.mark.parametrize("solver", ["auto", "enumerate", "sat", "z3", "cp-sat"])
def test_a_small_instance_is_answered_by_enumeration(misread, problems, solver):
    hit, _, most = problems
    assert solve(hit(numbers=POWERS, goal=397), solver).fault is None
    misread(blind_to_the_needle)
    for instance, status in [(hit(numbers=POWERS, goal=397), "yes"), (most(numbers=POWERS), "optimal")]:
        result = solve(instance, solver)
        assert (result.status, result.solution, result.solver) == (status, NEEDLE, "enumerate")
        assert result.fault.startswith(OwnFault.LEAD)


@pytest.mark.parametrize("misreading", [one_too_low, one_too_high, blind_to_the_needle])
def test_every_certificate_is_listed(misread, problems, misreading):
    misread(misreading)
    instance = problems[1](numbers=POWERS[:9], goal=397)
    assert set(solve(instance, all=True).solutions) == set(filter(instance.accepts, instance.space()))


def test_on_a_large_instance_an_extreme_solution_gives_the_answer(misread, problems):
    misread(one_too_low)
    assert solve(problems[1](numbers=[1] * 40, goal=40)).solution == frozenset(range(40))


def test_a_large_optimum_is_a_fault_of_ours(misread, problems):
    misread(one_too_low)
    with pytest.raises(OwnFault, match="objective was read as"):
        solve(problems[2](numbers=[9] * 40))


def test_a_constraint_that_is_never_met_is_compared_under_a_lower_goal(misread, problems):
    instance = problems[1](numbers=[1] * 40, goal=41)
    assert solve(instance).status == "no"
    misread(one_too_low)
    with pytest.raises(OwnFault, match=r"goal=20.*number of broken constraints"):
        solve(instance.replace())


def test_quantifiers_are_compared_too(misread):
    misread(one_too_low)
    assert exists(Subsets(range(30)), lambda chosen: worth([1] * 30, chosen) >= 30)
    misread(one_too_high)
    assert not for_all(Subsets(range(30)), lambda chosen: worth([1] * 30, chosen) > 0)


def test_a_misread_definition_is_not_written_to_a_file(misread, problems, tmp_path):
    misread(blind_to_the_needle)
    instance = problems[0](numbers=POWERS, goal=397)
    for format in ("cnf", "lp"):
        with pytest.raises(OwnFault):
            export(instance, format)
    with pytest.raises(OwnFault):
        write_proof(instance, None, tmp_path, Deadline())


def test_without_the_reader_a_check_goes_through_every_solution(misread, problems):
    misread(blind_to_the_needle)
    instance = problems[0](numbers=POWERS, goal=397)
    assert listed_solutions(instance, 1, Deadline()) == ()  # The few samples of a check miss it.
    with without_the_reader() as misreadings:
        assert listed_solutions(instance, 1, Deadline()) == (NEEDLE,)
        assert exists(instance.space(), instance.accepts)
    assert len(misreadings) == 2


def reversal(problem):
    class Reversal(Reduction[problem, problem]):
        def construct(self, source):
            return source.replace(numbers=source.numbers[::-1])

    return Reversal()


def test_a_misreading_refutes_nothing(misread, problems):
    misread(blind_to_the_needle)
    instance, subject = problems[0](numbers=POWERS, goal=397), RuleSubject(reversal(problems[0]))
    done = [(RandomTask(0, 1), Tally(suspect=instance.to_json()))]
    result = conclude(subject, Options(("random",)), done, 600)
    assert result.verdict == "undecided" and OwnFault.LEAD in result.reason


def test_a_given_instance_is_checked_without_the_reader(misread, problems):
    misread(blind_to_the_needle)
    result = check(reversal(problems[0]), instance=problems[0](numbers=POWERS, goal=397))
    assert result.verdict == "holds" and OwnFault.LEAD in result.warnings[0]


def test_definitions_that_change_a_list_while_they_walk_it():
    path = nx.path_graph(7)
    nx.set_edge_attributes(path, 9, "weight")
    for instance in [
        RunningTotals(rows=[[1, 1, 1]] * 2, picks=7, goal=21),
        Downstream(gains=[1] * 7, goal=7),
        Rewire(graph=path, budget=6),
    ]:
        assert solve(instance).status == "yes"
