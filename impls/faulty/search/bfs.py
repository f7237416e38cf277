"""Breadth-first searches, each with one fault."""

from collections import Counter, deque
from collections.abc import Iterable

from bitwitness.model.graph import Graph

_WORD_BITS = 64
_RING_SLOTS = 256
_BOTTOM_UP_FROM = 512

_Rows = list[list[int | None]]


def _discover(graph: Graph, vertices: Iterable[int], marked: set[int]) -> list[int]:
    """Mark and return the unmarked neighbours of `vertices`. This step has no fault."""
    fresh = []
    for u in vertices:
        for v in graph.adj[u]:
            if v not in marked:
                marked.add(v)
                fresh.append(v)
    return fresh


def _layers(graph: Graph, source: int, marked: set[int]) -> list[list[int]]:
    layers = [[source]]
    while fresh := _discover(graph, layers[-1], marked):
        layers.append(fresh)
    return layers


def unmarked_source(graph: Graph, source: int) -> list[list[int]]:
    """Marks vertices as they are discovered, which the source never was."""
    return _layers(graph, source, set())


def byte_depth(graph: Graph, source: int) -> list[list[int]]:
    """Counts depth in 8 bits."""
    by_depth: dict[int, list[int]] = {}
    for depth, layer in enumerate(_layers(graph, source, {source})):
        by_depth.setdefault(depth & 0xFF, []).extend(layer)
    return list(by_depth.values())


def lost_last_word(graph: Graph, source: int) -> list[list[int]]:
    """Rounds the frontier bitmap's word count down, so a partial word after the first is never read."""
    scanned_bits = max(1, graph.n // _WORD_BITS) * _WORD_BITS
    marked, layers = {source}, [[source]]
    while frontier := [v for v in _discover(graph, layers[-1], marked) if v < scanned_bits]:
        layers.append(sorted(frontier))
    return layers


def trailing_layer(graph: Graph, source: int) -> list[list[int]]:
    """Stores each frontier before testing whether it is empty."""
    marked, layers = {source}, [[source]]
    while layers[-1]:
        layers.append(_discover(graph, layers[-1], marked))
    return layers


def bottom_up_out_lists(graph: Graph, source: int) -> list[list[int]]:
    """Lets each unmarked vertex look for a parent once a layer is large, but among its out-neighbours."""
    marked, layers = {source}, [[source]]
    while layers[-1]:
        if graph.n < _BOTTOM_UP_FROM or 20 * len(layers[-1]) < graph.n:
            layers.append(_discover(graph, layers[-1], marked))
        else:
            layer = set(layers[-1])
            layers.append(
                [v for v, row in enumerate(graph.adj) if v not in marked and layer.intersection(row)]
            )
            marked.update(layers[-1])
    return layers[:-1]


def byte_products(graph: Graph, source: int) -> list[list[int]]:
    """Multiplies the layer by the adjacency matrix in 8 bits, where 256 parents add up to none."""
    marked, layers = {source}, [[source]]
    while layers[-1]:
        parents = Counter(v for u in layers[-1] for v in set(graph.adj[u]) if v not in marked)
        layers.append([v for v, count in parents.items() if count & 0xFF])
        marked.update(layers[-1])
    return layers[:-1]


def _tree(graph: Graph, root: int, marked: set[int]) -> _Rows:
    marked.add(root)
    rows: _Rows = [[root, None, 0]]
    queue = deque([(root, 0)])
    while queue:
        u, depth = queue.popleft()
        for v in _discover(graph, [u], marked):
            rows.append([v, u, depth + 1])
            queue.append((v, depth + 1))
    return rows


def skipped_component(graph: Graph, roots: list[int]) -> _Rows:
    """Moves past as many roots as the last tree had vertices, as if those stood together in `roots`."""
    marked: set[int] = set()
    rows: _Rows = []
    index = 0
    while index < len(roots):
        tree = [] if roots[index] in marked else _tree(graph, roots[index], marked)
        rows += tree
        index += max(1, len(tree))
    return rows


def roots_by_label(graph: Graph, roots: list[int]) -> _Rows:
    """Takes the first root as given, and the others in label order."""
    marked: set[int] = set()
    rows: _Rows = []
    for root in [*roots[:1], *range(graph.n)]:
        if root not in marked:
            rows += _tree(graph, root, marked)
    return rows


def byte_tree_marks(graph: Graph, roots: list[int]) -> _Rows:
    """Marks a vertex with its tree's number in 8 bits, so the 256th tree looks unmarked afterwards."""
    marked: set[int] = set()
    rows: _Rows = []
    for number, root in enumerate((root for root in roots if root not in marked), 1):
        tree = _tree(graph, root, marked)
        rows += tree
        if not number & 0xFF:
            marked.difference_update(row[0] for row in tree)
    return rows


def short_ids(graph: Graph, source: int) -> list[int]:
    """Keeps vertices in a queue of 16-bit entries."""
    marked, queue = {source}, [source & 0xFFFF]
    for u in queue:
        queue += [v & 0xFFFF for v in _discover(graph, [u], marked)]
    return queue


def ring_queue(graph: Graph, source: int) -> list[int]:
    """Uses a ring of 256 slots and never tests whether it is full."""
    marked, order = {source}, []
    ring = [source] * _RING_SLOTS
    head, tail = 0, 1
    while head != tail:
        order.append(ring[head])
        head = (head + 1) % _RING_SLOTS
        for v in _discover(graph, order[-1:], marked):
            ring[tail] = v
            tail = (tail + 1) % _RING_SLOTS
    return order


def sorted_layers(graph: Graph, source: int) -> list[int]:
    """Reads each layer off a bitmap, in label order, where a queue's order is wanted."""
    return [v for layer in _layers(graph, source, {source}) for v in sorted(layer)]
