"""The check that every "yes" rests on: is this mapping an isomorphism?"""

from collections import Counter

from bitwitness.model.errors import brief
from bitwitness.model.graph import Graph
from bitwitness.oracles.isomorphism.wording import counted, vertex_count
from bitwitness.oracles.oracle import Broken
from bitwitness.oracles.support.vertices import distinct

Roots = tuple[int, int] | None


def colors_of(graph: Graph) -> list[int]:
    return graph.colors or [0] * graph.n


def first_broken_rule(mapping: list[int], a: Graph, b: Graph, roots: Roots) -> Broken | None:
    """The first rule that the mapping breaks, or None if it is an isomorphism from a to b."""
    if not len(mapping) == a.n == b.n:
        size = counted(len(mapping), "entry", "entries")
        return Broken("mapping-length", f"the mapping has {size}, but a has {vertex_count(a.n)} and b {b.n}")
    source = [-1] * b.n
    for v, image in enumerate(mapping):
        if not 0 <= image < b.n:
            return Broken(
                "mapping-range",
                f"vertex {v} maps to {brief(image)}, which is not a vertex of b",
                vertices=[v],
            )
        if source[image] >= 0:
            return Broken(
                "mapping-repeat",
                f"the vertices {source[image]} and {v} both map to {image}",
                vertices=[source[image], v],
            )
        source[image] = v
    if roots and mapping[roots[0]] != roots[1]:
        return Broken(
            "mapping-root",
            f"a's root {roots[0]} maps to {mapping[roots[0]]}, but b's root is {roots[1]}",
            vertices=[roots[0]],
        )
    if a.colors or b.colors:
        colors_b = colors_of(b)
        for v, (color, image) in enumerate(zip(colors_of(a), mapping, strict=True)):
            if color != colors_b[image]:
                return Broken(
                    "mapping-color",
                    f"vertex {v} of colour {brief(color)} maps to {image} of colour {brief(colors_b[image])}",
                    vertices=[v],
                )
    adj_b = b.adj
    for u, row in enumerate(a.adj):
        if sorted([mapping[v] for v in row]) != sorted(adj_b[mapping[u]]):
            return _broken_edge_rule(mapping, source, u, a, b)
    return None


def _broken_edge_rule(mapping: list[int], source: list[int], u: int, a: Graph, b: Graph) -> Broken:
    in_a, in_b = Counter(a.adj[u]), Counter(source[y] for y in b.adj[mapping[u]])
    v = next(v for v in (*in_a, *in_b) if in_a[v] != in_b[v])
    x, y = mapping[u], mapping[v]
    noun, link = ("arc", "->") if a.directed else ("edge", "-")
    edge, image = f"{u}{link}{v}", f"{x}{link}{y}"
    ends = distinct([u, v])
    if in_a[v] and in_b[v]:
        return Broken(
            "mapping-multiplicity",
            f"a has the {noun} {edge} {counted(in_a[v], 'time')}, "
            f"but b has its image {image} {counted(in_b[v], 'time')}",
            vertices=ends,
        )
    back_a, back_b = a.adj[v].count(u), b.adj[y].count(x)
    if in_a[v] and back_b and not back_a:
        return Broken(
            "mapping-direction", f"a's arc {edge} maps to {image}, but b has only {y}->{x}", vertices=ends
        )
    if in_b[v] and back_a and not back_b:
        return Broken(
            "mapping-direction",
            f"a's arc {v}->{u} maps to {y}->{x}, but b has only {image}",
            vertices=ends[::-1],
        )
    if in_a[v]:
        return Broken(
            "mapping-edge", f"a's {noun} {edge} maps to {image}, which b does not have", vertices=ends
        )
    return Broken(
        "mapping-edge", f"b's {noun} {image} is the image of {edge}, which a does not have", vertices=ends
    )


def pairing(order_a: list[int], order_b: list[int]) -> list[int]:
    """The mapping that takes one order of all the vertices to the other."""
    mapping = [-1] * len(order_a)
    for v, image in zip(order_a, order_b, strict=False):
        mapping[v] = image
    return mapping
