"""The base of every problem."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import chain, takewhile
from typing import Any, ClassVar, NamedTuple, Self, TypeVar

from gadgets import Gadget
from reductions.display import Displayed
from reductions.errors import InputError, InvalidInstance, InvalidSolution, NotWhole, Slip, refusing_as_invalid
from reductions.limits import brief, long_integers
from reductions.problems.binding import Aliases, bound, dimensions_of
from reductions.problems.fields import Bounds, Demands, Field, ListOf
from reductions.problems.graph_fields import Graph, protect_graphs
from reductions.problems.scaling import scaled_together
from reductions.problems.spaces import Space
from reductions.problems.truths import as_truth
from reductions.wording import singular, suggestion

Size = TypeVar("Size")
Constraint = tuple[str, bool] | tuple[str, bool, Mapping[str, Any]]
"""What must be so, whether it is, and optionally the figures that show it."""

_FREE_NAMES = ("given", "sizes", "parts", "summary", "threshold")
"""Members of `Problem` that a field may replace, since the library does not go through them."""
_SENSES = {"minimise": True, "minimize": True, "maximise": False, "maximize": False}
"""The class attributes that say which way an objective goes, and whether True there means to minimise."""


class Part(NamedTuple):
    """One item of a target instance: its name, the source items that it came from, and its gadget."""

    name: str
    origin: tuple[tuple[str, int], ...] = ()
    gadget: Gadget | None = None
    options: tuple[str, ...] = ()
    """For an issue, what its alternatives mean."""

    def through(self, earlier: Mapping[str, Sequence[Part]]) -> Part:
        """This part of a second step's target, in terms of the first step's source."""
        parents = [earlier[dimension][index] for dimension, index in self.origin if dimension in earlier]
        origin = tuple(dict.fromkeys(item for parent in parents for item in parent.origin))
        return self._replace(origin=origin, gadget=self.gadget or next((p.gadget for p in parents if p.gadget), None))


class SizesSoFar(dict[str, Size | int]):
    """The sizes that the fields have given so far. An empty list gives none for its items, and those count as 0."""

    def __init__(self, problem: type[Problem]) -> None:
        self._fields, self.field = problem.fields, ""

    def __missing__(self, dimension: str) -> int:
        earlier = takewhile(lambda field: field.name != self.field, self._fields.values())
        if any(dimension in field.dimensions() or (dimension == field.name and field.optional) for field in earlier):
            return 0
        raise KeyError(dimension)


class Problem(Displayed):
    """An immutable, validated instance. A subclass declares fields, `space` and `constraints`.

    With an `objective` it is an optimisation problem, which a `threshold` field turns into a yes/no question. It
    maximises, unless the class says `minimise = True`. `domain = {text: test}` says what every instance must meet.
    """

    id: ClassVar[str]
    fields: ClassVar[dict[str, Field[Any]]] = {}
    _declared: ClassVar[dict[str, Field[Any]]] = {}
    _aliases: ClassVar[Aliases] = {}
    _dimensions: ClassVar[Bounds] = {}
    _domain: ClassVar[Demands] = {}
    _has_demands: ClassVar[bool] = False
    _minimises: ClassVar[bool] = False
    has_objective: ClassVar[bool] = False
    always_feasible: ClassVar[bool] = False
    scaled_together: ClassVar[tuple[tuple[str, ...], ...]] = ()
    """Groups of fields that may be multiplied by a common factor."""
    threshold: Any = None
    sizes: Mapping[str, int]
    """The size of each dimension, and parameters such as k."""
    _sizes: Mapping[str, int]

    def __init_subclass__(cls) -> None:
        declared = {name: value for name, value in vars(cls).items() if isinstance(value, Field)}
        for name in declared:
            if hasattr(Problem, name) and name not in _FREE_NAMES:
                raise InputError(f"{cls.__name__} has a field named {name!r}, which every problem uses; rename it")
        cls._declared = cls._declared | declared
        cls.fields, cls._aliases = bound(cls, cls._declared)
        cls._dimensions = dimensions_of(cls.fields)
        cls.has_objective = cls.objective is not Problem.objective
        cls._minimises = _is_minimised(cls)
        domain = getattr(cls, "domain", None)
        cls._domain = domain if isinstance(domain, dict) and all(map(callable, domain.values())) else {}
        cls._has_demands = bool(demands_on(cls, cls.fields))
        if not {"constraints", "space", "is_feasible", "accepts"}.isdisjoint(
            vars(cls)
        ):  # These may rule everything out.
            cls.always_feasible = vars(cls).get("always_feasible", False)
        if "id" not in vars(cls):
            cls.id = re.sub(r"(?<=[a-z0-9])(?=[A-Z])", "-", cls.__name__).lower()

    def __init__(self, **given: Any) -> None:
        for name in given:
            if name not in self.fields:
                raise InvalidInstance(f"{self.id} has no field {brief(name)}; {suggestion(name, self.fields)}")
        given = self.prepare(given)
        try:
            self._parse(given)
        except NotWhole:
            self._parse(self.scaled(given))

    def _parse(self, given: dict[str, Any]) -> None:
        sizes: SizesSoFar[int] = SizesSoFar(type(self))
        state = vars(self)
        for name, field in self.fields.items():
            value, sizes.field = given.get(name), name
            if value is None and not field.optional:
                raise InvalidInstance(f"{self.id} needs {name!r}")
            try:
                state[name] = None if value is None else field.parse(value, sizes)
            except InvalidInstance as error:
                raise error.within(name) from None
            except KeyError as error:
                raise unknown_dimension(type(self), name, error) from None
        state["_sizes"] = every_size(type(self), sizes)
        state.setdefault("sizes", state["_sizes"])
        with refusing_as_invalid():
            self._require_valid()

    def _require_valid(self) -> None:
        for text, test in demands_on(type(self), values_of(self)).items() if self._has_demands else ():
            if not as_truth(test(self), f"the test {text!r} in the domain of {self.id}"):
                raise InvalidInstance(f"{self.id} needs that {text}")
        if self.validate() is not None:  # type: ignore[func-returns-value]
            raise Slip(f"what `validate` of {self.id} returns has no effect; raise InvalidInstance, or use `domain`")

    @classmethod
    def prepare(cls, given: dict[str, Any]) -> dict[str, Any]:
        """Turn other accepted spellings of the fields into the standard one."""
        return given

    @classmethod
    def scaled(cls, given: dict[str, Any]) -> dict[str, Any]:
        """The fields with their fractions and decimals made whole, where that changes no answer."""
        for names in cls.scaled_together:
            given = given | scaled_together(given, names)[0]
        return given

    def validate(self) -> None:
        """Raise `InvalidInstance` if the fields, each valid alone, do not fit together."""

    def space(self) -> Space:
        raise InputError(f"{type(self).__name__} must define space(), which says what a solution looks like")

    def constraints(self, solution: Any) -> Iterator[Constraint]:
        return iter(())

    def objective(self, solution: Any) -> Any:
        """What is maximised or minimised: a number, or anything else that compares."""
        return None

    @property
    def is_question(self) -> bool:
        """Whether the answer is yes or no, rather than an optimum."""
        return not self.has_objective or self.threshold is not None

    def is_feasible(self, solution: Any) -> bool:
        return all(constraint[1] for constraint in self.constraints(solution))

    def accepts(self, solution: Any) -> bool:
        """Whether a solution in standard form is feasible and reaches the threshold, if there is one."""
        return self.is_feasible(solution) and (
            not self.has_objective or self.threshold is None or reaches(self, self.objective(solution), self.threshold)
        )

    def completed(self, solution: Any) -> Any:
        """The solution to show in place of this one, which must be at least as good."""
        return solution

    def violations(self, solution: Any) -> list[str]:
        """Why `solution` is not a certificate (or, without a threshold, not feasible). Empty if it is one."""
        return faults_of(self, solution, "it is not so that {}")

    @classmethod
    def dimensions(cls) -> Bounds:
        return cls._dimensions

    @classmethod
    def summary(cls) -> str:
        return summary_of(cls)

    @classmethod
    def has_numbers(cls) -> bool:
        """Whether instances hold quantities, and not only structure."""
        return any(field.has_numbers for field in cls.fields.values())

    def given(self) -> dict[str, Any]:
        """The fields that are present."""
        return values_of(self)

    def holds_unknowns(self) -> bool:
        """Never: during a proof, too, code sees an instance as if its values were plain."""
        return False

    def numbers_held(self) -> Iterator[int]:
        """Every quantity in the instance, thresholds included."""
        return chain.from_iterable(self.fields[name].numbers(value) for name, value in values_of(self).items())

    def measures(self) -> dict[str, int]:
        """What size formulas speak of: the sizes, and `bits`, the length of the largest number but the threshold."""
        values = {name: getattr(self, name) for name in self.fields if name != "threshold"}
        fields = [self.fields[name].numbers(value) for name, value in values.items() if value is not None]
        return {**sizes_of(self), "bits": max(chain.from_iterable(fields), default=0).bit_length()}

    def replace(self, **changes: Any) -> Self:
        return type(self)(**(values_of(self) | changes))

    def without(self, dimension: str, index: int) -> Self:
        """This instance less one item of a dimension."""
        given, fields = values_of(self), self.fields
        dimension = self._aliases.get(dimension, [dimension])[-1]
        for graph, value in list(given.items()):
            if (names := fields[graph].names_without(value, dimension, index)) is not None:
                given = {name: fields[name].renamed(held, graph, names) for name, held in given.items()}
        return type(self)(**{name: fields[name].without(value, dimension, index) for name, value in given.items()})

    def name_of(self, dimension: str, index: int) -> str:
        return f"{singular(dimension)} {index}"

    def parts(self, dimension: str, name: str = "{}", gadget: Gadget | None = None) -> list[Part]:
        """One `Part` for each item of a dimension, for a rule's labels."""
        indices = range(sizes_of(self)[dimension])
        return [Part(name.format(self.name_of(dimension, i)), ((dimension, i),), gadget) for i in indices]

    def to_json(self) -> dict[str, Any]:
        fields = {name: self.fields[name].dump(value) for name, value in values_of(self).items()}
        return {"format": 1, "problem": self.id, **fields}

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError(f"an instance of {self.id} is immutable; use replace({name}=...)")

    def __getstate__(self) -> dict[str, Any]:
        """Without cached properties, which need not be fit to send."""
        is_cached = {name: isinstance(getattr(type(self), name, None), cached_property) for name in vars(self)}
        return {name: value for name, value in vars(self).items() if not is_cached[name]}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        for name, field in self.fields.items():
            if state.get(name) is not None:
                protect_graphs(field, state[name])

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f"an instance of {self.id} is immutable")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Problem) and type(other) is type(self) and self.to_json() == other.to_json()

    def __hash__(self) -> int:
        return hash(repr(self))

    def __repr__(self) -> str:
        with long_integers():
            fields = [f"{name}={self.fields[name].dump(value)!r}" for name, value in values_of(self).items()]
        return f"{type(self).__name__}({', '.join(fields)})"


