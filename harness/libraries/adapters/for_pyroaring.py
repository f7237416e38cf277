"""pyroaring's `BitMap` and `BitMap64`, as sets and as bit strings."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

import pyroaring

# How many ops pass between two calls of `run_optimize`, or between two serializations.
_PERIOD = 8


def _class(name: str) -> Any:
    if not hasattr(pyroaring, name):
        raise NotImplementedError(f"this release has no {name}")
    return getattr(pyroaring, name)


def _select(members: Any, k: int) -> Any:
    try:
        return members[k]
    except (IndexError, OverflowError):  # The second is for indices from 2^63, which no set reaches.
        return None


def _next(members: Any, x: int, universe: int) -> Any:
    # One past the universe may be too wide for the class.
    if x + 1 == universe:
        return None
    try:
        return members.next_set_bit(x + 1)
    except ValueError:
        return None


def _ordered_set(bitmap: Any, universe: int, ops: list[list[Any]], presentation: str) -> Iterator[Any]:
    members = bitmap()
    methods: dict[str, Any] = {
        "insert": lambda x: members.add(x),
        "delete": lambda x: members.discard(x),
        "contains": lambda x: x in members,
        "next": lambda x: _next(members, x, universe),
        "size": lambda: len(members),
        "rank": lambda x: members.rank(x),
        "select": lambda k: _select(members, k),
    }
    for index, (name, *arguments) in enumerate(ops):
        if index % _PERIOD == 0 and presentation == "optimized":
            members.run_optimize()
        elif index % _PERIOD == 0 and presentation == "serialized":
            members = bitmap.deserialize(members.serialize())
        yield methods[name](*arguments)


def _rank_select(bitmap: Any, bits: str, ops: list[list[Any]], presentation: str) -> Iterator[Any]:
    if presentation == "ranges":
        ones = bitmap()
        for run in re.finditer("1+", bits):
            ones.add_range(*run.span())
    else:
        ones = bitmap([i for i, bit in enumerate(bits) if bit == "1"], optimize=presentation == "optimized")
    zeros = ones.flip(0, len(bits))
    methods = {
        "get": lambda i: int(i in ones),
        "rank": ones.rank,
        "rank0": zeros.rank,
        "select": lambda k: _select(ones, k),
        "select0": lambda k: _select(zeros, k),
    }
    for name, argument in ops:
        yield methods[name](argument)


def ordered_set_32(universe: int, ops: list[list[Any]], presentation: str) -> Any:
    return _ordered_set(_class("BitMap"), universe, ops, presentation)


def ordered_set_64(universe: int, ops: list[list[Any]], presentation: str) -> Any:
    return _ordered_set(_class("BitMap64"), universe, ops, presentation)


def rank_select_32(bits: str, ops: list[list[Any]], presentation: str) -> Any:
    return _rank_select(_class("BitMap"), bits, ops, presentation)


def rank_select_64(bits: str, ops: list[list[Any]], presentation: str) -> Any:
    return _rank_select(_class("BitMap64"), bits, ops, presentation)
