"""Certifies arrays and dictionaries without keeping one: sorting brings each read next to its write."""

from functools import partial
from itertools import groupby
from typing import Any

from bitwitness.model.problems.traces import unknown_op
from bitwitness.model.signature import Signature
from bitwitness.oracles.oracle import Oracle
from bitwitness.oracles.support.traces import results_oracle


def _last_writes(blank: Any, ops: list[list[Any]], **parameters: Any) -> list[Any]:
    results: list[Any] = [None] * len(ops)
    place_of = [op[1] for op in ops].__getitem__
    # The sort is stable, so the ops on one index or key keep their order.
    for _, indices in groupby(sorted(range(len(ops)), key=place_of), key=place_of):
        last = blank
        for index in indices:
            match ops[index][0]:
                case "get":
                    results[index] = last
                case "set" | "put":
                    last = ops[index][2]
                case "delete":
                    last = blank
                case name:
                    raise unknown_op(name)
    return results


def last_write_oracle(signature: Signature, blank: Any, demand: str) -> Oracle:
    """`blank` is what `get` gives where nothing was written."""
    return results_oracle(signature, partial(_last_writes, blank), {"get": demand})
