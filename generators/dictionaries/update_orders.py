"""Every short sequence of updates on a tiny structure, with all the queries after it.

Queries take no part in the enumeration, so it goes deeper than that of all traces.
"""

from collections.abc import Iterator
from itertools import islice

from bitwitness.generators.supply import Scope, Source
from bitwitness.generators.support.traces.exhaustive import exhaustive_source
from bitwitness.generators.support.traces.sources import Ops, most_ops
from bitwitness.model.signature import Instance, Signature

_NARROWED_BUDGET = 2_000
_THOROUGH_BUDGET = 60_000
_LONGEST = 10


def update_order_sources(
    signature: Signature, scope: Scope, where: str, parameters: Instance, updates: Ops, queries: Ops
) -> Iterator[Source]:
    """Only for a thorough plan, or one whose options have left out other cases."""
    is_narrowed = scope.domain.max_size is not None or scope.domain.without or scope.variant.without_ops
    if scope.light or not (scope.thorough or is_narrowed):
        return
    withheld = signature.withheld(scope.variant)
    updates, queries = ([op for op in ops if op[0] not in withheld] for ops in (updates, queries))
    budget = _THOROUGH_BUDGET if scope.thorough else _NARROWED_BUDGET
    levels: list[list[Ops]] = [[[]]]
    while updates and queries and len(levels) <= min(_LONGEST, most_ops(scope) - len(queries)):
        longer = ([*ops, op] for ops in levels[-1] for op in updates)
        level = list(
            islice((ops for ops in longer if signature.allows({**parameters, "ops": ops})), budget + 1)
        )
        if len(level) > budget:
            break
        budget -= len(level)
        levels.append(level)
    if len(levels) > 2:
        instances = ({**parameters, "ops": ops + queries} for level in levels for ops in level)
        label = f"sequence of up to {len(levels) - 1} updates {where}, followed by queries"
        yield exhaustive_source(signature, scope, label, instances)
