"""How many numbers are smaller, in constant time and O(N) bits: under 3.3N from N = 2^16 for gamma codes.

Source: Kammer, Meintrup and Sajenko, "Sorting and Ranking of Self-Delimiting Numbers with Applications
    to Outerplanar Graph Isomorphism", Theorem 6.
Time: O((k + N/τ)·⌈τ/12⌉) to build for k numbers in N bits, and O(1) a query.
Space: `competitive_rank_bits`, which is under 4.5N for delta and omega.

The values up to N are cut into regions of ⌈τ/2⌉. For each value of a region in use, how often it occurs
is written in the `zero` code, into frames of ⌈τ/2⌉ bits. Static space allocation finds a count: a second
string marks where each one starts. A rank is the sum stored for the frame plus, from a table, the sum of
the frame's earlier counts. The numbers over N are ranked by position; see large_ranks.py.

Departures: a rank in a bitmap of the regions in use replaces the paper's pointers, and all regions share
one string of frames. A count too large for the rest of its frame ends that frame and is not written,
because only later numbers need it and the next frame's sum includes it. The paper announces such a count
with a frame of ones, which is also how a frame full of the count 1 reads.
"""

from collections.abc import Iterator

from bitwitness.impls.compact.gamma.areas import SortedValues, kept_values_bits, sorted_values_bits
from bitwitness.impls.compact.gamma.codes import Codes, code_field
from bitwitness.impls.compact.gamma.headers import least_length
from bitwitness.impls.compact.gamma.large_ranks import (
    LargeRanks,
    kept_large_bits,
    large_ranks_bits,
    require_small,
)
from bitwitness.impls.compact.gamma.parameters import digit_width, position_width
from bitwitness.impls.compact.succinct.rank_select import RankSelect
from bitwitness.impls.compact.support.length_bounds import indexed_bits
from bitwitness.impls.compact.support.storage import BitArray, BitSource, PackedArray, padded
from bitwitness.model.workspace import Workspace


