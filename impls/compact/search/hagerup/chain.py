"""N containers, regular or compact, in N digits below 3^q with no bit that tells which is which.

Source: Hagerup, "Fast Breadth-First Search in Still Less Space", arXiv 1812.10950, sections 3.2 and 4.1.
Time: O(1) accesses to the array for each operation.
Space: one `BaseArray`, and five container numbers.

Containers are numbered from 1, and 0 is the null pointer. The left part is the first μ of them, where μ
counts the compact ones, so it has as many regular containers (masters) as the right part has compact ones
(slaves). They are matched in pairs. The fields of a digit, from the low end, by the letters of Figure 1:

    (a) left, regular     its slave    previous, next          the low bits of the content
    (b) right, regular    the content
    (c) left, compact     null         previous, next          the content
    (d) right, compact    its master   the master's top bits   the content

The low bits of (b) may look like a pointer to the left part, but only a slave is pointed back at.
"""

from collections.abc import Iterator

from bitwitness.impls.compact.search.hagerup.containers import Layout
from bitwitness.impls.compact.succinct.base_array import BaseArray
from bitwitness.model.workspace import Workspace

Reading = tuple[bool, int, int, int]
"""Whether a container is compact; its content; its digit; and its partner's digit, if it has a partner."""

_PREVIOUS, _NEXT = 1, 2


