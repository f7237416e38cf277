"""Searches that go wrong at a threshold, or when they change method, are caught by a default plan."""

from collections import Counter, deque

import pytest

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.plan import planned_sources
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope
from bitwitness.generators.support.hash_collisions import FINALISERS
from bitwitness.model.domain import Domain


def layers_by(source, next_layer):
    layers = [[source]]
    while layer := next_layer(layers):
        layers.append(layer)
    return layers


def unseen(seen, vertices):
    return [v for v in vertices if v not in seen and not seen.add(v)]


def loses_a_last_full_chunk(graph, source):
    """Wide layers are handed to workers in chunks of 45."""
    seen = {source}

    def next_layer(layers):
        layer = layers[-1]
        if len(layer) >= 90:
            layer = layer[: (len(layer) - 1) // 45 * 45] + layer[len(layer) - len(layer) % 45 :]
        return unseen(seen, (v for u in layer for v in graph.adj[u]))

    return layers_by(source, next_layer)


def has_no_method_for_one_degree(graph, source):
    seen = {source}

    def neighbours(u):
        row = graph.adj[u]
        return row if len(row) < 470 else sorted(row) if len(row) > 470 else []

    return layers_by(source, lambda layers: unseen(seen, (v for u in layers[-1] for v in neighbours(u))))


def keeps_a_stale_bitmap(graph, source):
    """It goes bottom-up in wide layers, and fills the frontier's bitmap only the first time that it does."""
    seen, frontier = {source}, set()

    def next_layer(layers):
        if len(layers[-1]) < max(200, graph.n // 20):
            return unseen(seen, (v for u in layers[-1] for v in graph.adj[u]))
        frontier.update(() if frontier else layers[-1])
        found = unseen(seen, (v for v, row in enumerate(graph.in_adj) if not frontier.isdisjoint(row)))
        if len(found) >= max(200, graph.n // 20) or len(layers) < 4:
            frontier.update(found)
        return found

    return layers_by(source, next_layer)


def transposes_its_matrix(graph, source):
    is_dense = graph.n > 500 and graph.entries > graph.n**2 // 25
    rows, seen = graph.in_adj if is_dense else graph.adj, {source}
    return layers_by(source, lambda layers: unseen(seen, (v for u in layers[-1] for v in rows[u])))


def gives_up_probing(graph, source):
    """A table of 1,021 slots for short searches, whose probing stops after 12 steps."""
    slots = {source % 1_021: source}

    def is_new(v):
        for step in range(12):
            if (at := (v + step) % 1_021) not in slots:
                slots[at] = v
                return True
            if slots[at] == v:
                return False
        return False

    seen = {source}

    def next_layer(layers):
        found = unseen(seen, (v for u in layers[-1] for v in graph.adj[u]))
        return [v for v in found if len(seen) > 400 or is_new(v)]

    return layers_by(source, next_layer)


def overflows_a_bucket(graph, source):
    """64 buckets of 24 hold a search of up to 400 vertices, unless their hashes collide."""
    seen, loads = {source}, Counter()

    def has_room(v):
        bucket = FINALISERS["murmur3-32"](v) % 64
        loads[bucket] += 1
        return loads[bucket] <= 24 or len(seen) > 400

    def next_layer(layers):
        return list(filter(has_room, unseen(seen, (v for u in layers[-1] for v in graph.adj[u]))))

    return layers_by(source, next_layer)


def stops_early_when_dense(graph, source):
    """It takes a graph with over half of all edges to have no vertex more than two steps away."""
    seen = {source}
    layers = layers_by(source, lambda layers: unseen(seen, (v for u in layers[-1] for v in graph.adj[u])))
    return layers[:3] if graph.n > 100 and 2 * graph.entries > graph.n**2 else layers


def packs_the_source_in_18_bits(graph, source):
    source %= 1 << 18
    seen = {source}
    return layers_by(source, lambda layers: unseen(seen, (v for u in layers[-1] for v in graph.adj[u])))


def overfills_a_ring_buffer(graph, source):
    """A queue with 77 slots grows once it has more than 77 entries, but then looks empty at just 77."""
    seen, queue, order, has_grown = {source}, deque([source]), [], False
    while queue and (has_grown or len(queue) != 77):
        order.append(queue.popleft())
        queue += unseen(seen, graph.adj[order[-1]])
        has_grown |= len(queue) > 77
    return order


def reloads_its_stack_once(graph, source):
    """Past 600 frames it spills the lower half. After a reload, each spill overwrites the last."""
    seen, order, stack, spilled, reloads = {source}, [source], [iter(graph.adj[source])], [], 0
    while stack:
        v = next((v for v in stack[-1] if v not in seen), None)
        if v is None:
            stack.pop()
            if not stack and spilled:
                stack, spilled, reloads = spilled, [], reloads + 1
            continue
        seen.add(v)
        order.append(v)
        stack.append(iter(graph.adj[v]))
        if len(stack) > 600:
            spilled, stack = (spilled if reloads == 0 else []) + stack[:300], stack[300:]
    return order


def scans_only_the_chunks_before_the_last(graph, source):
    """After a layer with a third of the vertices it looks at all of them, in chunks of 2,500."""
    seen = {source}

    def next_layer(layers):
        found = (v for u in layers[-1] for v in graph.adj[u])
        if 3 * len(layers[-1]) > graph.n > 2_500:
            stop = (graph.n - 1) // 2_500 * 2_500 + graph.n % 2_500
            found = (v for v in found if v < stop)
        return unseen(seen, found)

    return layers_by(source, next_layer)


def loses_a_frame_in_a_reused_segment(graph, source):
    """The 3,000th frame opens a second segment, which works only the first time."""
    seen, order, stack, openings = {source}, [source], [iter(graph.adj[source])], 0
    while stack:
        v = next((v for v in stack[-1] if v not in seen), None)
        if v is None:
            stack.pop()
            continue
        seen.add(v)
        order.append(v)
        openings += len(stack) == 3_000
        if len(stack) != 3_000 or openings == 1:
            stack.append(iter(graph.adj[v]))
    return order


def drops_a_push_into_a_freed_segment(graph, source):
    """Waiting vertices past the 1,000th are in a segment that it frees when empty, and never gets back."""
    seen, order, stack, is_freed = {source}, [], [source], False
    while stack:
        is_freed |= len(stack) == 1_001
        order.append(stack.pop())
        stack += unseen(seen, graph.adj[order[-1]])
        if is_freed:
            del stack[1_000:]
    return order


@pytest.mark.parametrize(
    ("name", "wrong", "label", "value"),
    [
        ("dfs-order", loses_a_frame_in_a_reused_segment, "depths", 3_001),
        ("dfs-order", loses_a_frame_in_a_reused_segment, "depths", 4_321),
        ("bds-hs", drops_a_push_into_a_freed_segment, "stack heights", 1_000),
        ("bds-hs", drops_a_push_into_a_freed_segment, "degrees", 1_234),
    ],
)
def test_a_stack_crosses_a_capacity_more_than_once(name, wrong, label, value):
    problem = PROBLEMS[name]
    (quantity,) = (each for each in problem.supply.quantities(Scope(0, Domain())) if each.label == label)
    instance = quantity.build(value, Rng(name))
    assert problem.oracle.judge(instance, wrong(**instance))


@pytest.mark.parametrize(
    ("name", "wrong", "kind", "label"),
    [
        ("bfs", loses_a_last_full_chunk, "sweep", "layer widths"),
        ("bfs", has_no_method_for_one_degree, "boundary", "every degree"),
        ("bfs", keeps_a_stale_bitmap, "boundary", "wide and thin"),
        ("bfs", scans_only_the_chunks_before_the_last, "boundary", "round vertex counts"),
        ("bfs", transposes_its_matrix, "boundary", "dense"),
        ("bfs", gives_up_probing, "boundary", "colliding"),
        ("bfs", overflows_a_bucket, "boundary", "colliding"),
        ("bfs", stops_early_when_dense, "boundary", "most edges"),
        ("bfs", packs_the_source_in_18_bits, "large", "first vertex"),
        ("bfs-order", overfills_a_ring_buffer, "sweep", "layer widths"),
        ("dfs-order", reloads_its_stack_once, "boundary", "rise and fall"),
    ],
)
def test_the_fault_is_caught(name, wrong, kind, label):
    problem = PROBLEMS[name]
    sources = planned_sources(problem.signature, problem.supply, Scope(0, Domain()))
    (source,) = (each for each in sources if each.kind == kind and label in each.label)
    assert any(problem.oracle.judge(instance, wrong(**instance)) for instance in source.instances)
