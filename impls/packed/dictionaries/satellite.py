"""Satellite data on the members of a set or the nodes of a tree.

Source: the satellite bit strings of Blandford and Blelloch's ordered sets and cardinal trees.
Time: one membership test, and O(1) expected more; amortised for `put`.
Space: that of a `BitDict` from a member to its data, for those whose data are not empty. The dictionary
exists only while there is one.

Departures: the data are not stored with the member, so they pay for what quotienting leaves of it again.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from bitwitness.impls.packed.dictionaries.vld import BitDict
from bitwitness.impls.packed.support.batches import (
    ABSENT,
    Batch,
    Integer,
    aligned,
    checked_strings,
    item_name,
    require_fit,
)
from bitwitness.impls.packed.support.structure import Mutable
from bitwitness.impls.packed.support.traces import Ops, as_text, column, string_column
from bitwitness.model.errors import InputError


class Satellite(Mutable):
    """A structure whose members or nodes each have a string of 0 to 64 bits, empty at first."""

    # Defaults of the class also serve the pickles that lack them.
    _seed: int | None = None
    _data: BitDict | None = None

    def _holders(self, x: Integer | Batch) -> Batch:
        """The argument as a new array, checked to be in range."""
        raise NotImplementedError

    def _holds(self, holders: Batch) -> Batch:
        raise NotImplementedError

    def _holder_bits(self) -> int:
        raise NotImplementedError

    def _held_data(self) -> tuple[Batch, ...]:
        return () if self._data is None else self._data._held()

    def put(self, x: Integer | Batch, data: Integer | Batch, data_bits: Integer | Batch) -> None:
        """Give a member or node data of 0 to 64 bits, as a value and a length. They go when it does.

        A batch runs in order. An x that is absent is refused after those before it have taken effect.
        """
        values, lengths = checked_strings(("data", data), ("data_bits", data_bits))
        holders, values, lengths = aligned(
            x=(x, self._holders(x)), data=(data, values), data_bits=(data_bits, lengths)
        )
        require_fit(("data", data), ("data_bits", data_bits), values, lengths)
        with self._lock:
            present = self._holds(holders)
            end = len(present) if present.all() else int(present.argmin())
            lengths[lengths == 0] = ABSENT
            self._store_data(holders[:end], values[:end], lengths[:end])
        if end < len(present):
            raise InputError(
                f"{item_name('x', x, end)} is {holders[end]}, which is absent, so it takes no data"
            )

    def get(self, x: Integer | Batch) -> Any:
        """The (data, length) of a member or node, at first (0, 0), or None if x is absent.

        A batch gives uint64 and int8 arrays, with 0 and -1 for None.
        """
        holders = self._holders(x)
        with self._lock:
            if self._data is None:
                data, lengths = np.zeros(len(holders), np.uint64), np.full(len(holders), ABSENT, np.int8)
            else:
                data, lengths = self._data.get(holders, self._holder_bits())
            empty = lengths == ABSENT
            if empty.any():
                lengths[empty] += self._holds(holders[empty])
        if isinstance(x, np.ndarray):
            return data, lengths
        return None if lengths[0] == ABSENT else (data.item(), lengths.item())

    def _discard_data(self, holders: Batch) -> None:
        self._store_data(holders, np.zeros(len(holders), np.uint64), np.full(len(holders), ABSENT, np.int8))

    def _store_data(self, holders: Batch, values: Batch, lengths: Batch) -> None:
        if self._data is None:
            if (lengths == ABSENT).all():
                return
            self._data = BitDict._within(self._space, seed=self._seed)
        key_bits = np.full(len(holders), self._holder_bits(), np.int8)
        self._data._store(holders.view(np.uint64), key_bits, values, lengths)
        if not len(self._data):
            self._give_back(*vars(self).pop("_data")._held())


def replay_data(structure: Satellite, run: Ops) -> Iterator[str | None]:
    """A run of `put` ops, or of `get` ops."""
    if run[0][0] == "get":
        return as_text(*structure.get(column(run, 1)))
    structure.put(column(run, 1), *string_column(run, 2))
    return iter([None] * len(run))
