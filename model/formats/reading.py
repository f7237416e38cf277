"""Reading graph files, whose format is told from their content."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from bitwitness.model.errors import InputError, brief
from bitwitness.model.formats import edges, foreign, graph6, json_graphs
from bitwitness.model.formats.json_graphs import Document
from bitwitness.model.formats.text import FilePath, naming, read_text
from bitwitness.model.graph import Graph

Reader = Callable[[str, bool | None], Sequence[Document]]


class Format(NamedTuple):
    name: str
    title: str
    recognises: Callable[[str], bool]
    read: Reader | None = None
    """Takes the text and the `directed` override. Without it the format is refused by its title."""
    advice: str = "convert it to JSON, graph6 or an edge list"


_OR_EDGES = "; if every line is an edge, name the format (--from edges)"

# The first row that recognises a file decides.
FORMATS = (
    Format("json", "JSON", json_graphs.recognises, json_graphs.read),
    Format("sparse6", "sparse6", foreign.is_sparse6),
    Format("digraph6", "digraph6", foreign.is_digraph6),
    Format("mtx", "Matrix Market", foreign.is_matrix_market),
    Format("graphml", "GraphML", foreign.is_graphml),
    Format("xml", "XML", foreign.is_xml),
    Format("gml", "GML", foreign.is_gml),
    Format("dot", "Graphviz DOT", foreign.is_dot),
    Format("pajek", "Pajek", foreign.is_pajek),
    Format("dimacs", "DIMACS", foreign.is_dimacs),
    Format("graph6", "graph6", graph6.recognises, graph6.read),
    Format("metis", "METIS", foreign.is_metis, advice="convert it" + _OR_EDGES),
    Format("matrix", "an adjacency matrix", foreign.is_adjacency_matrix, advice="convert it" + _OR_EDGES),
    Format(
        "counted",
        "an edge list whose first line counts its vertices and edges",
        foreign.is_counted_edge_list,
        advice="replace that line with '# Vertices: FIRST..LAST'" + _OR_EDGES,
    ),
    Format("edges", "an edge list", lambda text: True, edges.read),
)

READERS: Mapping[str, Reader] = {row.name: row.read for row in FORMATS if row.read}


def read_documents(
    path: FilePath, *, format: str | None = None, directed: bool | None = None
) -> list[Document]:
    """Each graph in a file, and as it stands each JSON object that is not a graph."""
    if format is not None and format not in list(READERS):
        raise InputError(f"the format {brief(format)} is not one of " + ", ".join(READERS))
    if directed is not None and not isinstance(directed, bool):
        raise InputError(f"directed is {brief(directed)}, not True, False or None")
    text = read_text(path)
    with naming(path):
        read = _detected_reader(text) if format is None else READERS[format]
        return list(read(text, directed))


def read_graphs(path: FilePath, *, format: str | None = None, directed: bool | None = None) -> list[Graph]:
    """Each graph in a file, counting the graph fields of instances. There is at least one."""
    documents = read_documents(path, format=format, directed=directed)
    graphs = []
    with naming(path):
        for index, document in enumerate(documents, 1):
            if isinstance(document, Graph):
                graphs.append(document)
            elif inside := json_graphs.graphs_inside(document, directed):
                graphs += inside
            else:
                fields = brief(list(document))
                raise InputError(f"JSON object {index} holds no graph; its fields are {fields}")
    return graphs


def read_graph(path: FilePath, *, format: str | None = None, directed: bool | None = None) -> Graph:
    """The one graph in a JSON, graph6 or edge-list file, which may be gzipped; "-" is standard input.

    `format` and `directed` override what the content says.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "roads.csv")
    ...     _ = path.write_text("from,to\\nUlm,Bonn\\nBonn,Kiel\\n")
    ...     graph = read_graph(path)
    >>> graph.adj, graph.labels
    ([[1], [0, 2], [1]], ['Ulm', 'Bonn', 'Kiel'])
    """
    graphs = read_graphs(path, format=format, directed=directed)
    if len(graphs) != 1:
        with naming(path):
            raise InputError(f"expected one graph, but the file holds {len(graphs):,}")
    return graphs[0]


def _detected_reader(text: str) -> Reader:
    found = next(row for row in FORMATS if row.recognises(text))
    if found.read is None:
        raise InputError(f"this looks like {found.title}, which bitwitness does not read; {found.advice}")
    return found.read
