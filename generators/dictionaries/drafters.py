"""Drafters for the variable-bit-length array and dictionary, and their four applications."""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations
from typing import Any

from bitwitness.generators.support.machines.drafter import Dice, Drafter, Operation, set_membership
from bitwitness.model.problems.dictionaries import DIMENSIONS, MAX_UNIVERSE
from bitwitness.model.problems.traces import unknown_op

_UNIVERSES = (1 << 16, (1 << 32) + 1, 1 << 63, MAX_UNIVERSE)
_SLOT_COUNTS = (2, 0, 1, 3, 64, 65)


class ArrayDrafter(Drafter):
    fills_by = "set"

    def __init__(self, parameters: dict[str, Any]) -> None:
        super().__init__(parameters)
        self.used: dict[int, None] = {}

    @staticmethod
    def draw_parameters(dice: Dice) -> dict[str, Any]:
        return {"size": dice.size()}

    def draw(self, name: str, dice: Dice) -> list[Any]:
        index = dice.index(self.parameters["size"], self.used)
        match name:
            case "set":
                return [index, self.value(dice)]
            case "get":
                return [index]
        raise unknown_op(name)

    def value(self, dice: Dice) -> Any:
        return dice.word()

    def blank(self) -> Any:
        return ""

    def record(self, op: Operation) -> None:
        if op[0] == "set":
            set_membership(self.used, op[1], op[2] != self.blank())
            self.watch(("get", op[1]), ("get", (op[1] + 1) % self.parameters["size"]))

    def removals(self) -> Iterator[Operation]:
        return (["set", index, self.blank()] for index in self.used)


class DictionaryDrafter(Drafter):
    fills_by = "put"

    def __init__(self, parameters: dict[str, Any]) -> None:
        super().__init__(parameters)
        self.keys: dict[str, None] = {}

    @staticmethod
    def draw_parameters(dice: Dice) -> dict[str, Any]:
        return {}

    def draw(self, name: str, dice: Dice) -> list[Any]:
        if self.keys and not dice.one_in(3):
            key = dice.end_or_any(self.keys)
            if dice.one_in(2):
                flipped = ("1" if key[:1] == "0" else "0") + key[1:]
                key = dice.choice((f"0{key}", f"{key}0", key[1:], key[:-1], key.lstrip("0"), flipped))[:64]
        else:
            key = dice.word()
        match name:
            case "put":
                return [key, dice.word()]
            case "get" | "delete":
                return [key]
        raise unknown_op(name)

    def record(self, op: Operation) -> None:
        if op[0] in ("put", "delete"):
            set_membership(self.keys, op[1], op[0] == "put")
            self.watch(("get", op[1]))

    def removals(self) -> Iterator[Operation]:
        return (["delete", key] for key in self.keys)


class GraphDrafter(Drafter):
    fills_by = "add"

    def __init__(self, parameters: dict[str, Any]) -> None:
        super().__init__(parameters)
        self.heads: dict[int, dict[int, None]] = {}

    @staticmethod
    def draw_parameters(dice: Dice) -> dict[str, Any]:
        return {"size": dice.size(2)}

    def allows(self, name: str) -> bool:
        return name != "next" or any(self.heads.values())

    def draw(self, name: str, dice: Dice) -> list[Any]:
        size = self.parameters["size"]
        u = dice.index(size, self.heads)
        match name:
            case "neighbors" | "first":
                return [u]
            case "next":
                return list(dice.end_or_any([(u, v) for u, heads in self.heads.items() for v in heads]))
            case "add" | "delete" | "adjacent":
                v = dice.index(size, self.heads.get(u) or (u,))
                if v == u:
                    v = (u + 1) % size
                return [v, u] if dice.one_in(8) else [u, v]
        raise unknown_op(name)

    def record(self, op: Operation) -> None:
        if op[0] in ("add", "delete"):
            _, u, v = op
            set_membership(self.heads.setdefault(u, {}), v, op[0] == "add")
            self.watch(("neighbors", u), ("adjacent", u, v), ("adjacent", v, u))

    def removals(self) -> Iterator[Operation]:
        return (["delete", u, v] for u, heads in self.heads.items() for v in heads)


class OrderedSetDrafter(Drafter):
    fills_by = "insert"

    def __init__(self, parameters: dict[str, Any]) -> None:
        super().__init__(parameters)
        self.members: dict[int, None] = {}

    @staticmethod
    def draw_parameters(dice: Dice) -> dict[str, Any]:
        return {"universe": dice.choice(_UNIVERSES) if dice.one_in(3) else dice.size()}

    def allows(self, name: str) -> bool:
        return name != "finger" or bool(self.members)

    def draw(self, name: str, dice: Dice) -> list[Any]:
        members = sorted(self.members)
        x = dice.index(self.parameters["universe"], members)
        match name:
            case "finger":
                return [dice.end_or_any(members), x]
            case "insert" | "delete" | "contains" | "next" | "prev" | "rank":
                return [x]
            case "size":
                return []
            case "select":
                return [1 + dice.index(len(members) + 1, (len(members),))]
        raise unknown_op(name)

    def record(self, op: Operation) -> None:
        if op[0] in ("insert", "delete"):
            set_membership(self.members, op[1], op[0] == "insert")
            self.watch(("contains", op[1]), ("next", op[1]), ("next", max(op[1] - 1, 0)))

    def removals(self) -> Iterator[Operation]:
        return (["delete", x] for x in sorted(self.members))


