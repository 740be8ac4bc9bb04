"""Solutions written by people: by index, or by the names of goods, agents and vertices."""

import csv
import os
import re
from collections.abc import Sequence
from typing import Any

from reductions.errors import InputError
from reductions.formats.json_text import parse_json
from reductions.formats.text import display_name, read_text, whole_number
from reductions.limits import brief
from reductions.problems import Problem
from reductions.problems.allocation import Allocation, PrivateGoods, PublicGoods
from reductions.wording import suggestion

_NUMBERS = re.compile(r"[\d\s,]+")


def solution_text(argument: str) -> tuple[str, str | None]:
    """The text of a solution that is given in a file or on the spot, and the file's name."""
    is_path = argument == "-" or re.fullmatch(r"[^\[{,]*(\.[A-Za-z]\w{0,4}|[/\\][^,]*\w)|", argument)
    if os.path.exists(argument) or (is_path and not re.search(r"\d/\d", argument)):
        return read_text(argument), display_name(argument)
    return argument, None


def parse_solution(text: str, instance: Problem) -> Any:
    """JSON, the output of `solve --json`, or numbers or names with commas or line breaks between them."""
    if not text.strip():
        raise InputError("it is empty; write [] to choose nothing")
    data: Any
    if _NUMBERS.fullmatch(text):
        data = [whole_number(token) for token in text.replace(",", " ").split()]
    elif text.lstrip()[0] not in "[{":
        data = [
            cell.strip() for row in csv.reader(text.split("\n"), skipinitialspace=True) for cell in row if cell.strip()
        ]
    else:
        data = parse_json(text)
    if isinstance(data, dict) and not (isinstance(instance, PrivateGoods) and data and "solution" not in data):
        data = data.get("solution")
        if data is None:
            raise InputError("it holds no solution; expected a list, or an object with the key 'solution'")
    if isinstance(data, list) and any(isinstance(item, bool) for item in data):
        raise InputError("true and false are not indices; list the chosen ones")
    return instance.space().load(_by_index(data, instance) if isinstance(instance, Allocation) else data)


def index_doubt(text: str, instance: Problem) -> str | None:
    """Bare numbers are indices, also where the goods are themselves named by numbers."""
    if not isinstance(instance, PublicGoods) or not instance.goods or not _NUMBERS.fullmatch(text.strip(" \n[]")):
        return None
    ids = [name.partition(": ")[0] for name in instance.goods]
    given = re.findall(r"\d+", text)
    if all(number in ids for number in given) and any(str(ids.index(number)) != number for number in given):
        return f"numbers count the goods from 0; to give the file's own ids, quote them, as in '[\"{given[0]}\"]'"
    return None


def _index(name: Any, names: Sequence[str], what: str) -> Any:
    """A Pabulib project, named "12: Park", also answers to "12" and to "Park"."""
    if not isinstance(name, str):
        return name
    wanted = name.casefold()
    found = [index for index, known in enumerate(names) if known == name]
    found = found or [
        i for i, known in enumerate(names) if wanted in (known.casefold(), *known.casefold().split(": ", 1))
    ]
    if len(found) > 1:
        raise InputError(f"{brief(name)} names more than one {what}; give its index, one of {brief(found)}")
    if not found:
        raise InputError(f"there is no {what} {brief(name)}; {suggestion(name, names)}")
    return found[0]


def _by_index(data: Any, instance: Allocation) -> Any:
    goods = [instance.name_of(instance.item_dimension, j) for j in range(instance.item_count)]
    if isinstance(instance, PublicGoods) and isinstance(data, list):
        return [_index(name, goods, "good") for name in data]
    if not isinstance(instance, PrivateGoods):
        return data
    agents = [instance.name_of("agents", row) for row in instance.owner_rows]
    if isinstance(data, list) and data and all(isinstance(bundle, list) for bundle in data):
        if len(data) != len(agents):
            raise InputError(f"expected an owner for each good, or a bundle for each of the {len(agents)} agents")
        data = dict(enumerate(data))
    if not isinstance(data, dict):
        return [_index(name, agents, "agent") for name in data] if isinstance(data, list) else data
    if all(isinstance(bundle, list) for bundle in data.values()):
        pairs = [(good, agent) for agent, bundle in data.items() for good in bundle]
    else:
        pairs = list(data.items())
    owners: dict[int, Any] = {}
    for good, agent in pairs:
        if type(j := _index(good, goods, "good")) is not int or not 0 <= j < len(goods):
            raise InputError(f"there is no good {brief(good)}")
        if j in owners:
            raise InputError(f"{brief(goods[j])} is given out twice")
        owners[j] = _index(agent, agents, "agent")
    if unowned := [name for j, name in enumerate(goods) if j not in owners]:
        raise InputError(f"{brief(unowned[0])} has no owner, and every good needs one")
    return [owners[j] for j in range(len(goods))]
