"""The words of a report, read literally: which instances does "every instance with …" speak of?

A phrase that is not known here is an error, so the report cannot say something new without a meaning for it.
"""

import math
import re
from fractions import Fraction

from reductions.problems import Graph, ListOf, Number, Rational
from reductions.problems.allocation_fields import DecisionValues


def leaves(field, value):
    """Each value inside a field's value, with its own kind of field."""
    if isinstance(field, ListOf):
        for item in value:
            yield from leaves(field.item, item)
    elif isinstance(field, DecisionValues):
        yield from ((Number(), number) for row in value for issue in row for number in issue)
    else:
        yield field, value
        if isinstance(field, Graph) and field.weight:
            for _, _, weight in value.edges(data="weight"):
                yield from leaves(field.weight, weight)


def held(instance, kind):
    inside = (pair for name, value in instance.given().items() for pair in leaves(instance.fields[name], value))
    return [value for field, value in inside if isinstance(field, kind)]


def size(instance, words):
    name = words.replace(" ", "_")
    spellings = (name, f"{name}s", name.replace("vertex", "vertices"), name.replace("city", "cities"))
    return next(instance.sizes[spelling] for spelling in spellings if spelling in instance.sizes)


def is_within_sizes(instance, phrase):
    if phrase == "any contents":
        return True
    if found := re.fullmatch(r"(.*width) (\d+)(?: to (\d+)|( at most))?", phrase):
        return (0 if found[4] else int(found[2])) <= size(instance, found[1]) <= int(found[3] or found[2])
    if found := re.fullmatch(r"(?:(at most)|exactly|(\d+) to) (\d+) (.+)", phrase):
        return (0 if found[1] else int(found[2] or found[3])) <= size(instance, found[4]) <= int(found[3])
    if found := re.fullmatch(r"no (.+)", phrase):
        return size(instance, found[1]) == 0
    raise AssertionError(f"unknown sizes: {phrase}")


def has_shape(instance, shape):
    def fits(name, wanted):
        if name == "multiplicity":
            return max(instance.multiplicities or [0]) == wanted
        if name.startswith("with_"):
            return name.removeprefix("with_") in instance.given()
        return name in instance.given() if name not in instance.sizes else instance.sizes[name] == wanted

    return all(fits(name, int(wanted)) for name, wanted in (setting.split("=") for setting in shape.split(",")))


def keeps_to(instance, phrase, limits):
    given = instance.given()
    if found := re.fullmatch(r"numbers (?:≤|from (-?\d+) to) (\d+)", phrase):
        least = int(found[1]) if found[1] else -math.inf
        return all(least <= number <= int(found[2]) for number in held(instance, Number | Rational))
    if found := re.fullmatch(r"a fraction is such a number over d, with one d ≤ (\d+) for all", phrase):
        top, fractions = int(re.search(r"numbers [^;]*?(\d+)(;|$)", limits)[1]), held(instance, Rational)
        possible = [{Fraction(n, d) for n in range(-top, top + 1)} for d in range(1, int(found[1]) + 1)]
        return any(set(fractions) <= values for values in possible)
    if found := re.fullmatch(r"multiplicities ≤ (\d+)", phrase):
        return max(instance.multiplicities or [1]) <= int(found[1])
    if found := re.fullmatch(r"(\w+) ≤ (.+) × \(\2 - 1\)( / 2)? \+ 1", phrase):
        count = size(instance, found[2])
        return given.get(found[1], 0) <= count * (count - 1) // (2 if found[3] else 1) + 1
    if found := re.fullmatch(r"(\w+) ≤ (.+) \+ 1", phrase):
        return given.get(found[1], 0) <= size(instance, found[2]) + 1
    if found := re.fullmatch(r"(\w+) given", phrase):
        return found[1] in given
    if found := re.fullmatch(r"no (.+)", phrase):
        names = set(re.split(", | or ", found[1]))
        return given.keys().isdisjoint(names | ({"agents", "goods"} if "names" in names else set()))
    if phrase == "named 0, 1, … in order":
        return all(list(graph) == list(range(len(graph))) for graph in held(instance, Graph))
    raise AssertionError(f"unknown limit: {phrase}")


def includes(words, instance):
    sizes, limits = re.fullmatch(r"(.*?)(?: \((.*)\))?", words.removesuffix("; unbounded numbers")).groups("")
    if "=" in sizes:
        fits = has_shape(instance, re.sub(r" and \d+ other shapes?", "", sizes))
    else:
        fits = all(is_within_sizes(instance, phrase) for phrase in sizes.split(", "))
    return fits and all(keeps_to(instance, phrase, limits) for phrase in filter(None, limits.split("; ")))
