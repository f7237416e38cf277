"""What a problem asks: the types of its instances and answers, and which instances are valid."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from bitwitness.model.errors import InputError, ProblemError
from bitwitness.model.integers import largest_integer
from bitwitness.model.shapes import Choice, Record, Results, Shape, Tagged, Trace, load_input
from bitwitness.model.variant import EVERYTHING, Variant

# An instance's fields in their in-memory forms. Nothing changes one after it is made.
Instance = dict[str, Any]
Solve = Callable[[Instance], Any]

# Up to this size a timeout is a finding by itself, so generators keep such instances cheap.
SMALL = 32


def _fits(instance: Instance, int_bits: int) -> bool:
    return largest_integer(instance) >> int_bits == 0


@dataclass(frozen=True, kw_only=True)
class Convention:
    """Another customary way to count or to answer.

    A problem's conventions must combine in any order, unless they exclude each other.
    """

    summary: str
    """It completes the sentence "the candidate ..."."""
    signature: Callable[["Signature"], "Signature"]
    """The types and the validity test in the candidate's terms."""
    answer: Callable[[Instance, Solve], Any]
    """A right JSON answer in the candidate's terms, from its instance and a solver in the standard ones."""
    posed: Callable[[Instance], Instance] | None = None
    """If instances differ: a standard one in the candidate's terms, less any op that has no counterpart."""
    standard: Callable[[Instance], Instance] | None = None
    """The way back, which loses nothing."""
    other_answers: str | None = None
    """How right answers may differ, if the convention changes that."""
    excludes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Range:
    """Values past the usual ones, such as longer strings, that only a word of `--include` lets through."""

    summary: str
    """It completes the sentence "with the word, ..."."""
    is_used: Callable[[Instance], bool]
    removed: Callable[["Signature"], "Signature"] = lambda signature: signature
    """The signature with shapes that hold only the usual values."""


@dataclass(frozen=True, kw_only=True)
class Signature:
    """Its shapes hold every op, code and range of the problem. `narrowed` gives its variant's alone."""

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
    """Tests for the words of `--without` that apply to this problem, other than its ops."""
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
    optional: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """For each word of `--include`: the ops or codes that only it lets reach a candidate."""
    ranges: Mapping[str, Range] = field(default_factory=dict)
    """For those words of `optional` that bring further values."""
    on_request: frozenset[str] = frozenset()
    """Those words that a user's code gets only if an option names them, whatever methods it has."""
    conventions: Mapping[str, Convention] = field(default_factory=dict)
    fits: Callable[[Instance, int], bool] = _fits
    """Whether a candidate with integers of so many bits can take the instance."""
    variant: Variant = field(default_factory=Variant)

    def load(self, value: Any) -> Instance:
        """A valid instance from its exchange form, or `InputError`."""
        instance: Instance = load_input(self.fields, value, "instance")
        self.validate(instance)
        return instance

    def allows(self, instance: Instance) -> bool:
        try:
            self.validate(instance)
        except ProblemError:
            raise
        except InputError:
            return False
        return True

    @property
    def op_names(self) -> list[str]:
        """Empty unless the problem is a data structure."""
        return list(self.answer.by_op) if isinstance(self.answer, Results) else []

    def ops(self, instance: Instance) -> list[list[Any]]:
        return instance[self.answer.of] if isinstance(self.answer, Results) else []

    def names_in(self, instance: Instance) -> set[str]:
        """The ops and codes that the instance uses."""
        return {op[0] for op in self.ops(instance)} | {instance[name] for name in self.fields.named(Choice)}

    def withheld(self, variant: Variant) -> dict[str, str]:
        """The ops and codes that must not reach the candidate, each with the option that says so."""
        not_included = {
            name: f"lack of --include {word}"
            for word, names in self.optional.items()
            if not variant.includes(word)
            for name in names
        }
        return not_included | {op: f"--without {op}" for op in self.op_names if op in variant.without_ops}

    def lacking(self, variant: Variant, instance: Instance) -> dict[str, str]:
        """The ops, codes and ranges that the instance uses and the variant withholds, with the options."""
        withheld = self.withheld(variant) if self.optional or variant.without_ops else {}
        names = withheld.keys() & self.names_in(instance) if withheld else ()
        return {name: withheld[name] for name in names} | {
            word: f"lack of --include {word}"
            for word, values in self.ranges.items()
            if not variant.includes(word) and values.is_used(instance)
        }

    def without_ranges(self, words: Iterable[str]) -> "Signature":
        signature = self
        for word in words:
            signature = self.ranges[word].removed(signature)
        return signature

    def under(self, variant: Variant) -> "Signature":
        """In the variant's conventions. It keeps only the terms that this problem has a choice in."""
        include = self.optional.keys() if EVERYTHING in variant.include else variant.include
        own = replace(
            variant,
            include=frozenset(include & self.optional.keys()),
            without_ops=variant.without_ops & frozenset(self.op_names),
            conventions=variant.conventions & frozenset(self.conventions),
        )
        signature = replace(self, variant=own)
        for name in sorted(own.conventions):
            if clash := own.conventions.intersection(self.conventions[name].excludes):
                raise InputError(f"give the convention {name} or {min(clash)}, not both")
            signature = self.conventions[name].signature(signature)
        return signature

    def narrowed(self) -> "Signature":
        """With shapes that lack the withheld ops, codes and ranges, for whatever is built from shapes."""
        withheld = self.withheld(self.variant)
        usual = self.without_ranges(word for word in self.ranges if not self.variant.includes(word))
        fields, answer = dict(usual.fields.fields), usual.answer
        for name, shape in fields.items():
            if isinstance(shape, Choice) and withheld.keys() & shape.words:
                fields[name] = Choice(tuple(word for word in shape.words if word not in withheld))
            elif isinstance(shape, Trace):
                kept = [op for op in shape.results if op not in withheld]
                results = {op: shape.results[op] for op in kept}
                fields[name] = Trace(Tagged({op: shape.item.arguments[op] for op in kept}), results)
                answer = Results(results, of=name)
        return replace(self, fields=Record(fields), answer=answer)

    def posed(self, instance: Instance) -> Instance:
        """A standard instance in the terms of the variant's conventions."""
        for name in sorted(self.variant.conventions):
            instance = (self.conventions[name].posed or dict)(instance)
        return instance

    def standard(self, instance: Instance) -> Instance:
        for name in sorted(self.variant.conventions, reverse=True):
            instance = (self.conventions[name].standard or dict)(instance)
        return instance
