"""Rules that crash or go wrong only on large instances, where a careless reading would not see it."""

import inspect
import itertools
import pickle

import networkx as nx
import pytest

from fairreduce.terminal.checks import say_results
from reductions import HypothesisError, Reduction
from reductions.problems import MaxCut, PrivateMNW, SubsetSum
from tests.cases import case
from verify import Claim, check
from verify.checking import ClaimSubject
from verify.checking.counterexamples import twins
from verify.checking.entry import checked
from verify.checking.tasks.examining import NoResult
from verify.checking.tasks.options import Options
from verify.fairness import Undefined
from verify.proving.reading_check import Misreading
from verify.runtime import OwnFault, Unfollowable
from verify.solving import Unsolved
from verify.symbolic.all_sizes.library import registry
from verify.symbolic.all_sizes.library.stand_ins import STAND_INS
from verify.symbolic.all_sizes.reader import now
from verify.symbolic.fixed_size.paths import NeedsBound

LONG = [1] * 40


class Same:
    def forward(self, source, solution):
        return solution

    def backward(self, source, solution):
        return solution


def running(probe):
    """The identity, which runs `probe` on a long list, and shifts the target by what that returns."""

    class Probing(Same, Reduction[SubsetSum, SubsetSum]):
        def construct(self, source):
            shift = probe(source.numbers) if len(source.numbers) // 40 else None
            return SubsetSum(numbers=source.numbers, target=source.target + (shift or 0))

    return Probing


def raise_after_break(a):
    for bits in range(65):
        if bits == 64:
            raise HypothesisError("too large")
        if a[0] < 2**bits:
            break
    return 1


def raise_after_return(a):
    for i, x in enumerate(a):
        if i >= 30:
            raise HypothesisError("too many")
        if x == 1:
            return 1


def raise_on_a_guessed_variable(a):
    previous = None
    for i, x in enumerate(a):
        if i > 0 and (previous is None or x < previous):
            raise HypothesisError("not sorted")
        previous = x
    return 1


def raise_on_a_guessed_set(a):
    seen = set()
    for i, x in enumerate(a):
        if i > 0 and not seen:
            raise HypothesisError("cannot happen")
        seen.add(x)
    return 1


def refuse():
    raise HypothesisError("no")


def raise_in_an_unreached_bound(a):
    i = len(a)
    while i < len(a) and i < refuse():
        i += 1
    return 1


def crash_before_a_later_raise(a):
    for i in range(len(a)):
        if a[i] == 10**30:
            raise HypothesisError("reserved")
        if i + 1 < len(a):
            1 // abs(a[i + 1] - 10**30)


def crash_in_a_key(a):
    def key(i):
        if a[i] == 10**30:
            raise HypothesisError("reserved")
        return 1 // abs(a[min(i + 1, len(a) - 1)] - 10**30)

    max(range(len(a)), key=key)


def bad_message(a):
    raise HypothesisError("too many: " + len(a))


def bad_placeholder(a):
    raise HypothesisError(f"ends with {a[len(a)]}")


def bad_format(a):
    raise HypothesisError(f"too many: {a:d}")


def bad_cause(a):
    raise HypothesisError("too many") from len(a)


def bad_keyword(a):
    raise HypothesisError(message="too many")


def bare_annotation(a):
    a[a[len(a)]]: int  # noqa: B032


def removing_lists(a):
    {(0, 1)}.difference_update([[x, x] for x in a])


def unused(make):
    def probe(a):
        make(a)

    return probe


WRONG = {
    **{
        probe.__name__: probe
        for probe in (
            *(raise_after_break, raise_after_return, raise_on_a_guessed_variable, raise_on_a_guessed_set),
            *(raise_in_an_unreached_bound, crash_before_a_later_raise, crash_in_a_key),
            *(bad_message, bad_placeholder, bad_format, bad_cause, bad_keyword, bare_annotation, removing_lists),
        )
    },
    "difference": unused(lambda a: {(0, 1)}.difference([[x, x] for x in a])),
    "isdisjoint": unused(lambda a: {(0, 1)}.isdisjoint([[x, x] for x in a])),
    "issubset": unused(lambda a: {(0, 1)}.issubset([[x, x] for x in a])),
    "keys": unused(lambda a: [0, 1] in {(0, 1): 1}.keys()),  # noqa: SIM118
    "items": unused(lambda a: ([0], 1) in {0: 1}.items()),
    "nodes": unused(lambda a: [0, 1] in nx.path_graph(2).nodes),
    "neighbours": unused(lambda a: [0, 1] in nx.path_graph(2)[0]),
    "pairwise": unused(lambda a: itertools.pairwise(len(a))),
    "accumulate": unused(lambda a: itertools.accumulate(len(a))),
    "transposed": unused(lambda a: zip(*a)),
}


