"""The declarations of one part of a Lean proof.

Lean's `grind` does well on formulas without binders, and badly on others. So each binder gets a name, and each
lemma lists the instances that it needs:

    ∀ j < n: a(i) ≤ a(j)   becomes   def b3 (w : World) (i7 : Int) := all (f1 w) fun i9 => f2 w i7 ≤ f2 w i9

`w` holds the instance, the solution and what is assumed of them. A *hint* is a Lean term that proves something, such
as `l4 w i7`. An index is printed as `i` and its number, so `at` can put a point in its place in any text.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import TypeVar

from verify.lean.syntax import BINDER_NAMES, Code, Printer, application, type_of
from verify.symbolic.logic import terms
from verify.symbolic.terms import (
    Apply,
    Binder,
    Bool,
    FirstIndex,
    IndexVariable,
    Int,
    ProductOver,
    SumOver,
    interned,
)

Hints = list[str]
Naming = Callable[[Apply], str]
"""The Lean name of a function. In a definition, it depends on which instance and which solution are meant."""
Bound = TypeVar("Bound", bound=Binder)
_INDEX, _NAME = re.compile(r"\bi(\d+)\b"), re.compile(r"\b[bfl]\d+\b")


def raw(kind: type[Bound], index: IndexVariable, body: Int) -> Bound:
    """A binder just as it is given. Those that `logic.binders` makes are simplified."""
    return interned(kind, index, body, None, None, None)


def using(hints: Iterable[str], finish: str = "ground") -> str:
    """Tactics that take in the hints, and then close the goal."""
    return "; ".join([*(f"have := ({hint})" for hint in dict.fromkeys(hints)), finish])


def same(left: str, right: str, are_claims: bool) -> str:
    """`grind` splits cases on `↔`, and not on `=` between truth values."""
    return f"({left} = true ↔ {right} = true)" if are_claims else f"{left} = {right}"


def unfolded(text: str) -> str:
    """A proof that a name equals its definition. From it Lean works out the range and the body of a binder."""
    return f"(Eq.refl ({text}))"


class Theory:
    def __init__(self, naming: Naming) -> None:
        self._naming = naming
        self._declarations: dict[str, str] = {}
        self._names: dict[str, str] = {}
        self._companions: dict[str, list[str]] = {}
        """For a definition, the lemmas that `grind` uses by itself wherever it meets it."""
        self._indices: list[IndexVariable] = []
        self._numbers: dict[IndexVariable, int] = {}
        self._binders: dict[tuple[Binder, Naming], Code] = {}

    # Printing

    def index(self, index: IndexVariable) -> str:
        if index not in self._numbers:
            self._numbers[index] = len(self._indices)
            self._indices.append(index)
        return f"i{self._numbers[index]}"

    def indices_in(self, text: str) -> list[IndexVariable]:
        return [self._indices[number] for number in sorted(set(map(int, _INDEX.findall(text))))]

    def at(self, text: str, points: Mapping[IndexVariable, str]) -> str:
        by_name = {self.index(index): point for index, point in points.items()}
        return _INDEX.sub(lambda found: by_name.get(found[0], found[0]), text)

    def each_at(self, hints: Iterable[str], points: Mapping[IndexVariable, str]) -> Hints:
        return [self.at(hint, points) for hint in hints]

    def printer(self, naming: Naming | None = None) -> Printer:
        naming = naming or self._naming
        return Printer(self.index, partial(_applied, naming), partial(self._binder, naming))

    def text(self, term: Int, naming: Naming | None = None) -> str:
        """The term with its type, in brackets."""
        return f"({self.printer(naming)(term).text} : {type_of(term)})"

    def holds(self, claim: Bool) -> str:
        return f"{self.text(claim)} = true"

    def range_of(self, index: IndexVariable) -> list[str]:
        name = self.index(index)
        return [] if index.stop is None else [f"0 ≤ {name}", f"{name} < {self.text(index.stop)}"]

    def _binder(self, naming: Naming, binder: Binder, is_denied: bool) -> Code:
        if (binder, naming) not in self._binders:
            printer = self.printer(naming)
            code = self._named(binder, BINDER_NAMES[type(binder)], printer(binder.length), printer(binder.body))
            self._binders[binder, naming] = code
            if naming is self._naming:
                self._state_bounds(binder, code.text)
        code = self._binders[binder, naming]
        return code.denied() if is_denied else code

    def _named(self, binder: Binder, head: str, length: Code, body: Code) -> Code:
        free = sorted(binder.free, key=lambda index: index.id)
        value = f"{head} {length.argument} fun {self.index(binder.index)} => {body.text}"
        return application(self.define("b", free, type_of(binder), value), ["w", *map(self.index, free)])

    def named(self, head: str, index: IndexVariable, length: str, body: str) -> str:
        """A name for a binder whose range and body are given as text."""
        free = [other for other in self.indices_in(f"{length} {body}") if other is not index]
        name = self.define(
            "b", free, "Bool" if head == "all" else "Int", f"{head} {length} fun {self.index(index)} => {body}"
        )
        return f"({' '.join([name, 'w', *map(self.index, free)])})"

    def as_defined(self, term: Int, hints: Hints, naming: Naming | None = None) -> str:
        """The term as the definitions print it, which is with `any`. The hints equate that with its `text`."""
        return f"({self._linking(hints, naming)(term).text} : {type_of(term)})"

    def _linking(self, hints: Hints, naming: Naming | None) -> Printer:
        def binder(inner: Binder, is_denied: bool) -> Code:
            plain, for_length, own = self.printer(naming)(inner), Hints(), Hints()
            head = "any" if is_denied else BINDER_NAMES[type(inner)]
            length, body = (
                self._linking(for_length, naming)(inner.length),
                self._linking(own, naming)(inner.body, is_denied),
            )
            if not for_length and not own and not is_denied:
                return plain
            code = self._named(inner, head, length, body)
            statement = same(code.text, (plain.denied() if is_denied else plain).argument, inner.is_truth)
            proof = self.congruence(head, code.text, plain.text, inner.index, for_length, own)
            hints.append(self.lemma(statement, proof, has_ranges=False))
            return code

        return self.printer(naming)._replace(binder=binder)

    # Declaring

    def _declare(self, letter: str, keyword: str, rest: str) -> str:
        if rest not in self._names:
            self._names[rest] = name = f"{letter}{len(self._names)}"
            self._declarations[name] = f"{keyword} {name} (w : World){rest}"
        return self._names[rest]

    def _parameters(self, indices: Sequence[IndexVariable]) -> str:
        return f" ({' '.join(map(self.index, indices))} : Int)" if indices else ""

    def define(self, letter: str, indices: Sequence[IndexVariable], kind: str, value: str) -> str:
        return self._declare(letter, "def", f"{self._parameters(indices)} : {kind} := {value}")

    def lemma(self, statement: str, tactics: str, premises: Sequence[str] = (), has_ranges: bool = True) -> str:
        """Declare a lemma about each value of its indices that is in range, and return it as a hint."""
        named = self.indices_in(" ".join([*premises, statement]))
        indices = sorted(
            {one for index in named for one in (index.free if has_ranges else [index])}, key=lambda i: i.id
        )
        ranges = [part for index in indices for part in self.range_of(index)] if has_ranges else []
        given = "".join(f" (_ : {premise})" for premise in (*ranges, *premises))
        name = self._declare(
            "l", "theorem", f"{self._parameters(indices)}{given} :\n    {statement} := by\n  {tactics}"
        )
        return " ".join([name, "w", *map(self.index, indices)])

    def always_use(self, hint: str, trigger: str) -> None:
        """Have `grind` use a lemma wherever it meets this application of a definition."""
        name, companions = hint.split()[0], self._companions.setdefault(trigger.split()[0], [])
        if name not in companions:
            companions.append(name)
            self._declarations[name] += f"\ngrind_pattern {name} => {trigger}"

    def congruence(
        self, head: str, left: str, right: str, index: IndexVariable, for_length: Hints, for_body: Hints
    ) -> str:
        """Tactics that show two named binders to be equal, since their ranges and their bodies are."""
        lengths, bodies = using(for_length, "same"), f"fun {self.index(index)} _ _ => by {using(for_body)}"
        return f"exact {head}_congr {unfolded(left)} {unfolded(right)} (by {lengths}) {bodies}"

    def _state_bounds(self, binder: Binder, text: str) -> None:
        """The simplifier and z3 take a term's bounds for granted. Here they are proved."""
        each = f"fun {self.index(binder.index)} _ _ => by ground"
        if isinstance(binder, FirstIndex):
            statement = f"0 ≤ {text} ∧ ({text} < {self.text(binder.length)} ∨ {text} = 0)"
            self.always_use(self.lemma(statement, f"exact firstIndex_bounds {unfolded(text)}"), text)
        elif isinstance(binder, SumOver) and binder.low is not None:
            hint = f"sum_bounds {terms.low_of(binder.body)} {unfolded(text)} {each}"
            self.always_use(self.lemma(f"{binder.low} ≤ {text}", f"have := ({hint}); ground"), text)
        elif isinstance(binder, ProductOver) and binder.low is not None:
            proof = f"exact product_bounds _ {unfolded(text)} (by omega) {each}"
            self.always_use(self.lemma(f"{binder.low} ≤ {text}", proof), text)

    def declarations_for(self, text: str) -> list[str]:
        """The declarations that a text rests on, in their order."""
        needed: set[str] = set()
        waiting = _NAME.findall(text)
        while waiting:
            if (name := waiting.pop()) not in needed and name in self._declarations:
                needed.add(name)
                waiting += [*_NAME.findall(self._declarations[name]), *self._companions.get(name, ())]
        return [declaration for name, declaration in self._declarations.items() if name in needed]


def _applied(naming: Naming, term: Apply, arguments: list[str]) -> Code:
    return application(naming(term), ["w", *arguments])


def instance_of(claim: str, point: str) -> str:
    return f"«instance» {unfolded(claim)} {point}"


def witness_of(claim: str, name: str) -> str:
    """A tactic that names a point at which a named quantifier fails, if there is one."""
    return f"have ⟨{name}, _⟩ := witness {unfolded(claim)}"
