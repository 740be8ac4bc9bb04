"""What a variable may hold while code is read for all sizes.

    Python                              Value
    3, "a", None, (1, 2), len           itself
    numbers[0] + 1                      the term numbers(0) + 1
    numbers                             a SymbolicSequence with one ItemBlock: numbers(i) for each i < n
    [x for x in numbers if x > 0]       a CollectionRef, as a new list can still change
    "a" if numbers[0] > 0 else None     Either(numbers(0) > 0, "a", None)

The functions here work on values of every kind, above all to find and replace their indices.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import Field, dataclass, field, fields, replace
from enum import Enum, auto
from functools import cached_property
from types import ModuleType, UnionType
from typing import TYPE_CHECKING, Any, ClassVar, Generic, NamedTuple, TypeAlias, TypeGuard

from reductions.reduction import AnyRule
from verify.symbolic.all_sizes.reader import now
from verify.symbolic.logic import Bool, Int, Key, Shuffle, Term, substitute, terms
from verify.symbolic.terms import IndexVariable

Native: TypeAlias = Callable[..., Any] | type | ModuleType | AnyRule
"""One of Python's own objects that is not data: a function, a class, a module or a rule. It stands for itself."""
Value: TypeAlias = "Term | int | str | tuple[Value, ...] | Symbolic | Native | None"
"""Whatever a variable of the code that is read may hold. A term is a number or a truth value, and so is an int."""
Pair: TypeAlias = tuple[Value, Value]
Indices: TypeAlias = frozenset[IndexVariable]

if TYPE_CHECKING:  # `typing.TypeVar` takes a default only from Python 3.13 on.
    from typing_extensions import TypeVar

    from verify.symbolic.all_sizes.values.stores import MutableCollection

    Item_co = TypeVar("Item_co", bound=Value, default=Value, covariant=True)
else:
    from typing import TypeVar

    Item_co = TypeVar("Item_co", covariant=True)
Item = TypeVar("Item", bound=Value)


class Symbolic:
    """The base of the values that are not Python's own. Each subclass is a dataclass."""

    __dataclass_fields__: ClassVar[dict[str, Field[Any]]]
    is_pinned = False
    """Whether it holds code that is yet to run. No index can be replaced in it, so it cannot leave its loop."""

    def field_values(self) -> tuple[Value, ...]:
        return tuple(getattr(self, part.name) for part in fields(self))

    @cached_property
    def free(self) -> Indices:
        return free_in(self.field_values())


class ItemBlock(NamedTuple, Generic[Item_co]):
    """Some items of a collection: `value`, for each value of the `indices` that meets `guard` and `once`."""

    indices: tuple[IndexVariable, ...]
    guard: Bool
    value: Item_co
    key: Key
    """The items of all blocks of a collection come in the lexicographic order of their keys."""
    once: Bool = True
    """A condition that only drops repeats. Asking whether something is a member may ignore it; counting may not."""

    @property
    def condition(self) -> Bool:
        return terms.conjunction([self.guard, self.once])

    def with_value(self, value: Item) -> ItemBlock[Item]:
        return ItemBlock(self.indices, self.guard, value, self.key, self.once)


@dataclass
class SequenceCache(Generic[Item_co]):
    """What has been worked out about one sequence, by the functions of these names."""

    length: Int | None = None
    numbered: list[ItemBlock[tuple[Int, Item_co]]] | None = None
    members: dict[Hashable, SymbolicSequence[Item_co]] = field(default_factory=dict)
    edges: SymbolicSequence[Pair] | None = None


@dataclass(frozen=True, eq=False)
class SymbolicSequence(Symbolic, Generic[Item_co]):
    """A list, tuple, range or set that does not change. A set's blocks may repeat a member."""

    kind: type
    blocks: tuple[ItemBlock[Item_co], ...]
    order: tuple[()] | tuple[str, *tuple[Int, ...]] = ()
    """For a set that is given and has no repeats: the name of its order, and the indices of the lists around it."""

    @cached_property
    def cache(self) -> SequenceCache[Item_co]:
        return SequenceCache()


class DictUse(Enum):
    KEYS_ASKED_FOR = auto()
    MISSING_KEY_LOOKED_UP = auto()


