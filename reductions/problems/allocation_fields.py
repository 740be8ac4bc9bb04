"""Fields that only the allocation models need."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import chain, pairwise
from typing import Any

from reductions.errors import InvalidInstance
from reductions.limits import brief
from reductions.problems.chooser import Chooser, Shape
from reductions.problems.fields import (
    Bounds,
    Field,
    ListOf,
    Names,
    Number,
    Parameter,
    Sizes,
    each_simpler,
    smaller_numbers,
)
from reductions.problems.parser import L, N, Parser
from reductions.problems.plain_parser import listed, natural, parse_each
from reductions.wording import counted, suggestion

Rows = tuple[tuple[tuple[int, ...], ...], ...]


class Multiplicities(Field[tuple[int, ...]]):
    """How many equal agents each row stands for. The shape's `multiplicity` is the most that is drawn."""

    setting = "multiplicity"

    def parse_with(self, value: Any, parser: Parser[N, L]) -> L:
        counts = parser.naturals(value, least=1)
        parser.has_length("agents", counts)
        return counts

    def settings(self, dimensions: Shape) -> list[dict[str, int]]:
        return [{}, {"multiplicity": 2}] if self.optional else [{"multiplicity": 2}]

    def draw(self, shape: Shape, chooser: Chooser) -> list[int]:
        return chooser.multiplicities(shape["agents"], shape["multiplicity"])

    def dump(self, value: tuple[int, ...]) -> list[int]:
        return list(value)

    def without(self, value: tuple[int, ...], dimension: str, index: int) -> Any:
        return value[:index] + value[index + 1 :] if dimension == "agents" else value

    def simpler(self, value: tuple[int, ...]) -> Iterator[Any]:
        yield None
        yield from each_simpler(value, lambda count: smaller_numbers(count, 1))


class KOrBudget(Parameter):
    """k, which shapes with the setting `budget` do without."""

    def settings(self, dimensions: Shape) -> list[dict[str, int]]:
        return super().settings(dimensions) + [{"budget": 1}] * bool(self.tied_by)


class SortedUtilities(ListOf[int]):
    """A leximin threshold: one entry for each agent, multiplicities counted, lowest first."""

    def __init__(self, total_of: str) -> None:
        super().__init__(Number(total_of), "population")

    def parse_with(self, value: Any, parser: Parser[N, L]) -> L:
        vector = parser.naturals(value)
        parser.require_sorted(vector, "must be sorted, lowest utility first")
        return vector

    def draw(self, shape: Shape, chooser: Chooser) -> Any:
        vector = super().draw(shape, chooser)
        chooser.require(all(low <= high for low, high in pairwise(vector)))
        return vector

    def dimensions(self) -> Bounds:
        return {}

    def entries(self, sizes: Mapping[str, int]) -> int:
        return sizes.get("population", 1)

    def without(self, value: tuple[int, ...], dimension: str, index: int) -> Any:
        return value[:index] + value[index + 1 :] if dimension == "agents" else value


def _no_alternative(least: int, width: int) -> str:
    return "an issue needs at least one alternative"


