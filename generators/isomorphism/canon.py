"""Everything a problem on canonical forms needs: the pairs of its isomorphism problem, and longer lists."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from bitwitness.generators.isomorphism.classes import GraphClass, class_of
from bitwitness.generators.isomorphism.lists import list_lengths, list_sources, within_budget
from bitwitness.generators.isomorphism.supply import isomorphism_supply
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import GraphInput, Move, Quantity, Scope, Source, Supply, Workload
from bitwitness.model.graph import Graph
from bitwitness.model.signature import Instance, Signature


def _listed(pair: Instance) -> Instance:
    return {"graphs": list(pair.values())}


def _sources(signature: Signature, pairs: Supply, cls: GraphClass, scope: Scope) -> list[Source]:
    sources = [replace(source, instances=map(_listed, source.instances)) for source in pairs.sources(scope)]
    return [*sources, *list_sources(signature, cls, scope)] if sources else []


def _listing(quantity: Quantity) -> Quantity:
    def build(value: int, rng: Rng) -> Instance | None:
        pair = quantity.build(value, rng)
        return None if pair is None else _listed(pair)

    return replace(quantity, build=build)


def _quantities(pairs: Supply, cls: GraphClass, scope: Scope) -> list[Quantity]:
    return [*map(_listing, pairs.quantities(scope)), list_lengths(cls, scope)]


def _workload(pairs: Workload, n: int, rng: Rng) -> Instance:
    return _listed(pairs(n, rng))


def _drop_graphs(instance: Instance, start: int, stop: int) -> Instance:
    return {"graphs": instance["graphs"][:start] + instance["graphs"][stop:]}


def _on_two(cls: GraphClass, move: Move, *, last: bool) -> Move:
    """A move on a pair, for a list's first two graphs or its last two. A lone graph is paired with itself."""

    def span(instance: Instance) -> slice:
        count = len(instance["graphs"])
        return slice(count - 2, count) if last and count > 2 else slice(0, 0 if last else 2)

    def parts(instance: Instance) -> int:
        chosen = instance["graphs"][span(instance)]
        return move.parts(cls.pose([chosen[0], chosen[-1]])) if chosen else 0

    def apply(instance: Instance, start: int, stop: int) -> Instance | None:
        graphs, place = list(instance["graphs"]), span(instance)
        chosen = graphs[place]
        if (pair := move.apply(cls.pose([chosen[0], chosen[-1]]), start, stop)) is None:
            return None
        graphs[place] = list(pair.values())[: len(chosen)]
        return {"graphs": graphs}

    return replace(move, parts=parts, apply=apply)


def _cases(signature: Signature, pairs: GraphInput, graphs: Sequence[Graph], rng: Rng) -> Iterator[Instance]:
    """All of a user's graphs in one list, and then each with its copies and near misses."""
    whole = {"graphs": list(graphs)}
    signature.validate(whole)
    yield whole
    yield from map(_listed, pairs.cases(graphs, rng))


def canon_supply(signature: Signature, of_pairs: Signature) -> Supply:
    """`of_pairs` is the isomorphism problem on the same class of graphs."""
    pairs, cls = isomorphism_supply(replace(of_pairs, name=signature.name)), class_of(of_pairs)
    assert pairs.graph_input is not None
    return Supply(
        partial(_sources, signature, pairs, cls),
        [Move(lambda instance: len(instance["graphs"]), _drop_graphs)]
        + [_on_two(cls, move, last=last) for last in (False, True) for move in pairs.moves],
        {name: partial(_workload, each) for name, each in pairs.workloads.items()},
        GraphInput(
            lambda graphs, starts: {"graphs": list(graphs)}, partial(_cases, signature, pairs.graph_input)
        ),
        mend=within_budget,
        quantities=partial(_quantities, pairs, cls),
    )
