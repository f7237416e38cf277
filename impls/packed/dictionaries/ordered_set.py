"""An ordered set of n integers below m, in at most 1.5·n·log2(1 + m/n) + 12n + 55,000 bits.

Source: the problem and the space bound of Theorem 6.2 in Blandford and Blelloch.
Time: contains, next and prev O(log n); insert, delete, rank and select amortised O(log n).
Space: 2.75·n·log2(1 + m/n) + 22n + 81,000 bits while buffers are copied, for the greatest n so far.

Layout: Elias-Fano blocks of 64 to 256 members in the pool, under an AVL tree. Only a lone block may have
fewer. A block takes at most 351 bits beyond its codes, or 5.5 a member: 192 in the tree, 32 in the table,
a header and rounding. The blocks' ranges are disjoint and the logarithm is concave, so the codes take at
most n·(log2(1 + m/n) + 2.5) bits.

The first rank or select adds a word a block (order_queries.py), so at most 1.5n bits. The bound for copying
still holds, since those words are dropped before the tree is copied, and it is never copied with the pool.

Departures: this is not the paper's red-black tree in a dictionary, and has no O(log distance) finger
search. The set's one finger is the block where the last update, contains or next ended: such an op in that
block skips the tree, and any other starts at the root. A finger given as a key would cost a search to find,
so a trace's `finger f x` is answered as `next x`.
"""

from collections.abc import Iterator
from typing import Any, cast, overload

import numpy as np

from bitwitness.impls.packed.dictionaries.elias_fano import COUNT_MASK, decode, edit, encode, search
from bitwitness.impls.packed.dictionaries.index import (
    FIELDS,
    HEIGHT,
    HEIGHT_MASK,
    LEFT,
    MAX_DEPTH,
    RIGHT,
    ROOT,
    SHAPE,
    contents,
    find,
    relink,
)
from bitwitness.impls.packed.dictionaries.order_queries import (
    mark_uncounted,
    members_at,
    predecessors,
    ranks,
    recount,
)
from bitwitness.impls.packed.dictionaries.pool import Pooled, hand_over, pool_fits, resize
from bitwitness.impls.packed.dictionaries.satellite import Satellite, replay_data
from bitwitness.impls.packed.dictionaries.table import TRACE_SEED, checked_seed
from bitwitness.impls.packed.support.batches import MAX_WORD, Batch, Integer, checked, integer, shaped_like
from bitwitness.impls.packed.support.traces import Ops, column, runs
from bitwitness.impls.packed.support.words import ONE, ZERO, WordArray, kernel, signed
from bitwitness.model.implementation import unknown_op
from bitwitness.model.problems.dictionaries import MAX_UNIVERSE
from bitwitness.model.workspace import Workspace

_FEWEST, _MOST = 64, 256
_RESERVE = _FEWEST + _MOST
"""An update recodes fewer keys than this. When they are many, each takes at most 61 bits."""

# Indices in `state`, after the tree's path. A finger of 0 means that there is none.
_BLOCKS, _MEMBERS, _FINGER, _AFTER_FINGER = range(MAX_DEPTH, MAX_DEPTH + 4)
_SPARE_BLOCKS = 3


