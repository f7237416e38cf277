"""Checks of an answer where several are right. Each accepts just what the problem's oracle accepts.

A check takes the answer, then by name what it needs of `expected`, `terms` and the instance's fields.
`terms` lists the conventions, and `any-ties`. Except for verdicts and ops, types were checked before.
"""

from __future__ import annotations

import json
from collections import Counter
from typing import Any


def check_any_order(answer: Any, expected: Any) -> None:
    assert sorted(answer) == sorted(expected)


def check_layers(answer: Any, expected: Any) -> None:
    """Any order inside a layer is right."""
    assert [sorted(layer) for layer in answer] == [sorted(layer) for layer in expected]


def check_distances(answer: Any, expected: Any) -> None:
    """Both None and -1 stand for a vertex that is not reached."""
    assert [-1 if d is None else d for d in answer] == [-1 if d is None else d for d in expected]


def distances_from(source: int, adj: Any, avoided: Any = ()) -> dict[int, int]:
    distance, queue = {source: 0}, [source]
    for u in queue:
        for v in adj[u]:
            if v not in distance and v not in avoided:
                distance[v] = distance[u] + 1
                queue.append(v)
    return distance


def check_parents(answer: Any, graph: Any, source: int) -> None:
    """Any parent on a shortest path is right."""
    adj = graph["adj"]
    distance = distances_from(source, adj)
    steps = {(u, v) for u in distance for v in adj[u] if distance[v] == distance[u] + 1}
    assert len(answer) == len(adj)
    for v, parent in enumerate(answer):
        if v == source:
            assert parent in (source, None, -1)
        else:
            assert (parent, v) in steps if v in distance else parent in (None, -1)


def check_forest(answer: Any, terms: Any, graph: Any, roots: Any) -> None:
    """Any order within one depth of a tree is right, and any parent one level up."""
    adj = graph["adj"]
    no_parent = -1 if "minus-one" in terms else None
    done: set[int] = set()
    for root in roots:
        if root not in done:
            distance = distances_from(root, adj, done)
            arcs = {(u, v) for u in distance for v in adj[u]}
            tree = answer[len(done) : len(done) + len(distance)]
            assert {v: depth for v, _, depth in tree} == distance
            assert [depth for _, _, depth in tree] == sorted(distance.values())
            assert tree[0][1] == no_parent
            for v, parent, depth in tree[1:]:
                assert (parent, v) in arcs
                assert distance[parent] == depth - 1
            done.update(distance)
    assert len(answer) == len(adj)


def lists_in_order(order: Any, graph: Any) -> list[list[int]]:
    """If any order of the adjacency lists leads to this answer, then this one does."""
    place = {v: index for index, v in enumerate(order)}
    return [sorted(row, key=lambda v: place.get(v, len(order))) for row in graph["adj"]]


def check_queue_order(answer: Any, graph: Any, source: int) -> None:
    assert answer == list(distances_from(source, lists_in_order(answer, graph)))


def check_depth_first_order(answer: Any, graph: Any, source: int) -> None:
    adj, stack = lists_in_order(answer, graph), [source]
    visited: dict[int, bool] = {}
    while stack:
        u = stack.pop()
        if u not in visited:
            visited[u] = True
            stack += reversed(adj[u])
    assert answer == list(visited)


def check_stack_order(answer: Any, graph: Any, source: int) -> None:
    adj, stack, pushed, order = lists_in_order(answer, graph), [source], {source}, []
    while stack:
        order.append(stack.pop())
        for v in reversed(adj[order[-1]]):
            if v not in pushed:
                pushed.add(v)
                stack.append(v)
    assert answer == order


def follows_list(taken: Any, row: Any, u: int) -> bool:
    """Whether u's edges were taken in order. A loop's second meeting may come any time after its first."""
    due = open_loops = 0
    for v in taken:
        if row[due : due + 1] == [v]:
            due += 1
            open_loops += v == u
        elif v == u and open_loops:
            open_loops -= 1
        else:
            return False
    return True


def edges_taken(answer: Any, terms: Any, graph: Any, source: int) -> list[list[int]]:
    """Each vertex's edges in the order of their events. Those of a reached vertex must be its list's."""
    taken: list[list[int]] = [[] for _ in graph["adj"]]
    for name, *ends in answer:
        if name in ("tree", "nontree"):
            taken[ends[0]].append(ends[1])
    for u in distances_from(source, graph["adj"]):
        row = graph["adj"][u]
        second_meetings = row.count(u) if "loops-twice" in terms and not graph["directed"] else 0
        assert sorted(taken[u]) == sorted(row + [u] * second_meetings)
        assert "any-ties" in terms or follows_list(taken[u], row, u)
    return taken


