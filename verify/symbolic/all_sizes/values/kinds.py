"""The kinds of value. Python's own constants and tuples stand for themselves, and a term for a number or a truth."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from types import ModuleType
from typing import Any, NamedTuple, TypeAlias

from reductions import Reduction
from verify.symbolic.all_sizes.reader import Dead, now
from verify.symbolic.logic import Bool, Int, Key, Shuffle, Term, substitute, terms

Indices = frozenset[Term]


class Symbolic:
    """A dataclass whose fields are values. One that is `is_pinned` cannot be moved to other values of its indices."""

    is_pinned = False

    @cached_property
    def free(self) -> Indices:
        return free_in(tuple(getattr(self, part.name) for part in fields(self)))  # type: ignore[arg-type]


Native: TypeAlias = Callable[..., Any] | type | ModuleType | Reduction[Any, Any]
"""One of Python's own objects that is not data: a function, a class, a module or a rule. It stands for itself."""
Value: TypeAlias = "Term | int | str | tuple[Value, ...] | Symbolic | Native | None"
"""Whatever a variable of the code that is read may hold. A term is a number or a truth value, and so is an int."""


class ItemBlock(NamedTuple):
    """An item for each value of the indices that meets `guard` and `once`. Leaving `once` out only repeats items."""

    indices: tuple[Term, ...]
    guard: Bool
    value: Any
    key: Key
    once: Bool = True

    @property
    def condition(self) -> Bool:
        return terms.conjunction([self.guard, self.once])


@dataclass(frozen=True, eq=False)
class SymbolicSequence(Symbolic):
    """A list, tuple, range or set that does not change. A set's blocks may repeat a member."""

    kind: type
    blocks: tuple[ItemBlock, ...]
    order: tuple[Any, ...] = ()
    """For a set that is given and has no repeats: the name of its order, and the indices of the lists around it."""

    @cached_property
    def cache(self) -> dict[str, Any]:
        return {}


@dataclass(frozen=True, eq=False)
class SymbolicDict(Symbolic):
    """A dict or Counter. Each block holds a key and a value, which is set, or added to what is there."""

    kind: type
    assigned: tuple[ItemBlock, ...]
    added: tuple[ItemBlock, ...] = ()
    uses: Any = None
    """For one that can change: the ways in which it has been looked at."""


@dataclass(frozen=True, eq=False)
class SymbolicGraph(Symbolic):
    """A graph. `links` holds each edge at least once: either way round, unless the graph `has_arcs`."""

    vertices: SymbolicSequence
    links: SymbolicSequence
    has_sorted_edges: bool = False
    has_arcs: bool = False
    data: SymbolicDict = SymbolicDict(dict, ())
    """The attributes, under (name, vertex) or (name, end, end). An edge has them both ways round."""


@dataclass(frozen=True, eq=False)
class AttributeDict(Symbolic):
    """The dict that a graph has for (vertex,) or for (end, end)."""

    data: SymbolicDict
    part: tuple[Any, ...]


@dataclass(frozen=True, eq=False)
class SymbolicFraction(Symbolic):
    top: Int
    bottom: Int


@dataclass(frozen=True, eq=False)
class Either(Symbolic):
    condition: Term
    then: Any
    otherwise: Any


@dataclass(frozen=True)
class SourceVertex(Symbolic):
    """A vertex of the source, whose name may be anything."""

    graph: str
    number: Int


@dataclass(frozen=True)
class SymbolicText(Symbolic):
    """An f-string: text, numbers and vertices in turn. None is a part that is not followed."""

    parts: tuple[Any, ...]


@dataclass(frozen=True, eq=False)
class Record(Symbolic):
    """An object of a class that is read, such as a problem."""

    cls: type
    names: tuple[str, ...]
    contents: tuple[Any, ...]

    @cached_property
    def attributes(self) -> dict[str, Any]:
        return dict(zip(self.names, self.contents))


@dataclass(frozen=True)
class UnreadValue(Symbolic):
    """Something that may be held, but not used."""

    why: str


@dataclass(frozen=True, eq=False)
class CollectionRef(Symbolic):
    """A collection that can change. One that is made in a loop is a family, and `arguments` say which of them."""

    store: Any
    arguments: tuple[Int, ...]
    bucket: tuple[Any, ...] = ()
    """In a dict that makes its own lists or sets, the key of the one that is meant."""


