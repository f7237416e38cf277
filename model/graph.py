"""Graphs with ordered adjacency lists, held as Python lists, as CSR arrays, or both.

For speed, a graph lends out its own lists and borrows a user's arrays, so a user can change either. The
kernels trust a graph, so each one that comes from a user passes through `rechecked` first.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain
from numbers import Integral
from typing import TYPE_CHECKING, Any

from bitwitness.model.errors import InputError, brief

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from bitwitness.model.csr import Csr

Adjacency = list[list[int]]


class Graph:
    """A read-only graph on the vertices `0..n-1`.

    The order inside each list is part of the graph. An undirected edge is in both ends' lists, a
    loop once. `labels`, when present, holds the name each vertex had in its file or library.

    >>> Graph([[1, 2], [0], [0]]).to_json()
    {'directed': False, 'adj': [[1, 2], [0], [0]]}
    """

    __slots__ = (
        *("_adj", "_csr", "_in_adj", "_in_csr", "colors", "directed", "labels", "n"),
        *("_checksum", "_is_lent", "_made_as", "_on_arrays", "_twin"),
    )

    n: int
    directed: bool
    colors: list[int] | None
    labels: Sequence[Hashable] | None
    _adj: Adjacency | None
    _csr: Csr | None
    _in_adj: Adjacency | None
    _in_csr: Csr | None
    _checksum: bytes | None
    """If the arrays are a user's: their checksum when they were last found valid."""
    _is_lent: bool
    """Whether anything else may hold the lists."""
    _made_as: tuple[int, bool]
    """The true `n` and `directed`."""
    _on_arrays: bool
    """Whether the lists are made from the arrays, rather than the reverse."""
    _twin: Graph | None
    """What `rechecked` last returned."""

    def __init__(
        self, adj: Iterable[Iterable[int]], *, directed: bool = False, colors: Iterable[int] | None = None
    ) -> None:
        lists = _checked_lists(adj)
        if not directed:
            _require_symmetric(lists)
        self._fill(len(lists), lists, None, bool(directed), _checked_colors(colors, len(lists)), None)

    def _fill(
        self,
        n: int,
        adj: Adjacency | None,
        csr: Csr | None,
        directed: bool,
        colors: list[int] | None,
        labels: Sequence[Hashable] | None,
    ) -> None:
        self.n, self.directed, self.colors, self.labels = n, directed, colors, labels
        self._adj, self._csr = adj, csr
        self._in_adj = self._in_csr = self._checksum = self._twin = None
        self._is_lent, self._made_as, self._on_arrays = False, (n, directed), adj is None

    @classmethod
    def from_csr(cls, indptr: ArrayLike, indices: ArrayLike, *, directed: bool = False) -> Graph:
        """Wrap CSR arrays. Contiguous int32 and int64 arrays are not copied.

        If they change, `solve` and `verify` see the new graph, or raise `InputError` if it is not valid.

        >>> Graph.from_csr([0, 1, 2], [1, 0], directed=False).adj
        [[1], [0]]
        """
        from bitwitness.model.csr import Csr

        csr = Csr.checked(indptr, indices)
        if not directed and not csr.looks_symmetric():
            _require_symmetric(csr.to_lists())
        graph = trusted_csr_graph(csr, bool(directed))
        graph._checksum = csr.checksum()
        return graph

    @classmethod
    def from_networkx(cls, graph: Any) -> Graph:
        """Convert any networkx graph, numbering its nodes and listing neighbours in its own order.

        >>> import networkx
        >>> Graph.from_networkx(networkx.path_graph("abc")).adj
        [[1], [0, 2], [1]]
        """
        if not hasattr(graph, "is_multigraph"):
            raise InputError(f"expected a networkx graph, not {brief(graph)}")
        number = {node: v for v, node in enumerate(graph)}
        multi = graph.is_multigraph()
        adj = [
            [number[other] for other, keys in graph.adj[node].items() for _ in (keys if multi else (0,))]
            for node in graph
        ]
        converted = trusted_graph(adj, graph.is_directed(), labels=list(graph))
        converted._is_lent = False
        return converted

    @property
    def adj(self) -> Adjacency:
        """The out-neighbours of each vertex, as lists. Do not change them."""
        adj = self._adj or self._lists()
        self._is_lent = True
        return adj

    def _lists(self) -> Adjacency:
        if self._adj is None:
            self._follow_arrays()
            self._adj = self.csr.to_lists()
        return self._adj

    @property
    def in_adj(self) -> Adjacency:
        """The in-neighbours of each vertex, once per arc; `adj` itself if undirected."""
        if not self.directed:
            return self.adj
        if self._in_adj is None:
            self._in_adj = _reversed(self._lists())
        return self._in_adj

    @property
    def csr(self) -> Csr:
        """`adj` as the read-only arrays `(indptr, indices)`."""
        if self._csr is None:
            from bitwitness.model.csr import Csr

            self._csr = Csr.from_lists(self._lists())
        return self._csr

    @property
    def in_csr(self) -> Csr:
        """`in_adj` as the read-only arrays `(indptr, indices)`."""
        if not self.directed:
            return self.csr
        if self._in_csr is None:
            self._follow_arrays()
            self._in_csr = self.csr.transposed()
        return self._in_csr

    @property
    def entries(self) -> int:
        """The total length of the adjacency lists."""
        return len(self._csr.indices) if self._csr is not None else sum(map(len, self._lists()))

    def edges(self) -> Iterator[tuple[int, int]]:
        """Each arc, or each undirected edge once with its smaller end first."""
        directed = self.directed
        return ((u, v) for u, row in enumerate(self._lists()) for v in row if directed or u <= v)

    def to_json(self) -> dict[str, Any]:
        """The exchange form, in new lists."""
        self._follow_arrays()
        form = self.shared_json()
        form["adj"] = list(map(list, form["adj"]))
        if self.colors is not None:
            form["colors"] = list(self.colors)
        return form

    def shared_json(self) -> dict[str, Any]:
        """The exchange form on the graph's own lists, for an encoder that only reads them."""
        form: dict[str, Any] = {"directed": self.directed, "adj": self._lists()}
        if self.colors is not None:
            form["colors"] = self.colors
        return form

    def rechecked(self) -> Graph:
        """The graph as it is now, in a twin whose lists no user holds. `InputError` if a change broke it.

        The twin keeps the forms that a search derives, for as long as nothing changes.
        """
        try:
            if (self.n, self.directed) != self._made_as:
                raise InputError("n and directed cannot be set")
            colors = None if self._twin is None else self._twin.colors
            if colors is None or not _are_equal(colors, self.colors):
                colors = _checked_colors(self.colors, self.n)
            if self.labels is not None and len(self.labels) != self.n:
                raise InputError(f"labels has {len(self.labels)} entries, but n is {self.n}")
        except InputError as error:
            raise InputError(f"the graph was changed after it was made: {error}") from None
        self._follow_arrays()
        twin = self._follow_lists()
        twin.colors, twin.labels = colors, self.labels
        return twin

    def _follow_arrays(self) -> None:
        """If a user has written to the arrays, check them again and drop all that was derived from them."""
        if self._checksum is None or self._checksum == self.csr.checksum():
            return
        try:
            fresh = Graph.from_csr(*self.csr, directed=self._made_as[1])
        except InputError as error:
            raise InputError(f"the graph's arrays were changed after it was made: {error}") from None
        self._adj = self._in_adj = self._in_csr = self._twin = None
        self._checksum, self._is_lent = fresh._checksum, False

    def _follow_lists(self) -> Graph:
        """The twin, made anew if a user may have changed the lists."""
        if self._twin is None and (self._on_arrays or not self._is_lent):
            self._twin = twin = Graph.__new__(Graph)
            twin._fill(self.n, None if self._on_arrays else self._adj, self._csr, self.directed, None, None)
            twin._in_csr = self._in_csr
        if self._twin is not None and not self._is_lent:
            return self._twin
        adj = self._lists()
        if self._twin is not None and self._twin._adj is not adj and _are_equal(self._twin.adj, adj):
            return self._twin
        try:
            twin = trusted_graph(_checked_lists(adj), self.directed)
            if twin.n != self.n:
                raise InputError(f"adj has {twin.n} lists, but n is {self.n}")
            # Far faster on the arrays, which a packed search needs anyway.
            if not twin.directed and not twin.csr.looks_symmetric():
                _require_symmetric(twin.adj)
        except InputError as error:
            raise InputError(f"the graph's lists were changed after it was made: {error}") from None
        self._csr = self._in_adj = self._in_csr = self._checksum = None
        self._twin, self._on_arrays = twin, False
        return twin

    def __getstate__(self) -> tuple[None, dict[str, Any]]:
        """One form of the graph, in the layout that Python gives to slots."""
        self._follow_arrays()
        # `copy.copy` shares the lists, which `adj` marks as lent.
        adj, csr = (None, self._csr) if self._on_arrays and not self._is_lent else (self.adj, None)
        fields = {name: getattr(self, name) for name in ("n", "directed", "colors", "labels")}
        return None, {"_adj": adj, "_csr": csr, **fields}

    def __setstate__(self, state: tuple[None, dict[str, Any]]) -> None:
        _, slots = state
        adj = slots["_adj"]
        csr = slots["_csr"].read_only() if adj is None else None
        n = len(adj) if csr is None else len(csr.indptr) - 1
        self._fill(n, adj, csr, slots["directed"], slots["colors"], slots["labels"])
        # Another graph may share the lists or arrays. No checksum is empty, so the arrays will be checked.
        self._is_lent, self._checksum = (False, b"") if adj is None else (True, None)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Graph):
            return NotImplemented
        return (self.directed, self._lists(), self.colors) == (other.directed, other._lists(), other.colors)

    def __hash__(self) -> int:
        return hash((self.directed, self.n, self.entries))

    def __repr__(self) -> str:
        if self.n + self.entries > 400:
            return f"<Graph: {self.n:,} vertices, {self.entries:,} entries, directed={self.directed}>"
        colors = "" if self.colors is None else f", colors={self.colors}"
        return f"Graph({self._lists()}, directed={self.directed}{colors})"


