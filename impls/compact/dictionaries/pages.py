"""Numbered buffers of at most 2,048 words, so that a structure grows and shrinks without being copied.

Time: O(1) to add or drop a page.
Space: the pages' words, and `PAGE_HEADER_BITS` for each page after a workspace's first `UNCHARGED_PAGES`.

The paper's memory is one array that ends at its last word in use. Pages stand for that array. Each is a
Python object with entries in two tables, which is more than O(1) scalars once there are many of them.
"""

from weakref import WeakKeyDictionary

from bitwitness.model.workspace import Words, Workspace

LARGEST_PAGE = 2048
UNCHARGED_PAGES = 24
PAGE_HEADER_BITS = 8 * 448
# The allowance also covers the two structures of one dictionary. Each further one counts as so many pages.
_FREE_STRUCTURES, _PAGES_FOR_A_STRUCTURE = 2, 4


class _Headers:
    """The count of a workspace's pages. Its structures share it, as they share the audit's allowance."""

    __slots__ = ("count", "structures")

    def __init__(self) -> None:
        self.count = self.structures = 0

    def change(self, space: Workspace, name: str, pages: int) -> None:
        if self.count > UNCHARGED_PAGES:
            space.release(self)
        self.count += pages
        if self.count > UNCHARGED_PAGES:
            space.charge(name, PAGE_HEADER_BITS * (self.count - UNCHARGED_PAGES), self)


_HEADERS: WeakKeyDictionary[Workspace, _Headers] = WeakKeyDictionary()


class Pages:
    """The pages of one structure.

    >>> space = Workspace()
    >>> pages = Pages(space, "pages")
    >>> len(pages.add(7, 4)), list(pages.table), space.bits
    (4, [7], 256)
    """

    __slots__ = ("_headers", "_name", "_own", "_space", "table")

    def __init__(self, space: Workspace, name: str) -> None:
        self._space, self._name = space, name
        self.table: dict[int, Words] = {}
        self._headers = _HEADERS.setdefault(space, _Headers())
        self._headers.structures += 1
        self._own = _PAGES_FOR_A_STRUCTURE if self._headers.structures > _FREE_STRUCTURES else 0
        self._headers.change(space, name, self._own)

    def add(self, number: int, size: int) -> Words:
        page = self.table[number] = self._space.words(self._name, size)
        self._headers.change(self._space, self._name, 1)
        return page

    def drop(self, number: int) -> None:
        self._space.release(self.table.pop(number))
        self._headers.change(self._space, self._name, -1)

    def release(self) -> None:
        self._headers.structures -= 1
        self._headers.change(self._space, self._name, -len(self.table) - self._own)
        while self.table:
            self._space.release(self.table.popitem()[1])
