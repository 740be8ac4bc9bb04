"""The whole Lean file of a rule: the problems, the construction, the theorem and its proof."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from importlib.resources import files

from reductions.problems import Problem
from reductions.reduction import AnyRule
from verify.lean.branches import read_branches
from verify.lean.construction import Construction
from verify.lean.examples import examples
from verify.lean.parts import Tools
from verify.lean.problems import LeanProblem
from verify.lean.syntax import Unsupported, comment
from verify.lean.theorem import Theorem
from verify.lean.translating import NeedsPositions
from verify.runtime import Deadline
from verify.symbolic.all_sizes import Record
from verify.symbolic.proofs import Proof
from verify.symbolic.search import Allowance, ProofFinder
from verify.symbolic.statement import ProvedStatement, Reading
from verify.symbolic.statement.statement import settings_of

LIBRARY = ("ranges", "sums", "products", "numbering", "counts")
"""The files of the library of proofs. Each needs only `ranges` and `sums`."""
_HEADER = """\
/-! # {title}

A referee need read only up to the end of part 1, and `theorem reduction`, which is at the very end. Part 2 is the
construction. Part 3 is the proof, and Lean checks it: run `lean` on this file. It needs Lean 4.33 and no Mathlib.

The theorem is about answers. It says nothing of running time. -/

set_option linter.all false
set_option maxRecDepth 10000
set_option maxHeartbeats 2000000"""


def library(name: str) -> str:
    return (files("verify.lean") / "library" / f"{name}.lean").read_text(encoding="utf-8").strip()


def _problem(records: Sequence[Record], deadline: Deadline) -> LeanProblem:
    kinds = {(one.cls, settings_of(one.cls, one.attributes)) for one in records if issubclass(one.cls, Problem)}
    if len(kinds) != 1:
        raise Unsupported("the rule covers several kinds of instance, such as with a threshold and without")
    return LeanProblem(*kinds.pop(), deadline)


def lean_text(
    proved: ProvedStatement, rule: AnyRule, sources: Iterable[Problem], deadline: Deadline, work: float
) -> str:
    """`sources` are instances to compare with CPython. `work` is the budget for further proofs."""
    statement, by_position = proved.statement, set[str]()
    source = _problem([reading.source for reading in statement.readings if reading.source], deadline)
    target = _problem(statement.targets, deadline)
    if source.name == target.name and source.problem is not target.problem:
        raise Unsupported(f"both problems are called {source.name}")
    recorded: dict[Reading, list[tuple[int, Proof]]] = {reading: [] for reading in statement.readings}
    for (reading, obligation), proof in zip(statement.obligations, proved.proofs):
        recorded[reading].append((len(obligation.assumptions), proof))
    with ExitStack() as stack:
        tools = Tools(recorded, ProofFinder(stack, Allowance(deadline, work)), deadline)
        while True:
            try:
                branches = read_branches(statement.readings, source, target, by_position, deadline)
                construction = Construction(source, target, branches, all(one.target for one in statement.readings))
                theorem = Theorem(construction, tools)
                return _file(rule.id, construction, list(examples(sources, rule, construction, deadline)), theorem)
            except NeedsPositions as need:
                if need.dimension in by_position:
                    raise Unsupported(f"the {need.dimension} of the target are needed by name and by number") from None
                by_position.add(need.dimension)


def _is_used(name: str, text: str) -> bool:
    """Whether a text mentions something that a file of the library declares."""
    declared = set(re.findall(r"^theorem ([\w.]+)", library(name), re.MULTILINE))
    return name in LIBRARY[:2] or not declared.isdisjoint(re.findall(r"[\w.]+", text))


def _file(title: str, construction: Construction, guards: Sequence[str], theorem: Theorem) -> str:
    proof, has_names = "\n\n".join(theorem.parts), any(branch.names for branch in construction.branches)
    is_nonlinear = re.search(r"quotient|\bproduct\b|[w)\d] \* [bfi(]", proof)
    sections = [
        _HEADER.format(title=comment(title)),
        library("notation"),
        "/-! ## 1. The problems -/",
        "namespace Rule",
        *dict.fromkeys([construction.source.text(), construction.target.text()]),
        "/-! ## 2. The construction and the maps -/",
        *[library("names")] * has_names,
        *construction.definitions,
        "/-! ### Examples. The expected values are CPython's. -/",
        library("examples"),
        *guards,
        "/-! ## 3. The proof -/",
        *(library(name) for name in LIBRARY if _is_used(name, proof) or (name == "products" and is_nonlinear)),
        "open Library",
        proof,
        "/-! ## The theorem -/",
        theorem.text(),
        "#print axioms reduction\n",
    ]
    return "\n\n".join(sections)
