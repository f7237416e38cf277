"""Graphs on which a tuned search changes its method on the way: by density, degree, width or height."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import accumulate, pairwise

from bitwitness.generators.rng import Rng
from bitwitness.generators.search import exact, posing
from bitwitness.generators.supply import Scope, Source
from bitwitness.generators.support.graphs.edges import Edges, simple
from bitwitness.generators.support.graphs.variations import directions
from bitwitness.model.signature import Instance, Signature

# The vertex count and the edges, for a size and a direction.
_Shape = Callable[[int, bool, Rng], tuple[int, Edges]]


def _hourglasses(size: int, directed: bool, rng: Rng) -> tuple[int, Edges]:
    """Layers that swell and thin out three times, for code that takes wide ones bottom-up or in a bitmap.

    A third of the vertices have a second parent, and as many an edge inside their layer. In a digraph as
    many lead back, so that following arcs the wrong way finds short cuts.
    """
    widths = [1]
    for share in (rng.choice((3, 8)), 8, rng.choice((5, 16))):
        peak = max(1, size // share)
        widths += [max(1, peak // 16), peak, max(1, peak // rng.choice((2, 4, 30)))]
        widths += [rng.between(1, 2) for _ in range(rng.between(1, 3))]
    stops = list(accumulate(widths, initial=0))
    layers = [range(start, stop) for start, stop in pairwise(stops) if stop <= size]
    choice, unit = rng.choice, rng.unit
    edges: Edges = []
    back: Edges = []
    for above, layer in pairwise(layers):
        for v in layer:
            edges.append((choice(above), v))
            if unit() < 1 / 3:
                edges += (choice(above), v), (choice(layer), v)
                back.append((v, int(unit() * layer.start)))
    return layers[-1].stop, simple(edges) + (back if directed else [])


def _rising_and_falling(size: int, directed: bool, rng: Rng) -> tuple[int, Edges]:
    """A tree on which a stack grows, falls back by one step, by half or in full, and grows again.

    Code that spills a part of its stack, or frees a chunk of it, then needs that part once more.
    """
    edges: Edges = []
    stack = [0]
    height = max(2, size // 5)
    while len(edges) + 1 < size:
        if len(stack) > height:
            kept = rng.choice((1, height // 2, height // 2, height - 1, rng.between(1, height)))
            del stack[kept:]
        edges.append((stack[-1], len(edges) + 1))
        stack.append(len(edges))
    # Searches that take the last entry of a list first then meet the branches in this order too.
    return size, edges if rng.chance(0.5) else edges[::-1]


def _every_degree(size: int, directed: bool, rng: Rng) -> tuple[int, Edges]:
    """A path of hubs with every degree up to a third of the size, which share most of their neighbours.

    The first and the last entry of a hub's list are its own, so that the loss of either shows.
    """
    hubs = size // 3
    edges: Edges = []
    for hub in range(hubs):
        following = hub + 1 if hub + 1 < hubs else 3 * hubs - 1
        ends = [(hub, hubs + hub), (hub, following)]
        rng.shuffle(ends)
        edges += [ends[0], *((hub, v) for v in range(2 * hubs, 2 * hubs + hub)), ends[1]]
    return 3 * hubs, edges


def _dense_layers(size: int, directed: bool, rng: Rng) -> tuple[int, Edges]:
    """Four layers with half of all edges between neighbouring ones, for code that turns to a matrix.

    A random graph this dense would hide most faults, by having every vertex two steps from the start. For
    the same reason, some vertices of each layer have a leaf.
    """
    width = size // 5
    layers = [range(1), *(range(1 + at * width, 1 + (at + 1) * width) for at in range(4))]
    unit = rng.unit
    edges: Edges = []
    for above, layer in pairwise(layers):
        for at, u in enumerate(above):
            edges += [(u, v) for v in layer if unit() < 0.5 or (v - layer.start) % len(above) == at]
    return size, edges + [(rng.below(layers[-1].stop), leaf) for leaf in range(layers[-1].stop, size)]


def _dense_core(percent: int, size: int, directed: bool, rng: Rng) -> tuple[int, Edges]:
    """A core with that share of its possible edges, and leaves that show if one of its vertices is lost."""
    core = size - size // 10
    _, edges = exact.with_density(percent, core, directed, rng)
    return size, edges + [(rng.below(core), leaf) for leaf in range(core, size)]


def _instances(
    signature: Signature, scope: Scope, label: str, shape: _Shape, sizes: Sequence[int]
) -> Iterator[Instance]:
    rng, allowed = Rng(scope.seed, signature.name, label, scope.light), directions(scope)
    # The largest is directed where that is allowed: it has half the entries, and arcs have a wrong way.
    for turn, size in enumerate(sizes, 1 - len(sizes)):
        directed = allowed[(turn - 1) % len(allowed)]
        n, edges = shape(size, directed, rng)
        if shape is not _every_degree and rng.chance(0.5):
            edges = posing.with_extra_edges(scope, n, edges, directed, rng)
            if scope.allows("disconnected") and n < scope.largest:
                # A search that goes bottom-up looks at this vertex too.
                edges += [(n, rng.below(n))] * directed
                n += 1
        if posing.entries_fit(scope, len(edges), directed):
            name = posing.numbering(n, rng.choice(posing.NUMBERINGS), rng)
            yield posing.numbered(signature, n, edges, directed, name, rng)


def switching_sources(signature: Signature, scope: Scope) -> Iterator[Source]:
    climbing = [40] * 6 + [150] * 6 + [700] * 4 + [3_500] * 2
    # Each shape's sizes in a light plan, in a default one, and in addition in a thorough one.
    table: dict[str, tuple[_Shape, list[int], list[int], list[int]]] = {
        "wide and thin layers in turn": (_hourglasses, [60, 400], [*climbing, 14_000], [65_000] * 2),
        "stacks that rise and fall": (_rising_and_falling, [60, 400], [*climbing, 6_000], [65_000] * 2),
        "every degree in one graph": (_every_degree, [], [210, 1_560], [6_300]),
        "dense layers": (_dense_layers, [70], [70, 70, 140, 140, 300, 300, 1_100], [4_200]),
        "a quarter of all edges": (partial(_dense_core, 33), [], [70, 140, 270], [530, 1_100]),
        "most edges": (partial(_dense_core, 95), [], [70, 70, 140, 140], [270, 530, 1_100]),
    }
    for label, (shape, light, usual, further) in table.items():
        wanted = light if scope.light else usual + further * scope.thorough
        sizes = [size for size in wanted if size <= scope.largest]
        if len(sizes) < len(wanted) and scope.largest >= 6:
            sizes.append(scope.largest)
        if sizes:
            yield Source("boundary", label, len(sizes), _instances(signature, scope, label, shape, sizes))
