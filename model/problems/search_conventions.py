"""Other customary answers to the graph searches."""

from dataclasses import replace
from itertools import pairwise
from typing import Any

from bitwitness.model.shapes import INTEGER, ListOf, Nullable, Row, Vertex
from bitwitness.model.signature import Convention, Instance, Solve

DISTANCES, PARENTS, LOOPS_TWICE, MINUS_ONE = "distances", "parents", "loops-twice", "minus-one"

# A parent is an integer and no `Vertex` here, since it may be -1. Pictures tell the two lists by identity.
DISTANCE_LIST = ListOf(Nullable(INTEGER))
PARENT_LIST = ListOf(Nullable(INTEGER))
FOREST_WITH_MINUS_ONE = ListOf(Row((Vertex(of="graph"), INTEGER, INTEGER)))


def _distances(instance: Instance, solve: Solve) -> list[int]:
    distances = [-1] * instance["graph"].n
    for distance, layer in enumerate(solve(instance)):
        for v in layer:
            distances[v] = distance
    return distances


def _parents(instance: Instance, solve: Solve) -> list[int]:
    graph = instance["graph"]
    parents = [-1] * graph.n
    for above, layer in pairwise(solve(instance)):
        orphans = set(layer)
        for u in above:
            for v in orphans.intersection(graph.adj[u]):
                parents[v] = u
                orphans.remove(v)
    return parents


def _with_loops_twice(instance: Instance, solve: Solve) -> list[list[Any]]:
    events = []
    for event in solve(instance):
        events.append(event)
        if event[0] == "nontree" and event[1] == event[2] and not instance["graph"].directed:
            events.append(list(event))
    return events


def _forest_with_minus_one(instance: Instance, solve: Solve) -> list[list[int]]:
    return [[v, -1 if parent is None else parent, depth] for v, parent, depth in solve(instance)]


_MINUS_ONE = Convention(
    summary="gives -1 for none",
    signature=lambda signature: signature,
    answer=lambda instance, solve: solve(instance),
)

OF_BFS = {
    DISTANCES: Convention(
        summary="gives each vertex's distance; null or -1 where it is not reached",
        other_answers="Both null and -1 are right for a vertex that is not reached.",
        signature=lambda signature: replace(
            signature, summary="each vertex's distance from the source", answer=DISTANCE_LIST
        ),
        answer=_distances,
        excludes=(PARENTS,),
    ),
    PARENTS: Convention(
        summary="gives each vertex's parent; the source has itself, null or -1",
        other_answers="Any parent on a shortest path is right, and null or -1 where there is none.",
        signature=lambda signature: replace(
            signature, summary="each vertex's parent in a shortest-path tree", answer=PARENT_LIST
        ),
        answer=_parents,
        excludes=(DISTANCES,),
    ),
    # The two lists take -1 as they are, so it changes nothing.
    MINUS_ONE: _MINUS_ONE,
}
OF_EVENTS = {
    LOOPS_TWICE: Convention(
        summary="meets an undirected loop from both ends",
        other_answers="A loop's second meeting may come at any time before its vertex is scanned.",
        signature=lambda signature: signature,
        answer=_with_loops_twice,
    )
}
OF_BFS_FOREST = {
    MINUS_ONE: replace(
        _MINUS_ONE,
        signature=lambda signature: replace(signature, answer=FOREST_WITH_MINUS_ONE),
        answer=_forest_with_minus_one,
    )
}
