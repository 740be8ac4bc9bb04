"""From a path to an instance: find the format by content, then apply the caller's choices."""

import warnings
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from reductions import catalogue
from reductions.errors import InputError, TooLarge
from reductions.formats.document import Document, Reading
from reductions.formats.json_text import format_json
from reductions.formats.options import Caution, ReadOptions
from reductions.formats.recognition import recognise
from reductions.formats.text import display_name, read_bytes, write_text
from reductions.limits import brief
from reductions.problems import BUILT_IN, Problem
from reductions.problems.allocation import Allocation
from reductions.problems.problem import sizes_of


def read(
    path: str | Path,
    *,
    problem: str | type[Problem] | None = None,
    k: int | None = None,
    encoding: str | None = None,
    header: bool | None = None,
    names: str | int | None = None,
    sheet: str | int | None = None,
    transpose: bool = False,
    best: str | None = None,
) -> Problem:
    """The instance in a file. `problem` and `k` supply what the file does not say, or override what it does.

    For a problem of your own, `problem` is its class. The other keywords are the command's options of the same names,
    and settle how a file is meant. Where the reader leaves something out, or has to choose between two readings, it
    says so in a warning.
    """
    id, own = (problem.id, [problem]) if isinstance(problem, type) else (problem, [])
    options = ReadOptions(encoding, header, names, sheet, transpose, best)
    document = load(path, problem=id, k=k, options=options, also=own)
    for note in document.notes:
        if isinstance(note, Caution):
            warnings.warn(f"{display_name(path)}: {note}", stacklevel=2)
    return document.instance


def write(instance: Problem, path: str | Path) -> None:
    """Save an instance as JSON, whole or not at all."""
    write_text(path, format_json(instance.to_json()) + "\n")


def load(
    path: str | Path,
    *,
    problem: str | None = None,
    k: int | None = None,
    options: ReadOptions | None = None,
    also: Iterable[type[Problem]] = (),
    default_problem: str | None = None,
) -> Document:
    """`also` are a user's problems. `default_problem` serves where the file names none."""
    data, extra, options = read_bytes(path), list(also), options or ReadOptions()
    asked = problem or default_problem
    wanted = catalogue.problem(asked, extra) if asked else None
    try:
        reading = recognise(data, options, wanted)
        if unused := options.given() - reading.options:
            raise InputError(f"--{min(unused)} does not apply to {reading.kind or 'our JSON'}")
        id = problem or (reading.problem if reading.kind is None else None) or default_problem or reading.problem
        if id is None:
            raise InputError(f"it does not say which problem it is; pass --problem, such as {_candidates(reading)}")
        document = _complete(reading, _named_in_a_file(id, extra), k)
    except InputError as error:
        raise (TooLarge if isinstance(error, TooLarge) else InputError)(f"{display_name(path)}: {error}") from None
    if asked is None and reading.kind and document.instance.has_objective:
        return replace(document, notes=(*document.notes, f"it is read as {id}; --problem chooses another"))
    return document


def _named_in_a_file(id: str, own: list[type[Problem]]) -> type[Problem]:
    try:
        return catalogue.problem(id, own)
    except InputError as error:
        remedy = "For a problem of your own, pass --rule FILE.py, or in Python its class as `problem`"
        raise InputError(f"{error}{'' if str(error).endswith('?') else '.'} {remedy}") from None


def _fits(reading: Reading, problem: type[Problem]) -> bool:
    """No format but our own holds decisions or arcs."""
    is_special = problem.id.startswith("decision") or getattr(problem.fields.get("graph"), "is_directed", False)
    return set(reading.fields) <= set(problem.fields) and not (reading.kind and is_special)


def _candidates(reading: Reading) -> str:
    fitting = [id for id, problem in BUILT_IN.items() if _fits(reading, problem)]
    return ", ".join(fitting or BUILT_IN)


def _complete(reading: Reading, problem: type[Problem], k: int | None) -> Document:
    fields, notes = dict(reading.fields), list(reading.notes)
    if reading.kind and not _fits(reading, problem):
        raise InputError(
            f"this is {reading.kind}, which is no instance of {problem.id}; it fits {_candidates(reading)}"
        )
    if reading.kind and reading.problem == "set-cover" and problem.id != reading.problem:
        notes.append(Caution(f"the file's columns are read as the sets of {problem.id}, and its rows as the elements"))
    if k is not None:
        if "k" not in problem.fields:
            raise InputError(f"{problem.id} has no k, so --k does not apply")
        if "budget" in fields:
            notes.append("k takes the place of the budget, and the costs are not used")
        elif "costs" in fields:
            notes.append(Caution("with k, the costs are not used; to use them, give a budget instead"))
        fields = {name: value for name, value in fields.items() if name not in ("costs", "budget")} | {"k": k}
    if "k" in problem.fields and set(fields) <= set(problem.fields) - {"k", "budget", "costs"}:
        raise InputError(f"{problem.id} needs k, which the file does not give; pass --k")
    instance = problem(**fields)
    if isinstance(instance, Allocation):
        if not instance.values and not reading.origin:
            raise InputError("values: there is no agent")
        if instance.scale:
            notes.append(f"values, and so utilities, are multiplied by {brief(instance.scale)} to make them whole")
        if sizes_of(instance).get("k", 0) > instance.item_count:
            notes.append(f"k is more than the number of goods, {instance.item_count:,}, so all can be chosen")
    return Document(instance, reading.origin, tuple(notes), reading.full_committees)
