"""The exhaustive, random and boundary instances of a check on gamma codes."""

from collections.abc import Iterator
from itertools import count

from bitwitness.generators.gamma import boundary
from bitwitness.generators.gamma.families import FAMILIES, Family
from bitwitness.generators.gamma.room import CHEAP_BITS, FEW, WIDEST_IN_JSON, Room
from bitwitness.generators.gamma.sequences import encoded, instance_of, total_length
from bitwitness.generators.gamma.tiny import tiny_sources
from bitwitness.generators.rng import Rng
from bitwitness.generators.sizes import boundary_sizes, random_size
from bitwitness.generators.supply import LARGEST_PLANNED, Scope, Source
from bitwitness.model.domain import Domain
from bitwitness.model.problems.gamma import CODES, GAMMA_DECODE, GAMMA_ENCODE
from bitwitness.model.signature import Instance, Signature
from bitwitness.model.traits import HUGE


def gamma_sources(signature: Signature, scope: Scope) -> Iterator[Source]:
    rooms = [Room(code, _widest(signature, scope)) for code in CODES if scope.allows(code)]
    # The empty sequence is among these.
    for room in rooms:
        yield from tiny_sources(signature, scope, room.code)
    if not rooms or scope.largest == 0:
        return
    planned = 36 if scope.light else 160
    for name in FAMILIES:
        yield Source("random", name, planned, _random(signature, scope, name, rooms, planned))
    if signature is GAMMA_DECODE:
        yield Source("random", "cut-off", 4 * planned, _cut_off(scope, rooms, 4 * planned))
    yield from _boundaries(signature, scope, rooms)


def _widest(signature: Signature, scope: Scope) -> int:
    if not scope.allows("huge"):
        return HUGE.bit_length() - 1
    return WIDEST_IN_JSON if signature in (GAMMA_ENCODE, GAMMA_DECODE) else LARGEST_PLANNED


def _random(
    signature: Signature, scope: Scope, name: str, rooms: list[Room], planned: int
) -> Iterator[Instance]:
    rng = Rng(scope.seed, signature.name, name, scope.light)
    for index in count():
        n, room = random_size(rng, scope, index / planned, 1), rng.choice(rooms)
        if name == "one-giant" and index % 32 == 31:
            n = min(rng.between(2_000, 4_000), scope.largest)
        yield instance_of(signature, room.code, room.affordable(FAMILIES[name](n, room, rng)))


def _cut_off(scope: Scope, rooms: list[Room], planned: int) -> Iterator[Instance]:
    """A sequence of any family, cut inside its last code: at either end, round the leading 1, or anywhere."""
    rng = Rng(scope.seed, "cut-off", scope.light)
    families = list(FAMILIES.values())
    for index in count():
        n, room = random_size(rng, scope, index / planned, 1), rng.choice(rooms)
        values = room.affordable(rng.choice(families)(n, room, rng))
        last = encoded(room.code, [max(2, values.pop())])
        half = len(last) // 2
        kept = rng.choice((1, half, half + 1, len(last) - 1, rng.between(1, len(last) - 1)))
        yield instance_of(GAMMA_DECODE, room.code, values, last[:kept])


def _boundaries(signature: Signature, scope: Scope, rooms: list[Room]) -> Iterator[Source]:
    def source(label: str, sizes: list[int], build: Family) -> Source:
        rng = Rng(scope.seed, signature.name, label, scope.light)

        def instances() -> Iterator[Instance]:
            for size in sizes:
                room = rng.choice(rooms)
                values = build(size, room, rng)
                if _fits(room, values, scope):
                    yield instance_of(signature, room.code, values)

        return Source("boundary", label, len(sizes), instances())

    sizes = boundary_sizes(scope, repeats=2)
    # Even a light plan overflows a 16-bit count, with numbers of a bit or two.
    extreme = sizes if sizes[-1] == scope.largest else [*sizes, scope.largest]
    counts = extreme if scope.light else boundary_sizes(scope, repeats=2, exact=True)
    yield source("counts", counts, boundary.counted)
    copies = sorted(min(size, scope.largest - 1) for size in extreme)
    yield source("multiplicities", [size for size in copies if size], boundary.repeated)
    # These cost some 30 bits a number, so the large ones are few.
    dear = [size for size in sizes if size <= 1_026 or (not scope.light and size in (4_098, scope.largest))]
    yield source("distinct values", dear, boundary.distinct)
    # Lengths in bits do not depend on the cap on numbers.
    lengths = boundary_sizes(Scope(scope.seed, Domain(), scope.light), repeats=2, exact=True)
    yield source("total lengths", lengths, boundary.of_length)
    widths = [width for width in dict.fromkeys(lengths) if width <= rooms[0].widest]
    yield source("number widths", widths, boundary.wide)


def _fits(room: Room, values: list[int], scope: Scope) -> bool:
    cheap = len(values) > FEW or total_length(room.code, values) <= CHEAP_BITS
    return cheap and len(values) <= scope.largest
