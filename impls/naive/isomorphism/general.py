"""Isomorphism of any coloured graphs, with O(n + m) words for each open choice.

Source: textbook colour refinement with individualisation and backtracking.
Time: O((n + m) log² n) for each choice tried; exponentially many in the worst case.
Space: O((n + m) log n) bits for each open choice, and the colours.

Both graphs are refined together, with `b`'s vertices numbered after `a`'s. Loops count towards a vertex's
colour, and all arcs between two vertices make one link. Links that the colours already imply are dropped
and the remaining components are matched one by one, so a failure in one never retries the others.
"""

from collections import Counter, defaultdict
from collections.abc import Generator, Hashable, Iterable

from bitwitness.impls.naive.isomorphism.trees import Verdict, colors_of, verdict
from bitwitness.model.graph import Graph

Colors = dict[int, int]
Links = dict[int, list[tuple[int, tuple[int, int]]]]
"""For each vertex its neighbours, each with the numbers of arcs to it and from it."""

# A search yields the searches it depends on and is sent their outcomes, in place of recursion.
_Search = Generator["_Search", bool | None, bool]


def graph_iso(a: Graph, b: Graph) -> Verdict:
    """An isomorphism, or False.

    >>> graph_iso(Graph([[1, 1], [1]], directed=True), Graph([[0], [0, 0]], directed=True))
    {'isomorphic': True, 'mapping': [1, 0]}
    """
    if a.n != b.n:
        return False
    links, colors = union(a, b)
    mapping = [0] * a.n
    stack = [_search(links, colors, set(colors.values()), mapping)]
    outcome = None
    while stack:
        try:
            stack.append(stack[-1].send(outcome))
            outcome = None
        except StopIteration as finished:
            stack.pop()
            outcome = finished.value
    return verdict(mapping if outcome else None)


def union(a: Graph, b: Graph) -> tuple[Links, Colors]:
    links: Links = {}
    colors: Colors = {}
    palette: dict[tuple[int, int], int] = {}
    for graph, first in ((a, 0), (b, a.n)):
        for u, color in enumerate(colors_of(graph)):
            out, into = Counter(graph.adj[u]), Counter(graph.in_adj[u])
            colors[first + u] = palette.setdefault((color, out[u]), len(palette))
            links[first + u] = [(first + v, (out[v], into[v])) for v in {*out, *into} if v != u]
    return links, colors


def refine(links: Links, colors: Colors, pending: set[int], n: int) -> bool:
    """Split colours until the vertices of each have the same links to every colour.

    That must hold already for links to colours outside `pending`. Returns False as soon as a colour
    is not as frequent below `n` as from `n` up.
    """
    cells: dict[int, set[int]] = defaultdict(set)
    for v, color in colors.items():
        cells[color].add(v)
    if not all(_is_balanced(cell, n) for cell in cells.values()):
        return False
    fresh = max(cells, default=0)
    while pending:
        for color, parts in _touched_parts(links, colors, cells[pending.pop()]).items():
            if sum(map(len, parts)) == len(cells[color]):
                parts.pop()
            pieces = [color]
            for part in parts:
                if not _is_balanced(part, n):
                    return False
                fresh += 1
                pieces.append(fresh)
                cells[fresh] = part
                cells[color] -= part
                colors.update(dict.fromkeys(part, fresh))
            if color not in pending:
                # Links to the largest piece follow from those to the whole and to the other pieces.
                pieces.remove(max(pieces, key=lambda piece: len(cells[piece])))
            pending.update(pieces)
    return True


def _is_balanced(cell: set[int], n: int) -> bool:
    return 2 * sum(v < n for v in cell) == len(cell)


def _touched_parts(links: Links, colors: Colors, splitter: set[int]) -> dict[int, list[set[int]]]:
    """The neighbours of `splitter` in each colour, grouped by their links to it."""
    arcs = defaultdict(list)
    for u in splitter:
        for v, counts in links[u]:
            arcs[v].append(counts)
    groups: dict[int, dict[Hashable, set[int]]] = defaultdict(lambda: defaultdict(set))
    for v, seen in arcs.items():
        groups[colors[v]][tuple(sorted(seen))].add(v)
    return {color: list(group.values()) for color, group in groups.items()}


def _search(links: Links, colors: Colors, pending: set[int], mapping: list[int]) -> _Search:
    """Map the vertices of `a` in `colors` onto those of `b`."""
    n = len(mapping)
    if not refine(links, colors, pending, n):
        return False
    links = _without_implied(links, colors)
    unmatched = defaultdict(list)
    for component in _components(links, (v for v in colors if v >= n)):
        unmatched[tuple(sorted(colors[v] for v in component))].append(component)
    for component in _components(links, (u for u in colors if u < n)):
        rivals = unmatched[tuple(sorted(colors[u] for u in component))]
        for index in reversed(range(len(rivals))):
            if (yield _branch(links, colors, component, rivals[index], mapping)):
                del rivals[index]
                break
        else:
            return False
    return True


def _branch(links: Links, colors: Colors, ours: list[int], theirs: list[int], mapping: list[int]) -> _Search:
    """Try every image for one vertex of the rarest colour in a component."""
    if len(ours) == 1:
        mapping[ours[0]] = theirs[0] - len(mapping)
        return True
    sizes = Counter(colors[u] for u in ours)
    chosen = min(ours, key=lambda u: sizes[colors[u]])
    own = max(sizes) + 1
    kept = {v: colors[v] for v in ours + theirs}
    for image in theirs:
        if colors[image] == colors[chosen] and (
            yield _search(links, {**kept, chosen: own, image: own}, {own}, mapping)
        ):
            return True
    return False


def _without_implied(links: Links, colors: Colors) -> Links:
    """Drop the links between two refined colours if every pair of their vertices has the same one."""
    sizes = Counter(colors.values())
    kept: Links = {}
    for u, color in colors.items():
        kinds = Counter((colors[v], counts) for v, counts in links[u])
        kept[u] = [
            (v, counts)
            for v, counts in links[u]
            if kinds[colors[v], counts] < sizes[colors[v]] // 2 - (colors[v] == color)
        ]
    return kept


def _components(links: Links, starts: Iterable[int]) -> list[list[int]]:
    seen = set()
    found = []
    for start in starts:
        if start in seen:
            continue
        seen.add(start)
        component = [start]
        for u in component:
            for v, _ in links[u]:
                if v not in seen:
                    seen.add(v)
                    component.append(v)
        found.append(component)
    return found
