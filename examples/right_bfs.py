"""A right breadth-first search: `bitwitness check bfs --python examples/right_bfs.py:bfs`."""


def bfs(graph, source):
    seen = {source}
    layer = [source]
    while layer:
        yield layer
        below = []
        for u in layer:
            for v in graph["adj"][u]:
                if v not in seen:
                    seen.add(v)
                    below.append(v)
        layer = below
