"""The order in which a check takes cases from its sources."""

import heapq
from collections.abc import Iterator, Sequence

from bitwitness.generators.supply import Source
from bitwitness.model import jsontext
from bitwitness.model.domain import Domain
from bitwitness.model.signature import SMALL, Instance, Signature

# A random source that misses the domain this often in a row will not hit it again.
_MOST_MISSES = 2_000
# A few ops on millions of bits are no small case.
_SMALL_BYTES = 1 << 14
# The progress at which a source begins, where that is not 0. The user's own cases come before all others,
# and a large case after the smaller ones that may show the same fault.
_START = {"input": -2.0, "large": 0.9, "repeat": 0.5}


class Case:
    """An instance, with the source that it came from."""

    __slots__ = ("_payload", "instance", "size", "source")

    def __init__(self, source: Source, instance: Instance, size: int) -> None:
        self.source = source
        self.instance = instance
        self.size = size
        self._payload = ""

    @property
    def payload(self) -> str:
        """The instance as JSON."""
        self._payload = self._payload or jsontext.dumps(self.instance)
        return self._payload

    @property
    def is_small(self) -> bool:
        """Whether any right candidate answers it in time, however slow its method."""
        return self.size <= SMALL and len(self.payload) <= _SMALL_BYTES

    @property
    def is_given(self) -> bool:
        """Whether it is the user's own: from `--input`, or a saved finding."""
        return self.source.kind == "input"


def interleave(
    signature: Signature, sources: Sequence[Source], domain: Domain, *, endless: bool
) -> Iterator[Case]:
    """Advance all sources at the same share of their planned counts, so that any prefix touches all.

    Nothing comes between the cases of a repeat source. An endless plan is the fixed plan, followed by more
    of its random sources.
    """
    streams = [_cases(signature, source, domain) for source in sources]
    due = [(_START.get(source.kind, 0.0), index, 0) for index, source in enumerate(sources) if source.planned]
    heapq.heapify(due)
    while due:
        progress, index, taken = due[0]
        source = sources[index]
        case = next(streams[index], None) if endless or taken < source.planned else None
        if case is None:
            heapq.heappop(due)
            continue
        step = 0 if source.kind == "repeat" else 1 / source.planned
        heapq.heapreplace(due, (progress + step, index, taken + 1))
        yield case


def _cases(signature: Signature, source: Source, domain: Domain) -> Iterator[Case]:
    misses = 0
    for instance in source.instances:
        if source.kind == "input" or domain.exclusion(signature, instance) is None:
            misses = 0
            yield Case(source, instance, signature.size(instance))
        elif source.kind == "random" and (misses := misses + 1) > _MOST_MISSES:
            return
