"""Every tiny instance of some classes."""

from collections.abc import Iterator
from itertools import product

from bitwitness.generators.gamma.coding import WIDEST_IN_JSON, Coding
from bitwitness.generators.gamma.sequences import allows_cut_codes, instance_of, widest_within
from bitwitness.generators.supply import Scope, Source
from bitwitness.model.bits import Bits
from bitwitness.model.problems.codes import code_length, least, widest_group
from bitwitness.model.signature import Instance, Signature


def every_sequence(code: str, bits: int) -> Iterator[tuple[int, ...]]:
    """All sequences whose codes take at most `bits` bits."""
    by_length: list[list[tuple[int, ...]]] = [[()]]
    for length in range(1, bits + 1):
        by_length.append(
            [
                (*head, last)
                for last in range(least(code), 1 << widest_within(code, length))
                for head in by_length[length - code_length(code, last)]
            ]
        )
    return (values for of_one_length in by_length for values in of_one_length)


def every_string(bits: int) -> Iterator[str]:
    return ("".join(digits) for length in range(bits + 1) for digits in product("01", repeat=length))


def tiny_sources(signature: Signature, scope: Scope, coding: Coding) -> Iterator[Source]:
    code, widest = coding.code, coding.widest

    def source(label: str, instances: Iterator[Instance]) -> Source:
        kept = [instance for instance in instances if not scope.domain.exclusion(signature, instance)]
        kept.sort(key=signature.size)
        prefix = "" if scope.allows("empty") else "nonempty "
        return Source("exhaustive", f"{prefix}{label} in the {code} code", len(kept), kept)

    def over(name: str, values: tuple[int, ...], longest: int) -> Source:
        longest = min(longest, scope.largest)
        sequences = (each for n in range(longest + 1) for each in product(values, repeat=n))
        label = f"sequence of up to {longest} numbers from {name}"
        return source(label, (instance_of(signature, code, each) for each in sequences))

    any_string = allows_cut_codes(signature)
    bits = (9 if scope.light else 12) - (1 if any_string else 0)
    limits = f"up to {bits} bits" + (f" and {scope.largest} numbers" if scope.largest < bits else "")
    if any_string:
        strings = [{"code": code, "bits": Bits(text)} for text in every_string(bits)]
        # A few bits that are cut short can promise a very wide number.
        if widest < WIDEST_IN_JSON and any(widest_group(code, text) > widest for text in every_string(bits)):
            limits += f" that promises no number of over {widest} bits"
        yield source(f"string {limits}", iter(strings))
    else:
        sequences = every_sequence(code, bits)
        yield source(f"sequence {limits}", (instance_of(signature, code, each) for each in sequences))
    low = least(code)
    yield over(f"{low} to {low + 3}", tuple(range(low, low + 4)), 4 if scope.light else 5)
    # Wide enough for a pair to lie on both sides of its own length in bits.
    if not scope.light:
        yield over(f"{low} to {low + 17}", tuple(range(low, low + 18)), 2)
    if coding.int_bits is not None:
        sign = 1 << (widest - 1)
        name = f"{{1, 2^{widest - 1} - 1, 2^{widest - 1}, 2^{widest} - 1}}"
        yield over(name, (1, sign - 1, sign, coding.greatest), 3 if scope.light else 4)
    if widest > 64:
        yield over("{1, 2^64, 2^64 + 1}", (1, 1 << 64, (1 << 64) + 1), 3 if scope.light else 4)
