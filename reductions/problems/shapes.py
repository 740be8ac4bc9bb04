"""The shapes that a problem's instances come in, and drawing an instance of one."""

from collections.abc import Iterator
from itertools import product
from typing import Any, TypeVar

from reductions.errors import InputError, InvalidInstance
from reductions.problems.allocation_fields import Multiplicities
from reductions.problems.chooser import Chooser, OutsideDomain, OutsideShape, Shape
from reductions.problems.fields import Parameter
from reductions.problems.number_fields import DENOMINATOR
from reductions.problems.problem import Problem, sizes_of, unknown_dimension
from reductions.wording import suggestion

P = TypeVar("P", bound=Problem)


def dimension_choices(problem: type[Problem], total: int) -> Iterator[dict[str, int]]:
    """The ways for the dimensions to add up to `total`. Only small totals have empty dimensions."""
    bounds = problem.dimensions()
    floor = int(total > len(bounds) + 2)
    ranges = [range(max(least, floor), min(total, most or total) + 1) for least, most in bounds.values()]
    return (dict(zip(bounds, sizes)) for sizes in _adding_up(ranges, total))


def _adding_up(ranges: list[range], total: int) -> Iterator[tuple[int, ...]]:
    if not ranges:
        yield from [()] * (total == 0)
        return
    for first in ranges[0]:
        if first <= total:
            yield from ((first, *rest) for rest in _adding_up(ranges[1:], total - first))


def shapes_with(problem: type[Problem], dimensions: Shape) -> list[dict[str, int]]:
    """Every shape with these dimensions: each k, with and without multiplicities, and so on."""
    combinations = product(*(field.settings(dimensions) for field in problem.fields.values()))
    return [{**dimensions, **{k: v for setting in settings for k, v in setting.items()}} for settings in combinations]


def parameters_in(problem: type[Problem], shape: Shape) -> list[Parameter]:
    """The fields such as k that are a setting of this shape."""
    fields = problem.fields.values()
    return [
        field for field in fields if isinstance(field, Parameter) and field.name in shape and not field.is_dimension
    ]


def weight_of(problem: type[Problem], shape: Shape) -> int:
    """The order in which searches take shapes: by the sum of the dimensions, with the less telling ones put off."""
    sizes = [shape[name] for name in problem.dimensions()]
    extreme = any(not 0 < shape[field.name] < field.top(shape) for field in parameters_in(problem, shape))
    thin = len(sizes) > 1 and min(sizes) <= 1
    return sum(sizes) + 2 * extreme + thin + len({"budget", "multiplicity"} & set(shape))


def shapes_matching(problem: type[Problem], wanted: Shape) -> list[dict[str, int]]:
    """The shapes that a user's partial description stands for. It must give every dimension.

    With two graphs, "vertices" gives the size of both. A budget and multiplicities must be asked for.
    """
    bounds = problem.dimensions()
    shared = {name: wanted[alias] for alias, names in problem._aliases.items() if alias in wanted for name in names}
    wanted = shared | {name: size for name, size in wanted.items() if name not in problem._aliases}
    largest = dict.fromkeys(bounds, 2)
    known = {name for shape in shapes_with(problem, largest) for name in shape}
    for name in wanted:
        if name not in known:
            raise InputError(f"a shape of {problem.id} has no {name!r}; {suggestion(name, known)}")
    if missing := [name for name in bounds if name not in wanted]:
        raise InputError(f"a shape of {problem.id} needs {' and '.join(missing)}, as in {describe_shape(largest)}")
    dimensions = {name: wanted[name] for name in bounds}
    shapes = [dimensions]
    for field in problem.fields.values():
        settings = field.settings(dimensions)
        given = {name: wanted[name] for setting in settings for name in setting if name in wanted}
        if len(given) > 1:
            raise InputError(f"a shape has only one of {' and '.join(given)}")
        usual = [s for s in settings if not s or field.name in s or f"with_{field.name}" in s]
        options = [given] if given else usual or settings
        shapes = [shape | option for shape in shapes for option in options]
    return shapes


def describe_shape(shape: Shape) -> str:
    return ",".join(f"{name}={value}" for name, value in shape.items())


def draw(problem: type[P], shape: Shape, chooser: Chooser) -> P:
    """An instance of the shape, or `OutsideShape` if the chooser's choices give none."""
    fields: dict[str, Any] = {}
    present = {name for name, field in problem.fields.items() if not field.optional or field.drawn_with in shape}
    # Another field may hold indices below a parameter that is absent, and so counts as 0.
    shape = {**{name: 0 for name, field in problem.fields.items() if name not in present}, **shape}
    if any(field.has_fractions for field in problem.fields.values()):  # Any fractions have a common denominator.
        shape = {**shape, DENOMINATOR: chooser.number() + 1}
    for name, field in problem.fields.items():
        if name in present:
            try:
                fields[name] = field.draw(shape, chooser)
            except KeyError as error:
                raise unknown_dimension(problem, name, error) from None
        if isinstance(field, Multiplicities):
            shape = {**shape, "population": sum(fields.get(name, [shape["agents"]]))}
    try:
        instance = problem(**fields)
    except InvalidInstance:
        raise (OutsideDomain if problem._domain else OutsideShape) from None
    chooser.require(all(sizes_of(instance)[name] == shape[name] for name in problem.dimensions()))
    return instance