@pytest.mark.parametrize("name", [case(name, is_extra=name == "crash_before_a_later_raise") for name in WRONG])
def test_the_reading_itself_stops_the_proof(name, monkeypatch):
    rule, numbers = running(WRONG[name]), [*LONG, 10**30] if name.startswith("crash") else LONG
    assert check(rule, instance=SubsetSum(numbers=numbers, target=40)).verdict == "refuted"
    monkeypatch.setattr("verify.proving.all_sizes.require_every_way", lambda *_: None)
    result = check(rule, "all-sizes", effort=0.1)
    assert not result.all_sizes and OwnFault.LEAD not in result.coverage[0].note


def test_a_claim_is_not_undefined_in_a_round_that_is_never_reached():
    class FewGoods(Claim[PrivateMNW]):
        solutions = "feasible"

        def conclusion(self, instance, owners):
            if len(owners) > 50:
                for good, owner in enumerate(owners):
                    if good >= 50:
                        raise Undefined("too many goods")
                    if owner == 0:
                        return False
            return True

    assert not checked(ClaimSubject(FewGoods()), Options(methods=("all-sizes",), effort=0.1)).all_sizes


def require_positive(x):
    if x <= 0:
        raise HypothesisError(f"{x:,} is not positive")


def checked_in_a_helper(a):
    for x in a:
        require_positive(x)
        1 // x


def checked_in_an_earlier_loop(a):
    for x in a:
        require_positive(x)
    1 // a[0]


def rich_message(a):
    raise HypothesisError(f"{a!r}, {set(a)} and {[[x] for x in a]}: {len(a):>5d}", a) from None


@pytest.mark.parametrize("probe", [checked_in_a_helper, checked_in_an_earlier_loop, rich_message])
def test_a_rule_that_rightly_turns_instances_away_is_proved(probe):
    result = check(running(probe), "all-sizes")
    assert result.all_sizes, result.why_not_all_sizes


@pytest.mark.parametrize("model", [lambda base, exponent: 0, lambda base, exponent: now().assume(False)])
def test_a_misreading_behind_a_divisor_or_an_assumption_is_found(monkeypatch, model):
    monkeypatch.setitem(registry.MODELS, pow, model)
    result = check(running(lambda a: pow(1, 1)), "all-sizes")
    assert not result.all_sizes and OwnFault.LEAD in result.coverage[0].note


def test_a_path_that_ends_without_a_target_is_compared(monkeypatch):
    class Dropped(Same, Reduction[SubsetSum, SubsetSum]):
        def construct(self, source):
            if len(source.numbers) > 50:
                pow(1, 1)
            return source

    monkeypatch.setitem(registry.MODELS, pow, lambda base, exponent: now().assume(False))
    assert OwnFault.LEAD in check(Dropped, "all-sizes").coverage[0].note


def test_only_a_generator_stands_for_a_generator():
    assert {original for original, plain in STAND_INS.items() if inspect.isgeneratorfunction(plain)} == {nx.non_edges}


@pytest.mark.parametrize(
    "error",
    [
        Unsolved("hard", (1,)),
        NeedsBound("a power", "line 1", 3),
        Unfollowable("this", "line 1"),
        NoResult("line 1", is_in_a_rule=True),
        Misreading("it differs", SubsetSum(numbers=[1], target=1)),
    ],
)
def test_an_error_can_be_sent_between_processes(error):
    copy = pickle.loads(pickle.dumps(error))
    assert (type(copy), str(copy), vars(copy)) == (type(error), str(error), vars(error))


def test_a_source_that_is_too_hard_is_no_evidence_of_twins(monkeypatch):
    class Emptied(Same, Reduction[MaxCut, MaxCut]):
        def construct(self, source):
            return MaxCut(graph=source.graph)

        def backward(self, source, solution):
            return set()

    asked = []

    def too_hard(instance, *_):
        asked.append(instance)
        raise Unsolved("too hard", None)

    monkeypatch.setattr(twins, "listed_solutions", too_hard)
    assert check(Emptied, "exhaustive").verdict == "refuted" and asked


def test_the_report_says_that_instances_with_no_agent_are_left_out(capsys):
    class Kept(Same, Reduction[PrivateMNW, PrivateMNW]):
        def construct(self, source):
            return PrivateMNW(values=source.values, multiplicities=source.multiplicities)

    result = check(Kept, "all-sizes")
    assert result.proved == "all sizes" and result.to_json()["left_out"] == ["instances with no agent"]
    say_results([result], [None], verbose=True)
    assert "no agent" in capsys.readouterr().out
