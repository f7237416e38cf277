"""Drafters for rank and select, parentheses, the choice dictionary and the array of digits."""

from collections.abc import Iterator
from typing import Any

from bitwitness.generators.dictionaries.drafters import ArrayDrafter
from bitwitness.generators.support.machines.drafter import Dice, Drafter, Operation, set_membership
from bitwitness.model.problems.succinct import NAVIGATION, QUERIED_BIT
from bitwitness.model.problems.traces import unknown_op

_BASES = (2, 3, 5, 10, 255, 256, 257, (1 << 32) + 1, 1 << 64)
_REPEATS = (1, 2, 8, 65)


def _bits(dice: Dice) -> str:
    return "".join(dice.word() * dice.choice(_REPEATS) for _ in range(1 + dice.below(4)))


class RankSelectDrafter(Drafter):
    @staticmethod
    def draw_parameters(dice: Dice) -> dict[str, Any]:
        return {"bits": _bits(dice)}

    def allows(self, name: str) -> bool:
        return name != "get" or bool(self.parameters["bits"])

    def draw(self, name: str, dice: Dice) -> list[Any]:
        bits = self.parameters["bits"]
        match name:
            case "get":
                return [dice.index(len(bits))]
            case "rank" | "rank0":
                return [dice.index(len(bits) + 1)]
            case "select" | "select0":
                count = bits.count("1" if name == "select" else "0")
                return [1 + dice.index(count + 1, (count,))]
        raise unknown_op(name)


class ParensDrafter(Drafter):
    def __init__(self, parameters: dict[str, Any]) -> None:
        super().__init__(parameters)
        self.positions = {bit: [i for i, b in enumerate(parameters["bits"]) if b == bit] for bit in "01"}

    @staticmethod
    def draw_parameters(dice: Dice) -> dict[str, Any]:
        """Any bits, with as many parentheses put before and after as balance them."""
        bits, depth, lowest = _bits(dice) or "1", 0, 0
        for bit in bits:
            depth += 1 if bit == "1" else -1
            lowest = min(lowest, depth)
        return {"bits": "1" * -lowest + bits + "0" * (depth - lowest)}

    def draw(self, name: str, dice: Dice) -> list[Any]:
        if name in NAVIGATION:
            return [dice.index(len(self.positions["1"]))]
        positions = self.positions[QUERIED_BIT[name]]
        return [positions[dice.index(len(positions))]]


class ChoiceDictDrafter(Drafter):
    fills_by = "insert"

    def __init__(self, parameters: dict[str, Any]) -> None:
        super().__init__(parameters)
        self.members: dict[int, None] = {}

    @staticmethod
    def draw_parameters(dice: Dice) -> dict[str, Any]:
        return {"size": dice.size()}

    def draw(self, name: str, dice: Dice) -> list[Any]:
        match name:
            case "choice" | "iterate":
                return []
            case "insert" | "remove" | "contains":
                return [dice.index(self.parameters["size"], self.members)]
        raise unknown_op(name)

    def record(self, op: Operation) -> None:
        if op[0] in ("insert", "remove"):
            set_membership(self.members, op[1], op[0] == "insert")
            self.watch(("choice",), ("iterate",), ("contains", op[1]))

    def removals(self) -> Iterator[Operation]:
        return (["remove", x] for x in self.members)


class BaseArrayDrafter(ArrayDrafter):
    @staticmethod
    def draw_parameters(dice: Dice) -> dict[str, Any]:
        return {"size": dice.size(), "base": dice.choice(_BASES)}

    def value(self, dice: Dice) -> Any:
        return dice.index(self.parameters["base"])

    def blank(self) -> Any:
        return 0
