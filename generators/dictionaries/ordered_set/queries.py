"""Asks an ordered set's optional queries, and others in place of those that a candidate lacks."""

from bisect import bisect_left
from collections.abc import Sequence
from typing import Any

from bitwitness.generators.dictionaries.satellite_data import DATA_OPS, with_data
from bitwitness.generators.rng import Rng
from bitwitness.generators.support.traces.sources import Ops
from bitwitness.model.problems.dictionaries import ORDERED_SET
from bitwitness.model.problems.traces import unknown_op
from bitwitness.model.signature import Instance

UPDATES = ("insert", "delete")


def _about(name: str, x: int, members: list[int], universe: int, rng: Rng) -> list[Any]:
    """A query whose result mostly depends on whether x is a member."""
    below = max(0, x - rng.chance(0.8))
    above = min(universe - 1, x + rng.chance(0.6))
    match name:
        case "contains":
            return [name, x]
        case "next":
            return [name, below]
        case "finger":
            return [name, rng.choice(members), below]
        case "prev" | "rank":
            return [name, above]
        case "size":
            return [name]
        case "select":
            k, count = bisect_left(members, x) + 1, len(members)
            # Far past the end: equal to 1 in a narrow field, or as large as an element can be.
            far = rng.choice((257, 65_537, (1 << 32) + 1, universe // 2 + 1, universe - 1))
            edge = rng.choice((1, k - 1, k + 1, count, count + 1, far if far < universe else count + 2))
            return [name, max(1, min(k if rng.chance(0.6) else edge, max(universe - 1, count + 1)))]
    raise unknown_op(name)


def restate(instance: Instance, offered: Sequence[str], rng: Rng) -> Ops:
    """Each query is followed by about half of the optional ones, at the same place."""
    optional = [name for name in offered if name in ORDERED_SET.optional]
    queries = [name for name in offered if name not in (*UPDATES, *DATA_OPS)]
    members: list[int] = []
    ops: Ops = []
    for op in instance["ops"]:
        at = bisect_left(members, op[1])
        present = op[1] in members[at : at + 1]
        if op[0] in DATA_OPS:
            if op[0] in offered and (present or op[0] == "get"):
                ops.append(op)
            continue
        if op[0] in UPDATES:
            if op[0] in offered:
                ops.append(op)
                members[at : at + present] = [op[1]] if op[0] == "insert" else []
            continue
        names = [name for name in optional if rng.chance(0.5)]
        if op[0] in offered and (present or op[0] != "finger"):
            ops.append(op)
        elif possible := [name for name in queries if members or name != "finger"]:
            names = names or [rng.choice(possible)]
        # A search starts just below the element that it is about.
        x = min(op[-1] + (op[0] != "contains"), instance["universe"] - 1)
        ops += [_about(name, x, members, instance["universe"], rng) for name in names]
    return with_data(ops, UPDATES, (), offered, rng)
