"""The isomorphism problems, and the five steps of their algorithms that are problems of their own."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from bitwitness.model import traits
from bitwitness.model.errors import InputError, brief
from bitwitness.model.graph import Graph
from bitwitness.model.graph_classes import GRAPH_CLASSES
from bitwitness.model.layers import grouped
from bitwitness.model.shapes import (
    BOOLEAN,
    INTEGER,
    Formed,
    GraphShape,
    ListOf,
    Nullable,
    Record,
    Shape,
    ShapeError,
    Vertex,
)
from bitwitness.model.signature import Instance, Signature


@dataclass(frozen=True)
class Verdict:
    isomorphic: bool
    mapping: list[int] | None = None


@dataclass(frozen=True)
class VerdictShape(Formed):
    form = Record({"isomorphic": BOOLEAN, "mapping": Nullable(ListOf(Vertex(of="b")))}, optional=("mapping",))

    def load(self, value: Any) -> Verdict:
        if type(value) is bool:
            return Verdict(value)
        if type(value) is not dict:
            raise ShapeError.expected("true, false or an object with isomorphic and mapping", value)
        return Verdict(**self.form.load(value))

    def as_record(self, value: Any) -> Any:
        return {"isomorphic": value} if type(value) is bool else value


VERDICT = VerdictShape()


def graphs_of(instance: Instance) -> list[Graph]:
    return [value for value in instance.values() if isinstance(value, Graph)]


def _validate(fields: Mapping[str, Shape], instance: Instance) -> None:
    for field, shape in fields.items():
        value = instance[field]
        if isinstance(shape, GraphShape) and (reason := GRAPH_CLASSES[shape.kind].objection(value)):
            raise InputError(f"instance.{field} is not {GRAPH_CLASSES[shape.kind].noun}: {reason}")
        if isinstance(shape, Vertex) and not 0 <= value < instance[shape.of].n:
            n = instance[shape.of].n
            raise InputError(f"instance.{field} is {brief(value)}, but the tree has {n} vertices, from 0")
    if len({graph.directed for graph in graphs_of(instance)}) > 1:
        raise InputError("instance.a and instance.b must be both directed or both undirected")


def _size(instance: Instance) -> int:
    return max(graph.n for graph in graphs_of(instance))


def _colors(instance: Instance) -> list[int]:
    return [color for graph in graphs_of(instance) for color in graph.colors or ()]


def _weight(instance: Instance) -> tuple[int, ...]:
    graphs = graphs_of(instance)
    return (
        _size(instance),
        sum(graph.n + graph.entries + len(graph.colors or ()) for graph in graphs),
        sum(_colors(instance)),
        sum(root for root in instance.values() if isinstance(root, int)),
        sum(row != sorted(row) for graph in graphs for row in graph.adj),
        sum(abs(u - v) for graph in graphs for u, v in graph.edges()),
    )


def _is_disconnected(instance: Instance) -> bool:
    """Arcs count in both directions."""
    return any(
        graph.n and len(traits.search_tree(traits.underlying(graph), 0)) < graph.n
        for graph in graphs_of(instance)
    )


def _on_graphs(
    name: str,
    summary: str,
    fields: Mapping[str, Shape],
    answer: Shape = VERDICT,
    collect: Callable[[Iterator[Any]], Any] = list,
) -> Signature:
    words = {
        **traits.of_graphs(*(field for field, shape in fields.items() if isinstance(shape, GraphShape))),
        "disconnected": _is_disconnected,
    }
    measures = {"m": lambda instance: max(graph.entries for graph in graphs_of(instance))}
    if answer is VERDICT:
        words["colors"] = lambda instance: any(graph.colors is not None for graph in graphs_of(instance))
        words["huge"] = lambda instance: max(_colors(instance), default=0) >= traits.HUGE
        measures["colors"] = lambda instance: sum(color.bit_length() for color in _colors(instance))
    return Signature(
        name=name,
        summary=summary,
        fields=Record(fields),
        answer=answer,
        validate=partial(_validate, fields),
        size=_size,
        unit="vertices",
        weight=_weight,
        traits=words,
        measures=measures,
        other_sizes={"adjacency entries": measures["m"]},
        may_backtrack=answer is VERDICT or _POLYGON in fields.values(),
        collect=collect,
        tally=_verdict_word if answer is VERDICT else None,
    )


def _verdict_word(answer: Any) -> str:
    return "isomorphic" if VERDICT.load(answer).isomorphic else "not isomorphic"


def _blocks(stream: Iterator[tuple[int, int]]) -> dict[str, Any]:
    """From `(vertex, block number)` pairs, block after block, and `(vertex, -1)` for each cut vertex."""
    pairs = list(stream)
    return {
        "blocks": grouped(pair for pair in pairs if pair[1] >= 0),
        "cuts": [vertex for vertex, block in pairs if block < 0],
    }


def _require_values(instance: Instance) -> None:
    if not instance["values"]:
        raise InputError("instance.values is empty, so it has no rotation")


def _value_bits(instance: Instance) -> int:
    return sum(1 + value.bit_length() for value in instance["values"])


def _pair(kind: str) -> dict[str, Shape]:
    return {"a": GraphShape(kind), "b": GraphShape(kind)}


_TREE, _POLYGON = GraphShape("tree"), GraphShape("biconnected-outerplanar")
_VERTEX = Vertex(of="graph")
_VERTICES = ListOf(_VERTEX)

ROOTED_TREE_ISO = _on_graphs(
    "rooted-tree-iso",
    "isomorphism of rooted trees",
    {**_pair("tree"), "root_a": Vertex(of="a"), "root_b": Vertex(of="b")},
)
TREE_ISO = _on_graphs("tree-iso", "isomorphism of trees", _pair("tree"))
FOREST_ISO = _on_graphs("forest-iso", "isomorphism of forests", _pair("forest"))
MAXIMAL_OUTERPLANAR_ISO = _on_graphs(
    "maximal-outerplanar-iso", "isomorphism of triangulated polygons", _pair("maximal-outerplanar")
)
BICONNECTED_OUTERPLANAR_ISO = _on_graphs(
    "biconnected-outerplanar-iso", "isomorphism of polygons with chords", _pair("biconnected-outerplanar")
)
OUTERPLANAR_ISO = _on_graphs("outerplanar-iso", "isomorphism of outerplanar graphs", _pair("outerplanar"))
GRAPH_ISO = _on_graphs(
    "graph-iso", "isomorphism of any graphs, with arcs, loops and parallel edges", _pair("any")
)
TREE_CENTER = _on_graphs(
    "tree-center", "the one or two vertices of least eccentricity", {"graph": _TREE}, _VERTICES
)
TREE_HEIGHTS = _on_graphs(
    "tree-heights",
    "a rooted tree's vertices by height, leaves first",
    {"graph": _TREE, "root": _VERTEX},
    ListOf(_VERTICES),
    grouped,
)
BLOCKS = _on_graphs(
    "blocks",
    "the biconnected components and the cut vertices",
    {"graph": GraphShape("simple")},
    Record({"blocks": ListOf(_VERTICES), "cuts": _VERTICES}),
    _blocks,
)
OUTER_CYCLE = _on_graphs(
    "outer-cycle", "the Hamilton cycle of a polygon with chords", {"graph": _POLYGON}, _VERTICES
)
MIN_ROTATION = Signature(
    name="min-rotation",
    summary="an index at which a least rotation starts",
    fields=Record({"values": ListOf(INTEGER)}),
    answer=INTEGER,
    validate=_require_values,
    size=lambda instance: len(instance["values"]),
    unit="numbers",
    weight=lambda instance: (len(instance["values"]), _value_bits(instance), *map(abs, instance["values"])),
    traits={"huge": lambda instance: max(map(abs, instance["values"])) >= traits.HUGE},
    measures={"N": _value_bits},
)
