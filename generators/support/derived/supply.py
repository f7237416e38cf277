"""A whole supply from a signature's shapes, with whatever its author adds."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import count

from bitwitness.generators.rng import Rng
from bitwitness.generators.sizes import boundary_sizes, random_size
from bitwitness.generators.supply import GraphInput, Move, NumberInput, Quantity, Scope, Source, Supply
from bitwitness.generators.support.derived.collisions import collision_sources
from bitwitness.generators.support.derived.exhaustive import exhaustive_source
from bitwitness.generators.support.derived.graphs import families_of
from bitwitness.generators.support.derived.moves import derived_moves
from bitwitness.generators.support.derived.quantities import derived_quantities
from bitwitness.generators.support.derived.sampling import NUMBER_SPREADS, STEADY, Builder, sample
from bitwitness.model import shapes
from bitwitness.model.derived.signature import sized_fields
from bitwitness.model.domain import Domain
from bitwitness.model.errors import InputError
from bitwitness.model.graph import Graph
from bitwitness.model.signature import Instance, Signature
from bitwitness.model.variant import Variant

_RANDOM_CASES, _LIGHT_RANDOM_CASES = 3_000, 600
_BOUNDARY_REPEATS = 4
_TRIES = 8
# A family that fails the validity test this often in a row is given up.
_MOST_MISSES = 300
_RANDOM_STARTS = 5


def derived_supply(
    signature: Signature, own: Mapping[str, Builder], moves: Sequence[Move], max_size: int
) -> Supply:
    def capped(scope: Scope) -> Scope:
        return replace(scope, domain=scope.domain & Domain(max_size=max_size))

    def sources(scope: Scope) -> Iterator[Source]:
        return _sources(signature.under(scope.variant).narrowed(), own, capped(scope))

    def quantities(scope: Scope) -> list[Quantity]:
        return derived_quantities(signature.under(scope.variant).narrowed(), own, capped(scope))

    return Supply(
        sources,
        [*moves, *derived_moves(signature.fields)],
        {name: partial(_workload, signature, build) for name, build in own.items()}
        or {"random": partial(_drawn_workload, signature)},
        _graph_input(signature),
        _number_input(signature),
        partial(_without_ops, signature),
        quantities=quantities,
    )


def _sources(signature: Signature, own: Mapping[str, Builder], scope: Scope) -> Iterator[Source]:
    yield exhaustive_source(signature, scope)
    graphs = [shape for shape in signature.fields.fields.values() if isinstance(shape, shapes.GraphShape)]
    names = families_of(graphs[0].kind) if graphs else NUMBER_SPREADS
    families: dict[str, Builder] = {name: partial(sample, signature, scope, name) for name in names}
    families.update(own)
    planned = (_LIGHT_RANDOM_CASES if scope.light else _RANDOM_CASES) // len(families)
    for name, build in families.items():
        rng = Rng(scope.seed, signature.name, name, scope.light)
        yield Source("random", name, max(1, planned), _random(build, scope, rng, max(1, planned)))
    if sized_fields(signature.fields)[0]:
        climbing: dict[str, Builder] = {"sizes": partial(sample, signature, scope, None), **own}
        for name, build in climbing.items():
            # Each large size comes more than once, since the family is drawn.
            sizes = sorted(
                boundary_sizes(scope, repeats=_BOUNDARY_REPEATS) + boundary_sizes(scope, exact=True)
            )
            rng = Rng(scope.seed, signature.name, name, "boundary", scope.light)
            built = (_first_valid(build, size, rng) for size in sizes)
            yield Source("boundary", name, len(sizes), (each for each in built if each is not None))
    yield from collision_sources(signature, scope)


def _random(build: Builder, scope: Scope, rng: Rng, planned: int) -> Iterator[Instance]:
    misses = 0
    for index in count():
        instance = build(random_size(rng, scope, index / planned, 1), rng)
        misses = misses + 1 if instance is None else 0
        if misses > _MOST_MISSES:
            return
        if instance is not None:
            yield instance


def _first_valid(build: Builder, size: int, rng: Rng) -> Instance | None:
    return next((each for each in (build(size, rng) for _ in range(_TRIES)) if each is not None), None)


def _workload(signature: Signature, build: Builder, size: int, rng: Rng) -> Instance:
    """The largest of a few tries, since a draw may come out short."""
    best: Instance | None = None
    for _ in range(4 * _TRIES):
        instance = build(size, rng)
        if instance is not None and (best is None or signature.size(instance) > signature.size(best)):
            best = instance
        if best is not None and signature.size(best) >= size:
            break
    if best is None:
        raise InputError(
            f"no valid instance of {signature.name} was drawn at size {size:,}; give it `sources`"
        )
    return best


def _drawn_workload(signature: Signature, size: int, rng: Rng) -> Instance:
    """Of the steady family, unless the validity test refuses that."""

    def build(size: int, rng: Rng) -> Instance | None:
        draw = partial(sample, signature, Scope(0, Domain()))
        return _first_valid(partial(draw, STEADY), size, rng) or draw(None, size, rng)

    instance = _workload(signature, build, size, rng)
    if 2 * signature.size(instance) <= size:
        raise InputError(
            f"no valid instance of {signature.name} near size {size:,} was drawn; give it `sources`"
        )
    return instance


def _without_ops(signature: Signature, instance: Instance, variant: Variant) -> Instance:
    ops = [op for op in signature.ops(instance) if op[0] not in variant.without_ops]
    narrowed = instance | dict.fromkeys(signature.fields.named(shapes.Trace), ops)
    # An invalid one is left as it is, and the profile then says which op it cannot send.
    return narrowed if variant.without_ops and signature.allows(narrowed) else instance


def _graph_input(signature: Signature) -> GraphInput | None:
    """Graph files can pose a problem whose fields are all graphs and their vertices."""
    fields = signature.fields
    names = fields.named(shapes.GraphShape)
    vertices = {name: shape.of for name, shape in fields.fields.items() if isinstance(shape, shapes.Vertex)}
    if not names or len(names) + len(vertices) < len(fields.fields):
        return None

    def pose(graphs: Sequence[Graph], starts: Sequence[int]) -> Instance:
        if len(graphs) != len(names):
            raise InputError(f"{signature.name} takes {len(names)} graph(s), not {len(graphs)}")
        values: Instance = dict(zip(names, graphs, strict=True))
        values |= {name: starts[names.index(of)] for name, of in vertices.items()}
        return {name: values[name] for name in fields.fields}

    def cases(graphs: Sequence[Graph], rng: Rng) -> Iterator[Instance]:
        for graph in graphs:
            first = pose([graph] * len(names), [0] * len(names))
            yield first
            for _ in range(_RANDOM_STARTS if vertices else 0):
                other = first | {name: rng.below(graph.n) for name in vertices}
                if signature.allows(other):
                    yield other

    return GraphInput(pose, cases)


def _number_input(signature: Signature) -> NumberInput | None:
    """A file of numbers can pose a problem whose one field is a list of them."""
    (name, shape), *others = signature.fields.fields.items()
    if others or not (isinstance(shape, shapes.ListOf) and isinstance(shape.item, shapes.Integer)):
        return None
    return NumberInput(lambda values, code: signature.load({name: values}), {})