def trusted_graph(
    adj: Adjacency,
    directed: bool = False,
    colors: list[int] | None = None,
    labels: Sequence[Hashable] | None = None,
) -> Graph:
    """A graph on lists known to be valid: no check, no copy."""
    graph = Graph.__new__(Graph)
    graph._fill(len(adj), adj, None, directed, colors, labels)
    graph._is_lent = True
    return graph


def trusted_csr_graph(csr: Csr, directed: bool, labels: Sequence[Hashable] | None = None) -> Graph:
    """A graph on arrays known to be valid: no check, no copy."""
    graph = Graph.__new__(Graph)
    graph._fill(len(csr.indptr) - 1, None, csr, directed, None, labels)
    return graph


def adjacency_of(n: int, edges: Iterable[tuple[int, int]], directed: bool = False) -> Adjacency:
    """Adjacency lists in the order of `edges`."""
    adj: Adjacency = [[] for _ in range(n)]
    for u, v in edges:
        adj[u].append(v)
        if not directed and u != v:
            adj[v].append(u)
    return adj


def _checked_lists(adj: Iterable[Iterable[int]]) -> Adjacency:
    """A copy, of Python integers that are vertices."""
    rows = _listed("adj", adj)
    n = len(rows)
    if set(map(type, rows)) <= {list}:
        entries = list(chain.from_iterable(rows))
        if not entries or (set(map(type, entries)) == {int} and min(entries) >= 0 and max(entries) < n):
            return list(map(list.copy, rows))
    # Other types to convert, or a fault whose place must be found.
    lists = [_naturals(f"adj[{u}]", row) for u, row in enumerate(rows)]
    for u, row in enumerate(lists):
        if row and max(row) >= n:
            raise InputError(f"adj[{u}] lists vertex {brief(max(row))}, but n is {n}")
    return lists


