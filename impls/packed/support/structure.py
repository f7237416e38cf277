"""What every packed structure is: buffers that count towards its size, and a lock if they change."""

from copy import copy, deepcopy
from threading import RLock
from typing import Any, Self

import numpy as np

from bitwitness.impls.packed.support.batches import Batch
from bitwitness.model.workspace import Workspace


class Structure:
    """Takes its buffers from NumPy, or from the workspace of the built-in that made it."""

    _space: Workspace | None = None

    @classmethod
    def _within(cls, space: Workspace | None, *parameters: Any, **options: Any) -> Self:
        structure = cls.__new__(cls)
        structure._space = space
        cls.__init__(structure, *parameters, **options)
        return structure

    def _held(self) -> tuple[Batch, ...]:
        raise NotImplementedError

    def _take(self, name: str, count: int, dtype: str = "uint64") -> Batch:
        return np.zeros(count, dtype) if self._space is None else self._space.array(name, count, dtype)

    def _give_back(self, *buffers: Batch) -> None:
        if self._space is not None:
            self._space.release(*buffers)

    @property
    def memory_bits(self) -> int:
        """The bits in all its buffers, spare room included. A `Bits` that it indexes does not count."""
        return sum(8 * buffer.nbytes for buffer in self._held())


class Mutable(Structure):
    """Any copy is independent. Kernels run without the GIL, so each call holds `_lock`.

    An interrupt is raised as soon as a kernel returns, so a kernel keeps its counts in a buffer.
    """

    def __init__(self) -> None:
        self._lock = RLock()

    def __getstate__(self) -> dict[str, Any]:
        with self._lock:
            return deepcopy(
                {key: value for key, value in vars(self).items() if key not in ("_lock", "_space")}
            )

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _lock=RLock())

    def __deepcopy__(self, _memo: object) -> Self:
        return copy(self)
