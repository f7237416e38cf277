"""A graph whose file declares each vertex by an id, as GraphML and GML do."""

from collections.abc import Hashable, Sequence

from bitwitness.model.errors import InputError, brief
from bitwitness.model.formats.building import graph_of
from bitwitness.model.graph import Graph

MAX_NESTING = 200


def require_shallow(line: int, depth: int) -> None:
    if depth > MAX_NESTING:
        raise InputError(f"line {line}: nested more than {MAX_NESTING} deep")


class NamedGraph:
    """Collects vertices and edges in any order."""

    def __init__(self) -> None:
        self._vertex_of: dict[Hashable, int] = {}
        self._edges: list[tuple[int, Hashable, Hashable, bool]] = []

    def add_node(self, line: int, name: Hashable) -> None:
        if name is None:
            raise InputError(f"line {line}: a node has no id")
        if name in self._vertex_of:
            raise InputError(f"line {line}: a second node has the id {brief(name)}")
        self._vertex_of[name] = len(self._vertex_of)

    def add_edge(self, line: int, source: Hashable, target: Hashable, is_arc: bool) -> None:
        if source is None or target is None:
            raise InputError(f"line {line}: an edge has no {'source' if source is None else 'target'}")
        self._edges.append((line, source, target, is_arc))

    def graph(self, stated: bool, directed: bool | None, labels: Sequence[Hashable] | None = None) -> Graph:
        """`stated` is the direction of a graph without edges. The labels default to the ids."""
        kinds = {edge[3] for edge in self._edges} or {stated}
        if len(kinds) > 1 and directed is None:
            line = next(edge[0] for edge in self._edges if edge[3] != self._edges[0][3])
            raise InputError(f"line {line}: edges and arcs are mixed; give --directed or --undirected")
        arcs, ends = True in kinds, []
        for line, source, target, is_arc in self._edges:
            try:
                u, v = self._vertex_of[source], self._vertex_of[target]
            except KeyError as error:
                raise InputError(f"line {line}: no node has the id {brief(error.args[0])}") from None
            ends += [u, v, v, u] if arcs and not is_arc and u != v else [u, v]
        labels = labels or list(self._vertex_of)
        return graph_of(len(labels), ends, labels, arcs=arcs, directed=directed)
