"""Traces on just the ops that a candidate has: fewer than the usual ones, or optional ones too."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Quantity, Scope, Source, Supply
from bitwitness.generators.support.traces.sources import Ops, most_ops
from bitwitness.model.signature import SMALL, Instance, Signature
from bitwitness.model.variant import Variant

# From a valid trace and the names of the offered ops: a valid trace on those, which probes the same places.
Restate = Callable[[Instance, Sequence[str], Rng], Ops]


def offered_ops(signature: Signature, variant: Variant) -> list[str]:
    withheld = signature.withheld(variant)
    return [name for name in signature.op_names if name not in withheld]


def only_offered(instance: Instance, offered: Sequence[str], rng: Rng) -> Ops:
    """Enough where there is one query, and no op is valid only after another."""
    return [op for op in instance["ops"] if op[0] in offered]


def _with_ops(instance: Instance, ops: Ops, most: int) -> Instance:
    """A trace of over SMALL ops stays so, since its structure may be large. Any op may be repeated."""
    if len(instance["ops"]) > SMALL:
        ops = ops + ops[-1:] * (SMALL + 1 - len(ops))
    return {**instance, "ops": ops[:most]}


def on_offered_ops(signature: Signature, restate: Restate, supply: Supply) -> Supply:
    """The supply's first source is exhaustive, and such sources keep to the offered ops themselves."""

    def restated(source: Source, scope: Scope, tiny: Instance) -> Iterator[Instance]:
        offered = offered_ops(signature, scope.variant)
        rng = Rng(scope.seed, signature.name, source.label, "restated")
        for instance in source.instances:
            ops = restate(instance, offered, rng)
            # With no op to repeat, a large structure would count as a small case.
            yield _with_ops(instance, ops, most_ops(scope)) if ops else tiny

    def has_usual_ops(scope: Scope) -> bool:
        return offered_ops(signature, scope.variant) == offered_ops(signature, Variant())

    def restated_at(quantity: Quantity, scope: Scope, value: int, rng: Rng) -> Instance | None:
        instance = quantity.build(value, rng)
        if instance is None or not (ops := restate(instance, offered_ops(signature, scope.variant), rng)):
            return None
        return _with_ops(instance, ops, most_ops(scope))

    def quantities(scope: Scope) -> Iterator[Quantity]:
        for quantity in supply.quantities(scope):
            build = quantity.build if has_usual_ops(scope) else partial(restated_at, quantity, scope)
            yield replace(quantity, build=build)

    def sources(scope: Scope) -> Iterator[Source]:
        usual = has_usual_ops(scope)
        tiny: Instance | None = None
        for source in supply.sources(scope):
            if source.kind == "exhaustive" and tiny is None:
                tiny = next(iter(source.instances), None)
            if usual or source.kind == "exhaustive":
                yield source
            elif tiny is not None:
                yield replace(source, instances=restated(source, scope, tiny))

    def narrow(instance: Instance, variant: Variant) -> Instance:
        offered = offered_ops(signature, variant)
        used = signature.names_in(instance)
        if used <= set(offered):
            return instance
        # These words change what is stored, so a workload neither gains nor loses their ops.
        for word in signature.on_request:
            if used.isdisjoint(signature.optional[word]):
                offered = [op for op in offered if op not in signature.optional[word]]
            elif not variant.includes(word):
                return instance
        ops = restate(instance, offered, Rng(signature.name, "restated"))
        return _with_ops(instance, ops, len(instance["ops"]))

    return replace(supply, sources=sources, quantities=quantities, narrow=narrow)
