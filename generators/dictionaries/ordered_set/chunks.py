"""Members of an ordered set that fill, crowd or scatter over chunks of the universe.

Roaring bitmaps and tries keep a container for each chunk, and choose its form by its members and its runs.
"""

from collections.abc import Sequence

from bitwitness.generators.dictionaries import growth
from bitwitness.generators.dictionaries.scripts import TraceWriter
from bitwitness.generators.rng import Rng
from bitwitness.generators.support.traces.orders import shuffled

CHUNK = 1 << 16
PLACES = ("first", "middle", "last")

_STRETCH = 2_048


def by_stretches(members: Sequence[int], rng: Rng) -> list[int]:
    """Random within each stretch and rising overall, so that a sorted array has little to move."""
    return [x for at in range(0, len(members), _STRETCH) for x in shuffled(members[at : at + _STRETCH], rng)]


def block(length: int, place: str, universe: int, shift: int = 0) -> range:
    """An aligned block, moved by `shift` towards the middle. The middle one begins at the sign bit."""
    count = universe // length
    if place == "last":
        first = (count - 1) * length - shift
    else:
        first = (count // 2 * length if place == "middle" else 0) + shift
    return range(first, first + length)


def fill_and_drain(
    trace: TraceWriter[int], universe: int, members: range, coming: Sequence[int], leaving: Sequence[int]
) -> None:
    """Queries from both sides when one short of full, full, down to one member, and empty again."""
    rng, length = trace.rng, len(members)
    first, last = members[0], members[-1]
    outside = [x for x in (first - 1, last + 1) if 0 <= x < universe]
    # Neighbours touch the block, or lie deep in the adjacent chunks.
    reach = rng.choice((1, 2, length // 2 + 1))
    neighbours = [x for x in (first - reach, last + reach) if 0 <= x < universe]
    edges = [first, members[length // 2], last, *outside]

    def probe(item: int) -> None:
        for x in (item, *edges):
            trace.query_fully(x)
        trace.query_edges()

    trace.add_all(neighbours)
    growth.fill(trace, coming[:-1])
    probe(coming[-1])
    trace.add(coming[-1])
    probe(coming[-1])
    # A full container may have a form of its own, which has to open at either end and in the middle.
    for x in edges[:3]:
        trace.add(x)
        trace.remove(x)
        probe(x)
        trace.add(x)
    for at, x in enumerate(leaving):
        left = length - at
        if at % (1 + length // 1_024) == 0 or growth.is_near_round(left):
            trace.query(x)
        if left == 1:
            probe(x)
        trace.remove(x)
    probe(leaving[-1])
    trace.add(edges[1])
    probe(edges[1])
    trace.query_all(neighbours)


def runs(count: int, first: int, rng: Rng) -> list[int]:
    """So many runs of consecutive members, which all lie in one chunk."""
    longest = max(1, min(3, CHUNK // count - 1))
    members: list[int] = []
    for _ in range(count):
        members += range(first, first + rng.between(1, longest))
        first = members[-1] + 2
    return members
