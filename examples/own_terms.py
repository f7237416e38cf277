"""Three right candidates that each differ from their problem's contract."""

from bisect import bisect_left, bisect_right
from itertools import accumulate


class RankOnly:
    """For `rank-select`. It has no select."""

    def __init__(self, bits):
        self.ones_before = [0, *accumulate(map(int, bits))]

    def rank(self, count):
        return self.ones_before[count]


def distances(graph, source):
    """For `bfs`, with `--convention distances`."""
    distance = [-1] * len(graph["adj"])
    distance[source] = 0
    queue = [source]
    for u in queue:
        for v in graph["adj"][u]:
            if distance[v] < 0:
                distance[v] = distance[u] + 1
                queue.append(v)
    return distance


class Set32:
    """For `ordered-set`, with `--int-bits 32 --convention inclusive-rank`."""

    def __init__(self):
        self.members = []

    def insert(self, x):
        if x >> 32:
            raise OverflowError(x)
        if not self.contains(x):
            self.members.insert(bisect_left(self.members, x), x)

    def contains(self, x):
        return bisect_left(self.members, x) < bisect_right(self.members, x)

    def rank(self, x):
        return bisect_right(self.members, x)
