import pytest

from reductions.complexity import complexity_table
from reductions.problems import PublicLeximin, PublicMNW
from tests.cases import case
from verify import Claim, audit, check, solve
from verify.campaigns.auditing import PAPER, audit_all, statements_named
from verify.checking import SWEEP_EFFORT, Options
from verify.fairness import prop, prop1, rrs
from verify.workers.pools import Workers


def test_every_numbered_statement_has_a_row():
    numbers = {int(s.id.split("-")[1]) for s in PAPER if s.id.split("-")[0] not in ("claim", "chain", "footnote")}
    assert numbers == set(range(4, 31))
    assert {"claim-1", "claim-2", "chain-mnw", "chain-leximin", "footnote-prop"} <= {s.id for s in PAPER}
    assert {s.id for s in PAPER if s.recorded == "refuted"} == {s.id for s in PAPER if s.variant == "repaired"}


def is_of_right_rules(statement):
    """The main job checks those."""
    return statement.recorded == "holds" and not any(isinstance(test.about, Claim) for test in statement.tests)


@pytest.mark.parametrize(
    "entry",
    [
        case(e, is_extra=is_of_right_rules(e.statement), id=f"{e.statement.id}-{e.statement.variant}")
        for e in statements_named(None)
    ],
)
def test_a_statement_gets_its_recorded_verdict(entry):
    (result,) = audit_all([entry], Options(effort=0.04, count=100, is_sweep=True), Workers(), lambda *_: None)
    assert result.verdict == entry.statement.recorded


@pytest.mark.extra
@pytest.mark.parametrize("seed", [1, 2])
@pytest.mark.parametrize("id", sorted({s.id for s in PAPER if s.recorded == "refuted"}))
def test_the_search_finds_each_counterexample_whatever_the_seed(id, seed):

    (result,) = audit_all(statements_named(id)[:1], Options(seed=seed, effort=SWEEP_EFFORT), Workers(), lambda *_: None)
    assert result.verdict == "refuted"


@pytest.mark.parametrize("id", [case("lemma-9", is_extra=True), "lemma-10", "lemma-11"])
def test_the_linear_lemmas_are_proved_for_unbounded_values(id):
    (proved,) = (part for part in audit(id, count=20, effort=0.5)[-1].coverage if part.method == "symbolic")
    assert all(entry["bound"] is None for entry in proved.shapes)
    assert {"agents": 2, "goods": 4, "k": 3} in [entry["shape"] for entry in proved.shapes]


@pytest.mark.parametrize(
    ("values", "k", "notion"),
    [
        ([[1, 0, 1], [2, 3, 0]], 2, rrs),
        ([[0, 7, 5], [33, 0, 10]], 2, lambda instance, solution: prop(instance, solution, "2/3")),
        ([[1, 1, 1, 0, 0, 0], [1, 1, 1, 9, 9, 9]], 3, prop1),
    ],
)
def test_plain_leximin_breaks_each_guarantee_of_theorem_17(values, k, notion):

    instance = PublicLeximin(values=values, k=k)
    assert not notion(instance, solve(instance).solution)
    assert all(notion(instance, x) for x in solve(instance, all=True, scale_by_rrs=True).solutions)


def test_a_claim_about_optima_looks_at_every_tie():
    class FirstGoodIsChosen(Claim[PublicMNW]):
        hypotheses = {
            "good 0 is a best one": lambda i: i.k == 1 and i.item_count and all(r[0] == max(r) > 0 for r in i.values)
        }

        def conclusion(self, instance, solution):
            return 0 in solution

    (result,) = audit(FirstGoodIsChosen)
    assert (result.counterexample.source.values, result.counterexample.solution) == (((1, 1),), [1])


def test_a_claim_that_fails_only_on_large_numbers_is_refuted_symbolically():
    class ValuesAreNeverThis(Claim[PublicMNW]):
        solutions = "none"

        def conclusion(self, instance, solution):
            return all(17 * value + 1 != 17 * 65_537 * 257 * 3 + 1 for value in instance.values[0])

    assert audit(ValuesAreNeverThis)[0].counterexample.source.values == ((65_537 * 257 * 3,),)


def test_table_1_is_filled_in_by_chains_that_keep_their_promises():
    cells = complexity_table()
    assert [cell.complexity[0] for cell in cells] == list("PNNPNNNNNNNN")
    assert sum(cell.open_in_the_paper for cell in cells) == 3
    for cell in filter(lambda cell: cell.chain, cells):
        target = cell.chain.construct(cell.chain.example)
        values = set(target.fields["values"].numbers(target.values))
        assert values <= {0, 1} if cell.restriction == "0/1 values" else target.population == 2
        assert check(cell.chain, instance=cell.chain.example).verdict == "holds"
