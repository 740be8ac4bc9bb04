"""Files as people have them. Each is read right, or the message names the doubt and the option that settles it."""

import random
import warnings
import zipfile

import networkx as nx
import openpyxl
import pytest

import reductions
from reductions import InputError, read
from reductions.catalogue import problem
from reductions.formats.solutions import parse_solution
from reductions.formats.writers import to_csv
from reductions.problems import BUILT_IN, PrivateMNW, PublicMNW
from verify import solve

PRIVATE, CLIQUE = {"problem": "private-mnw"}, {"problem": "clique", "k": 2}


@pytest.fixture
def trial(root):
    return lambda name: root / "tests" / "trials" / "files" / name


def read_with(caution, path, **options):
    if caution is None:
        with warnings.catch_warnings(action="error"):
            return read(path, **options)
    with pytest.warns(UserWarning, match=caution):
        return read(path, **options)


@pytest.mark.parametrize(
    ("name", "options", "caution", "fields"),
    [
        ("numeric_id_column.csv", PRIVATE, None, {"agents": ("101", "102"), "values": ((1, 5), (3, 1))}),
        ("size_line_two_goods.txt", PRIVATE, "--no-header", {"values": ((5, 3), (1, 8), (4, 4))}),
        ("size_line_two_goods.txt", PRIVATE | {"header": True}, None, {"values": ((5, 3), (1, 8), (4, 4))}),
        ("size_line_two_goods.txt", PRIVATE | {"header": False}, None, {"values": ((3, 2), (5, 3), (1, 8), (4, 4))}),
        ("large_numbers.xlsx", {}, None, {"numbers": (10**23, 3 * 10**22, 7 * 10**22)}),
        ("zero_based_silent.soi", {"k": 1}, None, {"goods": ("a", "b", "c"), "values": ((0, 2, 1),)}),
        ("worst_category_first.cat", {"k": 1}, "--best first", {"values": ((0, 0, 2),)}),
        ("worst_category_first.cat", {"k": 1, "best": "first"}, None, {"values": ((0, 2, 0),)}),
        ("voter_weights.pb", {}, None, {"multiplicities": (2, 100)}),
        ("hidden_sheet.xlsx", {}, "not 'old' .hidden.; --sheet", {"numbers": (1, 1)}),
        ("hidden_sheet.xlsx", {"sheet": "Old"}, None, {"numbers": (1, 2)}),
        ("hidden_sheet.xlsx", {"sheet": 2}, None, {"numbers": (1, 1)}),
        ("spliddit.instance", {}, None, {"id": "private-mnw", "values": ((5, 3, 2), (1, 1, 8), (4, 4, 2))}),
        ("corner_label.csv", PRIVATE, None, {"agents": ("1", "2"), "goods": ("1", "2"), "values": ((2, 1), (0, 2))}),
        ("names_last.csv", PRIVATE, None, {"agents": ("Ann", "Bo"), "values": ((3, 1), (0, 2))}),
        ("fairpyx.json", {}, None, {"agents": ("Ann", "Bo"), "goods": ("x", "y"), "values": ((3, 1), (1, 2))}),
        ("bare_dict.json", {}, None, {"agents": ("Ann", "Bo"), "goods": ("x", "y"), "values": ((3, 1), (1, 2))}),
        ("format_point.json", {}, None, {"numbers": (1, 1)}),
        ("repeated_project.pb", {}, "points are summed", {"values": ((2,),)}),
        ("doubled_count.clq", CLIQUE, "both directions", {"edges": ((1, 2), (2, 3))}),
        ("loop.col", CLIQUE, "1 loop, the first at vertex 2", {"edges": ((1, 2),)}),
        ("binary.clq.b", CLIQUE, None, {"edges": ((1, 2),)}),
    ],
)
def test_the_trial_files_that_can_be_read(trial, name, options, caution, fields):
    instance = read_with(caution, trial(name), **options)
    found = {key: getattr(instance, key) for key in fields}
    assert found | ({"edges": tuple(instance.edges)} if "edges" in fields else {}) == fields


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("formula_column.xlsx", "cell C1 holds a formula without its result"),
        ("error_cell.xlsx", "cell A2 shows the error '#N/A'"),
        ("band.col", "bandwidth colouring"),
        ("rail_by_column.txt", "weighted set cover file in OR-Library's rail format"),
    ],
)
def test_the_trial_files_that_cannot(trial, name, message):
    with pytest.raises(InputError, match=message):
        read(trial(name))


