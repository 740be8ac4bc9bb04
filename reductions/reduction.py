"""`Reduction`, the base of every rule, and chains of them."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property, wraps
from itertools import pairwise
from types import CodeType
from typing import Any, ClassVar, Generic, TypeVar, cast, get_args, get_origin

from reductions.display import Displayed
from reductions.errors import HypothesisError, InputError, InvalidInstance
from reductions.limits import brief, require_room
from reductions.polynomial import polynomial
from reductions.problems.problem import Part, Problem
from reductions.promises import Gap, Opposite, Promise, promise_of

Source = TypeVar("Source", bound=Problem)
Target = TypeVar("Target", bound=Problem)
Labels = Mapping[str, Sequence[Part]]


class Reduction(Displayed, Generic[Source, Target]):
    """Subclass as `Reduction[SourceProblem, TargetProblem]` and define `construct`; the rest is optional.

    A rule that does not simply keep answers and optima says what it does keep in `promise`, such as `Gap(yes=2, no=1)`.
    `construct` refuses an instance that breaks a hypothesis, or whose target would be too large, before it runs.
    """

    id: str
    source: type[Source]
    target: type[Target]
    suffix: ClassVar[str] = ""
    """Tells a second rule between the same two problems from the first."""
    rank: ClassVar[int] = 0
    """Among rules between the same two problems, path search tries the lowest rank first."""
    citation: str = ""
    hypotheses: Mapping[str, Callable[[Any], bool]] = {}
    """What a source instance must satisfy, by name."""
    size: Mapping[str, str] = {}
    """Upper bounds on the target's measures, as polynomials in the source's."""
    keeps: Mapping[str, Callable[[Any, Any], bool]] = {}
    """What is true of every source and its target, by name."""
    example: Source | None = None
    takes_threshold: bool = False
    """Whether `construct` reads the source's threshold. It is guessed from the code unless set; a check tests a no."""
    _ends: ClassVar[tuple[Any, ...]] = (Source, Target)  # type: ignore[misc]

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        for base in vars(cls).get("__orig_bases__", ()):
            # A base may leave one end or both open as type variables, which a subclass then fills in.
            generic = get_origin(base)
            if isinstance(generic, type) and issubclass(generic, Reduction):
                filled = dict(zip(vars(generic)["__parameters__"], get_args(base)))
                cls._ends = tuple(filled.get(end, end) for end in generic._ends)
                for name, end in zip(("source", "target"), cls._ends):
                    if isinstance(end, type) and issubclass(end, Problem):
                        setattr(cls, name, end)
        if hasattr(cls, "source") and hasattr(cls, "target") and "id" not in vars(cls):
            cls.id = "-".join(filter(None, [cls.source.id, "to", cls.target.id, cls.suffix]))
        is_from_a_mixin = cls.construct is not Reduction.construct and not is_guarded(cls.construct)
        if "construct" in vars(cls) or is_from_a_mixin:
            if "takes_threshold" not in vars(cls):
                cls.takes_threshold = cls.takes_threshold or _reads_threshold(cls)
            cls.construct = _guarded(cls.construct)  # type: ignore[method-assign,assignment]

    def construct(self, source: Source) -> Target:
        raise NotImplementedError(f"{type(self).__name__} must define construct(self, source)")

    def forward(self, source: Source, solution: Any) -> Any:
        """Map a certificate or optimum of the source to one of the target."""
        raise InputError(f"{self.id} has no forward map")

    def backward(self, source: Source, solution: Any) -> Any:
        """Map a certificate or optimum of the target to one of the source."""
        raise InputError(f"{self.id} has no backward map")

    def labels(self, source: Source) -> Labels:
        """For each dimension of the target, a `Part` for each of its items."""
        return {}

    def entries(self, source: Source) -> int:
        """How many numbers the target will hold at most, as far as the size formulas tell."""
        if not self.size:
            return 0
        measures = source.measures()
        bounds = {name: polynomial(formula) for name, formula in self.size.items()}
        sizes = {name: bound.at(measures) for name, bound in bounds.items() if bound.names <= set(measures)}
        if not all(name in sizes for name in self.target.dimensions()):
            return 0
        return sum(field.entries(sizes) for field in self.target.fields.values() if not field.optional)

    @property
    def has_forward(self) -> bool:
        return type(self).forward is not Reduction.forward

    @property
    def has_backward(self) -> bool:
        return type(self).backward is not Reduction.backward

    @property
    def steps(self) -> tuple[Reduction[Any, Any], ...]:
        return (self,)

    @property
    def description(self) -> str:
        documented = (vars(cls).get("__doc__") for cls in type(self).__mro__ if cls not in Reduction.__mro__)
        return inspect.cleandoc(next(filter(None, documented), ""))

    def __rshift__(self, other: Reduction[Any, Any]) -> Reduction[Source, Any]:
        return Chain([*self.steps, *(other() if isinstance(other, type) else other).steps])

    def __repr__(self) -> str:
        return f"<rule {self.id}>"


AnyRule = Reduction[Any, Any]
"""A rule between any two problems. `Reduction[Problem, Problem]` would not do: such a rule must take every problem."""


