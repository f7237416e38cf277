"""The certificate for `dfs-events`: each event must be one the search could emit in the state so far."""

from collections import Counter
from functools import partial
from typing import Any

from bitwitness.model.graph import Graph
from bitwitness.model.problems import search
from bitwitness.oracles.oracle import Broken, Oracle
from bitwitness.oracles.search import vertices

_Event = list[Any]


def _describe(event: _Event) -> str:
    return " ".join(map(str, event))


def _broken(rule: str, events: list[_Event], index: int, n: int, reason: str) -> Broken:
    for vertex in events[index][1:]:
        vertices.require_known(vertex, n)
    return Broken(rule, f"event {index} is '{_describe(events[index])}', but {reason}")


def _certify(any_ties: bool, events: list[_Event], graph: Graph, source: int) -> None:
    n, adj = graph.n, graph.adj
    labelled = bytearray(n)
    path: list[int] = []
    # For each vertex on the path, the indices of its tree and nontree events.
    taken: list[list[int]] = []
    forced: _Event | None = ["label", source]
    first_tie: Broken | None = None
    for index, event in enumerate(events):
        name = event[0]
        if forced is not None:
            if event != forced:
                raise _broken(f"expected-{forced[0]}", events, index, n, f"'{_describe(forced)}' is due")
            forced = None
            if name == "label":
                labelled[event[1]] = 1
                path.append(event[1])
                taken.append([])
        elif not path:
            raise _broken("extra-event", events, index, n, "the search ended when the source was scanned")
        elif event[1] != path[-1] or name in ("label", "retreat"):
            reason = f"the search is at vertex {path[-1]} and must take one of its edges or scan it"
            raise _broken("out-of-turn", events, index, n, reason)
        elif name == "scan":
            u, steps = path.pop(), taken.pop()
            if [events[step][2] for step in steps] != adj[u]:
                _require_same_entries(events, steps, index, graph)
                first_tie = first_tie or _tie_order(events, steps, graph)
            if path:
                forced = ["retreat", path[-1], u]
        else:
            v = event[2]
            vertices.require_known(v, n)
            if labelled[v] == (name == "tree"):
                state = "already labelled" if name == "tree" else "not labelled yet"
                raise _broken("edge-class", events, index, n, f"vertex {v} is {state}")
            taken[-1].append(index)
            if name == "tree":
                forced = ["label", v]
    if forced is not None or path:
        due = f"'{_describe(forced)}'" if forced else f"the scan of vertex {path[-1]}"
        raise Broken("cut-short", f"the events end after {len(events)}, before {due}")
    if first_tie and not any_ties:
        raise first_tie


def _require_same_entries(events: list[_Event], steps: list[int], scan: int, graph: Graph) -> None:
    u = events[scan][1]
    unused = Counter(graph.adj[u])
    for step in steps:
        v = events[step][2]
        if not unused[v]:
            reason = f"the list of vertex {u} has no {'further ' if v in unused else ''}entry {v}"
            raise _broken("no-such-edge", events, step, graph.n, reason)
        unused[v] -= 1
    for v, count in unused.items():
        if count:
            raise _broken("skipped-edge", events, scan, graph.n, f"an entry {v} in its list has had no event")


def _tie_order(events: list[_Event], steps: list[int], graph: Graph) -> Broken:
    u = events[steps[0]][1]
    step, v = next((step, v) for step, v in zip(steps, graph.adj[u], strict=True) if events[step][2] != v)
    return _broken("tie-order", events, step, graph.n, f"the next entry in the list of vertex {u} is {v}")


DFS_EVENTS = Oracle(
    search.DFS_EVENTS,
    {
        "unknown-vertex": vertices.RULES["unknown-vertex"],
        "expected-label": "the source is labelled first, and a tree edge's target right after the edge",
        "expected-retreat": "a vertex's scan is followed by the retreat along its tree edge",
        "out-of-turn": "every other event is an edge or the scan of the deepest unscanned vertex",
        "edge-class": "an edge is a tree edge exactly if its target is not labelled yet",
        "no-such-edge": "each edge event uses up one adjacency entry",
        "skipped-edge": "a vertex is scanned only when its entries are used up",
        "tie-order": "entries are taken in adjacency order (not with `--ties any`)",
        "cut-short": "the events go on to the source's scan",
        "extra-event": "nothing follows the source's scan",
    },
    partial(_certify, False),
    partial(_certify, True),
)
