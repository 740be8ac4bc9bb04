"""From a path to an instance: find the format by content, then apply the caller's choices."""

from collections.abc import Iterable
from pathlib import Path

from reductions import catalogue
from reductions.errors import InputError, TooLarge
from reductions.formats.document import Document, Reading, read_document
from reductions.formats.json_text import format_json, parse_json
from reductions.formats.set_cover import read_set_cover
from reductions.formats.text import decode, display_name, read_bytes, write_text
from reductions.problems import Problem


def read(path: str | Path, *, problem: str | None = None, k: int | None = None, encoding: str | None = None) -> Problem:
    """The instance in a file. `problem` and `k` supply what the file does not say, or override what it does."""
    return load(path, problem=problem, k=k, encoding=encoding).instance


def write(instance: Problem, path: str | Path) -> None:
    """Save an instance as JSON, whole or not at all."""
    write_text(path, format_json(instance.to_json()) + "\n")


def load(
    path: str | Path,
    *,
    problem: str | None = None,
    k: int | None = None,
    encoding: str | None = None,
    also: Iterable[type[Problem]] = (),
    default_problem: str | None = None,
) -> Document:
    """`also` are a user's problems. `default_problem` serves where the file names none."""
    data = read_bytes(path)
    try:
        reading = _recognise(decode(data, encoding))
        return _complete(reading, problem or reading.problem or default_problem, k, also)
    except InputError as error:
        raise (TooLarge if isinstance(error, TooLarge) else InputError)(f"{display_name(path)}: {error}") from None


def _recognise(text: str) -> Reading:
    start = text.lstrip()[:1]
    if not start:
        raise InputError("the file is empty")
    if start in "{[":
        return read_document(parse_json(text))
    if start.isdigit():
        return read_set_cover(text)
    raise InputError("the format is not recognised; expected JSON, or an OR-Library or Steiner triple set cover file")


def _complete(reading: Reading, id: str | None, k: int | None, also: Iterable[type[Problem]]) -> Document:
    if id is None:
        raise InputError("the file does not say which problem it is; add the key 'problem', or pass --problem")
    problem = catalogue.problem(id, also)
    fields = dict(reading.fields)
    if k is not None:
        if "k" not in problem.fields:
            raise InputError(f"{id} has no k, so --k does not apply")
        fields = {name: value for name, value in fields.items() if name not in ("costs", "budget")} | {"k": k}
    if "k" in problem.fields and set(fields) <= set(problem.fields) - {"k", "budget", "costs"}:
        raise InputError(f"{id} needs k, which the file does not give; pass --k")
    return Document(problem(**fields), reading.origin, reading.notes)