def code_objects(code: CodeType) -> Iterator[CodeType]:
    """A function's code, and that of the comprehensions and functions inside it."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from code_objects(constant)


def _reads_threshold(cls: type) -> bool:
    own = [cls, *(base for base in cls.__mro__ if not issubclass(base, Reduction))]
    functions = [value for base in own for value in vars(base).values() if inspect.isfunction(value)]
    return any("threshold" in code.co_names for function in functions for code in code_objects(function.__code__))


def require_room_for(rule: AnyRule, source: Problem) -> None:
    require_room(rule.entries(source), f"the target of {rule.id}")


def _guarded(construct: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    @wraps(construct)
    def guarded(self: AnyRule, source: Any) -> Any:
        if not isinstance(source, self.source):
            raise InputError(f"{self.id} starts from {self.source.id}, not from {getattr(source, 'id', brief(source))}")
        for name, holds in self.hypotheses.items():
            if not holds(source):
                raise HypothesisError(f"{self.id} needs the hypothesis '{name}', which this instance breaks")
        require_room_for(self, source)
        target = construct(self, source)
        if not isinstance(target, self.target):
            raise InvalidInstance(f"construct must return a {self.target.__name__}, not a {type(target).__name__}")
        return target

    return guarded


GUARD = _guarded(Reduction.construct).__code__
"""The code that checks the hypotheses before each rule's own `construct` runs."""


def is_guarded(construct: object) -> bool:
    return getattr(construct, "__code__", None) is GUARD


class Chain(Reduction[Any, Any]):
    """Rules applied one after another."""

    def __init__(self, steps: Sequence[AnyRule]) -> None:
        for first, second in pairwise(steps):
            if first.target is not second.source:
                raise InputError(f"{first.id} ends at {first.target.id}, but {second.id} starts at {second.source.id}")
        self._steps = tuple(steps)
        self.promise = _promise_of_chain(self._steps)
        self._latest: list[Problem] = []
        self.source, self.target = steps[0].source, steps[-1].target
        self.id = " >> ".join(step.id for step in steps)
        self.citation = "; ".join(filter(None, (step.citation for step in steps)))
        self.example = steps[0].example
        self.takes_threshold = steps[0].takes_threshold
        bounds = {name: polynomial(formula) for name, formula in steps[0].size.items()}
        for step in steps[1:]:
            formulas = {name: polynomial(formula) for name, formula in step.size.items()}
            bounds = {name: f.bounded_through(bounds) for name, f in formulas.items() if f.names <= set(bounds)}
        self.size = {name: str(bound) for name, bound in bounds.items()}

    @property
    def steps(self) -> tuple[AnyRule, ...]:
        return self._steps

    @property
    def has_forward(self) -> bool:
        return all(step.has_forward and not isinstance(promise_of(step), Opposite) for step in self.steps)

    @property
    def has_backward(self) -> bool:
        return all(step.has_backward and not isinstance(promise_of(step), Opposite) for step in self.steps)

    @property
    def description(self) -> str:
        return "A chain: " + ", then ".join(step.id for step in self.steps) + "."

    def entries(self, source: Problem) -> int:
        return 0  # Each step checks its own, on the instance that it really gets.

    def stages(self, source: Problem) -> list[Problem]:
        """The source, each intermediate instance, and the target."""
        stages = self._latest
        if not stages or stages[0] is not source:
            stages = [source]
            for step in self.steps:
                stages.append(step.construct(stages[-1]))
            self._latest = stages
        return stages

    def construct(self, source: Problem) -> Problem:
        return self.stages(source)[-1]

    def labels(self, source: Problem) -> Labels:
        """The last step's labels, traced back to the source. A part without a gadget keeps that of its origin."""
        traced: Labels = self.steps[0].labels(source)
        for step, before in zip(self.steps[1:], self.stages(source)[1:]):
            traced = {name: [part.through(traced) for part in parts] for name, parts in step.labels(before).items()}
        return traced

    def forward(self, source: Problem, solution: Any) -> Any:
        stages = self.stages(source)
        for step, before, after in zip(self.steps, stages, stages[1:]):
            solution = after.space().parse(step.forward(before, solution))
        return solution

    def backward(self, source: Problem, solution: Any) -> Any:
        """As for one rule; but None if an optimum misses a threshold that was dropped on the way out."""
        stages = self.stages(source)
        for step, before, after in reversed(list(zip(self.steps, stages, stages[1:]))):
            solution = step.backward(before, solution)
            if solution is None:
                return None
            solution = before.space().parse(solution)
            if before.is_question and not after.is_question and not before.accepts(solution):
                return None
        return solution


def _promise_of_chain(steps: Sequence[AnyRule]) -> Promise | None:
    """Among yes/no questions, opposites cancel. A gap may come last."""
    *earlier, last = promises = list(map(promise_of, steps))
    if not any(promises) or not earlier:
        return last
    if not any(step.source.has_objective for step in steps):
        if all(promise is None or isinstance(promise, Opposite) for promise in promises):
            if not steps[-1].target.has_objective:
                return Opposite() if sum(map(bool, promises)) % 2 else None
        elif isinstance(last, Gap) and not any(earlier):
            build, gap = chain(steps[:-1]).construct, last
            return Gap(yes=lambda source: gap.yes(build(source)), no=lambda source: gap.no(build(source)))
    special = next(step for step in steps if promise_of(step))
    raise InputError(f"the promise of {special.id} does not carry over to this chain; apply its rules one at a time")


def chain(steps: Sequence[AnyRule]) -> AnyRule:
    flat = [step for rule in steps for step in rule.steps]
    return flat[0] if len(flat) == 1 else Chain(flat)


def on_first_use(make: Callable[[], Source]) -> Source:
    """For an example with a graph, so that listing the rules does not import networkx."""
    return cast(Source, cached_property(lambda _: make()))
