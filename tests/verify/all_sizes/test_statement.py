"""A statement can be evaluated and printed, and its proofs are records that can be replayed."""

import random
from contextlib import contextmanager
from dataclasses import replace

import networkx as nx
import pytest

from reductions.problems import Partition, PublicMNW, SetCover, SubsetSum, VertexCover
from reductions.user_files import rule_named
from tests.cases import case
from verify import check
from verify.checking import RuleSubject
from verify.checking.methods.all_sizes_method import variants_of
from verify.proving.all_sizes import proving
from verify.runtime import Deadline, OwnFault
from verify.symbolic.all_sizes import Basis
from verify.symbolic.proofs import BadProof, Proof, replay
from verify.symbolic.search import ProofFinder
from verify.symbolic.statement import ProvedStatement


@contextmanager
def proved(name):
    subject = RuleSubject(rule_named(name))
    with proving(subject, variants_of(subject, 0), Deadline(), float("inf")) as (outcome, found):
        assert found, outcome.note
        yield found


def test_a_statement_gives_what_the_rule_does_without_running_it():
    rule, rng = rule_named("vertex-cover-to-set-cover"), random.Random(0)
    with proved(rule.id) as found:
        for seed in range(20):
            graph = nx.relabel_nodes(nx.gnp_random_graph(seed % 7, 0.4, seed), lambda v: f"v{v}")
            source, cover = VertexCover(graph=graph, k=rng.randint(0, 6)), {v for v in graph if rng.random() < 0.8}
            values = found.statement.evaluate(source, {"source": cover})
            assert values["target"] == rule.construct(source)
            assert values["is_feasible(x)"] == source.is_feasible(cover)
            assert values.get("forward(x)") == (rule.forward(source, cover) if source.accepts(cover) else None)


def test_a_definition_is_read_from_its_class_alone():
    def printed(name, problem):
        with proved(name) as found:
            return next(part for part in str(found.statement).split("\n\n") if part.startswith(f"Problem {problem.id}"))

    assert printed("subset-sum-to-partition", Partition) == printed("partition-to-bin-packing", Partition)
    assert printed("vertex-cover-to-set-cover", SetCover) == printed("set-cover-to-hitting-set", SetCover)


def test_a_definition_gives_what_its_class_does():
    instance = PublicMNW(values=[[3, 0, 1], [1, 2, 2]], k=2, threshold=5)
    with proved("set-cover-to-public-mnw") as found:
        (definition,) = (one for one in found.statement.definitions if one.scripts.problem is PublicMNW)
        for chosen in ({0, 1}, {2}, {0, 1, 2}):
            values = definition.evaluate(instance, {"source": chosen})
            assert values["is_feasible(x)"] == (len(chosen) <= 2)
            assert len(chosen) > 2 or values["objective(x)"] == instance.objective(frozenset(chosen))


def test_the_premises_of_the_theorem_are_the_sources_definition():
    with proved("subset-sum-to-partition") as found:
        (definition,) = (one for one in found.statement.definitions if one.scripts.problem is SubsetSum)
        constraints = definition.readings[0].assumed(Basis.PREMISE)
        assert constraints and any(
            reading.assumed(Basis.PREMISE) == constraints for reading in found.statement.readings
        )


def test_a_statement_is_printed_in_the_users_names():
    with proved("subset-sum-to-knapsack") as found:
        text = str(found.statement)
    assert "“the chosen numbers add up to the target”: " in text and "[numbers(i) for i < |numbers|]" in text
    assert "`backward` turns every certificate of the target into a certificate of the source." in text


@pytest.mark.parametrize(
    "name",
    [
        case("3-sat-to-independent-set", is_extra=False),
        case("vertex-cover-to-feedback-vertex-set", is_extra=False),
        case("exact-cover-to-subset-sum", is_extra=False),
        case("partition-to-private-mnw", is_extra=True),
        case("vertex-cover-to-dominating-set", is_extra=True),
    ],
)
def test_a_trimmed_proof_is_replayed_and_needs_each_fact_that_it_lists(name):
    with proved(name) as found:
        seen = set()
        steps = [step for proof in found.trimmed(Deadline()).proofs for step in proof.steps(seen)]
        assert any(step.facts for step in steps)
        for step in steps:
            for fact in step.facts:
                with pytest.raises(BadProof):
                    replay([replace(step, facts=tuple(other for other in step.facts if other is not fact))], Deadline())


def test_a_readers_fact_is_listed_as_a_fact_and_not_as_an_assumption():
    with proved("vertex-cover-to-feedback-vertex-set") as found:
        assert "ranked_or_cyclic" in {fact.name for proof in found.proofs for fact in proof.facts}
        for (reading, _), proof in zip(found.statement.obligations, found.proofs):
            assert all(isinstance(reading.reasons[claim], Basis) for claim in proof.given)


def test_no_obligation_can_go_without_its_proof():
    with proved("3-sat-to-independent-set") as found:
        first, *rest = found.proofs
        for proofs in (rest, [*rest, first], [Proof((first.claim,), first.claim), *rest]):
            with pytest.raises(BadProof):
                ProvedStatement.of(found.statement, proofs, Deadline())


def test_a_search_that_lies_proves_nothing(monkeypatch):
    monkeypatch.setattr(ProofFinder, "proof", lambda self, given, claim, examples: Proof(tuple(given), claim))
    result = check(rule_named("3-sat-to-independent-set"), "all-sizes")
    assert not result.all_sizes and OwnFault.LEAD in result.why_not_all_sizes


def test_a_saved_query_says_what_each_opaque_constant_stands_for(cli, tmp_path):
    cli("check", "3-sat-to-independent-set", "--method", "all-sizes", "--smt2", "queries")
    lines = [line for path in (tmp_path / "queries").iterdir() for line in path.read_text("utf-8").splitlines()]
    declarations = [line for line in lines if line.startswith("(declare-")]
    assert declarations and all(len(line.partition(" ; ")[2]) > 3 for line in declarations)
    assert any("; ∀ i < |clauses|: " in line for line in declarations)