@pytest.mark.filterwarnings("ignore")
def test_the_right_goods_win(trial):
    loved, weighted = read(trial("worst_category_first.cat"), k=1), read(trial("voter_weights.pb"))
    assert [election.goods[min(solve(election).solution)] for election in (loved, weighted)] == ["loved", "2"]
    assert solve(read(trial("large_numbers.xlsx"))).status == "yes"


@pytest.mark.parametrize(
    ("text", "options", "caution"),
    [
        ("Student No.,Art,Law\n7,1,5\n3,3,1\n", {}, None),
        ("MatrikelID;Art;Law\n7;1;5\n3;3;1\n", {}, None),
        ("Art,Law,id\n1,5,7\n3,1,3\n", {}, None),
        ("Art,name,Law\n1,Ann,5\n3,Bo,1\n", {}, None),
        ("id,name,Art,Law\n7,Ann,1,5\n3,Bo,3,1\n", {}, "column 1 is taken for more names or ids"),
        ("1,5,Ann\n3,1,Bo\n", {}, None),
        ("Art,Law\n1,5,Ann\n3,1,Bo\n", {}, None),
        ("Schüler,Art,Law\n101,1,5\n102,3,1\n", {"names": "schüler"}, None),
        ("7,1,5\n3,3,1\n", {"names": 1}, None),
        ("Kurs,101,102\nAnn,1,5\nBo,3,1\n", {"header": True}, None),
        ("student,1,5\nteacher,3,1\n", {"header": False}, None),
        ("item,Ann,Bo\nArt,1,3\nLaw,5,1\n", {"transpose": True}, None),
        ("agent,item,value\n1,1,1\n1,2,5\n2,2,1\n2,1,3\n", {}, None),
        ("Bids\nvalue,item,agent\n1,x,Ann\n5,y,Ann\n1,y,Bo\n3,x,Bo\n10,,Total\n", {}, None),
        ("agent,item,value,note\nAnn,x,1,\nAnn,y,5,late\nBo,y,1,\nBo,x,3,\n", {}, "column 4 is left out"),
        ("2 2\n\n1\t5\n3\t1\n\n1 1", {}, "taken to mean 2 agents and 2 goods"),
        ("2,2\n1,5\n3,1\n", {"header": True}, None),
        ('{"valuations": [[1, 5], [3, 1]], "item_capacities": [1, 1], "agent_conflicts": null}', {}, None),
        ('{"valuations": {"Ann": [1, 5], "Bo": [3, 1]}}', {}, None),
    ],
)
def test_other_ways_to_write_one_table(save, text, options, caution):
    assert read_with(caution, save("table", text), **PRIVATE, **options).values == ((1, 5), (3, 1))


