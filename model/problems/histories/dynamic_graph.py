"""The contents of a dynamic graph, op by op."""

from collections.abc import Iterator

from bitwitness.model.problems.contents import Contents
from bitwitness.model.problems.traces import invalid_op, require_below, unknown_op
from bitwitness.model.signature import Instance


def graph_history(instance: Instance) -> Iterator[Contents]:
    """Theorem 5.1: the content is the sum of log|u - v| over the arcs."""
    arcs: set[tuple[int, int]] = set()
    total = 0
    yield Contents()
    for index, op in enumerate(instance["ops"]):
        require_below(index, op, op[1:], "size", instance["size"])
        match op:
            case ["add" | "delete" | "adjacent", u, v] if u == v:
                raise invalid_op(index, op, "the two ends must differ")
            case ["add", u, v]:
                if (u, v) not in arcs:
                    arcs.add((u, v))
                    total += (u - v).bit_length()
                    yield Contents(len(arcs), total)
            case ["delete", u, v]:
                if (u, v) in arcs:
                    arcs.remove((u, v))
                    total -= (u - v).bit_length()
                    yield Contents(len(arcs), total)
            case ["next", u, v] if (u, v) not in arcs:
                raise invalid_op(index, op, "there is no such arc")
            case ["adjacent" | "next", _, _] | ["neighbors" | "first", _]:
                pass
            case _:
                raise unknown_op(op[0])
