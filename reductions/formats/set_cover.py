"""Set cover files: OR-Library's, listed by element or, as its rail files are, by set; and Steiner triple systems.

All start with two counts, the last in the opposite order, so the rest of the file decides which it is.
"""

from collections.abc import Iterator
from contextlib import suppress

from reductions.errors import InputError
from reductions.formats.document import Reading
from reductions.formats.text import whole_number
from reductions.limits import brief, require_count
from reductions.wording import counted

Line = tuple[int, list[int]]


def integer_lines(text: str) -> list[Line]:
    """The lines that are not blank, each with its number."""
    lines = [(number, line.split()) for number, line in enumerate(text.split("\n"), 1)]
    return [(number, [whole_number(token, f"line {number}") for token in tokens]) for number, tokens in lines if tokens]


def read_set_cover(text: str) -> Reading:
    lines = integer_lines(text)
    stream = [(number, value) for number, values in lines for value in values]
    if len(stream) < 2 or min(stream[0][1], stream[1][1]) < 0:
        raise InputError("a set cover file starts with two counts")
    for _, size in stream[:2]:
        require_count(size, "sets or elements")
    with suppress(InputError):
        return _steiner(lines)
    kind = "set cover file"
    try:
        costs, memberships = _or_library(iter(stream))
    except InputError:
        if _lists_sets(lines):
            kind = "set cover file in OR-Library's rail format, with a line for each set"
            costs, memberships = _rail(lines)
        elif sum(len(values) == 3 for _, values in lines) * 2 > len(lines):  # Its complaint is the apter one.
            return _steiner(lines)
        else:
            raise
    if any(cost != 1 for cost in costs):
        raise InputError(
            f"this is a weighted {kind} (costs from {brief(min(costs))} to {brief(max(costs))}), but "
            "set-cover counts sets and would drop the costs; use a file whose costs are all 1"
        )
    return _reading(len(costs), memberships)


def _lists_sets(lines: list[Line]) -> bool:
    """Whether each line after the first is a cost, a count, and that many elements."""
    rows = [values for _, values in lines[1:]]
    return len(lines[0][1]) == 2 and bool(rows) and all(len(row) > 1 and row[1] == len(row) - 2 for row in rows)


def _rail(lines: list[Line]) -> tuple[list[int], list[list[tuple[int, int]]]]:
    elements, sets = lines[0][1]
    if len(lines) - 1 != sets:
        raise InputError(
            f"read in OR-Library's rail format, it announces {counted(sets, 'sets')}, but {len(lines) - 1} follow"
        )
    memberships: list[list[tuple[int, int]]] = [[] for _ in range(elements)]
    for holder, (number, (_, _, *members)) in enumerate(lines[1:], 1):
        for element in members:
            if not 1 <= element <= elements:
                raise InputError(
                    f"line {number}: there is no element {brief(element)}; they are numbered 1 to {elements}"
                )
            memberships[element - 1].append((number, holder))
    return [values[0] for _, values in lines[1:]], memberships


def _steiner(lines: list[Line]) -> Reading:
    for index, (number, values) in enumerate(lines):
        if len(values) != (3 if index else 2):
            raise InputError(f"line {number}: a Steiner triple file has two counts and then three sets on each line")
    sets, elements = lines[0][1]
    if len(lines) - 1 != elements:
        raise InputError(f"the header announces {counted(elements, 'triples')}, but {len(lines) - 1} follow")
    return _reading(sets, [[(number, value) for value in values] for number, values in lines[1:]])


def _or_library(stream: Iterator[tuple[int, int]]) -> tuple[list[int], list[list[tuple[int, int]]]]:
    def take(what: str) -> tuple[int, int]:
        token = next(stream, None)
        if token is None:
            raise InputError(f"read as an OR-Library file, it ends before {what}; is it cut off?")
        if token[1] < 0:
            raise InputError(f"line {token[0]}: {brief(token[1])} is negative")
        return token

    elements, sets = take("its header")[1], take("its header")[1]
    costs = [take(f"the cost of set {j + 1}")[1] for j in range(sets)]
    memberships = []
    for element in range(1, elements + 1):
        what = f"the sets of element {element} of {elements}"
        memberships.append([take(what) for _ in range(take(what)[1])])
    if extra := next(stream, None):
        raise InputError(f"line {extra[0]}: numbers follow the {counted(elements, 'elements')} of the header")
    return costs, memberships


def _reading(set_count: int, memberships: list[list[tuple[int, int]]]) -> Reading:
    sets: list[list[int]] = [[] for _ in range(set_count)]
    for element, holders in enumerate(memberships):
        for line, holder in holders:
            if not 1 <= holder <= set_count:
                raise InputError(f"line {line}: there is no set {brief(holder)}; they are numbered 1 to {set_count}")
            sets[holder - 1].append(element)
    return Reading("set-cover", {"elements": len(memberships), "sets": sets}, kind="a set cover file")
