"""Calls pynauty on an instance, and translates its answer back."""

from __future__ import annotations

from typing import Any

import pynauty


def _cells(graph: Any, root: int) -> dict[int, set[int]]:
    """The vertices of each colour. A root has a colour of its own."""
    cells: dict[int, set[int]] = {}
    for v, color in enumerate(graph.get("colors") or [0] * len(graph["adj"])):
        cells.setdefault(-1 - color if v == root else color, set()).add(v)
    return cells


def _build(graph: Any, cells: dict[int, set[int]], directed: bool, presentation: str) -> Any:
    rows = dict(enumerate(graph["adj"]))
    coloring = [cells[color] for color in sorted(cells)]
    if presentation == "sparse":
        # All that may be left out is: an edge's second end, empty lists and the last cell.
        rows = {u: [v for v in row if directed or u < v] for u, row in rows.items()}
        rows, coloring = {u: row for u, row in rows.items() if row}, coloring[:-1]
    if presentation != "incremental":
        return pynauty.Graph(len(graph["adj"]), directed, rows, coloring)
    built = pynauty.Graph(len(graph["adj"]), directed)
    for u in reversed(rows):
        built.connect_vertex(u, rows[u])
    built.set_vertex_coloring(coloring)
    return built


def _pair(a: Any, b: Any, presentation: str, root_a: int = -1, root_b: int = -1) -> tuple[Any, Any, bool]:
    """The graphs, and whether they use the same colours, which pynauty's unnamed cells cannot tell."""
    # nauty's `digraph` option must be set for loops as well as for arcs.
    directed = a["directed"] or any(u in row for graph in (a, b) for u, row in enumerate(graph["adj"]))
    cells_a, cells_b = _cells(a, root_a), _cells(b, root_b)
    return (
        _build(a, cells_a, directed, presentation),
        _build(b, cells_b, directed, presentation),
        cells_a.keys() == cells_b.keys(),
    )


def _find(name: str) -> Any:
    if not hasattr(pynauty, name):
        raise NotImplementedError(f"this release of pynauty has no {name}")
    return getattr(pynauty, name)


def isomorphic(**instance: Any) -> Any:
    a, b, same_colors = _pair(**instance)
    return pynauty.isomorphic(a, b) and same_colors


def canon_label(**instance: Any) -> Any:
    """Isomorphic graphs' canonical orders, side by side, are a mapping."""
    order = _find("canon_label")
    a, b, same_colors = _pair(**instance)
    if not (pynauty.isomorphic(a, b) and same_colors):
        return False
    return {"isomorphic": True, "mapping": [image for _, image in sorted(zip(order(a), order(b)))]}


def canon_graph(**instance: Any) -> Any:
    a, b = (_find("canon_graph")(graph).adjacency_dict for graph in _pair(**instance)[:2])
    return {u: set(row) for u, row in a.items()} == {u: set(row) for u, row in b.items()}
