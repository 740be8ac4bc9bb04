"""The result of a check, `CheckResult`, and the account of what each method covered, `Coverage`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any, Literal

from reductions.display import Displayed
from reductions.problems.chooser import Shape
from reductions.problems.shapes import describe_shape
from reductions.wording import counted
from verify.checking.counterexamples.text import BLAME, failure_lines
from verify.checking.subjects.subject import Counterexample, Subject
from verify.checking.tasks.options import ALL_SIZES
from verify.checking.tasks.tally import ProofSummary, ShapeEntry, Tally
from verify.checking.verdicts.covered_sizes import every_instance_with

Verdict = Literal["holds", "refuted", "undecided"]
_SAMPLES = ("random", "wide")


@dataclass(frozen=True)
class Coverage:
    """What one method covered. The symbolic method counts the sample instances of the shapes that it proved."""

    method: str
    verdict: Verdict
    yes: int
    no: int
    other: int
    """Instances that are no yes/no question."""
    outside: int
    """Instances that break a hypothesis."""
    skipped: int
    """Instances that could not be checked in full. They count for nothing."""
    sizes: str
    shapes: tuple[ShapeEntry, ...]
    note: str

    @property
    def counts(self) -> str:
        parts = [f"{self.other:,} checked"] if self.other else []
        parts += [f"{self.yes:,} yes, {self.no:,} no"] if self.yes or self.no or not parts else []
        return ", ".join(parts + ([f"{self.skipped:,} skipped"] if self.skipped else []))


@dataclass(frozen=True)
class CheckResult(Displayed):
    rule: str
    verdict: Verdict
    coverage: tuple[Coverage, ...]
    counterexample: Counterexample | None = None
    reason: str | None = None
    """Why the verdict is `undecided`."""
    warnings: tuple[str, ...] = ()
    proved: str | None = None
    """The instances of which every one is covered, such as "at most 6 numbers", or "all sizes"."""
    all_sizes: bool = False
    why_not_all_sizes: str | None = None
    target_size: dict[str, str] | None = None
    """Bounds on the target's dimensions that are proved, as polynomials in the source's."""
    obligations: tuple[str, ...] = ()
    """What a proof for all sizes showed, in words."""
    only_searched: tuple[str, ...] = ()
    """The rule's declarations that were tested on the instances searched, and are not proved."""
    search_limits: str = ""
    """What the searches left out, in brackets, where no proof says so."""
    left_out: tuple[str, ...] = ()
    """Valid instances that no check or proof covers, though `proved` does not say so."""

    @property
    def proved_for(self) -> str | None:
        return self.proved and f"proved for {'' if self.all_sizes else 'every instance with '}{self.proved}"

    @property
    def searched(self) -> str | None:
        """How many instances were tried one by one, and how large some were."""
        entries = [entry for entry in self.coverage if entry.method not in ("symbolic", ALL_SIZES)]
        if not (tried := sum(entry.yes + entry.no + entry.other for entry in entries)):
            return None
        shapes = [found["shape"] for entry in entries for found in entry.shapes]
        words = [counted(tried, "instances"), _some_with(shapes) if shapes else ""]
        return ", ".join(filter(None, words)) + self.search_limits

    def __str__(self) -> str:
        if self.counterexample:
            headline = f"{self.rule}: refuted, {BLAME[self.counterexample.blame]}"
            return "\n".join([headline, *failure_lines(self.counterexample), *(f"  {text}" for text in self.warnings)])
        covered = [f"  {entry.method}: {entry.counts}; {entry.sizes}" for entry in self.coverage]
        remarks = [f"  {text}" for text in (self.reason, *self.warnings) if text]
        proved = f"; {self.proved_for}" if self.proved else ""
        return "\n".join([f"{self.rule}: {self.verdict}{proved}", *covered, *remarks])

    def to_json(self) -> dict[str, Any]:
        return {
            "rule": self.rule,
            "verdict": self.verdict,
            "counterexample": self.counterexample and self.counterexample.to_json(),
            "coverage": [asdict(entry) | {"shapes": list(entry.shapes)} for entry in self.coverage],
            "reason": self.reason,
            "warnings": list(self.warnings),
            "proved": self.proved,
            "searched": self.searched,
            "all_sizes": self.all_sizes,
            "why_not_all_sizes": self.why_not_all_sizes,
            "target_size": self.target_size,
            "obligations": list(self.obligations),
            "only_searched": list(self.only_searched),
            "left_out": list(self.left_out),
        }


