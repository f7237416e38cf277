"""Shrink moves for ordered sets."""

from bisect import bisect_left
from dataclasses import replace

from bitwitness.generators.dictionaries.ordered_set.queries import UPDATES
from bitwitness.generators.support.traces.moves import DROP_OPS, DROP_RUN, Values, trace_moves
from bitwitness.generators.support.traces.sources import (
    Ops,
)
from bitwitness.model.signature import Instance


def _members_after(ops: Ops) -> list[int]:
    last_updates = {op[1]: op[0] for op in ops if op[0] in UPDATES}
    return sorted(x for x, name in last_updates.items() if name == "insert")


def _drop_run(instance: Instance, start: int, stop: int) -> Instance:
    """A last `select` follows its member, or stays just past the end."""
    before = instance["ops"]
    ops = before[:start] + before[stop:]
    if stop < len(before) and ops[-1][0] == "select":
        k, places = ops[-1][1], [*_members_after(before), instance["universe"]]
        if k <= len(places):
            ops[-1] = ["select", bisect_left(_members_after(ops), places[k - 1]) + 1]
    return {**instance, "ops": ops}


_DROPS = [replace(move, apply=_drop_run) if move is DROP_RUN else move for move in DROP_OPS]
_ON_ONE = ("insert", "delete", "contains", "next", "prev", "rank", "put", "get")
_ELEMENTS = Values({**dict.fromkeys(_ON_ONE, (1,)), "finger": (1, 2)}, "universe")

MOVES = trace_moves(_ELEMENTS, drops=_DROPS)
