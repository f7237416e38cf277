"""Structures for rank queries, each with one fault."""

from bisect import bisect_left
from collections.abc import Callable
from itertools import groupby
from typing import Any

from bitwitness.impls.faulty.gamma.codes import numbers
from bitwitness.model.bits import Bits
from bitwitness.model.implementation import unknown_op

_FRAME = 64
_WORD_MASK = (1 << 64) - 1

_Ops = list[list[Any]]


def _ranker(code: str, bits: Bits, ops: _Ops) -> Callable[[str, int], int]:
    ordered = sorted(numbers(code, bits))
    lists = {"competitive": ordered, "dense": [value for value, _ in groupby(ordered)]}
    for op in ops:
        if op[0] not in lists:
            raise unknown_op(op)
    return lambda name, value: bisect_left(lists[name], value)


def cached_by_value(code: str, bits: Bits, ops: _Ops) -> list[int]:
    """Keeps the last result with its number, but not with the op that gave it."""
    rank, results = _ranker(code, bits, ops), list[int]()
    for index, (name, value) in enumerate(ops):
        results.append(results[-1] if index and ops[index - 1][1] == value else rank(name, value))
    return results


def forward_cursor(code: str, bits: Bits, ops: _Ops) -> list[int]:
    """Goes on from where the last competitive query ended, and never back."""
    rank, results, cursor = _ranker(code, bits, ops), [], 0
    for name, value in ops:
        cursor = max(cursor, rank(name, value)) if name == "competitive" else cursor
        results.append(cursor if name == "competitive" else rank(name, value))
    return results


def word_queries(code: str, bits: Bits, ops: _Ops) -> list[int]:
    """Holds numbers of any size, but takes a query's in 64 bits."""
    rank = _ranker(code, bits, ops)
    return [rank(name, value & _WORD_MASK) for name, value in ops]


def byte_prefix_sums(code: str, bits: Bits, ops: _Ops) -> list[int]:
    """Keeps the dense rank at the start of each frame of 64 values in 8 bits."""
    rank = _ranker(code, bits, ops)

    def lost(value: int) -> int:
        return rank("dense", value - value % _FRAME) & ~0xFF

    return [rank(name, value) - (lost(value) if name == "dense" else 0) for name, value in ops]
