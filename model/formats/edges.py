"""Edge lists: one edge on each line, in SNAP's style or as CSV."""

import re
from itertools import takewhile

from bitwitness.model.errors import InputError, brief
from bitwitness.model.formats import edge_labels
from bitwitness.model.formats.building import Ends, graph_of, is_large, require_declarable, require_readable
from bitwitness.model.formats.edge_labels import Labels
from bitwitness.model.formats.edge_table import Layout, edge_rows, layout_of
from bitwitness.model.formats.text import COMMENTS, content_lines
from bitwitness.model.graph import Graph

_VERTICES = re.compile(r"(?i)#\s*vertices:\s*(?:none|(-?[0-9]{1,18})\s*\.\.\s*(-?[0-9]{1,18}))[\s,;]*")
_MEANT_AS_VERTICES = re.compile(
    r'#(?im:[^\S\n]*vertices:[^\S\n]*(?:none[ \t,;"]*$|[-+]?\d+[^\S\n]*\.\.+[^\S\n]*[-+]?\d)).*'
)
_UNDIRECTED = re.compile(
    r"(?i)^%\s*sym\b|\b(?:un-?|non-?|not (?:a )?)directed\b|\bdirected\s*[:=]\s*(?:false|no|0)\b"
)
_DIRECTED = re.compile(r"(?i)^%\s*asym\b|\bdirected\b")
_DENIAL = re.compile(r"(?i)\bundirected\s*[:=]\s*(?:false|no|0)\b")


def read(text: str, directed: bool | None) -> list[Graph]:
    layout = layout_of(text)
    stated, declared = _header_direction(text, layout), _declared_ids(text, layout)
    if layout is None and declared is None:
        raise InputError("the file holds only comments, and no edge")
    quick = None
    if layout and is_large(max(len(text), len(declared or ()))):
        from bitwitness.model.formats import edge_arrays

        quick = edge_arrays.numbered(text, layout, declared)
    ends, labels = quick or _numbered(text, layout, declared)
    as_arcs = bool(stated if directed is None else directed)
    # The lines of a file that calls itself undirected are edges even when arcs are asked for.
    return [graph_of(len(labels), ends, labels, arcs=stated is not False, directed=as_arcs, merge=True)]


def write(graph: Graph) -> str:
    """The edges by vertex number, below comments that keep the direction and the isolated vertices.

    >>> print(write(Graph([[1], [0], []])))
    # Undirected graph
    # Vertices: 0..2
    0 1
    """
    if any(graph.colors or ()):
        raise InputError("an edge list cannot hold colours")
    lines = [
        "# Directed graph" if graph.directed else "# Undirected graph",
        f"# Vertices: 0..{graph.n - 1}" if graph.n else "# Vertices: none",
    ]
    lines += (f"{u} {v}" for u, v in graph.edges())
    text = "\n".join(lines)
    require_readable("an edge list", graph.n, text)
    return text


def _numbered(text: str, layout: Layout | None, declared: range | None) -> tuple[Ends, Labels]:
    if layout is None:
        return [], declared or []
    return edge_labels.numbered(edge_rows(text, layout), layout, declared)


def _header_direction(text: str, layout: Layout | None) -> bool | None:
    """The direction, where a comment above the first edge states it."""
    directed = None
    for number, line in takewhile(lambda row: not layout or row[0] < layout.first_line, content_lines(text)):
        line = line.replace('"', "")
        if re.match(r"%\s*bip\b", line):
            raise InputError(
                f"line {number}: a bipartite KONECT list numbers its two sides apart; renumber one"
            )
        if directed is None and line.startswith(COMMENTS):
            directed = _stated_direction(line)
    return directed


def _declared_ids(text: str, layout: Layout | None) -> range | None:
    """The range in `# Vertices: FIRST..LAST`. To skip a faulty one as a comment would lose vertices."""
    declared = None
    for comment in _MEANT_AS_VERTICES.finditer(text):
        start = comment.start()
        if text[text.rfind("\n", 0, start) + 1 : start].replace('"', "").strip():
            continue
        number = text.count("\n", 0, start) + 1
        if declared is not None:
            raise InputError(f"line {number}: a second graph begins, but an edge list holds only one")
        if layout and number > layout.first_line:
            raise InputError(f"line {number}: the vertices must be declared above the first edge")
        found = _VERTICES.fullmatch(comment[0].replace('"', ""))
        if not found or (found[1] and int(found[1]) > int(found[2])):
            raise InputError(f"line {number}: expected '# Vertices: FIRST..LAST', not {brief(comment[0])}")
        declared = range(int(found[1]), int(found[2]) + 1) if found[1] else range(0)
        require_declarable(number, len(declared), text)
    return declared


def _stated_direction(comment: str) -> bool | None:
    if _DENIAL.search(comment):
        return True
    undirected, directed = _UNDIRECTED.search(comment), _DIRECTED.search(comment)
    if undirected and directed:
        return directed.start() < undirected.start()
    return True if directed else False if undirected else None
