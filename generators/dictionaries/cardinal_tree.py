"""Traces on a rooted tree whose nodes have numbered slots."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from bitwitness.generators.dictionaries import lifetimes, scripts, values, workloads
from bitwitness.generators.dictionaries.cardinal_tree_moves import MOVES
from bitwitness.generators.dictionaries.drafters import TreeDrafter
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope, Source, Supply
from bitwitness.generators.support.traces.exhaustive import Start, short_traces
from bitwitness.generators.support.traces.offered import on_offered_ops
from bitwitness.generators.support.traces.orders import any_order
from bitwitness.generators.support.traces.sources import Ops, boundary_source, held, random_sources
from bitwitness.model.graph import adjacency_of, trusted_graph
from bitwitness.model.labellings.separator import separator_labels
from bitwitness.model.problems.dictionaries import CARDINAL_TREE
from bitwitness.model.problems.traces import unknown_op
from bitwitness.model.signature import SMALL, Instance

# A parent, one of its slots, and a node.
_Link = tuple[int, int, int]

# The parent of a node, among those numbered before it. The root is 0.
_Shape = Callable[[int, Rng], int]

_SHAPES: dict[str, _Shape] = {
    "path": lambda v, rng: v - 1,
    "star": lambda v, rng: 0,
    "binary": lambda v, rng: (v - 1) // 2,
    "caterpillar": lambda v, rng: (v - 1) // 3 * 3,
    "recursive": lambda v, rng: rng.below(v),
}


class _Tree(scripts.TraceWriter[_Link]):
    def __init__(self, rng: Rng, slots: list[int], root: int) -> None:
        super().__init__(rng, slots=slots, root=root)
        self.slots, self.root = slots, root
        self.links: dict[int, _Link] = {}
        self.occupant: dict[tuple[int, int], int] = {}
        self._children: Counter[int] = Counter()

    def holds(self, node: int) -> bool:
        return node == self.root or node in self.links

    def add(self, item: _Link) -> None:
        parent, slot, node = item
        if self.holds(parent) and not self.holds(node) and (parent, slot) not in self.occupant:
            self.links[node], self.occupant[parent, slot] = item, node
            self._children[parent] += 1
        if self.links.get(node) == item:
            self.ops.append(["attach", *item])

    def remove(self, item: _Link) -> None:
        node = item[2]
        if node != self.root and not self._children[node]:
            self.ops.append(["detach", node])
            if node in self.links:
                parent, slot, _ = self.links.pop(node)
                del self.occupant[parent, slot]
                self._children[parent] -= 1

    def query_near(self, item: _Link) -> None:
        parent, slot, node = item
        draw = self.rng.unit()
        if draw < 0.4:
            self.ops.append(["child", parent, slot])
        elif draw < 0.8:
            self.ops.append(["parent", node if draw < 0.75 else parent])
        else:
            v = node if draw < 0.9 and self.slots[node] else parent
            last = self.slots[v] - 1
            self.ops.append(["child", v, self.rng.choice((0, last, self.rng.between(0, last)))])

    def query(self, item: _Link) -> None:
        self.ops.append(["child", *item[:2]] if self.rng.chance(0.5) else ["parent", item[2]])


def _parents(shape: _Shape, edges: int, rng: Rng) -> list[int]:
    return [shape(v, rng) for v in range(1, edges + 1)]


def _planned(
    parents: list[int], names: Sequence[int], size: int, spare: int, rng: Rng
) -> tuple[_Tree, list[_Link]]:
    """A bare root, and links that grow it in order. A label has up to `spare` slots that stay free."""
    slots = [rng.between(0, spare) for _ in range(size)] if spare else [0] * size
    for parent in parents:
        slots[names[parent]] += 1
    free = {p: list(any_order(range(slots[names[p]]), rng)) for p in dict.fromkeys(parents)}
    links = [(names[p], free[p].pop(), names[v]) for v, p in enumerate(parents, 1)]
    return _Tree(rng, slots, names[0]), links


def _leaves_first(links: list[_Link], rng: Rng) -> list[_Link]:
    """A random order in which each node comes before its parent."""
    time: dict[int, float] = {}
    for parent, _, node in links:
        time[node] = time.get(parent, 0) + 0.01 + rng.unit()
    return sorted(links, key=lambda link: -time[link[2]])


def _grow_and_prune(tree: _Tree, links: list[_Link], at_least: int = 1) -> Instance:
    while len(tree.ops) < at_least:
        scripts.fill_and_drain(tree, links, _leaves_first(links, tree.rng))
    return tree.instance


def _any_labels(shape: _Shape, edges: int, size: int, rng: Rng) -> tuple[_Tree, list[_Link]]:
    names = any_order(values.labels(size, edges + 1, rng), rng)
    return _planned(_parents(shape, edges, rng), names, size, rng.choice((0, 1, 3)), rng)


def _shaped(shape: _Shape, n: int, rng: Rng, scope: Scope) -> Instance:
    edges = values.item_count(n, rng)
    size = held(edges + 1 + rng.choice((0, 0, rng.below(8), rng.below(150))), scope)
    return _grow_and_prune(*_any_labels(shape, edges, size, rng), n)


def _relink(tree: _Tree, ops: int) -> None:
    """For so many more ops, a leaf makes way for a link that wants its slot or its label."""
    rng, stop = tree.rng, len(tree.ops) + ops
    while len(tree.ops) < stop:
        parent = rng.choice([v for v in (tree.root, *tree.links) if tree.slots[v]])
        slot, node = rng.below(tree.slots[parent]), rng.below(len(tree.slots))
        conflicting = [tree.links[v] for v in (node, tree.occupant.get((parent, slot))) if v in tree.links]
        if rng.chance(0.8):
            tree.remove_all(conflicting)
        link = parent, slot, node
        (tree.add if rng.chance(0.85) else tree.remove)(link)
        tree.query_all([link, *conflicting])


def _reuse(n: int, rng: Rng, scope: Scope) -> Instance:
    """Few labels and slots."""
    size = 2 + values.item_count(n // 2, rng)
    tree = _Tree(rng, [rng.between(1, 3) for _ in range(size)], rng.choice((0, rng.below(size))))
    _relink(tree, 3 * n)
    tree.query_all(list(tree.links.values()))
    return tree.instance


def _lifetime(shape: _Shape, edges: int, rng: Rng, scope: Scope) -> Instance:
    """A very large tree is a path, so that its depth overflows too."""
    if lifetimes.is_very_large(edges):
        tree, links = _planned(list(range(edges)), any_order(range(edges + 1), rng), edges + 1, 0, rng)
        return lifetimes.lifetime(tree, links, links[::-1])
    tree, links = _any_labels(shape, edges, edges + 1, rng)
    # Nodes that go while the tree grows must not be needed as parents.
    parents = {parent for parent, _, _ in links}
    lifetimes.lifetime(tree, links, sorted(_leaves_first(links, rng), key=lambda link: link[2] in parents))
    _relink(tree, min(edges // 2, 400))
    return tree.instance


def _with_edges(shape: _Shape, edges: int, rng: Rng, scope: Scope) -> Instance:
    return _grow_and_prune(*_any_labels(shape, edges, edges + 1, rng))


def _of_difference(difference: int, rng: Rng, scope: Scope) -> Instance:
    """A path from one end of the labels to the other, and back."""
    names = rng.choice(([0, difference, 1, difference + 1], [difference + 1, 1, difference, 0]))
    return _grow_and_prune(*_planned([0, 1, 2], names, difference + 2, 0, rng), SMALL + 1)


def _with_slots(count: int, rng: Rng, scope: Scope) -> Instance:
    """The last slot, and those that it becomes without its top bit or its lowest."""
    last = count - 1
    used = sorted({0, last, last - 1, last - (1 << (last.bit_length() - 1)), rng.below(count)})
    links = [(1, 0, 0), *((0, slot, node) for node, slot in enumerate(used, 2))]
    return _grow_and_prune(_Tree(rng, [count, 1, *[0] * len(used)], 1), links, SMALL + 1)


def _start(slots: list[int], root: int) -> Start:
    nodes = range(len(slots))
    places = [(v, slot) for v in nodes for slot in range(slots[v])]
    ops: Ops = [[name, v] for name in ("detach", "parent") for v in nodes]
    ops += [["child", *place] for place in places]
    return {"slots": slots, "root": root}, ops + [["attach", *place, v] for place in places for v in nodes]


def _sources(scope: Scope) -> Iterator[Source]:
    starts = [_start([0], 0), _start([1, 1], 0), _start([1, 1], 1), _start([1, 2, 0], 1)]
    where = "with slots [0], [1, 1], or [1, 2, 0] and root 1"
    yield short_traces(CARDINAL_TREE, scope, where, starts, values.exhaustive_budget(scope))
    families = {name: partial(_shaped, shape) for name, shape in _SHAPES.items()}
    yield from random_sources(CARDINAL_TREE, scope, families, values.RANDOM_CASES * 3 // 5)
    yield from random_sources(
        CARDINAL_TREE, scope, {"reused slots and labels": _reuse}, values.RANDOM_CASES * 2
    )
    boundary = partial(boundary_source, CARDINAL_TREE, scope)
    yield boundary("differences", values.sizes_around_powers(scope, 16), _of_difference)
    yield boundary("slot counts", values.sizes_around_powers(scope), _with_slots)
    yield boundary("degrees", values.counts(scope), partial(_with_edges, _SHAPES["star"]))
    yield boundary("depths", values.counts(scope), partial(_with_edges, _SHAPES["path"]))
    yield boundary("lifetimes", lifetimes.counts(scope), partial(_lifetime, _SHAPES["recursive"]))
    stars = lifetimes.counts(scope, 280)
    yield boundary("lifetimes of a star", stars, partial(_lifetime, _SHAPES["star"]))


def _separated(shape: _Shape, edges: int, rng: Rng) -> tuple[_Tree, list[_Link]]:
    """Under the tree-separator labelling, which Theorem 7.3 assumes."""
    parents = _parents(shape, edges, rng)
    names = separator_labels(trusted_graph(adjacency_of(edges + 1, enumerate(parents, 1))))
    return _planned(parents, names, edges + 1, 0, rng)


def _full(shape: _Shape, n: int, rng: Rng) -> Instance:
    return workloads.filled(*_separated(shape, n // 2, rng), n)


def _scattered(n: int, rng: Rng) -> Instance:
    size = n // 2 + 1
    parents = _parents(_SHAPES["recursive"], size - 1, rng)
    return workloads.filled(*_planned(parents, rng.permutation(size), size, 0, rng), n)


def _drained(n: int, rng: Rng) -> Instance:
    tree, links = _separated(_SHAPES["recursive"], workloads.drained_count(n), rng)
    return workloads.drained(tree, links, _leaves_first(links, rng), n)


def _restate(instance: Instance, offered: Sequence[str], rng: Rng) -> Ops:
    """Without `detach`, a slot or node stays taken. A missing query is asked from the other end."""
    tree = _Tree(rng, instance["slots"], instance["root"])
    last_place: dict[int, tuple[int, int]] = {}
    last_node: dict[tuple[int, int], int] = {}
    for op in instance["ops"]:
        match op:
            case ["attach", parent, slot, node]:
                last_place[node], last_node[parent, slot] = (parent, slot), node
                if "attach" in offered:
                    tree.add((parent, slot, node))
            case ["detach", node]:
                if "detach" in offered:
                    tree.remove((0, 0, node))
            case ["child", parent, slot]:
                tree.ops.append(
                    op if "child" in offered else ["parent", last_node.get((parent, slot), parent)]
                )
            case ["parent", node]:
                is_replaced = "parent" not in offered and node in last_place
                tree.ops.append(["child", *last_place[node]] if is_replaced else op)
            case _:
                raise unknown_op(op[0])
    return [op for op in tree.ops if op[0] in offered]


SUPPLY = on_offered_ops(
    CARDINAL_TREE,
    _restate,
    Supply(
        _sources,
        MOVES,
        {
            "binary": partial(_full, _SHAPES["binary"]),
            "random": partial(_full, _SHAPES["recursive"]),
            "scattered": _scattered,
            "drained": _drained,
        },
        drafter=TreeDrafter,
    ),
)
