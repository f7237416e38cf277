"""Turns what a candidate returns into JSON."""

from __future__ import annotations

import json
import math
from itertools import chain
from typing import Any

_DEEPEST_ANSWER = 50
_SCALARS = frozenset((int, bool, str, type(None)))
encode = json.JSONEncoder(separators=(",", ":"), allow_nan=False).encode


class NotJson(Exception):
    """A value that has no JSON form; the message says what is in the way."""


class _Converter:
    def __init__(self, most_items: float) -> None:
        self.items_left = most_items

    def convert(self, value: Any, depth: int) -> Any:
        if type(value) in _SCALARS or isinstance(value, (int, str)):
            return value
        if isinstance(value, float):
            return value if math.isfinite(value) else str(value)
        if depth > _DEEPEST_ANSWER:
            raise NotJson(f"is nested more than {_DEEPEST_ANSWER} deep, or contains itself")
        for method in ("to_json", "tolist"):
            if hasattr(type(value), method):
                return self.convert(getattr(value, method)(), depth + 1)
        if hasattr(value, "items"):
            return {str(key): self.convert(item, depth + 1) for key, item in value.items()}
        if isinstance(value, (bytes, bytearray)) or not hasattr(type(value), "__iter__"):
            raise NotJson(f"holds a value of type {type(value).__name__}, which has no JSON form")
        if isinstance(value, (list, tuple)) and set(map(type, value)) <= _SCALARS:
            self._spend(len(value))
            return list(value)
        if isinstance(value, list) and set(map(type, value)) == {list}:
            self._spend(len(value) + sum(map(len, value)))
            if set(map(type, chain.from_iterable(value))) <= _SCALARS:
                return [row.copy() for row in value]
        # Each item is converted as it comes, since a generator may reuse the list it yields.
        items = []
        for item in value:
            self._spend(1)
            items.append(self.convert(item, depth + 1))
        return items

    def _spend(self, items: int) -> None:
        self.items_left -= items
        if self.items_left < 0:
            raise NotJson("does not end, or is far longer than any right answer")


def json_value(value: Any, most_items: float = math.inf) -> Any:
    """Turn tuples, sets, generators and NumPy values into JSON types."""
    return _Converter(most_items).convert(value, 0)
