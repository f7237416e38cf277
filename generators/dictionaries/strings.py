"""What the array and the dictionary share: bit strings written under an index or a key."""

from collections.abc import Callable, Sequence
from typing import Any

from bitwitness.generators.dictionaries.scripts import SCRIPTS, Script, T, Trace, any_order
from bitwitness.generators.dictionaries.values import (
    WORD_BITS,
    any_word,
    extreme_word,
    long_word,
    short_word,
    word_of_length,
)
from bitwitness.generators.rng import Rng

Words = Callable[[Rng], str]

WORD_STYLES: tuple[Words, ...] = (any_word, any_word, short_word, long_word, extreme_word)


class StringTrace(Trace[T]):
    """Each `add` draws new data, so adding a present item overwrites it."""

    write_op: str

    def __init__(self, rng: Rng, words: Words, **parameters: Any) -> None:
        super().__init__(rng, **parameters)
        self._words = words

    def write(self, item: T, data: str) -> None:
        self.ops.append([self.write_op, item, data])

    def add(self, item: T) -> None:
        self.write(item, self._words(self.rng))

    def look(self, item: T) -> None:
        self.ops.append(["get", item])


def _grow_and_shrink(trace: Trace[T], items: Sequence[T], n: int) -> None:
    """The strings swell to a word and shrink to nothing together, which splits and merges blocks."""
    assert isinstance(trace, StringTrace)
    rng = trace.rng
    step = rng.choice((1, 7, 16, 32, 64))
    items = items[: 2 + len(items) * step // WORD_BITS]
    phase = rng.choice((0, step, WORD_BITS - step, WORD_BITS))
    while len(trace.ops) < 2 * n:
        for item in any_order(items, rng):
            trace.write(item, word_of_length(abs((phase + WORD_BITS) % (2 * WORD_BITS) - WORD_BITS), rng))
            if rng.chance(0.3):
                trace.look(rng.choice(items))
        trace.review(items)
        phase += step


STRING_SCRIPTS: dict[str, Script] = {**SCRIPTS, "grow and shrink": _grow_and_shrink}
