"""Checks draw graphs on the vertices 0, 1, 2, … A file's graph may have any, so a rule is tried on names too."""

import random
from collections.abc import Iterator
from contextlib import suppress

from gadgets import graph_of
from reductions.problems import Graph
from reductions.problems.chooser import OutsideShape
from verify.checks.random_instances import random_dimensions, random_instance
from verify.checks.subject import Effort, Subject
from verify.checks.tasks import Obstacle, examine


def naming_warnings(subject: Subject) -> Iterator[str]:
    fields = [name for name, field in subject.problem.fields.items() if isinstance(field, Graph)]
    rng = random.Random(0)
    for _ in range(20 if fields else 0):
        with suppress(OutsideShape, Obstacle):
            source = random_instance(
                subject.problem, rng.choice(subject.shapes(random_dimensions(subject.problem, rng, 4))), rng
            )
            graph = source.given()[fields[0]]
            for name in (lambda v: v + 1, lambda v: f"v{v}"):
                renamed = graph_of(map(name, graph), {(name(u), name(v)): True for u, v in graph.edges})
                if failure := examine(subject, source.replace(**{fields[0]: renamed}), Effort(difficulty=0)).failure:
                    yield f"it fails when the vertices are {list(renamed)} in place of 0, 1, 2, …: {failure.reason}"
                    return
