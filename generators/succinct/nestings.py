"""Shapes of balanced parentheses."""

from collections.abc import Callable

from bitwitness.generators.rng import Rng

# A balanced string of exactly so many pairs.
Nesting = Callable[[int, Rng], str]


def deep(pairs: int, rng: Rng) -> str:
    return "1" * pairs + "0" * pairs


def flat(pairs: int, rng: Rng) -> str:
    return "10" * pairs


def star(pairs: int, rng: Rng) -> str:
    return f"1{'10' * (pairs - 1)}0" if pairs else ""


def spine(down: str, up: str, pairs: int, rng: Rng) -> str:
    steps, left = divmod(pairs, len(down + up) // 2)
    return down * steps + "10" * left + up * steps


def comb(pairs: int, rng: Rng) -> str:
    """A path with leaves before it, after it or on both sides."""
    return spine(*rng.choice((("110", "0"), ("1", "100"), ("110", "100"))), pairs, rng)


def uniform(pairs: int, rng: Rng) -> str:
    """Each balanced string is as likely as any other."""
    bits, depth, unit = [], 0, rng.unit
    for left in range(2 * pairs, 0, -1):
        closes = unit() * 2 * left * (depth + 1) < depth * (left + depth + 2)
        bits.append("0" if closes else "1")
        depth += -1 if closes else 1
    return "".join(bits)


def binary(pairs: int, rng: Rng) -> str:
    """A tree in heap order, whose matches lie at every distance."""
    bits, stack = [], [1] if pairs else []
    while stack:
        node = stack.pop()
        bits.append("1" if node else "0")
        if node:
            stack += [0, *(child for child in (2 * node + 1, 2 * node) if child <= pairs)]
    return "".join(bits)


def mixed(pairs: int, rng: Rng) -> str:
    """Pieces of the other shapes, spliced into each other."""
    text = ""
    while left := pairs - len(text) // 2:
        piece = rng.choice((deep, deep, flat, star, comb, uniform))
        at = rng.between(0, len(text))
        text = text[:at] + piece(min(left, rng.between(1, 1 + pairs // 4)), rng) + text[at:]
    return text


NESTINGS: dict[str, Nesting] = {
    "deep": deep,
    "flat": flat,
    "star": star,
    "comb": comb,
    "binary": binary,
    "uniform": uniform,
    "mixed": mixed,
}
