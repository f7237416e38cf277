"""A wrong breadth-first search: `bitwitness check bfs --python examples/wrong_bfs.py:bfs`."""

from collections import deque


def bfs(graph, source):
    depth = {source: 0}
    done = set()
    queue = deque([source])
    while queue:
        u = queue.popleft()
        if u in done:
            continue
        done.add(u)
        for v in graph["adj"][u]:
            if v not in done:  # The fault: v may be in the queue already, with a smaller depth.
                depth[v] = depth[u] + 1
                queue.append(v)
    layers = [[] for _ in range(max(depth.values()) + 1)]
    for v, level in depth.items():
        layers[level].append(v)
    return layers
