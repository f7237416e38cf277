"""Lists of lists that hold a value for each arc of a graph, such as its weight, laid out like `adj`."""

from collections import Counter
from collections.abc import Container
from typing import Any

from bitwitness.model import shapes
from bitwitness.model.graph import Graph, trusted_graph
from bitwitness.model.signature import Instance

# Two ends, and a number that tells parallel edges apart.
Edge = tuple[int, int, int]


def edges_by_row(graph: Graph) -> list[list[Edge]]:
    """The edge of each entry of `adj`. Both entries of an undirected edge give the same one."""
    seen: Counter[tuple[int, int]] = Counter()

    def edge(u: int, v: int) -> Edge:
        seen[u, v] += 1
        return (u, v, seen[u, v]) if graph.directed or u <= v else (v, u, seen[u, v])

    return [[edge(u, v) for v in row] for u, row in enumerate(graph.adj)]


def distinct_edges(graph: Graph) -> list[Edge]:
    return list(dict.fromkeys(edge for row in edges_by_row(graph) for edge in row))


def nested_lists(fields: shapes.Record) -> dict[str, shapes.Shape]:
    """The fields that are lists of lists, each with the shape of its values."""
    return {
        name: shape.item.item
        for name, shape in fields.fields.items()
        if isinstance(shape, shapes.ListOf) and isinstance(shape.item, shapes.ListOf)
    }


def without_edges(fields: shapes.Record, name: str, instance: Instance, gone: Container[Edge]) -> Instance:
    """Take edges out of a graph, and their values out of each field that is laid out like it."""
    graph: Graph = instance[name]
    edges, degrees = edges_by_row(graph), list(map(len, graph.adj))

    def kept(rows: Any) -> list[list[Any]]:
        return [
            [value for value, edge in zip(*pair, strict=True) if edge not in gone]
            for pair in zip(rows, edges, strict=True)
        ]

    alike = [other for other in nested_lists(fields) if list(map(len, instance[other])) == degrees]
    smaller = trusted_graph(kept(graph.adj), graph.directed, graph.colors)
    return {**instance, name: smaller, **{other: kept(instance[other]) for other in alike}}
