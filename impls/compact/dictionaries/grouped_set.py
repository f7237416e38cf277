"""A set with O(log log m) ops, as strings of log(1 + m/n) + 8 bits a member beside keys and groups.

Source: Corollary 6.3 of Blandford and Blelloch.
Time: O(1) for membership and for reading data; O(log log m) for a search, to which a finger is of no help;
    O(log log m) expected amortised for an update.
Space: `grouped_set_bits`. A split or a merge also keeps a list of O(log n) members.

The members form groups of g to 4g neighbours, g being within 2 of 2·log n; a sole group may be smaller. Each
group is a red-black tree. Its least member, the leader, is in a van Emde Boas tree, and has the entry
(leader; root - leader, size).

Departures: the trees share one dictionary, because a group alone is too small for quotienting to absorb its
keys. When n has doubled or halved, g moves by 2 and a sweep mends the groups. A leader takes up to
⌈log log m⌉ + 1 entries, at most 7, where the paper counts O(1).
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from bitwitness.impls.compact.dictionaries.differences import join, split
from bitwitness.impls.compact.dictionaries.red_black import LEFT, NONE, RIGHT, Forest, forest_bits
from bitwitness.impls.compact.dictionaries.satellite_data import SatelliteData
from bitwitness.impls.compact.dictionaries.van_emde_boas import VanEmdeBoas
from bitwitness.impls.compact.dictionaries.vld import Dictionary
from bitwitness.impls.compact.support.storage import width_for
from bitwitness.impls.compact.support.traces import replay
from bitwitness.model.problems.contents import Contents
from bitwitness.model.workspace import Workspace

# g is this many times log n. More makes the trees deeper, and fewer makes the leaders cost more.
_GROUP_FACTOR = 2


def _longest(width: int) -> int:
    return 3 * width + 1


def grouped_set_bits(held: Contents, universe: int, *, group: int | None = None) -> float:
    """Without satellite data. Each group has its entry, and its leader's nodes in the van Emde Boas tree."""
    # A sweep starts from groups made for the previous g.
    least = group or _GROUP_FACTOR * max(1, held.entries.bit_length() - 2)
    groups = held.entries // least + 1
    return forest_bits(held.entries, universe) + groups * (8 * width_for(universe) + 60) + 120_000


class Group(NamedTuple):
    """A decoded entry."""

    leader: int
    root: int
    size: int


_NO_GROUP = Group(NONE, NONE, 0)