def _is_minimised(problem: type[Problem]) -> bool:
    """What the nearest class that has `minimise` or `maximise` says. The objective is maximised if none has."""
    for cls in problem.__mro__:
        said = set()
        for name, means_least in _SENSES.items():
            value = vars(cls).get(name)
            if isinstance(value, int):
                said.add(bool(value) == means_least)
            # A field or a helper named `maximise` may well serve an objective that is maximised.
            elif value is not None and problem.has_objective and (means_least or isinstance(value, property)):
                raise InputError(
                    f"`{name}` in {cls.__name__} must be True or False, the same for every instance; "
                    "if it varies, rename it and negate the objective where it is to be minimised"
                )
        if len(said) > 1:
            raise InputError(f"{cls.__name__} says both that it minimises and that it maximises; keep one")
        if said:
            return said.pop()
    return False


def unknown_dimension(problem: type[Problem], field: str, error: KeyError) -> Exception:
    """What to raise when a field looked up a size in vain. An error in a user's own kind of field stays as it is."""
    if not type(problem.fields[field]).__module__.startswith("reductions."):
        return error
    name, known = error.args[0], problem.dimensions()
    remedy = "declare the field that gives it earlier" if name in known else suggestion(str(name), known)
    return InputError(f"the field {field!r} of {problem.__name__} needs the dimension {name!r}; {remedy}")


