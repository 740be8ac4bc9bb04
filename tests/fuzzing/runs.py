"""Fuzzing a reader with the programs of some seeds."""

import random
from collections import Counter
from dataclasses import dataclass, field

from tests.fuzzing import all_sizes, fixed_size
from tests.fuzzing.cpython import Verdict, loaded
from tests.fuzzing.programs import generated
from tests.fuzzing.shrinking import shrunk

READERS = {"fixed": fixed_size.compare, "all-sizes": all_sizes.compare}


def verdicts(text, readers, seed=0):
    """The seed picks the inputs."""
    try:
        with loaded(text) as function:
            return [READERS[reader](function, random.Random(seed)) for reader in readers]
    except SyntaxError:  # Such as `:=` where Python forbids it.
        return [Verdict("skipped")] * len(readers)


@dataclass
class Tally:
    """What came of one reader's programs."""

    kinds: Counter = field(default_factory=Counter)
    inputs: int = 0
    faults: list = field(default_factory=list)
    """Pairs of a kind of fault and a seed."""

    def __add__(self, other):
        return Tally(self.kinds + other.kinds, self.inputs + other.inputs, self.faults + other.faults)


def fuzz(readers, seeds):
    tallies = {reader: Tally() for reader in readers}
    for seed in seeds:
        for tally, verdict in zip(tallies.values(), verdicts(generated(seed).text, readers, seed)):
            tally.kinds[verdict.kind] += 1
            tally.inputs += verdict.inputs
            tally.faults += [(verdict.kind, seed)] * verdict.is_fault
    return tallies


def explained(reader, kind, seed):
    """A small program with the same kind of fault as that of a seed, and an input that shows it."""
    text = shrunk(generated(seed), lambda program: verdicts(program.text, [reader], seed)[0].kind == kind).text
    return f"{text}{verdicts(text, [reader], seed)[0].detail}"
