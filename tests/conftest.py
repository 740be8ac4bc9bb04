import gc
import json
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

from tests.forked_command import run_command

ROOT = Path(__file__).parent.parent
DATA = ROOT.parent / "shared" / "data"

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=100, database=None)
settings.load_profile("seeded")


def pytest_collection_finish():
    """All that is loaded by now stays, so the collector need not go through it again and again."""
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture
def data():
    if not DATA.is_dir():
        pytest.skip("the public data files are not in ../shared/data")
    return DATA


@pytest.fixture
def root():
    return ROOT


class Outcome(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(tmp_path):
    """Run the real command in a scratch folder. No run may end in a traceback."""

    def run(*arguments, stdin="", code=0):
        outcome = Outcome(*run_command(list(map(str, arguments)), tmp_path, stdin))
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
