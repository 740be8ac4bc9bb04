"""Asking z3 what follows from what, in order to shorten a formula or to put the facts of a proof in order.

As when a proof is replayed, a quantifier or a sum is an unknown without meaning. z3 also knows that the source is well
formed: that the variable of each literal exists, for example.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from verify.runtime import Deadline, SolverFault
from verify.symbolic.logic import Function, substitute, terms
from verify.symbolic.proofs import real_arithmetic
from verify.symbolic.proofs.ground import GroundText
from verify.symbolic.smt import Z3Process, borrowed_z3
from verify.symbolic.terms import And, Apply, Bool, ForAll, IndexVariable, Not, Term, in_order

_MOST_STEPS, _LONGEST_SCRIPT, _FEWEST_QUESTIONS = 200_000, 400, 100
"""z3 slows down as it learns more terms, so it starts afresh now and then."""
_OPTIONS = "(set-option :produce-unsat-cores true)"


class _Query(GroundText):
    """Two readings may use one name for different functions, so here each function gets a number."""

    def __init__(self) -> None:
        super().__init__()
        self._numbered: dict[tuple[Function, int], Function] = {}

    def _application(self, function: Function, names: Sequence[str]) -> str:
        own = self._numbered.setdefault((function, len(names)), replace(function, name=str(len(self._numbered))))
        return super()._application(own, names)


class Reasoner:
    """Its answers err on one side only: what z3 cannot settle quickly is taken not to follow."""

    def __init__(self, process: Z3Process, validity: Iterable[Bool], deadline: Deadline) -> None:
        self._process, self._deadline = process, deadline
        self._validity = [part for claim in validity for part in terms.literals(claim)]
        self._about: defaultdict[Function, list[tuple[list[IndexVariable], Bool]]] = defaultdict(list)
        """What validity says of a function's value at any arguments."""
        for claim in self._validity:
            self._note(claim, [])
        self._answers: dict[frozenset[Bool], bool] = {}
        self._text = _Query()
        self._switches: dict[Bool, int] = {}
        self.questions = 0
        """How many were put to z3. It measures work, and is the same in every run."""
        self._restart()

    def _note(self, claim: Bool, indices: list[IndexVariable]) -> None:
        if isinstance(claim, ForAll):
            for part in terms.conjuncts(claim.body):
                self._note(part, [*indices, claim.index])
        elif indices:
            uses = (term for term in in_order([claim]) if isinstance(term, Apply))
            for use in (use for use in uses if list(use.arguments) == indices):
                self._about[use.function].append((indices, claim))

    def _restart(self) -> None:
        self._text, self._switches, self._restarted = _Query(), {}, self.questions
        self._text.lines.append(f"(reset){_OPTIONS}")
        for claim in self._validity:
            self._text.require(claim)

    def _switch(self, claim: Bool) -> str:
        """The name of a constant that makes z3 assume the claim."""
        if claim not in self._switches:
            number, before = self._switches.setdefault(claim, len(self._switches)), len(self._text.opaque)
            self._text.mention(claim)
            self._text.lines.append(f"(declare-const s{number} Bool)(assert (=> s{number} {self._text.name(claim)}))")
            for use in [term for term in list(self._text.opaque.values())[before:] if isinstance(term, Apply)]:
                for indices, valid in self._about.get(use.function, ()):
                    values = dict(zip(indices, use.arguments))
                    inside = [terms.within(value, substitute(i.length, values)) for i, value in values.items()]
                    self._text.require(terms.implication(terms.conjunction(inside), substitute(valid, values)))
        return f"s{self._switches[claim]}"

    def _ask(self, questions: Sequence[Sequence[Bool]]) -> list[bool]:
        if len(self._text) > _LONGEST_SCRIPT and self.questions >= self._restarted + _FEWEST_QUESTIONS:
            self._restart()
        self.questions += len(questions)
        checks = [f"(check-sat-assuming ({' '.join(map(self._switch, claims))}))" for claims in questions]
        commands = [*self._text.lines, f"(set-option :rlimit {_MOST_STEPS})", *checks, "(set-option :rlimit 0)"]
        self._text.lines.clear()
        answers = self._process.ask("\n".join(commands), self._deadline.left).split()
        if len(answers) != len(questions):
            raise SolverFault(f"z3 answered {' '.join(answers)[:200]!r}")
        return [answer == "unsat" for answer in answers]

    def which_follow(self, known: Sequence[Bool], claims: Sequence[Bool]) -> list[bool]:
        questions = [(*known, terms.negation(claim)) for claim in claims]
        new = [one for one in dict.fromkeys(questions) if False not in one and frozenset(one) not in self._answers]
        if new:
            self._answers.update(zip(map(frozenset, new), self._ask(new)))
        return [self._answers.get(frozenset(one), True) for one in questions]

    def follows(self, known: Sequence[Bool], claim: Bool) -> bool:
        return self.which_follow(known, [claim])[0]

    def grounds(self, known: Sequence[Bool], claim: Bool) -> list[Bool]:
        """For a claim that follows: as few of the known claims as suffice. The early ones are kept by preference."""
        kept = list(dict.fromkeys(known))
        if len(kept) > 12 and claim is not True and self._ask([(*kept, terms.negation(claim))])[0]:
            core = set(re.findall(r"s(\d+)", self._process.ask("(get-unsat-core)", self._deadline.left)))
            kept = [one for one in kept if str(self._switches[one]) in core]
        for one in reversed(kept):
            if self.follows(fewer := [other for other in kept if other is not one], claim):
                kept = fewer
        return kept

    def simplified(self, claim: Bool, known: Sequence[Bool]) -> Bool:
        """A claim that is equivalent where the known ones hold, without the parts that make no difference there."""
        match claim:
            case Not(operand):
                return terms.negation(self.simplified(operand, known))
            case And(operands):
                parts: list[Bool] = sorted(operands, key=lambda part: -len(leaves_of(part)))
                for place, part in enumerate(parts):
                    parts[place] = self.simplified(part, [*known, *parts[:place], *parts[place + 1 :]])
                    if parts[place] is False:
                        return False
                return terms.conjunction(parts)
            case Term():
                holds, fails = self.which_follow(known, [claim, terms.negation(claim)])
                return True if holds else False if fails else claim
        return claim

    @contextmanager
    def without_validity(self) -> Iterator[None]:
        """For showing validity itself, which would otherwise be shortened to "true"."""
        usual = self._validity, self._about, self._answers
        self._validity, self._about, self._answers = [], defaultdict(list), {}
        self._restart()
        try:
            yield
        finally:
            self._validity, self._about, self._answers = usual
            self._restart()

    def have_no_real_solution(self, comparisons: Sequence[Bool]) -> bool:
        """Here products are multiplied out, and are not unknowns of their own."""
        self._process.ask("(reset)", self._deadline.left)
        core = real_arithmetic.contradicting(comparisons, self._process, self._deadline)
        self._restart()
        return core is not None


def leaves_of(claim: Bool) -> list[Term]:
    """The parts that a claim joins by "and", "or" and "not"."""
    if isinstance(claim, And | Not):
        return list(dict.fromkeys(leaf for part in claim.parts for leaf in leaves_of(part)))
    return [claim] if isinstance(claim, Term) else []


@contextmanager
def reasoning(validity: Iterable[Bool], deadline: Deadline) -> Iterator[Reasoner]:
    with borrowed_z3() as process:
        try:
            yield Reasoner(process, validity, deadline)
        finally:
            if process.is_alive:
                process.ask("(reset)(set-option :produce-unsat-cores false)", None)
