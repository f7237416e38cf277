"""Certificates for the four visiting orders, each followed step by step against its defining rule.

With any ties, a step is legal if some order of the adjacency lists allows it. Each list decides only
its own vertex's choices, so legal steps always add up to one consistent set of lists.
"""

from collections.abc import Callable, Iterator
from functools import partial

from bitwitness.model.graph import Graph
from bitwitness.model.problems import search
from bitwitness.model.signature import Signature
from bitwitness.oracles.oracle import Broken, Oracle
from bitwitness.oracles.support import vertices
from bitwitness.oracles.support.vertices import ABSENT, Table

_RULES = {
    **vertices.RULES,
    "first-vertex": "the order starts at the source",
    "missing-vertex": "every reachable vertex is listed",
    "unreached-vertex": "every later vertex has an in-neighbour before it",
    "out-of-turn": "each vertex is one that the search could take next",
    "tie-order": "among those, the adjacency order decides (not with `--ties any`)",
}

# Takes the order, each vertex's place in it, the graph, and whether ties are free.
_StepCheck = Callable[[list[int], Table, Graph, bool], None]


def _certify(check_steps: _StepCheck, any_ties: bool, order: list[int], graph: Graph, source: int) -> None:
    position = vertices.positions(order, graph.n)
    if order[:1] != [source]:
        found = f"starts with {order[0]}" if order else "is empty"
        raise Broken(
            "first-vertex",
            f"the order {found}, but must start with the source {source}",
            vertices=[*order[:1], source],
        )
    reached = bytearray(graph.n)
    reached[source] = 1
    adj = graph.adj
    for u in order:
        if not reached[u]:
            raise Broken(
                "unreached-vertex", f"vertex {u} is listed, but no vertex before it leads to it", vertices=[u]
            )
        for v in adj[u]:
            if position[v] == ABSENT:
                raise Broken(
                    "missing-vertex", f"vertex {v} is not listed, but vertex {u} leads to it", vertices=[v, u]
                )
            reached[v] = 1
    try:
        check_steps(order, position, graph, any_ties)
    except Broken:
        # `tie-order` is reported only when `--ties any` would accept the answer.
        check_steps(order, position, graph, True)
        raise


def _tie_order(v: int, index: int, owner: int, expected: int) -> Broken:
    return Broken(
        "tie-order",
        f"vertex {v} is at position {index}, but the list of vertex {owner} puts {expected} there",
        vertices=[v, owner, expected],
    )


def _unmarked(row: list[int], marked: bytearray) -> list[int]:
    """Mark the list's unmarked vertices, and return them in its order."""
    fresh = []
    for v in row:
        if not marked[v]:
            marked[v] = 1
            fresh.append(v)
    return fresh


def _check_queue(order: list[int], position: Table, graph: Graph, any_ties: bool) -> None:
    """The vertices that each vertex discovers stand together, right after those discovered before."""
    marked = bytearray(graph.n)
    marked[order[0]] = 1
    adj = graph.adj
    start = 1
    for u in order:
        fresh = _unmarked(adj[u], marked)
        stop = start + len(fresh)
        if order[start:stop] != fresh:
            for index, expected in enumerate(fresh, start):
                v = order[index]
                if not marked[v]:
                    waiting = max(fresh, key=position.__getitem__)
                    raise Broken(
                        "out-of-turn",
                        f"vertex {v} comes before {waiting}, which vertex {u} put in the queue earlier",
                        vertices=[v, waiting, u],
                    )
                if v != expected and not any_ties:
                    raise _tie_order(v, index, u, expected)
        start = stop


def _check_depth_first(
    scan: Callable[[list[int]], Iterator[int]],
    order: list[int],
    position: Table,
    graph: Graph,
    any_ties: bool,
) -> None:
    """Each vertex follows from the latest vertex that still has a neighbour to come.

    Jiang's adaptive stack obeys the same rule: its top is the last pushed copy of a vertex to come,
    which is the rightmost such entry in that latest vertex's list.
    """
    adj = graph.adj
    # Of the vertices listed so far, the latest that leads to each vertex.
    latest_parent = vertices.absent(graph.n)
    # Each vertex on the search path, the rest of its list, and the entry at which its scan stands.
    path: list[tuple[int, Iterator[int], int]] = []
    for index, v in enumerate(order):
        while path:
            u, entries, upcoming = path[-1]
            if position[upcoming] < index:
                for upcoming in entries:
                    if position[upcoming] >= index:
                        break
                else:
                    path.pop()
                    continue
                path[-1] = (u, entries, upcoming)
            if latest_parent[v] != u:
                raise Broken(
                    "out-of-turn",
                    f"vertex {v} is at position {index}, but the search is at vertex {u}, "
                    f"which leads to the unvisited {upcoming} and not to {v}",
                    vertices=[v, u, upcoming],
                )
            if v != upcoming and not any_ties:
                raise _tie_order(v, index, u, upcoming)
            break
        row = adj[v]
        for w in row:
            latest_parent[w] = v
        path.append((v, scan(row), v))


def _check_stack(order: list[int], position: Table, graph: Graph, any_ties: bool) -> None:
    """Each vertex is among those pushed, and not yet popped, by the latest vertex that has any."""
    adj = graph.adj
    marked = bytearray(graph.n)
    marked[order[0]] = 1
    pusher = vertices.absent(graph.n)
    waiting = [order[0]]
    for index, v in enumerate(order):
        while position[waiting[-1]] < index:
            waiting.pop()
        top = waiting[-1]
        if pusher[v] != pusher[top]:
            raise Broken(
                "out-of-turn",
                f"vertex {v} is at position {index}, but {top}, pushed by vertex {pusher[top]}, "
                "is still above it on the stack",
                vertices=[v, top, pusher[top]],
            )
        if v != top and not any_ties:
            raise _tie_order(v, index, pusher[top], top)
        for w in _unmarked(adj[v], marked):
            pusher[w] = v
            waiting.append(w)


def _oracle(signature: Signature, check_steps: _StepCheck) -> Oracle:
    return Oracle(
        signature, _RULES, partial(_certify, check_steps, False), partial(_certify, check_steps, True)
    )


BFS_ORDER = _oracle(search.BFS_ORDER, _check_queue)
DFS_ORDER = _oracle(search.DFS_ORDER, partial(_check_depth_first, iter))
BDS_JIANG = _oracle(search.BDS_JIANG, partial(_check_depth_first, reversed))
BDS_HS = _oracle(search.BDS_HS, _check_stack)
