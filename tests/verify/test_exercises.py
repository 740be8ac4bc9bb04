from pathlib import Path

import pytest

from reductions.user_files import rule_named
from verify import assert_holds, check

EXAMPLES = Path(__file__).parents[2] / "examples"
NAMES = sorted(path.name for path in (EXAMPLES / "exercises").glob("*.py"))


@pytest.mark.parametrize("name", NAMES)
def test_an_exercise_is_refuted_until_it_is_solved(name):
    assert check(rule_named(str(EXAMPLES / "exercises" / name))).verdict == "refuted"
    assert not assert_holds(rule_named(str(EXAMPLES / "solutions" / name)), effort=0.2, count=60).warnings


def test_the_rare_flaw_escapes_small_instances():
    assert check(rule_named(str(EXAMPLES / "exercises" / "4_rare_flaw.py")), "exhaustive").verdict == "holds"
