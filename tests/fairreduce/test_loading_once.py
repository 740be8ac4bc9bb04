"""A user's file is run once in each process, and again only if it changes."""

import os
import pickle
from collections import Counter
from pathlib import Path

import pytest

from reductions import InputError
from reductions.user_files import load_file, rule_named

COUNTING = """
import os
from reductions import Reduction
from reductions.problems import Partition
from verify import Claim

with open(__file__ + ".runs", "a") as runs:
    print(os.getpid(), file=runs)

class Own(Partition):
    pass

class First(Reduction[Partition, Own]):
    def construct(self, source):
        return Own(numbers=[1])

class Second(Reduction[Partition, Own]):
    def construct(self, source):
        return Own(numbers=[3])

class NoNumbers(Claim[Own]):
    solutions = "none"

    def conclusion(self, instance, solution):
        return not instance.numbers

class FewNumbers(NoNumbers):
    def conclusion(self, instance, solution):
        return len(instance.numbers) < 2
"""


def runs_by_process(path):
    return Counter(map(int, Path(f"{path}.runs").read_text().split()))


@pytest.mark.parametrize("command", ["check", "audit"])
def test_a_command_runs_a_file_once_in_each_process(cli, save, command):
    path = save("counting.py", COUNTING)
    results = cli(command, path, "--method", "exhaustive", "--jobs", 2, "--json", code=1).json
    assert [result["verdict"] for result in results] == ["refuted", "refuted"]
    assert set(runs_by_process(path).values()) == {1}


def test_the_rules_of_a_file_share_its_classes(save):
    path = save("counting.py", COUNTING)
    assert rule_named(f"{path}:First").target is rule_named(f"{path}:Second", path.read_text()).target
    assert runs_by_process(path) == {os.getpid(): 1}


def test_a_changed_file_is_run_again_and_both_versions_stay_usable(save):
    first = load_file(path := save("counting.py", COUNTING))
    second = load_file(save("counting.py", COUNTING.replace("[3]", "[5]")))
    assert load_file(save("counting.py", COUNTING)) is first
    assert runs_by_process(path) == {os.getpid(): 2}
    for loaded, number in (first, 3), (second, 5):
        rule = loaded.rules["Second"]
        target = rule.construct(rule.source(numbers=[]))
        assert list(target.numbers) == [number] and pickle.loads(pickle.dumps(target)) == target


def test_a_file_that_failed_to_load_is_tried_again(save):
    path = save("reading.py", "from pathlib import Path\nDATA = Path(__file__ + '.data').read_text()\n")
    with pytest.raises(InputError, match="FileNotFoundError"):
        load_file(path)
    save("reading.py.data", "here")
    assert load_file(path).module.DATA == "here"


def test_a_copy_in_another_folder_is_another_file(save, monkeypatch):
    for folder in "ab":
        monkeypatch.chdir(save(f"{folder}/copy.py", "import os\nFOLDER = os.getcwd()[-1]\n").parent)
        assert folder == load_file("copy.py").module.FOLDER
