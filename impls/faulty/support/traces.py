"""Runs an op trace on a structure whose methods are named after its ops."""

from collections.abc import Iterator
from typing import Any, ClassVar

from bitwitness.model.implementation import unknown_op

Ops = list[list[Any]]


class Structure:
    """A subclass has a method for each name in `OPS`. A fault overrides some of them."""

    OPS: ClassVar[tuple[str, ...]]

    def replay(self, ops: Ops) -> Iterator[Any]:
        for op in ops:
            if op[0] not in self.OPS:
                raise unknown_op(op)
            yield getattr(self, op[0])(*op[1:])
