from decimal import Decimal
from fractions import Fraction

import numpy as np
import openpyxl
import pytest

from reductions import InputError, read
from reductions.problems import Partition, PrivateLeximin, PublicLeximin, PublicMNW

VALUES = ((6, 1, 2), (0, 4, 2400))
CLEAN = "agent,Park,Café,Pool\nAnn,3,0.5,1\nZoë,0,2,1200\n"


def table(save, text, **options):
    return read(save("table.csv", text), **{"problem": "public-mnw", "k": 2} | options)


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        "agent;Park;Café;Pool\nAnn;3;0,5;1\nZoë;0;2;1.200\n",
        "sep=;\n;Park;Café;Pool;;\nAnn;3;1/2;1;;\n;;;;;\nZoë;0;2;1 200;;\n",
        'Survey, 2024\n\n,Park,Café,Pool\n"Ann", 3, .5, 1\n\n"Zoë",0,2,"1,200"',
        "Our values,,,\nPark,Café,Pool\nAnn,3,0.50,1\nZoë,0,2e0,1200\n",
        "agent,Park,Café,Pool,Total\n-,-,-,-,-\nAnn,3,0.5,1,4.5\nZoë,0,2,1200,1202\nTotal,3,2.5,1201,1206.5\n",
        ",,,,\n,agent,Park,Café,Pool\n,Ann,3,0.5,1\n,Zoë,0,2,1200\n",
        "# values\nagent Park Café Pool\nAnn    3  0.5     1\nZoë    0    2  1200\n",
    ],
    ids=range(10),
)
def test_a_table_as_people_save_it_reads_like_a_clean_one(save, text):
    instance = table(save, text)
    assert (instance.values, instance.scale) == (VALUES, 2)
    assert (instance.agents, instance.goods) == (("Ann", "Zoë"), ("Park", "Café", "Pool"))


@pytest.mark.parametrize(
    "text",
    [
        "3,0.5,1\n0,2,1200\n",
        "a,b,c\n3,0.5,1\n0,2,1200\n",
        "Ann,3,0.5,1\nBo,0,2,1200\n",
        "agent 1,3,0.5,1\nagent 2,0,2,1200\n",
        ",0,1,2\n0,3,0.5,1\n1,0,2,1200\n",
        "voter_id,2021,2022,2023\n17,3,0.5,1\n4,0,2,1200\n",
        "A title\n3;0,5;1\n0;2;1200\n",
        "[[3, 0.5, 1], [0, 2, 1200]]",
    ],
)
def test_names_are_optional(save, text):
    assert table(save, text).values == VALUES


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1,2,3\n4,-5,6\n", "line 2, column 2: '-5' is negative"),
        ("1,2,3\n4,5\n", "line 2: 2 cells where 3"),
        ("a,b,c\n1,2\n3,4,5\n", "line 2: 2 cells where 3"),
        ("1,,3\n4,5,6\n", "line 1, column 2: a number is missing"),
        (",0,1\n0,2,2\n5,1,0\n", "line 1, column 1 is empty"),
        ("3,O,1\n0,2,2\n", "line 1, column 2: expected a number, not 'O'"),
        ("1;1,234\n2;3\n", "may be a decimal or thousands"),
        ('1,"1,234"\n2,3\n', "may be a decimal or thousands"),
        ("1;1,5\n2;2.5\n", "does not fit the decimal mark"),
        ("a,b\n", "no row of numbers"),
        (b"PK\x03\x04 and no more", "damaged"),
        ("é,b\n1,2\n".encode("cp1252"), "--encoding"),
    ],
)
def test_a_doubtful_table_is_refused_by_place_and_cause(save, text, message):
    with pytest.raises(InputError, match=message):
        table(save, text)


def test_costs_a_budget_and_multiplicities(save):
    text = "agent,a,b,multiplicity\nAnn,1,2,3\nBo,0,1,1\ncost,1.5,2\nbudget,3\n"
    instance = table(save, text, k=None)
    assert (instance.costs, instance.budget, instance.multiplicities) == ((3, 4), 6, (3, 1))


def test_a_workbook_with_a_cover_sheet_and_float_noise(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    sheet = book.create_sheet("Data")
    for row in (["Values"], [], ["agent", "Park", "Café", "Pool"], ["Ann", 3, 0.7 - 0.2, 1], ["Zoë", 0, "2", 1200.0]):
        sheet.append(row)
    book.save(tmp_path / "values.bin")
    assert read(tmp_path / "values.bin", problem="private-mnw").values == VALUES


@pytest.mark.parametrize("text", ["4 5 6", "4, 5, 6\n", "4\n5\n6\n", "3\n4 \n5 \n6 \n", "weight\n4\n5\n6", "[4, 5, 6]"])
def test_lists_of_numbers(save, text):
    assert read(save("numbers.txt", text)) == Partition(numbers=[4, 5, 6])


def test_fractions_are_scaled_exactly():
    instance = PublicLeximin(values=[[Fraction(1, 3), Decimal("0.1")], [0.25, 1]], k=1, threshold=[0.1, 1])
    assert (instance.values, instance.threshold, instance.scale) == (((20, 6), (15, 60)), (6, 60), 60)
    assert PublicMNW(values=[[0.5], [1.5]], k=1, threshold=0.75).threshold == 3
    assert Partition(numbers=[0.1, 0.2, 0.3]).numbers == (1, 2, 3)


def test_numpy_arrays_and_dicts_of_names():
    assert PublicMNW(values=np.array([[3, 0.5, 1], [0, 2, 1200]]), k=np.int64(2)).values == VALUES
    assert PublicMNW(values=np.array([[0.1, 0.7]], dtype=np.float32), k=1).values == ((1, 7),)
    assert PrivateLeximin(values=np.eye(2, dtype=bool)).values == ((1, 0), (0, 1))
    named = PublicMNW(values={"Ann": {"park": 3}, "Bo": {"pool": 2}}, costs={"pool": 5, "park": 4}, budget=5)
    assert (named.agents, named.goods, named.values) == (("Ann", "Bo"), ("pool", "park"), ((0, 3), (2, 0)))
    with pytest.raises(InputError, match="did you mean 'park'"):
        PublicMNW(values={"Ann": {"prak": 3}}, costs={"park": 4}, budget=5)
