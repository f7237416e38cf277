"""Sets of bit strings that common hashes of strings confuse."""

from collections.abc import Callable
from functools import partial

from bitwitness.generators.dictionaries.values import WORD_BITS, binary, random_bits
from bitwitness.generators.rng import Rng
from bitwitness.generators.support.traces.orders import shuffled

# A collision modulo a product is one modulo each factor, as one modulo 2^64 is modulo 2^32.
_TWIN_PRIMES = (10**9 + 7) * (10**9 + 9)
_OTHER_PRIMES = 998_244_353 * ((1 << 31) - 1)

# For a base and a modulus, two words with no 1 in common, whose sums of base^i over their ones i are
# congruent. They are short vectors of the lattice of such relations, found by lattice reduction.
POLYNOMIAL_PAIRS = {
    (3, 1 << 64): (0x0000008081AE2280, 0x000254010440095A),
    (3, (1 << 61) - 1): (0x0000220006506AC2, 0x0000480181A00025),
    (3, _TWIN_PRIMES): (0x000000500D804490, 0x0000002892480A41),
    (3, _OTHER_PRIMES): (0x0000200081652046, 0x0000080302985111),
    (5, 1 << 64): (0x0000000A04234008, 0x00A8494100100AB3),
    (5, (1 << 61) - 1): (0x0000240672508713, 0x0000023081270040),
    (5, _TWIN_PRIMES): (0x000000400A8A5318, 0x0000000320240CC1),
    (5, _OTHER_PRIMES): (0x0001200070010984, 0x0100104405C02240),
    (7, 1 << 64): (0x0000682080868002, 0x800004495B013A40),
    (7, (1 << 61) - 1): (0x8000804380C4E000, 0x000142000B09114E),
    (7, _TWIN_PRIMES): (0x0001024182AE8428, 0x0000009030006007),
    (7, _OTHER_PRIMES): (0x000088A28431411E, 0x0002024440081E40),
    (13, 1 << 64): (0x000042C008A580CA, 0x0000210873080200),
    (13, (1 << 61) - 1): (0x0000404420200E70, 0x00000809C2822107),
    (13, _TWIN_PRIMES): (0x0001000440068C94, 0x0010300A80100221),
    (13, _OTHER_PRIMES): (0x0001090080D20081, 0x0000109C00294860),
    (31, 1 << 64): (0x000000110A450098, 0x000803441030E601),
    (31, (1 << 61) - 1): (0x0000046100229E00, 0x0000988420584089),
    (31, _TWIN_PRIMES): (0x0000045012380899, 0x00001025E503E740),
    (31, _OTHER_PRIMES): (0x0000000680C9C04A, 0x100020B010143600),
    (33, 1 << 64): (0x0000804001B0EC08, 0x00004025840B0211),
    (33, (1 << 61) - 1): (0x0000084040424952, 0x000015A298010625),
    (33, _TWIN_PRIMES): (0x00000020D052A0B3, 0x00000C0428200040),
    (33, _OTHER_PRIMES): (0x00000D4231409090, 0x000100ACCC012C07),
    (37, 1 << 64): (0x00000B0E0060B092, 0x2000600121074644),
    (37, (1 << 61) - 1): (0x0040000141416070, 0x000000220CA21100),
    (37, _TWIN_PRIMES): (0x00000A2404624086, 0x0000008188118950),
    (37, _OTHER_PRIMES): (0x0000223851920A0A, 0x000001420C60A0E0),
    (53, 1 << 64): (0x0010401862024A94, 0x0000114184249162),
    (53, (1 << 61) - 1): (0x000012C058400421, 0x2000801A00025A16),
    (53, _TWIN_PRIMES): (0x0001090500241136, 0x00000402D9912440),
    (53, _OTHER_PRIMES): (0x0000080D1040A400, 0x008006420D06488A),
    (101, 1 << 64): (0x0000013029007001, 0x02021402C42B0A74),
    (101, (1 << 61) - 1): (0x00001013590CA802, 0x0008020C00A14611),
    (101, _TWIN_PRIMES): (0x010400D785040110, 0x000008202208024E),
    (101, _OTHER_PRIMES): (0x0002086220014622, 0x000002904014190C),
    (127, 1 << 64): (0x0000804472B01160, 0x0000091384048685),
    (127, (1 << 61) - 1): (0x000424008100A030, 0x0000001144DE0C88),
    (127, _TWIN_PRIMES): (0x00000A5202000743, 0x0001010171088000),
    (127, _OTHER_PRIMES): (0x800040C40918064B, 0x4000020220424000),
    (131, 1 << 64): (0x000409084171E089, 0x000A242410880400),
    (131, (1 << 61) - 1): (0x0400004F40804CA0, 0x000204209108B005),
    (131, _TWIN_PRIMES): (0x0002000041005038, 0x0000010814440B00),
    (131, _OTHER_PRIMES): (0x000001C428040200, 0x000024020290980A),
    (257, 1 << 64): (0x0000010081584A0C, 0x000000013C202191),
    (257, (1 << 61) - 1): (0x0001000196801CD1, 0x000002000109C100),
    (257, _TWIN_PRIMES): (0x0000000100058CA4, 0x0000058408822010),
    (257, _OTHER_PRIMES): (0x000002C903080708, 0x0001200230C29035),
    (65_599, 1 << 64): (0x01020000D2288147, 0x0000004600963008),
    (65_599, (1 << 61) - 1): (0x0008040000004FAC, 0x0000008230181051),
    (65_599, _TWIN_PRIMES): (0x0000128616600B92, 0x00004010600F0068),
    (65_599, _OTHER_PRIMES): (0x00008D0028C020A8, 0x00000091832C0114),
    (1_000_003, 1 << 64): (0x0020002109488271, 0x0000008056112484),
    (1_000_003, (1 << 61) - 1): (0x0000085813000C0D, 0x00001404CC4C2002),
    (1_000_003, _TWIN_PRIMES): (0x000002C8A0023041, 0x000000361A05C12E),
    (1_000_003, _OTHER_PRIMES): (0x180000060B3019B9, 0x0000050994080040),
}

