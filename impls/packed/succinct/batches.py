"""What the four structures share: argument checks, and running an op trace as batches.

The kernels trust their arguments, so each argument passes through `checked`, which tests a private copy.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby, islice
from operator import itemgetter
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import DTypeLike, NDArray

from bitwitness.model.bits import Bits
from bitwitness.model.errors import InputError, brief
from bitwitness.model.workspace import Workspace

Batch: TypeAlias = NDArray[Any]
Integer: TypeAlias = int | np.integer[Any]
Ops: TypeAlias = Sequence[Sequence[Any]]

ABSENT = -1
"""What a batch holds where a single query gives None."""

# A batch of this many ops, as Python values and arrays, stays well inside the audit's allowance.
TRACE_BATCH = 64


class Structure:
    """Takes its buffers from a private workspace, or from a built-in's."""

    _buffers: tuple[Batch, ...]

    def _build(self, space: Workspace, *parameters: Any) -> None:
        raise NotImplementedError

    @classmethod
    def _within(cls, space: Workspace, *parameters: Any) -> Self:
        structure = cls.__new__(cls)
        structure._build(space, *parameters)
        return structure

    @property
    def memory_bits(self) -> int:
        """The bits in all its buffers. A `Bits` that it indexes is not copied, and does not count."""
        return sum(8 * buffer.nbytes for buffer in self._buffers)


def words_of(bits: object) -> Batch:
    if not isinstance(bits, Bits):
        raise InputError(f"bits must be a Bits, not {brief(bits)}")
    return bits.array


def integer(value: Any, name: str, least: int, most: int | None = None) -> int:
    """One integer within its limits."""
    if not isinstance(value, int | np.integer) or isinstance(value, bool | np.timedelta64):
        raise InputError(f"{name} must be an integer, not {brief(value)}")
    number = int(value)
    if number < least:
        raise InputError(f"{name} is {brief(number)}, but must be at least {least}")
    if most is not None and number > most:
        limit = f"must be at most {brief(most)}" if most >= least else "the structure is empty"
        raise InputError(f"{name} is {brief(number)}, but {limit}")
    return number


def checked(
    values: object, name: str, least: int, most: int, dtype: DTypeLike = np.int64, *, saturate: bool = False
) -> Batch:
    """One integer or a batch, as a new flat array. With `saturate`, what exceeds `most` becomes `most`."""
    limit = None if saturate else most
    if not isinstance(values, np.ndarray):
        if isinstance(values, list | tuple | range):
            raise InputError(f"{name} must be an integer or a NumPy array, not {brief(values)}")
        return np.array([min(integer(values, name, least, limit), most)], dtype)
    if values.ndim != 1:
        raise InputError(f"{name} must have one dimension, not {values.ndim}")
    if hasattr(values, "mask"):
        raise InputError(f"{name} must not be a masked array")
    if values.dtype.kind == "O":
        items = (integer(value, f"{name}[{slot}]", least, limit) for slot, value in enumerate(values))
        return np.array([min(item, most) for item in items], dtype)
    if values.dtype.kind not in "iu":
        raise InputError(f"{name} must hold integers, not {values.dtype}")
    batch = np.array(values)
    if len(batch) and (int(batch.min()) < least or int(batch.max()) > most):
        wrong = batch < least if saturate else (batch < least) | (batch > most)
        slot = int(wrong.argmax())
        integer(batch[slot], f"{name}[{slot}]", least, limit)
        batch[batch > most] = most
    return batch.astype(dtype, copy=False)


def shaped_like(argument: object, answers: Batch) -> Any:
    """The batch for a batch, and a plain value for one integer."""
    if isinstance(argument, np.ndarray):
        return answers
    answer = answers.item()
    return None if answer == ABSENT else answer


def replay(space: Workspace, structure: Structure, ops: Ops, batch_size: int = TRACE_BATCH) -> Iterator[Any]:
    """Call the public method that each op names, with a run of like ops as one batch."""
    for name, run in groupby(ops, itemgetter(0)):
        method = getattr(structure, "__iter__" if name == "iterate" else name)
        while chunk := list(islice(run, batch_size)):
            if len(chunk) == 1 or len(chunk[0]) == 1:
                for op in chunk:
                    yield method(*op[1:])
                continue
            # Unpacking a generator would leave a tuple on Python's free list each time, which an audit sees.
            answers = method(*[_column(chunk, place) for place in range(1, len(chunk[0]))])
            for answer in [None] * len(chunk) if answers is None else answers.tolist():
                yield None if answer == ABSENT else answer
    space.release(*structure._buffers)


def _column(ops: Ops, place: int) -> Batch:
    values = [op[place] for op in ops]
    return np.array(values, object if max(values) >> 63 else np.int64)
