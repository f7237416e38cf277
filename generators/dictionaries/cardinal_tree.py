"""Traces on a rooted tree whose nodes have numbered slots."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from bitwitness.generators.dictionaries import (
    collisions,
    drains,
    growth,
    lifetimes,
    satellite_data,
    scripts,
    values,
    workloads,
)
from bitwitness.generators.dictionaries.cardinal_tree_moves import MOVES
from bitwitness.generators.dictionaries.drafters import TreeDrafter
from bitwitness.generators.dictionaries.strings import DATA_MOVES
from bitwitness.generators.dictionaries.update_orders import update_order_sources
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Quantity, Scope, Source, Supply
from bitwitness.generators.support.traces.exhaustive import Start, short_traces
from bitwitness.generators.support.traces.offered import on_offered_ops
from bitwitness.generators.support.traces.orders import any_order, shuffled
from bitwitness.generators.support.traces.sources import (
    Ops,
    boundary_source,
    held,
    most_capacity,
    random_sources,
)
from bitwitness.model.graph import adjacency_of, trusted_graph
from bitwitness.model.labellings.separator import separator_labels
from bitwitness.model.problems.dictionaries import CARDINAL_TREE, DATA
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

_FEW_LINKS = 8
# Each label is a number in the request, whatever the ops.
_LABEL_COST = 0.2
_MOST_LISTED_LABELS = 5_000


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

    def query_fully(self, item: _Link) -> None:
        self.ops += [["child", *item[:2]], ["parent", item[2]]]

    def query_all(self, items: Sequence[_Link]) -> None:
        for item in items:
            (self.query_fully if len(items) <= _FEW_LINKS else self.query)(item)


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


def _leaves_first(links: Sequence[_Link], rng: Rng) -> list[_Link]:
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


def _stock(shape: _Shape, edges: int, order: growth.Order, rng: Rng, scope: Scope) -> growth.Entries:
    """The order is that of the labels, since a node has to come after its parent and go before it."""
    names = order(range(edges + 1), rng)
    tree, links = _planned(_parents(shape, edges, rng), names, edges + 1, rng.choice((0, 0, 1)), rng)
    is_random = order is shuffled and not lifetimes.is_very_large(edges)
    return growth.Entries(tree, links, _leaves_first(links, rng) if is_random else links[::-1])


def _deep_and_wide(v: int, rng: Rng) -> int:
    """Odd nodes form a path, and even ones are children of the root."""
    return max(0, v - 2) if v % 2 else 0


def _complete(arity: int, v: int, rng: Rng) -> int:
    return (v - 1) // arity


def _bushy_stock(edges: int, order: growth.Order, rng: Rng, scope: Scope) -> growth.Entries:
    """The default plan has one very large tree, so its depth and a degree must both overflow 16 bits."""
    shapes: list[_Shape] = [_SHAPES["recursive"], partial(_complete, rng.choice((2, 3, 4, 8, 26)))]
    return _stock(
        _deep_and_wide if edges == growth.PAST_2_17 else rng.choice(shapes), edges, order, rng, scope
    )


def _extremes_last(shape: _Shape, edges: int, rng: Rng, scope: Scope) -> growth.Entries:
    """The extreme links and labels stay to the end, and so do their ancestors."""
    tree, links, _ = _stock(shape, edges, shuffled, rng, scope)
    kept = {link[2] for link in drains.extremes(links)} | {0, edges}
    for parent, _, node in reversed(links):
        if node in kept:
            kept.add(parent)
    return growth.Entries(tree, links, sorted(_leaves_first(links, rng), key=lambda link: link[2] in kept))


def _on_slots(used: Sequence[int], count: int, rng: Rng) -> tuple[_Tree, list[_Link]]:
    """Leaves in these slots of the root."""
    links = [(0, slot, node) for node, slot in enumerate(dict.fromkeys(used), 1)]
    return _Tree(rng, [count, *[0] * len(links)], 0), links


def _on_labels(root: int, leaves: Sequence[int], size: int, rng: Rng) -> tuple[_Tree, list[_Link]]:
    slots = [0] * size
    slots[root] = len(leaves)
    return _Tree(rng, slots, root), [(root, slot, leaf) for slot, leaf in enumerate(leaves)]


def _quantities(scope: Scope) -> Iterator[Quantity]:
    def of_arity(count: int, rng: Rng) -> Instance:
        return growth.on_few(*_on_slots((count - 1, 0, count // 2), count, rng), count, scope)

    def at_slot(slot: int, rng: Rng) -> Instance:
        count = slot + rng.between(2, 9)
        return growth.on_few(*_on_slots((slot, slot - 1, slot + 1), count, rng), count, scope)

    def between(low: int, high: int, size: int, rng: Rng) -> Instance:
        root, leaf = shuffled((low, high), rng)
        # The root's slot is allocated too.
        return growth.on_few(*_on_labels(root, [leaf], size, rng), size + 1, scope)

    def with_labels(size: int, rng: Rng) -> Instance:
        return between(rng.choice((0, size - 2)), size - 1, size, rng)

    def of_difference(difference: int, rng: Rng) -> Instance:
        low = rng.choice((0, rng.below(8)))
        return between(low, low + difference, low + difference + 2, rng)

    star = partial(_stock, _SHAPES["star"])
    yield growth.count_quantity("counts of nodes below the root", _bushy_stock, scope, 7, (growth.PAST_2_17,))
    yield growth.count_quantity("depths", partial(_stock, _SHAPES["path"]), scope, 7)
    yield growth.count_quantity("degrees", star, scope, 7, most=growth.PAST_10_5)
    yield from growth.op_quantities(star, scope, cost=1.5)
    yield growth.slot_quantity("slot counts", of_arity, 1, scope, 520)
    yield growth.slot_quantity("slots", at_slot, 1, scope, spare=9)
    yield replace(growth.slot_quantity("label counts", with_labels, 2, scope, 260), cost=_LABEL_COST)
    yield replace(
        growth.slot_quantity("differences", of_difference, 1, scope, 130, spare=9), cost=_LABEL_COST
    )
    yield from satellite_data.data_quantities(scope, star)


def _colliding_slots(used: list[int], limit: int, rng: Rng) -> collisions.Colliding:
    return _on_slots(used, max(used) + 1, rng)


def _colliding_labels(labels: list[int], limit: int, rng: Rng) -> collisions.Colliding:
    return _on_labels(labels[0], labels[1:], max(labels) + 1, rng)


def _colliding_places(scope: Scope, places: list[collisions.Pair], rng: Rng) -> collisions.Colliding:
    """The parents hang from the root. Those whose slots would make the tree too large are left out."""
    slots = [0] * (max(parent for parent, _ in places) + 1)
    room = most_capacity(scope) - len(places)
    links = []
    for parent, slot in sorted(places, key=lambda place: place[1]):
        if slot < room:
            room -= slot + 1
            slots[parent] = slot + 1
            links.append((parent, slot, len(slots)))
            slots.append(0)
    parents = sorted({parent for parent, _, _ in links})
    slots[0] = len(parents)
    tree = _Tree(rng, slots, 0)
    tree.add_all([(0, slot, parent) for slot, parent in enumerate(parents)])
    return tree, shuffled(links, rng)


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
    yield from growth.sweep_sources(CARDINAL_TREE, scope, "node count", _bushy_stock, 4_200)
    for what, shape in (("depth", "path"), ("degree", "star")):
        yield growth.sweep_source(CARDINAL_TREE, scope, what, partial(_stock, _SHAPES[shape]), 1_100)
    for what, shape, counts in (("a star", "star", drains.MEDIUM), ("a tree", "recursive", drains.LONG[-1:])):
        yield from drains.drain_sources(
            CARDINAL_TREE, scope, what, partial(_extremes_last, _SHAPES[shape]), counts
        )
    room = most_capacity(scope)
    yield collisions.key_source(CARDINAL_TREE, scope, "colliding slots", [room], 40, _colliding_slots)
    limits = [min(room, 2_048 if scope.light else _MOST_LISTED_LABELS)]
    yield collisions.key_source(CARDINAL_TREE, scope, "colliding labels", limits, 12, _colliding_labels)
    yield collisions.pair_source(
        CARDINAL_TREE, scope, "colliding places", [partial(_colliding_places, scope)]
    )
    parameters, ops = _start([2, 1, 1], 0)
    updates = [op for op in ops if op[0] in ("attach", "detach")]
    queries = [op for op in ops if op not in updates]
    yield from update_order_sources(
        CARDINAL_TREE, scope, "with slots [2, 1, 1]", parameters, updates, queries
    )
    if scope.variant.includes(DATA):
        ops = [["attach", 0, 0, 1], ["detach", 1], ["put", 0, "0"], ["put", 1, "1"], ["get", 0], ["get", 1]]
        starts = [({"slots": [1, 0], "root": 0}, ops)]
        yield short_traces(
            CARDINAL_TREE, scope, "with data, on a root and a leaf", starts, values.exhaustive_budget(scope)
        )
    yield from satellite_data.data_sources(CARDINAL_TREE, scope, partial(_stock, _SHAPES["star"]))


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
            case ["put", node, _]:
                if tree.holds(node):
                    tree.ops.append(op)
            case ["get", _]:
                tree.ops.append(op)
            case _:
                raise unknown_op(op[0])
    ops = [op for op in tree.ops if op[0] in offered]
    return satellite_data.with_data(ops, ("attach", "detach"), [tree.root], offered, rng)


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
        quantities=_quantities,
        optional_moves={DATA: DATA_MOVES},
        optional_workloads={
            DATA: {"data": partial(satellite_data.data_workload, partial(_separated, _SHAPES["binary"]))}
        },
    ),
)
