"""Depth-first and breadth-depth searches, each with one fault."""

from collections.abc import Callable, Iterable

from bitwitness.model.graph import Graph

_KEPT_POSITIONS = 64

_Events = list[list[str | int]]


def mark_on_push(graph: Graph, source: int) -> list[int]:
    """Marks a vertex when it is pushed, so that a deeper vertex can no longer take it."""
    marked, stack, order = {source}, [source], []
    while stack:
        order.append(stack.pop())
        fresh = [v for v in dict.fromkeys(graph.adj[order[-1]]) if v not in marked]
        marked.update(fresh)
        stack += reversed(fresh)
    return order


def _mark_on_pop(source: int, pushed_by: Callable[[int], Iterable[int]]) -> list[int]:
    visited: dict[int, None] = {}
    stack = [source]
    while stack:
        u = stack.pop()
        if u not in visited:
            visited[u] = None
            stack += pushed_by(u)
    return list(visited)


def unreversed_push(graph: Graph, source: int) -> list[int]:
    """Pushes each list left to right, and so visits it right to left."""
    return _mark_on_pop(source, graph.adj.__getitem__)


def first_copy(graph: Graph, source: int) -> list[int]:
    """Jiang's search, but a repeated entry in a list does not move its vertex to the top again."""
    return _mark_on_pop(source, lambda u: dict.fromkeys(graph.adj[u]))


def restored_past_copies(graph: Graph, source: int) -> list[int]:
    """Keeps the top 64 list positions, and finds a lost one again by the child's last place in the list."""
    order, path, positions, lost = {source: None}, [source], [0], 0
    while path:
        row = graph.adj[path[-1]]
        if positions[-1] < len(row):
            v = row[positions[-1]]
            positions[-1] += 1
            if v not in order:
                order[v] = None
                path.append(v)
                positions.append(0)
                lost = max(lost, len(path) - _KEPT_POSITIONS)
            continue
        child, _ = path.pop(), positions.pop()
        if path and len(path) == lost:
            row, lost = graph.adj[path[-1]], lost - 1
            positions[-1] = len(row) - row[::-1].index(child)
    return list(order)


def _events(graph: Graph, source: int, is_silent: Callable[[int, int, dict[int, int]], bool]) -> _Events:
    """The right events, less the nontree edges for which `is_silent(u, v, parent)` holds."""
    parent = {source: -1}
    events: _Events = [["label", source]]
    path = [(source, iter(graph.adj[source]))]
    while path:
        u, entries = path[-1]
        v = next(entries, None)
        if v is None:
            path.pop()
            events.append(["scan", u])
            if path:
                events.append(["retreat", parent[u], u])
        elif v not in parent:
            parent[v] = u
            events += [["tree", u, v], ["label", v]]
            path.append((v, iter(graph.adj[v])))
        elif not is_silent(u, v, parent):
            events.append(["nontree", u, v])
    return events


def parallel_tree_edge(graph: Graph, source: int) -> _Events:
    """Knows a tree edge by its ends, and so takes a parallel copy for the edge it has already reported."""
    return _events(graph, source, lambda u, v, parent: parent[v] == u)


def silent_parent_edge(graph: Graph, source: int) -> _Events:
    """Passes over the entry that leads back to the parent, as a search for cycles would."""
    return _events(graph, source, lambda u, v, parent: parent[u] == v)
