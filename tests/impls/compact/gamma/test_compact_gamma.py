"""The compact gamma tier against Python's own sort, with forced τ, ranges of a source, and counted steps."""

import random
import sys
import tracemalloc
from bisect import bisect_left
from itertools import accumulate, product

import pytest

from bitwitness.impls.compact.gamma.argsort import argsort, argsort_bits
from bitwitness.impls.compact.gamma.codes import Codes, decode, encode
from bitwitness.impls.compact.gamma.competitive_rank import CompetitiveRank, competitive_rank_bits
from bitwitness.impls.compact.gamma.dense_rank import DenseRank, dense_rank_bits
from bitwitness.impls.compact.gamma.radix import RadixSorter, own_digit
from bitwitness.impls.compact.gamma.sort import sort, sort_bits, sorted_fields
from bitwitness.impls.compact.support.storage import BitArray, PackedArray
from bitwitness.model.bits import Bits, joined_fields
from bitwitness.model.errors import InputError
from bitwitness.model.workspace import Workspace

CODES = ("elias", "zero", "delta", "omega")
RANKS = (DenseRank, CompetitiveRank)


def delta_text(value):
    return text_of("elias", value.bit_length()) + f"{value:b}"[1:]


def omega_text(value):
    text = "0"
    while value > 1:
        text, value = f"{value:b}{text}", value.bit_length() - 1
    return text


def text_of(code, *values):
    if code in ("delta", "omega"):
        return "".join(map(delta_text if code == "delta" else omega_text, values))
    flag = "1" if code == "zero" else ""
    return "".join(f"{flag}{value:0{2 * value.bit_length() - 1}b}" if value else "0" for value in values)


def bits_of(code, values):
    return Bits(text_of(code, *values))


def sequences(code):
    rng, least = random.Random(code), int(code != "zero")
    giant = 1 << 700
    families = [
        [],
        [least],
        [least] * 150,
        list(range(least, 70)),
        list(range(least + 1, 400, 5)),
        [rng.randrange(least, 4) for _ in range(150)],
        [rng.randrange(least, 1500) for _ in range(70)],
        [rng.getrandbits(rng.randrange(1, 30)) + least for _ in range(50)],
        [(1 << size) + step for size in (31, 32, 63, 64, 65) for step in (-1, 0, 0, 1)],
        [giant, giant + 1, giant, giant | (giant >> 1), giant >> 1, giant << 1, least, 5, 1 << 20, 1 << 20],
        [value for value in range(least, 12) for _ in range(rng.choice((0, 1, 2, 3, 40)))],
    ]
    for values in families:
        rng.shuffle(values)
    return families


def steps(action):
    """How many lines of Python an action runs."""
    count = 0

    def tracer(frame, event, arg):
        nonlocal count
        count += event == "line"
        return tracer

    before = sys.gettrace()
    sys.settrace(tracer)
    try:
        action()
    finally:
        sys.settrace(before)
    return count


def assert_all_right(code, values, tau):
    bits = bits_of(code, values)
    length = len(bits)
    space = Workspace()
    assert joined_fields(sort(space, code, bits, tau)) == bits_of(code, sorted(values))
    assert space.bits == 0
    assert space.peak_bits <= sort_bits(length, tau, code)

    space = Workspace()
    assert list(argsort(space, code, bits, tau)) == sorted(range(len(values)), key=values.__getitem__)
    assert space.bits == 0
    assert space.peak_bits <= argsort_bits(length, tau, code)

    positions = list(accumulate((len(text_of(code, value)) for value in values), initial=0))[:-1]
    probes = {0, length} | {near for value in values for near in (value - 1, value, value + 1, value + 9)}
    probes = [value for value in probes if 0 <= value <= length]
    for build, bound, ordered in (
        (DenseRank, dense_rank_bits, sorted(set(values))),
        (CompetitiveRank, competitive_rank_bits, sorted(values)),
    ):
        space = Workspace()
        ranks = build(space, Codes(code, bits), tau=tau)
        assert [ranks.rank_at(at) for at in positions] == [bisect_left(ordered, value) for value in values]
        assert [ranks.rank(value) for value in probes] == [bisect_left(ordered, value) for value in probes]
        ranks.release()
        assert space.bits == 0
        assert space.peak_bits <= bound(length, tau, code)


@pytest.mark.parametrize("tau", [None, 2, 5, 13, 20])
@pytest.mark.parametrize("code", CODES)
def test_every_tau_gives_right_answers_within_the_bounds(code, tau):
    for values in sequences(code):
        assert_all_right(code, values, tau)


@pytest.mark.parametrize("code", CODES)
def test_numbers_round_the_length_are_ranked_on_both_sides_of_it(code):
    for ones in range(20, 60):
        values = [1] * ones + [62, 63, 64, 65, 100, 100, 101]
        length = len(bits_of(code, values))
        assert_all_right(code, [*values, length + 14, length + 15, length + 16], None)


@pytest.mark.parametrize("code", CODES)
def test_codes_round_trip(code):
    for values in sequences(code):
        bits = joined_fields(encode(Workspace(), code, values))
        assert bits == bits_of(code, values)
        assert list(decode(Workspace(), code, bits)) == values


