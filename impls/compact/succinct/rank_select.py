"""Rank and select on n bits that stay where they are, in o(n) more: under 0.1n + 256 from n = 2^16.

Source: Lemma 1 of Kammer, Meintrup and Sajenko, which states the result. The construction is a two-level
    count for rank and a three-level directory for select.
Time: O(n / 64) to build. A query reads O(1) directory entries and one block of Θ(log n) bits.
Space: at most `rank_select_bits(n)`.

Rank. A word holds the ones before each superblock, and 16 bits those between there and each block.

Select. The directory names a window of at most 64 blocks that holds the answer, and six comparisons of
their counts find the block. The ones are cut into groups, and those into runs. A word for each group
holds its first block and, above that, the place of its record. Only a group too wide for a window has
a record: for each run its first block and a slot, then for each run that is still too wide (slot 1, 2,
...) the block of every one. Blocks in a record count from the group's first, in just enough bits, so the
wide stretch of input pays for them. With blocks of b bits a group has about b^1.25 ones and a run 2√b.

Zeros. Their rank follows from that of the ones. Their select needs an index of its own, on the complement
of the bits, which the first `select0` builds.

Departure: positions count from 0.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from math import ceil
from typing import Any, NamedTuple

from bitwitness.impls.compact.succinct.complement import Complement
from bitwitness.impls.compact.support.storage import BitArray, BitSource, bytes_of
from bitwitness.impls.compact.support.traces import replay
from bitwitness.model.workspace import Workspace

WINDOW = 64


class _Shifts(NamedTuple):
    """Base-2 logarithms: bits in a block, blocks in a superblock, ones in a group and in a run."""

    block: int
    superblock: int
    group: int
    run: int


def _shifts(length: int, block_bits: int | None, window: int) -> _Shifts:
    if block_bits not in (None, 64, 128, 256, 512, 1024) or not 1 <= window <= WINDOW:
        raise ValueError(f"a block has 64, 128, 256, 512 or 1024 bits, and a window 1 to {WINDOW} blocks")
    block = ((block_bits or max(64, 16 * length.bit_length())) - 1).bit_length()
    return _Shifts(block, min(block, 16 - block), block + block // 4, block // 2 + 1)


def rank_select_bits(length: int, *, block_bits: int | None = None, window: int = WINDOW) -> int:
    """The most that a `RankSelect` on `length` bits takes from the workspace."""
    shifts = _shifts(length, block_bits, window)
    last = length >> shifts.block
    runs = 1 << (shifts.group - shifts.run)
    # The groups' spans add up to at most `last`, so the highest cost per block bounds all the records.
    per_block = 0.0
    for width in range(window.bit_length(), last.bit_length() + 1):
        span = max(window, 1 << (width - 1))
        listed = min(1 / window, runs / span) * (width << shifts.run)
        per_block = max(per_block, runs * (width + runs.bit_length()) / span + listed)
    samples = -(-length >> shifts.group) + 1
    return 64 * ((last >> shifts.superblock) + 2 + (last >> 2) + 1 + samples + ceil(per_block * last / 64))


class RankSelect:
    """An index of `bits`, which must not change while it is in use. `ones` is how many are set.

    `block_bits` and `window` force small blocks and windows.

    >>> from bitwitness.model.bits import Bits
    >>> index = RankSelect(Workspace(), "index", Bits("01101"))
    >>> index.rank(3), index.select(3), index.select(4)
    (2, 4, None)
    """

    __slots__ = (
        "_block", "_counts", "_first_bits", "_first_mask", "_group", "_last", "_records", "_run", "_runs",
        "_samples", "_slot_bits", "_space", "_superblock", "_totals", "_window", "_words", "length", "ones",
    )  # fmt: skip

    def __init__(
        self,
        space: Workspace,
        name: str,
        bits: BitSource,
        *,
        block_bits: int | None = None,
        window: int = WINDOW,
    ) -> None:
        self.length = len(bits)
        self._block, self._superblock, self._group, self._run = _shifts(self.length, block_bits, window)
        self._space, self._window = space, window
        self._words: Any = bits.words
        self._last = self.length >> self._block
        self._first_bits = self._last.bit_length()
        self._first_mask = (1 << self._first_bits) - 1
        self._runs = 1 << (self._group - self._run)
        self._slot_bits = self._runs.bit_length()

        # Few buffers, since each has a header and some structures hold many indexes. The counts follow the
        # totals, and most strings need no records.
        superblocks = (self._last >> self._superblock) + 2
        self._totals = space.words(name, superblocks + (self._last >> 2) + 1)
        self._counts = bytes_of(self._totals).cast("H")[4 * superblocks :]
        self.ones = self._count_blocks()
        self._samples = space.words(name, -(-self.ones >> self._group) + 1)
        if record_bits := self._sample_groups():
            self._records = BitArray(space, name, record_bits)
            self._write_records()

    def rank(self, j: int) -> int:
        """The ones among the first `j` bits."""
        if not 0 <= j <= self.length:
            raise IndexError(f"no prefix of {j} bits among {self.length}")
        block, word = j >> self._block, j >> 6
        ones = self._totals[block >> self._superblock] + self._counts[block]
        first = block << (self._block - 6)
        if first < word:
            ones += int.from_bytes(self._words[first:word]).bit_count()
        if j & 63:
            ones += (self._words[word] >> (-j & 63)).bit_count()
        return ones

    def rank0(self, j: int) -> int:
        """The zeros among the first `j` bits."""
        return j - self.rank(j)

    def get(self, position: int) -> int:
        if not 0 <= position < self.length:
            raise IndexError(f"no bit {position} among {self.length}")
        word: int = self._words[position >> 6]
        return (word >> (63 - (position & 63))) & 1

    def select(self, k: int) -> int | None:
        """The position of the `k`-th one, counting ones from 1; None if there are fewer."""
        return None if k > self.ones else self.position(k)

    def position(self, k: int) -> int:
        """`select` for a one that is known to exist."""
        if not 0 < k <= self.ones:
            raise IndexError(f"no one number {k} among {self.ones}")
        group = (k - 1) >> self._group
        sample = self._samples[group]
        block = sample & self._first_mask
        span = (self._samples[group + 1] & self._first_mask) - block
        if span >= self._window:
            block += self._recorded(sample >> self._first_bits, span.bit_length(), k - 1)
            span = min(self._window - 1, self._last - block)

        # A window is no longer than a superblock, so it meets at most two.
        shift, totals, counts = self._superblock, self._totals, self._counts
        end, superblock = block + span + 1, block >> shift
        border = (superblock + 1) << shift
        if end > border:
            if totals[superblock + 1] < k:
                block, superblock = border, superblock + 1
            else:
                end = border
        k -= totals[superblock]
        block = bisect_left(counts, k, block + 1, end) - 1
        k -= counts[block]

        words, index = self._words, block << (self._block - 6)
        word: int = words[index]
        while (ones := word.bit_count()) < k:
            k -= ones
            index += 1
            word = words[index]
        # The longest shift that keeps k ones.
        shift = 32 if (word >> 32).bit_count() >= k else 0
        if (word >> (shift + 16)).bit_count() >= k:
            shift += 16
        if (word >> (shift + 8)).bit_count() >= k:
            shift += 8
        if (word >> (shift + 4)).bit_count() >= k:
            shift += 4
        if (word >> (shift + 2)).bit_count() >= k:
            shift += 2
        if (word >> (shift + 1)).bit_count() >= k:
            shift += 1
        return (index << 6) + 63 - shift

    def release(self) -> None:
        """Give the index's storage back; `bits` stays. The index cannot be used afterwards."""
        self._space.release(self._totals, self._samples)
        if hasattr(self, "_records"):
            self._records.release()
        del self._totals, self._counts, self._samples, self._words

    def _recorded(self, record: int, width: int, earlier: int) -> int:
        """How far into its wide group the window starts for the one with `earlier` ones before it."""
        entry_bits = width + self._slot_bits
        run = (earlier >> self._run) & (self._runs - 1)
        entry = self._records.read(record + run * entry_bits, entry_bits)
        slot = entry >> width
        if not slot:
            return entry
        listed = ((slot - 1) << self._run) | (earlier & ((1 << self._run) - 1))
        return self._records.read(record + self._runs * entry_bits + listed * width, width)

    def _count_blocks(self) -> int:
        words, totals, counts = self._words, self._totals, self._counts
        step, shift = 1 << (self._block - 6), self._superblock
        ones = before = 0
        for block in range(self._last + 1):
            if not block & ((1 << shift) - 1):
                totals[block >> shift] = before = ones
            counts[block] = ones - before
            ones += int.from_bytes(words[block * step : (block + 1) * step]).bit_count()
        totals[(self._last >> shift) + 1] = ones
        return ones

    def _blocks_of(self, ranks: Iterable[int], block: int) -> Iterator[int]:
        """The block of each of some ones, in one walk from `block`. Ranks past the last one mean that one."""
        totals, counts, shift, last = self._totals, self._counts, self._superblock, self._last
        for rank in ranks:
            k = min(rank, self.ones)
            while block < last and totals[(block + 1) >> shift] + counts[block + 1] < k:
                block += 1
            yield block

    def _wide_groups(self) -> Iterator[tuple[int, int, int]]:
        """`(group, first block, width of a block number)` for the groups that need a record."""
        samples, mask = self._samples, self._first_mask
        for group in range(len(samples) - 1):
            first = samples[group] & mask
            span = (samples[group + 1] & mask) - first
            if span >= self._window:
                yield group, first, span.bit_length()

    def _runs_of(self, group: int, first: int) -> Iterator[tuple[int, int, bool]]:
        """`(rank of its first one, first block, whether it is wide)` for each run of a group."""
        step = 1 << self._run
        ranks = range((group << self._group) + 1 + step, ((group + 1) << self._group) + 2, step)
        for rank, following in zip(ranks, self._blocks_of(ranks, first), strict=True):
            yield rank - step, first, following - first >= self._window
            first = following

    def _sample_groups(self) -> int:
        """Fill in the groups' words, and give the length of all the records."""
        samples = self._samples
        ranks = range(1, len(samples) << self._group, 1 << self._group)
        for group, block in enumerate(self._blocks_of(ranks, 0)):
            samples[group] = block
        record = 0
        for group, first, width in self._wide_groups():
            samples[group] |= record << self._first_bits
            wide_runs = sum(wide for _, _, wide in self._runs_of(group, first))
            record += self._runs * (width + self._slot_bits) + ((wide_runs * width) << self._run)
        return record

    def _write_records(self) -> None:
        write = self._records.write
        for group, first, width in self._wide_groups():
            entry, entry_bits, slot = self._samples[group] >> self._first_bits, width + self._slot_bits, 0
            listed = entry + self._runs * entry_bits
            for rank, block, wide in self._runs_of(group, first):
                slot += wide
                write(entry, entry_bits, (slot << width if wide else 0) | (block - first))
                entry += entry_bits
                if wide:
                    for own in self._blocks_of(range(rank, rank + (1 << self._run)), block):
                        write(listed, width, own - first)
                        listed += width


def rank_select(
    space: Workspace, bits: BitSource, ops: Iterable[Sequence[Any]], **forced: int
) -> Iterator[int | None]:
    """Answer the ops of `rank-select`."""
    index = RankSelect(space, "index", bits, **forced)
    zeros: RankSelect | None = None

    def select0(k: int) -> int | None:
        nonlocal zeros
        if zeros is None:
            zeros = RankSelect(space, "index of zeros", Complement(bits), **forced)
        return zeros.select(k)

    try:
        yield from replay(
            ops,
            {
                "rank": index.rank,
                "select": index.select,
                "get": index.get,
                "rank0": index.rank0,
                "select0": select0,
            },
        )
    finally:
        index.release()
        if zeros is not None:
            zeros.release()