_SET_SIZE = 6


def _polynomial(base: int, rng: Rng) -> list[list[str]]:
    """Also reversed, for hashes that give the first character the lowest power."""
    sets = []
    for (its_base, _), pair in POLYNOMIAL_PAIRS.items():
        if its_base == base:
            shared = rng.bits(WORD_BITS) & ~(pair[0] | pair[1])
            words = [binary(word | shared, WORD_BITS) for word in pair]
            sets += [words, [word[::-1] for word in words]]
    return sets


def _thue_morse(rng: Rng) -> list[list[str]]:
    """Strings of blocks, each a Thue-Morse word or its complement. They collide modulo powers of two."""
    sets = []
    for length in (8, 16, 32, 64):
        block = "".join(str(at.bit_count() % 2) for at in range(length))
        blocks = {"0": block, "1": binary(~int(block, 2), length)}
        count = WORD_BITS // length
        choices = [binary(number, count) for number in range(min(1 << count, 4))]
        sets.append(["".join(blocks[bit] for bit in choice) for choice in choices])
    return sets


def _anagrams(width: int, rng: Rng) -> list[list[str]]:
    chunks = [random_bits(width, rng) for _ in range(WORD_BITS // width)]
    return [["".join(order) for order in (chunks, chunks[::-1], *(shuffled(chunks, rng) for _ in range(4)))]]


def _traded(width: int, rng: Rng) -> list[list[str]]:
    """The last two chunks, a and b, keep their xor or their m·a + b, as in a polynomial hash of bytes."""
    head, a = random_bits(WORD_BITS - 2 * width, rng), rng.between(_SET_SIZE, 99)
    sets = [[(a ^ step, step) for step in range(_SET_SIZE)]]
    sets += [[(a - step, m * step) for step in range(_SET_SIZE)] for m in (1, 31, 33, 37)]
    return [[head + binary(a, width) + binary(b, width) for a, b in pairs] for pairs in sets]


def _equal_numbers(rng: Rng) -> list[list[str]]:
    """Equal as integers, or once they are padded to whole bytes, or but for their lengths modulo 32."""
    stem = "1" + random_bits(rng.below(7), rng)
    paddings = ["0" * count for count in (0, 1, 8, 32, 56)]
    return [[padding + stem for padding in paddings], [stem + padding for padding in paddings]]


def _joined(sets: Callable[[Rng], list[list[str]]], rng: Rng) -> list[str]:
    """Each set keeps together, so that its strings are neighbours in a chain or a probe run."""
    return list(dict.fromkeys(word for words in shuffled(sets(rng), rng) for word in words))


_SETS: list[Callable[[Rng], list[list[str]]]] = [
    _equal_numbers,
    _thue_morse,
    *(partial(_anagrams, width) for width in (1, 4, 8, 16, 32)),
    *(partial(_traded, width) for width in (8, 16, 32)),
    *(partial(_polynomial, base) for base in sorted({base for base, _ in POLYNOMIAL_PAIRS})),
]
FAMILIES: list[Callable[[Rng], list[str]]] = [partial(_joined, sets) for sets in _SETS]
