"""Random terms for all sizes, each with what Python computes for it."""

import math
import operator
import random

from verify.symbolic.logic import Function, World, binders, terms

SIZES = {"n": {"low": 0}, "short": {"low": 0, "high": 3}, "positive": {"low": 1}}
ARITHMETIC = [
    (terms.add, operator.add),
    (terms.subtract, operator.sub),
    (terms.multiply, operator.mul),
    (terms.maximum, max),
    (terms.minimum, min),
    (lambda a, _: terms.magnitude(a), lambda a, _: abs(a)),
    (terms.quotient, lambda a, b: a // b if b > 0 else 0),
]


def world_of(tables):
    return World(lambda function: tables[function.name])


def size(name):
    return terms.apply(Function(name, **SIZES[name]))


def f(number):
    return terms.apply(Function("f", low=0), number)


class Maker:
    """Random terms, each with a plain function of the values of the sizes and indices."""

    def __init__(self, seed):
        self.rng = random.Random(seed)

    def number(self, depth, indices=()):
        rng, kind = self.rng, self.rng.randrange(9 if depth else 3)
        if kind == 0:
            constant = rng.randint(-3, 5)
            return constant, lambda _: constant
        if kind < 3:
            name = rng.choice([*SIZES, *indices, *indices, *indices])
            return size(name) if name in SIZES else name, lambda values: values[name]
        if kind > 6:
            return self.folded(
                depth, indices, self.number, rng.choice([(binders.total, sum)] * 3 + [(binders.product, math.prod)])
            )
        (a, first), (b, second) = (self.number(depth - 1, indices) for _ in range(2))
        if kind == 3:
            return f(a), lambda values: values["f"](first(values))
        if kind == 4:
            condition, test = self.truth(depth - 1, indices)
            return terms.choose(condition, a, b), lambda values: (first if test(values) else second)(values)
        if rng.random() < 0.2:
            condition, test = self.truth(depth - 1, indices)
            literal = terms.choose(condition, terms.add(f(a), 1), terms.subtract(-1, f(a)))
            return literal, lambda values: (values["f"](first(values)) + 1) * (1 if test(values) else -1)
        make, compute = rng.choice(ARITHMETIC)
        return make(a, b), lambda values: compute(first(values), second(values))

    def truth(self, depth, indices=()):
        rng, kind = self.rng, self.rng.randrange(5 if depth else 2)
        if kind == 4:
            return self.folded(depth, indices, self.truth, rng.choice([(binders.for_all, all), (binders.exists, any)]))
        part = self.number if kind < 2 else self.truth
        (a, first), (b, second) = (
            part(max(depth - 1, int(kind < 2 and rng.random() < 0.5)), indices) for _ in range(2)
        )
        make, compute = [
            (terms.at_most, operator.le),
            (terms.equal, operator.eq),
            (terms.implication, operator.le),
            (lambda *both: terms.conjunction(both), operator.and_),
            (lambda *both: binders.any_of(both), operator.or_),
        ][kind + (kind == 3 and rng.random() < 0.4)]
        return make(a, b), lambda values: compute(first(values), second(values))

    def folded(self, depth, indices, part, pair):
        stop, length = self.number(0, indices)
        index = terms.index(stop)
        body, compute = part(depth - 1, (*indices, index))
        return pair[0](index, body), lambda values: pair[1](compute(values | {index: i}) for i in range(length(values)))

    def summand(self, depth=1):
        index = terms.index(self.rng.choice([size("n"), size("positive")]))
        return index, self.number(depth, (index,))[0]

    def worlds(self):
        for _ in range(6):
            table = [self.rng.randint(0, 3) for _ in range(7)]
            values = {"n": self.rng.randint(0, 5), "short": self.rng.randint(0, 3), "positive": self.rng.randint(1, 4)}
            functions = {name: lambda value=value: value for name, value in values.items()}
            yield (
                world_of(
                    functions | {"f": lambda x, t=table: t[x % 7], "rank": lambda x: x ^ 1, "places:": lambda: 16}
                ),
                values | {"f": lambda x, t=table: t[x % 7]},
            )
