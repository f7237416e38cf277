"""Regions of words that are compacted a few at a time, in about 1.1 words for each live one.

Source: section 2.4 of Blandford and Blelloch.
Time: O(b) in the worst case to allocate, read or free a region of b words.
Space: the live words, freed ones up to about 1/16 of that (1/5 at worst), and parts of two pages.

Regions lie one after another, each behind a header word that holds its owner and its size. New ones go to
the end. While too much is freed, each freed word pays for a scan of `SCAN_RATE` words from the start, which
copies the live regions to the end and gives back the pages that it has passed.

Departure: a region has one pointer, which its owner redirects as soon as it is copied. So there are no
forwarding pointers, one pass is enough, and the old memory shrinks as the new one grows.
"""

from collections.abc import Iterator

from bitwitness.impls.compact.dictionaries.pages import LARGEST_PAGE, Pages
from bitwitness.model.workspace import Words

SCAN_RATE = 8
# Copying starts when the freed words pass this share of the live ones, and this number.
_FREED_SHARE = 16
_LEAST_FREED = 24
# A new page has this share of the live words.
_PAGE_SHARE = 24
# An address is the number of a page and then an offset. A region may run on into the following pages.
_OFFSET_BITS = 12
_OFFSET = (1 << _OFFSET_BITS) - 1
_SIZE_BITS = 24
_SIZE = (1 << _SIZE_BITS) - 1


class Pool:
    """An allocator whose addresses hold until `compact`. An owner is a positive number, and no address is 0.

    >>> from array import array
    >>> from bitwitness.model.workspace import Workspace
    >>> pool = Pool(Pages(Workspace(), "regions"), least_page=2)
    >>> kept, freed = pool.add(1, array("Q", [5, 6])), pool.add(2, array("Q", range(30)))
    >>> pool.free(freed)
    >>> [(owner, list(pool.read(address))) for owner, address in pool.compact()]
    [(1, [5, 6])]
    """

    __slots__ = ("_end", "_last_page", "_least_page", "_pages", "_start", "_table", "freed", "live", "owed")

    def __init__(self, pages: Pages, least_page: int) -> None:
        """The pool numbers its pages from 1 up."""
        self._pages, self._table, self._least_page = pages, pages.table, least_page
        self._start = self._end = 1 << _OFFSET_BITS
        self.live = self.freed = 0
        # The size of the page that is being filled.
        self._last_page = 0
        # The words that `compact` has to scan.
        self.owed = 0

    def read(self, address: int) -> Words:
        number, offset = address >> _OFFSET_BITS, (address & _OFFSET) + 1
        page = self._table[number]
        size = page[offset - 1] & _SIZE
        words = page[offset : offset + size]
        while len(words) < size:
            number += 1
            words += self._table[number][: size - len(words)]
        return words

    def size(self, address: int) -> int:
        return self._table[address >> _OFFSET_BITS][address & _OFFSET] & _SIZE

    def write(self, address: int, words: Words, skip: int = 0) -> None:
        """Overwrite a region from its word number `skip`."""
        number, offset = address >> _OFFSET_BITS, (address & _OFFSET) + 1 + skip
        page, done = self._table[number], 0
        while offset + len(words) - done > len(page):
            room = len(page) - offset
            if room > 0:
                page[offset:] = words[done : done + room]
                done += room
            number += 1
            page, offset = self._table[number], max(0, -room)
        page[offset : offset + len(words) - done] = words[done:]

    def add(self, owner: int, words: Words) -> int:
        """The address of a new region that holds the words."""
        self.live += 1 + len(words)
        return self._append(owner, words)

    def free(self, address: int) -> None:
        page, offset = self._table[address >> _OFFSET_BITS], address & _OFFSET
        page[offset] = size = page[offset] & _SIZE
        self.live -= 1 + size
        if offset and offset + 1 + size < len(page) and address + 1 + size == self._end:
            # It is the last region, and the next one can take its place.
            self._end = address
        else:
            self.freed += 1 + size
        if self._last_page > 4 * self._least_page and self._last_page > 4 * self.live // _PAGE_SHARE:
            self._close_page()
        if self._is_sparse():
            self.owed += SCAN_RATE * (1 + size)

    def compact(self) -> Iterator[tuple[int, int]]:
        """Do the copying that is owed, and give the owner and the new address of each region that moves."""
        table = self._table
        while self.owed > 0:
            address = self._start
            number, offset = address >> _OFFSET_BITS, address & _OFFSET
            header = table[number][offset]
            owner, length = header >> _SIZE_BITS, 1 + (header & _SIZE)
            self.owed -= length
            if owner:
                yield owner, self._append(owner, self.read(address))
            else:
                self.freed -= length
                if not self._is_sparse():
                    self.owed = 0
            offset += length
            while offset and offset >= len(table[number]):
                offset -= len(table[number])
                self._pages.drop(number)
                number += 1
            self._start = (number << _OFFSET_BITS) | offset

    def _is_sparse(self) -> bool:
        return self.freed > max(self.live // _FREED_SHARE, _LEAST_FREED)

    def _append(self, owner: int, words: Words) -> int:
        address = self._end
        number, offset = address >> _OFFSET_BITS, address & _OFFSET
        page = self._table[number] if offset else self._new_page(number)
        page[offset] = (owner << _SIZE_BITS) | len(words)
        offset += 1 + len(words)
        if offset < len(page):
            page[offset - len(words) : offset] = words
            self._end += 1 + len(words)
            return address
        while offset > len(page):
            offset -= len(page)
            number += 1
            page = self._new_page(number)
        self._end = (number << _OFFSET_BITS) | offset if offset < len(page) else (number + 1) << _OFFSET_BITS
        self.write(address, words)
        return address

    def _new_page(self, number: int) -> Words:
        self._last_page = min(max(self.live // _PAGE_SHARE, self._least_page), LARGEST_PAGE)
        return self._pages.add(number, self._last_page)

    def _close_page(self) -> None:
        """Count the rest of a page as freed, because the pool has become too small to keep it."""
        number, offset = self._end >> _OFFSET_BITS, self._end & _OFFSET
        if offset:
            self._table[number][offset] = self._last_page - offset - 1
            self.freed += self._last_page - offset
            self._end = (number + 1) << _OFFSET_BITS
        self._last_page = 0
