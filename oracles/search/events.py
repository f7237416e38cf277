"""Certifies `dfs-events` and `bfs-events`: each event must be one that the search could emit by then."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from bitwitness.model.graph import Graph
from bitwitness.model.problems import search
from bitwitness.model.signature import Signature
from bitwitness.oracles.oracle import Broken, Oracle
from bitwitness.oracles.support import vertices
from bitwitness.oracles.support.vertices import ABSENT

_Event = list[Any]
_EDGES = ("nontree", "tree")


def _describe(event: _Event) -> str:
    return " ".join(map(str, event))


def _broken(
    rule: str, events: list[_Event], index: int, n: int, reason: str, also_named: Sequence[int] = ()
) -> Broken:
    """Blames an event. `also_named` holds the vertices that only the reason names."""
    event = events[index]
    for vertex in event[1:]:
        vertices.require_known(vertex, n)
    return Broken(
        rule,
        f"event {index} is '{_describe(event)}', but {reason}",
        vertices=vertices.distinct([*event[1:], *also_named]),
    )


def _certify_dfs(
    any_ties: bool, events: list[_Event], graph: Graph, source: int, *, loops_twice: bool = False
) -> None:
    n, adj = graph.n, graph.adj
    labelled = bytearray(n)
    # The search is at u, whose edges so far led to `taken`. The path holds the same for the vertices above.
    u = ABSENT
    taken: list[int] = []
    path: list[tuple[int, list[int]]] = []
    # The one event that may come next, if there is no choice.
    forced: _Event | None = ["label", source]
    # Raised last, so that `tie-order` is reported only when `--ties any` would accept the answer.
    first_tie: Broken | None = None
    for index, event in enumerate(events):
        name = event[0]
        if forced is not None:
            if event != forced:
                reason = f"'{_describe(forced)}' is due"
                raise _broken(f"expected-{forced[0]}", events, index, n, reason, forced[1:])
            forced = None
            if name == "label":
                path.append((u, taken))
                u, taken = event[1], []
                labelled[u] = 1
        elif not path:
            raise _broken("extra-event", events, index, n, "the search ended when the source was scanned")
        elif event[1] == u and name in _EDGES:
            v = event[2]
            if not 0 <= v < n or labelled[v] == (name == "tree"):
                raise _wrong_class(events, index, n)
            taken.append(v)
            if name == "tree":
                forced = ["label", v]
        elif event[1] == u and name == "scan":
            if loops_twice or taken != adj[u]:
                tie = _check_entries(events, index, graph, taken, loops_twice, not any_ties and not first_tie)
                first_tie = first_tie or tie
            u, taken = path.pop()
            if path:
                forced = ["retreat", u, event[1]]
        else:
            reason = f"the search is at vertex {u} and must take one of its edges or scan it"
            raise _broken("out-of-turn", events, index, n, reason, [u])
    if forced is not None or path:
        raise _cut_short(events, forced, u)
    if first_tie:
        raise first_tie


def _certify_bfs(
    any_ties: bool, events: list[_Event], graph: Graph, source: int, *, loops_twice: bool = False
) -> None:
    n, adj = graph.n, graph.adj
    labelled = bytearray(n)
    # Vertices are scanned in the order of their labels, so the search is at `order[scanned]`.
    order: list[int] = []
    scanned = 0
    taken: list[int] = []
    forced: _Event | None = ["label", source]
    first_tie: Broken | None = None
    for index, event in enumerate(events):
        name = event[0]
        if forced is not None:
            if event != forced:
                raise _broken("expected-label", events, index, n, f"'{_describe(forced)}' is due", forced[1:])
            forced = None
            order.append(event[1])
            labelled[event[1]] = 1
        elif scanned == len(order):
            raise _broken("extra-event", events, index, n, "every labelled vertex has been scanned")
        elif event[1] != (u := order[scanned]) or name == "label":
            reason = f"the search is at vertex {u} and must take one of its edges or scan it"
            raise _broken("out-of-turn", events, index, n, reason, [u])
        elif name in _EDGES:
            v = event[2]
            if not 0 <= v < n or labelled[v] == (name == "tree"):
                raise _wrong_class(events, index, n)
            taken.append(v)
            if name == "tree":
                forced = ["label", v]
        else:
            if loops_twice or taken != adj[u]:
                tie = _check_entries(events, index, graph, taken, loops_twice, not any_ties and not first_tie)
                first_tie = first_tie or tie
            scanned, taken = scanned + 1, []
    if forced is not None or scanned < len(order):
        raise _cut_short(events, forced, ABSENT if forced else order[scanned])
    if first_tie:
        raise first_tie


def _wrong_class(events: list[_Event], index: int, n: int) -> Broken:
    name, _, v = events[index]
    vertices.require_known(v, n)
    state = "already labelled" if name == "tree" else "not labelled yet"
    return _broken("edge-class", events, index, n, f"vertex {v} is {state}")


def _cut_short(events: list[_Event], forced: _Event | None, u: int) -> Broken:
    due = f"'{_describe(forced)}'" if forced else f"the scan of vertex {u}"
    return Broken(
        "cut-short",
        f"the events end after {len(events)}, before {due}",
        vertices=forced[1:] if forced else [u],
    )


def _check_entries(
    events: list[_Event], scan: int, graph: Graph, taken: list[int], loops_twice: bool, in_order: bool
) -> Broken | None:
    """Raises unless `taken` has the scanned vertex's entries. Returns any fault in their order."""
    u = events[scan][1]
    row = graph.adj[u]
    second_meetings = row.count(u) if loops_twice and not graph.directed else 0
    if sorted(taken) != sorted(row + [u] * second_meetings):
        raise _unequal_entries(events, scan, graph, second_meetings)
    place = _out_of_order(taken, row, u) if in_order else None
    return None if place is None else _tie_order(events, scan, graph, *place)


