"""Certificates for a `bfs` that answers with a distance or a parent for each vertex."""

from collections.abc import Sequence

from bitwitness.model.errors import brief
from bitwitness.model.graph import Graph
from bitwitness.oracles.oracle import Broken
from bitwitness.oracles.support import vertices
from bitwitness.oracles.support.vertices import ABSENT

RULES = {
    "count": "there is one distance or parent for each vertex",
    "source-distance": "the source has distance 0",
    "negative-distance": "no distance is below -1",
    "source-parent": "the source's parent is itself, null or -1",
    "wrong-parent": "every other parent is an in-neighbour",
    "unrooted-vertex": "parents lead up to the source",
}


def neighbour(graph: Graph) -> str:
    return "in-neighbour" if graph.directed else "neighbour"


def _one_for_each_vertex(entries: list[int | None], graph: Graph, noun: str) -> list[int]:
    """With ABSENT for null, as for -1."""
    if len(entries) != graph.n:
        raise Broken("count", f"the graph has {graph.n} vertices, but there are {len(entries)} {noun}(s)")
    return [ABSENT if entry is None else entry for entry in entries]


def certify_distances(answer: list[int | None], graph: Graph, source: int) -> None:
    distance = _one_for_each_vertex(answer, graph, "distance")
    if distance[source] != 0:
        raise Broken(
            "source-distance",
            f"the source {source} has distance {brief(answer[source])}, not 0",
            vertices=[source],
        )
    if (least := min(distance)) < ABSENT:
        v = distance.index(least)
        raise Broken("negative-distance", f"vertex {v} has distance {brief(least)}", vertices=[v])
    has_parent = bytearray(graph.n)
    has_parent[source] = 1
    for u, row in enumerate(graph.adj):
        if distance[u] != ABSENT:
            for v in row:
                if distance[v] == distance[u] + 1:
                    has_parent[v] = 1
    orphans = [v for v in range(graph.n) if distance[v] != ABSENT and not has_parent[v]]
    # The nearest fault is the cause of those behind it, so arcs are judged only up to the first orphan.
    orphan = min(orphans, key=distance.__getitem__, default=None)
    _certify_arcs(distance, graph, "distance", below=graph.n if orphan is None else distance[orphan])
    if orphan is not None:
        reason = f"no {neighbour(graph)} of it has distance {brief(distance[orphan] - 1)}"
        if distance[orphan] == 0:
            reason = f"the source is {source}"
        raise Broken(
            "no-parent",
            f"vertex {orphan} has distance {brief(distance[orphan])}, but {reason}",
            vertices=[orphan],
        )


def certify_parents(answer: list[int | None], graph: Graph, source: int) -> None:
    parent = _one_for_each_vertex(answer, graph, "parent")
    if parent[source] not in (source, ABSENT):
        raise Broken(
            "source-parent",
            f"the source {source} has the parent {brief(parent[source])}, not itself, null or -1",
            vertices=[source],
        )
    parent[source] = ABSENT
    confirmed = bytearray(graph.n)
    for u, row in enumerate(graph.adj):
        for v in row:
            if parent[v] == u:
                confirmed[v] = 1
    for v, u in enumerate(parent):
        if u != ABSENT:
            vertices.require_known(u, graph.n)
            if not confirmed[v]:
                raise Broken(
                    "wrong-parent",
                    f"vertex {v} has the parent {u}, which does not lead to it",
                    vertices=vertices.distinct([v, u]),
                )
    depth = vertices.absent(graph.n)
    depth[source], tree = 0, [source]
    for u in tree:
        for v in graph.adj[u]:
            if parent[v] == u and depth[v] == ABSENT:
                depth[v] = depth[u] + 1
                tree.append(v)
    for v, u in enumerate(parent):
        if u != ABSENT and depth[v] == ABSENT:
            raise Broken(
                "unrooted-vertex",
                f"vertex {v} has the parent {u}, but its ancestors do not include the source {source}",
                vertices=vertices.distinct([v, u]),
            )
    _certify_arcs(depth, graph, "depth", below=graph.n)


def _certify_arcs(depth: Sequence[int], graph: Graph, noun: str, *, below: int) -> None:
    """No arc from a vertex of depth less than `below` leaves the reached vertices or skips a depth."""
    faults = (
        (depth[u], u, v)
        for u, row in enumerate(graph.adj)
        if 0 <= depth[u] < below
        for v in row
        if not 0 <= depth[v] <= depth[u] + 1
    )
    if fault := min(faults, default=None):
        _, u, v = fault
        above = f"its {neighbour(graph)} {u} has {noun} {depth[u]}"
        if depth[v] == ABSENT:
            raise Broken(
                "missing-vertex", f"vertex {v} is given as not reached, but {above}", vertices=[v, u]
            )
        raise Broken(
            "skipped-layer", f"vertex {v} has {noun} {brief(depth[v])}, but {above}", vertices=[v, u]
        )
