"""Random programs from grammar.txt. Each is kept as its tree of rows, so that shrinking stays within the grammar."""

import random
import re
from collections import defaultdict
from functools import cache, cached_property
from pathlib import Path
from typing import NamedTuple

INPUTS = ("a", "b", "numbers", "matrix", "chosen", "graph", "weighted", "arcs", "named", "marked")
BLOCKS = ("Body", "Loop")
_HOLE, _OWN_NAME = re.compile(r"\$([A-Z][a-z]*)(?:@([a-z]+))?"), re.compile(r"(?<![\w@.])[eiuvw]\b")
_WORD = re.compile(r'(?<![\w."])[a-z]+\b')
_RICH_IN_LEAVES = ("I", "K", "N", "L", "S", "D", "G", "H", "E")
"""Where the tree ends, these are variables or constants. Other kinds often get one more row."""
_DEEPEST_BLOCK, _SHARE_WITH_STARS = 2, 0.25
_FAR_TOO_DEEP = -30


class Row(NamedTuple):
    kind: str
    template: str
    is_starred: bool = False


def _topics():
    topics = {}
    for line in Path(__file__).with_name("grammar.txt").read_text("utf-8").splitlines():
        if line.startswith("["):
            rows = topics[line.strip("[]")] = defaultdict(list)
        elif line and not line.startswith("#"):
            kind, template = line.split(maxsplit=1)
            rows[kind.rstrip("*")].append(Row(kind.rstrip("*"), template.replace("\\n", "\n"), "*" in kind))
    return {name: dict(rows) for name, rows in topics.items()}


TOPICS = _topics()
_NARROW_TOPICS = [name for name in TOPICS if name.startswith("narrow")]
_OWN_TOPICS = [name for name in TOPICS if name not in ("core", *_NARROW_TOPICS)]
_SLOW_TOPICS = ("welfare", "graphs", "attributes", "arcs", "vertices")
VARIABLES = {kind[:-1]: topic for topic, rows in TOPICS.items() for kind in rows if kind.endswith("=")}
"""In the order in which they get their first values."""


class Node(NamedTuple):
    """The text before, between and after the holes of a row, and what fills them. A block has only the latter."""

    kind: str
    texts: tuple = ()
    parts: tuple = ()

    def __str__(self):
        if self.kind in BLOCKS:
            lines = "\n".join(map(str, self.parts)).splitlines() or ["pass"]
            return "".join(f"\n    {line}" for line in lines if line) + "\n"
        pieces = [self.texts[0]]
        for part, text in zip(self.parts, self.texts[1:]):
            pieces += [str(part), text.removeprefix(" ") if part.kind in BLOCKS else text]
        return "".join(pieces)


class Program:
    """A function of some of the INPUTS. It sets the variables that its body names, runs it, and returns them."""

    def __init__(self, body, starts, ends):
        self.body, self.starts, self.ends = body, starts, ends

    @cached_property
    def text(self):
        body = str(self.body)
        named = set(_WORD.findall(body))
        ends = [str(end) for name, end in self.ends.items() if name in named]
        starts = []
        for name in reversed(VARIABLES):
            if name in named:
                starts.insert(0, f"\n    {name} = {self.starts[name]}")
                named.update(_WORD.findall(str(self.starts[name])))
        head = f"def program({', '.join(name for name in INPUTS if name in named)}):"
        return f"{head}{''.join(starts)}{body}    return [{', '.join(ends)}]\n"


@cache
def _split(template, level):
    """A row's texts and holes. Its own names are numbered, so that they hide none around them."""
    parts = _HOLE.split(_OWN_NAME.sub(lambda name: f"{name[0]}{level}", template))
    holes = [(kind, tuple(f"{name}{level}" for name in names or "")) for kind, names in zip(parts[1::3], parts[2::3])]
    return tuple(parts[::3]), holes


@cache
def _rows(topic, kind, with_stars, is_last):
    """Where the tree must end, only expressions without holes and statements without blocks are left."""
    rows = [row for row in TOPICS[topic].get(kind, ()) if with_stars or not row.is_starred]
    return [r for r in rows if not (is_last and re.search(r"\$(Body|Loop)" if kind == "Do" else r"\$", r.template))]


class _Writer:
    def __init__(self, rng, is_narrow):
        self.rng, self.is_narrow = rng, is_narrow
        if is_narrow:
            self.topics, self.with_stars = [rng.choice(_NARROW_TOPICS)], rng.random() < 0.7
            return
        self.topics = rng.choices(
            _OWN_TOPICS, [0.5 if name in _SLOW_TOPICS else 1 for name in _OWN_TOPICS], k=rng.choice([1, 1, 2])
        )
        self.with_stars = rng.random() < _SHARE_WITH_STARS or "unlisted" in self.topics

    def _row(self, kind, is_last):
        choices = [rows for topic in self.topics if (rows := _rows(topic, kind, self.with_stars, is_last))]
        core = _rows("core", kind, self.with_stars, is_last)
        if not choices and not core:
            return self._row(kind, False)
        share = 0.8 if is_last and kind == "I" else 0.1 if self.is_narrow else 0.35
        is_plain = not choices or (core and self.rng.random() < share)
        return self.rng.choice(core if is_plain else self.rng.choice(choices))

    def filled(self, row, depth, names=(), nesting=0, in_loop=False):
        texts, holes = _split(row.template, len(names))
        parts = [
            self.block(kind, names + own, nesting + 1, in_loop)
            if kind in BLOCKS
            else self.expression(kind, depth - 1, names + own)
            for kind, own in holes
        ]
        return Node(row.kind, texts, tuple(parts))

    def expression(self, kind, depth, names):
        is_last = depth <= 0 or self.rng.random() < 0.3
        if is_last and names and kind in ("I", "K") and self.rng.random() < 0.6:
            return Node(kind, (self.rng.choice(names[-3:]),))
        if not is_last and self.rng.random() < 0.1:
            return self.filled(Row(kind, f"(${kind} if $B else ${kind})"), depth, names)
        if is_last and kind not in _RICH_IN_LEAVES and depth >= 0 and self.rng.random() < 0.6:
            is_last, depth = False, 0
        row = self._row(kind, is_last)
        while depth < _FAR_TOO_DEEP and f"${kind}," in row.template:  # A kind with no leaf could branch for ever.
            row = self._row(kind, is_last)
        return self.filled(row, depth, names)

    def block(self, kind, names=(), nesting=0, in_loop=False):
        rng, in_loop, statements = self.rng, in_loop or kind == "Loop", []
        for _ in range(rng.choice([1, 1, 2] if nesting or self.is_narrow else [1, 1, 2, 2, 2, 3, 3, 4])):
            if in_loop and rng.random() < 0.12:
                statements.append(self.filled(Row("Do", f"if $B: {rng.choice(['break', 'continue'])}"), 2, names))
            row = self._row("Do", nesting >= _DEEPEST_BLOCK or (nesting > 0 and rng.random() < 0.5))
            statements.append(self.filled(row, rng.choice([1, 2, 2, 3]), names, nesting, in_loop))
        return Node(kind, (), tuple(statements))

    def for_each_variable(self, mark):
        rows = {name: TOPICS[topic][name + mark] for name, topic in VARIABLES.items()}
        return {name: Node(name + mark, (self.rng.choice(own).template,)) for name, own in rows.items()}


def generated(seed):
    writer = _Writer(random.Random(seed), is_narrow=seed % 4 == 3)
    return Program(writer.block("Body"), writer.for_each_variable("="), writer.for_each_variable("?"))