class OrderedSet(Pooled, Satellite):
    """A set of integers from 0 to `universe` - 1, empty at first. The universe is at most 2^64.

    Memory follows the number of members, down as well as up. Its `len` is their number. Each argument is
    an integer, or a flat NumPy array of them. A batch with a bad item changes nothing. Sorted batches are
    the fastest, since an op near the last one skips the index. Members' data are hashed; `seed` fixes the
    function, which is otherwise random.

    >>> import numpy as np
    >>> members = OrderedSet(2**64)
    >>> members.insert(np.array([700, 5, 64]))
    >>> members.insert(2**64 - 1)
    >>> members.delete(5)
    >>> len(members), 64 in members, members.next(64), members.next(2**64 - 1)
    (3, True, 700, None)
    >>> members.next(np.array([0, 699])).tolist(), list(members)
    ([64, 700], [64, 700, 18446744073709551615])
    >>> members.prev(700), members.rank(700), members.select(2), members.select(4)
    (64, 1, 700, None)
    >>> members.put(64, 0b101, 3)
    >>> members.get(64), members.get(700), members.get(5)
    ((5, 3), (0, 0), None)
    """

    # Made by the first rank or select. A default of the class also serves the pickles that lack it.
    _totals: Batch | None = None

    def __init__(self, universe: int, *, seed: int | None = None) -> None:
        super().__init__(_RESERVE)
        self._seed = checked_seed(seed)
        self._universe = integer(universe, "universe", 0, MAX_UNIVERSE)
        self._state = self._take("state", _AFTER_FINGER + 1, "int64")
        self._keys = self._take("decoded keys", _FEWEST + _MOST, "uint64")
        self._index = self._new_index(1)
        nodes = self._index[1]
        self._state[_BLOCKS] = nodes[ROOT] = nodes[FIELDS + HEIGHT] = 1
        self._updates = 0

    def _new_index(self, blocks: int) -> tuple[Batch, Batch, Batch]:
        room = blocks + blocks // 4 + _SPARE_BLOCKS
        leaders, nodes = self._take("index", room, "uint64"), self._take("index", FIELDS * room, "uint32")
        return leaders, nodes, self._take("table", room, "uint32")

    def _held(self) -> tuple[Batch, ...]:
        held = self._words, self._state, self._keys, *self._index, *self._held_data()
        return held if self._totals is None else (*held, self._totals)

    def _holders(self, x: Integer | Batch) -> Batch:
        return checked(x, "x", 0, self._universe - 1, np.uint64)

    def _holds(self, holders: Batch) -> Batch:
        return self.contains(holders)

    def _holder_bits(self) -> int:
        return (self._universe - 1).bit_length()

    def __len__(self) -> int:
        """The number of members."""
        return int(self._state[_MEMBERS])

    def insert(self, x: Integer | Batch) -> None:
        """Add x, unless it is a member."""
        self._change(x, 1)

    def delete(self, x: Integer | Batch) -> None:
        """Take x out with its data, if it is a member."""
        self._change(x, -1)

    @overload
    def contains(self, x: Integer) -> bool: ...
    @overload
    def contains(self, x: Batch) -> Batch: ...
    def contains(self, x: Integer | Batch) -> Any:
        """Whether x is a member; a batch gives a bool array."""
        found = self._ask(x, successor=False)
        return found.astype(np.bool_) if isinstance(x, np.ndarray) else bool(found.item())

    def __contains__(self, x: Integer) -> bool:
        """As `contains`, so an x out of range is refused."""
        return self.contains(integer(x, "x", 0))

    @overload
    def next(self, x: Integer) -> int | None: ...
    @overload
    def next(self, x: Batch) -> Batch: ...
    def next(self, x: Integer | Batch) -> Any:
        """The least member above x, or None. A batch gives a uint64 array, with 0 for None."""
        found = self._ask(x, successor=True)
        return found if isinstance(x, np.ndarray) else found.item() or None

    @overload
    def prev(self, x: Integer) -> int | None: ...
    @overload
    def prev(self, x: Batch) -> Batch: ...
    def prev(self, x: Integer | Batch) -> Any:
        """The greatest member below x, or None. A batch gives a uint64 array, with 2^64 - 1 for None."""
        batch = checked(x, "x", 0, self._universe - 1, np.uint64)
        with self._lock:
            predecessors(self._words, *self._index, batch)
        if isinstance(x, np.ndarray):
            return batch
        return None if batch.item() == MAX_WORD else batch.item()

    @overload
    def rank(self, x: Integer) -> int: ...
    @overload
    def rank(self, x: Batch) -> Batch: ...
    def rank(self, x: Integer | Batch) -> Any:
        """How many members are below x; a batch gives an int64 array."""
        batch = checked(x, "x", 0, self._universe - 1, np.uint64)
        with self._lock:
            ranks(self._words, *self._index, self._counted(), batch)
        return shaped_like(x, batch.view(np.int64))

    @overload
    def select(self, k: Integer) -> int | None: ...
    @overload
    def select(self, k: Batch) -> Batch: ...
    def select(self, k: Integer | Batch) -> Any:
        """The k-th least member, from 1, or None if k exceeds `len`.

        A batch gives a uint64 array, with 2^64 - 1 for None. If that may be a member, compare k with `len`.
        """
        with self._lock:
            size = len(self)
            batch = checked(k, "k", 1, size + 1, np.uint64, saturate=True)
            members_at(self._words, *self._index, self._counted(), batch)
        if isinstance(k, np.ndarray):
            return batch
        return batch.item() if int(k) <= size else None

    def members(self) -> Batch:
        """All members in increasing order, as a new uint64 array."""
        with self._lock:
            return self._blocks_from(0, len(self))

    def __iter__(self) -> Iterator[int]:
        """Each step gives the least member above the last, so the set may change meanwhile."""
        start = 0
        while start < self._universe:
            with self._lock:
                updates, chunk = self._updates, self._blocks_from(start, 2 * _MOST)
            chunk = chunk[chunk >= np.uint64(start)]
            if not len(chunk):
                return
            for member in chunk.tolist():
                yield member
                start = member + 1
                if updates != self._updates:
                    break

    def _blocks_from(self, key: int, room: int) -> Batch:
        keys = np.empty(room, np.uint64)
        return keys[: _list(self._words, *self._index, cast(int, np.uint64(key)), keys)]

    def _ask(self, x: Integer | Batch, *, successor: bool) -> Batch:
        batch = checked(x, "x", 0, self._universe - 1, np.uint64)
        with self._lock:
            _answer(self._words, *self._index, self._state, batch, successor)
        return batch

    def _counted(self) -> Batch:
        """How many members each block's subtree has."""
        leaders, nodes, _ = self._index
        if self._totals is None:
            nodes[HEIGHT::FIELDS] &= HEIGHT_MASK
            self._totals = self._take("subtree totals", len(leaders), "int64")
        recount(nodes, self._state, self._totals)
        return self._totals

    def _change(self, x: Integer | Batch, change: int) -> None:
        batch, done = checked(x, "x", 0, self._universe - 1, np.uint64), 0
        with self._lock:
            self._updates += 1
            if change < 0 and self._data is not None:
                self._discard_data(batch)
            if self._totals is not None:
                # Beforehand, so that an interrupt cannot leave a wrong total in force.
                mark_uncounted(self._index[0], self._index[1], batch)
            while True:
                done, fits = _update(self._words, *self._index, self._state, self._keys, batch, done, change)
                if fits:
                    return
                if _index_fits(int(self._state[_BLOCKS]), len(self._index[0])):
                    self._repack(self._index[2])
                else:
                    self._resize_index()

    def _resize_index(self) -> None:
        if self._totals is not None:
            # Counting afresh costs no more than this copy does.
            self._give_back(vars(self).pop("_totals"))
        old, new = self._index, self._new_index(int(self._state[_BLOCKS]))
        for source, target in zip(old, new, strict=True):
            target[: len(source)] = source[: len(target)]
        self._index = new
        self._give_back(*old)


