"""The parts of the theorem: that one branch's target is valid, and that one path of a map keeps certificates.

Each part is a Lean namespace. It defines a `World` of what it may assume, and ends with a theorem `result`.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from verify.guarantee import End
from verify.lean.branches import MapPath, TargetBranch, end_of
from verify.lean.construction import Construction
from verify.lean.problems import LeanProblem, bounds_text
from verify.lean.rows import is_within_bounds
from verify.lean.steps import Recorded, Steps
from verify.lean.theory import Hints, using
from verify.lean.translating import Instantiation
from verify.lean.world import LeanWorld
from verify.runtime import Deadline
from verify.symbolic.all_sizes import Basis
from verify.symbolic.logic import terms
from verify.symbolic.search import ProofFinder
from verify.symbolic.terms import Bool


class Tools(NamedTuple):
    recorded: Recorded
    finder: ProofFinder
    deadline: Deadline


def _choices(conditions: Sequence[Bool], place: int) -> list[tuple[Bool, bool]]:
    """The conditions that a chain of options asks on its way to this one, each with its answer."""
    return [(condition, number == place) for number, condition in enumerate(conditions[:-1][: place + 1])]


class TheoremPart:
    def __init__(
        self, construction: Construction, branch: TargetBranch, end: End | None, path: MapPath | None, tools: Tools
    ) -> None:
        self._construction, self._branch, self._end, self._path = construction, branch, end, path
        self._world = LeanWorld(construction, branch, end)
        self._theory = self._world.theory
        reading = (path or branch.paths["source"][0]).reading
        taken = {*reading.assumptions}
        lemmas = [
            other
            for other in branch.readings
            if path and end_of(other) is None and taken.issuperset(other.assumed(Basis.BRANCH))
            if other.solutions and other.solutions[0].end == end
        ]
        if path is None:
            assert reading.target
            early = replace(reading, assumptions=reading.assumptions[: reading.target.assumed])
            recorded = {early: [one for one in tools.recorded[reading] if one[0] <= reading.target.assumed]}
            self._steps = Steps(self._world.rewriter, [early], recorded, tools.finder, tools.deadline)
        else:
            self._steps = Steps(self._world.rewriter, [*lemmas, reading], *tools)
        self._fields: list[str] = []

    def text(self, name: str) -> str:
        self._assume_source()
        statement, proof = self._mapped() if self._path else self._valid()
        result = f"theorem result (w : World) : {statement} :=\n  {proof}"
        world = "\n  ".join(["structure World where", *self._fields])
        return "\n".join([f"namespace {name}", world, *self._theory.declarations_for(result), result, f"end {name}"])

    # Premises

    def _suppose(self, text: str, claim: Bool, proof: str, hints: Hints, answer: bool = True) -> None:
        shown = f"show {text} = {str(answer).lower()} from {proof}"
        self._steps.suppose(claim if answer else terms.negation(claim), [shown, *hints])

    def _assume(self, claim: Bool, answer: bool, end: End | None) -> None:
        name, text = f"h{len(self._fields)}", self._construction.condition(claim, self._branch, end)
        self._fields.append(f"{name} : {'let y := x; ' * (end == 'target')}({text} : Bool) = {str(answer).lower()}")
        self._suppose(self._theory.as_defined(claim, hints := Hints()), claim, f"w.{name}", hints, answer)

    def _assume_source(self) -> None:
        construction, source = self._construction, self._construction.source
        self._fields += [f"s : {source.name}", "valid : s.Valid"]
        for number, claim in enumerate(source.validity):
            text, found = self._world.source().of(claim, hints := Hints())
            self._suppose(text, terms.as_truth(found), f"w.valid.condition_{number}", hints)
        if construction.hypotheses is not True:
            self._assume(construction.hypotheses, True, None)
        conditions = [branch.condition for branch in construction.branches]
        for condition, answer in _choices(conditions, construction.branches.index(self._branch)):
            self._assume(condition, answer, None)

    def _accepted(self, problem: LeanProblem, translation: Instantiation) -> tuple[str, list[tuple[str, Bool, Hints]]]:
        parts = []
        for _, claim in problem.constraints:
            text, found = translation.of(claim, hints := Hints())
            parts.append((text, terms.as_truth(found), hints))
        return f"({' && '.join(text for text, _, _ in parts) or 'true'})", parts

    # Conclusions

    def _concluded(self, text: str, claim: Bool, hints: Hints) -> str:
        return self._theory.lemma(f"{text} = true", using([*self._steps.prove(claim), *hints]))

    def _mapped(self) -> tuple[str, str]:
        construction, world, path, end = self._construction, self._world, self._path, self._end
        assert path and end
        ends = [
            (construction.source, "{}", world.source),
            (construction.target, f"({self._branch.name} {{}})", world.target),
        ]
        (given, instance, before), (wanted, other, after) = ends if end == "source" else ends[::-1]
        self._fields += [f"x : {given.solution.type}", f"given : {instance.format('s')}.{given.certificate} x"]
        whole, parts = self._accepted(given, before(None))
        for _, claim, hints in parts:
            self._suppose(whole, claim, "w.given" + ".2" * (given.certificate != "accepts"), hints)
        paths = self._branch.paths[end]
        for condition, answer in _choices([one.condition for one in paths], paths.index(path)):
            self._assume(condition, answer, end)
        translation = after((path.name, path.table))
        whole, parts = self._accepted(wanted, translation)
        proof = self._theory.lemma(f"{whole} = true", using([self._concluded(*part) for part in parts]))
        if wanted.certificate != "accepts":
            rows = world.rows(path.table, wanted.solution.function)
            proof = f"⟨{rows.bounded(world.radix(wanted, translation), self._steps.prove)}, {proof}⟩"
        return f"{other.format('w.s')}.{wanted.certificate} ({path.name} w.s w.x)", proof

    def _valid(self) -> tuple[str, str]:
        target, translation, proofs = self._construction.target, self._world.target(), []
        for unknown in target.bounded():
            table = self._branch.tables.tables.get(unknown.function.name)
            if unknown.row.slots and table:
                proofs.append(self._world.rows(table, unknown.function).bounded(None, self._steps.prove))
            else:
                text, value = translation.of(unknown.row.value, hints := Hints())
                hints += self._steps.prove(is_within_bounds(unknown.function, value))
                proofs.append(self._theory.lemma(bounds_text(unknown.function, text) or "", using(hints)))
        for claim in target.validity:
            text, found = translation.of(claim, hints := Hints())
            proofs.append(self._concluded(text, terms.as_truth(found), hints))
        return f"({self._branch.name} w.s).Valid", f"⟨{', '.join(proofs)}⟩"
