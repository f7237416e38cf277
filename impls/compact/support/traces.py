"""Runs an op trace on a structure."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any

from bitwitness.model.implementation import unknown_op


def replay(ops: Iterable[Sequence[Any]], methods: Mapping[str, Callable[..., Any]]) -> Iterator[Any]:
    """The result of each op, from the method that `methods` gives for its name."""
    for op in ops:
        if op[0] not in methods:
            raise unknown_op(op)
        yield methods[op[0]](*op[1:])
