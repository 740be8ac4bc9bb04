import csv

import pytest

from reductions import InputError, read

ELECTION = """META
key;value
num_projects;2
num_votes;3
budget;10,5
vote_type;{kind}
PROJECTS
project_id;cost;votes;name
a;4.0;3;"Park; north"
b;6;1;Pool
VOTES
points;voter_id;vote
2,1;v1;b,a
3;v2;a
3;v3;a
""".replace("4.0", "4,0")
ABC = "profile: [[0, 2], {1}, [], [2, 0]]\nnum_cand: 4\ncommitteesize: 2\n"
PREFLIB = "# DATA TYPE: toi\n# NUMBER ALTERNATIVES: 4\n# NUMBER VOTERS: 3\n# ALTERNATIVE NAME 1: a\n2: 2,{1,4}\n1: 3\n"


@pytest.mark.parametrize(
    ("kind", "values"),
    [("approval", ((1, 1), (1, 0))), ("scoring", ((1, 2), (3, 0))), ("ordinal", ((1, 2), (2, 0)))],
)
def test_pabulib_vote_types_money_and_names(save, kind, values):
    instance = read(save("a.pb", ELECTION.format(kind=kind)))
    assert (instance.values, instance.multiplicities) == (values, (1, 2))
    assert (instance.costs, instance.budget, instance.goods) == ((8, 12), 21, ("a: Park; north", "b: Pool"))


def test_abcvoting_merges_equal_voters_and_scales_weights(save):
    instance = read(save("a.yaml", ABC + "voter_weights: [1.5, 1, 1, 1]\n"), problem="public-leximin")
    assert (instance.values, instance.k) == (((1, 0, 1, 0), (0, 1, 0, 0), (0, 0, 0, 0)), 2)
    assert instance.multiplicities == (5, 2, 2)


def test_preflib_counts_the_alternatives_below(save):
    instance = read(save("a.toi", PREFLIB), k=1)
    assert (instance.values, instance.goods[0]) == (((1, 3, 0, 1), (0, 0, 3, 0)), "a")


def test_a_code_page_in_a_comment_does_not_matter(save):
    assert read(save("a.cnf", "c Zoë\np cnf 2 2\n1 -2\n0 2 0\n".encode("cp1252"))).clauses == ((1, -2), (2,))


APPROVAL = ELECTION.format(kind="approval")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (APPROVAL.removesuffix("3;v3;a\n"), "num_votes is 3, but there are 2"),
        (APPROVAL.removesuffix("a\n"), "is said to have 3 votes, but has 2; is the file cut off"),
        (APPROVAL.split("VOTES")[0], "VOTES section is missing"),
        (APPROVAL.replace("v3;a", "v3;c"), "line 15: there is no project 'c'"),
        (APPROVAL.replace("b;6", "b;-6"), "negative"),
        (ELECTION.format(kind="cumulative").replace("2,1;", "2;"), "2 projects but 1 point"),
        (ABC.replace("committeesize", "comitteesize"), "did you mean 'committeesize'"),
        (ABC.replace("num_cand: 4", "num_cand: 2"), "num_cand allows 0 to 1"),
        (ABC.replace("num_cand: 4", "num_cand: 99999999999"), "limit"),
        (ABC + "voter_weights: [1]\n", "1 weight for 4 voters"),
        (ABC[:20], "cut-off YAML"),
        ("profile: " + "[" * 5000, "nest"),
        (PREFLIB.replace("1: 3\n", ""), "announces 3 voters"),
        (PREFLIB.replace("1: 3", "1: 5"), "declares 1 to 4"),
        (PREFLIB.replace("{1,4}", "{1,4"), "line 5"),
        ("p cnf 2 2\n1 2 0\n", "announces 2 clauses, but there are 1"),
        ("p cnf 2 1\n1 2", "does not end in 0"),
        ("p cnf 2 1\n1 3 0", "the literal 3"),
        ("p cnf 99999999999 0\n", "limit"),
        ("p edge 3 3\ne 1 2\n", "announces 3 edges"),
        ("p edge 3 1\ne 0 1\n", "from 1 to 3"),
        ("p edge 3 1\ne 1 2\n", "--problem, such as .*clique"),
    ],
    ids=lambda value: value[-25:],
)
def test_a_damaged_file_is_never_misread(save, text, message):
    with pytest.raises(InputError, match=message):
        read(save("file", text))


def test_a_file_of_the_wrong_kind_says_what_it_is(save):
    with pytest.raises(InputError, match="a Pabulib election, which is no instance of partition"):
        read(save("a.pb", APPROVAL), problem="partition")


def test_every_pabulib_file_matches_its_published_totals(data):
    paths = sorted((data / "pabulib").iterdir())
    assert len(paths) == 10
    for path in paths:
        rows = list(csv.reader(path.read_text(encoding="utf-8").splitlines(), delimiter=";"))
        start, stop = rows.index(["PROJECTS"]), rows.index(["VOTES"])
        projects = [dict(zip(rows[start + 1], row)) for row in rows[start + 2 : stop]]
        instance = read(path)
        assert instance.population == len(rows) - stop - 2
        totals = [sum(w * row[j] for w, row in zip(instance.weights, instance.values)) for j in range(len(projects))]
        if "Seattle" not in path.name:  # Its totals count a ballot's repeats.
            assert totals == [int(project.get("score", project["votes"])) for project in projects], path.name


def test_the_format_samples(data):
    samples = data / "abcvoting" / "format_samples"
    voters = {"test1.toi": 5, "test4.cat": 5, "test5.cat": 8, "test7.abc.yaml": 83, "test8.abc.yaml": 8}
    assert {name: read(samples / name, k=2).population for name in voters} == voters
    assert read(samples / "test5.cat", k=2).values[1] == (0, 1, 0, 0, 1, 1)
    with pytest.raises(InputError, match="alternative 6 is named, but the header declares 1 to 5"):
        read(samples / "test2.soi", k=2)
