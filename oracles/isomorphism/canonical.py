"""A complete canonical form for coloured outerplanar graphs, trees and forests among them.

Each block of three or more vertices gives way to one new node, a polygon, joined to the block's
vertices. That leaves a forest, whose trees hang from their centres or from a given root. A node's form
is a number that stands for all that hangs from it: two nodes have one form exactly if those parts are
isomorphic. A polygon is read only after its vertices have their forms, in each direction, and the lesser
reading counts. Fixing the direction from the bare block, as Kammer, Meintrup and Sajenko's Theorem 32
does, would tell isomorphic graphs apart.
"""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from bitwitness.model.graph import Adjacency, Graph
from bitwitness.oracles.isomorphism import wording
from bitwitness.oracles.isomorphism.blocks import Blocks, outer_cycle
from bitwitness.oracles.isomorphism.mappings import Roots, colors_of, pairing
from bitwitness.oracles.isomorphism.polygons import Forms, polygon_key
from bitwitness.oracles.isomorphism.wording import Difference

# An outer cycle, and each of its vertices' neighbours in the block.
_Polygon = tuple[list[int], dict[int, list[int]]]

_PARENT = -1


def _block_forest(graph: Graph) -> tuple[Adjacency, list[_Polygon]]:
    """The forest of vertices and polygons. Polygon i is node n + i."""
    blocks = Blocks(graph.adj)
    adj: Adjacency = [[] for _ in range(graph.n)]
    polygons = []
    for block, members in enumerate(blocks.members):
        if len(members) == 2:
            adj[members[0]].append(members[1])
            adj[members[1]].append(members[0])
        else:
            for v in members:
                adj[v].append(len(adj))
            adj.append(members)
            rows = blocks.neighbours(block, graph.adj)
            polygons.append((outer_cycle(rows), rows))
    return adj, polygons


class _RootedForest:
    """A graph with a form for each node, and each node's children in an order that its form fixes."""

    def __init__(self, graph: Graph, root: int | None, forms: Forms, *, acyclic: bool) -> None:
        self.n = graph.n
        adj, self.polygons = (graph.adj, []) if acyclic else _block_forest(graph)
        self.children: Adjacency = [[] for _ in adj]
        self.form = form = [_PARENT] * len(adj)
        # For each component: its root, or the two ends of its central bridge.
        self.tops: list[list[int]] = []
        self.bottom_up = self._peel_leaves(adj, root)
        colors = colors_of(graph)
        for node in self.bottom_up:
            if node < self.n:
                below = self.children[node]
                below.sort(key=form.__getitem__)
                key = (colors[node], *[form[child] for child in below])
            else:
                key = self._polygon_key(node, forms)
            form[node] = forms.setdefault(key, len(forms))
        for top in self.tops:
            top.sort(key=form.__getitem__)
        self.tops.sort(key=self.top_forms)

    def _peel_leaves(self, adj: Adjacency, root: int | None) -> list[int]:
        """Take off all leaves, round after round. Returns the nodes, each after its children."""
        degree = [len(row) for row in adj]
        if root is not None:
            # The root must never become a leaf.
            degree[root] += len(adj) + 1
        # The round in which each node becomes a leaf, or -1 until it does.
        rounds = [0 if count <= 1 else -1 for count in degree]
        bottom_up = [node for node, count in enumerate(degree) if count <= 1]
        taken = bytearray(len(adj))
        # Nodes that must come after all others, and the second centre of each tree that has two.
        late = [] if root is None else [root]
        paired = set()
        for node in bottom_up:
            taken[node] = 1
            for above in adj[node]:
                if not taken[above]:
                    break
            else:
                if node not in paired:
                    self.tops.append([node])
                continue
            if rounds[above] != rounds[node]:
                self.children[above].append(node)
                degree[above] -= 1
                if degree[above] == 1:
                    rounds[above] = rounds[node] + 1
                    bottom_up.append(above)
                continue
            # Two centres. A bridge is as good from either end; of a vertex and a polygon, the vertex leads.
            paired.add(above)
            vertex, other = sorted((node, above))
            if other < self.n:
                self.tops.append([vertex, other])
            else:
                self.tops.append([vertex])
                self.children[vertex].append(other)
                late.append(vertex)
        if root is not None:
            self.tops.append([root])
        postponed = set(late)
        return [node for node in bottom_up if node not in postponed] + late

    def _polygon_key(self, node: int, forms: Forms) -> tuple[Any, ...]:
        cycle, rows = self.polygons[node - self.n]
        below = set(self.children[node])
        key, walk = polygon_key(cycle, rows, [self.form[v] if v in below else _PARENT for v in cycle], forms)
        self.children[node] = [v for v in walk if v in below]
        return key

    def top_forms(self, top: list[int]) -> tuple[int, ...]:
        return tuple([self.form[node] for node in top])

    def vertices_from(self, nodes: list[int]) -> list[int]:
        """In an order that depends only on the nodes' forms, up to isomorphism."""
        order = nodes.copy()
        for node in order:
            order += self.children[node]
        return [node for node in order if node < self.n]

    def order(self) -> list[int]:
        return self.vertices_from([node for top in self.tops for node in top])


