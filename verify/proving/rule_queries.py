"""A rule's guarantee as queries at one shape. Its maps are the witnesses, so with them no query needs a quantifier."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property, partial
from typing import Any, assert_never

from reductions.problems import Problem
from reductions.promises import Gap, Nearness, promise_of
from reductions.reduction import AnyRule
from verify import guarantee
from verify.guarantee import AnswersDiffer, Case, Ends, GapIsOpen, Implies, LemmaHolds, Maps, Returns, Solutions
from verify.proving.queries import Prover, Query, Side
from verify.runtime import Unfollowable
from verify.symbolic.fixed_size import Candidate, under
from verify.symbolic.smt import Bool, Model
from verify.symbolic.smt.terms import conjunction, implication, negation


class _Unknown:
    """An unknown solution at one end, and where the rule's map sends it."""

    def __init__(self, queries: _Queries, solutions: Solutions, prefix: str) -> None:
        self._queries, self.direction = queries, solutions.direction
        self.side, self.other_side = queries.sides[solutions.end], queries.sides[solutions.other_end]
        self.instance = self.side.instance
        self.candidate, self.accepted = queries.prover.unknown_solution(self.side, prefix)
        self.solution = self.candidate.solution
        self.image: Candidate | None = None

    @cached_property
    def arrives(self) -> Bool:
        """That the image is accepted at the other end. Asking this reads the map, and sets `image`."""
        rule, prover, source = self._queries.rule, self._queries.prover, self._queries.sides["source"].instance
        if not self._queries.has_map(self.direction) or self.accepted is False:
            return False
        mapping = getattr(rule, self.direction)
        self.image = prover.image(self.other_side.layout, lambda: mapping(source, self.solution), self.accepted)
        return prover.accepted(self.other_side.instance, self.image, self.accepted)


def rule_queries(rule: AnyRule, prover: Prover, source: Side, target: Side, with_maps: bool) -> Iterator[Query]:
    ends = Ends.of(source.instance, target.instance)
    if guarantee.why_unfit(rule, ends):
        yield Query("kind", [])
        return
    if with_maps and (reason := guarantee.missing_map(rule, ends)):
        raise Unfollowable(reason)
    owed = guarantee.guarantee_of(rule, ends, with_maps)
    queries = _Queries(rule, prover, source, target, owed)
    for case in guarantee.cases_of(owed):
        yield from queries.of_case(case)
    _require_faithful(rule, prover, queries.unknowns["source"], queries.unknowns["target"])


