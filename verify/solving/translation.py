"""Any problem's own definition as a 0/1 program, so that it gets the SAT and CP-SAT solvers and the exports."""

from reductions.problems import Problem
from reductions.problems.allocation import Allocation
from verify.solving.compiled import NotCompiled, compiled
from verify.solving.program import Program
from verify.symbolic.smt import NotTranslated, Row, Translation


def translate(instance: Problem, program: Program) -> None:
    definition = compiled(instance)
    program.unit = definition.unit
    translation = Translation(program, definition.variables, program.helper)
    try:
        translation.require(definition.feasible)
        sums = list(map(translation.sum_for, definition.scores))
    except NotTranslated as reason:
        raise NotCompiled(f"the definition of {instance.id} cannot be compiled: {reason}") from None
    if isinstance(instance, Allocation):
        are_direct = not any(constant or any(literal < 0 for _, literal in terms) for terms, constant in sums)
        program.utilities = [terms if are_direct else translation.from_zero(terms, rest)[0] for terms, rest in sums]
        program.weights = list(instance.utility_weights)
    elif sums and instance.threshold is not None:
        program.rows.append(Row(sums[0][0], max(program.score_for(instance.threshold) - sums[0][1], 0), None))
    elif sums:
        program.objective = sums[0]
