"""The contents of an ordered set, op by op."""

from collections.abc import Iterator
from math import log2

from bitwitness.model.problems.contents import Contents
from bitwitness.model.problems.traces import invalid_op, require_below, unknown_op
from bitwitness.model.signature import Instance


def ordered_set_history(instance: Instance) -> Iterator[Contents]:
    """Theorem 6.2: the content is n·log2((n + m) / n), for n members of a universe of m, and their data."""
    # Each member, with the length of its data.
    members: dict[int, int] = {}
    data_bits = 0
    universe = instance["universe"]
    yield Contents()
    for index, op in enumerate(instance["ops"]):
        if op[0] != "select":
            require_below(index, op, op[1:2] if op[0] == "put" else op[1:], "universe", universe)
        match op:
            case ["insert", x]:
                members.setdefault(x, 0)
            case ["delete", x]:
                data_bits -= members.pop(x, 0)
            case ["put", x, bits]:
                if x not in members:
                    raise invalid_op(index, op, f"{x} is no member")
                data_bits += len(bits) - members[x]
                members[x] = len(bits)
            case ["finger", finger, _] if finger not in members:
                raise invalid_op(index, op, f"the finger {finger} is no member")
            case ["select", k] if k < 1:
                raise invalid_op(index, op, "the members are counted from 1")
            case ["contains" | "next" | "prev" | "rank" | "select" | "get", _] | ["finger", _, _] | ["size"]:
                continue
            case _:
                raise unknown_op(op[0])
        n = len(members)
        yield Contents(n, n * log2(1 + universe / (n or 1)) + data_bits, 0, data_bits)
