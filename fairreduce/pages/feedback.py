"""A page for the author of each graded submission, and an index for the teacher."""

import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from fairreduce.pages.listing import highlighted
from fairreduce.pages.rendering import render
from reductions import InputError
from reductions.formats.document import instance_from_json
from reductions.formats.text import make_folder, read_text, write_text
from verify import Counterexample
from verify.campaigns import Assignment, Feedback, Grade

_LONGEST_LISTING = 50_000
_OF_A_DIRECTION = re.compile(r"(?:after `|with no `|`)(forward|backward)`(?: map(?=,))?,? ")


def _obligations_by_part(obligations: tuple[str, ...]) -> dict[str, list[str]]:
    """Under "forward", "backward" and "code". The lemmas are listed apart, so their own duties are left out."""
    found: dict[str, list[str]] = {"forward": [], "backward": [], "code": []}
    for text in (text for text in obligations if not text.startswith(("the lemma “", "for the rival"))):
        lead = _OF_A_DIRECTION.match(text)
        found[lead[1] if lead else "code"].append(text[lead.end() :] if lead and text[0] != "`" else text)
    return found


def _counterexample(feedback: Feedback) -> Counterexample | None:
    """Rebuilt from its JSON, so that none of the submission's code runs here."""
    with suppress(InputError):
        if found := feedback.counterexample:
            source, target = (found[end] and instance_from_json(found[end]) for end in ("source", "target"))
            details = {key: found[key] for key in ("solution", "mapped", "place")}
            return Counterexample(found["blame"], found["reason"], source, target, **details)
    return None


def _page(grade: Grade, feedback: Feedback, assignment: Assignment) -> str:
    code, lines = "", re.findall(rf"{re.escape(feedback.path.name)}, line (\d+)", grade.reason + feedback.summary)
    with suppress(InputError):
        code = read_text(feedback.path)[:_LONGEST_LISTING]
    return render(
        "feedback.html",
        grade=grade,
        feedback=feedback,
        assignment=assignment,
        failure=_counterexample(feedback),
        obligations=_obligations_by_part(tuple(feedback.obligations)),
        code=highlighted(code, list(map(int, lines))),
        root=None,
    )


def write_feedback(folder: Path, results: Sequence[tuple[Grade, Feedback]], assignment: Assignment) -> None:
    """A page is named after its submission, as `ann/rule.py.html`, and links to no other."""
    for grade, feedback in results:
        make_folder((path := folder / f"{grade.file}.html").parent)
        write_text(path, _page(grade, feedback, assignment))
    grades = [grade for grade, _ in results]
    write_text(folder / "index.html", render("grades.html", grades=grades, assignment=assignment, root=None))
