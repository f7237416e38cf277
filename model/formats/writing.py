"""Writing graphs as text. No writer ends its text with a newline."""

from collections.abc import Callable, Mapping

from bitwitness.model.formats import edges, graph6, json_graphs
from bitwitness.model.graph import Graph

WRITERS: Mapping[str, Callable[[Graph], str]] = {
    "json": json_graphs.write,
    "graph6": graph6.write,
    "edges": edges.write,
}
