"""The contents of a variable-bit-length dictionary, op by op."""

from collections.abc import Iterator
from math import log2

from bitwitness.model.problems.contents import Contents
from bitwitness.model.problems.traces import unknown_op
from bitwitness.model.signature import Instance


def dictionary_history(instance: Instance) -> Iterator[Contents]:
    """Theorem 4.1: the content is m + 3n - n·log2(n), for n entries of m bits in all."""
    lengths: dict[str, int] = {}
    total = 0
    yield Contents()
    for op in instance["ops"]:
        match op:
            case ["put", key, data]:
                length = len(key) + len(data)
                total += length - lengths.get(key, 0)
                lengths[key] = length
            case ["delete", key]:
                total -= lengths.pop(key, 0)
            case ["get", _]:
                continue
            case _:
                raise unknown_op(op[0])
        n = len(lengths)
        yield Contents(n, total + n * (3 - log2(n or 1)))
