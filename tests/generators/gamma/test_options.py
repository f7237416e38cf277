"""The optional codes, the conventions and fixed widths, against a coder that is written out here."""

from itertools import islice

import pytest

import bitwitness
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.gamma.sequences import encoded, parsed
from bitwitness.generators.gamma.tiny import every_sequence, every_string
from bitwitness.generators.supply import Scope
from bitwitness.model.bits import Bits
from bitwitness.model.domain import Domain
from bitwitness.model.problems.codes import code_length
from bitwitness.model.problems.gamma import ALL_CODES
from bitwitness.model.variant import Variant
from bitwitness.reports.html.pictures import picture

QUICK = {"cases": 400, "max_size": 6}
EVERYTHING = frozenset({"all"})
LSB_FIRST = Variant(include=EVERYTHING, conventions=frozenset({"lsb-first"}))


def write(code, x, step=1):
    def group(number):
        return "1" + bin(number)[3:][::step]

    if code == "omega":
        text = "0"
        while x > 1:
            text, x = group(x) + text, x.bit_length() - 1
        return text
    if code == "delta":
        return write("elias", x.bit_length(), step) + group(x)[1:]
    return "1" * (code == "zero") + "0" * (x.bit_length() - 1) + group(x) if x else "0"


def decode(code, bits, step=1, length_mask=-1):
    """`length_mask` plants a fault: a length that wraps round."""
    text, at, values = str(bits), 0, []

    def take(count):
        nonlocal at
        at += count
        if at > len(text):
            raise EOFError
        return text[at - count : at]

    def group(count):
        return int("1" + take(count & length_mask)[::step], 2)

    def gamma():
        zeros = 0
        while take(1) == "0":
            zeros += 1
        return group(zeros)

    def omega():
        x = 1
        while take(1) == "1":
            x = group(x)
        return x

    readers = {
        "elias": gamma,
        "zero": lambda: gamma() if take(1) == "1" else 0,
        "delta": lambda: group(gamma() - 1),
        "omega": omega,
    }
    try:
        while at < len(text):
            values.append(readers[code]())
    except EOFError:
        return None
    return values


def solver(name, step, first_rank):
    def solve(code, bits=None, values=None):
        values = decode(code, bits, step) if values is None else values
        if name in ("gamma-encode", "gamma-sort"):
            return "".join(write(code, x, step) for x in (sorted(values) if bits is not None else values))
        if name == "gamma-argsort":
            return sorted(range(len(values)), key=values.__getitem__)
        if name == "gamma-decode":
            return values
        pool = set(values) if name == "dense-rank" else values
        return [first_rank + sum(y < x for y in pool) for x in values]

    if name == "gamma-encode":
        return lambda code, values: solve(code, values=values)
    return lambda code, bits: solve(code, bits)


def planned(name, domain):
    problem = PROBLEMS[name].under(domain.variant)
    sources = problem.supply.sources(Scope(0, domain, light=True))
    return [(source, list(islice(source.instances, source.planned))) for source in sources]


def test_the_coder_here_gives_the_published_codes():
    assert [write("delta", x) for x in (1, 2, 4, 17)] == ["1", "0100", "01100", "001010001"]
    assert [write("omega", x) for x in (1, 2, 4, 16)] == ["0", "100", "101000", "10100100000"]
    assert [write(code, 12, -1) for code in ("elias", "delta", "omega")] == ["0001001", "00100001", "1110010"]


@pytest.mark.parametrize("code", ["delta", "omega"])
def test_codes_and_their_lengths_agree_with_it(code):
    for x in (*range(1, 70), *((1 << k) - less for k in (8, 15, 16, 64, 256, 65_536) for less in (0, 1))):
        assert (encoded(code, [x]), code_length(code, x)) == (write(code, x), len(write(code, x)))
    whole = [text for text in every_string(9) if decode(code, text) is not None]
    assert sorted(encoded(code, values) for values in every_sequence(code, 9)) == sorted(whole)


@pytest.mark.parametrize("code", ALL_CODES)
def test_every_string_is_read_alike_in_both_bit_orders(code):
    decoder, sort = (PROBLEMS[name].under(LSB_FIRST) for name in ("gamma-decode", "gamma-sort"))
    for text in every_string(10):
        instance, values = {"code": code, "bits": Bits(text)}, decode(code, text, -1)
        standard = decoder.signature.standard(instance)
        assert decoder.signature.posed(standard) == instance
        assert decode(code, standard["bits"]) == values
        assert decoder.oracle.judge(instance, values) is None
        assert PROBLEMS["gamma-decode"].oracle.judge(standard, values) is None
        assert sort.signature.allows(instance) == (values is not None)


