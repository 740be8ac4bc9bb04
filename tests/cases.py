import pytest


def case(*values, is_extra, id=None):
    """A parameter that only `make test-all` runs, if it is extra."""
    return pytest.param(*values, marks=[pytest.mark.extra] * bool(is_extra), id=id)
