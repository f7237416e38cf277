"""A supply in the terms of a candidate's conventions. Cases are made and shrunk in the standard ones."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Move, NumberInput, Quantity, Scope, Source, Supply
from bitwitness.model.signature import Instance, Signature
from bitwitness.model.variant import Variant


def supply_under(supply: Supply, signature: Signature) -> Supply:
    words = sorted(signature.variant.include & supply.optional_moves.keys())
    if further := [move for word in words for move in supply.optional_moves[word]]:
        supply = replace(supply, moves=[*supply.moves, *further])
    if (numbers := supply.number_input) is not None:
        withheld = signature.withheld(signature.variant)
        codes = {code: least for code, least in numbers.codes.items() if code not in withheld}
        number_input = NumberInput(lambda values, code: signature.posed(numbers.pose(values, code)), codes)
        supply = replace(supply, number_input=number_input)
    if not any(signature.conventions[name].posed for name in signature.variant.conventions):
        return supply

    def sources(scope: Scope) -> Iterator[Source]:
        for source in supply.sources(scope):
            yield replace(source, instances=map(signature.posed, source.instances))

    return replace(
        supply,
        sources=sources,
        mend=None if supply.mend is None else partial(_mended, supply.mend, signature),
        quantities=lambda scope: [_posed(quantity, signature) for quantity in supply.quantities(scope)],
        moves=[_in_its_terms(move, signature) for move in supply.moves],
    )


def _mended(
    mend: Callable[[Instance, Variant], Instance], signature: Signature, instance: Instance, variant: Variant
) -> Instance:
    return signature.posed(mend(signature.standard(instance), variant))


def _posed(quantity: Quantity, signature: Signature) -> Quantity:
    def build(value: int, rng: Rng) -> Instance | None:
        instance = quantity.build(value, rng)
        return None if instance is None else signature.posed(instance)

    return replace(quantity, build=build)


def _in_its_terms(move: Move, signature: Signature) -> Move:
    def apply(instance: Instance, start: int, stop: int) -> Instance | None:
        simpler = move.apply(signature.standard(instance), start, stop)
        return None if simpler is None else signature.posed(simpler)

    return replace(move, parts=lambda instance: move.parts(signature.standard(instance)), apply=apply)
