"""The document while it is written: its blocks so far, its notation, and the numbers of its claims."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from verify.proof_writing.document.blocks import Block, Display, Inline, Paragraph, listed
from verify.proof_writing.document.formulas import Formula, relation
from verify.proof_writing.notation.notation import Notation
from verify.symbolic.logic import terms
from verify.symbolic.terms import Bool

LONGEST_FORMULA, _LONGEST_IN_A_SENTENCE = 260, 32
"""In nodes of a formula. A step of an argument that is longer than the first is referred to, and is not shown."""


class Page:
    def __init__(self, notation: Notation) -> None:
        self.notation = notation
        self.blocks: list[Block] = []
        self.labels: dict[Bool, str] = {}
        """How to refer to each claim that may be used at this place."""
        self._count = 0

    def add(self, *blocks: Block) -> None:
        """Add the blocks, after the definitions of any names that are new in them."""
        lines: list[list[Inline]] = []
        for name, meaning, is_a_condition in self.notation.definitions:
            if isinstance(meaning, str):
                self.blocks.append(Paragraph(["Below, ", name, f" {meaning}."]))
            else:
                lines.append([name, " for ", meaning] if is_a_condition else [relation(name, "=", meaning)])
        self.notation.definitions.clear()
        if sum(part.size for line in lines for part in line if isinstance(part, Formula)) > 2 * _LONGEST_IN_A_SENTENCE:
            self.blocks += [Paragraph(["Write"]), *map(Display, lines)]
        elif lines:
            joints = listed(["" for _ in lines])[1::2]
            self.blocks.append(
                Paragraph(["Write ", *(p for line, j in zip(lines, [*joints, "."]) for p in (*line, j))])
            )
        self.blocks += blocks

    def number(self, claim: Bool) -> str:
        """A new label, by which the claim and its conjuncts are known from now on."""
        self._count += 1
        return self.label(claim, f"({self._count})")

    def label(self, claim: Bool, label: str) -> str:
        self.labels.update(dict.fromkeys([claim, *terms.conjuncts(claim)], label))
        return label

    def cited(self, claims: Iterable[Bool]) -> str:
        """The labels of these claims, as in "(1) and (3)". It is empty if they have none."""
        found = sorted({self.labels[claim] for claim in claims if claim in self.labels}, key=lambda x: (len(x), x))
        return "".join(map(str, listed(found)))


class Prose:
    """Running text, in which a long formula gets a line of its own."""

    def __init__(self) -> None:
        self._blocks: list[Block] = []
        self._parts: list[Inline] = []
        self.ends_with_a_sum = False
        """If so, another comparison of sums needs no words before it."""

    def say(self, *parts: Inline, is_needed: bool = False) -> None:
        """One sentence. Unless it `is_needed`, a very long formula is left out."""
        self._parts += [" "] * bool(self._parts)
        self.ends_with_a_sum = False
        for part in (part for part in parts if part != ""):
            if isinstance(part, Formula) and part.size > _LONGEST_IN_A_SENTENCE:
                self.add(
                    Display([part if is_needed or part.size <= LONGEST_FORMULA else "(a formula too long to show)"])
                )
            elif isinstance(part, str) and not self._parts:
                rest = part.lstrip(".,")
                if rest != part and self._blocks and isinstance(last := self._blocks[-1], Display):
                    self._blocks[-1] = replace(last, parts=[*last.parts, part[0]])
                self._parts += filter(None, [rest.lstrip()])
            else:
                self._parts.append(part)

    def add(self, *blocks: Block) -> None:
        if self._parts:
            self._blocks.append(Paragraph(self._parts))
        self._blocks, self._parts = [*self._blocks, *blocks], []

    @property
    def is_empty(self) -> bool:
        return not self._blocks and not self._parts

    @property
    def blocks(self) -> list[Block]:
        self.add()
        return self._blocks
