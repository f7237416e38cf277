"""An array of bit strings and an ordered set, as blocks in a compacting pool."""

from bitwitness.model.implementation import Implementation
from bitwitness.model.problems.contents import Contents, array_history, at_end, at_peak, ordered_set_history
from bitwitness.model.signature import Instance


def _array_bits(held: Contents, instance: Instance) -> float:
    return 2.75 * held.content + 25.25 * int(instance["size"]) + 24_200


def _set_bits(held: Contents, instance: Instance) -> float:
    return 2.75 * held.content + 22 * held.entries + 81_000


IMPLEMENTATIONS = (
    Implementation(
        name="packed.groups",
        problem="vla",
        target="packed.blocks.vla:vla",
        source="groups of 64 strings with bit-sliced lengths, in a compacting pool",
        time="get O(1); set amortised O(1)",
        space="2.75m + 25.25·size + 24,200 bits, for strings of m bits in all",
        bound=at_peak(array_history, _array_bits),
        final_bound=at_end(array_history, _array_bits),
    ),
    Implementation(
        name="packed.elias-fano",
        problem="ordered-set",
        target="packed.blocks.ordered_set:ordered_set",
        source="Elias-Fano blocks under an AVL tree, in a compacting pool",
        time="O(log n) a query, finger search included; amortised O(log n) an update",
        space="2.75·n·log2(1 + universe/n) + 22n + 81,000 bits, for n members",
        bound=at_peak(ordered_set_history, _set_bits),
        final_bound=at_end(ordered_set_history, _set_bits),
    ),
)
