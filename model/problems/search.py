"""The eight graph-search problems."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from bitwitness.model import traits
from bitwitness.model.domain import SCATTERED
from bitwitness.model.errors import InputError, brief
from bitwitness.model.graph import Graph
from bitwitness.model.layers import grouped
from bitwitness.model.problems import search_conventions
from bitwitness.model.shapes import (
    GRAPH,
    INTEGER,
    ListOf,
    Nullable,
    Record,
    Row,
    Shape,
    Tagged,
    Vertex,
    VertexOrder,
)
from bitwitness.model.signature import Instance, Signature

_VERTEX = Vertex(of="graph")


def _validate_source(instance: Instance) -> None:
    source, n = instance["source"], instance["graph"].n
    if not 0 <= source < n:
        raise InputError(f"instance.source is {brief(source)}, but the graph has {n} vertices, from 0")


def _validate_roots(instance: Instance) -> None:
    roots, n = instance["roots"], instance["graph"].n
    if len(roots) != n:
        raise InputError(f"instance.roots has {len(roots)} entries, but must list all {n} vertices")
    listed = bytearray(n)
    for index, root in enumerate(roots):
        if not 0 <= root < n or listed[root]:
            fault = "a repeat" if 0 <= root < n else "not a vertex"
            raise InputError(f"instance.roots[{index}] is {brief(root)}, which is {fault}")
        listed[root] = 1


def starts(instance: Instance) -> list[int]:
    """The roots, or the source alone."""
    roots: list[int] = instance["roots"] if "roots" in instance else [instance["source"]]
    return roots


def _leaves_vertices_unreached(instance: Instance) -> bool:
    graph: Graph = instance["graph"]
    return graph.n > 0 and len(traits.search_tree(graph, starts(instance)[0])) < graph.n


_TRAITS = {**traits.of_graphs("graph"), "disconnected": _leaves_vertices_unreached}
# Where a repeated entry stands in its list matters to these problems only.
_TRAITS_OF_REPEATS = {**_TRAITS, SCATTERED: lambda instance: traits.has_scattered_repeats(instance["graph"])}
_MEASURES = {"m": lambda instance: instance["graph"].entries}
_OTHER_SIZES = {"adjacency entries": _MEASURES["m"]}


def _size(instance: Instance) -> int:
    return int(instance["graph"].n)


def _weight(instance: Instance) -> tuple[int, ...]:
    graph = instance["graph"]
    misplaced_starts = sum(abs(v - index) for index, v in enumerate(starts(instance)))
    unsorted_lists = sum(row != sorted(row) for row in graph.adj)
    span = sum(abs(u - v) for u, v in graph.edges())
    return graph.n, graph.n + graph.entries, not graph.directed, misplaced_starts, unsorted_lists, span


def _rows(stream: Iterator[tuple[Any, ...]]) -> list[list[Any]]:
    return [list(row) for row in stream]


def _from_source(
    name: str, summary: str, answer: Shape, collect: Callable[[Iterator[Any]], Any] = list
) -> Signature:
    return Signature(
        name=name,
        summary=summary,
        fields=Record({"graph": GRAPH, "source": _VERTEX}),
        answer=answer,
        validate=_validate_source,
        size=_size,
        unit="vertices",
        weight=_weight,
        traits=_TRAITS,
        measures=_MEASURES,
        other_sizes=_OTHER_SIZES,
        collect=collect,
    )


_ORDER = ListOf(_VERTEX)
_ARC = (_VERTEX, _VERTEX)
_EVENT = Tagged({"label": (_VERTEX,), "tree": _ARC, "nontree": _ARC, "retreat": _ARC, "scan": (_VERTEX,)})
_BFS_EVENT = Tagged({name: shapes for name, shapes in _EVENT.arguments.items() if name != "retreat"})

BFS = replace(
    _from_source("bfs", "the reachable vertices, layer by layer", ListOf(_ORDER), grouped),
    conventions=search_conventions.OF_BFS,
)
BFS_ORDER = _from_source("bfs-order", "the visiting order of a first-in, first-out search", _ORDER)
DFS_ORDER = _from_source("dfs-order", "the preorder of a depth-first search", _ORDER)
DFS_EVENTS = replace(
    _from_source("dfs-events", "every step of a depth-first search", ListOf(_EVENT), _rows),
    traits=_TRAITS_OF_REPEATS,
    conventions=search_conventions.OF_EVENTS,
)
BFS_EVENTS = replace(
    _from_source("bfs-events", "every step of a breadth-first search", ListOf(_BFS_EVENT), _rows),
    traits=_TRAITS_OF_REPEATS,
    conventions=search_conventions.OF_EVENTS,
)
BDS_JIANG = replace(
    _from_source("bds-jiang", "the expansion order of Jiang's breadth-depth search", _ORDER),
    traits=_TRAITS_OF_REPEATS,
)
BDS_HS = _from_source("bds-hs", "the expansion order of Horowitz and Sahni's breadth-depth search", _ORDER)
BFS_FOREST = Signature(
    name="bfs-forest",
    summary="a shortest-path forest, rooted in a given order",
    fields=Record({"graph": GRAPH, "roots": VertexOrder(_VERTEX)}),
    answer=ListOf(Row((_VERTEX, Nullable(_VERTEX), INTEGER))),
    validate=_validate_roots,
    size=_size,
    unit="vertices",
    weight=_weight,
    traits=_TRAITS,
    measures=_MEASURES,
    other_sizes=_OTHER_SIZES,
    collect=_rows,
    conventions=search_conventions.OF_BFS_FOREST,
)
