"""`theorem reduction`, and the proof that puts its parts together by following the branches of the definitions."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from verify.guarantee import End
from verify.lean.branches import DIRECTIONS, MapPath, TargetBranch
from verify.lean.construction import Construction
from verify.lean.parts import TheoremPart, Tools

Option = Callable[[str], str]
"""A proof for one option, given the names of the answers to the conditions on its way."""


def _by_cases(options: Sequence[Option], lemma: str, letter: str) -> str:
    def answers(count: int) -> str:
        return "".join(f", {letter}{number}" for number in range(count))

    proof = options[-1](answers(len(options) - 1))
    for number in reversed(range(len(options) - 1)):
        name = f"{letter}{number}"
        proof = (
            f"{lemma} (fun {name} => by exact {options[number](answers(number + 1))}) fun {name} => by exact {proof}"
        )
    return proof


class Theorem:
    def __init__(self, construction: Construction, tools: Tools) -> None:
        self._construction, self._tools = construction, tools
        self._has_hypotheses = construction.hypotheses is not True
        self.parts: list[str] = []
        """The Lean text of each part of the proof."""
        valid = [partial(self._part, "ValidTarget", branch, None, None) for branch in construction.branches]
        self._proofs = [_by_cases(valid, f"branch (fun t : {construction.target.name} => t.Valid)", "c")]
        self._proofs += map(self._keeps_certificates, DIRECTIONS)

    def _part(self, title: str, branch: TargetBranch, end: End | None, path: MapPath | None, *answers: str) -> str:
        name = f"{title}{len(self.parts)}"
        self.parts.append(TheoremPart(self._construction, branch, end, path, self._tools).text(name))
        return f"{name}.result ⟨s, valid{', meets' * self._has_hypotheses}{', x, given'.join(answers)}⟩"

    def _keeps_certificates(self, end: End) -> str:
        source, target = self._construction.source, self._construction.target

        def in_branch(branch: TargetBranch, answers: str) -> str:
            wanted = f"({branch.name} s).{target.certificate}" if end == "source" else f"s.{source.certificate}"
            paths = [partial(self._part, DIRECTIONS[end].title(), branch, end, p, answers) for p in branch.paths[end]]
            return f"fun given => {_by_cases(paths, f'branch (fun z => {wanted} z)', 'd')}"

        before, after = (f"s.{source.certificate}", f"t.{target.certificate}")[:: 1 if end == "source" else -1]
        lemma = f"branches (fun (t : {target.name}) z => {before} x → {after} z)"
        return (
            f"fun x => by exact {_by_cases([partial(in_branch, b) for b in self._construction.branches], lemma, 'c')}"
        )

    def text(self) -> str:
        source, target = self._construction.source, self._construction.target
        meets = " (meets : hypotheses s)" * self._has_hypotheses
        lines = [
            f"theorem reduction (s : {source.name}) (valid : s.Valid){meets} :",
            "    (construct s).Valid ∧",
            f"    (∀ x, s.{source.certificate} x → (construct s).{target.certificate} (forward s x)) ∧",
            f"    (∀ y, (construct s).{target.certificate} y → s.{source.certificate} (backward s y)) := by",
            "  refine ⟨?_, ?_, ?_⟩",
            *(f"  · exact {proof}" for proof in self._proofs),
        ]
        return "\n".join(lines)
