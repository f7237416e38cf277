"""Lays a graph out for SVG, with an answer's layers or order on it."""

import math
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from bitwitness.model.errors import brief
from bitwitness.model.graph import Graph

MOST_DRAWN = 28
RADIUS = 14
_STEP = 64
_MARGIN = 44
_LABEL_COLUMN = 62
_MOST_COPIES_DRAWN = 3
_FILLS = ("#ffffff", "#cfe3ff", "#ffe9a8", "#d3f0d0", "#ecd6f7", "#ffd9c2", "#c9f0ee", "#e3e3e3")

Place = tuple[float, float]


@dataclass(frozen=True)
class Node:
    x: float
    y: float
    name: str
    fill: str
    badge: str
    is_start: bool
    is_marked: bool


@dataclass(frozen=True)
class Link:
    path: str
    is_marked: bool
    text: str
    x: float
    y: float


@dataclass(frozen=True)
class Drawing:
    caption: str
    width: float
    height: float
    directed: bool
    nodes: list[Node]
    links: list[Link]
    row_labels: list[tuple[float, str]]


def _around(graph: Graph, seeds: Sequence[int]) -> list[int]:
    """The whole of a small graph, or what lies nearest to the seeds."""
    if graph.n <= MOST_DRAWN:
        return list(range(graph.n))
    shown = list(dict.fromkeys(seeds))[:MOST_DRAWN] or [0]
    for u in shown:
        for v in (*graph.in_adj[u][:3], *graph.adj[u][:3]):
            if v not in shown and len(shown) < MOST_DRAWN // 2:
                shown.append(v)
    return shown


def _by_distance(graph: Graph, shown: list[int], start: int | None) -> dict[int, int]:
    """Rows by distance, ignoring directions, each component from its own first vertex."""
    depth: dict[int, int] = {}
    for root in ([start] if start in shown else []) + shown:
        if root is not None and root not in depth:
            depth[root], queue = 0, [root]
            for u in queue:
                for v in (*graph.adj[u], *graph.in_adj[u]):
                    if v in shown and v not in depth:
                        depth[v] = depth[u] + 1
                        queue.append(v)
    return depth


def _in_rows(row_of: Mapping[int, int], left: float) -> tuple[dict[int, Place], list[int]]:
    keys = sorted(set(row_of.values()))
    rows = [[v for v in row_of if row_of[v] == key] for key in keys]
    widest = max(map(len, rows), default=1)
    step = _STEP if len(rows) < 8 else 46
    places: dict[int, Place] = {
        v: (left + _MARGIN + _STEP * (column + (widest - len(row)) / 2), _MARGIN + step * index)
        for index, row in enumerate(rows)
        for column, v in enumerate(row)
    }
    return places, keys


def _on_circle(graph: Graph) -> dict[int, Place]:
    """In an order that follows edges of low degree first, which keeps most polygons' chords inside."""
    order: list[int] = []
    waiting = list(range(graph.n))[::-1]
    while waiting:
        if (v := waiting.pop()) not in order:
            order.append(v)
            waiting += sorted(graph.adj[v], key=lambda w: -len(graph.adj[w]))
    radius = max(_STEP / 2, 9.0 * graph.n)
    angles = {v: 2 * math.pi * index / graph.n for index, v in enumerate(order)}
    centre = _MARGIN + radius
    return {v: (centre + radius * math.sin(a), centre - radius * math.cos(a)) for v, a in angles.items()}


def _curve(a: Place, b: Place, bend: float) -> tuple[str, Place]:
    """From rim to rim, and the middle of the curve."""
    if a == b:
        x, y, size = a[0] + RADIUS - 3, a[1], 30 + bend
        return f"M{x:.0f} {y + 9:.0f}c{size:.0f} 16 {size:.0f} -34 1 -18", (x + size, y)
    length = math.dist(a, b)
    control = (
        (a[0] + b[0]) / 2 + bend * (b[1] - a[1]) / length,
        (a[1] + b[1]) / 2 - bend * (b[0] - a[0]) / length,
    )
    start, end = (
        [p[axis] + (control[axis] - p[axis]) * (RADIUS + 1) / math.dist(p, control) for axis in (0, 1)]
        for p in (a, b)
    )
    return "M{:.1f} {:.1f}Q{:.1f} {:.1f} {:.1f} {:.1f}".format(*start, *control, *end), control


def _passes_a_vertex(a: Place, b: Place, places: Collection[Place]) -> bool:
    return any(p not in (a, b) and math.dist(a, p) + math.dist(p, b) < math.dist(a, b) + 3 for p in places)


def _links(graph: Graph, places: Mapping[int, Place], marked: Collection[int]) -> list[Link]:
    copies = Counter(
        (u, v) for u in places for v in graph.adj[u] if v in places and (graph.directed or u <= v)
    )
    links = []
    for (u, v), count in copies.items():
        a, b = places[u], places[v]
        base = (
            52 if _passes_a_vertex(a, b, list(places.values())) else 14 if u != v and (v, u) in copies else 0
        )
        is_bundle = count > _MOST_COPIES_DRAWN
        for copy in range(1 if is_bundle else count):
            spread = 0 if base or is_bundle or u == v else (count - 1) / 2
            path, middle = _curve(a, b, base + 18 * (copy - spread))
            links.append(Link(path, u != v and u in marked and v in marked, f"×{count}" * is_bundle, *middle))
    return links


def draw(
    graph: Graph,
    caption: str,
    *,
    start: int | None = None,
    marked: Sequence[int] = (),
    layers: Mapping[int, int] | None = None,
    badges: Mapping[int, str] | None = None,
    palette: Sequence[int] = (),
    focus: Sequence[int] = (),
) -> Drawing:
    """`layers` gives rows; a vertex that it lacks goes in a last one. `palette` orders the colours."""
    shown = _around(graph, [v for v in (*marked, *focus) if v < graph.n] or [start or 0])
    if len(shown) < graph.n:
        caption += f" ({len(shown)} of {graph.n:,} vertices)"
    row_labels = []
    if layers is not None:
        absent = max(layers.values(), default=0) + 1
        places, keys = _in_rows({v: layers.get(v, absent) for v in shown}, _LABEL_COLUMN)
        heights = sorted({y for _, y in places.values()})
        row_labels = [
            (y, "left out" if key == absent else f"level {key}") for y, key in zip(heights, keys, strict=True)
        ]
    elif (
        start is None
        and len(shown) == graph.n > 2
        and graph.entries >= graph.n * (1 if graph.directed else 2)
    ):
        places = _on_circle(graph)
    else:
        places, _ = _in_rows(_by_distance(graph, shown, start), 0)
    nodes = []
    for v, (x, y) in places.items():
        color = graph.colors[v] if graph.colors else 0
        words = [badges[v]] if badges and v in badges else []
        words += [f"c{brief(color)}"] if len(palette) > 1 else []
        fill = _FILLS[palette.index(color) % len(_FILLS)] if palette else _FILLS[0]
        nodes.append(Node(x, y, str(v), fill, " ".join(words), v == start, v in marked))
    width = (
        max((x for x, _ in places.values()), default=0)
        + _MARGIN
        + 7 * max([2, *(len(n.badge) for n in nodes)])
    )
    height = max((y for _, y in places.values()), default=0) + _MARGIN
    return Drawing(caption, width, height, graph.directed, nodes, _links(graph, places, marked), row_labels)
