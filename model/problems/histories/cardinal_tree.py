"""The contents of a cardinal tree, op by op."""

from collections import Counter
from collections.abc import Iterator
from math import log2
from typing import Any

from bitwitness.model.problems.contents import Contents
from bitwitness.model.problems.traces import invalid_op, require_below, unknown_op
from bitwitness.model.signature import Instance


def _require_slot(index: int, op: list[Any], node: int, slot: int, slots: list[int]) -> None:
    if not 0 <= slot < slots[node]:
        raise invalid_op(index, op, f"node {node} has {slots[node]} slot(s), from 0")


def tree_history(instance: Instance) -> Iterator[Contents]:
    """Theorem 7.3: the content is the sum of log2(1 + slots) over each node's parent, and the nodes' data.

    The spans are the sum of log|parent - node|.
    """
    slots, root = instance["slots"], instance["root"]
    # Each node's parent and slot, and the reverse.
    place: dict[int, tuple[int, int]] = {}
    occupant: dict[tuple[int, int], int] = {}
    children: Counter[int] = Counter()
    data_lengths: dict[int, int] = {}
    content, spans, data_bits = 0.0, 0, 0
    yield Contents(1)
    for index, op in enumerate(instance["ops"]):
        match op:
            case ["attach", parent, slot, node]:
                require_below(index, op, [parent, node], "number of labels", len(slots))
                _require_slot(index, op, parent, slot, slots)
                if place.get(node) == (parent, slot):
                    continue
                if parent != root and parent not in place:
                    raise invalid_op(index, op, f"node {parent} is not in the tree")
                if (parent, slot) in occupant:
                    raise invalid_op(index, op, f"that slot is occupied by node {occupant[parent, slot]}")
                if node == root or node in place:
                    raise invalid_op(index, op, f"node {node} is in the tree already")
                place[node] = parent, slot
                occupant[parent, slot] = node
                sign = 1
            case ["detach", node]:
                require_below(index, op, [node], "number of labels", len(slots))
                if node == root:
                    raise invalid_op(index, op, f"node {node} is the root")
                if node not in place:
                    continue
                if children[node]:
                    raise invalid_op(index, op, f"node {node} is not a leaf")
                parent, slot = place.pop(node)
                del occupant[parent, slot]
                data_bits -= data_lengths.pop(node, 0)
                sign = -1
            case ["put", node, bits]:
                require_below(index, op, [node], "number of labels", len(slots))
                if node != root and node not in place:
                    raise invalid_op(index, op, f"node {node} is not in the tree")
                data_bits += len(bits) - data_lengths.get(node, 0)
                data_lengths[node] = len(bits)
                yield Contents(1 + len(place), content + data_bits, spans, data_bits)
                continue
            case ["child", node, slot]:
                require_below(index, op, [node], "number of labels", len(slots))
                _require_slot(index, op, node, slot, slots)
                continue
            case ["parent" | "get", node]:
                require_below(index, op, [node], "number of labels", len(slots))
                continue
            case _:
                raise unknown_op(op[0])
        children[parent] += sign
        # Rounding errors must not take the sum below 0.
        content = max(0.0, content + sign * log2(1 + slots[parent]))
        spans += sign * (parent - node).bit_length()
        yield Contents(1 + len(place), content + data_bits, spans, data_bits)
