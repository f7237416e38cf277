"""Every short trace on a tiny structure."""

from collections.abc import Iterable, Sequence
from itertools import islice

from bitwitness.generators.supply import Scope, Source
from bitwitness.generators.support.traces.sources import Ops
from bitwitness.model.signature import Instance, Signature

# A budget holds very long traces if only one op is left.
_LONGEST = 8

# A structure's parameters, and every op that could ever be valid on it.
Start = tuple[Instance, Ops]


def exhaustive_source(
    signature: Signature, scope: Scope, label: str, instances: Iterable[Instance]
) -> Source:
    """The instances in the domain, lightest first. The label must allow for the cap on ops."""
    kept = [instance for instance in instances if not scope.domain.exclusion(signature, instance)]
    kept.sort(key=signature.weight)
    return Source("exhaustive", label, len(kept), kept)


def short_traces(
    signature: Signature, scope: Scope, where: str, starts: Sequence[Start], budget: int
) -> Source:
    """All valid traces, up to as many ops as `budget` cases hold. `where` ends the label: "on 2 slots"."""
    withheld = signature.withheld(scope.variant)
    level = [
        ({**parameters, "ops": []}, [op for op in alphabet if op[0] not in withheld])
        for parameters, alphabet in starts
    ]
    instances = [instance for instance, _ in level]
    length = 0
    while level and length < min(scope.largest, _LONGEST):
        longer = (
            ({**instance, "ops": [*instance["ops"], op]}, alphabet)
            for instance, alphabet in level
            for op in alphabet
        )
        remaining = max(0, budget - len(instances))
        level = list(islice((pair for pair in longer if signature.allows(pair[0])), remaining + 1))
        if len(level) > remaining:
            break
        instances += [instance for instance, _ in level]
        length += 1
    label = f"trace of up to {length} op{'' if length == 1 else 's'} {where}"
    return exhaustive_source(signature, scope, label, instances)
