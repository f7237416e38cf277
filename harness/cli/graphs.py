"""The commands that print graphs: `generate` and `convert`."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from bitwitness.cli import options
from bitwitness.model.errors import InputError

if TYPE_CHECKING:
    from bitwitness.model.graph import Graph

_FORMATS = "json|graph6|edges"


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
    from bitwitness.generators.graphs.families import generate_graph
    from bitwitness.generators.rng import Rng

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
    from bitwitness.generators.graphs.enumeration import all_graphs

    # A bad format is refused before the enumeration, which can take a while.
    write = _writer(format, 1)
    if format == "edges":
        raise InputError("an edge list holds one graph, so --all needs json or graph6")
    print("\n".join(write(graph).rstrip("\n") for graph in all_graphs(family, n)), flush=True)


def convert(
    file: Annotated[str, Argument(metavar="FILE", help="A graph file; - is standard input.")],
    to: Annotated[str, Option(metavar=_FORMATS, help="The output format.")] = "json",
    from_format: options.FromFormat = None,
    directed: options.Directed = False,
    undirected: options.Undirected = False,
) -> None:
    """Print a file's graphs as they were read."""
    from bitwitness.model.formats.reading import read_graphs

    graphs = read_graphs(file, format=from_format, directed=options.direction(directed, undirected))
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