class TreeDrafter(Drafter):
    fills_by = "attach"

    def __init__(self, parameters: dict[str, Any]) -> None:
        super().__init__(parameters)
        self.slots: list[int] = parameters["slots"]
        self.root: int = parameters["root"]
        self.place: dict[int, tuple[int, int]] = {}

    @staticmethod
    def draw_parameters(dice: Dice) -> dict[str, Any]:
        """Two labels and a slot at the root leave every op some valid arguments, whatever the tree."""
        n = min(dice.size(2), 257)
        pattern = [dice.choice(_SLOT_COUNTS) for _ in range(1 + dice.below(5))]
        slots, root = (pattern * n)[:n], dice.index(n)
        slots[root] = slots[root] or 1
        return {"slots": slots, "root": root}

    def draw(self, name: str, dice: Dice) -> list[Any]:
        inside = [self.root, *self.place]
        outside = [v for v in range(len(self.slots)) if v != self.root and v not in self.place]
        match name:
            case "attach":
                return self._draw_attachment(inside, outside, dice)
            case "detach":
                leaves = self._leaves()
                return [dice.end_or_any(outside if not leaves or (outside and dice.one_in(4)) else leaves)]
            case "child":
                parent = self._draw_parent(inside + outside if dice.one_in(4) else inside, dice)
                return [parent, dice.index(self.slots[parent], self._occupants(parent))]
            case "parent":
                return [dice.index(len(self.slots), inside)]
        raise unknown_op(name)

    def _draw_attachment(self, inside: list[int], outside: list[int], dice: Dice) -> list[Any]:
        """If the slot is taken or no node is left, it repeats an attachment, which is valid too."""
        parent = self._draw_parent(inside, dice)
        slot, occupants = dice.index(self.slots[parent]), self._occupants(parent)
        if slot in occupants:
            return [parent, slot, occupants[slot]]
        if outside:
            return [parent, slot, dice.end_or_any(outside)]
        node = dice.choice(self.place)
        return [*self.place[node], node]

    def _draw_parent(self, nodes: list[int], dice: Dice) -> int:
        return dice.end_or_any([v for v in nodes if self.slots[v]])

    def _occupants(self, parent: int) -> dict[int, int]:
        """The node in each of the parent's slots that has one."""
        return {slot: v for v, (above, slot) in self.place.items() if above == parent}

    def _leaves(self) -> list[int]:
        parents = {parent for parent, _ in self.place.values()}
        return [v for v in self.place if v not in parents]

    def record(self, op: Operation) -> None:
        if op[0] == "attach":
            self.place[op[3]] = op[1], op[2]
            self.watch(("child", op[1], op[2]), ("parent", op[3]), ("parent", op[1]))
        elif op[0] == "detach":
            self.place.pop(op[1], None)

    def removals(self) -> Iterator[Operation]:
        return (["detach", leaf] for leaf in self._leaves())


class MeshDrafter(Drafter):
    fills_by = "insert"

    def __init__(self, parameters: dict[str, Any]) -> None:
        super().__init__(parameters)
        self.dimension: int = parameters["dimension"]
        self.simplices: dict[tuple[int, ...], None] = {}
        self.on_face: Counter[tuple[int, ...]] = Counter()

    @staticmethod
    def draw_parameters(dice: Dice) -> dict[str, Any]:
        dimension = dice.choice(DIMENSIONS)
        return {"dimension": dimension, "size": dice.size(dimension + 1)}

    def draw(self, name: str, dice: Dice) -> list[Any]:
        match name:
            case "insert" | "delete":
                count = self.dimension + 1
            case "find":
                count = self.dimension
            case _:
                raise unknown_op(name)
        corners = self._draw_simplex(dice, to_insert=name == "insert")
        return [[corners.pop(dice.below(len(corners))) for _ in range(count)]]

    def _draw_simplex(self, dice: Dice, *, to_insert: bool) -> list[int]:
        """Most often one that is present, or shares a face with one that is."""
        size, corners = self.parameters["size"], []
        if self.simplices and not dice.one_in(4):
            corners = list(dice.end_or_any(self.simplices))
            if dice.below(4) < (3 if to_insert else 1):
                del corners[dice.below(len(corners))]
        while len(corners) <= self.dimension:
            vertex = dice.index(size, corners)
            while vertex in corners:
                vertex = (vertex + 1) % size
            corners.append(vertex)
        if to_insert and any(self.on_face[face] == 2 for face in self._faces(corners)):
            corners = list(dice.choice(self.simplices))
        return corners

    def _faces(self, corners: list[int]) -> Iterator[tuple[int, ...]]:
        return combinations(sorted(corners), self.dimension)

    def record(self, op: Operation) -> None:
        if op[0] in ("insert", "delete"):
            simplex, inserts = tuple(sorted(op[1])), op[0] == "insert"
            for face in self._faces(op[1]):
                self.on_face[face] += inserts - (simplex in self.simplices)
                self.watch(("find", face))
            set_membership(self.simplices, simplex, inserts)

    def removals(self) -> Iterator[Operation]:
        return (["delete", [*rest, first]] for first, *rest in self.simplices)
