import json
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import settings

ROOT = Path(__file__).parent.parent
DATA = ROOT.parent / "shared" / "data"

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=100, database=None)
settings.load_profile("seeded")


@pytest.fixture
def data():
    if not DATA.is_dir():
        pytest.skip("the public data files are not in ../shared/data")
    return DATA


@pytest.fixture
def root():
    return ROOT


class Outcome:
    def __init__(self, finished):
        self.code, self.out, self.err = finished.returncode, finished.stdout, finished.stderr

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(tmp_path):
    """Run the real command in a scratch folder. No run may end in a traceback."""

    def run(*arguments, stdin="", code=0):
        command = [sys.executable, "-P", "-m", "fairreduce", *map(str, arguments)]
        outcome = Outcome(subprocess.run(command, input=stdin, capture_output=True, text=True, cwd=tmp_path))
        assert "Traceback" not in outcome.err, outcome.err
        assert outcome.code == code, outcome.out + outcome.err
        return outcome

    return run


@pytest.fixture
def save(tmp_path):
    def write(name, contents):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        text = contents if isinstance(contents, str | bytes) else json.dumps(contents)
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return path

    return write
