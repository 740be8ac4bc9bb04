"""The names that a generated program may use: imports, and some functions and classes as a user would write them."""
# ruff: noqa: F401

import bisect
import copy
import heapq
import math
import operator
from collections import Counter, defaultdict, deque, namedtuple
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial, reduce
from itertools import (
    accumulate,
    chain,
    combinations,
    compress,
    count,
    dropwhile,
    groupby,
    islice,
    pairwise,
    permutations,
    product,
    repeat,
    starmap,
    takewhile,
    tee,
    zip_longest,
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


def options(first, *others, scale=1, **named):
    return scale * first + len(others) + len(named)


class Shelf:
    """A collection with special methods of its own."""

    def __init__(self, items):
        self.items = items

    def __len__(self):
        return len(self.items)

    def __iter__(self):
        yield from self.items

    def __getitem__(self, place):
        return self.items[place]

    def __eq__(self, other):
        return sum(self) == sum(other)

    def __lt__(self, other):
        return len(self) < len(other)

    @cached_property
    def total(self):
        return sum(self.items)

    def rank(self, item):
        return self.items.count(item)
