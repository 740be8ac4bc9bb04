"""What the headings and the numbers of a table suggest about it."""

import re
from itertools import pairwise

from reductions.formats.numbers import looks_numeric

TOTALS = ("total", "totals", "sum")
KEYWORDS = (*TOTALS, "cost", "costs", "budget", "k", "multiplicity")
_AGENT = (
    "(?:agent|voter|player|person|people|student|pupil|participant|respondent|user|member|employee|bidder|buyer|heir"
    "|reviewer|applicant|name|surname|id|index|row)s?"
)
_GOOD = "(?:good|item|object|course|project|candidate|alternative|resource)s?"
_TAG = r"(?:names?|ids?|no\.?|nr\.?|number|num|code|#)"
_OF_AGENTS = re.compile(
    rf"(?i)|#|no\.|nr\.?|unnamed.*|(?:{_AGENT}(?:[ _-]?{_TAG})?|(?:first|last|full)[ _]?name)(?: ?[/\\].*)?"
)
_OF_GOODS = re.compile(rf"(?i){_GOOD}(?:[ _-]?{_TAG})?(?: ?[/\\].*)?")
_OF_IDS = re.compile(r"(?i:.+[ _-]id)|.*[a-z](?:ID|Id)|.+\\.+")
_OF_VALUES = re.compile("(?i)(?:value|valuation|utility|score|points|bid|rating)s?")


def reads_as_name(text: str) -> bool:
    """Whether a table may use this as the name of an agent or good."""
    return bool(text.strip()) and not looks_numeric(text) and text.strip().lower() not in KEYWORDS


def heads_names(heading: str) -> bool:
    """Such as "agent", "Student ID", or a corner's "voter \\ project"."""
    return bool(_OF_AGENTS.fullmatch(heading) or _OF_IDS.fullmatch(heading))


def heads_goods(heading: str) -> bool:
    return _OF_GOODS.fullmatch(heading) is not None


def triple_columns(headings: list[str]) -> list[int] | None:
    """The columns of the agent, the good and the value, if there is just one of each."""
    found = [
        [i for i, text in enumerate(headings) if kind.fullmatch(text)] for kind in (_OF_AGENTS, _OF_GOODS, _OF_VALUES)
    ]
    return [columns[0] for columns in found] if all(len(columns) == 1 for columns in found) else None


def counts_up(cells: list[str]) -> bool:
    return any(cells == [str(first + i) for i in range(len(cells))] for first in (0, 1))


def likeness_to_ids(line: list[str], others: list[str]) -> int:
    """0 if a row or column of numbers looks like values, 1 if it may be ids, and 2 if it almost surely is."""
    if (
        len(line) < 2
        or len(set(line)) < len(line)
        or not all(c.isascii() and c.isdigit() and len(c) < 19 for c in line)
    ):
        return 0
    numbers = list(map(int, line))
    is_run = all(b == a + 1 for a, b in pairwise(numbers))
    longest = max((len(re.split("[.,/]", cell)[0]) for cell in others if looks_numeric(cell)), default=19)
    stands_out = len(set(map(len, line))) == 1 and len(line[0]) > max(longest, 2)
    if stands_out and is_run:
        return 2
    return int(stands_out or (is_run and len(line) > 2) or any(len(cell) > 1 and cell[0] == "0" for cell in line))
