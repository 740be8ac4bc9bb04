"""What a rule may promise in place of "the same answer, and optima map to optima"."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from reductions.errors import InputError
from reductions.limits import brief
from reductions.problems.problem import Problem, beats, reaches
from reductions.problems.scaling import exact, fraction_of
from reductions.problems.welfare import Leximin, Nash

Amount = int | float | Fraction | Callable[[Any], Any]
"""A number, or a function from the source to one."""


_ROUNDINGS = 4


def _unrounded(number: Any) -> Any:
    """A float such as 1 - 1/3 stands for the fraction that was meant. Rounding would break a tight promise."""
    if isinstance(number, float) and math.isfinite(number):
        return fraction_of(number, _ROUNDINGS)
    return number


def _of_the_source(amount: Amount) -> Callable[[Any], Any]:
    number = exact(_unrounded(amount))
    if not callable(amount) and not isinstance(number, int | Fraction):
        raise InputError(f"a promise needs a number, or a function of the source, not {brief(amount)}")
    if callable(amount):
        return lambda source: _unrounded(amount(source))
    return lambda source: number


def _shown(amount: Amount, source: Problem | None) -> str:
    if callable(amount) and source is None:
        return "a figure that depends on the source"
    return str(_of_the_source(amount)(source))


def worth(instance: Problem, solution: Any) -> Any:
    """The objective as a number. For Nash welfare that is the product of all utilities, for leximin the least."""
    value = instance.objective(solution)
    if isinstance(value, Nash):
        return math.prod([utility**weight for utility, weight in zip(value.utilities, value.weights)])
    return min(value.utilities, default=0) if isinstance(value, Leximin) else _unrounded(value)


class Promise:
    ends: tuple[bool, bool]
    """Whether the source, and the target, must be yes/no questions. Otherwise they must ask for an optimum."""

    def text(self, target: type[Problem], source: Problem | None = None) -> str:
        raise NotImplementedError

    def misfit(self, source: Problem, target: Problem) -> str | None:
        return self.misfit_of_kinds(source.is_question, target.is_question)

    def misfit_of_kinds(self, *are_questions: bool) -> str | None:
        """Why the promise cannot be made of a source and a target that are, or are not, yes/no questions."""
        for name, is_question, must_be in zip(("source", "target"), are_questions, self.ends):
            if is_question != must_be:
                wanted = "is a yes/no question" if must_be else "asks for an optimum"
                return f"the promise {type(self).__name__} needs a {name} that {wanted}"
        return None


class Opposite(Promise):
    """The target is a yes-instance just if the source is a no-instance, as in a proof of coNP-hardness."""

    ends = (True, True)

    def text(self, target: type[Problem], source: Problem | None = None) -> str:
        return "the target has the opposite answer"


class Gap(Promise):
    """A yes-instance gives an optimum of at least `yes`, and a no-instance one of at most `no`, or none at all.

    Where the target minimises, it is at most `yes` and at least `no`. `forward` must reach `yes`, and `backward` must
    turn every solution that is better than `no` into a certificate.
    """

    ends = (True, False)

    def __init__(self, *, yes: Amount, no: Amount) -> None:
        self.given = yes, no
        self.yes, self.no = _of_the_source(yes), _of_the_source(no)

    def is_open(self, source: Problem, target: Problem) -> bool:
        return beats(target, self.yes(source), self.no(source))

    def is_reached(self, source: Problem, target: Problem, solution: Any) -> bool:
        return reaches(target, worth(target, solution), self.yes(source))

    def is_crossed(self, source: Problem, target: Problem, solution: Any) -> bool:
        return beats(target, worth(target, solution), self.no(source))

    def text(self, target: type[Problem], source: Problem | None = None) -> str:
        good, bad = ("most", "least") if target._minimises else ("least", "most")
        yes, no = (_shown(amount, source) for amount in self.given)
        return f"a yes-instance gives an optimum of at {good} {yes}, and a no-instance one of at {bad} {no}"


class Nearness(Promise):
    """`backward` maps every feasible solution to a feasible one, which is as near to the optimum as `allows` says."""

    ends = (False, False)

    def allows(self, source: Problem, mine: tuple[Any, Any], theirs: tuple[Any, Any]) -> bool:
        """The pairs are the source's and the target's: a solution's worth, and the optimum."""
        raise NotImplementedError

    def is_kept(self, source: Problem, target: Problem, mine: Any, theirs: Any, solution: Any, image: Any) -> bool:
        """`mine` and `theirs` are optima of the source and the target, and `image` what `solution` maps back to."""
        there = worth(target, solution), worth(target, theirs)
        return self.allows(source, (worth(source, image), worth(source, mine)), there)

    def keeps_optima(self, source: Problem) -> bool:
        return True


class KeepsRatio(Nearness):
    """A solution within a share ε of the target's optimum maps back to one within `factor` × ε of the source's."""

    def __init__(self, factor: Amount = 1) -> None:
        self.given, self.factor = factor, _of_the_source(factor)

    def allows(self, source: Problem, mine: tuple[Any, Any], theirs: tuple[Any, Any]) -> bool:
        lost, given_up = abs(mine[1] - mine[0]), abs(theirs[1] - theirs[0])
        return bool(
            lost == 0 or (given_up > 0 and lost * abs(theirs[1]) <= self.factor(source) * given_up * abs(mine[1]))
        )

    def text(self, target: type[Problem], source: Problem | None = None) -> str:
        if self.given == 1:
            return "the backward map keeps the approximation ratio"
        return f"the backward map multiplies the relative error by at most {_shown(self.given, source)}"


class Loses(Nearness):
    """A solution at d from the target's optimum maps back to one within `scale` × d + `amount` of the source's."""

    def __init__(self, amount: Amount = 0, *, scale: Amount = 1) -> None:
        self.given = amount, scale
        self.amount, self.scale = _of_the_source(amount), _of_the_source(scale)

    def allows(self, source: Problem, mine: tuple[Any, Any], theirs: tuple[Any, Any]) -> bool:
        return bool(abs(mine[1] - mine[0]) <= self.scale(source) * abs(theirs[1] - theirs[0]) + self.amount(source))

    def keeps_optima(self, source: Problem) -> bool:
        return bool(self.amount(source) == 0)

    def text(self, target: type[Problem], source: Problem | None = None) -> str:
        amount, scale = (_shown(figure, source) for figure in self.given)
        more = f" times {scale}" * (scale != "1") + f", plus {amount}" * (amount != "0")
        return f"the backward map loses at most the target's distance from its optimum{more}"


def promise_of(rule: Any) -> Promise | None:
    """None for the usual one."""
    promise = getattr(rule, "promise", None)
    if isinstance(promise, type) and issubclass(promise, Promise):
        raise InputError(f"the promise of {rule.id} must be an object, such as {promise.__name__}()")
    return promise if isinstance(promise, Promise) else None