def every_size(problem: type[Problem], recorded: Mapping[str, Any]) -> dict[str, Any]:
    """An instance's `sizes`, from those that its fields gave. With two graphs, "vertices" are those of the last."""
    sizes = {**dict.fromkeys(problem.dimensions(), 0), **recorded}
    return sizes | {alias: sizes[dimensions[-1]] for alias, dimensions in problem._aliases.items()}


def values_of(instance: Problem) -> dict[str, Any]:
    """The fields that are present."""
    return {name: value for name in instance.fields if (value := getattr(instance, name)) is not None}


def with_vertex_names(instance: Problem, names_for: Callable[[list[Any]], Iterable[Any]]) -> Problem:
    """The same instance, in which each graph's vertices have the names that `names_for` gives for their list."""
    given = values_of(instance)
    fields = instance.fields

    def new_names(graph: Any) -> dict[Any, Any]:
        return dict(zip(graph, names_for(list(graph))))

    def each_renamed(field: Field[Any], value: Any) -> Any:
        if isinstance(field, ListOf):
            return [each_renamed(field.item, item) for item in value]
        return field.renamed(value, field.name, new_names(value))

    graphs = [name for name in given if any(isinstance(kind, Graph) for kind in fields[name].inner())]
    for graph in graphs:
        if isinstance(fields[graph], Graph):  # Other fields may hold its vertices.
            names = new_names(given[graph])
            given = {name: fields[name].renamed(value, graph, names) for name, value in given.items()}
        else:
            given[graph] = each_renamed(fields[graph], given[graph])
    return instance.replace(**given) if graphs else instance


