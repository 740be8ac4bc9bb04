"""Terms as the definitions at the top of a Lean file print them: in full, with letters for indices.

∀ i < |numbers|: x(i) → numbers(i) ≥ 1   is printed as   all s.numbers_count fun i => !x i || 0 < s.numbers i
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from itertools import count

from verify.lean.syntax import BINDER_NAMES, Code, Precedence, Printer
from verify.symbolic.terms import Apply, Binder, IndexVariable, Int

Letters = Mapping[IndexVariable, str]
Calling = Callable[[Apply, list[str]], Code]
_RESERVED_WORDS = """
abbrev accepts all any at attribute axiom below bif by calc catch certificate class def deriving do elab else
end example exists export extends firstIndex for forall from fun have if import in include inductive infix
infixl infixr instance let local macro match matches max meta mk mut mutual namespace nofun nomatch notation
omit opaque open partial postfix prefix private product protected public quotient rec repeat return scoped
section show sorry structure suffices sum syntax then theorem true false try universe unless unsafe until
using variable where while with Adds And Bool Eq False Int Library List Multiplies Names Nat Prop Sort True
Type Valid World
"""
_RESERVED = frozenset(_RESERVED_WORDS.split())
_WIDTH = 116


def identifier(name: str) -> str:
    """A user's name as one that Lean accepts and that hides nothing."""
    plain = re.sub(r"[^A-Za-z0-9_]", lambda found: "_" if found[0] in ".:-" else f"u{ord(found[0]):x}", name)
    plain = f"n{plain}" if not plain[:1].isalpha() else plain
    return f"{plain}'" if plain in _RESERVED else plain


def with_letters(indices: Iterable[IndexVariable], letters: Letters) -> dict[IndexVariable, str]:
    found = dict(letters)
    for index in indices:
        names = (letter + "'" * primes for primes in count() for letter in "ijlpqruv")
        found[index] = next(name for name in names if name not in found.values())
    return found


def in_full(calling: Calling, letters: Letters | None = None) -> Printer:
    return Printer((letters or {}).__getitem__, calling, partial(_binder, calling, letters or {}))


def _binder(calling: Calling, letters: Letters, binder: Binder, is_denied: bool) -> Code:
    inner, head = with_letters([binder.index], letters), "any" if is_denied else BINDER_NAMES[type(binder)]
    length, body = in_full(calling, letters)(binder.length), in_full(calling, inner)(binder.body, is_denied)
    return Code(f"{head} {length.argument} fun {inner[binder.index]} => {body.text}", Precedence.BINDER)


def printed(term: Int, calling: Calling, letters: Letters | None = None) -> Code:
    return in_full(calling, letters)(term)


def wrapped(line: str) -> str:
    """A long line, broken after operators. The later lines are indented further than any construct in it needs."""
    indent, lines = len(line) - len(line.lstrip()) + 4, []
    while len(line) > _WIDTH and "--" not in line:
        breaks = [found.end() for found in re.finditer(r" (=>|&&|\|\||then|else|\+)(?= )", line[:_WIDTH])]
        if not breaks or breaks[-1] <= indent + 8:
            break
        lines.append(line[: breaks[-1]])
        line = " " * indent + line[breaks[-1] :].lstrip()
    return "\n".join([*lines, line])
