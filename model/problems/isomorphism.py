"""The isomorphism problems, and the five steps of their algorithms that are problems of their own."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

from bitwitness.model import graph_classes as classes
from bitwitness.model import traits
from bitwitness.model.errors import InputError, brief
from bitwitness.model.graph import Graph
from bitwitness.model.layers import grouped
from bitwitness.model.shapes import (
    BOOLEAN,
    GRAPH,
    INTEGER,
    Formed,
    ListOf,
    Nullable,
    Record,
    Shape,
    ShapeError,
)
from bitwitness.model.signature import Instance, Signature


@dataclass(frozen=True)
class Verdict:
    isomorphic: bool
    mapping: list[int] | None = None


@dataclass(frozen=True)
class VerdictShape(Formed):
    form = Record({"isomorphic": BOOLEAN, "mapping": Nullable(ListOf(INTEGER))}, optional=("mapping",))

    def load(self, value: Any) -> Verdict:
        if type(value) is bool:
            return Verdict(value)
        if type(value) is not dict:
            raise ShapeError.expected("true, false or an object with isomorphic and mapping", value)
        return Verdict(**self.form.load(value))

    def as_record(self, value: Any) -> Any:
        return {"isomorphic": value} if type(value) is bool else value


VERDICT = VerdictShape()

# The field that holds each graph's root.
ROOTS = {"a": "root_a", "b": "root_b", "graph": "root"}


def graphs_of(instance: Instance) -> list[Graph]:
    return [instance[field] for field in ROOTS if field in instance]


def _validate(noun: str, objection: classes.Objection, instance: Instance) -> None:
    for field, root_field in ROOTS.items():
        if field in instance and (reason := objection(instance[field])):
            raise InputError(f"instance.{field} is not {noun}: {reason}")
        if root_field in instance and not 0 <= instance[root_field] < instance[field].n:
            raise InputError(
                f"instance.{root_field} is {brief(instance[root_field])}, "
                f"but the tree has {instance[field].n} vertices, from 0"
            )
    if "a" in instance and instance["a"].directed != instance["b"].directed:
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
        sum(instance.get(field, 0) for field in ROOTS.values()),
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
    fields: tuple[str, ...],
    graph_class: tuple[str, classes.Objection],
    answer: Shape = VERDICT,
    collect: Callable[[Iterator[Any]], Any] = list,
) -> Signature:
    words = {
        **traits.of_graphs(*(field for field in fields if field in ROOTS)),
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
        fields=Record({field: GRAPH if field in ROOTS else INTEGER for field in fields}),
        answer=answer,
        validate=partial(_validate, *graph_class),
        size=_size,
        unit="vertices",
        weight=_weight,
        traits=words,
        measures=measures,
        other_sizes={"adjacency entries": measures["m"]},
        may_backtrack=answer is VERDICT or graph_class is _BICONNECTED,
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


_PAIR, _ONE = ("a", "b"), ("graph",)
_TREE = ("a tree", classes.not_tree)
_BICONNECTED = ("biconnected outerplanar", classes.not_biconnected_outerplanar)
_VERTICES = ListOf(INTEGER)

ROOTED_TREE_ISO = _on_graphs(
    "rooted-tree-iso", "isomorphism of rooted trees", (*_PAIR, "root_a", "root_b"), _TREE
)
TREE_ISO = _on_graphs("tree-iso", "isomorphism of trees", _PAIR, _TREE)
FOREST_ISO = _on_graphs("forest-iso", "isomorphism of forests", _PAIR, ("a forest", classes.not_forest))
MAXIMAL_OUTERPLANAR_ISO = _on_graphs(
    "maximal-outerplanar-iso",
    "isomorphism of triangulated polygons",
    _PAIR,
    ("maximal outerplanar", classes.not_maximal_outerplanar),
)
BICONNECTED_OUTERPLANAR_ISO = _on_graphs(
    "biconnected-outerplanar-iso", "isomorphism of polygons with chords", _PAIR, _BICONNECTED
)
OUTERPLANAR_ISO = _on_graphs(
    "outerplanar-iso", "isomorphism of outerplanar graphs", _PAIR, ("outerplanar", classes.not_outerplanar)
)
GRAPH_ISO = _on_graphs(
    "graph-iso",
    "isomorphism of any graphs, with arcs, loops and parallel edges",
    _PAIR,
    ("", lambda graph: None),
)
TREE_CENTER = _on_graphs(
    "tree-center", "the one or two vertices of least eccentricity", _ONE, _TREE, _VERTICES
)
TREE_HEIGHTS = _on_graphs(
    "tree-heights",
    "a rooted tree's vertices by height, leaves first",
    (*_ONE, "root"),
    _TREE,
    ListOf(_VERTICES),
    grouped,
)
BLOCKS = _on_graphs(
    "blocks",
    "the biconnected components and the cut vertices",
    _ONE,
    ("a simple undirected graph", classes.not_simple),
    Record({"blocks": ListOf(_VERTICES), "cuts": _VERTICES}),
    _blocks,
)
OUTER_CYCLE = _on_graphs(
    "outer-cycle", "the Hamilton cycle of a polygon with chords", _ONE, _BICONNECTED, _VERTICES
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