def competitive_rank_bits(length: int, tau: int | None = None, code: str = "elias") -> int:
    """Most bits that a `CompetitiveRank` of `length` bits of codes takes, while it is built or afterwards."""
    frame = digit_width(length, tau)
    frames = _most_count_bits(length, frame, code) // frame + 1
    counts = padded(frames * frame) + indexed_bits(frames * frame) + padded(frames * position_width(length))
    tables = indexed_bits(length // frame + 1) + padded(frame << frame)
    small = max(sorted_values_bits(length, tau, code), kept_values_bits(length, code) + counts + tables)
    return max(large_ranks_bits(length, tau, code), kept_large_bits(length, code) + small)


def _most_count_bits(length: int, frame: int, code: str) -> int:
    """A count c uses at most 2·bitlength(c) bits, and 1 if it is 0."""
    # The most regions are in use when each holds just its least value, from the first region on.
    regions, left, size = 1, length, frame.bit_length()
    while more := min(left // least_length(code, size), ((1 << size) - 1) // frame + 1 - regions):
        regions, left, size = regions + more, left - more * least_length(code, size), size + 1
    # Beyond its first bit a count takes under 2W bits, and at most 1.5 for each occurrence. Take the
    # first for the values of at most `size` digits, and the second for the longer codes.
    width = position_width(length)
    beyond = min(
        ((2 * width) << size) + 3 * length // (2 * least_length(code, size + 1)) for size in range(width)
    )
    return regions * frame + beyond


class CompetitiveRank:
    """Competitive ranks among some codes. Only `rank_at` reads the source again, and only the code given.

    >>> from bitwitness.model.bits import Bits
    >>> ranks = CompetitiveRank(Workspace(), Codes("elias", Bits("011101100000100000")))
    >>> ranks.rank(3), ranks.rank(4), ranks.rank_at(7)
    (1, 3, 3)
    """

    def __init__(self, space: Workspace, codes: Codes, *, tau: int | None = None) -> None:
        self._codes = codes
        self._frame = frame = digit_width(codes.length, tau)
        self._large = LargeRanks(space, codes, tau, dense=False)
        values = SortedValues(space, codes, codes.length, tau)
        end = self._small = self._past_values = 0
        for value, count, items, _, next_start in _pieces(values, frame):
            self._small += count
            self._past_values, end = value + items, next_start
        frames = -(-end // frame)
        self._regions = BitArray(space, "regions", self._past_values // frame)
        self._frames = BitArray(space, "frames", frames * frame)
        self._starts = BitArray(space, "count starts", frames * frame)
        self._sums = PackedArray(space, "frame sums", frames, self._small.bit_length())
        self._fill(values)
        values.release()
        self._region_index = RankSelect(space, "region index", self._regions)
        self._start_index = RankSelect(space, "start index", self._starts)
        self._table = PackedArray(space, "prefix-sum table", 1 << frame, frame)
        for content in range(1 << frame):
            self._table[content] = _sum_of_counts(content)

    def rank(self, value: int) -> int:
        """The rank of any number from 0 to N, whether or not it occurs."""
        require_small(self._codes, value)
        if value >= self._past_values:
            return self._small
        width = self._frame
        region, within = divmod(value, width)
        # A value in an unused region ranks as the first value of the next region in use.
        item = self._region_index.rank(region) * width + within * self._regions[region]
        frame, used = divmod(self._start_index.position(item + 1), width)
        return self._sums[frame] + self._table[self._frames.read(frame * width, used) << (width - used)]

    def rank_at(self, position: int) -> int:
        """The rank of the number, of any size, whose code starts at `position`."""
        value = self._codes.value_at(position)
        return self.rank(value) if value <= self._codes.length else self._small + self._large.at(position)

    def release(self) -> None:
        """Give the storage back. No query can be made afterwards."""
        indexes = self._region_index, self._start_index
        for part in (
            *indexes,
            self._regions,
            self._frames,
            self._starts,
            self._sums,
            self._table,
            self._large,
        ):
            part.release()

    def _fill(self, values: SortedValues) -> None:
        frame, smaller = self._frame, 0
        for value, count, items, start, end in _pieces(values, frame):
            self._starts.write(start, items, (1 << items) - 1)
            if not start % frame:
                self._sums[start // frame] = smaller
            if count:
                self._regions[value // frame] = 1
                field, width = code_field(count, 1)
                if start + width == end:
                    self._frames.write(start, width, field)
                smaller += count


def _stretches(values: SortedValues, region_width: int) -> Iterator[tuple[int, int, int]]:
    """The regions in use as `(value, count, items)`: one value that occurs, or `items` that do not."""
    following = 0
    for value, count in values.runs():
        to_region_end = -following % region_width
        if value >= following + to_region_end:
            yield following, 0, to_region_end
            following = value - value % region_width
        yield following, 0, value - following
        yield value, count, 1
        following = value + 1
    yield following, 0, -following % region_width


def _pieces(values: SortedValues, frame: int) -> Iterator[tuple[int, int, int, int, int]]:
    """The stretches, cut at the frames' borders, each with the bits where it starts and ends."""
    start = 0
    for value, count, items in _stretches(values, frame):
        while items:
            width = min(2 * count.bit_length() or items, frame - start % frame)
            placed = 1 if count else width
            yield value, count, placed, start, start + width
            value, items, start = value + placed, items - placed, start + width


def _sum_of_counts(content: int) -> int:
    """The sum of the whole `zero` codes in a frame."""
    total = 0
    while content:
        # Leading zeros are counts of 0, and the 1 after them is a flag.
        width = content.bit_length() - 1
        content ^= 1 << width
        rest = 2 * content.bit_length() - width - 1
        if rest < 0:
            break
        total += content >> rest
        content &= (1 << rest) - 1
    return total


def competitive_ranks(space: Workspace, code: str, bits: BitSource, tau: int | None = None) -> Iterator[int]:
    codes = Codes(code, bits)
    ranks = CompetitiveRank(space, codes, tau=tau)
    try:
        for position, _, value in codes:
            yield ranks.rank(value) if value <= codes.length else ranks.rank_at(position)
    finally:
        ranks.release()
