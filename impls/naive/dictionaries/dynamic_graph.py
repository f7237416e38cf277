"""A digraph with one dict entry for each of its m arcs.

Source: textbook adjacency lists, doubly linked and indexed by a hash table.
Time: O(1) expected and amortised for each op, and O(degree) for `neighbors`.
Space: Θ(m) words.

An `OrderedDict` is such a list. A plain dict would not do, since listing it steps over deleted keys.
"""

from collections import OrderedDict, defaultdict
from typing import Any

from bitwitness.model.implementation import unknown_op


def dynamic_graph(size: int, ops: list[list[Any]]) -> list[bool | list[int] | None]:
    """The results of `ops` on a graph that starts without arcs.

    >>> dynamic_graph(3, [["add", 0, 1], ["add", 0, 2], ["neighbors", 0], ["adjacent", 1, 0]])
    [None, None, [2, 1], False]
    """
    heads: defaultdict[int, OrderedDict[int, None]] = defaultdict(OrderedDict)
    results: list[bool | list[int] | None] = []
    for op in ops:
        result: bool | list[int] | None = None
        match op:
            case ["add", u, v]:
                heads[u].setdefault(v)
            case ["delete", u, v]:
                heads[u].pop(v, None)
                if not heads[u]:
                    del heads[u]
            case ["adjacent", u, v]:
                result = v in heads.get(u, ())
            case ["neighbors", u]:
                result = list(heads.get(u, ()))[::-1]
            case _:
                raise unknown_op(op)
        results.append(result)
    return results
