"""Certificates for `bfs` and `bfs-forest`.

Depths are distances if each vertex has an in-neighbour one level up (none is too small) and no arc
leaves the levels or skips one (none is too large). Neither check runs a search.
"""

from collections.abc import Callable
from functools import partial
from itertools import chain
from typing import Any

from bitwitness.model.errors import brief
from bitwitness.model.graph import Graph
from bitwitness.model.problems import search
from bitwitness.model.problems.search_conventions import DISTANCES, PARENTS
from bitwitness.model.signature import Signature
from bitwitness.oracles.oracle import Broken, Oracle
from bitwitness.oracles.search import vertex_lists
from bitwitness.oracles.search.vertex_lists import neighbour
from bitwitness.oracles.support import vertices
from bitwitness.oracles.support.vertices import ABSENT, Table


def _certify_layers(layers: list[list[int]], graph: Graph, source: int) -> None:
    vertices.positions(list(chain.from_iterable(layers)), graph.n)
    if not layers or layers[0] != [source]:
        found = f"is {brief(layers[0])}" if layers else "is missing"
        # The sentence shows only the start of a long layer, but all of it is at fault.
        raise Broken(
            "first-layer",
            f"layer 0 {found}, but must hold just the source {source}",
            vertices=vertices.distinct([*layers[0], source] if layers else [source]),
        )
    depth = vertices.absent(graph.n)
    for level, layer in enumerate(layers):
        if not layer:
            raise Broken("empty-layer", f"layer {level} is empty")
        for v in layer:
            depth[v] = level
    adj = graph.adj
    has_parent = bytearray(graph.n)
    has_parent[source] = 1
    for level, layer in enumerate(layers):
        below = level + 1
        for u in layer:
            if not has_parent[u]:
                raise Broken(
                    "no-parent",
                    f"vertex {u} is in layer {level}, but no vertex of layer {level - 1} leads to it",
                    vertices=[u],
                )
            for v in adj[u]:
                if depth[v] == below:
                    has_parent[v] = 1
                elif depth[v] > below or depth[v] == ABSENT:
                    above = f"its {neighbour(graph)} {u} is in layer {level}"
                    if depth[v] == ABSENT:
                        raise Broken(
                            "missing-vertex", f"vertex {v} is in no layer, but {above}", vertices=[v, u]
                        )
                    raise Broken(
                        "skipped-layer", f"vertex {v} is in layer {depth[v]}, but {above}", vertices=[v, u]
                    )


def _bfs_certifier(signature: Signature) -> Callable[..., None]:
    conventions = signature.variant.conventions
    if DISTANCES in conventions:
        return vertex_lists.certify_distances
    return vertex_lists.certify_parents if PARENTS in conventions else _certify_layers


def _certify_forest(
    rows: list[list[Any]], graph: Graph, roots: list[int], *, no_parent: int | None = None
) -> None:
    position = vertices.positions([row[0] for row in rows], graph.n)
    if len(rows) < graph.n:
        missing = position.index(ABSENT)
        raise Broken("missing-vertex", f"vertex {missing} is in no tree", vertices=[missing])
    starts = [index for index, row in enumerate(rows) if row[1] == no_parent]
    if rows and starts[:1] != [0]:
        raise Broken(
            "wrong-root",
            f"the forest must start with the root {roots[0]}, with no parent",
            vertices=[roots[0]],
        )
    next_root = 0
    for start, stop in zip(starts, [*starts[1:], len(rows)], strict=False):
        while position[roots[next_root]] < start:
            next_root += 1
        if rows[start][0] != roots[next_root]:
            raise Broken(
                "wrong-root",
                f"a tree is rooted at {rows[start][0]}, but the first unreached root is {roots[next_root]}",
                vertices=[rows[start][0], roots[next_root]],
            )
        _certify_depths(rows, position, start, stop)
        _certify_arcs(rows, position, start, stop, graph)


def _certify_depths(rows: list[list[Any]], position: Table, start: int, stop: int) -> None:
    """Rows `start..stop-1` form a tree, listed top down."""
    root, _, previous = rows[start]
    if previous != 0:
        raise Broken("wrong-depth", f"the root {root} has depth {brief(previous)}, not 0", vertices=[root])
    for index in range(start + 1, stop):
        v, parent, depth = rows[index]
        vertices.require_known(parent, len(position))
        if not start <= position[parent] < index:
            raise Broken(
                "wrong-parent",
                f"the parent {parent} of vertex {v} is not before it in the same tree",
                vertices=vertices.distinct([parent, v]),
            )
        above = rows[position[parent]][2]
        if depth != above + 1:
            raise Broken(
                "wrong-depth",
                f"vertex {v} has depth {brief(depth)}, but its parent {parent} has depth {above}",
                vertices=[v, parent],
            )
        if depth < previous:
            raise Broken(
                "depth-order",
                f"vertex {v} at depth {depth} follows a vertex at depth {previous}",
                vertices=[v],
            )
        previous = depth


def _certify_arcs(rows: list[list[Any]], position: Table, start: int, stop: int, graph: Graph) -> None:
    """The tree's arcs exist, and no arc of the graph offers a vertex a shorter way into it."""
    confirmed = {rows[start][0]}
    adj = graph.adj
    for index in range(start, stop):
        u, parent, depth = rows[index]
        if u not in confirmed:
            raise Broken(
                "wrong-parent",
                f"vertex {u} has the parent {parent}, which does not lead to it",
                vertices=[u, parent],
            )
        for v in adj[u]:
            if position[v] >= stop:
                raise Broken(
                    "unfinished-tree",
                    f"vertex {v} is left to a later tree than its {neighbour(graph)} {u}",
                    vertices=[v, u],
                )
            if position[v] > index:
                _, its_parent, its_depth = rows[position[v]]
                if its_depth > depth + 1:
                    above = f"its {neighbour(graph)} {u} has depth {depth}"
                    raise Broken(
                        "skipped-layer", f"vertex {v} has depth {its_depth}, but {above}", vertices=[v, u]
                    )
                if its_parent == u:
                    confirmed.add(v)


BFS = Oracle(
    search.BFS,
    {
        **vertices.RULES,
        "first-layer": "layer 0 holds the source alone",
        "empty-layer": "no layer is empty",
        "no-parent": "every later vertex has an in-neighbour one layer up",
        "skipped-layer": "no arc skips a layer",
        "missing-vertex": "no arc leaves the layers",
        **vertex_lists.RULES,
    },
    _certify_layers,
    certifier_for=_bfs_certifier,
    other_answers="Any order inside a layer is right.",
)

BFS_FOREST = Oracle(
    search.BFS_FOREST,
    {
        **vertices.RULES,
        "missing-vertex": "every vertex is listed",
        "wrong-root": "each tree starts at the first vertex of `roots` that no earlier tree took",
        "wrong-parent": "a parent is an in-neighbour, listed earlier in the same tree",
        "wrong-depth": "a root has depth 0, and a child one more than its parent",
        "depth-order": "depths never fall inside a tree",
        "skipped-layer": "no arc inside a tree skips a depth",
        "unfinished-tree": "no arc leads to a later tree",
    },
    _certify_forest,
    certifier_for=lambda signature: partial(_certify_forest, no_parent=-1),
    other_answers="Inside a tree, any order among the vertices of one depth is right, and so is any "
    "parent that is an in-neighbour one level up.",
)
