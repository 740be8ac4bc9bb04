"""The all-sizes method: one proof for every instance, with the dimensions left unknown.

`verify.proving` makes the proof. This module gives it a budget, and sample instances on which to compare its reading
with CPython. If the proof fails, the instances that the prover suspects are tried as counterexamples.
"""

from __future__ import annotations

import math
import random
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain

from reductions.errors import InvalidInstance, TooLarge
from reductions.formats.json_types import JsonObject
from reductions.lemmas import lemmas_of
from reductions.problems import Problem
from reductions.problems.chooser import OutsideShape, Shape
from reductions.problems.shapes import describe_shape, draw
from reductions.promises import promise_of
from verify.checking.budgets import ALL_SIZES_WORK, LONG_PROOF_EFFORT, SHORT_PROOF_EFFORT, SWEEP_EFFORT
from verify.checking.methods.instances.within_hypotheses import Repairs
from verify.checking.subjects.subject import NO_HINTS, WIDE, Hints, Subject
from verify.checking.tasks.examining import Obstacle, TaskTimer, examine
from verify.checking.tasks.options import Options
from verify.checking.tasks.tally import ProofSummary, Tally
from verify.generation import (
    TailChooser,
    WideChooser,
    random_dimensions,
    random_instance,
    wide_shape,
    with_other_vertex_names,
)
from verify.proving import REACHED_BY_SEARCHES, GeneralProof, SolvedInstance, Variants, prove_all_sizes
from verify.runtime import Deadline, OutOfTime

_SAMPLE_SIZES = (0, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 5, 6, 8)
_DRAWS, _REPAIR_WORK, _SHARE_FOR_PROVING = 25, 0.6, 0.9
_SHARE_FOR_A_CLAIM = 0.3
_HINTED_DRAWS, _LARGEST_HINT, _LARGEST_DENSE_HINT = 16, 7_000, 300


def _effort(subject: Subject, options: Options) -> float:
    is_long = subject.rule and (lemmas_of(subject.rule) or getattr(subject.rule, "has_a_long_proof", False))
    if is_long and (options.is_sweep or options.effort >= SWEEP_EFFORT):
        return max(options.effort, LONG_PROOF_EFFORT)
    return max(options.effort, SHORT_PROOF_EFFORT * options.is_sweep)


def work_for(subject: Subject, options: Options) -> float:
    """The budget of the search for a proof."""
    work = ALL_SIZES_WORK * _effort(subject, options)
    work *= 1 if subject.rule else _SHARE_FOR_A_CLAIM
    return math.inf if options.time_limit else work * 1e6


def summary_of(subject: Subject, proof: GeneralProof, variants: Variants) -> ProofSummary:
    provisos = [*proof.provisos, *_settings_left_out(subject, proof, [settings for settings, _ in variants])]
    target_size = proof.target_size if subject.rule else None
    return ProofSummary(provisos=provisos, target_size=target_size, obligations=proof.obligations)


def run(subject: Subject, options: Options, tally: Tally, timer: TaskTimer) -> None:
    deadline = Deadline(timer.deadline.within(1e9) * _SHARE_FOR_PROVING)
    variants = variants_of(subject, options.seed)
    proof = prove_all_sizes(subject, variants, deadline, work_for(subject, options), options.smt2)
    tally.note, tally.warning = proof.note, proof.note * proof.is_own_fault
    if proof.is_proved:
        tally.proof = summary_of(subject, proof, variants)
        tally.answers.update(proof.answers)
        subject.kept_proof = proof if subject.keeps_proof else None
        return
    hinted = _hinted(subject, proof.hint, tally)
    with suppress(Obstacle, OutOfTime):
        for instance, hints in chain(
            ((example.source, _hints_of(subject, example)) for example in proof.suspects), hinted
        ):
            if examine(subject, instance, WIDE, timer, hints).failure:
                tally.suspect, tally.hints = instance.to_json(), hints.to_json()
                return


def _settings_left_out(subject: Subject, proof: GeneralProof, proved: Sequence[frozenset[str]]) -> Iterator[str]:
    """Provisos for the optional fields that every proved instance has, or that none has."""
    for name, field in subject.problem.fields.items():
        present = {field.drawn_with in settings for settings in proved}
        if not field.optional or field.drawn_with is None or len(present) == 2:
            continue
        if present == {True} and not field.tied_by:
            yield f"{name} given"
        elif present == {False} and not (name == "threshold" and _covers_every_threshold(subject, proof)):
            yield f"no {name}"


