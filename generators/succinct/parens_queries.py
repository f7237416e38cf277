"""Which queries to ask of balanced parentheses, by position or by node."""

from collections.abc import Sequence
from functools import cached_property

from bitwitness.generators.rng import Rng
from bitwitness.generators.succinct.counts import Counts
from bitwitness.generators.support.traces.sources import Ops
from bitwitness.model.problems.succinct import NAVIGATION, QUERIED_BIT
from bitwitness.model.signature import Instance


class Queries:
    """The offered queries of one string."""

    def __init__(self, text: str, offered: Sequence[str]) -> None:
        self._text = text
        self._matches: dict[int, int] = {}
        self._by_position = {
            bit: [name for name in offered if QUERIED_BIT.get(name) == bit] for bit in ("0", "1")
        }
        self._by_node = [name for name in offered if name in NAVIGATION]

    @cached_property
    def _openings(self) -> Counts:
        return Counts(self._text, "1")

    def _match(self, position: int) -> int:
        if position not in self._matches:
            self._matches[position] = self._search(position)
        return self._matches[position]

    def _search(self, position: int) -> int:
        """With k pairs still open, the match is at least k bits away, so those are counted in one step."""
        opens = self._text[position] == "1"
        at, unclosed = position, 1
        while unclosed:
            stretch = (at + 1, at + 1 + unclosed) if opens else (at - unclosed, at)
            at += unclosed if opens else -unclosed
            unclosed = 2 * self._text.count(self._text[position], *stretch)
        return at

    def _on_node(self, opening: int) -> Ops:
        node = self._openings.before(opening)
        return [[name, node] for name in self._by_node]

    def _own(self, position: int) -> Ops:
        return [[name, position] for name in self._by_position[self._text[position]]]

    def every(self) -> Ops:
        ops = [op for position in range(len(self._text)) for op in self._own(position)]
        return ops + [[name, node] for node in range(len(self._text) // 2) for name in self._by_node]

    def at(self, *positions: int) -> Ops:
        """About the pairs with an end at these positions. An end with no query gives way to the other."""
        ops: Ops = []
        for position in positions:
            if 0 <= position < len(self._text):
                ops += self._own(position) or self._own(self._match(position))
                if self._by_node:
                    ops += self._on_node(position if self._text[position] == "1" else self._match(position))
        return ops

    def one_at(self, position: int, rng: Rng) -> Ops:
        """Empty only if no query is offered."""
        ops = self.at(position)
        return [rng.choice(ops)] if ops else []


def restate(instance: Instance, offered: Sequence[str], rng: Rng) -> Ops:
    """A query that is not offered makes way for one that is. Only queries by position are ever withheld."""
    queries = Queries(str(instance["bits"]), offered)
    return [
        new for op in instance["ops"] for new in ([op] if op[0] in offered else queries.one_at(op[1], rng))
    ]
