"""Certificates for `tree-center`, `tree-heights`, `blocks` and `outer-cycle`."""

from collections import Counter
from itertools import chain
from typing import Any

from bitwitness.model.graph import Graph
from bitwitness.model.problems import isomorphism
from bitwitness.model.traits import search_tree
from bitwitness.oracles.isomorphism.blocks import Blocks
from bitwitness.oracles.isomorphism.wording import counted, listed, vertex_count
from bitwitness.oracles.oracle import Broken, Oracle
from bitwitness.oracles.support import vertices
from bitwitness.oracles.support.vertices import ABSENT


def _path_to_farthest(tree: Graph, start: int) -> list[int]:
    """From a vertex farthest from `start`, back to `start`."""
    parent = search_tree(tree, start)
    path = [next(reversed(parent))]
    while path[-1] != start:
        path.append(parent[path[-1]])
    return path


def _certify_center(answer: list[int], graph: Graph) -> None:
    """The centre is the middle of a longest path."""
    vertices.positions(answer, graph.n)
    longest = _path_to_farthest(graph, _path_to_farthest(graph, 0)[0])
    radius = len(longest) // 2
    center = sorted({longest[radius], longest[-1 - radius]})
    for v in answer:
        if v not in center:
            path = _path_to_farthest(graph, v)
            raise Broken(
                "not-central",
                f"vertex {v} is {len(path) - 1} edges from vertex {path[0]}, "
                f"but vertex {center[0]} is within {radius} of every vertex",
                vertices=vertices.distinct([v, path[0], center[0]]),
            )
    for v in center:
        if v not in answer:
            raise Broken(
                "missing-vertex",
                f"vertex {v} is not listed, but has the least eccentricity, {radius}",
                vertices=[v],
            )


def _certify_heights(levels: list[list[int]], graph: Graph, root: int) -> None:
    position = vertices.positions(list(chain.from_iterable(levels)), graph.n)
    if ABSENT in position:
        missing = position.index(ABSENT)
        raise Broken("missing-vertex", f"vertex {missing} is in no level", vertices=[missing])
    given = [0] * graph.n
    for index, level in enumerate(levels):
        if not level:
            raise Broken("empty-level", f"level {index} is empty")
        for v in level:
            given[v] = index
    tallest = [ABSENT] * graph.n
    # Children first, so that the levels that a sentence relies on are right.
    for v, parent in reversed(search_tree(graph, root).items()):
        child = tallest[v]
        if given[v] != (0 if child == ABSENT else given[child] + 1):
            reason = (
                "it has no child"
                if child == ABSENT
                else f"its tallest child {child} has height {given[child]}"
            )
            raise Broken(
                "wrong-height",
                f"vertex {v} is in level {given[v]}, but {reason}",
                vertices=[v] if child == ABSENT else [v, child],
            )
        if tallest[parent] == ABSENT or given[v] > given[tallest[parent]]:
            tallest[parent] = v


def _block_of(members: list[int], index: int, blocks: Blocks) -> int:
    """The block that has exactly these vertices."""
    seen = set()
    for v in members:
        vertices.require_known(v, len(blocks.home))
        if v in seen:
            raise Broken("repeated-vertex", f"vertex {v} appears twice in block {index}", vertices=[v])
        seen.add(v)
    if len(members) < 2:
        raise Broken("small-block", f"block {index} has {vertex_count(len(members))}, so it holds no edge")
    # If the members share a block, the last of them in preorder is not its head, so that block is its home.
    last = max(members, key=blocks.time.__getitem__)
    block = blocks.home[last]
    for v in members:
        if v != last and not blocks.holds(block, v):
            raise Broken(
                "merged-blocks",
                f"block {index} holds {v} and {last}, which share neither an edge nor a cycle",
                vertices=[v, last],
            )
    for v in blocks.members[block]:
        if v not in seen:
            whole = sorted(blocks.members[block])
            raise Broken(
                "split-block",
                f"block {index} lacks vertex {v} of the biconnected {listed(whole)}",
                vertices=vertices.distinct([v, *whole]),
            )
    return block


def _certify_blocks(answer: dict[str, Any], graph: Graph) -> None:
    blocks = Blocks(graph.adj)
    listed_at: dict[int, int] = {}
    for index, members in enumerate(answer["blocks"]):
        first = listed_at.setdefault(_block_of(members, index, blocks), index)
        if first != index:
            raise Broken("repeated-block", f"the blocks {first} and {index} are the same")
    for block, members in enumerate(blocks.members):
        if block not in listed_at:
            raise Broken(
                "missing-block",
                f"the block {listed(sorted(members))} is not listed",
                vertices=sorted(members),
            )
    position = vertices.positions(answer["cuts"], graph.n)
    shared = Counter(chain.from_iterable(blocks.members))
    for v in answer["cuts"]:
        if shared[v] < 2:
            raise Broken(
                "false-cut",
                f"vertex {v} is listed as a cut vertex, but is in {counted(shared[v], 'block')}",
                vertices=[v],
            )
    for v, count in shared.items():
        if count > 1 and position[v] == ABSENT:
            raise Broken(
                "missing-cut",
                f"vertex {v} is in {count} blocks, but is not listed as a cut vertex",
                vertices=[v],
            )


def _certify_cycle(cycle: list[int], graph: Graph) -> None:
    """A polygon with chords has only one Hamilton cycle, so any is the outer one."""
    position = vertices.positions(cycle, graph.n)
    if len(cycle) < graph.n:
        missing = position.index(ABSENT)
        raise Broken("missing-vertex", f"vertex {missing} is not on the cycle", vertices=[missing])
    adj = graph.adj
    for u, v in zip(cycle, [*cycle[1:], cycle[0]], strict=True):
        if v not in adj[u]:
            raise Broken(
                "no-such-edge",
                f"vertex {v} follows {u} on the cycle, but no edge joins them",
                vertices=[v, u],
            )


TREE_CENTER = Oracle(
    isomorphism.TREE_CENTER,
    {
        **vertices.RULES,
        "not-central": "each listed vertex has the least eccentricity",
        "missing-vertex": "every such vertex is listed",
    },
    _certify_center,
    other_answers="Any order is right.",
)

TREE_HEIGHTS = Oracle(
    isomorphism.TREE_HEIGHTS,
    {
        **vertices.RULES,
        "missing-vertex": "every vertex is listed",
        "empty-level": "no level is empty",
        "wrong-height": "a vertex with no child is in level 0, any other one above its tallest child",
    },
    _certify_heights,
    other_answers="Any order inside a level is right.",
)

BLOCKS = Oracle(
    isomorphism.BLOCKS,
    {
        "unknown-vertex": vertices.RULES["unknown-vertex"],
        "repeated-vertex": "no vertex appears twice in one block, or among the cut vertices",
        "small-block": "a block has at least two vertices",
        "merged-blocks": "any two vertices of a block share an edge or a cycle",
        "split-block": "no vertex could be added to a block",
        "repeated-block": "no block appears twice",
        "missing-block": "every block is listed",
        "false-cut": "each cut vertex is in two or more blocks",
        "missing-cut": "every such vertex is listed",
    },
    _certify_blocks,
    other_answers="Any order is right: of the blocks, inside a block, and of the cuts.",
)

OUTER_CYCLE = Oracle(
    isomorphism.OUTER_CYCLE,
    {
        **vertices.RULES,
        "missing-vertex": "every vertex is listed",
        "no-such-edge": "an edge joins each vertex to the next, and the last to the first",
    },
    _certify_cycle,
    other_answers="The cycle may start anywhere, and run in either direction.",
)