def _listed(place: str, values: Iterable[Any]) -> list[Any]:
    if type(values) is list:
        return values.copy()
    if isinstance(values, str | bytes | dict) or not isinstance(values, Iterable):
        raise InputError(f"{place} is {brief(values)}, not a list")
    return list(values)


def _naturals(place: str, values: Iterable[int]) -> list[int]:
    row = _listed(place, values)
    for index, value in enumerate(row):
        if type(value) is not int and isinstance(value, Integral) and not isinstance(value, bool):
            row[index] = value = int(value)
        if type(value) is not int or value < 0:
            raise InputError(f"{place}[{index}] is {brief(value)}, not an integer from 0 up")
    return row


def _checked_colors(colors: Iterable[int] | None, n: int) -> list[int] | None:
    if colors is None:
        return None
    checked = _naturals("colors", colors)
    if len(checked) != n:
        raise InputError(f"colors has {len(checked)} entries, but n is {n}")
    return checked


def _reversed(adj: Adjacency) -> Adjacency:
    reverse: Adjacency = [[] for _ in adj]
    for u, row in enumerate(adj):
        for v in row:
            reverse[v].append(u)
    return reverse


def _are_equal(checked: list[Any], lent: Any) -> bool:
    # Comparing raises if a user has put an array in the place of a list.
    with suppress(ValueError):
        return type(lent) is list and checked == lent
    return False


def _require_symmetric(adj: Adjacency) -> None:
    reverse = _reversed(adj)
    for u, row in enumerate(adj):
        if sorted(row) != reverse[u]:
            forth, back = Counter(row), Counter(reverse[u])
            v = next(v for v in chain(forth, back) if forth[v] != back[v])
            raise InputError(
                f"the graph is undirected, but vertex {u} lists {v} {forth[v]} time(s) "
                f"and vertex {v} lists {u} {back[v]} time(s)"
            )
