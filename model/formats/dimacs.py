"""DIMACS and PACE: `p KIND n m`, then m lines `e u v`, `a u v` or `u v` on the vertices 1..n."""

import re
from collections import Counter
from itertools import islice

from bitwitness.model.errors import InputError, brief
from bitwitness.model.formats.building import Ends, graph_of, require_declarable
from bitwitness.model.formats.id_rows import ends_below, is_natural, word_rows
from bitwitness.model.graph import Graph

_COMMENTS = ("c", "C", "#", "%")
# Vertex weights, sources and sinks, coordinates and generator parameters.
_SKIPPED = (*_COMMENTS, "n", "v", "d", "x")
_NOT_GRAPHS = {"cnf": "a formula", "wcnf": "a formula", "sat": "a formula", "hs": "a hypergraph"}
_PACE_KINDS = ("tw", "td", "tdp", "tww", "cep", "ds", "vc", "edge", "edges", "col")


def recognises(text: str) -> bool:
    head = [" ".join(words) for _, words in islice(word_rows(text, _COMMENTS), 5)]
    if head and re.fullmatch(r"p [A-Za-z]\S*( \d+){2,}", head[0]):
        return True
    return bool(head) and all(re.fullmatch(r"[ea]( \d+){2}( \S+)?", line) for line in head)


def read(text: str, directed: bool | None) -> list[Graph]:
    header, kind, n, m = _problem_line(text)
    require_declarable(header, n, text)
    _, first = next(word_rows(text, _SKIPPED, header), (0, ["a" if kind in ("sp", "max", "min") else "e"]))
    tag = first[0] if first[0] in ("e", "a") else ""
    if not tag and kind not in _PACE_KINDS and directed is None:
        raise InputError(
            f"line {header}: neither the kind {brief(kind)} nor an 'e' or 'a' before the edges "
            "tells their direction; give --directed or --undirected"
        )
    arcs = tag == "a" or (not tag and kind not in _PACE_KINDS)
    ends = ends_below(text, header, n, _SKIPPED, range(2, 6 if tag else 4), tag)
    lines, labels = len(ends) // 2, range(1, n + 1)
    graph = graph_of(n, ends, labels, arcs=arcs, directed=directed, merge=True)
    listed_twice = False
    if not arcs and graph.entries == lines:
        loops = _loops(ends)
        listed_twice = len(loops) < lines
        if listed_twice and loops and all(count % 2 == 0 for count in Counter(loops.values()).values()):
            echoes = sorted(loops, key=loops.__getitem__)[1::2]
            graph = graph_of(n, _without(ends, echoes), labels, arcs=False, directed=directed, merge=True)
    if lines != m and not (listed_twice and lines == 2 * m):
        raise InputError(f"line {header}: {m:,} edges are declared, but {lines:,} follow")
    return [graph]


def _problem_line(text: str) -> tuple[int, str, int, int]:
    number, words = next(word_rows(text, _COMMENTS), (1, []))
    kind = words[1].lower() if len(words) > 1 else ""
    if kind in _NOT_GRAPHS:
        raise InputError(f"line {number}: 'p {kind}' is {_NOT_GRAPHS[kind]}, not a graph")
    if len(words) != 4 or words[0] != "p" or not all(map(is_natural, words[2:])):
        raise InputError(
            f"line {number}: expected the DIMACS line 'p KIND VERTICES EDGES', not {brief(' '.join(words))}"
        )
    return number, kind, int(words[2]), int(words[3])


def _loops(ends: Ends) -> dict[int, int]:
    """The vertex of each edge that is a loop."""
    if isinstance(ends, list):
        return {at // 2: ends[at] for at in range(0, len(ends), 2) if ends[at] == ends[at + 1]}
    [edges] = (ends[::2] == ends[1::2]).nonzero()
    return dict(zip(edges.tolist(), ends[2 * edges].tolist(), strict=True))


def _without(ends: Ends, edges: list[int]) -> Ends:
    if isinstance(ends, list):
        dropped = set(edges)
        return [end for at, end in enumerate(ends) if at // 2 not in dropped]
    import numpy as np

    return np.delete(ends.reshape(-1, 2), edges, axis=0).ravel()
