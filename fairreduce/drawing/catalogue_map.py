"""The reduction graph in layers, from SAT down."""

from __future__ import annotations

import random
from dataclasses import dataclass
from itertools import combinations, pairwise
from statistics import fmean

import networkx

from fairreduce.drawing.graphs import CHARACTER_WIDTH
from reductions import reduction_graph

_LAYER_HEIGHT, _GAP, _HALF_HEIGHT = 88, 22, 16


@dataclass(frozen=True)
class Box:
    id: str
    x: float
    y: float
    width: float


@dataclass(frozen=True)
class Arrow:
    id: str
    path: str
    is_papers: bool


@dataclass(frozen=True)
class CatalogueMap:
    width: float
    height: float
    boxes: list[Box]
    arrows: list[Arrow]


def _ordered(layers: list[list[str]], links: list[tuple[str, str]]) -> list[list[str]]:
    """Sweeps of sorting by neighbours' mean position, from several starts; the fewest crossings win."""
    near = networkx.Graph(links)
    depth = {node: level for level, layer in enumerate(layers) for node in layer}

    def positions(order: list[list[str]]) -> dict[str, float]:
        return {node: i - len(layer) / 2 for layer in order for i, node in enumerate(layer)}

    def crossings(order: list[list[str]]) -> int:
        at = positions(order)
        return sum(
            depth[a] == depth[c] and (at[a] - at[c]) * (at[b] - at[d]) < 0 for (a, b), (c, d) in combinations(links, 2)
        )

    rng, attempts = random.Random(0), []
    for _ in range(30):
        order = [rng.sample(layer, len(layer)) for layer in layers]
        for step in (1, -1) * 3:
            for level in range(len(order))[::step]:
                at = positions(order)
                order[level].sort(key=lambda v: fmean([at[u] for u in near[v] if depth[u] == level - step] or [at[v]]))
        attempts.append(order)
    return min(attempts, key=crossings)


def catalogue_map() -> CatalogueMap:
    graph = reduction_graph()
    layers = [sorted(layer) for layer in networkx.topological_generations(graph)]
    depth = {id: level for level, layer in enumerate(layers) for id in layer}
    routes = {}
    for start, end, id in graph.edges(keys=True):
        # A long arrow has a place of its own in each layer that it passes.
        bends = [f"{id}@{level}" for level in range(depth[start] + 1, depth[end])]
        for level, bend in enumerate(bends, depth[start] + 1):
            layers[level].append(bend)
        routes[id] = [start, *bends, end]
    layers = _ordered(layers, [link for route in routes.values() for link in pairwise(route)])
    widths = {node: len(node) * CHARACTER_WIDTH + 22 if node in depth else 10 for layer in layers for node in layer}
    width = max(sum(widths[node] + _GAP for node in layer) for layer in layers) + 2 * _GAP
    boxes = {}
    for level, layer in enumerate(layers):
        gap, x = (width - sum(map(widths.__getitem__, layer))) / (len(layer) + 1), 0.0
        for node in layer:
            boxes[node] = Box(node, round(x + gap + widths[node] / 2, 1), 24 + level * _LAYER_HEIGHT, widths[node])
            x += gap + widths[node]

    def port(node: str, id: str, end: int) -> float:
        """Arrows leave and enter a box side by side, in the order of where they go."""
        toward = 1 if end == 0 else -2
        sharing = sorted(
            (other for other in routes if routes[other][end] == node), key=lambda other: boxes[routes[other][toward]].x
        )
        return boxes[node].x + (sharing.index(id) - (len(sharing) - 1) / 2) * min(24, widths[node] / len(sharing))

    arrows = []
    for start, end, id, facts in graph.edges(keys=True, data=True):
        xs = [port(start, id, 0), *(boxes[bend].x for bend in routes[id][1:-1]), port(end, id, -1)]
        y, path = boxes[start].y + _HALF_HEIGHT, ""
        for a, b in pairwise(xs):
            low = y + _LAYER_HEIGHT - 2 * _HALF_HEIGHT - 7
            path += f"{'L' if path else 'M'}{a:.1f},{y} C{a:.1f},{(y + low) / 2} {b:.1f},{(y + low) / 2} {b:.1f},{low} "
            y += _LAYER_HEIGHT
        arrows.append(Arrow(id, f"{path}v6", facts["rule"].citation.startswith("Garg")))
    return CatalogueMap(round(width), len(layers) * _LAYER_HEIGHT - 40, [boxes[id] for id in depth], arrows)
