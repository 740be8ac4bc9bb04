"""What a shown formula comes to, worked out as a reader would: from the plain instance, and from the definitions."""

import math
import operator
from itertools import pairwise

from reductions.problems.problem import sizes_of
from verify.proof_writing.document import formulas as f

OPERATORS = {
    **{"+": operator.add, "−": operator.sub, "·": operator.mul, "∪": operator.or_, "∘": operator.add},
    **{"=": operator.eq, "≠": operator.ne, "<": operator.lt, "≤": operator.le, ">": operator.gt, "≥": operator.ge},
    "/": operator.floordiv,
    "↔": lambda one, other: bool(one) == bool(other),
    "∈": lambda item, items: item in items,
    "∉": lambda item, items: item not in items,
    "⊨": lambda chosen, literal: (abs(literal) in chosen) == (literal > 0),
    "⊭": lambda chosen, literal: (abs(literal) in chosen) != (literal > 0),
}
FUNCTIONS = {"min": min, "max": max, "first": lambda indices: next(iter(indices), 0)}


def entry(value, *path):
    """Out of range, a formula is guarded by a test of the index that may stand anywhere beside it."""
    for place in path:
        if not 0 <= place < len(value):
            return 1
        value = value[place]
    return value


class Reader:
    def __init__(self, notation, source, solutions):
        self.names = {letter: name for name, letter in notation.symbols.letters.items()}
        self.source, self.solutions = source, solutions
        self.definitions = {self._head(name)[0]: (self._head(name)[1], body) for name, body, _ in notation.definitions}

    @staticmethod
    def _head(name):
        return (name.function.letter, name.arguments) if isinstance(name, f.Call) else (name.letter, name.subscripts)

    def _named(self, letter, arguments):
        if letter in self.definitions:
            parameters, body = self.definitions[letter]
            return self.value(body, dict(zip(parameters, arguments, strict=True)))
        if letter in self.solutions:
            return entry(self.solutions[letter], *arguments)
        name = self.names[letter]
        if name.startswith("size."):
            return {**sizes_of(self.source), **{"k": getattr(self.source, "k", None)}}[name.removeprefix("size.")]
        if name.startswith("vertex:"):
            return entry(list(getattr(self.source, name.removeprefix("vertex:"))), *arguments)
        field = getattr(self.source, name.removesuffix(".length"))
        if name.endswith(".length"):
            return len(field[arguments[0]])
        return field.edges if hasattr(field, "edges") else entry(field, *arguments)

    def _points(self, ranges, at):
        if not ranges:
            yield at
        for index in range(self.value(ranges[0].stop, at)) if ranges else ():
            yield from self._points(ranges[1:], at | {ranges[0].variable: index})

    def _infix(self, formula, at):
        values, signs = (self.value(part, at) for part in formula.operands), formula.operators
        if signs[0] in "∧∨":
            return (all if signs[0] == "∧" else any)(values)
        if signs[0] == "→":
            return not next(values) or next(values)
        if formula.level == f.Level.RELATION:
            return all(OPERATORS[sign](*pair) for sign, pair in zip(signs, pairwise(values)))
        result = next(values)
        for sign, value in zip(signs, values):
            result = OPERATORS[sign](result, value)
        return result

    def value(self, formula, at):
        def each(parts, at=at):
            return [self.value(part, at) for part in parts]

        match formula:
            case f.Number(value):
                return value
            case f.Words(text):
                return {"true": True, "false": False}.get(text, text.strip("“”"))
            case f.Symbol(letter, subscripts):
                return at[formula] if formula in at else self._named(letter, each(subscripts))
            case f.Call(f.Words(name), arguments):
                return FUNCTIONS[name](*each(arguments))
            case f.Call(f.Symbol(letter), arguments):
                return self._named(letter, each(arguments))
            case f.Infix():
                return self._infix(formula, at)
            case f.Prefix(sign, operand):
                return -self.value(operand, at) if sign == "−" else not self.value(operand, at)
            case f.Power(base, exponent):
                return self.value(base, at) ** self.value(exponent, at)
            case f.Fenced("()" | "{}" as fences, items):
                return (tuple if fences == "()" else frozenset)(each(items))
            case f.Fenced(fences, (item,)):
                return {"||": abs, "⌊⌋": int, "[]": int}[fences](self.value(item, at))
            case f.Bound(sign, ranges, body):
                combined = {"∀": all, "∃": any, "∄": lambda found: not any(found), "Σ": sum, "Π": math.prod}[sign]
                return combined(self.value(body, point) for point in self._points(ranges, at))
            case f.Builder(fences, items, ranges, condition):
                points = (one for one in self._points(ranges, at) if condition is None or self.value(condition, one))
                return (tuple if fences == "()" else frozenset)(item for one in points for item in each(items, one))
            case f.Choice(cases, otherwise):
                return self.value(next((one for one, test in cases if self.value(test, at)), otherwise), at)
        raise TypeError(formula)
