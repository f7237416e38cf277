"""Tarjan's searches on linked lists and arrays, and the depth-first iterator of Kammer et al."""

from collections.abc import Callable

from bitwitness.impls.compact.search.tarjan.degrees import best_shift, degree_bits
from bitwitness.impls.compact.search.tarjan.recursive import FRAME_BITS
from bitwitness.model.implementation import Implementation

_TARJAN = "Tarjan, ACM TOMS 9(3), 1983"
_PADDING = 63
_FOLDED = "n + 63 bits, on lists that are rewritten and restored"

_ORDER_TARGETS = {
    "queue": "compact.search.tarjan.bfs:queue_order",
    "list": "compact.search.tarjan.bfs:list_order",
    "ring": "compact.search.tarjan.bfs:ring_order",
    "schorr-waite": "compact.search.tarjan.schorr_waite:schorr_waite_order",
    "gries": "compact.search.tarjan.gries:gries_order",
    "iterators": "compact.search.tarjan.iterators:iterator_order",
    "edge-stack": "compact.search.tarjan.stacks:edge_stack_order",
    "edge-linked-stack": "compact.search.tarjan.stacks:edge_linked_stack_order",
    "linked-stack": "compact.search.tarjan.stacks:linked_stack_order",
    "recursive": "compact.search.tarjan.recursive:recursive_order",
}
_EVENT_TARGETS = {
    "queue": "compact.search.tarjan.bfs:queue_events",
    "list": "compact.search.tarjan.bfs:list_events",
    "ring": "compact.search.tarjan.bfs:ring_events",
    "schorr-waite": "compact.search.tarjan.schorr_waite:schorr_waite_events",
    "gries": "compact.search.tarjan.gries:gries_events",
    "iterators": "compact.search.tarjan.iterators:iterator_events",
    "edge-stack": "compact.search.tarjan.stacks:edge_stack_events",
    "edge-linked-stack": "compact.search.tarjan.stacks:edge_linked_stack_events",
    "linked-stack": "compact.search.tarjan.stacks:linked_stack_events",
    "recursive": "compact.search.tarjan.recursive:recursive_events",
}


def _label_bits(n: int, m: int) -> int:
    return n + _PADDING


def _iterator_bits(n: int, m: int) -> int:
    from bitwitness.impls.compact.search.tarjan.iterators import compact_iterators_bits

    return compact_iterators_bits(n, m) + n + _PADDING


def _declare(
    problem: str,
    name: str,
    target: str,
    source: str,
    space: str,
    bits: Callable[[int, int], int],
    max_size: int | None = None,
) -> Implementation:
    return Implementation(
        name=f"compact.{name}",
        problem=problem,
        target=target,
        source=source,
        time="O(n + m)",
        space=space,
        bound=lambda graph, source: bits(graph.n, graph.entries),
        max_size=max_size,
    )


def _depth_first(problem: str, targets: dict[str, str]) -> tuple[Implementation, ...]:
    return (
        _declare(
            problem,
            "schorr-waite",
            targets["schorr-waite"],
            f"{_TARJAN}, section 3: the Deutsch-Schorr-Waite version",
            _FOLDED,
            _label_bits,
        ),
        _declare(
            problem,
            "gries",
            targets["gries"],
            f"{_TARJAN}, section 3: Gries's array version",
            "kn + m/2^k + 63 bits for the best k ≥ 1, on arrays that are rewritten and restored",
            lambda n, m: degree_bits(n, m, best_shift(n, m, least=1)) + _PADDING,
        ),
        _declare(
            problem,
            "iterators",
            targets["iterators"],
            "Kammer, Meintrup and Sajenko, Lemma 10",
            "(4k + 2)n + 4m/2^k + o(n + m) bits for the best k: under 6.3n + 2.1m + 450 from n = 2^16",
            _iterator_bits,
            max_size=4_098,
        ),
        _declare(
            problem,
            "edge-stack",
            targets["edge-stack"],
            f"{_TARJAN}, section 3: the stack of edges as an array",
            "n + (n - 1)·⌈log2(m + 1)⌉ + 126 bits",
            lambda n, m: n + (n - 1) * m.bit_length() + 2 * _PADDING,
        ),
        _declare(
            problem,
            "edge-linked-stack",
            targets["edge-linked-stack"],
            f"{_TARJAN}, section 3: the stack of edges linked through the edges",
            "n + m·⌈log2(m + 1)⌉ + 126 bits",
            lambda n, m: n + m * m.bit_length() + 2 * _PADDING,
        ),
        _declare(
            problem,
            "linked-stack",
            targets["linked-stack"],
            f"{_TARJAN}, section 3: the stack of edges linked through the vertices",
            "n + n·⌈log2(m + 1)⌉ + 126 bits",
            lambda n, m: n + n * m.bit_length() + 2 * _PADDING,
        ),
        _declare(
            problem,
            "recursive",
            targets["recursive"],
            f"{_TARJAN}, section 3: the recursive version",
            f"n + 63 bits, and {FRAME_BITS:,} for each vertex of the search path",
            lambda n, m: n + FRAME_BITS * n + _PADDING,
        ),
    )


def _breadth_first(problem: str, targets: dict[str, str]) -> tuple[Implementation, ...]:
    return (
        _declare(
            problem,
            "queue",
            targets["queue"],
            f"{_TARJAN}, section 2: the queue version",
            "n + (n - 1)·⌈log2 n⌉ + 126 bits",
            lambda n, m: n + (n - 1) * (n - 1).bit_length() + 2 * _PADDING,
        ),
        _declare(
            problem, "list", targets["list"], f"{_TARJAN}, section 2: the list version", _FOLDED, _label_bits
        ),
        _declare(
            problem, "ring", targets["ring"], f"{_TARJAN}, section 2: the ring version", _FOLDED, _label_bits
        ),
    )


IMPLEMENTATIONS = (
    *_breadth_first("bfs-order", _ORDER_TARGETS),
    *_breadth_first("bfs-events", _EVENT_TARGETS),
    *_depth_first("dfs-order", _ORDER_TARGETS),
    *_depth_first("dfs-events", _EVENT_TARGETS),
)
