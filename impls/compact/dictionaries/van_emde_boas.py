"""A van Emde Boas tree on w-bit keys, hashed into at most ⌈log w⌉ + 1 dictionary entries a key.

Source: the proof of Corollary 6.3 of Blandford and Blelloch.
Time: O(log w) a search; O(log w) expected amortised an update.
Space: O(w) bits a key in data, since the width halves from level to level, and the entries' names.

Only nodes that are not empty have an entry: their least and greatest key, which appear nowhere below. A
node's name is its parent's, then a 0 for the summary, or a 1 and the high half of the key for a cluster.
Each call halves the width, so recursion is at most seven deep for 64 bits.
"""

from bitwitness.impls.compact.dictionaries.red_black import LEFT, NONE, RIGHT
from bitwitness.impls.compact.dictionaries.vld import Dictionary
from bitwitness.model.workspace import Workspace

_ROOT = 1


def _longest(width: int) -> int:
    return 2 * width + 1


def _cluster(name: int, width: int, high: int) -> int:
    return (((name << 1) | 1) << ((width + 1) >> 1)) | high


class VanEmdeBoas:
    """A set of `width`-bit keys, empty at first.

    >>> keys = VanEmdeBoas(Workspace(), "keys", 64)
    >>> keys.insert(0), keys.insert(2**40), keys.insert(9), keys.delete(0)
    (None, None, None, None)
    >>> keys.beyond(9, RIGHT) == 2**40, keys.beyond(9, LEFT) == NONE
    (True, True)
    """

    __slots__ = ("_nodes", "_width")

    def __init__(self, space: Workspace, name: str, width: int, seed: int = 0) -> None:
        self._width = width
        self._nodes = Dictionary(space, name, longest=_longest(width), seed=seed)

    def insert(self, x: int) -> None:
        """Add x, which is absent."""
        self._insert(_ROOT, self._width, x)

    def delete(self, x: int) -> None:
        """Remove x, which is present."""
        self._delete(_ROOT, self._width, x)

    def beyond(self, x: int, side: int) -> int:
        """The nearest key strictly on that side of x, which may be any integer, or `NONE`."""
        return self._beyond(_ROOT, self._width, x, side)

    def release(self) -> None:
        self._nodes.release()

    def _ends(self, name: int, width: int) -> list[int]:
        data = self._nodes.get(name)
        if data is None:
            return []
        mask = (1 << width) - 1
        return [data & mask, (data if data >> width == 1 else data >> width) & mask]

    def _store(self, name: int, width: int, least: int, greatest: int) -> None:
        # A leading 1 marks the length, and a lone key is stored once.
        head = 1 if least == greatest else (1 << width) | greatest
        self._nodes.put(name, (head << width) | least)

    def _insert(self, name: int, width: int, x: int) -> None:
        ends = self._ends(name, width)
        if not ends or ends[LEFT] == ends[RIGHT]:
            self._store(name, width, min([x, *ends]), max([x, *ends]))
            return
        if not ends[LEFT] < x < ends[RIGHT]:
            least, x, greatest = sorted([x, *ends])
            self._store(name, width, least, greatest)
        half = width >> 1
        high, low = divmod(x, 1 << half)
        cluster = _cluster(name, width, high)
        if self._nodes.get(cluster) is None:
            self._insert(name << 1, width - half, high)
        self._insert(cluster, half, low)

    def _delete(self, name: int, width: int, x: int) -> bool:
        """Whether the node has become empty."""
        ends, half = self._ends(name, width), width >> 1
        if ends[LEFT] == ends[RIGHT]:
            self._nodes.delete(name)
            return True
        if x in ends:
            side = ends.index(x)
            highs = self._ends(name << 1, width - half)
            if not highs:
                self._store(name, width, ends[1 - side], ends[1 - side])
                return False
            lows = self._ends(_cluster(name, width, highs[side]), half)
            x = ends[side] = (highs[side] << half) | lows[side]
            self._store(name, width, ends[LEFT], ends[RIGHT])
        high, low = divmod(x, 1 << half)
        if self._delete(_cluster(name, width, high), half, low):
            self._delete(name << 1, width - half, high)
        return False

    def _beyond(self, name: int, width: int, x: int, side: int) -> int:
        ends, sign = self._ends(name, width), 1 if side == RIGHT else -1
        if not ends or sign * (ends[side] - x) <= 0:
            return NONE
        if sign * (ends[1 - side] - x) > 0:
            return ends[1 - side]
        half = width >> 1
        high, low = divmod(x, 1 << half)
        cluster = _cluster(name, width, high)
        lows = self._ends(cluster, half)
        if lows and sign * (lows[side] - low) > 0:
            return (high << half) | self._beyond(cluster, half, low, side)
        high = self._beyond(name << 1, width - half, high, side)
        if high == NONE:
            return ends[side]
        return (high << half) | self._ends(_cluster(name, width, high), half)[1 - side]
