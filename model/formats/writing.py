"""Writing graphs as text. No writer ends its text with a newline."""

from collections.abc import Callable, Mapping

from bitwitness.model.formats import digraph6, edges, graph6, json_graphs, sparse6
from bitwitness.model.graph import Graph

WRITERS: Mapping[str, Callable[[Graph], str]] = {
    "json": json_graphs.write,
    "graph6": graph6.write,
    "sparse6": sparse6.write,
    "digraph6": digraph6.write,
    "edges": edges.write,
}
