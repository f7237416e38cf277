"""Every tiny instance of some classes."""

from collections.abc import Iterator
from functools import partial
from itertools import product

from bitwitness.generators.gamma.coding import WIDEST_IN_JSON, Coding
from bitwitness.generators.gamma.sequences import allows_cut_codes, instance_of, widest_within
from bitwitness.generators.supply import Scope, Source
from bitwitness.model.bits import Bits
from bitwitness.model.problems.codes import code_length, least, widest_group
from bitwitness.model.signature import Instance, Signature

# With at most so many numbers, a plan has none of its costly cases.
_LOW_CAP = 1_000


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


def every_order(n: int) -> list[tuple[int, ...]]:
    """All ways in which n numbers can compare, ties included, each as its dense ranks."""
    orders: list[tuple[int, ...]] = [()]
    for _ in range(n):
        longer = []
        for ranks in orders:
            distinct = len(set(ranks))
            longer += [(*ranks, tied) for tied in range(distinct)]
            longer += [(*(rank + (rank >= new) for rank in ranks), new) for new in range(distinct + 1)]
        orders = longer
    return orders


def _further(scope: Scope, codes: int) -> int:
    """How many steps past the default the sources go. One code alone, or a low cap, leaves time for one."""
    if scope.light:
        return 0
    return 2 if scope.thorough else int(codes == 1 or scope.largest <= _LOW_CAP)


def _source(
    signature: Signature, scope: Scope, code: str, label: str, instances: Iterator[Instance]
) -> Source:
    kept = [instance for instance in instances if not scope.domain.exclusion(signature, instance)]
    kept.sort(key=signature.size)
    prefix = "" if scope.allows("empty") else "nonempty "
    return Source("exhaustive", f"{prefix}{label} in the {code} code", len(kept), kept)


def order_sources(signature: Signature, scope: Scope, codings: list[Coding]) -> Iterator[Source]:
    """For the fixed comparisons that sort a few numbers. Those are the same in every code, so one will do.

    A sorting network is right if it sorts every sequence of two values.
    """
    further, (code, _, _), low = _further(scope, len(codings)), codings[0], codings[0].least

    def source(label: str, sequences: Iterator[tuple[int, ...]]) -> Source:
        instances = (instance_of(signature, code, [low + rank for rank in ranks]) for ranks in sequences)
        return _source(signature, scope, code, label, instances)

    most = min(5 + further, scope.largest)
    orders = (ranks for n in range(most + 1) for ranks in every_order(n))
    yield source(f"order, with ties, of up to {most} numbers", orders)
    most = min((8, 10, 14)[further], scope.largest)
    two_valued = (ranks for n in range(most + 1) for ranks in product((0, 1), repeat=n))
    yield source(f"sequence of up to {most} numbers from {low} to {low + 1}", two_valued)


def tiny_sources(signature: Signature, scope: Scope, coding: Coding, codes: int) -> Iterator[Source]:
    """Those in one code, of the `codes` that the plan has."""
    code, widest, further = coding.code, coding.widest, _further(scope, codes)
    source = partial(_source, signature, scope, code)

    def over(name: str, values: tuple[int, ...], longest: int) -> Source:
        longest = min(longest, scope.largest)
        sequences = (each for n in range(longest + 1) for each in product(values, repeat=n))
        label = f"sequence of up to {longest} numbers from {name}"
        return source(label, (instance_of(signature, code, each) for each in sequences))

    any_string = allows_cut_codes(signature)
    bits = (9 if scope.light else 12 + further) - (1 if any_string else 0)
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
    yield over(
        f"{low} to {low + 3}", tuple(range(low, low + 4)), 4 if scope.light else 6 if scope.thorough else 5
    )
    # Wide enough for a pair to lie on both sides of its own length in bits.
    if not scope.light:
        top = low + (17, 33, 65)[further]
        yield over(f"{low} to {top}", tuple(range(low, top + 1)), 2)
    if coding.int_bits is not None:
        sign = 1 << (widest - 1)
        name = f"{{1, 2^{widest - 1} - 1, 2^{widest - 1}, 2^{widest} - 1}}"
        yield over(name, (1, sign - 1, sign, coding.greatest), 3 if scope.light else 4)
    if widest > 64:
        yield over("{1, 2^64, 2^64 + 1}", (1, 1 << 64, (1 << 64) + 1), 3 if scope.light else 4)
