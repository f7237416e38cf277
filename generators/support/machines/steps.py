"""The steps of many ops that take a structure through its resizes."""

from collections.abc import Iterator

from bitwitness.generators.support.machines.drafter import Dice, Drafter, Operation

_MOST_PROBES = 64


def fill(drafter: Drafter, dice: Dice, count: int) -> Iterator[Operation]:
    """Like the other steps, it relies on each op being recorded before the next is drawn."""
    if (name := drafter.fills_by) is not None:
        for _ in range(count):
            yield [name, *drafter.draw(name, dice)]
    yield from probe(drafter, dice)


def drain(drafter: Drafter, dice: Dice, keep: int) -> Iterator[Operation]:
    """Remove entries until at most `keep` are removable."""
    while len(removals := list(drafter.removals())) > keep:
        yield dice.end_or_any(removals)
    yield from probe(drafter, dice)


def probe(drafter: Drafter, dice: Dice) -> Iterator[Operation]:
    """Query what updates have touched, or a sample of it."""
    probes = list(drafter.probes)
    for _ in range(min(len(probes), _MOST_PROBES)):
        query = probes.pop(dice.below(len(probes)))
        yield [list(part) if isinstance(part, tuple) else part for part in query]
