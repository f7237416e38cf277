"""The one value that holds all there is to know about a problem."""

import copy
import os
import sys
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Self

from bitwitness.catalog import defining
from bitwitness.catalog.user_code import UserFunction
from bitwitness.generators.supply import Supply
from bitwitness.generators.support.conventions import supply_under
from bitwitness.model.errors import InputError, brief
from bitwitness.model.shapes import Shape
from bitwitness.model.signature import Signature
from bitwitness.model.variant import Variant
from bitwitness.oracles.oracle import Oracle

_Function = Callable[..., Any]


class Problem:
    """A problem of your own, which goes wherever the name of a built-in one does.

    `fields` and `answer` are made of `bitwitness.shapes`. Your functions take the fields as keywords, in the
    form that a candidate gets. Give `certify`, `reference` or both; the rest is optional.

    - `certify(answer, **fields)` returns None or True if the answer is right, and otherwise False, a
      sentence or a `Violation`.
    - `reference(**fields)` returns a right answer. For a field of ops it may be a class with their methods.
    - `valid(**fields)` tells whether an instance is allowed.
    - `sources` names functions `(size, random)` that each return an instance, as a dict.
    - `moves` are functions `(**fields)` that each yield simpler instances.
    - `picture(answer, **fields)` returns text or a `Graph` for the HTML report.
    - `max_size` caps generated instances, for the sake of your functions' time.

    >>> from bitwitness import check, shapes
    >>> fields = {"values": shapes.list_of(shapes.integer(0, 9))}
    >>> total = Problem("total", fields=fields, answer=shapes.integer(), reference=lambda values: sum(values))
    >>> check(total, lambda values: sum(set(values)), cases=200).findings[0].instance
    {'values': [1, 1]}
    """

    def __init__(
        self,
        name: str,
        *,
        fields: Mapping[str, Shape] | Signature,
        answer: Shape | None = None,
        certify: _Function | Oracle | None = None,
        reference: _Function | None = None,
        valid: _Function | None = None,
        sources: Mapping[str, _Function] | Supply | None = None,
        moves: Sequence[_Function] = (),
        picture: _Function | None = None,
        summary: str = "",
        max_size: int = 4_098,
    ) -> None:
        # Each of the three parts is derived from the shapes, unless it is given whole, as a built-in's are.
        self.name = name
        self.is_built_in = isinstance(fields, Signature)
        self.picture = None if picture is None else UserFunction(name, "picture", picture)
        try:
            signature = fields
            if not isinstance(signature, Signature):
                signature = defining.signature_from(name, summary, fields, answer, valid)
            self.signature = signature
            self.reference = None if reference is None else defining.reference_from(signature, reference)
            if not isinstance(certify, Oracle):
                certify = defining.oracle_from(signature, certify, self.reference)
            self.oracle = certify
            if not isinstance(sources, Supply):
                sources = defining.supply_from(signature, sources or {}, moves, max_size)
            self.supply = sources
            if self.picture is not None:
                self.picture.require_takes("answer", keywords=list(signature.fields.fields))
        except InputError as error:
            raise InputError(f"in the problem {brief(name)}, {error}") from None
        self._original = self
        self._defined_in = sys._getframe(1).f_globals
        self._loaded_from: str | None = None

    def __repr__(self) -> str:
        return f"<Problem {self.name}>"

    def under(self, variant: Variant) -> "Problem":
        """The same problem, posed and judged on other terms."""
        posed = copy.copy(self._original)
        posed.signature = posed.signature.under(variant)
        posed.oracle = posed.oracle.under(posed.signature)
        posed.supply = supply_under(posed.supply, posed.signature)
        return posed

    @property
    def variant(self) -> Variant:
        return self.signature.variant

    def loaded_from(self, target: str) -> Self:
        located = copy.copy(self)
        located._original, located._loaded_from = located, target
        return located

    @property
    def source_file(self) -> str:
        return str(self._defined_in.get("__file__") or "")

    @property
    def definition(self) -> str | None:
        """None for a built-in. Otherwise the `FILE.py:NAME` that loads it, or "" if nothing can."""
        if self.is_built_in or self._loaded_from is not None:
            return self._loaded_from
        names = [name for name, value in self._defined_in.items() if value is self._original]
        file = self.source_file
        if not names or not file.endswith(".py"):
            return ""
        module = self._defined_in["__name__"]
        is_in_package = self._defined_in.get("__package__") and module != "__main__"
        return f"{module if is_in_package else os.path.relpath(file)}:{names[0]}"