@dataclass(frozen=True, eq=False)
class SymbolicDict(Symbolic):
    """A dict, defaultdict or Counter that does not change. Each block holds a key and a value."""

    kind: type
    assigned: tuple[ItemBlock[Pair], ...]
    """The entries from `d[key] = value`. The last one for a key counts."""
    added: tuple[ItemBlock[Pair], ...] = ()
    """The entries from `d[key] += value`. They all come after the assignments to their key."""
    uses: set[DictUse] | None = None
    """For a defaultdict: how it has been used. All its states share this set."""


class DictPart(Enum):
    KEYS = auto()
    VALUES = auto()
    ITEMS = auto()


@dataclass(frozen=True, eq=False)
class DictView(Symbolic):
    """`d.keys()`, `d.values()` or `d.items()`. It follows later changes to the dict."""

    owner: Value
    part: DictPart


@dataclass(frozen=True, eq=False)
class SymbolicGraph(Symbolic):
    """A networkx graph that does not change."""

    vertices: SymbolicSequence
    links: SymbolicSequence[Pair]
    """Each edge at least once: either way round, unless the graph `has_arcs`."""
    has_sorted_edges: bool = False
    """Whether each vertex lists its neighbours in the order of the vertices. Such a graph has no loop."""
    has_arcs: bool = False
    data: SymbolicDict = SymbolicDict(dict, ())
    """The attributes, under (name, vertex) or (name, end, end). An edge has them both ways round."""


@dataclass(frozen=True, eq=False)
class NeighbourView(Symbolic):
    """`graph[vertex]`. It follows later changes to the graph."""

    graph: Value
    vertex: Value
    removals: int
    """How often the code had removed vertices from the graph when the view was taken."""


class DataView(Symbolic):
    """The `kind` of a sequence such as `graph.edges(v)` or `graph.nodes(data=True)`, on which `in` is not read."""


@dataclass(frozen=True, eq=False)
class AttributeDict(Symbolic):
    """`graph.nodes[v]`, whose `part` is (v,), or `graph.edges[u, v]`, whose `part` is (u, v)."""

    data: SymbolicDict
    part: tuple[Value, ...]


@dataclass(frozen=True, eq=False)
class SymbolicFraction(Symbolic):
    """A `Fraction`. The bottom is positive, and the two may have a common factor."""

    top: Int
    bottom: Int


@dataclass(frozen=True, eq=False)
class Either(Symbolic):
    """`then if condition else otherwise`, where no term can say so."""

    condition: Term
    then: Value
    otherwise: Value


@dataclass(frozen=True)
class SourceVertex(Symbolic):
    """The vertex with this number in a graph of the source. Its name may be anything."""

    graph: str
    number: Int


TextPart: TypeAlias = str | Term | int | SourceVertex | None
"""None stands for a piece of text about which nothing is known."""


@dataclass(frozen=True)
class SymbolicText(Symbolic):
    """An f-string: constant text, numbers and vertices in turn. None is a part whose text is not known."""

    parts: tuple[TextPart, ...]


@dataclass(frozen=True, eq=False)
class Record(Symbolic):
    """An object of a class that is read, such as a problem or a named tuple."""

    cls: type
    names: tuple[str, ...]
    contents: tuple[Value, ...]

    @cached_property
    def attributes(self) -> dict[str, Value]:
        return dict(zip(self.names, self.contents))


@dataclass(frozen=True)
class UnreadValue(Symbolic):
    """A value that may be passed around. To use it is refused, with `why` as the reason."""

    why: str


@dataclass(frozen=True, eq=False)
class CollectionRef(Symbolic):
    """A list, set, dict or graph that can still change. `stores.current` gives what it holds."""

    store: MutableCollection
    arguments: tuple[Int, ...]
    """A loop makes one collection in each round, and all share a store. These are the indices of this one's round."""
    bucket: tuple[()] | tuple[Value] = ()
    """(key,) if this is `d[key]`, for a dict that makes its own lists or sets."""


@dataclass(frozen=True, eq=False)
class BoundMethod(Symbolic):
    """`owner.member`. For a class that is read, the member is a function; for a built-in type or a graph, a name.

    `graph.edges`, `graph.nodes`, `graph.adj` and the degrees are both methods and collections, as in networkx.
    """

    owner: Value
    member: str | Callable[..., Value]


VIEWS = (DictView, NeighbourView, BoundMethod)
"""The values that may look into another collection whenever they are used."""