class GroupedSet:
    """A set of integers below `universe`, empty at first. `group` forces g.

    >>> members = GroupedSet(Workspace(), "members", 2**64, group=1)
    >>> for x in range(0, 100, 10):
    ...     members.insert(x)
    >>> members.delete(20), members.next(10), members.next(90)
    (None, 30, None)
    """

    __slots__ = ("_data", "_forced", "_leaders", "_records", "_top", "forest", "least")

    def __init__(
        self, space: Workspace, name: str, universe: int, *, group: int | None = None, seed: int = 0
    ) -> None:
        if group is not None and group < 1:
            raise ValueError("a group has at least one member")
        width = width_for(universe)
        self._top = 1 << width
        self._forced = group is not None
        self.least = group or _GROUP_FACTOR
        self.forest = Forest(space, name, universe, seed)
        self._leaders = VanEmdeBoas(space, f"{name} leaders", width, seed)
        self._records = Dictionary(space, f"{name} groups", longest=_longest(width), seed=seed)
        self._data = SatelliteData(space, f"{name} data", width, seed)

    def contains(self, x: int) -> bool:
        return x in self.forest

    def insert(self, x: int) -> None:
        if x not in self.forest:
            old = self._at_or_before(x) or self._beside(x, RIGHT) or _NO_GROUP
            leader = old.leader if NONE < old.leader < x else x
            self._update(old.leader, Group(leader, self.forest.insert(old.root, x), old.size + 1))

    def delete(self, x: int) -> None:
        if x in self.forest and (old := self._at_or_before(x)):
            self._data.discard(x)
            root = self.forest.delete(old.root, x)
            leader = self.forest.beyond(root, x, RIGHT) if x == old.leader else old.leader
            self._update(old.leader, Group(leader, root, old.size - 1))

    def next(self, x: int) -> int | None:
        """The least member above x."""
        group = self._at_or_before(x)
        found = self.forest.beyond(group.root, x, RIGHT) if group else NONE
        if found == NONE:
            found = self._leaders.beyond(x, RIGHT)
        return None if found == NONE else found

    def prev(self, x: int) -> int | None:
        """The greatest member below x."""
        group = self._beside(x, LEFT)
        return self.forest.beyond(group.root, x - 1, LEFT) if group else None

    def size(self) -> int:
        return len(self.forest)

    def finger(self, member: int, x: int) -> int | None:
        return self.next(x)

    def put(self, member: int, bits: str) -> None:
        self._data.put(member, bits)

    def get(self, x: int) -> str | None:
        return self._data.get(x) if x in self.forest else None

    def groups(self) -> Iterator[Group]:
        """In order. Each is looked up only when it is asked for."""
        leader = NONE
        while group := self._beside(leader, RIGHT):
            leader = group.leader
            yield group

    def release(self) -> None:
        self.forest.release()
        self._leaders.release()
        self._records.release()
        self._data.release()

    def _at_or_before(self, x: int) -> Group | None:
        return self._beside(x + 1, LEFT)

    def _beside(self, x: int, side: int) -> Group | None:
        leader = self._leaders.beyond(x, side)
        if leader == NONE:
            return None
        data = self._records.get(self._top | leader)
        assert data is not None
        distance, size = split(data)
        return Group(leader, leader + distance - 1, size)

    def _record(self, old_leader: int, group: Group) -> None:
        """Either leader may be `NONE`, for a group that comes or goes."""
        if group.leader != old_leader:
            if old_leader != NONE:
                self._leaders.delete(old_leader)
                self._records.delete(self._top | old_leader)
            if group.leader != NONE:
                self._leaders.insert(group.leader)
        if group.leader != NONE:
            self._records.put(self._top | group.leader, join(group.root - group.leader + 1, group.size))

    def _update(self, old_leader: int, group: Group) -> None:
        """Record a group that has gained or lost a member, and keep all groups to their sizes."""
        self._record(old_leader, group)
        self._mend(group)
        wanted = _GROUP_FACTOR * max(1, len(self.forest).bit_length())
        if not self._forced and not self.least <= wanted <= self.least + _GROUP_FACTOR:
            self.least += _GROUP_FACTOR if wanted > self.least else -_GROUP_FACTOR
            for each in self.groups():
                self._mend(each)

    def _mend(self, group: Group) -> None:
        """Merge a group that is too small with a neighbour, and split one that is too large."""
        most = 4 * self.least
        while 0 < group.size < self.least:
            other = self._beside(group.leader, RIGHT) or self._beside(group.leader, LEFT)
            if other is None:
                return
            lower, upper = sorted((group, other))
            members = [*self.forest.members(lower.root), *self.forest.members(upper.root)]
            self._record(upper.leader, _NO_GROUP)
            # Splitting early after a merge keeps the next split Ω(g) updates away.
            group, most = self._rebuild(lower.leader, members), 3 * self.least
        if group.size > most:
            members = list(self.forest.members(group.root))
            self._rebuild(group.leader, members[: group.size // 2])
            self._rebuild(NONE, members[group.size // 2 :])

    def _rebuild(self, old_leader: int, members: list[int]) -> Group:
        group = Group(members[0], self.forest.rebuild(members), len(members))
        self._record(old_leader, group)
        return group


def grouped_set(
    space: Workspace, universe: int, ops: Iterable[Sequence[Any]], *, group: int | None = None, seed: int = 0
) -> Iterator[Any]:
    members = GroupedSet(space, "trees", universe, group=group, seed=seed)
    yield from replay(
        ops,
        {
            "insert": members.insert,
            "delete": members.delete,
            "contains": members.contains,
            "next": members.next,
            "finger": members.finger,
            "prev": members.prev,
            "size": members.size,
            "put": members.put,
            "get": members.get,
        },
    )
    members.release()
