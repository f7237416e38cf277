"""Numbered buffers of at most 2,048 words, so that a structure grows and shrinks without being copied.

Time: O(1) to add or drop a page.
Space: the pages' words, and `PAGE_HEADER_BITS` for each page after the first `UNCHARGED_PAGES`.

The paper's memory is one array that ends at its last word in use. Pages stand for that array. Each is a
Python object with entries in two tables, which is more than O(1) scalars once there are many of them.
"""

from bitwitness.model.workspace import Words, Workspace

LARGEST_PAGE = 2048
UNCHARGED_PAGES = 24
PAGE_HEADER_BITS = 8 * 448


class Pages:
    """The pages of one structure.

    >>> space = Workspace()
    >>> pages = Pages(space, "pages")
    >>> len(pages.add(7, 4)), list(pages.table), space.bits
    (4, [7], 256)
    """

    __slots__ = ("_name", "_space", "table")

    def __init__(self, space: Workspace, name: str) -> None:
        self._space, self._name = space, name
        self.table: dict[int, Words] = {}
        space.charge(name, 0, self.table)

    def add(self, number: int, size: int) -> Words:
        page = self.table[number] = self._space.words(self._name, size)
        if len(self.table) > UNCHARGED_PAGES:
            self._charge_headers()
        return page

    def drop(self, number: int) -> None:
        self._space.release(self.table.pop(number))
        if len(self.table) >= UNCHARGED_PAGES:
            self._charge_headers()

    def release(self) -> None:
        while self.table:
            self._space.release(self.table.popitem()[1])
        self._space.release(self.table)

    def _charge_headers(self) -> None:
        self._space.release(self.table)
        self._space.charge(self._name, PAGE_HEADER_BITS * (len(self.table) - UNCHARGED_PAGES), self.table)