def check_breadth_first_events(answer: Any, terms: Any, graph: Any, source: int) -> None:
    """Searches again, taking the edges in the order that the answer took them."""
    taken = edges_taken(answer, terms, graph, source)
    events, labelled, queue = [["label", source]], {source}, [source]
    for u in queue:
        for v in taken[u]:
            if v in labelled:
                events.append(["nontree", u, v])
            else:
                labelled.add(v)
                queue.append(v)
                events += [["tree", u, v], ["label", v]]
        events.append(["scan", u])
    assert answer == events


def check_events(answer: Any, terms: Any, graph: Any, source: int) -> None:
    """Searches again, taking the edges in the order that the answer took them."""
    taken = edges_taken(answer, terms, graph, source)
    events, labelled, path = [["label", source]], {source}, [(source, iter(taken[source]))]
    while path:
        u, rest = path[-1]
        v = next(rest, None)
        if v is None:
            path.pop()
            events += [["scan", u], ["retreat", path[-1][0], u]] if path else [["scan", u]]
        elif v in labelled:
            events.append(["nontree", u, v])
        else:
            labelled.add(v)
            path.append((v, iter(taken[v])))
            events += [["tree", u, v], ["label", v]]
    assert answer == events


def check_verdict(answer: Any, expected: Any, a: Any, b: Any, root_a: Any = None, root_b: Any = None) -> None:
    """A bare True or False is enough. A mapping, if there is one, must be an isomorphism."""
    verdict = answer if type(answer) is dict else {"isomorphic": answer}
    assert set(verdict) <= {"isomorphic", "mapping"}
    assert verdict["isomorphic"] is (expected["isomorphic"] if type(expected) is dict else expected)
    mapping = verdict.get("mapping")
    if mapping is not None:
        assert type(mapping) is list
        assert all(type(v) is int for v in mapping)
    if mapping is not None and verdict["isomorphic"]:
        assert sorted(mapping) == list(range(len(b["adj"])))
        assert root_a is None or mapping[root_a] == root_b
        colors_a, colors_b = (graph.get("colors") or [0] * len(mapping) for graph in (a, b))
        for u, row in enumerate(a["adj"]):
            assert colors_a[u] == colors_b[mapping[u]]
            assert Counter(mapping[v] for v in row) == Counter(b["adj"][mapping[u]])


def check_forms(answer: Any, expected: Any) -> None:
    """Any strings are right that are equal for just the same pairs."""
    assert len(answer) == len(expected)
    assert len(set(answer)) == len(set(expected)) == len(set(zip(answer, expected)))


def check_blocks(answer: Any, expected: Any) -> None:
    """Any order is right."""
    assert sorted(map(sorted, answer["blocks"])) == sorted(map(sorted, expected["blocks"]))
    assert sorted(answer["cuts"]) == sorted(expected["cuts"])


def check_cycle(answer: Any, graph: Any) -> None:
    """The cycle may start anywhere, and run in either direction."""
    assert sorted(answer) == list(range(len(graph["adj"])))
    assert all(answer[index - 1] in graph["adj"][v] for index, v in enumerate(answer))


def check_rotation(answer: Any, expected: Any, values: Any) -> None:
    """Any index that starts an equal rotation is right."""
    assert 0 <= answer < len(values)
    assert values[answer:] + values[:answer] == values[expected:] + values[:expected]


def check_results_in_any_order(answer: Any, expected: Any) -> None:
    """An op that gives a list may give it in any order."""
    assert type(answer) is list
    given, right = ([sorted(r) if type(r) is list else r for r in results] for results in (answer, expected))
    assert json.dumps(given) == json.dumps(right)


def check_choices(answer: Any, expected: Any, ops: Any) -> None:
    """A choice may be any member."""
    assert type(answer) is list
    results, members = list(answer), set()
    for index, (name, *arguments) in enumerate(ops):
        if name == "insert":
            members.add(arguments[0])
        elif name == "remove":
            members.discard(arguments[0])
        elif name == "choice" and type(results[index]) is int and results[index] in members:
            results[index] = expected[index]
    check_results_in_any_order(results, expected)
