"""Families of number problems. The size is the count of numbers."""

import math
import random

from reductions.problems import EqualPartition, Partition, SubsetSum
from reductions.problems.numbers import NumberList
from verify.generation.known import (
    Family,
    Known,
    at_least,
    decided,
    first_with,
    hidden_among,
    obstructed,
    planted,
    shuffled,
)

_MOST_BITS = 48
"""Longer numbers would put the sums past what 64-bit solvers take."""


def critical_bits(size: int) -> int:
    """Where about one split in all is even: shorter numbers have many, and longer ones none."""
    return max(2, min(round(size - math.log2(math.pi * size / 6) / 2), _MOST_BITS))


def _instance(problem: type[NumberList], numbers: list[int]) -> NumberList:
    return problem(numbers=numbers, target=sum(numbers) // 2) if problem is SubsetSum else problem(numbers=numbers)


def families(problem: type[NumberList]) -> list[Family]:
    def sized(size: int) -> int:
        at_least(size, 2)
        return size + size % 2 if problem is EqualPartition else size

    def plant(size: int, answer: bool, rng: random.Random) -> Known:
        size, top = sized(size), 2 ** critical_bits(size)
        while True:
            side, rest = ([rng.randint(1, top) for _ in range(count)] for count in (size // 2, (size - 1) // 2))
            # Starting again until the last number is in range leaves it looking like any other.
            if 1 <= (last := sum(side) - sum(rest)) <= top:
                numbers, chosen = hidden_among(side, [*rest, last], rng)
                return planted(_instance(problem, numbers), chosen)

    def residues(size: int, answer: bool, rng: random.Random) -> Known:
        size = sized(size)
        modulus = rng.randrange(4 * size + 1, 8 * size, 2)
        top = max(2 ** critical_bits(size) // modulus, 4)
        numbers = [modulus * rng.randint(1, top) + rng.randint(0, 1) for _ in range(size)]
        # The small remainders add up to an odd number, so no side has half of them.
        numbers[0] += 1 - sum(number % modulus for number in numbers) % 2
        numbers[-1] += modulus * (sum(numbers) % 2)
        why = f"the remainders modulo {modulus} are small and have an odd sum, so no side has half of the total"
        return obstructed(_instance(problem, shuffled(numbers, rng)), why, "remainders", modulus=modulus)

    def transition(size: int, answer: bool, rng: random.Random) -> Known:
        def candidate() -> Known:
            numbers = [rng.randint(1, 2 ** critical_bits(size)) for _ in range(sized(size))]
            return decided(_instance(problem, [numbers[0] + sum(numbers) % 2, *numbers[1:]]))

        return first_with(answer, candidate)

    return [
        Family("planted", plant, ("yes",)),
        Family("parity", residues, ("no",)),
        Family("phase-transition", transition),
    ]


FAMILIES = {problem.id: families(problem) for problem in (Partition, EqualPartition, SubsetSum)}