def _covers_every_threshold(subject: Subject, proof: GeneralProof) -> bool:
    """Whether a proof for sources without a threshold also covers those with one.

    It does for a rule that maps optima to optima and never reads the threshold.
    """
    rule = subject.rule
    if rule is None:  # A claim is proved of all feasible solutions, and no threshold changes those.
        return not proof.reads_threshold
    is_plain = not promise_of(rule) and not any(lemma.about == "source" for lemma in lemmas_of(rule))
    return is_plain and not proof.reads_threshold


def _hints_of(subject: Subject, example: SolvedInstance) -> Hints:
    """The certificates in the prover's example, as hints. A search might miss them among many solutions."""
    found: JsonObject = {}
    for (_, end), solution in (example.solutions or {}).items():
        with suppress(Exception):  # `examine` reports it.
            instance = example.source if end == "source" else subject.builder()(example.source)
            if instance.is_question and instance.accepts(parsed := instance.space().parse(solution)):
                found[end] = instance.space().dump(parsed)
    return Hints(found.get("source"), target_certificate=found.get("target"))


def _hinted(subject: Subject, sizes: Shape, tally: Tally) -> Iterator[tuple[Problem, Hints]]:
    """Instances of the least sizes at which z3 thinks the rule may fail, if the searches do not reach those."""
    bounds = subject.problem.dimensions()
    dimensions = {
        name: max(sizes.get(name, 0), least, 1 if most is None else min(most, 2))
        for name, (least, most) in bounds.items()
    }
    if max(dimensions.values(), default=0) <= REACHED_BY_SEARCHES:
        return iter(())
    tally.note += (
        f"; z3 saw no way for it to fail below {describe_shape({n: s for n, s in sizes.items() if n in bounds})}"
    )
    return _drawn_near(subject, dimensions)


def _drawn_near(subject: Subject, dimensions: Shape) -> Iterator[tuple[Problem, Hints]]:
    rng = random.Random(0)
    for attempt in range(_HINTED_DRAWS if math.prod(dimensions.values()) <= _LARGEST_HINT else 0):
        larger = {name: size + (size > REACHED_BY_SEARCHES) * (attempt % 3) for name, size in dimensions.items()}
        with suppress(OutsideShape, InvalidInstance, TooLarge):
            shape = wide_shape(subject.problem, subject.shapes(larger), rng, ())
            # A dense graph or a square table on thousands of items would fill the memory.
            is_dense = attempt % 4 == 3 and max(larger.values()) <= _LARGEST_DENSE_HINT
            yield draw(subject.problem, shape, WideChooser(rng, ()) if is_dense else TailChooser(rng)), NO_HINTS


def _settings_of(subject: Subject, shape: Shape) -> frozenset[str]:
    return frozenset(
        field.drawn_with for field in subject.problem.fields.values() if field.drawn_with in shape and field.drawn_with
    )


def variants_of(subject: Subject, seed: int) -> list[tuple[frozenset[str], Iterator[Problem]]]:
    """Each set of optional fields that needs a proof of its own, with sample instances that have those fields."""
    shapes = subject.shapes({name: max(least, 1) for name, (least, _) in subject.problem.dimensions().items()})
    kinds = dict.fromkeys(_settings_of(subject, shape) for shape in shapes)
    return [(settings, _samples(subject, settings, random.Random(seed))) for settings in kinds]


def _samples(subject: Subject, settings: frozenset[str], rng: random.Random) -> Iterator[Problem]:
    """Instances of many sizes inside the hypotheses."""
    repairs = Repairs(subject, rng)
    for largest in _SAMPLE_SIZES:
        for attempt in range(_DRAWS):
            shapes = subject.shapes(random_dimensions(subject.problem, rng, largest + attempt // 10))
            shape = rng.choice([shape for shape in shapes if _settings_of(subject, shape) == settings])
            source = None
            with suppress(OutsideShape):
                source = random_instance(subject.problem, shape, rng)
                if rng.random() < 0.3 and not subject.hypotheses:
                    source = with_other_vertex_names(source, rng)
            is_outside = not subject.admits(source) if source is not None else bool(subject.problem._domain)
            if is_outside and attempt % 5 == 4 and repairs.work < _REPAIR_WORK:
                source = (repairs.instance(shape) or [source])[0]
            if source is not None and subject.admits(source):
                yield source
                break
