"""What a problem asks: the types of its instances and answers, and which instances are valid."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from bitwitness.model.errors import InputError, ProblemError
from bitwitness.model.shapes import Record, Results, Shape, load_input

# An instance's fields in their in-memory forms. Nothing changes one after it is made.
Instance = dict[str, Any]

# Up to this size a timeout is a finding by itself, so generators keep such instances cheap.
SMALL = 32


@dataclass(frozen=True, kw_only=True)
class Signature:
    name: str
    summary: str
    fields: Record
    answer: Shape
    validate: Callable[[Instance], None]
    """Raises `InputError` for a well-typed instance that the problem does not allow."""
    size: Callable[[Instance], int]
    unit: str
    """What `size` counts, in the plural."""
    weight: Callable[[Instance], tuple[int, ...]]
    """The order that shrinking descends: the size, the count of all items, then tie-breaks."""
    traits: Mapping[str, Callable[[Instance], bool]]
    """Tests for the words of `--without` that apply to this problem."""
    measures: Mapping[str, Callable[[Instance], int]]
    """What a space claim may name, beside the size `n`."""
    other_sizes: Mapping[str, Callable[[Instance], int]] = field(default_factory=dict)
    """What else can make an instance hard, by plural unit. Each is quick to work out."""
    may_backtrack: bool = False
    """Whether right code may search, and so take exponential time on a few instances."""
    collect: Callable[[Iterator[Any]], Any] = list
    """Assembles the answer of a built-in that yields it piece by piece."""
    tally: Callable[[Any], str] | None = None
    """The class of a right answer, where a report should give the split."""

    def load(self, value: Any) -> Instance:
        """A valid instance from its exchange form, or `InputError`."""
        instance: Instance = load_input(self.fields, value, "instance")
        self.validate(instance)
        return instance

    def ops(self, instance: Instance) -> list[list[Any]]:
        """Empty unless the problem is a data structure."""
        return instance[self.answer.of] if isinstance(self.answer, Results) else []

    def allows(self, instance: Instance) -> bool:
        try:
            self.validate(instance)
        except ProblemError:
            raise
        except InputError:
            return False
        return True