@dataclass(frozen=True, eq=False)
class PartialCall(Symbolic):
    """`functools.partial(function, *arguments)`."""

    function: Value
    arguments: tuple[Value, ...]


@dataclass(eq=False)
class PendingIterator(Symbolic):
    """An iterator. All its items are made when it is first used, and a second use is refused."""

    is_pinned = True
    make: Callable[[], SymbolicSequence] | None
    stamp: int = field(default_factory=lambda: now().tick())
    made_inside: tuple[Term, ...] = field(default_factory=lambda: now().indices)


def record(cls: type, attributes: Mapping[str, Value]) -> Record:
    return Record(cls, tuple(attributes), tuple(attributes.values()))


def is_number(value: Value) -> TypeGuard[Int]:
    """Whether it is a whole number or a truth value."""
    return isinstance(value, Term) or type(value) in (int, bool)


def is_truth(value: Value) -> TypeGuard[Bool]:
    return value.is_truth if isinstance(value, Term) else type(value) is bool


def parts_of(value: Value) -> Iterator[Value]:
    """A value, and all that is inside it, without going into a collection that can change."""
    yield value
    if isinstance(value, tuple):
        for part in value:
            yield from parts_of(part)
    elif isinstance(value, Symbolic) and not value.is_pinned:
        yield from parts_of(value.field_values())


def holds(value: Value, kinds: type | UnionType | tuple[type, ...]) -> bool:
    """Whether the value, or something inside it, is of one of these classes."""
    return any(isinstance(part, kinds) for part in parts_of(value))


# Indices


def free_in(value: Value) -> Indices:
    """The indices that a value depends on. A block's own indices do not count."""
    if isinstance(value, Term | Symbolic):
        return value.free
    if not isinstance(value, tuple):
        return frozenset()
    found = frozenset[IndexVariable]().union(*map(free_in, value))
    return found - set(value.indices) if isinstance(value, ItemBlock) else found


def substituted(value: Value, values: Mapping[IndexVariable, Int], done: dict[Term, Int] | None = None) -> Any:
    """The value with some indices replaced. It keeps its shape, but a term may become a constant."""
    done = {} if done is None else done
    if isinstance(value, Term):
        return substitute(value, values, done)
    if isinstance(value, ItemBlock):
        return opened(value, values)
    if isinstance(value, tuple):
        parts = [substituted(part, values, done) for part in value]
        return Shuffle(*parts) if isinstance(value, Shuffle) else tuple(parts)
    if not isinstance(value, Symbolic) or value.free.isdisjoint(values):
        return value
    if value.is_pinned:
        now().refuse("a function or an iterator is kept beyond its round of a loop")
    if isinstance(value, Either):
        condition = substituted(value.condition, values, done)
        return either(condition, substituted(value.then, values, done), substituted(value.otherwise, values, done))
    return replace(value, **{f.name: substituted(getattr(value, f.name), values, done) for f in fields(value)})


def opened(block: ItemBlock[Item], values: Mapping[IndexVariable, Int] | None = None) -> ItemBlock[Item]:
    """A copy of the block with fresh indices, so that it can be compared with itself. Those in `values` are fixed."""
    values, indices = dict(values or {}), []
    for index in block.indices:
        if index not in values:
            indices.append(terms.index(substitute(index.length, values)))
            values[index] = indices[-1]
        else:
            values[index] = substitute(values[index], values)
    return ItemBlock(tuple(indices), *substituted(block[1:], values)) if values else block


def either(condition: Bool, then: Value, otherwise: Value) -> Value:
    """`then if condition else otherwise`. It is a term if both are numbers, or both truth values."""
    if not isinstance(condition, Term) or then is otherwise:
        return then if condition else otherwise
    if is_truth(then) and is_truth(otherwise):
        return terms.choose_truth(condition, then, otherwise)
    if is_number(then) and is_number(otherwise) and not terms.is_truth(then) and not terms.is_truth(otherwise):
        return terms.choose(condition, then, otherwise)
    if isinstance(then, SourceVertex) and isinstance(otherwise, SourceVertex) and then.graph == otherwise.graph:
        return SourceVertex(then.graph, terms.choose(condition, then.number, otherwise.number))
    return then if type(then) is type(otherwise) is str and then == otherwise else Either(condition, then, otherwise)
