"""The three forms in which a container holds its q colours, and the conversions between them.

Source: Hagerup, "Fast Breadth-First Search in Still Less Space", arXiv 1812.10950, section 3.1.
Time: in operations on numbers of O(q) bits, O(log q) from loose to regular and O((log q)²) back, as each
    halving computes its own power of 3; one for each listed vertex between loose and compact; else O(1).
Space: 8λ(λ - 1) bits of powers of 3, for λ = ⌊log2 n⌋ and q = 10λ.

    regular   the sum of colour(j)·3^j
    loose     the sum of colour(j)·4^j
    compact   q bits that mark the white vertices, shuffled; above them the gray list

The gray list is sorted from the low end. An entry is a position plus 1, under a spare 0 bit that lets one
subtraction compare all entries with a key.

Departures: the gray list takes all the bits that the pointers leave, and ends at a zero entry instead of
storing its length. The table holds the powers of 3^10, as the other factor of a power is below 2^16.
"""

from collections.abc import Iterator

from bitwitness.impls.compact.support.storage import bytes_of
from bitwitness.model.workspace import Workspace

GRAY, WHITE, BLACK = 0, 1, 2


class Layout:
    """The sizes of a container's fields among `n` vertices, and the operations on its content.

    `size` forces q, an even number, and `capacity` the length of a gray list. If the fields then do not
    fit below 3^q, the containers are made wider.

    >>> layout = Layout(2**20)
    >>> layout.size, layout.count, layout.capacity, layout.base == 3**200
    (200, 5242, 7, True)
    """

    def __init__(self, n: int, size: int | None = None, capacity: int | None = None) -> None:
        if size is None:
            size = 10 * max(n.bit_length() - 1, 1)
        if size < 2 or size % 2 or (capacity is not None and capacity < 1):
            raise ValueError("a container holds an even number of colours, and a gray list at least one")
        self.size, self.count = size, n // size
        self.pointer_bits = pointer = self.count.bit_length()
        regular_bits = (3**size).bit_length()
        # A master gives up room for three pointers, and a top bit that keeps it below 3^q.
        self.kept_bits = max(regular_bits - 3 * pointer - 1, regular_bits // 2)
        self.compact_start = pointer + max(regular_bits - self.kept_bits, 2 * pointer)
        self._entry_bits = entry = size.bit_length() + 1
        self.capacity = capacity or max((regular_bits - 1 - self.compact_start - size) // entry, 1)
        widest = max(3 * pointer + self.kept_bits, self.compact_start + size + self.capacity * entry)
        self.base: int = max(3**size, 1 << widest)
        self.all_white = (1 << size) - 1
        self._entry_mask = (1 << entry) - 1
        self._ones = _repeated(entry, self.capacity * entry)
        self._spares = self._ones << (entry - 1)
        self._low_bits = _repeated(2, 2 * size)
        # The conversions halve and double, so they round q up to a power of 2.
        self._span = 1 << (size - 1).bit_length()

    def compact_color(self, compact: int, place: int) -> int:
        if (compact >> self._shuffled(place)) & 1:
            return WHITE
        grays = compact >> self.size
        if grays and (grays >> self._offset(grays, place)) & self._entry_mask == place + 1:
            return GRAY
        return BLACK

    def is_full(self, compact: int) -> bool:
        return compact >> (self.size + (self.capacity - 1) * self._entry_bits) != 0

    def with_gray(self, compact: int, white: int) -> int:
        """The content with a white place turned gray. The gray list must have room."""
        cut = self.size + self._offset(compact >> self.size, white)
        compact ^= 1 << self._shuffled(white)
        above, below = compact >> cut, compact & ((1 << cut) - 1)
        with_entry = (above << self._entry_bits) | (white + 1)
        return (with_entry << cut) | below

    def with_black(self, compact: int, gray: int) -> int:
        """The content with a gray place turned black."""
        cut = self.size + self._offset(compact >> self.size, gray)
        return ((compact >> (cut + self._entry_bits)) << cut) | (compact & ((1 << cut) - 1))

    def listed_grays(self, compact: int) -> Iterator[int]:
        grays = compact >> self.size
        while grays:
            yield (grays & self._entry_mask) - 1
            grays >>= self._entry_bits

    def gray_marks(self, loose: int) -> int:
        """Bit 2j is set if place j is gray."""
        return ~(loose | (loose >> 1)) & self._low_bits

    def compact_to_loose(self, compact: int) -> int:
        evens = self._low_bits >> self.size
        whites = (compact & evens) | (((compact >> 1) & evens) << self.size)
        loose = whites | ((whites ^ self._low_bits) << 1)
        for place in self.listed_grays(compact):
            loose ^= BLACK << (2 * place)
        return loose

    def loose_to_compact(self, loose: int) -> int:
        """There must be at most `capacity` gray places."""
        whites, end = loose & self._low_bits, self.size
        compact = (whites & self.all_white) | ((whites >> self.size) << 1)
        for place in marked_places(self.gray_marks(loose)):
            compact |= (place + 1) << end
            end += self._entry_bits
        return compact

    def loose_to_regular(self, loose: int) -> int:
        """Join all neighbouring groups of 1, 2, 4, ... colours at once."""
        width, power, total = 2, 3, 2 * self._span
        while width < total:
            upper = (loose >> width) & (_repeated(2 * width, total) * ((1 << width) - 1))
            loose -= upper * ((1 << width) - power)
            width, power = 2 * width, power * power
        return loose

    def regular_to_loose(self, regular: int) -> int:
        """Halve all groups of colours at once, dividing by a multiplication (Lemma 3.2)."""
        width, total = self._span, 2 * self._span
        while width > 1:
            power = 3 ** (width >> 1)
            shift = (power**3).bit_length()
            reciprocal = (1 << shift) // power + 1
            # A product is twice as wide as its group, so even and odd groups take turns.
            ones = _repeated(4 * width, 2 * total)
            groups, halves = (ones << (2 * width)) - ones, (ones << width) - ones
            even = (((regular & groups) * reciprocal) >> shift) & halves
            odd = ((((regular >> (2 * width)) & groups) * reciprocal) >> shift) & halves
            regular += (even | (odd << (2 * width))) * ((1 << width) - power)
            width >>= 1
        return regular

    def _shuffled(self, place: int) -> int:
        return 2 * place if 2 * place < self.size else 2 * place - self.size + 1

    def _offset(self, grays: int, place: int) -> int:
        """Where `place` is or belongs in a gray list (Lemma 3.3b)."""
        spares, ones = self._spares, self._ones
        smaller = ((place * ones) | spares) - grays
        in_use = (grays | spares) - ones
        return (smaller & in_use & spares).bit_count() * self._entry_bits


class Powers:
    """3^j for each j below `size`, from a table of every `stride`-th power of 3^10, or from none.

    >>> Powers(Workspace(), 50, 1).of(43) == 3**43
    True
    """

    __slots__ = ("_bytes", "_space", "_step", "_stride", "_words")

    def __init__(self, space: Workspace, size: int, stride: int | None) -> None:
        self._space, self._stride = space, stride or size
        self._step = 10 * self._stride
        kept = (size - 1) // self._step
        # As 3^10 is below 2^16, entry k takes 2·stride·k bytes.
        self._words = space.words("powers of 3", (self._stride * kept * (kept + 1) + 7) >> 3)
        self._bytes = bytes_of(self._words)
        power = 1
        for k in range(1, kept + 1):
            power *= 3**self._step
            unit = self._stride * k
            self._bytes[unit * (k - 1) : unit * (k + 1)] = power.to_bytes(2 * unit, "big")

    def of(self, exponent: int) -> int:
        k = exponent // self._step
        power: int = 3 ** (exponent % self._step)
        if not k:
            return power
        unit = self._stride * k
        return power * int.from_bytes(self._bytes[unit * (k - 1) : unit * (k + 1)], "big")

    def release(self) -> None:
        self._bytes.release()
        self._space.release(self._words)
        del self._words


def marked_places(marks: int) -> Iterator[int]:
    """Each j, in ascending order, for which bit 2j is set."""
    while marks:
        lowest = marks & -marks
        yield lowest.bit_length() >> 1
        marks ^= lowest


def _repeated(period: int, width: int) -> int:
    """A 1 every `period` bits, in `width` bits that hold a whole number of periods."""
    return ((1 << width) - 1) // ((1 << period) - 1)
