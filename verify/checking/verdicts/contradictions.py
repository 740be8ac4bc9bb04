"""Noticing that a search has refuted what a prover proved, which can only be a fault in fairreduce."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from reductions.problems import Problem
from reductions.problems.chooser import Shape
from reductions.problems.problem import sizes_of, values_of
from reductions.problems.shapes import describe_shape
from verify.checking.running import Done
from verify.checking.subjects.subject import Counterexample
from verify.checking.verdicts.covered_sizes import draws_with_own_code
from verify.proving import has_named_vertices, rests_on_names
from verify.runtime import OwnFault

_PAST_CPYTHONS_LIMITS = ("OverflowError", "RecursionError", "MemoryError", "Exceeds the limit", "sys.maxsize")


def contradiction_in(done: Sequence[Done], failure: Counterexample) -> tuple[str, ...]:
    """A warning, if the instance that fails is one that a proof speaks of."""
    is_past_limits = failure.blame == "crash" and any(sign in failure.reason for sign in _PAST_CPYTHONS_LIMITS)
    if failure.blame == "declaration" or is_past_limits:  # No proof covers these.
        return ()
    proved = next(_proofs_that_cover(done, failure.source), None)
    text = f"it had proved this for {proved}, and that proof was wrong. The counterexample stands; please report both"
    return (str(OwnFault(text)),) if proved else ()


def _proofs_that_cover(done: Sequence[Done], source: Problem) -> Iterator[str]:
    for task, tally in done:
        if tally.proof and _meets(source, tally.proof["provisos"]):
            yield "all sizes"
        for entry in tally.shapes if task.method == "symbolic" else ():
            if entry["bound"] is None and _has_shape(source, entry["shape"]):
                yield f"the shape {describe_shape(entry['shape'])}"


def _meets(source: Problem, provisos: Sequence[str]) -> bool:
    values = values_of(source)
    broken = (f"{name} given" if values.get(name) is None else f"no {name}" for name in source.fields)
    return not rests_on_names(provisos, source) and set(provisos).isdisjoint(broken)


def _has_shape(source: Problem, shape: Shape) -> bool:
    sizes, values = sizes_of(source), values_of(source)
    optional = {name: field.drawn_with for name, field in source.fields.items() if field.optional}
    return (
        all(sizes.get(name, size) == size for name, size in shape.items())
        and all((values.get(name) is not None) == (setting in shape) for name, setting in optional.items())
        and values.get("multiplicities") is None
        and not has_named_vertices(source)
        and not draws_with_own_code(type(source))
    )
