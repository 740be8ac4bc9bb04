"""The names that a generated program may use: imports, and some functions and classes as a user would write them."""
# ruff: noqa: F401

import math
import operator
from collections import Counter, defaultdict, namedtuple
from dataclasses import dataclass
from fractions import Fraction
from functools import partial, reduce
from itertools import (
    accumulate,
    chain,
    combinations,
    compress,
    count,
    islice,
    pairwise,
    permutations,
    product,
    repeat,
    starmap,
)
from operator import attrgetter, itemgetter

import networkx as nx

from reductions.problems import SubsetSum
from reductions.problems.welfare import Leximin, Nash

Pair = namedtuple("Pair", "left right")


@dataclass(frozen=True, order=True)
class Job:
    size: int
    rank: int = 1


@dataclass
class Bag:
    items: list
    spare: int = 0


class Box:
    def __init__(self, held):
        self.held = held

    @property
    def twice(self):
        return 2 * self.held

    def raise_by(self, step):
        self.held += step
        return self.held


def push(items, item):
    items.append(item)
    return item


def sign(number):
    if number < 0:
        return -1
    if number:
        return 1
    return 0


def evens(items):
    for item in items:
        if item > 2:
            return
        if item % 2 == 0:
            yield item


def place_of(wanted, items, missing=-1):
    for place, item in enumerate(items):
        if item == wanted:
            return place
    return missing
