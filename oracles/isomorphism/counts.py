"""The plainest differences between two graphs: things that one has more of."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator

from bitwitness.model.errors import brief
from bitwitness.model.graph import Graph
from bitwitness.oracles.isomorphism.mappings import Roots, colors_of
from bitwitness.oracles.isomorphism.wording import Difference, counted, vertex_count


def components(graph: Graph) -> list[list[int]]:
    """Each starts with its least vertex. Arcs count in both directions."""
    directions = (graph.adj, graph.in_adj) if graph.directed else (graph.adj,)
    seen = bytearray(graph.n)
    found = []
    for start in range(graph.n):
        if seen[start]:
            continue
        seen[start] = 1
        members = [start]
        for u in members:
            for adj in directions:
                for v in adj[u]:
                    if not seen[v]:
                        seen[v] = 1
                        members.append(v)
        found.append(members)
    return found


def loops_of(graph: Graph) -> list[int]:
    return [row.count(v) for v, row in enumerate(graph.adj)]


def _degrees(graph: Graph) -> Iterator[int]:
    """A loop counts twice, unless it is an arc."""
    return (len(row) + (0 if graph.directed else row.count(v)) for v, row in enumerate(graph.adj))


def _edge_count(graph: Graph) -> int:
    return graph.entries if graph.directed else sum(_degrees(graph)) // 2


def _uneven(values: Callable[[Graph], Iterable[int]], a: Graph, b: Graph) -> tuple[int, int, int] | None:
    """The greatest value that the graphs have unequally often, and how often each has it."""
    in_a, in_b = Counter(values(a)), Counter(values(b))
    if in_a.items() == in_b.items():
        return None
    value = max(value for value in (*in_a, *in_b) if in_a[value] != in_b[value])
    return value, in_a[value], in_b[value]


def difference(a: Graph, b: Graph, roots: Roots) -> Difference | None:
    if a.n != b.n:
        return Difference(f"a has {vertex_count(a.n)} and b has {b.n}")
    edges_a, edges_b = _edge_count(a), _edge_count(b)
    if edges_a != edges_b:
        return Difference(f"a has {counted(edges_a, 'arc' if a.directed else 'edge')} and b has {edges_b}")
    if found := _uneven(loops_of, a, b):
        loops, in_a, in_b = found
        return Difference(f"a has {vertex_count(in_a)} with {counted(loops, 'loop')} and b has {in_b}")
    measures: dict[str, Callable[[Graph], Iterable[int]]] = {"colour": colors_of}
    if a.directed:
        measures |= {"out-degree": _degrees, "in-degree": lambda graph: map(len, graph.in_adj)}
    else:
        measures["degree"] = _degrees
    for name, values in measures.items():
        if found := _uneven(values, a, b):
            value, in_a, in_b = found
            return Difference(f"a has {vertex_count(in_a)} of {name} {brief(value)} and b has {in_b}")
    if roots:
        for name, values in measures.items():
            at_a, at_b = list(values(a))[roots[0]], list(values(b))[roots[1]]
            if at_a != at_b:
                return Difference(f"a's root has {name} {brief(at_a)} and b's has {brief(at_b)}", [roots[0]])
    elif found := _uneven(lambda graph: map(len, components(graph)), a, b):
        size, in_a, in_b = found
        return Difference(f"a has {counted(in_a, 'component')} of {vertex_count(size)} and b has {in_b}")
    return None