@pytest.mark.parametrize("code", CODES)
def test_every_cut_inside_a_code_is_seen_whatever_follows(code):
    values = [1, 6, 1 << 70, 2]
    text = text_of(code, *values)
    borders = {len(text_of(code, *values[:count])) for count in range(5)}
    for stop in range(len(text) + 1):
        assert (decode(Workspace(), code, Bits(text[:stop])) is None) == (stop not in borders)
        if stop not in borders:
            start = max(border for border in borders if border < stop)
            with pytest.raises(InputError, match=f"position {start} is cut short"):
                list(Codes(code, Bits(text), 0, stop))


@pytest.mark.parametrize(("code", "start"), list(product(CODES, (1, 63, 70))))
def test_a_range_of_a_bit_array_is_read_without_its_surroundings(code, start):
    for values in sequences(code)[-4:]:
        text = "1" * start + text_of(code, *values) + "1" * 9
        source = BitArray(Workspace(), "source", len(text))
        source.write(0, len(text), int(text, 2))
        codes = Codes(code, source, start, len(text) - 9)
        assert joined_fields(sorted_fields(Workspace(), codes)) == bits_of(code, sorted(values))
        for build, ordered in zip(RANKS, (sorted(set(values)), sorted(values)), strict=True):
            ranks = build(Workspace(), codes)
            assert [ranks.rank_at(at) for at, _, _ in codes] == [bisect_left(ordered, x) for x in values]


class Recorder(Workspace):
    def __init__(self):
        super().__init__()
        self.used = set()

    def words(self, name, count):
        if count:
            self.used.add(name)
        return super().words(name, count)


@pytest.mark.parametrize(
    ("values", "branch"),
    [
        ([7, 5, 6] * 20, "areas"),
        ([(1 << 20) + step for step in range(40, 0, -1)], "long area cursors"),
        ([3 << 300, 2 << 300, 1 << 280], "big pairs"),
    ],
)
def test_short_small_and_big_numbers_each_take_their_own_branch(values, branch):
    space = Recorder()
    assert joined_fields(sort(space, "elias", bits_of("elias", values))) == bits_of("elias", sorted(values))
    assert space.used & {"areas", "long area cursors", "big pairs"} == {branch}
    assert "radix copy" in space.used


def test_a_large_count_ends_its_frame():
    values = [0] * 2 + [1] * 500 + [2] + [4] * 3
    ranks = CompetitiveRank(Workspace(), Codes("zero", bits_of("zero", values)), tau=16)
    # The counts 2 and 500 (not written), then 1, 0, 3 and 0, then the region's last two zeros.
    assert ranks._frames.read(0, 24) == 0b1010_0000_11_0_1011_0_00000000
    assert list(ranks._sums) == [0, 502, 506]
    assert [ranks.rank(value) for value in range(6)] == [0, 2, 502, 503, 503, 506]


def test_a_frame_of_ones_is_a_frame_of_counts():
    ranks = CompetitiveRank(Workspace(), Codes("zero", bits_of("zero", range(8))), tau=8)
    assert ranks._frames.read(0, 4) == 0b1111
    assert [ranks.rank(value) for value in range(9)] == list(range(9))


@pytest.mark.parametrize("build", RANKS)
def test_queries_take_no_more_steps_as_the_input_grows(build):
    def most_steps(count):
        rng = random.Random(count)
        values = [rng.randrange(1, 16 * count) for _ in range(count)] + [1] * count + [1 << (4 * count)] * 2
        codes = Codes("elias", bits_of("elias", values))
        ranks, positions = build(Workspace(), codes), [at for at, _, _ in codes]
        return max(
            steps(lambda at=at: ranks.rank_at(at)) for at in [*rng.sample(positions, 60), positions[-1]]
        )

    # The slack is select's scan of one block, which is at most 16 words.
    assert most_steps(4000) <= most_steps(60) + 40 <= 200


def test_a_radix_pass_does_not_sweep_its_table():
    def sort_two(tau):
        records = PackedArray(Workspace(), "records", 2, 15)
        records[0] = 30_000
        sorter = RadixSorter(Workspace(), 1 << 20, tau)
        taken = steps(lambda: sorter.sort(records.bits, 0, 2, 15, 15, own_digit))
        assert list(records) == [0, 30_000]
        return taken

    # The table has 2^15 entries.
    assert sort_two(30) < 1000


def test_many_areas_take_steps_in_proportion_to_the_digits():
    def steps_per_digit(areas):
        values = [(1 << size) + low for size in range(1, areas) for low in (1, 0)]
        bits = bits_of("elias", values)
        return steps(lambda: list(sort(Workspace(), "elias", bits))) * len(bits).bit_length() / len(bits)

    assert steps_per_digit(160) < 1.25 * steps_per_digit(40)


def test_a_giant_is_never_one_integer():
    giant = 1 << 60_000
    bits = bits_of("elias", [giant + 1, 1, giant])
    codes = Codes("elias", bits)
    assert max(width for _, width in sorted_fields(Workspace(), codes, tau=16)) == 64
    tracemalloc.start()
    try:
        assert not codes.equal_at(0, 120_002)
        assert sum(1 for _ in codes) == 3
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < sys.getsizeof(giant) / 2


