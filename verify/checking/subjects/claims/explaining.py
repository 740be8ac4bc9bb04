"""Explaining why a claim's conclusion fails: which part, with which values, and how near any solution comes."""

from __future__ import annotations

import inspect
import math
import sys
from collections.abc import Callable, Collection, Hashable
from contextlib import suppress
from fractions import Fraction
from functools import partial
from types import FrameType, FunctionType
from typing import Any

from reductions.errors import InputError
from reductions.limits import brief
from reductions.problems import Problem
from reductions.problems.quantifiers import FINDERS
from verify import fairness
from verify.checking.subjects.claims.claim import BARE, About, Claim, ConclusionPart, has_shortfall_below, parts_of
from verify.checking.subjects.subject import Solution
from verify.fairness import Fairness, Stability
from verify.runtime import OutOfTime, is_users
from verify.symbolic.syntax import forms
from verify.symbolic.syntax.operators import Operator
from verify.symbolic.syntax.source import definition_of

_MOST_IMPROVEMENTS = 30
Shown = int | Fraction | Collection[Hashable] | Fairness | Stability
_SHOWN = (int, Fraction, str, tuple, list, set, frozenset, Fairness, Stability)


def _last_values(run: Callable[[], list[ConclusionPart]]) -> dict[str, Shown]:
    """The local variables of the user's code when it last gave False, such as the loop variables of an `all`."""
    found: dict[str, Shown] = {}

    def watch(frame: FrameType, event: str, value: Any) -> None:
        code = frame.f_code
        if event == "return" and value is False and is_users(code.co_filename):
            given = code.co_varnames[: code.co_argcount] + code.co_freevars
            own = {n: v for n, v in frame.f_locals.items() if n not in given and isinstance(v, _SHOWN)}
            if own and (code.co_name == "<genexpr>" or not found):
                found.clear()
                found.update(own)

    before = sys.getprofile()
    sys.setprofile(watch)
    try:
        run()
    finally:
        sys.setprofile(before)
    return found


def breach(claim: Claim[Problem], instance: Problem, solution: Solution) -> str | None:
    """Why the conclusion fails on this solution, in words, or None if it holds."""
    parts = parts_of(claim.conclusion(instance, solution))
    if any(holds is None for _, holds in parts) and all(holds is None or holds for _, holds in parts):
        raise OutOfTime("a notion was not decided in time")
    reason = next((reason for reason, holds in parts if holds is not None and not holds), None)
    if reason is not BARE:
        return None if reason is None else str(reason)
    says = " ".join(inspect.cleandoc(vars(type(claim)).get("__doc__") or "").split()).rstrip(".")
    values = _last_values(lambda: parts_of(claim.conclusion(instance, solution)))
    shown = (
        str(v) if isinstance(v, Fairness | Stability) else f"{n} = {brief(set(v) if type(v) is frozenset else v)}"
        for n, v in values.items()
    )
    return f"{f'“{says}”' if says else 'it'} fails here" + (f", with {', '.join(shown)}" if values else "")


def result_tested_with_is(claim: Claim[About]) -> str | None:
    """Code such as `ef1(…) is True` in the claim, if any. It is always false, since `is` cannot be overloaded."""
    notions = [getattr(fairness, name) for name in fairness.__all__]
    for method in (value for cls in type(claim).__mro__ for value in vars(cls).values()):
        if isinstance(method, FunctionType) and (definition := definition_of(method)):
            known = {name for name, value in method.__globals__.items() if any(value is notion for notion in notions)}
            known |= {f"{n}.{notion}" for n, v in method.__globals__.items() if v is fairness for notion in v.__all__}
            parts = list(forms.walk(definition))
            results = {part.text for part in parts if isinstance(part, forms.Call) and part.function.text in known}
            assignments = [part for part in parts if isinstance(part, forms.Assign) and part.value.text in results]
            results |= {target.text for assignment in assignments for target in assignment.targets}
            for part in parts:
                if isinstance(part, forms.Compare) and part.links[0].op is Operator.IS:
                    sides = {part.left.text, part.links[0].right.text}
                    if sides & results and "None" not in sides:
                        return part.text
    return None


def margin_of(claim: Claim[Problem], instance: Problem, solutions: Collection[Solution]) -> float | None:
    """How nearly the conclusion's notions fail, as a ratio that is below 1 where they do. None if it has none."""
    margins = []
    for solution in solutions:
        ratios = [math.inf]
        for result, _ in parts_of(claim.conclusion(instance, solution)):
            with suppress(InputError, OverflowError):  # Prop1 has no ratio.
                ratios += [has / due for has, due in result.ratios() if due > 0] if isinstance(result, Fairness) else []
        margins.append(min(ratios))
    margin = (max if claim.solutions.startswith("some") else min)(margins, default=math.inf)
    return None if margin == math.inf else margin


def nearest_miss(claim: Claim[Problem], instance: Problem, solved: Problem, start: Solution) -> tuple[Solution, bool]:
    """The feasible solution with the least worst shortfall that is found, and whether none has less."""
    best = start
    with suppress(OutOfTime):
        for _ in range(_MOST_IMPROVEMENTS):
            results = [reason for reason, holds in parts_of(claim.conclusion(instance, best)) if not holds]
            shortfalls = [r.witness.shortfall for r in results if isinstance(r, Fairness) and r.witness]
            if len(shortfalls) < len(results):
                break
            worst = max(shortfalls)
            if (
                better := FINDERS[-1](solved.space(), partial(has_shortfall_below, claim, instance, solved, worst))
            ) is None:
                return best, True
            best = better
    return best, False