@pytest.mark.parametrize(
    ("name", "convention"),
    [
        *(
            pytest.param(name, "lsb-first", marks=pytest.mark.long)
            for name in ("gamma-encode", "gamma-decode", "gamma-sort", "gamma-argsort")
        ),
        pytest.param("dense-rank", "ranks-from-1", marks=pytest.mark.long),
        ("competitive-rank", "lsb-first,ranks-from-1"),
    ],
)
def test_a_check_takes_the_convention_and_no_other(name, convention):
    right = solver(name, -1 if "lsb" in convention else 1, "ranks" in convention)
    options = {"include": "all", "convention": convention, **QUICK}
    assert bitwitness.check(name, right, **options).verdict == "pass"
    finding = bitwitness.check(name, solver(name, 1, 0), **options).findings[0]
    assert finding.expected == right(**finding.instance)


def test_a_length_that_wraps_round_is_caught_in_the_one_code_that_was_asked_for():
    def candidate(code, bits):
        assert code == "delta"
        return decode(code, bits, length_mask=(1 << 32) - 1)

    result = bitwitness.check("gamma-decode", candidate, include="delta", without="elias,zero", **QUICK)
    assert [finding.rule for finding in result.findings] == ["gamma-decode.cut-short"]


@pytest.mark.long
def test_the_picture_reads_codes_in_the_candidates_bit_order():
    options = {"include": "omega", "without": "elias,zero", "convention": "lsb-first", **QUICK}
    finding = bitwitness.check("gamma-decode", solver("gamma-decode", 1, 0), **options).findings[0]
    cells = picture(PROBLEMS["gamma-decode"], finding).strips[0].cells
    (number,) = finding.expected
    assert [(cell.text, cell.note) for cell in cells] == [(write("omega", number, -1), str(number))]


@pytest.mark.parametrize(
    "int_bits", [7, *(pytest.param(n, marks=pytest.mark.long) for n in (8, 16, 53, 63, 64, 128))]
)
@pytest.mark.parametrize("name", ["gamma-decode", "min-rotation", "tree-iso"])
def test_a_plan_fits_its_integers_and_presses_against_them(name, int_bits):
    domain = Domain(variant=Variant(include=EVERYTHING, int_bits=int_bits))
    signature, numbers = PROBLEMS[name].signature, set()
    for source, instances in planned(name, domain):
        kept = [instance for instance in instances if not domain.exclusion(signature, instance)]
        assert len(kept) >= int(0.7 * source.planned), source.label
        for instance in kept:
            if name == "gamma-decode":
                numbers.update(parsed(instance).values, [len(instance["bits"])])
            else:
                numbers.update(map(abs, instance.get("values") or instance["a"].colors or ()))
    assert max(numbers) == (1 << int_bits) - 1
    assert 1 << (int_bits - 1) in numbers


@pytest.mark.parametrize(
    ("code", "bits", "fits"),
    [
        ("delta", write("delta", 127), True),
        ("delta", write("delta", 128), False),
        ("omega", write("omega", 128)[:-4], False),
        ("elias", "0" * 6, True),
        ("elias", "0" * 7, False),
        ("zero", "0" * 127, True),
        ("zero", "0" * 128, False),
    ],
)
def test_numbers_promises_and_positions_must_all_fit(code, bits, fits):
    assert PROBLEMS["gamma-decode"].signature.fits({"code": code, "bits": Bits(bits)}, 7) == fits


@pytest.mark.long
def test_a_signed_comparison_passes_63_bits_and_fails_64():
    def argsort(code, bits):
        signed = [x - ((x >> 63) << 64) for x in decode(code, bits)]
        return sorted(range(len(signed)), key=signed.__getitem__)

    assert bitwitness.check("gamma-argsort", argsort, int_bits=63, **QUICK).verdict == "pass"
    finding = bitwitness.check("gamma-argsort", argsort, int_bits=64, **QUICK).findings[0]
    assert max(decode(**finding.instance)) == 1 << 63
