"""What the drafters share: their interface, and draws that favour boundaries."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator
from itertools import islice
from typing import Any, ClassVar, TypeVar

T = TypeVar("T")
Operation = list[Any]

# A user's structure may allocate by its size, so sizes stay modest.
_SIZES = (8, 63, 64, 65, 257, 4097)
_LENGTHS = (0, 1, 2, 8, 31, 32, 33, 63, 64)


class Dice:
    """Draws made from one function, seeded or Hypothesis's. A draw of 0 gives the simplest outcome."""

    def __init__(self, below: Callable[[int], int]) -> None:
        self.below = below

    def one_in(self, count: int) -> bool:
        return self.below(count) == count - 1

    def choice(self, items: Collection[T]) -> T:
        return next(islice(items, self.below(len(items)), None))

    def end_or_any(self, items: Collection[T]) -> T:
        """The first item, the last, or a random one."""
        return next(islice(items, self.choice((0, len(items) - 1, self.below(len(items)))), None))

    def size(self, least: int = 1) -> int:
        return self.choice(_SIZES) if self.below(4) else least + self.below(8)

    def index(self, limit: int, used: Collection[int] = ()) -> int:
        """A number below `limit`: often a used one or its neighbour, an end, or next to a power of two."""
        kind = self.below(6)
        if kind == 1:
            return limit - 1
        if kind == 2:
            return ((1 << self.below(limit.bit_length())) - self.below(2)) % limit
        if kind > 2 and used:
            return (self.end_or_any(used) + self.choice((0, 0, 0, 1, -1))) % limit
        return self.below(limit)

    def word(self) -> str:
        """0 to 64 bits: often empty, full, all zeros or all ones."""
        length = self.below(65) if self.one_in(3) else self.choice(_LENGTHS)
        return format(self.index(1 << length) | (1 << length), "b")[1:]


class Drafter(ABC):
    """Knows enough of a structure's contents to draw valid ops. It never knows a result."""

    fills_by: ClassVar[str | None] = None
    """The op that adds contents, unless the structure is static."""

    def __init__(self, parameters: dict[str, Any]) -> None:
        self.parameters = parameters
        # Queries on everything that an update has touched. Dicts serve as sets with a fixed order.
        self.probes: dict[tuple[Any, ...], None] = {}

    @staticmethod
    @abstractmethod
    def draw_parameters(dice: Dice) -> dict[str, Any]: ...

    @abstractmethod
    def draw(self, name: str, dice: Dice) -> list[Any]:
        """Valid arguments for an op that `allows` accepts. Nothing changes until `record`."""

    def allows(self, name: str) -> bool:
        return True

    def record(self, op: Operation) -> None:
        """Follow an op. A static structure has nothing to follow."""
        return

    def removals(self) -> Iterator[Operation]:
        """An op for each entry that can be removed now, oldest first."""
        return iter(())

    def watch(self, *probes: tuple[Any, ...]) -> None:
        """Remember queries whose results an update may have changed."""
        self.probes.update(dict.fromkeys(probes))


def set_membership(members: dict[T, None], item: T, present: bool) -> None:
    if present:
        members[item] = None
    else:
        members.pop(item, None)
