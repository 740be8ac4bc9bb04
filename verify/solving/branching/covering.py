"""Set cover, monotone SAT and dominating set as the tree sees them: give every clause a positive utility."""

from reductions.problems import Problem, PublicMNW
from verify.solving.encodings import encode, missing_encoding
from verify.solving.program import Program

_MOST_ENTRIES = 5_000_000


def as_coverage(instance: Problem) -> tuple[PublicMNW, Program] | None:
    """The public goods question, if the instance's program is positive clauses and a limit on the count."""
    if instance.has_objective or missing_encoding(instance):
        return None
    program = encode(instance)
    variables = range(1, program.variables + 1)
    is_count = [(row.terms, row.low) for row in program.rows] == [([(1, variable) for variable in variables], None)]
    is_positive = all(literal > 0 for clause in program.clauses for literal in clause)
    is_plain = program.with_helpers == program.variables and not program.groups
    if not (is_plain and is_count and is_positive and 0 < len(program.clauses) * len(variables) <= _MOST_ENTRIES):
        return None
    rows = [[int(variable in members) for variable in variables] for members in map(set, program.clauses)]
    return PublicMNW(values=rows, k=program.rows[0].high, threshold=1), program