def compare(a: Graph, b: Graph, roots: Roots, *, acyclic: bool) -> list[int] | Difference:
    """A mapping, or what tells the graphs apart. `acyclic` promises forests, and only saves time."""
    forms: Forms = {}
    root_a, root_b = roots or (None, None)
    forest_a, forest_b = (
        _RootedForest(a, root_a, forms, acyclic=acyclic),
        _RootedForest(b, root_b, forms, acyclic=acyclic),
    )
    tops_a, tops_b = (list(map(forest.top_forms, forest.tops)) for forest in (forest_a, forest_b))
    if tops_a == tops_b:
        return pairing(forest_a.order(), forest_b.order())
    sides = {"a": forest_a, "b": forest_b}
    if len(tops_a) == len(tops_b) == 1:
        return _differing_part(sides, "roots" if roots else "centres")
    in_a, in_b = Counter(tops_a), Counter(tops_b)
    size, name, vertex, key = min(
        (len(members := forest.vertices_from(top)), name, min(members), key)
        for name, forest in sides.items()
        for top in forest.tops
        if in_a[key := forest.top_forms(top)] != in_b[key]
    )
    sentence = wording.occurs(wording.component(name, vertex, size), in_a[key], in_b[key])
    return Difference(sentence, [vertex] if name == "a" else [])


def class_keys(graphs: list[Graph], *, acyclic: bool) -> Iterator[tuple[tuple[int, ...], ...]]:
    """A key for each graph. Two are equal exactly if their graphs are isomorphic."""
    forms: Forms = {}
    for graph in graphs:
        forest = _RootedForest(graph, None, forms, acyclic=acyclic)
        yield tuple(map(forest.top_forms, forest.tops))


def _differing_part(sides: dict[str, _RootedForest], rooted_at: str) -> Difference:
    """A lowest part that one of two connected graphs has more often."""
    if all(len(forest.polygons) == 1 and len(forest.polygons[0][0]) == forest.n for forest in sides.values()):
        cycle_a, cycle_b = (forest.polygons[0][0] for forest in sides.values())
        return Difference(
            f"no rotation or reflection takes a's outer cycle {wording.listed(cycle_a)} "
            f"to b's {wording.listed(cycle_b)} with its chords and colours",
            cycle_a,
        )
    in_a, in_b = (Counter(forest.form) for forest in sides.values())
    parts = []
    for name, forest in sides.items():
        node = next(
            (node for node in forest.bottom_up if in_a[forest.form[node]] != in_b[forest.form[node]]), None
        )
        if node is not None:
            parts.append((len(forest.vertices_from([node])), name, node))
    size, name, node = min(parts)
    forest = sides[name]
    if node >= forest.n:
        named = sorted(forest.polygons[node - forest.n][0])
        part = f"{name}'s block {wording.listed(named)} with all below it"
    else:
        named = [node]
        noun = "branch" if forest.polygons else "subtree"
        part = f"the {noun} at {name}'s vertex {node} ({wording.vertex_count(size)})"
    form = forest.form[node]
    sentence = f"with both hung from their {rooted_at}, {wording.occurs(part, in_a[form], in_b[form])}"
    return Difference(sentence, named if name == "a" else [])
