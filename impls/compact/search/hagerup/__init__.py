"""Hagerup's breadth-first search in n·log2(3) bits and a little more."""

from collections.abc import Callable
from math import log2

from bitwitness.model.graph import Graph
from bitwitness.model.implementation import Implementation

_DEFAULT_T = 4


def _bound(square: float, linear: float) -> Callable[..., float]:
    """bfs.py derives the constants."""

    def bits(graph: Graph, **_: object) -> float:
        log = log2(max(graph.n, 1))
        return graph.n * log2(3) + square * log * log + linear * log + 256

    return bits


def _tradeoff_bound(graph: Graph, t: int = _DEFAULT_T, **_: object) -> float:
    return _bound(33 / t, 13)(graph)


def _tiny_bound(graph: Graph, **_: object) -> float:
    # A container has three pointers of at most log - 1 bits, and at most ten bits more. The array's
    # table has at most log - 2 rows of 7·log + 19 bits.
    log = log2(max(graph.n, 1))
    return graph.n * (3 * log + 7) / 4 + 8 * log * log + 256


def _version(
    suffix: str, where: str, time: str, space: str, bound: Callable[..., float], **options: int | None
) -> tuple[Implementation, ...]:
    return tuple(
        Implementation(
            name=f"compact.hagerup{suffix}",
            problem=problem,
            target=target,
            source=f"Hagerup, arXiv 1812.10950, {where}",
            time=time,
            space=space,
            bound=bound,
            max_size=130 if "size" in options else 600,
            options=options,
            parameters={"t": range(1, 65)} if options.get("t") else {},
        )
        for problem, target in (
            ("bfs", "compact.search.hagerup.bfs:hagerup_bfs"),
            ("bfs-forest", "compact.search.hagerup.bfs:hagerup_forest"),
        )
    )


IMPLEMENTATIONS = (
    *_version("", "Theorem 4.1", "O(n + m)", "n·log2(3) + 33·(log2 n)² + 256 bits", _bound(33, 0)),
    *_version(
        "-tradeoff",
        f"Theorem 4.2, where t is {_DEFAULT_T} unless it is set",
        "O((n + m)·t)",
        "n·log2(3) + 33·(log2 n)²/t + 13·log2(n) + 256 bits",
        _tradeoff_bound,
        t=_DEFAULT_T,
    ),
    *_version(
        "-table-free",
        "section 4.3",
        "O((n + m)·log n)",
        "n·log2(3) + 4.2·log2(n) + 256 bits",
        _bound(0, 4.2),
        t=None,
    ),
    *_version(
        "-tiny",
        "Theorem 4.1 with 4 colours a container and gray lists of 1, so that small graphs have masters",
        "O(n + m)",
        "n·(3·log2(n) + 7)/4 + 8·(log2 n)² + 256 bits",
        _tiny_bound,
        size=4,
        capacity=1,
    ),
)
