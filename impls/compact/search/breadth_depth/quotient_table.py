"""A dictionary of c keys below u with r-bit values, in (2c + 1)·(log2(u / c) + r + 4) + 126 bits at most.

Source: stands for Theorem 1.2 of Chakraborty, Mukherjee and Satti, arXiv 1906.07874, which cites a
    dictionary of O(c·(log(u / c) + r)) bits. This one is linear probing with quotienting.
Time: O(1) expected for each operation, if the hash behaves as a random permutation.
Space: as above for 2c ≤ u, whatever the hash does.

A seeded permutation of the keys is split into a home slot and a quotient, and only the quotient is stored.
The keys of one home form a run, newest first, and runs lie in the order of their homes. A bit for each slot
says whether it is the home of a run. A cell holds a quotient, a value and a two-bit tag.

Departures: the cited dictionary takes constant time with high probability. Here it is expected time, and
the permutation is a multiply-and-shift mixer with no proof of independence. Only the newest key can be
removed, which is all that a stack needs.
"""

from hashlib import shake_128

from bitwitness.impls.compact.search.breadth_depth.layout import table_shape
from bitwitness.impls.compact.support.storage import BitArray, PackedArray, width_for
from bitwitness.model.workspace import Workspace

_EMPTY, _HEAD_AT_HOME, _HEAD_MOVED, _FOLLOWER = range(4)
_TAG = 3


class QuotientTable:
    """At most `capacity` keys below `universe`, each with a value below `values`.

    >>> table = QuotientTable(Workspace(), "table", universe=1000, capacity=2, values=8, seed=1)
    >>> table.add(700, 5)
    >>> table.add(31, 0)
    >>> table.remove_newest(31)
    >>> table.get(700), table.get(31)
    (5, None)
    """

    __slots__ = ("_cells", "_fold", "_homes", "_inner", "_key_mask", "_outer", "_salt", "_shift", "_slots")

    def __init__(
        self, space: Workspace, name: str, *, universe: int, capacity: int, values: int, seed: int
    ) -> None:
        self._slots, quotient_width = table_shape(universe, capacity)
        self._shift = width_for(values) + 2
        self._homes = BitArray(space, name, self._slots)
        self._cells = PackedArray(space, name, self._slots, quotient_width + self._shift)
        self._key_mask = mask = (1 << width_for(universe)) - 1
        self._fold = width_for(universe) // 2 + 1
        noise = int.from_bytes(shake_128(b"%x" % seed).digest(24))
        self._salt, self._inner, self._outer = (
            noise & mask,
            ((noise >> 64) & mask) | 1,
            ((noise >> 128) & mask) | 1,
        )

    def get(self, key: int) -> int | None:
        quotient, home = self._split(key)
        if not self._homes[home]:
            return None
        slot = self._run(home)
        cell = self._cells[slot]
        while cell >> self._shift != quotient:
            slot = (slot + 1) % self._slots
            cell = self._cells[slot]
            if cell & _TAG != _FOLLOWER:
                return None
        return (cell & ((1 << self._shift) - 1)) >> 2

    def add(self, key: int, value: int) -> None:
        """Insert a key that is absent."""
        quotient, home = self._split(key)
        cells, slot = self._cells, self._run(home)
        carried = cells[slot]
        cells[slot] = (
            (quotient << self._shift) | (value << 2) | (_HEAD_AT_HOME if slot == home else _HEAD_MOVED)
        )
        if self._homes[home]:
            carried |= _FOLLOWER
        else:
            self._homes[home] = 1
        while carried != _EMPTY:
            if carried & _TAG == _HEAD_AT_HOME:
                carried += _HEAD_MOVED - _HEAD_AT_HOME
            slot = (slot + 1) % self._slots
            cells[slot], carried = carried, cells[slot]

    def remove_newest(self, key: int) -> None:
        """Delete `key`, which was added after all the others present."""
        cells, homes, slots = self._cells, self._homes, self._slots
        _, home = self._split(key)
        slot = self._run(home)
        promoted = cells[(slot + 1) % slots] & _TAG == _FOLLOWER
        if not promoted:
            homes[home] = 0
        while (cell := cells[(slot + 1) % slots]) & _TAG >= _HEAD_MOVED:
            if cell & _TAG == _HEAD_MOVED:
                home = (home + 1) % slots
                while not homes[home]:
                    home = (home + 1) % slots
            if promoted or cell & _TAG == _HEAD_MOVED:
                cell = (cell & ~_TAG) | (_HEAD_AT_HOME if slot == home else _HEAD_MOVED)
                promoted = False
            cells[slot] = cell
            slot = (slot + 1) % slots
        cells[slot] = _EMPTY

    def clear(self) -> None:
        for words in self._homes.words, self._cells.bits.words:
            for index in range(len(words)):
                words[index] = 0

    def release(self) -> None:
        self._homes.release()
        self._cells.release()

    def _split(self, key: int) -> tuple[int, int]:
        """The quotient and the home. Each step can be undone, so together they identify the key."""
        key = ((key ^ self._salt) * self._inner) & self._key_mask
        key = ((key ^ (key >> self._fold)) * self._outer) & self._key_mask
        key ^= key >> self._fold
        # Scaling spreads the keys over all the slots, even where those outnumber them.
        home, rest = divmod(key * self._slots, self._key_mask + 1)
        return rest // self._slots, home

    def _run(self, home: int) -> int:
        """The slot where the run of `home` starts, or would."""
        cells, slots, earlier = self._cells, self._slots, home
        while cells[earlier] & _TAG >= _HEAD_MOVED:
            earlier = (earlier - 1) % slots
        slot = earlier
        while earlier != home:
            if self._homes[earlier]:
                slot = (slot + 1) % slots
                while cells[slot] & _TAG == _FOLLOWER:
                    slot = (slot + 1) % slots
            earlier = (earlier + 1) % slots
        return slot
