"""The commands that print graphs: `generate` and `convert`."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from bitwitness.cli import options
from bitwitness.model.errors import InputError

if TYPE_CHECKING:
    from bitwitness.model.graph import Graph

_FORMATS = "json|graph6|sparse6|digraph6|edges"


def generate(
    family: Annotated[str, Argument(metavar="FAMILY", help="A family that `bitwitness list` shows.")],
    n: Annotated[int, Option("-n", metavar="N", help="The number of vertices.")],
    seed: options.Seed = 0,
    count: Annotated[int | None, Option(metavar="K", min=1, help="How many graphs; 1 by default.")] = None,
    every: Annotated[bool, Option("--all", help="Every member, once up to isomorphism.")] = False,
    shape: Annotated[str | None, Option(metavar="NAME", help="A variant of the family.")] = None,
    format: Annotated[str, Option(metavar=_FORMATS, help="The output format.")] = "json",
    directed: Annotated[bool, Option("--directed", help="Orient the edges.")] = False,
    relabel: Annotated[bool, Option("--relabel", help="Number the vertices at random.")] = False,
    shuffle: Annotated[bool, Option("--shuffle", help="Shuffle each adjacency list.")] = False,
    disconnected: Annotated[bool, Option("--disconnected", help="Join several members.")] = False,
    loops: Annotated[bool, Option("--loops", help="Add loops.")] = False,
    parallel: Annotated[bool, Option("--parallel", help="Add parallel edges.")] = False,
) -> None:
    """Print seeded graphs of a family, or all of them."""
    from bitwitness.generators.rng import Rng
    from bitwitness.generators.support.graphs.families import generate_graph

    variations = {
        "directed": directed,
        "relabel": relabel,
        "shuffle": shuffle,
        "disconnected": disconnected,
        "loops": loops,
        "parallel": parallel,
    }
    if every:
        given = {"count": count is not None, "shape": shape is not None, **variations}
        if clash := next((name for name, is_given in given.items() if is_given), None):
            raise InputError(f"--all prints each member of the family once, so it does not go with --{clash}")
        _print_all(family, n, format)
        return
    count = count or 1
    write = _writer(format, count)
    for index in range(count):
        graph = generate_graph(family, n, Rng(seed or 0, family, index), shape=shape, **variations)
        print(write(graph).rstrip("\n"), flush=index == count - 1)


def _print_all(family: str, n: int, format: str) -> None:
    from bitwitness.generators.support.graphs.enumeration import all_graphs

    # A bad format is refused before the enumeration, which can take a while.
    write = _writer(format, 1)
    if format == "edges":
        raise InputError("an edge list holds one graph, so --all needs json or graph6")
    print("\n".join(write(graph).rstrip("\n") for graph in all_graphs(family, n)), flush=True)


def convert(
    file: Annotated[
        str, Argument(metavar="FILE", help="Graphs, or numbers with --from numbers; - is stdin.")
    ],
    to: Annotated[str, Option(metavar=_FORMATS, help="The output format.")] = "json",
    from_format: options.FromFormat = None,
    directed: options.Directed = False,
    undirected: options.Undirected = False,
    labels: Annotated[
        bool, Option("--labels", help="Print the labels of vertex 0, 1, ... instead, as a JSON list.")
    ] = False,
) -> None:
    """Print a file's graphs or numbers as they were read."""
    from bitwitness.model import jsontext
    from bitwitness.model.formats import numbers
    from bitwitness.model.formats.reading import read_graphs
    from bitwitness.model.formats.text import naming, read_text
    from bitwitness.model.labels import labels_of

    if to != "json" and (labels or from_format == numbers.FORMAT):
        raise InputError("labels and numbers are printed as JSON, so --to does not apply")
    if from_format == numbers.FORMAT:
        if labels or directed or undirected:
            raise InputError("--labels, --directed and --undirected go with graphs, not with numbers")
        text = read_text(file)
        with naming(file):
            print(jsontext.dumps(numbers.read_numbers(text).values, spaced=True), flush=True)
        return
    graphs = read_graphs(file, format=from_format, directed=options.direction(directed, undirected))
    if labels:
        print("\n".join(jsontext.dumps(labels_of(graph), spaced=True) for graph in graphs), flush=True)
        return
    write = _writer(to, len(graphs))
    print("\n".join(write(graph).rstrip("\n") for graph in graphs), flush=True)


def _writer(format: str, graphs: int) -> Callable[["Graph"], str]:
    from bitwitness.catalog.names import unknown_name
    from bitwitness.model.formats.writing import WRITERS

    if format not in WRITERS:
        raise unknown_name("output format", format, WRITERS)
    if format == "edges" and graphs > 1:
        raise InputError(f"an edge list holds one graph, not {graphs}; json and graph6 hold one a line")
    return WRITERS[format]