class Chain:
    """The containers of `layout`, all compact and white at first, with iteration over those that matter.

    >>> chain = Chain(Workspace(), Layout(1000), 1)
    >>> chain.make_regular(11, 12345)
    >>> chain.read(11)[:2], list(chain.containers())
    ((False, 12345), [11])
    """

    def __init__(self, space: Workspace, layout: Layout, stride: int | None) -> None:
        self.digits = BaseArray(space, "containers", layout.count, layout.base, stride=stride, group=1)
        self.boundary = self._count = layout.count
        """μ."""
        self.first = self.last = self._left_pebble = 0
        self._size, self._start = layout.size, layout.compact_start
        self._pointer_bits, self._pointer_mask = layout.pointer_bits, (1 << layout.pointer_bits) - 1
        self._kept_bits, self._kept_mask = layout.kept_bits, (1 << layout.kept_bits) - 1
        self._master_start = 3 * layout.pointer_bits
        self._header_mask = (1 << self._start) - 1
        self._list_mask = ((1 << self._master_start) - 1) ^ self._pointer_mask
        for index in range(layout.count):
            self.digits[index] = layout.all_white << self._start

    def read(self, number: int) -> Reading:
        digits = self.digits
        digit = digits[number - 1]
        link = digit & self._pointer_mask
        if number <= self.boundary:
            if not link:
                return True, digit >> self._start, digit, 0
            slave = digits[link - 1]
            top = (slave & self._header_mask) >> self._pointer_bits
            return False, (top << self._kept_bits) | (digit >> self._master_start), digit, slave
        if 0 < link <= self.boundary:
            master = digits[link - 1]
            if master & self._pointer_mask == number:
                return True, digit >> self._start, digit, master
        return False, digit, digit, 0

    def write(self, number: int, reading: Reading, content: int) -> None:
        """Replace the content with another of the same form. Nothing may have changed since `reading`."""
        compact, old, digit, slave = reading
        if compact:
            self.digits[number - 1] = (content << self._start) | (digit & self._header_mask)
            if number <= self.boundary:
                if not old >> self._size:
                    if content >> self._size:
                        self._append(number)
                elif not content >> self._size:
                    self._remove(number)
        elif number > self.boundary:
            self.digits[number - 1] = content
        else:
            change = (content & self._kept_mask) - (old & self._kept_mask)
            self.digits[number - 1] = digit + (change << self._master_start)
            if change := (content >> self._kept_bits) - (old >> self._kept_bits):
                self.digits[(digit & self._pointer_mask) - 1] = slave + (change << self._pointer_bits)

    def make_regular(self, number: int, content: int) -> None:
        """Give a compact container a regular content. Container μ passes to the right part."""
        crossing, digits = self.boundary, self.digits
        master, master_content = number, content
        if number > crossing:
            master = self._link(number)
            master_content = self.read(master)[1]
        elif number < crossing and not self.read(number)[1] >> self._size:
            self._append(number)
        compact, crossing_content, digit, partner = self.read(crossing)
        if not compact or crossing_content >> self._size:
            self._remove(crossing)
        self.boundary -= 1
        if not compact:
            digits[crossing - 1] = crossing_content
        if number >= crossing:
            digits[number - 1] = content
        if master == crossing:
            return
        if compact:
            self._match(master, master_content, crossing, crossing_content)
        else:
            self._match(master, master_content, digit & self._pointer_mask, partner >> self._start)

    def make_compact(self, number: int, content: int) -> None:
        """Give a regular container a compact content. Container μ + 1 passes to the left part."""
        crossing, digits = self.boundary + 1, self.digits
        compact, crossing_content, digit, _ = self.read(crossing)
        master, master_content = crossing, crossing_content
        if compact:
            master = digit & self._pointer_mask
            master_content = self.read(master)[1]
        slave, slave_content = number, content
        if number < crossing:
            _, _, digit, partner = self.read(number)
            slave, slave_content = digit & self._pointer_mask, partner >> self._start
            digits[number - 1] = (content << self._start) | (digit & self._list_mask)
            if not content >> self._size:
                self._remove(number)
        self.boundary += 1
        if slave == crossing:
            compact, crossing_content = True, slave_content
        else:
            self._match(master, master_content, slave, slave_content)
        if compact:
            digits[crossing - 1] = crossing_content << self._start
        if not compact or crossing_content >> self._size:
            self._append(crossing)

    def containers(self) -> Iterator[int]:
        """Every container that is regular or has a gray vertex, and the other slaves.

        One pebble walks the iteration list and one the right part, from N down. Each rests on the next
        container to yield, or waits at the end of its list, where containers that cross the boundary
        arrive. While μ moves in one direction only, none is missed and none comes more than twice.
        """
        self._left_pebble, right_pebble = self.first, self._count
        while True:
            if right_pebble > self.boundary:
                right_pebble -= 1
                yield right_pebble + 1
            elif number := self._left_pebble:
                self._left_pebble = self.neighbours(number)[1]
                yield number
            else:
                return

    def neighbours(self, number: int) -> tuple[int, int]:
        """The containers before and after one that is in the iteration list."""
        pointers = (self.digits[number - 1] & self._list_mask) >> self._pointer_bits
        return pointers & self._pointer_mask, pointers >> self._pointer_bits

    def _link(self, number: int) -> int:
        return self.digits[number - 1] & self._pointer_mask

    def _match(self, master: int, regular: int, slave: int, compact: int) -> None:
        digits = self.digits
        pointers = digits[master - 1] & self._list_mask
        digits[master - 1] = ((regular & self._kept_mask) << self._master_start) | pointers | slave
        digits[slave - 1] = (
            (compact << self._start) | ((regular >> self._kept_bits) << self._pointer_bits) | master
        )

    def _point(self, number: int, field: int, target: int) -> None:
        shift = field * self._pointer_bits
        self.digits[number - 1] = (self.digits[number - 1] & ~(self._pointer_mask << shift)) | (
            target << shift
        )

    def _append(self, number: int) -> None:
        self.digits[number - 1] = (self.digits[number - 1] & ~self._list_mask) | (
            self.last << self._pointer_bits
        )
        if self.last:
            self._point(self.last, _NEXT, number)
        else:
            self.first = number
        self.last = number
        self._left_pebble = self._left_pebble or number

    def _remove(self, number: int) -> None:
        before, after = self.neighbours(number)
        if before:
            self._point(before, _NEXT, after)
        else:
            self.first = after
        if after:
            self._point(after, _PREVIOUS, before)
        else:
            self.last = before
        if self._left_pebble == number:
            self._left_pebble = after