def coverage_of(subject: Subject, method: str, tallies: Sequence[Tally], remark: str = "") -> Coverage:
    if method == ALL_SIZES:
        return _of_all_sizes(tallies[0])
    answers = answers_in(tallies)
    shapes, _ = covered_shapes(method, tallies)
    note = next(filter(None, (tally.note for tally in tallies)), "")
    note = "; ".join(filter(None, ["the time ran out" * any(tally.is_cut_short for tally in tallies), note]))
    obstacle = next(filter(None, (tally.obstacle for tally in tallies)), "")
    refuted = any(tally.suspect for tally in tallies)
    if not refuted and not obstacle and (gap := gap_in(answers, subject.needs_both_answers and method != "instance")):
        obstacle = f"{gap}: {note}" if note else gap
    verdict: Verdict = "refuted" if refuted else "undecided" if obstacle else "holds"
    yes, no, other, outside, skipped = (answers[name] for name in ("yes", "no", "checked", "outside", "skipped"))
    sizes, note = _sizes(subject, method, tallies), obstacle or "; ".join(filter(None, [note, remark]))
    return Coverage(method, verdict, yes, no, other, outside, skipped, sizes, tuple(shapes), note)


def all_sizes_text(proof: ProofSummary) -> str:
    return "all sizes" + (f" ({'; '.join(proof['provisos'])})" if proof["provisos"] else "")


def _of_all_sizes(tally: Tally) -> Coverage:
    """The instances that are counted are those on which the reading was compared with CPython."""
    verdict: Verdict = "refuted" if tally.suspect else "holds" if tally.proof else "undecided"
    sizes = all_sizes_text(tally.proof) if tally.proof else "not proved for all sizes"
    note = tally.note or tally.obstacle or "the time ran out" * tally.is_cut_short
    yes, no, other = (tally.answers.get(answer, 0) for answer in ("yes", "no", "checked"))
    return Coverage(ALL_SIZES, verdict, yes, no, other, 0, 0, sizes, (), note)


def answers_in(tallies: Sequence[Tally]) -> Counter[str]:
    return sum((Counter(tally.answers) for tally in tallies), Counter())


def provisos_in(tallies: Sequence[Tally]) -> list[str]:
    return list(dict.fromkeys(proviso for tally in tallies for proviso in tally.provisos))


def gap_in(answers: Counter[str], needs_both: bool) -> str | None:
    """Why these answers are too few to say anything, or None."""
    if not answers["yes"] + answers["no"] + answers["checked"]:
        return "no instance that meets the hypotheses was checked in full"
    if needs_both and not (answers["yes"] and answers["no"]):
        return f"only {'yes' if answers['yes'] else 'no'}-instances were met, which says too little"
    return None


def covered_shapes(method: str, tallies: Sequence[Tally]) -> tuple[list[ShapeEntry], list[ShapeEntry]]:
    """A method's shapes, and those that it found empty. A sample has one: the largest size of each dimension."""
    entries = [entry for tally in tallies for entry in tally.shapes]
    if method in _SAMPLES and entries:
        return [{"shape": {name: max(entry["shape"][name] for entry in entries) for name in entries[0]["shape"]}}], []
    if method != "exhaustive":
        return entries, [{"shape": shape, "bound": None} for tally in tallies for shape in tally.empty]
    reached: dict[str, ShapeEntry] = {}
    inhabited = set()
    for entry in entries:  # A shape's entries have ever larger numbers, and one counts only after all those before.
        key = describe_shape(entry["shape"])
        if entry["complete"] and entry["above"] == (reached[key]["bound"] if key in reached else -1):
            reached[key] = {"shape": entry["shape"], "bound": entry["bound"]}
            inhabited |= set() if entry["is_empty"] else {key}
    empty: list[ShapeEntry] = [entry for key, entry in reached.items() if key not in inhabited]
    return [entry for key, entry in reached.items() if key in inhabited], empty


def _some_with(shapes: Sequence[Shape]) -> str:
    """The largest size of each dimension, in words. They need not come from the same instance."""
    common = [name for name in shapes[0] if all(name in shape for shape in shapes)]
    largest = {name: max(shape[name] for shape in shapes) for name in common}
    things = [counted(size, name.replace("_", " ")) for name, size in largest.items() if name.endswith("s")]
    return ", ".join(f"some with {words}" for words in things or [f"{name} = {size}" for name, size in largest.items()])


def _sizes(subject: Subject, method: str, tallies: Sequence[Tally]) -> str:
    entries, empty = covered_shapes(method, tallies)
    if not entries:
        return "no shape"
    if method in _SAMPLES:
        return ": ".join(filter(None, ["a sample", _some_with([entries[0]["shape"]])]))
    if method == "instance":
        return describe_shape(entries[0]["shape"])
    return every_instance_with(subject, entries, empty, provisos_in(tallies))
