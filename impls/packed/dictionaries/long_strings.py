"""What the array and the dictionary do with strings of over 64 bits: keep them apart, in a `StringTable`.

That table exists only while it has an entry, so short strings cost no more for it.
"""

import numpy as np

from bitwitness.impls.packed.dictionaries.string_table import ENTRIES, StringTable
from bitwitness.impls.packed.support.batches import ABSENT, Batch
from bitwitness.impls.packed.support.structure import Mutable


class LongStrings(Mutable):
    """The caller of each method holds the lock."""

    # Defaults of the class also serve the pickles that lack them.
    _allows_long = False
    _seed: int | None = None
    _long: StringTable | None = None

    def _held_long(self) -> tuple[Batch, ...]:
        return () if self._long is None else self._long._held()

    def _store_long(
        self, keys: Batch, key_bits: Batch, data: Batch, data_bits: Batch, is_long: Batch
    ) -> None:
        """Put the entries that are long, and delete the keys of the others, in order."""
        if self._long is None:
            if not is_long.any():
                return
            self._long = StringTable._within(self._space, self._seed)
        data, data_bits = np.where(is_long, data, 0), np.where(is_long, data_bits, ABSENT)
        self._long.store(keys.tolist(), key_bits.tolist(), data.tolist(), data_bits.tolist())
        if not self._long.header(ENTRIES):
            self._give_back(*vars(self).pop("_long")._held())

    def _completed(
        self, keys: Batch, key_bits: Batch, data: Batch, data_bits: Batch, missing: Batch
    ) -> tuple[Batch, Batch]:
        """The answers for short strings as Python integers, with a long one wherever one is `missing`."""
        data, data_bits = data.astype(object), data_bits.astype(np.int64)
        if self._long is not None:
            slots = np.flatnonzero(missing)
            found = self._long.look_up(keys[slots].tolist(), key_bits[slots].tolist())
            for slot, (value, length) in zip(slots.tolist(), found, strict=True):
                if length != ABSENT:
                    data[slot], data_bits[slot] = value, length
        return data, data_bits
