"""Both breadth-depth searches in O(n), O(n log log n) or O(m + n) bits."""

from collections.abc import Callable, Iterator
from typing import Any

from bitwitness.impls.compact.search.breadth_depth import layout
from bitwitness.model.graph import Graph
from bitwitness.model.implementation import Implementation

_PAPER = "Chakraborty, Mukherjee and Satti, arXiv 1906.07874"
_ENTRY = "e = ⌈log2(n)⌉ + ⌈log2(largest degree)⌉ + 1"


def _stackless_bits(graph: Graph, siblings: bool) -> int:
    from bitwitness.impls.compact.support.static_allocation import static_allocation_bits

    pointers = sum(sum(layout.pointer_widths(graph, v, siblings)) for v in range(graph.n))
    return graph.n + 63 + static_allocation_bits(graph.n, pointers)


def _versions(problem: str, siblings: bool) -> Iterator[Implementation]:
    def version(
        name: str,
        target: str,
        source: str,
        time: str,
        space: str,
        bits: Callable[[Graph], int],
        max_size: int,
        seeded: bool = False,
        **forced: Any,
    ) -> Implementation:
        return Implementation(
            name=f"compact.{name}",
            problem=problem,
            target=target,
            source=f"{_PAPER}, {source}",
            time=time,
            space=space,
            bound=lambda graph, **_: bits(graph),
            max_size=max_size,
            options={"siblings": siblings, **forced},
            parameters={"seed": range(1 << 64)} if seeded else {},
        )

    blocks = "section 3.1" if siblings else "section 2.1"
    levels = "sections 2.2 and 3.1" if siblings else "section 2.2"
    yield version(
        "blocks",
        "compact.search.breadth_depth.searches:blocks",
        blocks,
        "O((m + n)·log(m + n))",
        f"4n + 2e + 126 bits, {_ENTRY}",
        layout.block_bits,
        max_size=4096,
    )
    yield version(
        "stackless",
        "compact.search.breadth_depth.stackless:stackless",
        f"Lemma 1 and section {3.2 if siblings else 2.3}",
        "O(m + n)",
        f"2.5N + 2.5n + 512 bits for pointers of N ≤ {'1.5m' if siblings else 'm'} + 1.5n bits",
        lambda graph: _stackless_bits(graph, siblings),
        max_size=2048,
    )
    yield version(
        "super-blocks",
        "compact.search.breadth_depth.searches:super_blocks",
        levels,
        "O(m + n) expected",
        f"n·log2(log2(n)) + {8 + siblings}n + (4e + 16)·log2(n)² + 640 bits, {_ENTRY}",
        lambda graph: layout.levelled_bits(graph, layout.super_block_sizes(graph.n), siblings),
        max_size=1024,
        seeded=True,
    )
    yield version(
        "hierarchy",
        "compact.search.breadth_depth.searches:hierarchy",
        levels,
        "O((m + n)·log*(n)) expected",
        f"{13 + siblings}n + (4e + 16)·log2(n)² + 1024 bits, {_ENTRY}",
        lambda graph: layout.levelled_bits(graph, layout.hierarchy_sizes(graph.n), siblings),
        max_size=1024,
        seeded=True,
    )
    yield version(
        "blocks-tiny",
        "compact.search.breadth_depth.searches:blocks",
        f"{blocks}, with blocks of 1",
        "O((m + n)·n)",
        f"2n + 2e + 126 bits, {_ENTRY}",
        lambda graph: layout.block_bits(graph, 1),
        max_size=300,
        block=1,
    )
    yield version(
        "super-blocks-tiny",
        "compact.search.breadth_depth.searches:super_blocks",
        f"{levels}, with blocks of 2 and 4",
        "O(m + n) expected",
        f"(2.5e + 5)·n + 32e + 640 bits, {_ENTRY}",
        lambda graph: layout.levelled_bits(graph, (2, 4), siblings),
        max_size=300,
        seeded=True,
        sizes=(2, 4),
    )
    yield version(
        "hierarchy-tiny",
        "compact.search.breadth_depth.searches:hierarchy",
        f"{levels}, with blocks of 1, 2 and 4",
        "O(m + n) expected",
        f"(4e + 5)·n + 32e + 1024 bits, {_ENTRY}",
        lambda graph: layout.levelled_bits(graph, (1, 2, 4), siblings),
        max_size=300,
        seeded=True,
        sizes=(1, 2, 4),
    )


IMPLEMENTATIONS = (*_versions("bds-jiang", siblings=False), *_versions("bds-hs", siblings=True))