class _Queries:
    """Each query is satisfiable if an obligation fails."""

    def __init__(
        self, rule: AnyRule, prover: Prover, source: Side, target: Side, owed: list[guarantee.Obligation]
    ) -> None:
        self.rule, self.prover, self.sides, self._owed = rule, prover, {"source": source, "target": target}, owed
        self._promise, self._instances = promise_of(rule), (source.instance, target.instance)
        self.unknowns = {
            "source": _Unknown(self, Solutions("source", "feasible"), "x"),
            "target": _Unknown(self, Solutions("target", "feasible"), "y"),
        }

    def has_map(self, direction: str) -> bool:
        return any(isinstance(o, Maps) and o.given.direction == direction for o in self._owed)

    def of_case(self, case: Case) -> Iterator[Query]:
        chosen: dict[Solutions, _Unknown] = {}
        for premise in reversed(case.premises):  # The last at each end is the one that is mapped.
            is_first = self.unknowns[premise.end] not in chosen.values()
            chosen[premise] = self.unknowns[premise.end] if is_first else _Unknown(self, premise, "z")
        given = [self._is_of_kind(p, one.solution, one.accepted) for p, one in reversed(chosen.items())]
        if (supposed := conjunction(given)) is False:
            return
        optima = {p.end: one for p, one in reversed(chosen.items()) if p.kind == "optimal"}
        refiners = [self.prover.optimal(one.side, one.solution) for one in optima.values()]
        conclusions: dict[str, Bool] = {}
        for obligation in case.obligations:
            match obligation:
                case GapIsOpen():
                    conclusions["gap"] = self._promised(Gap, "is_open", True)
                case AnswersDiffer():
                    yield from self._answers_agree()
                case Implies(premise, wanted):
                    yield from self._none_exists(chosen[premise], supposed, wanted)
                case Maps(premise, wanted):
                    name = "promise" if wanted.kind == "near" else premise.direction
                    conclusions[name] = self._lands(chosen[premise], wanted, optima, supposed)
                case Returns(premise):
                    conclusions[f"{premise.direction}-returns"] = self._returns(chosen[premise])
                case LemmaHolds():
                    raise AssertionError("a shape is proved without lemmas")
                case _:
                    assert_never(obligation)
        for premise, one in chosen.items():
            # That no image beats an optimum would come from the refiners anyway, one counterexample at a time.
            if (best := optima.get(premise.other_end)) and one.arrives is not False and one.image:
                is_no_worse = self.prover.no_worse(best.instance, best.solution, one.image.solution, supposed)
                given.append(implication(one.arrives, is_no_worse))
        if conclusions:
            yield Query("-and-".join(conclusions), [*given, negation(conjunction(conclusions.values()))], refiners)

    def _promised(self, kind: type, test: str, assuming: Bool, *solutions: Any) -> Bool:
        assert isinstance(self._promise, kind)
        question = partial(getattr(self._promise, test), *self._instances, *solutions)
        return assuming is not False and self.prover.truth(lambda: question(), assuming)

    def _is_of_kind(self, solutions: Solutions, solution: Any, accepted: Bool, assuming: Bool = True) -> Bool:
        """Leaving aside whether it is optimal."""
        if test := {"reaching": "is_reached", "crossing": "is_crossed"}.get(solutions.kind):
            return conjunction([accepted, self._promised(Gap, test, conjunction([assuming, accepted]), solution)])
        return accepted

    def _lands(self, one: _Unknown, wanted: Solutions, optima: dict[guarantee.End, _Unknown], supposed: Bool) -> Bool:
        """That the image is of the wanted kind."""
        if one.arrives is False or one.image is None:
            return False
        image, arrived = one.image.solution, conjunction([supposed, one.arrives])
        if arrived is False:
            return False
        if wanted.kind == "optimal":
            best = optima[wanted.end]
            return conjunction([one.arrives, self.prover.no_worse(best.instance, image, best.solution, supposed)])
        if wanted.kind == "near":
            solutions = optima["source"].solution, optima["target"].solution, one.solution, image
            return conjunction([one.arrives, self._promised(Nearness, "is_kept", arrived, *solutions)])
        return self._is_of_kind(wanted, image, one.arrives, supposed)

    def _returns(self, one: _Unknown) -> Bool:
        mapping, source = getattr(self.rule, one.direction), self.sides["source"].instance
        question = partial(guarantee.after_running, mapping, source, one.solution)
        return self.prover.image(one.side.layout, lambda: question(), one.accepted).exists

    def _answers_agree(self) -> Iterator[Query]:
        neither = [self.prover.rejects_all(side) for side in self.sides.values()]
        yield Query("both-yes", [one.accepted for one in self.unknowns.values()])
        conditions, refiners = [c for o in neither for c in o.conditions], [r for o in neither for r in o.refiners]
        yield Query("both-no", conditions, refiners)

    def _none_exists(self, one: _Unknown, supposed: Bool, wanted: Solutions) -> Iterator[Query]:
        """The other end accepts nothing, or its optimum is not good enough."""
        other = self.unknowns[wanted.end]
        guesses = [one.candidate.digits] if one.side.layout.is_like(other.side.layout) else []
        none = self.prover.rejects_all(other.side, guesses)
        yield Query(f"{one.direction}-answer", [supposed, negation(one.arrives), *none.conditions], none.refiners)
        if wanted.kind not in ("feasible", "certificate"):
            falls_short = [supposed, other.accepted, negation(self._is_of_kind(wanted, other.solution, other.accepted))]
            yield Query("yes-side", falls_short, [self.prover.optimal(other.side, other.solution)])


def _require_faithful(rule: AnyRule, prover: Prover, start: _Unknown, end: _Unknown) -> None:
    """Plain values must go through the plain code to what the terms say, on every path."""

    def plain_target(model: Model) -> tuple[Problem, Problem]:
        source = under(model, start.instance)
        return source, rule.construct(source)

    try:
        faithful = plain_target(prover.sample)[1] == under(prover.sample, end.instance)
        for here, there in ((start, end), (end, start)):
            for path in here.image.paths if here.image else ():
                if here.image and not path.error:
                    model = prover.varied_model(path)
                    if model.value(here.candidate.exists) and model.value(here.image.exists):
                        source, target = plain_target(model)
                        mapped = getattr(rule, here.direction)(source, under(model, here.solution))
                        space = (target if there is end else source).space()
                        faithful &= space.parse(mapped) == under(model, here.image.solution)
    except Exception:
        faithful = False
    if not faithful:
        raise Unfollowable("the rule gives one result on unknowns and another on plain values")
