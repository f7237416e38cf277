"""Runs an op trace on a structure, in short batches."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import groupby, islice
from operator import itemgetter
from typing import Any, TypeAlias

import numpy as np

from bitwitness.impls.packed.support.batches import ABSENT, Batch
from bitwitness.impls.packed.support.structure import Structure
from bitwitness.model.implementation import unknown_op

Ops: TypeAlias = Sequence[Sequence[Any]]
Methods: TypeAlias = Mapping[str, Callable[..., Any]]

# So few ops, as Python values and arrays, stay well inside the memory audit's allowance.
TRACE_BATCH = 64
_RUN_BITS = 1 << 13


def runs(structure: Structure, ops: Ops, most: int = TRACE_BATCH) -> Iterator[tuple[str, Ops]]:
    """Short runs of like ops, each with their name. The structure's buffers are released after the last."""
    for name, like in groupby(ops, itemgetter(0)):
        while run := list(islice(like, most)):
            yield name, run
    structure._give_back(*structure._held())


def replay(structure: Structure, ops: Ops, methods: Methods, most: int = TRACE_BATCH) -> Iterator[Any]:
    """Call the method that `methods` gives for each op's name, with a run of like ops as one batch."""
    for name, run in runs(structure, ops, most):
        if name not in methods:
            raise unknown_op(run[0])
        yield from replay_run(methods[name], run)


def replay_run(method: Callable[..., Any], run: Ops) -> Iterator[Any]:
    if len(run) == 1 or len(run[0]) == 1:
        for op in run:
            yield method(*op[1:])
        return
    # Unpacking a generator would leave a tuple on Python's free list each time, which the audit counts.
    answers = method(*[column(run, place) for place in range(1, len(run[0]))])
    for answer in [None] * len(run) if answers is None else answers.tolist():
        yield None if answer == ABSENT else answer


def run_length(item_bits: int) -> int:
    """How many ops to take at a time, if each has an item of so many bits."""
    return max(1, min(TRACE_BATCH, _RUN_BITS // (item_bits or 1)))


def column(run: Ops, place: int) -> Batch:
    values = [op[place] for op in run]
    return np.array(values, object if max(values) >> 63 else np.int64)


def string_column(run: Ops, place: int) -> tuple[Batch, Batch]:
    """The values and lengths of bit strings."""
    lengths = [len(op[place]) for op in run]
    numbers = (int(op[place] or "0", 2) for op in run)
    return np.fromiter(numbers, object if max(lengths) > 64 else np.uint64, len(run)), np.array(lengths)


def as_text(values: Batch, lengths: Batch) -> Iterator[str | None]:
    """The reverse of `string_column`."""
    for value, length in zip(values.tolist(), lengths.tolist(), strict=True):
        yield None if length == ABSENT else bin((1 << length) | value).removeprefix("0b1")
