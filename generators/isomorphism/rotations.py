"""Words for `min-rotation`."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import count, product

from bitwitness.generators.isomorphism.killers.rotations import rotation_killer_sources
from bitwitness.generators.isomorphism.limits import widest_value
from bitwitness.generators.rng import Rng
from bitwitness.generators.sizes import boundary_sizes, random_size
from bitwitness.generators.supply import Move, NumberInput, Quantity, Scope, Source, Supply, Workload
from bitwitness.model.errors import InputError
from bitwitness.model.signature import Instance
from bitwitness.model.traits import HUGE

_VARIED_UP_TO = 258
_LONGEST_WITH_LARGE_VALUES = 2_050

_Word = Callable[[int, Rng], list[int]]


def _random(n: int, rng: Rng) -> list[int]:
    letters = rng.choice((2, 3, 16))
    return [rng.below(letters) for _ in range(n)]


def _periodic(n: int, rng: Rng) -> list[int]:
    period = rng.choice([p for p in range(1, min(n // 2, 40) + 1) if n % p == 0] or [1])
    return _random(period, rng) * (n // period)


def _nearly_periodic(n: int, rng: Rng) -> list[int]:
    """A period that is cut short, or spoilt in one place."""
    word = (_random(rng.between(1, min(n, 7)), rng) * n)[:n]
    if rng.chance(0.7):
        word[rng.below(n)] ^= 1
    return word


def _fibonacci(n: int, rng: Rng) -> list[int]:
    first = rng.below(2)
    shorter, word = [first], [first, 1 - first]
    while len(word) < n:
        shorter, word = word, word + shorter
    return word[:n]


def _thue_morse(n: int, rng: Rng) -> list[int]:
    return [index.bit_count() % 2 for index in range(n)]


def _one_run(n: int, rng: Rng) -> list[int]:
    return [1] * (n - 1) + [rng.choice((0, 2))]


def _large(n: int, rng: Rng, *, huge: bool, width: int | None) -> list[int]:
    """Values of either sign that differ only in their lowest bits, or only in their highest."""
    exponents = [7, 8, 15, 16, 31, 32, 51, *((53, 63, 64, 100) if huge else ())]
    if width is not None:
        exponents = [*(exponent for exponent in exponents if exponent < width - 2), width - 2]
    power = 1 << rng.choice(exponents)
    palette = [0, 1, -1, power - 1, power, power + 1, 2 * power, -power, -power - 1]
    if rng.chance(0.4):
        # Each fits a signed word, but their differences do not.
        palette = [0, power - 1, 1 - power, -power]
    return _word_over(palette, n, rng)


def _at_limits(n: int, rng: Rng, *, width: int) -> list[int]:
    """At the top and the sign bit of that width, with or without their negatives."""
    sign = 1 << (width - 1)
    palette = [0, 1, sign - 1, sign, 2 * sign - 2, 2 * sign - 1]
    return _word_over([*palette, -sign, 1 - 2 * sign] if rng.chance(0.5) else palette, n, rng)


def _word_over(palette: list[int], n: int, rng: Rng) -> list[int]:
    rng.shuffle(palette)
    return [palette[letter % len(palette)] for letter in rng.choice((_random, _nearly_periodic))(n, rng)]


_WORDS: dict[str, _Word] = {
    "random": _random,
    "periodic": _periodic,
    "nearly-periodic": _nearly_periodic,
    "fibonacci": _fibonacci,
    "thue-morse": _thue_morse,
}


def _rotated(word: _Word, n: int, rng: Rng) -> Instance:
    values = word(max(n, 1), rng)
    cut = rng.below(len(values))
    return {"values": values[cut:] + values[:cut]}


def _late_start(n: int, rng: Rng) -> Instance:
    """One run, cut anywhere if it is short. A long one starts at the last index, the largest answer."""
    return _rotated(_one_run, n, rng) if n <= _VARIED_UP_TO else {"values": [1] * (n - 2) + [2, 1]}


def _sources(scope: Scope) -> Iterator[Source]:
    if scope.largest < 1:
        return
    for letters, longest in ((2, 8), (3, 5)) if scope.light else ((2, 10), (3, 6)):
        longest = min(longest, scope.largest)
        every = [
            {"values": list(word)}
            for n in range(1, longest + 1)
            for word in product(range(letters), repeat=n)
        ]
        yield Source("exhaustive", f"word of up to {longest} numbers below {letters}", len(every), every)
    planned = 70 if scope.light else 420

    def drawn(label: str, word: _Word) -> Iterator[Instance]:
        rng = Rng(scope.seed, "min-rotation", label, scope.light)
        return (_rotated(word, random_size(rng, scope, index / planned, 1), rng) for index in count())

    width = widest_value(scope)
    large = partial(_large, huge=scope.allows("huge"), width=width)
    words = _WORDS | {"large values": large}
    if width is not None:
        words[f"{width}-bit limits"] = partial(_at_limits, width=width)
    for label, word in words.items():
        yield Source("random", label, planned, drawn(label, word))
    sizes = boundary_sizes(scope, repeats=2)
    some = [size for size in sizes if size % 4 == 2 and size <= _LONGEST_WITH_LARGE_VALUES]
    makers: list[tuple[str, Callable[..., Instance], list[int]]] = [
        ("lengths", partial(_rotated, _nearly_periodic), sizes),
        ("run lengths", _late_start, sizes),
        ("lengths with large values", partial(_rotated, large), some * (1 if scope.light else 3)),
    ]
    for label, make, values in makers:
        rng = Rng(scope.seed, "min-rotation", label, scope.light)
        yield Source("boundary", label, len(values), map(partial(make, rng=rng), sorted(values)))
    yield from rotation_killer_sources(scope)


def _of_length(n: int, rng: Rng) -> Instance:
    """The only least rotation starts at either end, or next to one, after a tie in its first number."""
    values = [rng.between(1, 2) for _ in range(n)]
    start = rng.choice((n - 1, n - 1, n - 2, 0, 1))
    for index in (start, start + 1, rng.below(n)):
        values[index % n] = 0
    return {"values": values}


def _of_period(period: int, rng: Rng) -> Instance:
    """Two or three turns of a word that is no repetition itself, and that has one least rotation."""
    word = [*(rng.between(1, 3) for _ in range(period - 1)), 0]
    return {"values": word * (rng.between(2, 3) if period <= _VARIED_UP_TO else 2)}


def _of_common_prefix(length: int, rng: Rng) -> Instance:
    """The two least rotations share exactly this many numbers. The number after those decides."""
    word = rng.choice((_random, _thue_morse, _fibonacci, _one_run))(length, rng)
    shared = [0, *(1 + value for value in word[1:])]
    # With a rival on each side, neither the first nor the last of several that seem equal is right.
    return {"values": [*shared, 2, 1, *shared, 1, 3, *shared, 3, 1]}


def _of_run(length: int, rng: Rng) -> Instance:
    """The longest run of the least number, mostly across the end, and a rival that is shorter by one."""
    values = [*[0] * (length - 1), 1, *[0] * length, 2]
    cut = length + rng.below(length)
    return {"values": values[cut:] + values[:cut]}


def _of_starts(starts: int, rng: Rng) -> Instance:
    """The least number occurs this often, and the best of those starts is the last or the one before."""
    values = [value for _ in range(starts) for value in (0, rng.between(2, 3))]
    values[-1 if starts == 1 or rng.chance(0.7) else -3] = 1
    return {"values": values}


def _of_distinct(distinct: int, rng: Rng) -> Instance:
    """The greatest number comes first, and would seem the least if its rank wrapped round."""
    return {"values": [distinct - 1, 1, 0, *range(2, distinct - 1)]}


def _of_value(value: int, rng: Rng) -> Instance:
    """The greatest magnitude, beside its neighbour, in a word that either of the two decides."""
    low, high = (value - 1, value) if rng.chance(0.7) else (-value, 1 - value)
    lead = [0] if low > 0 else []
    return {"values": [*lead, high, *lead, low, high, *lead, high]}


def _quantities(scope: Scope) -> Iterator[Quantity]:
    most, width = scope.farthest, widest_value(scope)
    yield Quantity(label="lengths", build=_of_length, most=most, cost=0.15, swept=1_100, large=[131_075])
    yield Quantity(label="periods", build=_of_period, most=most // 3, cost=0.4, swept=130)
    yield Quantity(
        label="common prefixes",
        build=_of_common_prefix,
        most=most // 3 - 2,
        cost=0.6,
        swept=130,
    )
    yield Quantity(label="longest runs", build=_of_run, most=(most - 1) // 2, cost=0.3, swept=130)
    yield Quantity(label="counts of the least number", build=_of_starts, most=most // 2, cost=0.4, swept=130)
    yield Quantity(
        label="counts of distinct numbers", build=_of_distinct, least=3, most=most, cost=0.2, swept=260
    )
    limit = 1 << width if width is not None else 1 << 65 if scope.allows("huge") else HUGE
    if most >= 7:
        yield Quantity(label="values", build=_of_value, most=limit - 1, cost=0, swept=130)


def _length(instance: Instance) -> int:
    return len(instance["values"])


def _replace_run(
    change: Callable[[list[int]], list[int]], instance: Instance, start: int, stop: int
) -> Instance:
    values = instance["values"]
    return {"values": values[:start] + change(values[start:stop]) + values[stop:]}


def _ranked(instance: Instance, start: int, stop: int) -> Instance:
    rank = {value: at for at, value in enumerate(sorted(set(instance["values"])))}
    return {"values": [rank[value] for value in instance["values"]]}


def _halved(instance: Instance, start: int, stop: int) -> Instance:
    return {"values": [value >> (stop - start) for value in instance["values"]]}


_MOVES = (
    Move(_length, partial(_replace_run, lambda run: [])),
    Move(lambda instance: 1, _ranked),
    Move(lambda instance: max(value.bit_length() for value in instance["values"]), _halved),
    Move(_length, partial(_replace_run, lambda run: [0] * len(run))),
    Move(_length, partial(_replace_run, lambda run: [abs(value) // 2 for value in run])),
)


def _pose(values: list[int], code: str | None) -> Instance:
    if not values:
        raise InputError("the list is empty, so it has no rotation")
    return {"values": values}


def rotation_supply() -> Supply:
    workloads: dict[str, Workload] = {
        label: partial(_rotated, word) for label, word in (_WORDS | {"one-run": _one_run}).items()
    }
    return Supply(_sources, _MOVES, workloads, number_input=NumberInput(_pose, {}), quantities=_quantities)