class DecisionValues(Field[Rows]):
    """`values[agent][issue][alternative]`. Issues may differ in width; `alternatives` is the widest."""

    has_numbers = True

    def parse_with(self, value: Any, parser: Parser[N, L]) -> L:
        def row(given: Any) -> L:
            issues = parser.each(given, parser.naturals)
            parser.has_length("issues", issues)
            return issues

        def check_width(j: N, issue: L, in_first_row: L) -> None:
            def uneven(width: int, wanted: int) -> str:
                return f"has length {width}, but issue {j} has {counted(wanted, 'alternatives')}"

            width = parser.length(issue)
            parser.require_at_most(1, width, "each issue has an alternative", _no_alternative)
            parser.require_equal(
                width, parser.length(in_first_row), "the rows agree on each issue's alternatives", uneven
            )

        rows = parser.each(value, row)
        first_row = parser.first(rows)
        parser.each(rows, lambda issues: parser.side_by_side(issues, first_row, check_width))
        parser.has_length("agents", rows)
        parser.has_longest("alternatives", first_row, least=1)
        return rows

    def draw(self, shape: Shape, chooser: Chooser) -> Any:
        widths = chooser.lengths(shape["issues"], 1, shape["alternatives"])
        return [[[chooser.number() for _ in range(width)] for width in widths] for _ in range(shape["agents"])]

    def dump(self, value: Rows) -> Any:
        return [[list(issue) for issue in row] for row in value]

    def dimensions(self) -> Bounds:
        return {"agents": (1, None), "issues": (0, None), "alternatives": (1, None)}

    def entries(self, sizes: Mapping[str, int]) -> int:
        return sizes["agents"] * sizes["issues"] * sizes["alternatives"]

    def without(self, value: Rows, dimension: str, index: int) -> Any:
        def kept(items: tuple[Any, ...], name: str) -> tuple[Any, ...]:
            return items[:index] + items[index + 1 :] if name == dimension else items

        return [
            [kept(issue, "alternatives") or issue for issue in kept(row, "issues")] for row in kept(value, "agents")
        ]

    def simpler(self, value: Rows) -> Iterator[Any]:
        return each_simpler(value, lambda row: each_simpler(row, lambda issue: each_simpler(issue, smaller_numbers)))

    def numbers(self, value: Rows) -> Iterable[int]:
        return chain.from_iterable(chain.from_iterable(value))

    def with_numbers(self, value: Rows, change: Callable[[int], int]) -> Any:
        return [[list(map(change, issue)) for issue in row] for row in value]


class Scale(Field[int]):
    """What fractional values were multiplied by to make them whole."""

    is_extra = True

    def parse(self, value: Any, sizes: Sizes) -> int:
        return natural(value, least=1)

    def draw(self, shape: Shape, chooser: Chooser) -> int:
        return chooser.among((1, 2, 3, 10, 100))

    def simpler(self, value: int) -> Iterator[Any]:
        yield None
        yield from smaller_numbers(value, 1)


def by_position(given: dict[str, Any]) -> dict[str, Any]:
    """Fields given as dicts of names, as lists. An agent values a good that her dict leaves out at 0."""
    values, costs, weights = given.get("values"), given.get("costs"), given.get("multiplicities")
    if isinstance(values, Mapping):
        agents = listed(given.get("agents") or list(values))
        given = given | {"agents": agents, "values": _in_order(values, agents, "values")}
        if isinstance(weights, Mapping):
            given["multiplicities"] = _in_order(weights, agents, "multiplicities", missing=1)
    rows = given.get("values")
    if isinstance(rows, list | tuple) and rows and all(isinstance(row, Mapping) for row in rows):
        named = costs if isinstance(costs, Mapping) else dict.fromkeys(chain.from_iterable(rows))
        goods = listed(given.get("goods") or list(named))
        given = given | {"goods": goods, "values": [_in_order(row, goods, "values", missing=0) for row in rows]}
    if isinstance(costs, Mapping) and given.get("goods"):
        given = given | {"costs": _in_order(costs, given["goods"], "costs")}
    return given


def _in_order(named: Mapping[Any, Any], names: list[Any], field: str, missing: int | None = None) -> list[Any]:
    names = list(parse_each(names, Names.one_name))
    by_text = {str(name): value for name, value in named.items()}
    if strangers := set(by_text) - set(names):
        raise InvalidInstance(
            f"{brief(min(strangers))} is not a known name; {suggestion(min(strangers), names)}", field
        )
    if missing is None and (absent := [name for name in names if name not in by_text]):
        raise InvalidInstance(f"nothing is given for {brief(absent[0])}", field)
    return [by_text.get(name, missing) for name in names]
