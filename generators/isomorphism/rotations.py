"""Words for `min-rotation`."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import count, product

from bitwitness.generators.isomorphism.limits import widest_value
from bitwitness.generators.rng import Rng
from bitwitness.generators.sizes import boundary_sizes, random_size
from bitwitness.generators.supply import Move, NumberInput, Scope, Source, Supply, Workload
from bitwitness.model.errors import InputError
from bitwitness.model.signature import Instance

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
    return Supply(_sources, _MOVES, workloads, number_input=NumberInput(_pose, {}))
