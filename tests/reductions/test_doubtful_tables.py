"""Lines of a table that may be no agents or goods. None is dropped or kept without a word."""

import openpyxl
import pytest

from reductions import InputError, read
from reductions.formats.reading import load
from reductions.formats.solutions import parse_solution
from reductions.formats.writers import to_csv
from reductions.problems import PrivateMNW, PublicMNW

PRIVATE = {"problem": "private-mnw"}
ESTATE = PrivateMNW(values=[[5, 3], [4, 2]], agents=["Ann", "Bo"], goods=["car", "flat"])


@pytest.fixture
def table(tmp_path):
    def write(text, name="table.csv"):
        (tmp_path / name).write_text(text.replace(" / ", "\n") + "\n", "utf-8")
        return tmp_path / name

    return write


@pytest.mark.parametrize(
    "text",
    [
        "name,car,flat,Grand Total / Ann,5,3,8 / Bo,4,2,6 / Grand Total,9,5,14",
        "name,car,flat / Ann,5,3 / Bo,4,2 / Total:,9,5",
        "name,car,flat / Ann,5,3 / Bo,4,2 / ,9,5",
        "name,Total,car,flat / Ann,8,5,3 / Bo,6,4,2",
        "name,car,flat,Summe / Ann,5,3,8 / Bo,4,2,6",
        "name,car,flat / ,(EUR),(EUR) / Ann,5,3 / Bo,4,2",
        "name,car,flat / unit,EUR,EUR / Ann,5,3 / Bo,4,2",
    ],
)
def test_totals_and_units_are_left_out_with_a_note(table, text):
    document = load(table(text), **PRIVATE)
    assert document.instance == ESTATE and any("left out" in note for note in document.notes)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("name,car,flat / Ann,NA,NA / Bo,4,4", "line 2, column 2.*'NA'"),
        ("name,car,flat / Ann,five,three / Bo,4,4 / Cy,1,2", "line 2, column 2.*'five'"),
        ("name,car,flat / Ann,50%,50% / Bo,25%,75%", "line 2, column 2.*'50%'"),
        ("name,car,flat,boat / Ann,,, / Bo,4,4,1 / Cy,1,1,1", "line 2.*write 0"),
        ("Ann,-,- / Bo,4,4 / Cy,1,2", "line 1, column 2"),
        ("name,car,flat,boat / Ann,5,3,n/a / Bo,4,4,n/a", "line 2, column 4"),
    ],
)
def test_an_agent_or_good_without_numbers_is_an_error(table, text, cause):
    with pytest.raises(InputError, match=cause):
        read(table(text), **PRIVATE)


@pytest.mark.parametrize(
    ("text", "doubt", "size"),
    [
        ("name,car,flat / Ann,5,3 / Bo,3,5 / Average,4,4", "'Average' is read as an agent", (3, 2)),
        ("name,car,flat / Ann,5,3 / Bo,3,5 / Grand Total,1,1", "'Grand Total' is read as an agent", (3, 2)),
        ("name,car,flat / Ann,5,3 / Cost (EUR),100,200", "name it 'cost'", (2, 2)),
        ("name,car,weight / Ann,5,2 / Bo,4,1", "name it 'multiplicity'", (2, 2)),
        ("5,3,1 / 4,4,9 / 9,7,10", "sum of the others", (3, 3)),
        ("name,a,b,c / ,5,3,1 / ,4,4,9 / ,9,7,10", "sum of the others", (3, 3)),
        ("heir,lot,bid / Ann,1,5 / Ann,2,3 / Bo,1,4", "'Ann' names 2 lines", (3, 2)),
        ("No,car,flat / 7,5,3 / 9,4,4", "--names first", (2, 3)),
        ("3 3 /  / 5 3 2 / 4 4 2 /  / 1 1 1", "if it counts copies", (3, 3)),
    ],
)
def test_a_doubtful_line_is_kept_with_a_warning(table, text, doubt, size):
    with pytest.warns(UserWarning, match=doubt):
        values = read(table(text), **PRIVATE).values
    assert (len(values), len(values[0])) == size


def test_a_table_that_we_wrote_loses_no_total(table):
    instance = PrivateMNW(values=[[1, 2, 3], [2, 2, 4], [3, 4, 7]], agents=["a", "b", "All"], goods=["$5", "-", "Σ"])
    assert load(table(to_csv(instance)), **PRIVATE).instance == instance


def test_costs_and_multiplicities_are_found_in_any_column(table):
    projects = table("project,cost,Ann,Bo / Park,5,4,1 / Pool,3,4,0 / budget,6")
    expected = {"costs": [5, 3], "budget": 6, "agents": ["Ann", "Bo"], "goods": ["Park", "Pool"]}
    assert read(projects, problem="public-mnw", transpose=True) == PublicMNW(values=[[4, 4], [1, 0]], **expected)
    groups = read(table("name,multiplicity,car,flat / Ann,20,5,3 / Bo,10,4,2"), **PRIVATE)
    assert groups == ESTATE.replace(multiplicities=[20, 10])


def test_other_layouts_are_read(table):
    assert read(table('"car","flat" / "1",5,3 / "2",4,2'), **PRIVATE) == ESTATE.replace(agents=["1", "2"])
    assert read(table('{"Ann": [5, 3], "Bo": [4, 2]}'), **PRIVATE) == ESTATE.replace(goods=None)
    assert read(table("2 3 /  / 5 9 3 / 4 9 2 /  / 1 0 1")).values == ESTATE.values
    assert parse_solution('[["flat"], [0]]', ESTATE) == (1, 0)


def test_what_is_not_used_is_named(table):
    with pytest.warns(UserWarning, match="costs are not used"):
        read(table("name,Park,Pool / Ann,4,1 / cost,5,3"), problem="public-mnw", k=1)
    with pytest.warns(UserWarning, match="columns are read as the sets of hitting-set"):
        read(table("2 3 / 1 1 1 / 2 / 1 2 / 1 / 3"), problem="hitting-set", k=1)
    election = "META / key;value / budget;9 / vote_type;approval / PROJECTS / project_id;cost / 1;5 / VOTES"
    with pytest.warns(UserWarning, match="'points' is not used"):
        read(table(f"{election} / voter_id;vote;points / 1;1;3"))


@pytest.mark.parametrize("hide", [lambda sheet: sheet.row_dimensions[2], lambda sheet: sheet.column_dimensions["B"]])
def test_hidden_cells_are_read_with_a_warning(tmp_path, hide):
    book = openpyxl.Workbook()
    for row in (["name", "car", "flat"], ["Ann", 5, 3], ["Bo", 4, 2]):
        book.active.append(row)
    hide(book.active).hidden = True
    book.save(tmp_path / "book.xlsx")
    with pytest.warns(UserWarning, match="hidden rows or columns"):
        assert read(tmp_path / "book.xlsx", **PRIVATE) == ESTATE