@pytest.mark.parametrize(
    ("text", "caution", "values"),
    [
        ("Schüler,Art\n4711,1\n3805,3\n", "may be ids; pass --names", ((4711, 1), (3805, 3))),
        ("1,9\n2,3\n3,7\n", "may be ids; pass --names", ((1, 9), (2, 3), (3, 7))),
        ("2,2\n1,5\n3,1\n", "read as an agent; if it means 2 agents", ((2, 2), (1, 5), (3, 1))),
        ("item,Ann,Bo\nArt,1,3\n", "--transpose", ((1, 3),)),
        ("student,1,5\nteacher,3,1\n", "taken for a header", ((3, 1),)),
        ("2 3\n1 2 3\n4 5 6\n1 2 1\n", None, ((1, 2, 2, 3), (4, 5, 5, 6))),
    ],
)
def test_a_reading_in_doubt_says_so(save, text, caution, values):
    assert read_with(caution, save("table", text), **PRIVATE).values == values


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("Schüler,Art,Law\n101,1,5\n102,3,1\n", PRIVATE, "looks like ids.*--names first or --names none"),
        ("Kurs,101,102\nAnn,1,5\nBo,3,1\n", PRIVATE, "line 1 looks like ids.*--header or --no-header"),
        ("a,b\n1,2\n", PRIVATE | {"names": "c"}, "no column 'c'"),
        ("3 3\n1 2 3\n4 5 6\n", PRIVATE, "announces 3 agents and 3 goods, but 2 rows"),
        ("3\n#N/A\n1\n", {}, "line 2, column 1 holds the error"),
        ("3\n#DIV/0!\n1\n", {}, "line 2, column 1 holds the error"),
        ("1,2\n", {"sheet": "a"}, "--sheet does not apply to a list"),
        ('{"valuations": [[1]], "agent_capacities": [2]}', {}, "'agent_capacities' cannot be applied"),
        ('{"valuations": [[1]], "item_capacities": [2]}', {}, "'item_capacities' cannot be applied"),
        ('{"Ann": {"x": true}}', {}, "not numbers"),
        ("p edge 2 1\nn 1 5\ne 1 2\n", CLIQUE, "gives a vertex a weight"),
        ("p wcnf 2 1 9\n3 1 0\n", {}, "MaxSAT"),
        (b"11\np edge 9 1\n\0\x80", CLIQUE, "binary DIMACS.*cut off"),
        ("# DATA TYPE: wmd\n# NUMBER ALTERNATIVES: 2\n1,2,1.0\n", {}, "not 'wmd'"),
    ],
)
def test_a_file_that_cannot_be_settled_is_refused_by_cause(save, text, options, message):
    with pytest.raises(InputError, match=message):
        read(save("file", text), **options)


@pytest.mark.filterwarnings("ignore")
def test_a_table_that_we_wrote_keeps_goods_of_any_name(save):
    instance = PrivateMNW(values=[[1, 2, 3], [3, 4, 5]], goods=["name", "Student ID", "a\\b"], agents=["user", "Bo"])
    assert read(save("ours.csv", to_csv(instance)), **PRIVATE) == instance


@pytest.mark.parametrize("is_stale", [False, True])
def test_a_formulas_result_counts_unless_it_is_a_placeholder(tmp_path, is_stale):
    book = openpyxl.Workbook()
    book.active.append([3, "=A1-3"])
    book.calculation.fullCalcOnLoad = is_stale
    book.save(tmp_path / "bare.xlsx")
    with zipfile.ZipFile(tmp_path / "bare.xlsx") as bare, zipfile.ZipFile(tmp_path / "a.xlsx", "w") as saved:
        for name in bare.namelist():
            saved.writestr(name, bare.read(name).replace(b"<v />", b"<v>0</v>").replace(b"<v></v>", b"<v>0</v>"))
    if is_stale:
        with pytest.raises(InputError, match="cell B1 holds a formula"):
            read(tmp_path / "a.xlsx")
    else:
        assert read(tmp_path / "a.xlsx").numbers == (3, 0)