def _last_arguments(run: Ops) -> Batch:
    return np.array([op[-1] for op in run], np.uint64)


def ordered_set(space: Workspace, universe: int, ops: Ops) -> Iterator[int | bool | str | None]:
    members = OrderedSet._within(space, universe, seed=TRACE_SEED)
    for name, run in runs(members, ops):
        match name:
            case "insert":
                members.insert(_last_arguments(run))
                yield from [None] * len(run)
            case "delete":
                members.delete(_last_arguments(run))
                yield from [None] * len(run)
            case "contains":
                yield from members.contains(_last_arguments(run)).tolist()
            case "next" | "finger":
                # A batch holds 0 for "none", since a successor is never 0.
                yield from [member or None for member in members.next(_last_arguments(run)).tolist()]
            case "prev":
                found = members.prev(_last_arguments(run)).tolist()
                yield from [None if member == MAX_WORD else member for member in found]
            case "size":
                yield from [len(members)] * len(run)
            case "rank":
                yield from members.rank(_last_arguments(run)).tolist()
            case "select":
                for (_, k), member in zip(run, members.select(column(run, 1)).tolist(), strict=True):
                    yield member if k <= len(members) else None
            case "put" | "get":
                yield from replay_data(members, run)
            case _:
                raise unknown_op(run[0])


@kernel
def _index_fits(blocks: int, room: int) -> bool:
    """Whether there is room for block 0 and one more block, yet not too much."""
    return blocks + 2 <= room <= blocks + (blocks >> 1) + 2 * _SPARE_BLOCKS


@kernel
def _locate(leaders: WordArray, nodes: Batch, state: Batch, key: int) -> tuple[int, int]:
    """As `find`, but try the finger first, and leave it on the result."""
    block, following = state[_FINGER], state[_AFTER_FINGER]
    if block == 0 or key < leaders[block] or (following != 0 and key >= leaders[following]):
        block, following = find(leaders, nodes, key)
        state[_FINGER], state[_AFTER_FINGER] = block, following
    return block, following


@kernel
def _answer(
    words: WordArray,
    leaders: WordArray,
    nodes: Batch,
    table: Batch,
    state: Batch,
    batch: WordArray,
    successor: bool,
) -> None:
    """Replace each key by its successor or 0, or else by whether it is a member."""
    for slot in range(len(batch)):
        key = batch[slot] + ONE if successor else batch[slot]
        batch[slot] = ZERO
        if successor and not key:
            continue
        block, following = _locate(leaders, nodes, state, key)
        offset = key - leaders[block]
        while block:
            start, shape = contents(nodes, table, block)
            rank, least = search(words, start, shape, offset)
            if rank < shape & COUNT_MASK:
                batch[slot] = leaders[block] + least if successor else (ONE if least == offset else ZERO)
                break
            # Only a successor can lie in the next block, and is then its first member.
            block = following if successor else 0
            following, offset = 0, ZERO


