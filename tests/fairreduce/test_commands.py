import json
import shlex
import subprocess
import sys

import pytest

QUICK = ["--effort", "0.1", "--count", "20"]
PUBLIC = {"problem": "public-mnw", "values": [[3, 0, 1], [0, 2, 2]], "k": 2}


@pytest.mark.parametrize(("name", "optimum"), [("data.15", 9), ("data.27", 18)])
def test_steiner_covers_go_through_public_goods_and_back(cli, save, data, name, optimum):
    path = data / "setcover" / "steiner" / name
    cli("reduce", path, "--to", "public-mnw", "--k", optimum - 1, "-o", "no.json")
    refused = cli("solve", "no.json", "--json").json
    assert refused["status"] == refused["source"]["status"] == "no"
    cli("reduce", path, "--to", "public-mnw", "--k", optimum, "-o", "yes.json")
    lifted = cli("lift", "yes.json", save("found.json", cli("solve", "yes.json", "--json").out), "--json").json
    triples = [set(map(int, line.split())) for line in path.read_text().splitlines()[1:]]
    assert lifted["status"] == "yes" and len(lifted["solution"]) == optimum
    assert all(triple & {j + 1 for j in lifted["solution"]} for triple in triples)


def test_a_refutation_fits_a_screen_and_its_command_replays_it(cli, root):
    shown = cli("check", root / "examples/wrong/rounded_half.py", code=1).out
    assert len(shown.splitlines()) < 12 and "the construction is wrong" in shown
    _, instance, _, _, *arguments = shlex.split(shown.split("replay")[1])
    (result,) = cli(*arguments, "--json", stdin=instance, code=1).json
    assert result["counterexample"]["source"]["numbers"] == [1]
    assert result["counterexample"]["target"]["target"] == 0


@pytest.mark.parametrize("name", ["verify.py", "reductions.py"])
def test_a_users_file_may_have_any_name_and_may_print(cli, save, root, name):
    save(name, (root / "examples/partition_to_subset_sum.py").read_text() + "\nprint('hello')\n")
    assert cli("check", name, "--json", *QUICK).json[0]["verdict"] == "holds"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x = (\n", "line 1"),
        ("\nimport nothing_of_the_kind\n", "line 2: loading the file raised ModuleNotFoundError"),
        ("raise SystemExit(0)\n", "SystemExit"),
        ("x = 1\n", "defines no rule"),
        ("from reductions import Reduction\nclass Mine(Reduction):\n    def construct(self, s): ...\n", "Mine is no"),
    ],
)
def test_a_file_that_cannot_be_checked_is_bad_input(cli, save, text, message):
    assert message in cli("check", save("mine.py", text), code=2).err


def test_solve_reads_standard_input_and_lists_ties(cli):
    result = cli("solve", "-", "--all", "--json", stdin=json.dumps(PUBLIC)).json
    assert (result["status"], result["solution"], result["utilities"]) == ("optimal", [0, 2], [4, 2])
    assert result["solutions"] == [[0, 2]]


def test_reducing_in_stages_still_lifts_to_the_first_instance(cli, save):
    save("a.json", {"problem": "partition", "numbers": [1, 2, 3]})
    cli("reduce", "a.json", "--to", "equal-partition", "-o", "b.json")
    staged = cli("reduce", "b.json", "--to", "public-mnw").json
    direct = cli("reduce", "a.json", "--rule", "partition-to-equal-partition", "equal-partition-to-public-mnw").json
    assert staged == direct
    assert cli("solve", save("c.json", staged), "--json").json["source"]["solution"] in ([0, 1], [2])


def test_lift_says_optimal_only_of_an_optimum(cli, save):
    cli("reduce", save("a.json", PUBLIC), "--to", "decision-mnw", "-o", "b.json")
    assert cli("lift", "b.json", "[0,1,0]", "--json").json["status"] == "optimal"
    assert cli("lift", "b.json", "[0,0,1]", "--json").json["status"] == "feasible"
    assert cli("lift", "b.json", "[0,0,0]", "--json", code=3).json["status"] == "unknown"
    assert "from 0 to 1" in cli("lift", "b.json", "[0,0,7]", code=2).err


def test_an_edited_reduced_file_says_nothing_about_its_source(cli, save):
    source = save("a.json", {"problem": "set-cover", "elements": 2, "sets": [[0], [1]], "k": 2})
    save("b.json", cli("reduce", source, "--to", "public-mnw").json | {"k": 1})
    assert "source" not in cli("solve", "b.json", "--json").json
    assert "changed since" in cli("lift", "b.json", "[0]", code=2).err


def test_a_users_rule_reduces_and_lifts(cli, save, root):
    mine = save(
        "mine.py",
        (root / "examples/partition_to_subset_sum.py")
        .read_text()
        .replace("2 * a", "4 * a")
        .replace("target=", "target=2 * "),
    )
    cli("reduce", save("a.json", {"problem": "partition", "numbers": [1, 1]}), "--rule", mine, "-o", "b.json")
    assert "--rule FILE.py" in cli("lift", "b.json", "[0]", code=2).err
    assert cli("lift", "b.json", "[0]", "--rule", mine, "--json").json["solution"] == [0]


def test_the_catalogue(cli):
    assert "set-cover-to-public-mnw" in cli("list").out
    assert "k ≥ n" in cli("show", "public-mnw-to-decision-mnw").out
    assert "SetCover(" in cli("show", "set-cover").out
    assert cli("path", "set-cover", "decision-mnw", "--json").json["rules"][0] == "set-cover-to-public-mnw"
    assert "no chain" in cli("path", "decision-mnw", "partition", code=2).err
    assert "did you mean 'partition'" in cli("show", "partiton", code=2).err


@pytest.mark.parametrize(
    "arguments",
    [
        ["check"],
        ["check", "nothing"],
        ["check", "--all", "--method", "magic"],
        ["check", "set-cover-to-public-mnw", "--shape", "goods=2"],
        ["check", "set-cover-to-public-mnw", "--shape", "sets"],
        ["solve", "missing.json"],
        ["solve", "."],
        ["solve", "a.json", "--solver", "magic"],
        ["solve", "a.json", "--time-limit", "nan"],
        ["reduce", "a.json"],
        ["reduce", "a.json", "--rule", "set-cover-to-public-mnw"],
        ["reduce", "a.json", "--to", "decision-mnw", "-o", "no/such/folder.json"],
        ["lift", "a.json", "[0]"],
        ["convert", "a.json", "--format", "cnf"],
        ["generate", "nothing"],
        ["generate", "sat", "--blind"],
        ["explain", "nothing"],
    ],
    ids=" ".join,
)
def test_bad_usage_gets_one_message(cli, save, arguments):
    save("a.json", PUBLIC)
    outcome = cli(*arguments, code=2)
    assert outcome.err and not outcome.out


def test_names_cannot_steer_the_terminal(cli, save):
    shown = cli("solve", save("a.json", PUBLIC | {"agents": ["[bold]a", "\x1b[2J"], "goods": ["\x07", "b", "c"]})).out
    assert "[bold]a" in shown and "\x1b" not in shown and "\x07" not in shown


@pytest.mark.parametrize("arguments", [["--help"], ["list"]])
def test_help_and_list_import_nothing_heavy(arguments):
    command = [sys.executable, "-X", "importtime", "-m", "fairreduce", *arguments]
    imported = {
        line.split("|")[-1].strip()
        for line in subprocess.run(command, capture_output=True, text=True).stderr.splitlines()
    }
    assert "typer" in imported and not imported & {"numpy", "networkx", "z3", "pysat", "ortools", "jinja2"}
