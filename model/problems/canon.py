"""The two problems whose answer is a canonical form for each graph of a list."""

from collections.abc import Callable, Iterable
from functools import partial

from bitwitness.model import traits
from bitwitness.model.errors import InputError
from bitwitness.model.graph import Graph
from bitwitness.model.graph_classes import GRAPH_CLASSES
from bitwitness.model.shapes import TEXT, GraphShape, ListOf, Record
from bitwitness.model.signature import Instance, Signature


def _validate(kind: str, instance: Instance) -> None:
    for index, graph in enumerate(instance["graphs"]):
        if reason := GRAPH_CLASSES[kind].objection(graph):
            raise InputError(f"instance.graphs[{index}] is not {GRAPH_CLASSES[kind].noun}: {reason}")


def _most(measure: Callable[[Graph], int], instance: Instance) -> int:
    return max(map(measure, instance["graphs"]), default=0)


def _total(measure: Callable[[Graph], int], instance: Instance) -> int:
    return sum(map(measure, instance["graphs"]))


def _any(test: Callable[[Graph], bool], instance: Instance) -> bool:
    return any(map(test, instance["graphs"]))


def _vertices(graph: Graph) -> int:
    return graph.n


def _color_bits(graph: Graph) -> int:
    return sum(color.bit_length() for color in graph.colors or ())


def _weight(instance: Instance) -> tuple[int, ...]:
    return (
        _most(_vertices, instance),
        _total(lambda graph: 1 + graph.n + graph.entries + len(graph.colors or ()), instance),
        _total(lambda graph: sum(graph.colors or ()), instance),
        _total(lambda graph: sum(row != sorted(row) for row in graph.adj), instance),
        _total(lambda graph: sum(abs(u - v) for u, v in graph.edges()), instance),
    )


_TRAITS: dict[str, Callable[[Graph], bool]] = {
    **traits.OF_A_GRAPH,
    "disconnected": traits.is_disconnected,
    "colors": lambda graph: graph.colors is not None,
    "huge": lambda graph: max(graph.colors or (), default=0) >= traits.HUGE,
}


def joined_forms(stream: Iterable[tuple[str, int]]) -> list[str]:
    """From `(piece of text, index of the graph)` pairs, graph after graph, with at least one for each.

    >>> joined_forms([("(", 0), (")", 0), ("", 1)])
    ['()', '']
    """
    pieces: list[list[str]] = []
    for piece, index in stream:
        if index == len(pieces):
            pieces.append([])
        pieces[index].append(piece)
    return list(map("".join, pieces))


def _canon(name: str, summary: str, kind: str) -> Signature:
    entries = partial(_most, lambda graph: graph.entries)
    return Signature(
        name=name,
        summary=summary,
        fields=Record({"graphs": ListOf(GraphShape(kind))}),
        answer=ListOf(TEXT),
        validate=partial(_validate, kind),
        size=partial(_most, _vertices),
        unit="vertices",
        weight=_weight,
        traits={
            **{word: partial(_any, test) for word, test in _TRAITS.items()},
            "empty": lambda instance: min(map(_vertices, instance["graphs"]), default=0) == 0,
        },
        measures={"m": entries, "colors": partial(_total, _color_bits)},
        other_sizes={"adjacency entries": entries, "graphs": lambda instance: len(instance["graphs"])},
        may_backtrack=True,
        collect=joined_forms,
    )


TREE_CANON = _canon("tree-canon", "a string for each tree, equal just for isomorphic ones", "tree")
OUTERPLANAR_CANON = _canon(
    "outerplanar-canon", "a string for each outerplanar graph, equal just for isomorphic ones", "outerplanar"
)
