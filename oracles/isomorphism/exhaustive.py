"""Isomorphism of any two graphs: refinement, then exhaustive search, component by component."""

from collections.abc import Iterator
from dataclasses import dataclass

from bitwitness.model.graph import Graph, trusted_graph
from bitwitness.oracles.isomorphism import wording
from bitwitness.oracles.isomorphism.counts import components, loops_of
from bitwitness.oracles.isomorphism.mappings import colors_of, pairing
from bitwitness.oracles.isomorphism.refinement import Budget, Partition
from bitwitness.oracles.isomorphism.wording import Difference

BASE_STEPS = 5_000_000
# For each vertex and adjacency entry, and each bit of n. Refinement reads each O(log n) times.
STEPS_PER_ITEM = 8


@dataclass
class _ComponentType:
    """Isomorphic components: for a and for b, the vertices of each, in matching orders."""

    sample: list[int]
    side: int
    copies: tuple[list[list[int]], list[list[int]]]


def compare(a: Graph, b: Graph) -> list[int] | Difference:
    """A mapping, or what tells apart two graphs of equal order. Raises `Undecided` past the budget."""
    n = a.n
    budget = Budget(BASE_STEPS + STEPS_PER_ITEM * (2 * n + a.entries + b.entries) * n.bit_length())
    partition = Partition(a, b, budget)
    keys = zip(colors_of(a) + colors_of(b), loops_of(a) + loops_of(b), strict=True)
    if n and not partition.separate(dict(enumerate(keys)), {0: None}):
        return _uneven_class(partition.uneven, n)
    kinds = _group_components((a, b), (partition.cell[:n], partition.cell[n:]), budget)
    uneven = [kind for kind in kinds if len(kind.copies[0]) != len(kind.copies[1])]
    if not uneven:
        order_a, order_b = ([v for kind in kinds for copy in kind.copies[s] for v in copy] for s in (0, 1))
        return pairing(order_a, order_b)
    kind = min(uneven, key=lambda kind: len(kind.sample))
    if len(kind.sample) == n:
        return Difference("colour refinement finds no difference, but an exhaustive search finds no mapping")
    name, vertex = "ab"[kind.side], min(kind.sample)
    part = wording.component(name, vertex, len(kind.sample))
    return Difference(wording.occurs(part, *map(len, kind.copies)), [vertex] if name == "a" else [])


def _uneven_class(group: list[int], n: int) -> Difference:
    in_a, first = sum(v < n for v in group), min(group)
    example = f"a's vertex {first}" if first < n else f"b's vertex {first - n}"
    return Difference(
        f"colour refinement reaches a class, that of {example}, "
        f"with {wording.vertex_count(in_a)} of a and {len(group) - in_a} of b",
        [first] if first < n else [],
    )


def _group_components(
    graphs: tuple[Graph, Graph], cells: tuple[list[int], list[int]], budget: Budget
) -> list[_ComponentType]:
    """Only components with the same refined classes need a search, and only if a class repeats in them."""
    alike: dict[tuple[int, ...], list[tuple[_ComponentType, Graph | None]]] = {}
    for side, (graph, cell) in enumerate(zip(graphs, cells, strict=True)):
        for members in components(graph):
            members.sort(key=cell.__getitem__)
            colors = [cell[v] for v in members]
            piece = _induced(graph, members, colors) if len(set(colors)) < len(colors) else None
            known = alike.setdefault(tuple(colors), [])
            for kind, sample in known:
                found = _search(sample, piece, budget) if sample and piece else range(len(members))
                if found is not None:
                    kind.copies[side].append([members[index] for index in found])
                    break
            else:
                kind = _ComponentType(members, side, ([], []))
                kind.copies[side].append(members)
                known.append((kind, piece))
    return [kind for known in alike.values() for kind, _ in known]


def _induced(graph: Graph, members: list[int], colors: list[int]) -> Graph:
    number = {v: index for index, v in enumerate(members)}
    adj = graph.adj
    return trusted_graph([[number[w] for w in adj[v]] for v in members], graph.directed, colors)


def _search(a: Graph, b: Graph, budget: Budget) -> list[int] | None:
    """Give one vertex of the first open class each possible image in turn, and refine."""
    n = a.n
    partition = Partition(a, b, budget)
    if not partition.separate(dict(enumerate(colors_of(a) + colors_of(b))), {}):
        return None
    choices: list[tuple[int, int, int, Iterator[int]]] = []
    cell = 0
    while True:
        start = cell
        while cell < n and partition.stop[cell] == cell + 1:
            cell += 1
        budget.spend(cell - start + 1)
        if cell == n:
            return pairing(partition.order[:n], [v - n for v in partition.order[n:]])
        choices.append((cell, len(partition.trail), partition.order[cell], _images(partition, cell)))
        while choices:
            cell, mark, vertex, images = choices[-1]
            partition.undo(mark)
            image = next(images, None)
            if image is None:
                choices.pop()
            elif partition.separate({vertex: 0, image: 0}, {}):
                break
        else:
            return None


def _images(partition: Partition, cell: int) -> Iterator[int]:
    """The class's vertices in b, less twins: swapping two is an automorphism, so they fail together.

    The first is given without listing the class, which keeps a search with no wrong turn near-linear.
    """
    n = partition.n
    first = partition.order[n + cell]
    yield first
    tried = set(_neighbourhoods(partition, first))
    images = partition.order[n + cell : n + partition.stop[cell]]
    for image in images:
        neighbourhoods = _neighbourhoods(partition, image)
        if tried.isdisjoint(neighbourhoods):
            tried.update(neighbourhoods)
            yield image


def _neighbourhoods(partition: Partition, v: int) -> list[tuple[object, ...]]:
    """Without v and with it, for twins that are not adjacent and twins that are."""
    rows = [adj[v] for adj in partition.directions]
    partition.budget.spend(1 + sum(map(len, rows)))
    return [(len(own), *[tuple(sorted(row + own)) for row in rows]) for own in ([], [v])]
