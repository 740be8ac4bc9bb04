"""A checker for DRAT proofs that a formula has no solution.

A step adds a clause or deletes one. An added clause must keep the formula satisfiable if it was:

- Either unit propagation finds a conflict once all its literals are set to false (RUP),
- or that is so for each of its resolvents on its first literal with a clause of the formula (RAT).

Deleting a clause always keeps a formula satisfiable. What propagation has derived from the formula alone stays as unit
clauses, which no step deletes. They are part of the formula in every respect, so a RAT step must resolve with them too.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from verify.certificates.obstructions import Rejected, require
from verify.runtime import Deadline

Clause = list[int]
"""Distinct literals, of which the first two are watched. A deleted clause is emptied."""
_STEP = re.compile(r"(d\s+)?((?:-?[1-9][0-9]{0,9}\s+)*)0")
_LARGEST_VARIABLE = 2**31 - 1


class Step(NamedTuple):
    is_deletion: bool
    literals: Sequence[int]


def steps_of(text: str) -> Iterator[Step]:
    """The steps of a proof in the text format, with one on each line."""
    for number, line in enumerate(map(str.strip, text.splitlines()), 1):
        if line and not line.startswith("c"):
            if (match := _STEP.fullmatch(line)) is None:
                cause = "names a huge variable" if re.search("[0-9]{11}", line) else "is damaged"
                raise Rejected(f"line {number:,} {cause}")
            literals = list(map(int, match[2].split()))
            require(max(map(abs, literals), default=0) <= _LARGEST_VARIABLE, f"line {number:,} names a huge variable")
            yield Step(bool(match[1]), literals)


class _Formula:
    """Clauses under unit propagation. Between steps, `_trail` holds just the derived units, fully propagated."""

    def __init__(self) -> None:
        self.is_refuted = False
        self._trail: list[int] = []
        self._true: set[int] = set()
        self._watchers: defaultdict[int, list[Clause]] = defaultdict(list)
        self._copies: dict[frozenset[int], list[Clause]] = {}

    def add(self, literals: Sequence[int]) -> None:
        clause = sorted(dict.fromkeys(literals), key=lambda literal: -literal in self._true)
        if len(clause) > 1:
            self._copies.setdefault(frozenset(clause), []).append(clause)
            self._watchers[clause[0]].append(clause)
            self._watchers[clause[1]].append(clause)
        is_unit = len(clause) == 1 or (len(clause) > 1 and -clause[1] in self._true)
        if not clause or (is_unit and self._conflicts(clause[:1])):
            self.is_refuted = True

    def delete(self, literals: Sequence[int]) -> None:
        if copies := self._copies.get(key := frozenset(literals)):
            copies.pop().clear()
            if not copies:
                del self._copies[key]

    def allows(self, literals: Sequence[int]) -> bool:
        """Whether the clause is RUP, or RAT on its first literal."""
        if self._implies(literals):
            return True
        if not literals:
            return False
        opposite = -literals[0]
        partners = [clause - {opposite} for clause in self._copies if opposite in clause]
        partners += [frozenset()] * (opposite in self._true)
        return all(self._implies([*literals, *rest]) for rest in partners)

    def _implies(self, literals: Iterable[int]) -> bool:
        units = len(self._trail)
        is_implied = self._conflicts([-literal for literal in literals])
        self._true.difference_update(self._trail[units:])
        del self._trail[units:]
        return is_implied

    def _conflicts(self, assumed: Iterable[int]) -> bool:
        """Make the literals true and propagate. Whether that makes a clause false."""
        true, trail, watchers = self._true, self._trail, self._watchers
        head = len(trail)
        for literal in assumed:
            if -literal in true:
                return True
            if literal not in true:
                true.add(literal)
                trail.append(literal)
        while head < len(trail):
            false, head = -trail[head], head + 1
            waiting = iter(watchers[false])
            watchers[false] = staying = []
            for clause in waiting:
                if not clause:
                    continue
                if (other := clause[0]) == false:
                    other = clause[0] = clause[1]
                    clause[1] = false
                if other in true:
                    staying.append(clause)
                    continue
                for place in range(2, len(clause)):
                    if -(literal := clause[place]) not in true:
                        clause[1], clause[place] = literal, false
                        watchers[literal].append(clause)
                        break
                else:
                    staying.append(clause)
                    if -other in true:
                        staying += waiting
                        return True
                    true.add(other)
                    trail.append(other)
        return False


def check_refutation(clauses: Iterable[Sequence[int]], steps: Iterable[Step], deadline: Deadline) -> None:
    """Return only if the steps show that the clauses have no solution. Otherwise raise `Rejected`."""
    formula = _Formula()
    for clause in clauses:
        if not formula.is_refuted:
            formula.add(clause)
    for number, (is_deletion, literals) in enumerate(steps, 1):
        if formula.is_refuted:
            break
        deadline.check()
        if is_deletion:
            formula.delete(literals)
        else:
            require(formula.allows(literals), f"the clause of step {number:,} does not follow from those before it")
            formula.add(literals)
    require(formula.is_refuted, "it ends without a contradiction")