@pytest.mark.parametrize(
    ("bound", "factor"),
    [(sort_bits, 1.5), (argsort_bits, 2.15), (dense_rank_bits, 1.7), (competitive_rank_bits, 3.3)],
)
def test_the_bounds_are_linear_with_these_constants(bound, factor):
    for width in range(16, 40):
        for length in (1 << width, (2 << width) - 1):
            assert bound(length) <= factor * length


@pytest.mark.parametrize("code", ["delta", "omega"])
@pytest.mark.parametrize(
    ("bound", "factor"),
    [(sort_bits, 2.2), (argsort_bits, 4), (dense_rank_bits, 2), (competitive_rank_bits, 4.5)],
)
def test_the_bounds_stay_linear_for_shorter_codes(bound, factor, code):
    for width in range(16, 40):
        for length in (1 << width, (2 << width) - 1):
            assert bound(length, code=code) <= factor * length


@pytest.mark.long
@pytest.mark.parametrize("code", ["delta", "omega"])
@pytest.mark.parametrize("size", [1, 2, 8, 9, 15, 16, 17, 18, 65])
def test_the_bounds_hold_when_all_numbers_have_one_size(code, size):
    rng, count = random.Random(size), 65_000 // len(text_of(code, 1 << (size - 1)))
    assert_all_right(code, [(1 << (size - 1)) | rng.getrandbits(size - 1) for _ in range(count)], None)


@pytest.mark.parametrize("code", ["delta", "omega"])
def test_every_short_string_is_decoded_or_cut_short(code):
    known = {text_of(code, value): [value] for value in range(1, 64)}
    for text in ("".join(bits) for length in range(1, 11) for bits in product("01", repeat=length)):
        cuts = (cut for cut in range(1, len(text)) if text[:cut] in known and text[cut:] in known)
        if cut := next(cuts, None):
            known[text] = known[text[:cut]] + known[text[cut:]]
        numbers = decode(Workspace(), code, Bits(text))
        assert (numbers and list(numbers)) == known.get(text)


@pytest.mark.parametrize("code", ["delta", "omega"])
def test_a_length_far_past_the_end_costs_nothing(code):
    texts = ["0" * zeros + "1" * 300 for zeros in (30, 63, 64, 200)] if code == "delta" else ["1" * 70_000]
    if code == "omega":
        texts += [omega_text(1 << size)[:-1] + "1" * 99 for size in (30, 63, 64, 200)]
    for bits in map(Bits, texts):
        assert decode(Workspace(), code, bits) is None
        assert steps(lambda bits=bits: decode(Workspace(), code, bits)) < 150


@pytest.mark.parametrize("code", CODES)
def test_the_competitive_bound_holds_with_one_value_in_each_region(code):
    values = list(range(8, 12_000, 8))
    assert len(bits_of(code, values)).bit_length() in (15, 16)
    assert_all_right(code, values, None)


def test_an_abandoned_answer_gives_its_storage_back():
    bits = bits_of("elias", [3, 1, 1 << 40, 1 << 41])
    for function, taken in product((sort, argsort), (1, 3)):
        space = Workspace()
        answer = function(space, "elias", bits)
        for _ in range(taken):
            next(answer)
        assert space.bits > 0
        answer.close()
        assert space.bits == 0


def test_bad_input_is_refused_and_leaves_nothing_allocated():
    space, cut, whole = Workspace(), Bits("1001"), Codes("elias", Bits("1010"))
    for message, action in (
        ("position 1 is cut short", lambda: list(sort(space, "elias", cut))),
        ("position 1 is cut short", lambda: list(argsort(space, "elias", cut))),
        ("position 1 is cut short", lambda: DenseRank(space, Codes("elias", cut))),
        ("position 1 is cut short", lambda: CompetitiveRank(space, Codes("elias", cut))),
        ("tau is", lambda: list(sorted_fields(space, whole, tau=1))),
        ("tau is", lambda: list(argsort(space, "elias", Bits("1"), 65))),
        ("tau is", lambda: DenseRank(space, whole, tau=0)),
        (r"values\[1\] is 0", lambda: list(encode(space, "elias", [1, 0]))),
        (r"values\[0\] is 0", lambda: list(encode(space, "omega", [0]))),
        ("position 0 is cut short", lambda: list(sort(space, "delta", Bits("011")))),
        ("no whole code starts at position 0", lambda: Codes("omega", Bits("11")).value_at(0)),
        ("not 'rice'", lambda: Codes("rice", cut)),
        ("no bits 2 to 5", lambda: Codes("zero", cut, 2, 5)),
    ):
        with pytest.raises(InputError, match=message):
            action()
        assert space.bits == 0
    for build in RANKS:
        ranks = build(space, whole)
        with pytest.raises(InputError, match="only 0 to 4"):
            ranks.rank(5)
        with pytest.raises(InputError, match="position 4 is outside"):
            ranks.rank_at(4)
        with pytest.raises(InputError, match="no whole code starts at position 3"):
            ranks.rank_at(3)
