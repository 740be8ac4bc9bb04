"""Solutions written by people and by solvers."""

import re
from pathlib import Path
from typing import Any

from reductions.errors import InputError
from reductions.formats.json_text import parse_json
from reductions.formats.text import display_name, read_text, whole_number
from reductions.problems import Problem


def solution_text(argument: str) -> tuple[str, str]:
    """The text of a solution that is given in a file or on the spot, and what to call it."""
    inline = re.fullmatch(r"\s*\[.*\]\s*|[\d\s,]+", argument, re.DOTALL)
    if inline and (len(argument) > 200 or not Path(argument).exists()):
        return argument, "the solution"
    return read_text(argument), display_name(argument)


def parse_solution(text: str, instance: Problem) -> Any:
    """A JSON list, the output of `solve --json`, or numbers with spaces or commas between them."""
    if not text.strip():
        raise InputError("it is empty; write [] to choose nothing")
    if text.lstrip()[0] not in "[{":
        return instance.space().load([whole_number(token) for token in text.replace(",", " ").split()])
    data = parse_json(text)
    if isinstance(data, dict):
        data = data.get("solution")
        if data is None:
            raise InputError("it holds no solution; expected a list, or an object with the key 'solution'")
    if isinstance(data, list) and any(isinstance(item, bool) for item in data):
        raise InputError("true and false are not indices; list the chosen ones")
    return instance.space().load(data)
