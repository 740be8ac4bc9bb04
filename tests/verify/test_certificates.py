"""Evidence for "no" is accepted when it is right, and never for an instance that has a solution."""

import copy
import json
import random
import shutil

import pytest

from reductions.formats.document import instance_from_json
from reductions.problems import BUILT_IN, PublicLeximin
from tests import oracle
from verify import solve
from verify.certificates import confirm, obstructs, write_proof
from verify.generation import Request, families_of, generated_json
from verify.runtime import Deadline, SolverFault

BY_CONSTRUCTION = ("parity", "counting", "chain", "market-split")
FAMILIES = [(id, f.name) for id in BUILT_IN for f in families_of(id) if f.name in BY_CONSTRUCTION]
DIRECT = {
    "modular-rows": ["public-mnw", "public-leximin", "decision-mnw", "decision-leximin"],
    "parities": ["sat", "3-sat"],
    "remainders": ["partition", "equal-partition", "subset-sum"],
    "demanding-groups": ["set-cover", "monotone-sat"],
    "marked-elements": ["3-dimensional-matching", "exact-cover", "regular-set-packing"],
    "cliques": ["independent-set", "clique", "vertex-cover"],
    "double-triangles": ["3-colouring"],
    "independent-majority": ["hamiltonian-cycle"],
}


def verdict_on(path):
    (result,) = confirm(path, [], Deadline())
    return result


@pytest.mark.parametrize(("id", "family"), FAMILIES)
def test_a_constructed_no_instance_is_confirmed(save, id, family):
    for seed in range(3):
        data = generated_json(Request(id, "no", 12, seed, family))
        is_constructed = data["known"]["how"].startswith("construction")
        assert verdict_on(save("a.json", data)).verdict == ("confirmed" if is_constructed else "unconfirmed")


