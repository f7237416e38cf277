"""Every legal answer to a tiny search instance, straight from the problems' definitions.

Lists are tuples of tuples and answers nested tuples, so that both can be kept in sets. A start is a
source, or a tuple of roots.
"""

from functools import cache
from itertools import chain, permutations, product


def bfs_order(adj, source):
    order = [source]
    for u in order:
        for v in adj[u]:
            if v not in order:
                order.append(v)
    return tuple(order)


def bfs_events(adj, source):
    events = [("label", source)]
    for u in bfs_order(adj, source):
        for v in adj[u]:
            events += [("nontree", u, v)] if ("label", v) in events else [("tree", u, v), ("label", v)]
        events.append(("scan", u))
    return tuple(events)


def dfs_events(adj, source):
    events = []

    def visit(u):
        events.append(("label", u))
        for v in adj[u]:
            if ("label", v) in events:
                events.append(("nontree", u, v))
            else:
                events.append(("tree", u, v))
                visit(v)
                events.append(("retreat", u, v))
        events.append(("scan", u))

    visit(source)
    return tuple(events)


def dfs_order(adj, source):
    return tuple(event[1] for event in dfs_events(adj, source) if event[0] == "label")


def bds_jiang(adj, source):
    order, stack = [], [source]
    while stack:
        order.append(stack.pop())
        for v in adj[order[-1]]:
            if v not in order:
                stack = [w for w in stack if w != v] + [v]
    return tuple(order)


def bds_hs(adj, source):
    order, stack = [], [source]
    while stack:
        order.append(stack.pop())
        for v in adj[order[-1]]:
            if v not in order + stack:
                stack.append(v)
    return tuple(order)


def _levels(adj, root, taken):
    """Level d holds the ends of the walks of d steps that no shorter walk reaches."""
    levels, ends, nearer = [], {root}, set()
    while ends - nearer:
        levels.append(ends - nearer)
        nearer |= ends
        ends = {v for u in ends for v in adj[u]} - taken
    return levels


def _forests(adj, roots):
    taken, listings = set(), []
    for root in roots:
        if root not in taken:
            levels = _levels(adj, root, taken)
            taken = taken.union(*levels)
            listings.append([((root, None, 0),)])
            for depth, level in enumerate(levels[1:], 1):
                rows = [[(v, u, depth) for u in levels[depth - 1] if v in adj[u]] for v in level]
                listings.append([order for chosen in product(*rows) for order in permutations(chosen)])
    return {tuple(chain.from_iterable(parts)) for parts in product(*listings)}


ORDERED = {
    "bfs-order": bfs_order,
    "bfs-events": bfs_events,
    "dfs-order": dfs_order,
    "dfs-events": dfs_events,
    "bds-jiang": bds_jiang,
    "bds-hs": bds_hs,
}
SEARCHES = ("bfs", "bfs-forest", *ORDERED)


def legal_answers(problem, adj, start, any_ties):
    if problem in ORDERED and not any_ties:
        return {ORDERED[problem](adj, start)}
    return _under_some_ordering(problem, sorted_lists(adj), start)


def sorted_lists(adj):
    return tuple(tuple(sorted(row)) for row in adj)


@cache
def _under_some_ordering(problem, adj, start):
    if problem == "bfs":
        return set(product(*map(permutations, _levels(adj, start, set()))))
    if problem == "bfs-forest":
        return _forests(adj, start)
    return {ORDERED[problem](lists, start) for lists in product(*(set(permutations(row)) for row in adj))}
