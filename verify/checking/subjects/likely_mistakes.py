"""Warnings about likely mistakes in a user's class, such as `backwards` for `backward`, which is then never called.

These are not errors, since a class may use any name for its own purposes.
"""

from collections.abc import Callable, Iterator, Mapping
from difflib import get_close_matches
from types import FunctionType, GeneratorType

from reductions.problems import Problem
from reductions.problems.truths import as_truth
from reductions.promises import promise_of
from reductions.reduction import AnyRule, code_objects
from verify.symbolic.syntax import forms
from verify.symbolic.syntax.source import definition_of

_CLOSENESS = 0.85
_ALWAYS_TRUE = "gives a generator, which is always true; put it in all(…) or any(…)"


def _idle_members(cls: type) -> set[str]:
    """The public members of a class that its own code never mentions. One that it mentions is a helper."""
    functions = [getattr(value, "__wrapped__", value) for value in vars(cls).values()]
    codes = [code for f in functions if isinstance(f, FunctionType) for code in code_objects(f.__code__)]
    return {name for name in vars(cls) if not name.startswith("_")} - {name for code in codes for name in code.co_names}


def misspellings(cls: type, members: str) -> Iterator[str]:
    """A warning for each unused member whose name is close to one of `members` that the class lacks."""
    missing = set(members.split()) - set(vars(cls))
    for name in sorted(_idle_members(cls) - set(members.split()) - set(getattr(cls, "fields", ()))):
        for meant in get_close_matches(name.lower(), missing, 1, _CLOSENESS):
            yield f"`{name}` in {cls.__name__} has no effect; did you mean `{meant}`?"


def _forms_in(cls: type, method: str) -> list[forms.Form]:
    function = getattr(cls, method)
    definition = definition_of(function) if isinstance(function, FunctionType) else None
    return list(forms.walk(definition.body, enters_functions=False)) if definition else []


def _is_a_generator_expression(form: forms.Form | forms.Body) -> bool:
    return isinstance(form, forms.Comprehension) and form.kind is GeneratorType


def drops_its_result(cls: type, method: str) -> bool:
    """Whether the method yields and also returns a value, which Python then discards."""
    parts = _forms_in(cls, method)
    results = [part.value for part in parts if isinstance(part, forms.Leave) and part.value]
    return any(isinstance(part, forms.Yield) for part in parts) and any(result.text != "None" for result in results)


def require_real_hypotheses(hypotheses: Mapping[str, Callable[[Problem], bool]], instance: Problem) -> None:
    """Before a refutation: `Slip` if the instance meets a hypothesis only by accident."""
    for name, test in hypotheses.items():
        if not as_truth(test(instance), f"the hypothesis {name!r}"):
            return


def is_never_called(cls: type, base: type, method: str) -> bool:
    """Whether a class below `base` defines the method, and none of them mentions it."""
    own = [ancestor for ancestor in cls.__mro__ if ancestor not in base.__mro__]
    functions = [value for ancestor in own for value in vars(ancestor).values() if isinstance(value, FunctionType)]
    is_named = any(method in code.co_names for function in functions for code in code_objects(function.__code__))
    return not is_named and any(method in vars(ancestor) for ancestor in own)


def mistakes_in_hypotheses(hypotheses: Mapping[str, Callable[[Problem], bool]]) -> Iterator[str]:
    for name, test in hypotheses.items():
        definition = definition_of(test) if isinstance(test, FunctionType) else None
        if definition and _is_a_generator_expression(definition.body):
            yield f"the hypothesis {name!r} {_ALWAYS_TRUE}"


def mistakes_in_problem(problem: type[Problem]) -> Iterator[str]:
    yield from misspellings(problem, "constraints objective domain minimise minimize")
    if drops_its_result(problem, "constraints"):
        yield f"what `constraints` of {problem.__name__} returns has no effect; yield a text and a truth value instead"
    yields = (part for part in _forms_in(problem, "constraints") if isinstance(part, forms.Yield) and not part.is_from)
    truths = [truth for part in yields if isinstance(part.value, forms.Display) for truth in part.value.items[1:2]]
    if any(map(_is_a_generator_expression, truths)):
        yield f"a constraint of {problem.__name__} {_ALWAYS_TRUE}"
    if "domain" in _idle_members(problem) - set(problem.fields) and not problem._domain and vars(problem)["domain"]:
        yield f'`domain` in {problem.__name__} has no effect; write domain = {{"what must be so": lambda instance: …}}'


def mistakes_in_rule(rule: AnyRule) -> Iterator[str]:
    yield from misspellings(type(rule), "forward backward hypotheses promise size keeps labels example")
    if getattr(rule, "promise", None) is not None and promise_of(rule) is None:
        kinds = "Opposite(), Gap(yes=…, no=…), KeepsRatio() or Loses(…)"
        yield f"`promise` in {type(rule).__name__} has no effect, and was not checked; it must be {kinds}"
    yield from mistakes_in_hypotheses(rule.hypotheses)
    for problem in dict.fromkeys((rule.source, rule.target)):
        yield from mistakes_in_problem(problem)
