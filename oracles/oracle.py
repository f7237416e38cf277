"""What every oracle has in common: named rules, and a verdict on any JSON value."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from bitwitness.model.errors import InputError
from bitwitness.model.shapes import ShapeError
from bitwitness.model.signature import Instance, Signature


@dataclass(frozen=True)
class Violation:
    """Why an answer is not right: a stable rule id, and a sentence that names the culprit."""

    rule: str
    message: str
    kind: str = "wrong"

    def __str__(self) -> str:
        return f"{self.rule}: {self.message}"


class Undecided(InputError):
    """Raised by a certifier whose search ran out of its budget. The answer is neither right nor wrong."""


class Broken(Exception):
    """Raised by a certifier, with the rule's id less the problem's name."""

    def __init__(self, rule: str, message: str) -> None:
        self.rule = rule
        self.message = message


@dataclass(frozen=True)
class Oracle:
    """A certifier takes a well-typed answer, then the instance's fields as keywords."""

    signature: Signature
    rules: Mapping[str, str]
    """What each rule demands."""
    certify: Callable[..., None]
    certify_any_ties: Callable[..., None] | None = None
    """For problems whose answer depends on the order of the adjacency lists."""
    other_answers: str | None = None
    """If several answers can be right: how they may differ from a given one."""

    def judge(self, instance: Instance, answer: Any, *, any_ties: bool = False) -> Violation | None:
        problem = self.signature.name
        certify = (any_ties and self.certify_any_ties) or self.certify
        try:
            certify(self.signature.answer.load(answer), **instance)
        except ShapeError as error:
            return Violation(f"{problem}.malformed", error.sentence("answer"), "malformed")
        except Broken as broken:
            if broken.rule not in self.rules:
                raise LookupError(f"{problem} does not declare the rule {broken.rule}") from None
            return Violation(f"{problem}.{broken.rule}", broken.message)
        return None
