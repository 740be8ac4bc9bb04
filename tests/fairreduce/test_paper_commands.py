PUBLIC = {"problem": "public-mnw", "values": [[1, 1, 0], [0, 0, 1]], "k": 2, "agents": ["Ann", "Bo"]}


def test_a_statement_has_a_printed_and_a_repaired_row(cli):
    printed, repaired = cli("audit", "lemma-9", "--json").json
    assert (printed["id"], printed["variant"], printed["verdict"]) == ("lemma-9", "printed", "refuted")
    assert printed["counterexample"]["instance"]["problem"] == "public-mnw" and printed["counterexample"]["solution"]
    assert (repaired["variant"], repaired["verdict"], repaired["counterexample"]) == ("repaired", "holds", None)


def test_a_users_false_conjecture_is_refuted_and_replays(cli, save, root):
    (row,) = cli("audit", root / "examples/conjecture.py", "--json", code=1).json
    instance = save("found.json", row["counterexample"]["instance"])
    assert "RRS fails" in cli("audit", root / "examples/conjecture.py", "--instance", instance, code=1).out
    solution = save("solution.json", row["counterexample"]["solution"])
    assert cli("evaluate", instance, solution, "--json").json["fairness"]["rrs"]["holds"] is False


def test_evaluate_goes_agent_by_agent(cli, save):
    shown = cli("evaluate", save("a.json", PUBLIC), "[0,1]").out
    assert "Bo" in shown and "yes after remove 0, add 2" in shown and "PO holds" in shown
    result = cli("evaluate", "a.json", "[0]", "--json").json
    assert result["utilities"] == [1, 0] and result["fairness"]["po"]["dominating"] is not None
    assert result["fairness"]["prop"]["witness"]["shortfall"] == "1/2"
    assert cli("evaluate", "a.json", "[0,1,2]", "--json").json["feasible"] is False
    assert "alpha" in cli("evaluate", "a.json", "[0]", "--alpha", "2", code=2).err


def test_evaluate_says_what_a_budget_leaves_undefined(cli, save):
    path = save("a.json", {"problem": "public-mnw", "values": [[1, 2]], "costs": [1, 1], "budget": 1})
    assert "Prop1 has no definition under a budget" in cli("evaluate", path, "[1]").out


def test_greedy_prints_its_guarantee(cli, save):
    shown = cli("solve", save("a.json", PUBLIC), "--solver", "greedy").out
    assert "approximate" in shown and "guarantee: RRS, Prop1" in shown
