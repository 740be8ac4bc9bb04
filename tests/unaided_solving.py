import verify


def solve(*arguments, **options):
    """As `verify.solve`, but a solver that CPython had to overrule fails the test."""
    result = verify.solve(*arguments, **options)
    assert result.fault is None, result.fault
    return result