def changed(data, rng):
    """With a few of its numbers moved, or entries removed."""
    data = copy.deepcopy(data)
    for _ in range(rng.choice([1, 1, 2, 6])):
        holder, key = data, rng.choice([key for key in data if key not in ("format", "problem", "kind")])
        while isinstance(holder[key], list | dict) and holder[key] and rng.random() < 0.93:
            holder = holder[key]
            key = rng.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
        if isinstance(holder[key], int):
            holder[key] = rng.choice([holder[key] + 1, holder[key] - 1, -holder[key], holder[key] // 2, 0])
        elif isinstance(holder, list):
            del holder[key]
    return data


@pytest.mark.parametrize(("kind", "id"), [(kind, id) for kind, ids in DIRECT.items() for id in ids])
def test_no_obstruction_is_accepted_for_a_yes_instance(kind, id):
    rng, accepted, yes = random.Random(0), 0, 0
    for seed in range(6):
        data = generated_json(Request(id, "no", 6 + seed % 2, seed, next(name for i, name in FAMILIES if i == id)))
        known = data.pop("known")
        assert known["obstruction"]["kind"] == kind and "reduced" not in known
        other = generated_json(Request(id, "yes", 6 + seed % 2, seed))
        for candidate in [other, *(changed(data, rng) for _ in range(40))]:
            try:
                instance = instance_from_json(candidate)
            except ValueError:
                continue
            is_yes = solve(instance).status == "yes"
            tried = [known["obstruction"], *(changed(known["obstruction"], rng) for _ in range(8))]
            passing = sum(obstructs(obstruction, instance) for obstruction in tried)
            assert not (is_yes and passing), instance
            accepted, yes = accepted + passing, yes + is_yes
    assert accepted and yes


def test_a_tampered_obstruction_or_instance_is_rejected(cli, save, tmp_path):
    data = cli("generate", "public-mnw", "--answer", "no", "--size", 60).json
    assert "no, confirmed: the mean utility" in cli("confirm", save("a.json", data)).out
    data["known"]["obstruction"]["factors"][0] += 1
    assert "rejected" in cli("confirm", save("a.json", data), code=1).out
    data = generated_json(Request("public-leximin", "no", 12, 0, "parity", ("equal-partition",)))
    assert verdict_on(save("a.json", data)).trusted == ("the rule equal-partition-to-public-leximin",)
    data["values"][0][0] += 1
    assert "not what the rules make" in verdict_on(save("a.json", data)).reason
    data = generated_json(Request("3-sat", "yes", 30, 0))
    data["known"]["solution"] = []
    assert "the solution fails" in verdict_on(save("a.json", data)).reason


def test_blind_suites_and_files_are_confirmed_from_their_answers(cli, tmp_path):
    cli("generate", "3-sat", "--count", 4, "--blind", "-o", "suite")
    cli("generate", "partition", "--answer", "no", "--blind", "-o", "one.json")
    assert [result["verdict"] for result in cli("confirm", "suite", "one.json", "--json").json] == ["confirmed"] * 5
    shutil.copy(tmp_path / "suite/3-sat-0000.json", tmp_path / "suite/3-sat-0001.json")
    assert "hash" in cli("confirm", "suite", code=1).out


@pytest.mark.parametrize("problem", BUILT_IN.values(), ids=BUILT_IN)
def test_just_the_right_claims_have_proofs(problem, tmp_path):
    rng, proved = random.Random(0), 0
    for instance in oracle.instances(problem, 12):
        if max(instance.numbers_held(), default=0) > 1000:
            continue
        best = oracle.solutions(instance)
        claims = [] if best and instance.is_question else [rng.choice(sorted(best, key=str)) if best else None]
        for claim in claims:
            write_proof(instance, claim, tmp_path, Deadline())
            assert verdict_on(tmp_path).verdict == "confirmed"
            proved += 1
        worse = (
            [] if instance.is_question else [s for s in instance.space() if instance.is_feasible(s) and s not in best]
        )
        for claim in rng.sample(worse, min(len(worse), 2)) + [None] * bool(best):
            with pytest.raises(SolverFault, match="disagree"):
                write_proof(instance, claim, tmp_path, Deadline())
            proved += 1
    assert proved


def test_a_tampered_proof_is_rejected(cli, save, tmp_path):
    instance = save("a.json", generated_json(Request("3-sat", "no", 18, 0)))
    assert cli("solve", instance, "--proof", "proof", "--json").json["proof"]["verdict"] == "confirmed"
    steps = (tmp_path / "proof/proof.drat").read_text().splitlines()
    formula = (tmp_path / "proof/formula.cnf").read_text()
    for name, text, why in [
        ("proof.drat", "\n".join(steps[len(steps) // 2 :]), "does not accept"),
        ("proof.drat", "0\n", "does not accept"),
        ("proof.drat", "", "does not accept"),
        ("proof.drat", "99999999999 0\n0\n", "huge variable"),
        ("proof.drat", "one 0\n", "damaged"),
        ("formula.cnf", formula + "0\n", "not the encoding"),
        ("instance.json", json.dumps(generated_json(Request("3-sat", "yes", 18, 0))), "not the encoding"),
    ]:
        shutil.copytree(tmp_path / "proof", tmp_path / "copy", dirs_exist_ok=True)
        save(f"copy/{name}", text)
        assert verdict_on(tmp_path / "copy").verdict == "rejected" and why in verdict_on(tmp_path / "copy").reason
    assert "rejected" in cli("confirm", "copy", code=1).out


def test_a_proof_of_an_optimum_is_checked_in_another_process(cli, save):
    for index, instance in enumerate(
        [
            PublicLeximin(values=[[3, 0, 1], [0, 2, 2]], k=2).to_json(),
            {"problem": "travelling-salesman", "distances": [[0, 2, 9], [1, 0, 6], [5, 7, 0]]},
            {
                "problem": "max-cut",
                "graph": {"nodes": ["a", "b", "c"], "edges": [["a", "b", 2], ["b", "c", 1], ["a", "c", 1]]},
            },
        ]
    ):
        assert "optimal, confirmed" in cli("solve", save("a.json", instance), "--proof", index).out
    assert cli("confirm", 0, 1, 2).out.count("optimal, confirmed") == 3
    save("0/claim.json", {"status": "optimal", "solution": [2]})
    assert "rejected" in cli("confirm", 0, code=1).out
    crowd = {"problem": "public-mnw", "values": [[3, 1]], "multiplicities": [5000], "k": 1}
    assert "1,000 bits" in cli("solve", save("a.json", crowd), "--proof", "none", code=3).out


def test_a_proof_of_format_1_is_still_confirmed(root):
    """Confirming rebuilds the formula, so a released encoding must never change."""
    assert verdict_on(root / "tests/files/proof-1").verdict == "confirmed"