@kernel
def _list(words: WordArray, leaders: WordArray, nodes: Batch, table: Batch, key: int, keys: WordArray) -> int:
    """Write whole blocks from the key's on, as far as there is room, and return how many members."""
    filled = signed(0)
    while True:
        block, following = find(leaders, nodes, key)
        start, shape = contents(nodes, table, block)
        if filled + (shape & COUNT_MASK) > len(keys):
            return filled
        filled = decode(words, start, shape, leaders[block], keys, filled)
        if not following:
            return filled
        key = leaders[following]


@kernel
def _update(
    words: WordArray,
    leaders: WordArray,
    nodes: Batch,
    table: Batch,
    state: Batch,
    keys: WordArray,
    batch: WordArray,
    done: int,
    change: int,
) -> tuple[int, bool]:
    """Insert (+1) or delete (-1) from `done` on while the buffers fit. Returns how far, and if they do."""
    while pool_fits(words, signed(_RESERVE)) and _index_fits(state[_BLOCKS], len(leaders)):
        if done == len(batch):
            return done, True
        key = batch[done]
        done += 1
        block, following = _locate(leaders, nodes, state, key)
        start, shape = contents(nodes, table, block)
        offset, count = key - leaders[block], shape & COUNT_MASK
        rank, least = search(words, start, shape, offset)
        if (rank < count and least == offset) == (change > 0):
            continue
        state[_MEMBERS] += change
        merge = count + change < _FEWEST and state[_BLOCKS] > 1
        if not merge and count + change <= _MOST:
            edited = edit(words, table, block, shape, rank, offset, change)
            if edited:
                nodes[FIELDS * block + SHAPE] = edited
                continue

        # Decode the block, with a neighbour if it is too small, and code the keys afresh.
        state[_FINGER] = 0
        if merge and not following:
            following, block = block, find(leaders, nodes, leaders[block] - ONE)[0]
            rank += nodes[FIELDS * block + SHAPE] & COUNT_MASK
        leader, count = leaders[block], signed(0)
        for side in range(1 + merge):
            source = following if side else block
            start, shape = contents(nodes, table, source)
            count = decode(words, start, shape, leaders[source], keys, count)
            resize(words, table, source, signed(0))
        _splice(keys, count, rank, key, change)
        count += change
        if merge:
            _join(words, leaders, nodes, table, state, block, following)
            block = find(leaders, nodes, leader)[0]
        if count > _MOST:
            state[_BLOCKS] += 1
            new, kept = state[_BLOCKS], count >> 1
            leaders[new] = keys[kept]
            nodes[FIELDS * new + LEFT] = nodes[FIELDS * new + RIGHT] = 0
            nodes[FIELDS * new + HEIGHT] = 1
            nodes[FIELDS * new + SHAPE] = encode(words, table, new, keys[kept], keys, kept, count - kept)
            relink(leaders, nodes, state, keys[kept], new)
            count = kept
        nodes[FIELDS * block + SHAPE] = encode(words, table, block, leader, keys, signed(0), count)
    return done, False


@kernel
def _splice(keys: WordArray, count: int, rank: int, key: int, change: int) -> None:
    if change > 0:
        while count > rank:
            keys[count] = keys[count - 1]
            count -= 1
        keys[rank] = key
    else:
        while rank + 1 < count:
            keys[rank] = keys[rank + 1]
            rank += 1


@kernel
def _join(
    words: WordArray, leaders: WordArray, nodes: Batch, table: Batch, state: Batch, block: int, following: int
) -> None:
    """Make one block of two neighbours that have no regions, and close the gap in the numbering."""
    # Of two neighbours in a search tree, one has no child towards the other, and is easy to unlink.
    gone = following if nodes[FIELDS * block + RIGHT] else block
    child = signed(nodes[FIELDS * gone + LEFT] | nodes[FIELDS * gone + RIGHT])
    relink(leaders, nodes, state, leaders[gone], child)
    leaders[following] = leaders[block]
    last = state[_BLOCKS]
    state[_BLOCKS] -= 1
    if gone != last:
        leaders[gone] = leaders[last]
        for field in range(FIELDS):
            nodes[FIELDS * gone + field] = nodes[FIELDS * last + field]
        # Its total stays behind under the old number.
        nodes[FIELDS * gone + HEIGHT] &= HEIGHT_MASK
        relink(leaders, nodes, state, leaders[last], gone)
        hand_over(words, table, last, gone)
