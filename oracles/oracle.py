"""What every oracle has in common: named rules, and a verdict on any JSON value."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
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
    vertices: Sequence[int] = field(default=(), compare=False)
    """The culprits among the vertices of the first graph, or of the first that `items` names."""
    items: Sequence[int] = field(default=(), compare=False)
    """The culprits among the instance's ops, numbers or graphs, by index."""

    def __str__(self) -> str:
        return f"{self.rule}: {self.message}"


class Undecided(InputError):
    """Raised by a certifier whose search ran out of its budget. The answer is neither right nor wrong."""


class Broken(Exception):
    """Raised by a certifier, with the rule's id less the problem's name, and a `Violation`'s culprits."""

    def __init__(
        self, rule: str, message: str, *, vertices: Sequence[int] = (), items: Sequence[int] = ()
    ) -> None:
        self.rule = rule
        self.message = message
        self.vertices = tuple(vertices)
        self.items = tuple(items)


@dataclass(frozen=True)
class Oracle:
    """A certifier takes a well-typed answer, then the instance's fields as keywords."""

    signature: Signature
    rules: Mapping[str, str] | None
    """What each rule demands. A user's certifier declares none, and may name any."""
    certify: Callable[..., None]
    certify_any_ties: Callable[..., None] | None = None
    """For problems whose answer depends on the order of the adjacency lists."""
    certifier_for: Callable[[Signature], Callable[..., None]] | None = None
    """For a signature under conventions. Each form has its own, since converting can hide a fault."""
    other_answers: str | None = None
    """If several answers can be right: how they may differ from a given one."""

    def under(self, signature: Signature) -> "Oracle":
        """For `self.signature.under(variant)`."""
        certify = self.certify
        if signature.variant.conventions and self.certifier_for is not None:
            certify = self.certifier_for(signature)
        elif signature.variant.ties == "any" and self.certify_any_ties is not None:
            certify = self.certify_any_ties
        changed = (
            signature.conventions[name].other_answers for name in sorted(signature.variant.conventions)
        )
        others = next(filter(None, changed), self.other_answers)
        return replace(self, signature=signature, certify=certify, other_answers=others)

    def judge(self, instance: Instance, answer: Any) -> Violation | None:
        problem = self.signature.name
        try:
            self.certify(self.signature.answer.load(answer), **instance)
        except ShapeError as error:
            return Violation(f"{problem}.malformed", error.sentence("answer"), "malformed")
        except Broken as broken:
            if self.rules is not None and broken.rule not in self.rules:
                raise LookupError(f"{problem} does not declare the rule {broken.rule}") from None
            return Violation(
                f"{problem}.{broken.rule}", broken.message, vertices=broken.vertices, items=broken.items
            )
        return None
