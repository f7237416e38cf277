"""Sorting by in-degree looks like a topological order, and is not one."""

from collections import Counter


def order(graph):
    in_degree = Counter(v for targets in graph["adj"] for v in targets)
    return sorted(range(len(graph["adj"])), key=in_degree.__getitem__)
