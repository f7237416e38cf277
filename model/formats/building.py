"""From the ends of a file's edges to a graph, and the limit on what a header may declare."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, TypeAlias

from bitwitness.model.errors import InputError
from bitwitness.model.graph import Graph, adjacency_of, trusted_csr_graph, trusted_graph

if TYPE_CHECKING:
    from bitwitness.model.csr import IntArray

Ends: TypeAlias = "list[int] | IntArray"
"""The vertices at the ends of all edges, two by two."""

# Below this many characters or vertices, importing NumPy takes longer than it saves.
ARRAYS_FROM = 300_000
# Isolated vertices cost memory but no text, so a header may declare only so many.
MAX_VERTICES_BEYOND_TEXT = 10_000_000


def is_large(size: int) -> bool:
    return size >= ARRAYS_FROM


def require_declarable(number: int, n: int, text: str) -> None:
    if n > len(text) + MAX_VERTICES_BEYOND_TEXT:
        raise InputError(
            f"line {number}: {n:,} vertices are declared, "
            f"but at most {MAX_VERTICES_BEYOND_TEXT:,} may be isolated"
        )


def require_readable(title: str, n: int, text: str) -> None:
    """Refuse to write what `require_declarable` would not let back in."""
    if n > len(text) + MAX_VERTICES_BEYOND_TEXT:
        raise InputError(f"{title} cannot hold over {MAX_VERTICES_BEYOND_TEXT:,} isolated vertices")


def graph_of(
    n: int,
    ends: Ends,
    labels: Sequence[Hashable] | None,
    *,
    arcs: bool,
    directed: bool | None,
    merge: bool = False,
) -> Graph:
    """Lists in the order of `ends`, which are `arcs` or edges; `directed` is the user's override.

    `v u` pairs off with an earlier `u v` when arcs are read as edges, and among edges with `merge`.
    """
    directed = arcs if directed is None else directed
    one_way, merge = arcs and directed, merge or arcs
    if not isinstance(ends, list) or is_large(max(n, len(ends))):
        from bitwitness.model.formats.edge_arrays import csr_of

        return trusted_csr_graph(csr_of(n, ends, one_way, merge), directed, labels)
    pairs = zip(ends[::2], ends[1::2], strict=True)
    adj = adjacency_of(n, _without_echoes(pairs) if merge and not one_way else pairs, one_way)
    return trusted_graph(adj, directed, labels=labels)


def _without_echoes(pairs: Iterable[tuple[int, int]]) -> Iterator[tuple[int, int]]:
    """Drop each `v u` that pairs off with an earlier `u v`."""
    unpaired: Counter[tuple[int, int]] = Counter()
    for u, v in pairs:
        if u != v and unpaired[v, u]:
            unpaired[v, u] -= 1
        else:
            unpaired[u, v] += 1
            yield u, v
