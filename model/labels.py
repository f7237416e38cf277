"""The names that vertices have in a user's file."""

from collections.abc import Hashable, Mapping, Sequence
from difflib import get_close_matches
from heapq import nsmallest
from itertools import islice
from numbers import Integral

from bitwitness.model.errors import InputError, brief
from bitwitness.model.graph import Graph, trusted_graph
from bitwitness.model.signature import Instance

Labels = dict[str, list[int | str]]

_SHOWN = 3
_MOST_COMPARED = 20_000


def labels_of(graph: Graph) -> list[int | str]:
    """Each vertex's label as a JSON value: its own number, if the file names none."""
    if graph.labels is None:
        return list(range(graph.n))
    return [_plain(label) for label in graph.labels]


def _plain(label: Hashable) -> int | str:
    return (
        label if isinstance(label, int | str) else int(label) if isinstance(label, Integral) else str(label)
    )


def graphs_in(instance: Instance) -> dict[str, Graph]:
    """Each graph by its place: a field, or an item of one, as in `graphs[2]`."""
    found = {}
    for field, value in instance.items():
        if isinstance(value, Graph):
            found[field] = value
        elif _is_graph_list(value):
            found |= {f"{field}[{index}]": graph for index, graph in enumerate(value)}
    return found


def _is_graph_list(value: object) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], Graph)


def labels_in(instance: Instance) -> Labels:
    """The labels of each graph that has any, by place."""
    return {
        place: labels_of(graph) for place, graph in graphs_in(instance).items() if graph.labels is not None
    }


def with_labels(instance: Instance, labels: Mapping[str, Sequence[int | str]]) -> Instance:
    """Put back what `labels_in` gave."""
    graphs = graphs_in(instance)
    for place, names in labels.items():
        graph = graphs.get(place)
        if graph is None or graph.n != len(names):
            raise InputError(f"the labels of {brief(place)} fit no graph of the instance")
        graphs[place] = trusted_graph(graph.adj, graph.directed, graph.colors, names)
    return {
        field: [graphs[f"{field}[{index}]"] for index in range(len(value))]
        if _is_graph_list(value)
        else graphs.get(field, value)
        for field, value in instance.items()
    }


def is_renumbered(graph: Graph) -> bool:
    return graph.labels is not None and any(label != vertex for vertex, label in enumerate(graph.labels))


def vertex_labelled(graph: Graph, wanted: str) -> int:
    labels = labels_of(graph)
    words = list(map(str, labels))
    if wanted in words:
        return words.index(wanted)
    raise InputError(
        f"--source {brief(wanted)} is not one of the graph's {graph.n:,} vertices"
        + (f"; {_suggestion(labels, wanted)}" if labels else "")
    )


def _suggestion(labels: list[int | str], wanted: str) -> str:
    ids = [label for label in labels if isinstance(label, int)]
    if len(ids) == len(labels):
        low, high = min(ids), max(ids)
        span = f"their labels run from {brief(low)} to {brief(high)}"
        if wanted.isdecimal() and len(wanted) < 100 and low < (near := int(wanted)) < high:
            return (
                f"{span}, and the nearest are {_listed(sorted(nsmallest(2, ids, lambda v: abs(v - near))))}"
            )
        return span
    folded = {str(label).casefold(): label for label in labels}
    key = wanted.strip().casefold()[:100]
    close = [key] if key in folded else get_close_matches(key, list(islice(folded, _MOST_COMPARED)), _SHOWN)
    if close:
        return f"did you mean {' or '.join(brief(folded[word]) for word in close)}?"
    return f"their labels start with {_listed(labels[:_SHOWN])}"


def _listed(labels: Sequence[int | str]) -> str:
    return ", ".join(map(brief, labels))