def faults_of(instance: Problem, solution: Any, wording: str = "the constraint “{}” is broken") -> list[str]:
    """As `violations`, in words that fit a constraint's text whether or not that is a sentence."""
    try:
        solution = instance.space().parse(solution)
    except InvalidSolution as error:
        return [str(error)]
    broken = [constraint for constraint in instance.constraints(solution) if not constraint[1]]
    faults = [describe((wording.format(text), *rest)) for text, *rest in broken]  # type: ignore[arg-type]
    if not broken and not instance.accepts(solution):
        text = f"the threshold {brief(instance.threshold)} is {'kept to' if instance._minimises else 'reached'}"
        faults.append(f"{wording.format(text)} (here: {instance.objective(solution)})")
    return faults


def demands_on(problem: type[Problem], present: Iterable[str]) -> Demands:
    """What an instance with these fields must meet, beyond each field alone."""
    own = {text: test for name in present for text, test in problem.fields[name].demands().items()}
    return {**own, **problem._domain}


def reaches(instance: Problem, value: Any, goal: Any) -> bool:
    """Whether a value of the objective is at least as good as another, or as a threshold."""
    return value <= goal if instance._minimises else value >= goal  # type: ignore[no-any-return]


def beats(instance: Problem, value: Any, other: Any) -> bool:
    return value < other if instance._minimises else value > other  # type: ignore[no-any-return]


def is_as_good(instance: Problem, solution: Any, goal: Any) -> bool:
    return reaches(instance, instance.objective(solution), goal)


def is_better(instance: Problem, solution: Any, value: Any) -> bool:
    return beats(instance, instance.objective(solution), value)


def sizes_of(instance: Problem) -> Mapping[str, int]:
    """The size of each dimension, and parameters such as k."""
    return instance._sizes


def entry_count(instance: Problem) -> int:
    """About how many machine words it takes to write an instance down."""
    return sum(instance.fields[name].words(value) for name, value in values_of(instance).items())


def summary_of(problem: type[Problem]) -> str:
    return (problem.__doc__ or "").strip().split("\n")[0]


def describe(constraint: Constraint) -> str:
    if len(constraint) == 2:
        return constraint[0]
    return f"{constraint[0]} ({', '.join(f'{name}: {brief(value)}' for name, value in constraint[2].items())})"