@dataclass(frozen=True, eq=False)
class BoundMethod(Symbolic):
    """A method of a value, or a view of it. `member` is a function, a name, or a 1-tuple for a vertex's neighbours."""

    owner: Any
    member: Any


@dataclass(frozen=True, eq=False)
class PartialCall(Symbolic):
    function: Any
    arguments: tuple[Any, ...]


@dataclass(eq=False)
class PendingIterator(Symbolic):
    """An iterator. It is run when it is used, which may happen once."""

    is_pinned = True
    make: Callable[[], SymbolicSequence] | None
    stamp: int = field(default_factory=lambda: now().tick())
    made_inside: tuple[Term, ...] = field(default_factory=lambda: now().indices)


def record(cls: type, attributes: Mapping[str, Any]) -> Record:
    return Record(cls, tuple(attributes), tuple(attributes.values()))


def free_in(value: Any) -> Indices:
    if isinstance(value, Term | Symbolic):
        return value.free
    if not isinstance(value, tuple):
        return frozenset()
    found = frozenset[Term]().union(*map(free_in, value))
    return found - set(value.indices) if isinstance(value, ItemBlock) else found


def substituted(value: Any, values: Mapping[Term, Int], done: dict[Term, Any] | None = None) -> Any:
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
        condition = substitute(value.condition, values, done)
        return either(condition, *(substituted(side, values, done) for side in (value.then, value.otherwise)))
    changed: Any = value
    return replace(changed, **{f.name: substituted(getattr(value, f.name), values, done) for f in fields(changed)})


def opened(block: ItemBlock, values: Mapping[Term, Int] | None = None) -> ItemBlock:
    """The block with fresh indices, but for those that are given values."""
    values, indices = dict(values or {}), []
    for index in block.indices:
        if index not in values:
            indices.append(terms.index(substitute(index.stop, values)))
            values[index] = indices[-1]
        else:
            values[index] = substitute(values[index], values)
    return ItemBlock(tuple(indices), *substituted(tuple(block[1:]), values)) if values else block


def is_number(value: Any) -> bool:
    return isinstance(value, Term) or type(value) in (int, bool)


def either(condition: Bool, then: Any, otherwise: Any) -> Any:
    if not isinstance(condition, Term) or then is otherwise:
        return then if condition else otherwise
    if is_number(then) and is_number(otherwise) and terms.is_truth(then) == terms.is_truth(otherwise):
        return (terms.choose_truth if terms.is_truth(then) else terms.choose)(condition, then, otherwise)
    if type(then) is type(otherwise) is SourceVertex and then.graph == otherwise.graph:
        return SourceVertex(then.graph, terms.choose(condition, then.number, otherwise.number))
    return then if type(then) is type(otherwise) is str and then == otherwise else Either(condition, then, otherwise)


def merged(cases: Iterable[tuple[Bool, Any]]) -> Any:
    """The value of the first case that holds. Some case does."""
    possible = [case for case in cases if case[0] is not False]
    if not possible:
        now().fail("the code gives a value")
    value = possible[-1][1]
    for condition, other in reversed(possible[:-1]):
        value = either(condition, other, value)
    return value


def branches(condition: Bool, then: Callable[[], Any], otherwise: Callable[[], Any]) -> Any:
    reader, cases = now(), []
    condition = reader.simplified(condition)
    for side, work in ((condition, then), (terms.negation(condition), otherwise)):
        if side is not False:
            try:
                with reader.inside(side):
                    cases.append((side, work()))
            except Dead:
                continue
    return merged(cases)


def by_cases(value: Any, work: Callable[[Any], Any]) -> Any:
    """Do something with a value that may be one of several."""
    if isinstance(value, UnreadValue):
        now().refuse(value.why)
    if not isinstance(value, Either):
        return work(value)
    condition = now().settled(value.condition)
    return branches(condition, lambda: by_cases(value.then, work), lambda: by_cases(value.otherwise, work))


def parts_of(value: Any) -> Iterator[Any]:
    """A value, and all that is inside it, without going into a collection that can change."""
    yield value
    if isinstance(value, tuple):
        for part in value:
            yield from parts_of(part)
    elif isinstance(value, Symbolic) and not value.is_pinned:
        yield from parts_of(tuple(getattr(value, part.name) for part in fields(value)))  # type: ignore[arg-type]


def holds(value: Any, kinds: Any) -> bool:
    return any(isinstance(part, kinds) for part in parts_of(value))
