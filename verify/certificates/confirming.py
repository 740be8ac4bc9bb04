"""`confirm`: finding the evidence that comes with a file or a folder, and checking it."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any, Literal

from reductions import catalogue
from reductions.errors import InputError
from reductions.formats.document import instance_from_json
from reductions.formats.json_text import format_json, parse_json
from reductions.formats.text import read_bytes, read_text
from reductions.problems import Problem
from reductions.problems.allocation import Allocation
from reductions.problems.problem import sizes_of
from reductions.problems.shapes import describe_shape
from reductions.promises import promise_of
from reductions.reduction import chain
from verify.certificates.obstructions import Rejected, argument_of, require
from verify.certificates.refutations import CLAIM, check_proof
from verify.certificates.shuffles import AllocationShuffle
from verify.runtime import Deadline, OutOfTime

Verdict = Literal["confirmed", "rejected", "unconfirmed"]


@dataclass(frozen=True)
class Confirmation:
    file: str
    verdict: Verdict
    answer: str | None
    reason: str
    trusted: tuple[str, ...] = ()
    """What the evidence rests on, beside the code that checks it."""
    instance: str | None = None
    """What the answer is about: the problem, its sizes, and the start of the SHA-256 of the instance as JSON."""


def instance_name(instance: Problem) -> str:
    """Such as "partition with numbers=4, sha256 1f0c9a3be27705d4". A file's layout does not change it."""
    digest = hashlib.sha256(format_json(instance.to_json()).encode() + b"\n").hexdigest()
    return f"{instance.id} with {describe_shape(sizes_of(instance))}, sha256 {digest[:16]}"


def confirm(path: Path, problems: list[type[Problem]], deadline: Deadline) -> Iterator[Confirmation]:
    """Check the evidence in a generated file, a suite's folder, or the folder of a proof."""
    if (path / CLAIM).is_file():
        yield _judged(path, partial(_of_proof, path, problems, deadline))
    elif (path / "manifest.json").is_file():
        entries = _object_in(path / "manifest.json").get("instances")
        if (
            not entries
            or not isinstance(entries, list)
            or not all(isinstance(e, dict) and "file" in e for e in entries)
        ):
            raise InputError(f"{path / 'manifest.json'} lists no instances")
        for entry in entries:
            file = path / Path(str(entry["file"])).name
            yield _judged(file, partial(_of_entry, file, entry))
    elif path.is_dir():
        raise InputError(f"{path} holds neither a proof's {CLAIM} nor a suite's manifest.json")
    else:
        data, apart = _object_in(path), path.with_suffix(".known.json")
        known = data.get("known") or (_object_in(apart).get("known") if apart.is_file() else None)
        if not isinstance(known, dict):
            raise InputError(f"{path} records no answer; `generate` writes one, and `solve --proof DIR` a proof")
        yield _judged(path, partial(_of_known, path, instance_from_json(data), known))


def _object_in(path: Path) -> dict[str, Any]:
    text = read_text(path)
    try:
        data = parse_json(text)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    if not isinstance(data, dict):
        raise InputError(f"{path}: expected a JSON object")
    return data


def _judged(path: Path, check: Callable[[], Confirmation]) -> Confirmation:
    try:
        return check()
    except Rejected as reason:
        return Confirmation(str(path), "rejected", None, str(reason))
    except OutOfTime:
        return Confirmation(str(path), "unconfirmed", None, "the time limit was reached")


def _of_proof(folder: Path, problems: list[type[Problem]], deadline: Deadline) -> Confirmation:
    status, argument, instance = check_proof(folder, problems, deadline)
    return Confirmation(str(folder), "confirmed", status, argument, ("the encoding into CNF",), instance_name(instance))


def _of_entry(file: Path, entry: dict[str, Any]) -> Confirmation:
    require(hashlib.sha256(read_bytes(file)).hexdigest() == entry.get("sha256"), "it differs from the manifest's hash")
    return _of_known(file, instance_from_json(_object_in(file)), entry)


def _of_known(file: Path, instance: Problem, known: dict[str, Any]) -> Confirmation:
    return replace(_of_evidence(file, instance, known), instance=instance_name(instance))


def _of_evidence(file: Path, instance: Problem, known: dict[str, Any]) -> Confirmation:
    require(known.get("answer") in ("yes", "no"), "its answer is neither yes nor no")
    if known["answer"] == "yes":
        try:
            broken = instance.violations(instance.space().load(known.get("solution")))
        except InputError as error:
            broken = [str(error)]
        require(not broken, f"the solution fails: {'; '.join(broken[:1])}")
        return Confirmation(str(file), "confirmed", "yes", "the solution meets the definition")
    if (obstruction := known.get("obstruction")) is None:
        reason = "it carries no obstruction; `solve --proof DIR` can prove its answer"
        return Confirmation(str(file), "unconfirmed", "no", reason)
    if "reduced" not in known:
        return Confirmation(str(file), "confirmed", "no", argument_of(obstruction, instance))
    source, rules = _source_of(instance, known["reduced"])
    return Confirmation(str(file), "confirmed", "no", f"in its source, {argument_of(obstruction, source)}", rules)


def _source_of(instance: Problem, reduced: Any) -> tuple[Problem, tuple[str, ...]]:
    """The recorded source and its rules, after checking that they rebuild this very instance."""
    try:
        source, rule = instance_from_json(reduced["source"]), chain(list(map(catalogue.rule, reduced["rules"])))
        require(not any(map(promise_of, rule.steps)), "one of its rules does not keep the answer")
        rebuilt = source
        for step in rule.steps:
            rebuilt = step.construct(rebuilt)
            require(rebuilt.is_question, f"{step.id} drops the threshold")
        if isinstance(rebuilt, Allocation):
            rebuilt = AllocationShuffle(**reduced["shuffle"]).of_instance(rebuilt)
    except (TypeError, KeyError, ValueError, AttributeError, IndexError) as error:
        raise Rejected(f"its source cannot be reduced: {error}") from None
    require(rebuilt == instance, "the instance is not what the rules make of its source")
    return source, tuple(f"the rule {step.id}" for step in rule.steps)
