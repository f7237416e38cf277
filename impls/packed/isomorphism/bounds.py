"""The working bits of each built-in, from its layout."""

from collections.abc import Sequence

from bitwitness.model.graph import Graph

# The sorting stack, the code's last word, and the block node of a biconnected graph in six arrays.
CONSTANT = 3072 + 256


def fit_a_field(values: Sequence[int]) -> bool:
    return min(values, default=0) >= -(1 << 31) and max(values, default=0) < 1 << 31


def ranking(*lists: Sequence[int], count: int) -> int:
    """For `count` integers, those not listed being 0."""
    if all(map(fit_a_field, lists)):
        return 32 * count
    lengths = [value.bit_length() for values in lists for value in values]
    return 128 * count + sum(lengths) + max(lengths) + CONSTANT


def _pair(a: Graph, b: Graph, per_node: int, more_if_colored: int) -> int:
    nodes = a.n + b.n
    if a.colors is None and b.colors is None:
        return per_node * nodes + CONSTANT
    return max(
        (per_node + more_if_colored) * nodes + CONSTANT, ranking(a.colors or (), b.colors or (), count=nodes)
    )


def forests(a: Graph, b: Graph, root_a: int = 0, root_b: int = 0) -> int:
    return _pair(a, b, 49, 48)


def biconnected_outerplanar(a: Graph, b: Graph) -> int:
    """The code and six arrays over one graph: the records and the order, or later the coloured layout."""
    return _pair(a, b, 100, 32)


def outerplanar(a: Graph, b: Graph) -> int:
    return _pair(a, b, 124, 56)


def forms(graphs: Sequence[Graph], *, per_vertex: int, more_if_colored: int) -> int:
    def form(graph: Graph) -> int:
        if graph.colors is None:
            return per_vertex * graph.n + CONSTANT
        bits = per_vertex + more_if_colored + (0 if fit_a_field(graph.colors) else 32)
        return max(bits * graph.n + CONSTANT, ranking(graph.colors, count=graph.n))

    return max(map(form, graphs), default=0)
