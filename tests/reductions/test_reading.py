import tracemalloc

import pytest

from reductions import InputError, read
from reductions.formats.text import read_bytes, write_text
from reductions.problems import PublicMNW, SetCover

CLEAN = '{"problem": "public-mnw",\n "values": [[3, 0], [0, 2]], "goods": ["é", "ł"],\n "k": 1}\n'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_any_unicode_encoding_and_line_end_reads_the_same(save, encoding, newline):
    path = save("a.json", CLEAN.replace("\n", newline).encode(encoding))
    assert read(path) == PublicMNW(values=[[3, 0], [0, 2]], goods=["é", "ł"], k=1)


def test_a_code_page_is_named_and_not_guessed(save):
    path = save("a.json", CLEAN.encode("cp1250"))
    with pytest.raises(InputError, match=r"line 2.*--encoding"):
        read(path)
    assert read(path, encoding="cp1250").goods == ("é", "ł")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        (CLEAN[:40], "cut off"),
        ('{"problem": "partition", "numbers": [1], "numbers": [2]}', "given twice"),
        ('{"problem": "partition", "numbres": [1]}', "did you mean 'numbers'"),
        ('{"problem": "partiton", "numbers": [1]}', "did you mean 'partition'"),
        ('{"problem": "partition", "numbers": [true]}', "not numbers"),
        ('{"problem": "partition", "numbers": [NaN]}', "NaN"),
        ('{"problem": "partition", "numbers": [1e999999999]}', "limit"),
        ('{"problem": "partition", "numbers": [1], "format": 2}', "format 2"),
        ('{"numbers": [1]}', "--problem"),
        ('{"problem": "set-cover", "elements": 0, "sets": []}', "--k"),
        ("[" * 100_000, "nested"),
        ('{"a":' * 40 + "1" + "}" * 40, "nested"),
        ("3 2\n1 2 3\n1 2 4\n", "line 3: there is no set 4"),
        ("4 5\n1 2 3\n1 2 4\n2 3 4\n1 3 4\n", "announces 5 triples, but 4"),
        ("2 3\n1 1 1\n1 1\n2 1", "cut off"),
        ("2 3\n1 5 1\n1 1\n1 2\n", "weighted"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_file_is_refused_with_its_name_and_cause(save, text, message):
    with pytest.raises(InputError, match=f"bad.txt: .*{message}"):
        read(save("bad.txt", text))


def test_the_two_set_cover_formats_are_told_apart(save):
    expected = SetCover(elements=2, sets=[[0], [0, 1], [0, 1], [1]], k=1)
    assert read(save("steiner", "4 2\n1 2 3\n2 3 4\n"), k=1) == expected
    assert read(save("orlib", "2 4\n1 1 1\n1 3 1\n2 3 3\n2 3 4\n"), k=1) == expected


@pytest.mark.parametrize(
    ("name", "elements", "sets"),
    [
        ("orlib/scpe1.txt", 50, 500),
        ("orlib/scpclr10.txt", 511, 210),
        ("orlib/scpcyc06.txt", 240, 192),
        ("steiner/data.9", 12, 9),
        ("steiner/data.45", 330, 45),
    ],
)
def test_published_set_cover_files(data, name, elements, sets):
    instance = read(data / "setcover" / name, k=5)
    assert (instance.elements, len(instance.sets)) == (elements, sets)


def test_costs_are_never_dropped(data):
    with pytest.raises(InputError, match="weighted"):
        read(data / "setcover/orlib/scp41.txt", k=5)


def test_a_failed_write_leaves_nothing_behind(tmp_path):
    (tmp_path / "folder").mkdir()
    with pytest.raises(InputError, match="cannot be written"):
        write_text(tmp_path / "folder", "text")
    assert [path.name for path in tmp_path.iterdir()] == ["folder"]


def test_a_small_file_takes_little_memory(save):
    path = save("numbers.txt", "1 2 3")
    tracemalloc.start()
    contents, peak = read_bytes(path), tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert contents == b"1 2 3"
    assert peak < 2**20