@pytest.mark.parametrize("vertices", [7, 8, 9, 16, 33])
def test_binary_dimacs(save, vertices):
    graph = nx.gnp_random_graph(vertices, 0.4, seed=vertices)
    preamble = f"c seeded\np edge {vertices} {len(graph.edges)}\n"
    rows = [bytearray(v // 8 + 1) for v in graph]
    for u, v in graph.edges:
        rows[max(u, v)][min(u, v) // 8] |= 0x80 >> min(u, v) % 8
    found = read(save("a.b", f"{len(preamble)}\n{preamble}".encode() + b"".join(rows)), **CLIQUE)
    assert {frozenset(edge) for edge in found.edges} == {frozenset((u + 1, v + 1)) for u, v in graph.edges}


def test_a_rail_file_with_unit_costs_is_read(save):
    assert read(save("rail", "2 3\n1 2 1 2\n1 1 1\n1 1 2\n"), k=1).sets == ({0, 1}, {0}, {1})


@pytest.mark.parametrize(
    "text",
    [
        "# DATA TYPE: soi\n# NUMBER ALTERNATIVES: 2\n# ALTERNATIVE NAME 4: a\n# ALTERNATIVE NAME 9: b\n3: 9,4\n",
        "# DATA TYPE: soi\n# NUMBER ALTERNATIVES: 2\n3: 1,0\n",
        "2\n1,a\n2,b\n3,3,1\n3,2,1\n",
    ],
)
def test_preflib_alternatives_by_their_declared_numbers(save, text):
    election = read(save("a.soi", text), k=1)
    assert (election.values, election.multiplicities) == (((0, 1),), (3,))


def test_limits_on_the_outcome_that_are_not_applied_are_named(save, trial):
    text = (
        trial("voter_weights.pb").read_text().replace("budget;1\n", "budget;1\nbudget_per_category;1,0\nmax_length;1\n")
    )
    read_with("only the total budget is applied.* budget_per_category = '1,0'$", save("a.pb", text))


def test_an_ordinary_table_is_never_changed_without_a_word(save):
    rng = random.Random(0)
    for _ in range(300):
        width = rng.randint(2, 4)
        values = [[rng.randint(0, 5) for _ in range(width)] for _ in range(rng.randint(2, 4))]
        path = save("a.txt", "\n".join(" ".join(map(str, row)) for row in values))
        with warnings.catch_warnings(record=True) as said:
            warnings.simplefilter("always")
            assert list(map(list, read(path, **PRIVATE).values)) == values or said
        assert list(map(list, read(path, **PRIVATE, header=False, names="none").values)) == values


@pytest.mark.parametrize(
    ("typed", "id"),
    [
        ("3sat", "3-sat"),
        ("3-SAT", "3-sat"),
        ("vertex_cover", "vertex-cover"),
        ("3-coloring", "3-colouring"),
        ("TSP", "travelling-salesman"),
    ],
)
def test_problems_as_people_type_them(typed, id):
    assert problem(typed).id == id


def test_every_class_name_finds_its_problem_and_rules_are_spelt_freely():
    assert all(problem(known.__name__) is known for known in BUILT_IN.values())
    assert reductions.rule("3SAT_to_3-coloring").id == "3-sat-to-3-colouring"


def test_solutions_by_name():
    town = PublicMNW(values=[[1, 1, 1]], k=2, goods=["7: Park", "2: Pool, north", "0: Gym"])
    for text in ('["Park", "Gym"]', "park, gym", '["7", "0"]', "7: Park\n0: Gym\n", "0 2"):
        assert parse_solution(text, town) == {0, 2}
    estate = PrivateMNW(values={"Ann": {"x": 1, "y": 1}, "Bo": {"z": 1}})
    for text in ('{"Ann": ["z"], "Bo": ["x", "y"]}', '{"x": "Bo", "y": "Bo", "z": "Ann"}', "Bo,Bo,Ann"):
        assert parse_solution(text, estate) == (1, 1, 0)
    with pytest.raises(InputError, match="'z' has no owner"):
        parse_solution('{"Bo": ["x", "y"]}', estate)
    with pytest.raises(InputError, match="did you mean 'Ann'"):
        parse_solution("Bo,Bo,Anne", estate)


def test_the_command_takes_what_people_type(cli, save, trial):
    table = save("a.csv", "Wer,Park,Pool\n101,1,5\n102,3,0\n")
    assert "--names first" in cli("solve", table, "--problem", "Public_MNW", "-k", 1, code=2).err
    given = [table, "Park", "--problem", "Public_MNW", "-k", 1, "--names", "first", "--json"]
    assert cli("evaluate", *given).json["utilities"] == [1, 3]
    assert "quote them" in cli("evaluate", trial("voter_weights.pb"), "1").err
    assert "cannot be read" in cli("evaluate", trial("voter_weights.pb"), "missing.json", code=2).err
    assert cli("path", "3sat", "3-coloring", "--json").json["rules"] == ["3-sat-to-3-colouring"]
    assert cli("generate", "VertexCover", "--via", "3SAT", "--size", 9).json["problem"] == "vertex-cover"
