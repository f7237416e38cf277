"""What code for any problem may count or compare: lengths, numbers, runs of an op, and a graph's measures."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import chain, repeat
from math import isqrt

from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Quantity, Scope
from bitwitness.generators.support.derived import graphs
from bitwitness.generators.support.derived.focus import Focus
from bitwitness.generators.support.derived.sampling import Builder, focused_sample, number_range
from bitwitness.model import shapes
from bitwitness.model.derived.signature import sized_fields
from bitwitness.model.derived.values import parts, place_count, present
from bitwitness.model.signature import SMALL, Instance, Signature

# Past 10^5 and 2^17.
_LARGE = 131_075
# The likeliest cut-off, tried however many quantities share the budget.
_THOUSAND = (1_000, 1_001)
# Drawing and validating through shapes is several times as slow as a built-in problem's own code.
_ITEM_COST = 4.0
# A single growing quantity is swept this far. Several share what that costs.
_SWEPT_ALONE = 170
_SWEPT_NUMBERS = 400
_MOST_BESIDE_A_NUMBER = 8


def derived_quantities(signature: Signature, own: Mapping[str, Builder], scope: Scope) -> list[Quantity]:
    growing = [*_lengths(signature, own, scope), *_runs(signature, scope), *_of_graphs(signature, scope)]
    numbers = list(_numbers(signature, scope))
    swept = isqrt(_SWEPT_ALONE**2 // max(1, len(growing)))
    return [
        *(replace(each, swept=swept, large=[*_THOUSAND, *each.large]) for each in growing),
        *(replace(each, swept=_SWEPT_NUMBERS // len(numbers)) for each in numbers),
    ]


def _lengths(signature: Signature, own: Mapping[str, Builder], scope: Scope) -> Iterator[Quantity]:
    sized, _ = sized_fields(signature.fields)
    for name in signature.fields.named(shapes.GraphShape, shapes.ListOf, shapes.BitsShape):
        is_graph = isinstance(signature.fields.fields[name], shapes.GraphShape)
        yield Quantity(
            label=f"{'vertex counts' if is_graph else 'lengths'} of {name}",
            build=partial(_with_length, signature, scope, name),
            most=scope.farthest,
            cost=_ITEM_COST,
            large=[_LARGE] if name in sized[:1] else [],
        )
    for name, build in own.items() if sized else ():
        yield Quantity(label=f"sizes of {name}", build=build, most=scope.farthest, cost=_ITEM_COST)


def _with_length(signature: Signature, scope: Scope, name: str, length: int, rng: Rng) -> Instance | None:
    # Other fields may be short, but not so short that a slow answer counts as a hang. If that fails they
    # are as long, as a validity test may want.
    sizes = chain([rng.choice((length, min(length, SMALL + 1)))], repeat(length))
    focuses = (Focus(size=size, lengths={name: length}) for size in sizes)
    return focused_sample(signature, scope, focuses, rng, lambda each: place_count(each[name]) == length)


def _runs(signature: Signature, scope: Scope) -> Iterator[Quantity]:
    for name, shape in signature.fields.fields.items():
        if isinstance(shape, shapes.Trace):
            names = [op for op in shape.item.arguments if op not in scope.variant.without_ops]
            # An op with a result may change the structure too, but seldom makes it grow.
            for update in [op for op in names if shape.results[op] is shapes.NULL] or names:
                yield Quantity(
                    label=f"runs of {update}",
                    build=partial(_with_run, signature, scope, name, names, update),
                    most=scope.farthest - 1,
                    cost=_ITEM_COST * 1.5,
                )


def _with_run(
    signature: Signature, scope: Scope, field: str, names: list[str], name: str, count: int, rng: Rng
) -> Instance | None:
    """One op that many times, as if to fill a structure. Then the others, and maybe a run that drains it."""
    others = [other for other in names if other != name]

    probes = 2 * others
    rng.shuffle(probes)
    drain = [rng.choice(others)] * count if others and rng.chance(0.4) else []
    focus = Focus(size=count, ops=([name] * count + probes + drain + others)[: scope.farthest])

    def has_run(instance: Instance) -> bool:
        return [op[0] for op in instance[field][:count]] == [name] * count

    return focused_sample(signature, scope, [focus] * 2, rng, has_run)


def _of_graphs(signature: Signature, scope: Scope) -> Iterator[Quantity]:
    for name, shape in signature.fields.fields.items():
        if isinstance(shape, shapes.GraphShape):
            for measure in graphs.measures_of(shape.kind, scope):
                yield Quantity(
                    label=f"{measure.label} of {name}",
                    build=partial(_with_measure, signature, scope, name, shape.kind, measure),
                    least=measure.least,
                    most=scope.farthest - measure.more_vertices,
                    cost=_ITEM_COST,
                )


def _with_measure(
    signature: Signature, scope: Scope, name: str, kind: str, measure: graphs.Measure, value: int, rng: Rng
) -> Instance | None:
    n = value + measure.more_vertices

    focuses = (
        Focus(size=n, graphs={name: graphs.laid_out(kind, n, edges, scope, rng)})
        for edges in repeat(measure.edges(n, rng))
    )
    return focused_sample(signature, scope, focuses, rng)


def _numbers(signature: Signature, scope: Scope) -> Iterator[Quantity]:
    for name in signature.fields.fields:
        least, most = number_range(signature, scope, name)
        signs: list[tuple[str, int, int, int]] = [
            ("numbers", 1, max(0, least), most),
            ("negated numbers", -1, max(1, -most), -least),
        ]
        for label, sign, low, high in signs:
            # The exhaustive and random sources try all of a range this narrow.
            if high - low > SMALL:
                build = partial(_with_number, signature, scope, name, sign)
                yield Quantity(label=f"{label} in {name}", build=build, least=low, most=high, cost=0)


def _with_number(
    signature: Signature, scope: Scope, name: str, sign: int, magnitude: int, rng: Rng
) -> Instance | None:
    """A small instance with that number, often more than once and beside its neighbours."""
    number, shape = sign * magnitude, signature.fields.fields[name]

    def draw() -> Focus:
        near = [number - 1, number, number + 1]
        numbers = dict.fromkeys(signature.fields.fields, near) if rng.chance(0.3) else {}
        numbers[name] = [number] if isinstance(present(shape), shapes.Integer) else [*near, *[number] * 3]
        return Focus(size=min(scope.farthest, rng.between(2, _MOST_BESIDE_A_NUMBER)), numbers=numbers)

    def has_number(instance: Instance) -> bool:
        return any(type(part.value) is int and part.value == number for part in parts(shape, instance[name]))

    return focused_sample(signature, scope, iter(draw, None), rng, has_number)