def _edge_events(events: list[_Event], scan: int) -> list[int]:
    """The indices of the scanned vertex's edges. It takes linear time, so only failures use it."""
    u = events[scan][1]
    return [index for index in range(scan) if events[index][1] == u and events[index][0] in _EDGES]


def _unequal_entries(events: list[_Event], scan: int, graph: Graph, second_meetings: int) -> Broken:
    u = events[scan][1]
    unused = Counter(graph.adj[u] + [u] * second_meetings)
    for step in _edge_events(events, scan):
        v = events[step][2]
        if not unused[v]:
            reason = f"the list of vertex {u} has no {'further ' if v in unused else ''}entry {v}"
            if v == u and second_meetings:
                reason = f"each loop at vertex {u} has been met twice"
            return _broken("no-such-edge", events, step, graph.n, reason)
        unused[v] -= 1
    v = next(unused.elements())
    reason = f"an entry {v} in its list has had no event"
    if v == u and second_meetings:
        reason = "a loop at it has not been met twice"
    return _broken("skipped-edge", events, scan, graph.n, reason, [v])


def _out_of_order(taken: list[int], row: list[int], u: int) -> tuple[int, int] | None:
    """The first place in `taken` that departs from u's list, and the entry that is due there.

    `taken` holds the list's entries, and either no more or a second meeting with each loop. That may come
    anywhere after the first: a library may store the loop's two ends side by side, or append the second.
    """
    due, open_loops, meets_twice = 0, 0, len(taken) > len(row)
    for place, v in enumerate(taken):
        if due < len(row) and v == row[due]:
            due += 1
            open_loops += meets_twice and v == u
        elif v == u and open_loops:
            open_loops -= 1
        else:
            return place, row[due]
    return None


def _tie_order(events: list[_Event], scan: int, graph: Graph, place: int, due: int) -> Broken:
    reason = f"the next entry in the list of vertex {events[scan][1]} is {due}"
    return _broken("tie-order", events, _edge_events(events, scan)[place], graph.n, reason, [due])


def _oracle(signature: Signature, certify: Callable[..., None], own_rules: dict[str, str]) -> Oracle:
    def for_loops_twice(posed: Signature) -> Callable[..., None]:
        return partial(certify, posed.variant.ties == "any", loops_twice=True)

    rules = {
        "unknown-vertex": vertices.RULES["unknown-vertex"],
        "expected-label": "the source is labelled first, and a tree edge's target right after the edge",
        "edge-class": "an edge is a tree edge exactly if its target is not labelled yet",
        "no-such-edge": "each edge event uses up one adjacency entry",
        "skipped-edge": "a vertex is scanned only when its entries are used up",
        "tie-order": "entries are taken in adjacency order (not with `--ties any`)",
        **own_rules,
    }
    return Oracle(
        signature, rules, partial(certify, False), partial(certify, True), certifier_for=for_loops_twice
    )


DFS_EVENTS = _oracle(
    search.DFS_EVENTS,
    _certify_dfs,
    {
        "expected-retreat": "a vertex's scan is followed by the retreat along its tree edge",
        "out-of-turn": "every other event is an edge or the scan of the deepest unscanned vertex",
        "cut-short": "the events go on to the source's scan",
        "extra-event": "nothing follows the source's scan",
    },
)
BFS_EVENTS = _oracle(
    search.BFS_EVENTS,
    _certify_bfs,
    {
        "out-of-turn": "every other event is an edge or the scan of the earliest labelled unscanned vertex",
        "cut-short": "the events go on until every labelled vertex is scanned",
        "extra-event": "nothing follows the last scan",
    },
)
