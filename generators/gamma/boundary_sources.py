"""The boundary sources of a check on gamma codes: which sequences, at which sizes."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import product

from bitwitness.generators.gamma import boundary
from bitwitness.generators.gamma.coding import Coding
from bitwitness.generators.gamma.families import Family
from bitwitness.generators.gamma.sequences import allows_cut_codes, cut_short, instance_of
from bitwitness.generators.rng import Rng
from bitwitness.generators.sizes import boundary_sizes
from bitwitness.generators.supply import LARGEST_PLANNED, Scope, Source
from bitwitness.model.domain import Domain
from bitwitness.model.problems.codes import WITH_LENGTH_FIELDS
from bitwitness.model.signature import SMALL, Instance, Signature

# Each case's size, and what builds it from that.
_Steps = list[tuple[int, Family]]

# An implementation picks its method by the count and by the greatest number, so these are paired.
_GREATEST = [(1 << width) - less for width in (8, 16, 24, 32, 48, 53, 64) for less in (1, 0)] + [1 << 130]
_32_BITS, _53_BITS, _64_BITS, _GIANT = (1 << 32) - 1, (1 << 53) - 1, (1 << 64) - 1, _GREATEST[-1]
# Counts, each with the greatest number.
_LONG_WITH_LARGE = (
    (4_098, _53_BITS),
    (16_386, _53_BITS),
    (16_386, _32_BITS),
    (65_536, _64_BITS),
    (65_537, _GIANT),
)
_ALL_LARGE = (
    (66, _GIANT),
    (258, _64_BITS),
    (514, _GIANT),
    (1_026, _32_BITS),
    (1_026, _64_BITS),
    (1_026, _GIANT),
)
# Copies, and the width of their value.
_WIDE_COPIES = ((256, 20), (256, 33), (257, 65), (4_098, 33), (65_536, 2))
# Longer sequences of small numbers add nothing to those with large numbers.
_LONGEST_PLAIN = 4_098


def boundary_sources(signature: Signature, scope: Scope, codings: list[Coding]) -> Iterator[Source]:
    for label, steps in _steps_by_label(scope, codings[0].widest).items():
        yield _source(signature, scope, codings, label, steps)
    if allows_cut_codes(signature):
        steps = _each(_lengths(scope)[:: 4 if scope.light else 2], boundary.of_length)
        yield _source(signature, scope, codings, "cut-off lengths", steps, cut=True)
    for coding in codings:
        if coding.code in WITH_LENGTH_FIELDS:
            steps = _each(_wider_length_fields(scope, coding), boundary.wider_length_field)
            yield _source(
                signature, scope, [coding], f"growing length fields of the {coding.code} code", steps
            )
    if (int_bits := scope.variant.int_bits) is not None:
        steps = _int_limits(int_bits, codings[0].widest)
        yield _source(signature, scope, codings, f"limits of {int_bits}-bit integers", steps)


def _wider_length_fields(scope: Scope, coding: Coding) -> list[int]:
    """Delta writes the width, and omega the width less 1. Each takes a digit more from a power of 2 on."""
    widths = [(1 << k) + (coding.code == "omega") for k in range(1, 9 if scope.light else 17)]
    return [width for width in widths if width <= coding.widest]


def _int_limits(int_bits: int, widest: int) -> _Steps:
    """Numbers at the sign bit and the top; also positions and counts there, if a plan can reach them."""
    sign, top = 1 << (int_bits - 1), (1 << int_bits) - 1
    lengths = [length for length in (sign, sign + 8, top - 1, top) if length <= LARGEST_PLANNED + 8]
    return [
        *_each((widest - 1, widest), boundary.wide),
        *_each((widest - 1, widest), boundary.wider_length_field),
        *_each((4, 9, 66, 258), partial(boundary.up_to, (1 << widest) - 1)),
        *_each(lengths, boundary.of_length),
        *_each(lengths, boundary.ones_and_a_two),
    ]


def _each(sizes: Iterable[int], build: Family) -> _Steps:
    return [(size, build) for size in sizes]


def _lengths(scope: Scope) -> list[int]:
    """Lengths in bits do not depend on the cap on numbers."""
    return boundary_sizes(
        Scope(scope.seed, Domain(variant=scope.variant), scope.light), repeats=2, exact=True
    )


def _steps_by_label(scope: Scope, widest: int) -> dict[str, _Steps]:
    sizes, top = boundary_sizes(scope, repeats=2), scope.largest
    plain = [size for size in sizes if size <= _LONGEST_PLAIN]
    # These cost some 30 bits a number, so the large ones are few.
    costly = [size for size in sizes if size <= 1_026 or (not scope.light and size in (_LONGEST_PLAIN, top))]
    lengths = _lengths(scope)
    widths = (33, 66) if scope.light else (17, 33, 53, 66, 130)
    orders = [(n, order) for n in ((66,) if scope.light else (66, 258, 1_026)) for order in boundary.ORDERS]
    return {
        "counts": _each(plain, boundary.counted),
        "counts with large numbers": _with_large_numbers(scope, widest),
        "counts of one width": [
            (n, partial(boundary.of_one_width, min(width, widest)))
            for n in dict.fromkeys(plain)
            for width in ((2,) if scope.light else (2, 4, 9))
            if SMALL < n <= (66 if scope.light else 258)
        ],
        "multiplicities": _multiplicities(scope, plain, widest),
        "distinct values": _each(costly, boundary.distinct),
        "orders": [(n, partial(boundary.ordered, order)) for n, order in orders if n <= top],
        "total lengths": _each(lengths, boundary.of_length),
        "number widths": _each((width for width in dict.fromkeys(lengths) if width <= widest), boundary.wide),
        "powers of 2": _each([width for width in widths if width <= widest] or [widest], boundary.powers),
    }


def _with_large_numbers(scope: Scope, widest: int) -> _Steps:
    """Even a light plan overflows a 16-bit count."""
    if scope.light:
        some_large = [(66, 1 << 16), (258, _32_BITS), (1_026, _64_BITS), (65_537, 255)]
    else:
        some_large = [*((n, greatest) for n in (66, 258, 1_026) for greatest in _GREATEST), *_LONG_WITH_LARGE]
    all_large = _ALL_LARGE[: 1 if scope.light else None]
    return [
        (min(n, scope.largest), partial(build, min(greatest, (1 << widest) - 1)))
        for build, pairs in ((boundary.with_some_large, some_large), (boundary.up_to, all_large))
        for n, greatest in pairs
        if scope.largest > SMALL
    ]


def _multiplicities(scope: Scope, plain: list[int], widest: int) -> _Steps:
    most = scope.largest - 1
    # A full plan has its most copies among the wide ones, if the scope has room for them.
    counts = plain if most >= _WIDE_COPIES[-1][0] and not scope.light else [*plain, most]
    steps = _each((min(copies, most) for copies in counts if most), boundary.repeated)
    wide = [
        (copies, partial(boundary.repeated_wide, min(width, widest - 1))) for copies, width in _WIDE_COPIES
    ]
    return steps + [step for step in wide[: 1 if scope.light else None] if step[0] <= most]


def _source(
    signature: Signature, scope: Scope, codings: list[Coding], label: str, steps: _Steps, *, cut: bool = False
) -> Source:
    rng = Rng(scope.seed, signature.name, label, scope.light)

    # The optional codes get a case of their own for each step, so that they do not thin out the others.
    groups = [codings] if scope.light or len(codings) <= 2 else [codings[:2], codings[2:]]

    def instances() -> Iterator[Instance]:
        for (size, build), group in product(sorted(steps, key=lambda step: step[0]), groups):
            coding = rng.choice(group)
            values = coding.fitted(build(size, coding, rng))
            if coding.is_cheap(values) and len(values) <= scope.largest:
                yield (
                    cut_short(coding.code, values, rng)
                    if cut
                    else instance_of(signature, coding.code, values)
                )

    return Source("boundary", label, len(steps) * len(groups), instances())
