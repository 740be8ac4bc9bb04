"""From a request and a seed to an instance."""

from __future__ import annotations

import random
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from reductions import catalogue
from reductions.errors import InputError, TooLarge
from reductions.graph import paths
from reductions.problems import BUILT_IN, Problem
from reductions.reduction import AnyRule, chain
from reductions.wording import suggestion
from verify.generation.allocations import shuffled_allocation
from verify.generation.catalogue import carried, families_of, route_to
from verify.generation.known import Family, Known, Unmet

MAX_SIZE = 2_000


@dataclass(frozen=True)
class Request:
    problem: str
    answer: str
    size: int
    seed: int
    family: str | None = None
    via: tuple[str, ...] = ()
    """A source problem, or rules."""

    def rule(self) -> AnyRule | None:
        if not self.via:
            return route_to(catalogue.problem(self.problem).id)
        names = [name.strip() for names in self.via for name in names.replace(">>", ",").split(",")]
        stops = [catalogue.standard_id(name, BUILT_IN) for name in names]
        if all(stop in BUILT_IN for stop in stops):
            ends = zip(stops, [*stops[1:], self.problem])
            legs = [paths(start, end) for start, end in ends if start != end]
            steps = [min(found, key=lambda leg: any(step.hypotheses for step in leg.steps)) for found in legs]
        else:
            steps = list(map(catalogue.rule, stops))
        if not steps or steps[-1].target.id != self.problem:
            raise InputError(f"--via must name another problem, or rules that end at {self.problem}")
        earlier = route_to(steps[0].source.id)
        return chain([earlier, *steps] if earlier else steps)

    def chosen_family(self) -> Family:
        rule = self.rule()
        start = catalogue.problem(self.problem).id if rule is None else rule.source.id
        if self.answer not in ("yes", "no"):
            raise InputError(f"the answer is yes or no, not {self.answer!r}")
        families = {family.name: family for family in families_of(start)}
        if self.family is None:
            return next(family for family in families.values() if self.answer in family.answers)
        if self.family not in families:
            raise InputError(f"{start} has no family {self.family!r}; {suggestion(self.family, families)}")
        if self.answer not in families[self.family].answers:
            raise Unmet(f"the family {self.family} has no {self.answer}-instances")
        return families[self.family]


def size_of(instance: Problem) -> int:
    """What a solution chooses among: goods, issues, variables, sets, numbers or vertices."""
    return len(instance.space().radices)


def generate(request: Request) -> Known:
    if request.size > MAX_SIZE:
        raise TooLarge(f"the size may be at most {MAX_SIZE:,}")
    family, rule = request.chosen_family(), request.rule()

    def chance(purpose: object) -> random.Random:
        return random.Random(f"{request.seed}:{request.answer}:{family.name}:{purpose}")

    def make(size: int) -> Known:
        return family.make(size, request.answer == "yes", chance(size))

    try:
        known = make(request.size) if rule is None else carried(_nearest_source(make, rule, request.size), rule)
    except Unmet as reason:
        others = "; try another --size" + (" or --family" if request.family else "")
        raise Unmet(f"the family {family.name} cannot give this {request.answer}-instance: {reason}{others}") from None
    return shuffled_allocation(known, chance("order"))


def _nearest_source(make: Callable[[int], Known], rule: AnyRule, wanted: int) -> Known:
    """The source whose target's size is nearest to the wanted one. Targets grow with their sources."""
    found: list[tuple[int, int, Known]] = []
    low, high, size = 0, None, 1
    while high is None or high - low > 1:
        reached = 0
        with suppress(Unmet):
            known = make(size)
            reached = size_of(rule.construct(known.instance))
            found.append((abs(reached - wanted), size, known))
        low, high = (size, high) if reached < wanted and size <= 2 * wanted + 8 else (low, size)
        size = size + max(size // 2, 1) if high is None else (low + high) // 2
    if not found:
        raise Unmet("no source of a fitting size could be made")
    return min(found, key=lambda entry: entry[:2])[2]


def generated_json(request: Request) -> dict[str, Any]:
    return generate(request).to_json()
