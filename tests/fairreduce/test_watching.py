import signal
import subprocess
import sys
from itertools import takewhile

RULE = """
from reductions import Reduction
from reductions.problems import Partition, SubsetSum

class Mine(Reduction[Partition, SubsetSum]):
    def construct(self, source):
        return SubsetSum(numbers={numbers}, target={target})
"""


def test_each_save_is_checked_and_the_last_counterexample_comes_first(save, tmp_path):
    def next_report():
        return "".join(takewhile(lambda line: not line.startswith("Waiting for the next save"), run.stdout))

    half = "sum(source.numbers) // 2"
    save("mine.py", RULE.format(numbers="source.numbers", target=f"{half} + 9 * (sum(source.numbers) == 1)"))
    command = [sys.executable, "-P", "-m", "fairreduce", "check", "mine.py", "--watch", "--effort", "0.1"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as run:
        try:
            assert "Partition(numbers=[1, 2])" in next_report()
            # This one is wrong on [1] already, which a fresh search would report.
            save("mine.py", RULE.format(numbers="source.numbers", target=half))
            assert "Partition(numbers=[1, 2])" in next_report()
            save("mine.py", "def (")
            assert "invalid syntax" in next_report()
            save("mine.py", RULE.format(numbers="[2 * a for a in source.numbers]", target="sum(source.numbers)"))
            assert "proved for all sizes" in next_report()
        finally:
            run.send_signal(signal.SIGTERM)
        assert run.wait() == 0


def test_only_files_can_be_watched(cli):
    assert "--watch needs Python files" in cli("check", "3-sat-to-3-colouring", "--watch", code=2).err
