"""The events of a breadth-first search, each with one fault."""

from collections import deque
from collections.abc import Callable, Iterable

from bitwitness.impls.naive.search.bfs import bfs_events
from bitwitness.model.graph import Graph

_QUEUE_SLOTS = 1_024

_Events = list[list[str | int]]


def _search(source: int, entries_of: Callable[[int], Iterable[int]], slots: int | None = None) -> _Events:
    events: _Events = [["label", source]]
    labelled, queue = {source}, deque([source], slots)
    while queue:
        u = queue.popleft()
        for v in entries_of(u):
            if v in labelled:
                events.append(["nontree", u, v])
            else:
                labelled.add(v)
                queue.append(v)
                events += [["tree", u, v], ["label", v]]
        events.append(["scan", u])
    return events


def neighbour_sets(graph: Graph, source: int) -> _Events:
    """Meets each neighbour once, however many edges lead there."""
    return _search(source, lambda u: dict.fromkeys(graph.adj[u]))


def sorted_entries(graph: Graph, source: int) -> _Events:
    """Takes each list in rising order."""
    return _search(source, lambda u: sorted(graph.adj[u]))


def overwritten_queue(graph: Graph, source: int) -> _Events:
    """Keeps the queue in a ring of 1,024 slots, so that a wide layer overwrites its own start."""
    return _search(source, graph.adj.__getitem__, _QUEUE_SLOTS)


def unscanned_sinks(graph: Graph, source: int) -> _Events:
    """Never queues a vertex with an empty list, and so never scans it."""
    return [event for event in bfs_events(graph, source) if event[0] != "scan" or graph.adj[int(event[1])]]


def label_before_edge(graph: Graph, source: int) -> _Events:
    """Labels a tree edge's target before it traverses the edge."""
    events = bfs_events(graph, source)
    for index in [index for index, event in enumerate(events) if event[0] == "tree"]:
        events[index], events[index + 1] = events[index + 1], events[index]
    return events
