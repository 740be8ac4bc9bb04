"""The reduction graph in layers, from SAT on the left."""

from __future__ import annotations

import random
import textwrap
from dataclasses import dataclass
from itertools import combinations, pairwise
from statistics import fmean

import networkx

from fairreduce.drawing.graphs import CHARACTER_WIDTH
from reductions import reduction_graph

_BETWEEN_LAYERS, _GAP, _LINE, _PADDING, _LONGEST_LINE = 52, 10, 15, 12, 15


@dataclass(frozen=True)
class Box:
    id: str
    x: float
    y: float
    width: float
    height: float
    lines: list[str]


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


def _placed(layers: list[list[str]], problems: set[str]) -> dict[str, Box]:
    """A layer is a column of boxes of one width. The other nodes are the places of arrows that pass it."""
    lines = {id: textwrap.wrap(id, _LONGEST_LINE, break_long_words=False) for id in problems}
    heights = {node: len(lines[node]) * _LINE + _PADDING if node in lines else 0 for layer in layers for node in layer}
    height = max(sum(heights[node] + _GAP for node in layer) for layer in layers) + _GAP
    boxes, left = {}, float(_GAP)
    for layer in layers:
        width = round(max(len(line) for node in layer for line in lines.get(node, [""])) * CHARACTER_WIDTH) + _PADDING
        gap, top = (height - sum(heights[node] for node in layer)) / (len(layer) + 1), 0.0
        for node in layer:
            y = round(top + gap + heights[node] / 2, 1)
            boxes[node] = Box(node, left + width / 2, y, width, heights[node], lines.get(node, []))
            top += gap + heights[node]
        left += width + _BETWEEN_LAYERS
    return boxes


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
    boxes = _placed(layers, set(depth))

    def port(node: str, id: str, end: int) -> float:
        """Arrows leave and enter a box side by side, in the order of where they go."""
        toward = 1 if end == 0 else -2
        sharing = sorted(
            (other for other in routes if routes[other][end] == node), key=lambda other: boxes[routes[other][toward]].y
        )
        return boxes[node].y + (sharing.index(id) - (len(sharing) - 1) / 2) * min(10, boxes[node].height / len(sharing))

    arrows = []
    for start, end, id, facts in graph.edges(keys=True, data=True):
        ys = [port(start, id, 0), *(boxes[bend].y for bend in routes[id][1:-1]), port(end, id, -1)]
        path = ""
        for (a, b), (node, following) in zip(pairwise(ys), pairwise(routes[id])):
            left, right = boxes[node].x + boxes[node].width / 2, boxes[following].x - boxes[following].width / 2 - 7
            middle = (left + right) / 2
            path += f"{'L' if path else 'M'}{left},{a:.1f} C{middle},{a:.1f} {middle},{b:.1f} {right},{b:.1f} "
        arrows.append(Arrow(id, f"{path}h6", facts["rule"].citation.startswith("Garg")))
    width = max(box.x + box.width / 2 for box in boxes.values()) + _GAP
    height = max(box.y + box.height / 2 for box in boxes.values()) + _GAP
    return CatalogueMap(round(width), round(height), [boxes[id] for id in depth], arrows)
