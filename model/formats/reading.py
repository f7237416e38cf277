"""Reading graph files, whose format is told from their content."""

from collections.abc import Callable, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from bitwitness.model.errors import InputError, brief
from bitwitness.model.formats import (
    dimacs,
    edges,
    foreign,
    gml,
    graph6,
    graphml,
    json_graphs,
    matrix_market,
    metis,
)
from bitwitness.model.formats.edge_table import is_title
from bitwitness.model.formats.json_graphs import Document
from bitwitness.model.formats.text import COMMENTS, FilePath, content_lines, naming, read_text
from bitwitness.model.graph import Graph

Reader = Callable[[str, bool | None], Sequence[Document]]


class Format(NamedTuple):
    name: str
    title: str
    recognises: Callable[[str], bool]
    read: Reader | None = None
    """Takes the text and the `directed` override. Without it the format is refused by its title."""
    advice: str = "convert it to JSON, graph6 or an edge list"
    titled: bool = False
    """Whether title lines are to be cleared for the reader."""
    doubt: Callable[[str], str | None] = lambda text: None
    """Why a recognised file needs its format named."""


_MAX_TITLE_LINES = 3
_OR_EDGES = "; if every line is an edge, name the format (--from edges)"

# The first row that recognises a file decides.
FORMATS = (
    Format("json", "JSON", json_graphs.recognises, json_graphs.read),
    Format("mtx", "Matrix Market", matrix_market.recognises, matrix_market.read, titled=True),
    Format("graphml", "GraphML", graphml.recognises, graphml.read, titled=True),
    Format("xml", "XML", foreign.is_xml),
    Format("gml", "GML", gml.recognises, gml.read, titled=True),
    Format("dot", "Graphviz DOT", foreign.is_dot),
    Format("pajek", "Pajek", foreign.is_pajek),
    Format("stp", "SteinLib STP", foreign.is_steinlib),
    Format("dimacs", "DIMACS", dimacs.recognises, dimacs.read, titled=True),
    Format("graph6", "graph6", graph6.recognises, graph6.read, titled=True),
    Format("damaged", "graph6", graph6.resembles, graph6.read),
    Format("metis", "METIS", metis.recognises, metis.read, titled=True, doubt=metis.doubt),
    Format("matrix", "an adjacency matrix", foreign.is_adjacency_matrix, advice="convert it" + _OR_EDGES),
    Format(
        "counted",
        "an edge list whose first line counts its vertices and edges",
        foreign.is_counted_edge_list,
        advice="replace that line with '# Vertices: FIRST..LAST'" + _OR_EDGES,
    ),
    Format("edges", "an edge list", lambda text: True, edges.read),
)

_READABLE = {row.name: row for row in FORMATS if row.read and row.name != "damaged"}
_READABLE |= {"sparse6": _READABLE["graph6"], "digraph6": _READABLE["graph6"], "pace": _READABLE["dimacs"]}

READERS: Mapping[str, Reader] = {name: row.read for name, row in _READABLE.items() if row.read}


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
        found, text = _detected(text, FORMATS if format is None else [_READABLE[format]])
        if found.read is None:
            raise InputError(f"this looks like {found.title}, which bitwitness does not read; {found.advice}")
        if format is None and (doubt := found.doubt(text)):
            raise InputError(doubt)
        return list(found.read(text, directed))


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
    """The one graph in a graph file, which may be gzipped; "-" is standard input.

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


def _detected(text: str, formats: Sequence[Format]) -> tuple[Format, str]:
    """The format, which is the last unless another is recognised, and the text for its reader."""
    for row in formats:
        if row.name != "edges" and (row.titled or len(formats) > 1) and row.recognises(text):
            return row, text
    has_sentence = True
    for number, line in islice(content_lines(text, COMMENTS), _MAX_TITLE_LINES):
        if not is_title(line) or (below := _cleared(text, number)).isspace():
            break
        has_sentence &= not graph6.may_be_damaged(line)
        for row in formats:
            if row.titled and (has_sentence or row.name != "graph6") and row.recognises(below):
                return row, below
    return formats[-1], text


def _cleared(text: str, lines: int) -> str:
    """The text with its first lines blank, so that the others keep their numbers."""
    return "\n" * lines + "".join(text.split("\n", lines)[lines:])
