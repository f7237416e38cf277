"""Shrink moves on long strings, at a cost that does not grow with their length."""

from bitwitness.generators.supply import Move
from bitwitness.model.signature import Instance

_MOST_PIECES = 32
# Up to this many parts, a try takes a few milliseconds.
LONG = 1 << 15


def coarse(*moves: Move) -> list[Move]:
    """Each move on a few equal pieces, and on a first 2^k parts, which still finds a threshold exactly.

    Trying every run of a string that cannot be shortened would use up the shrinker's tries.
    """
    return [variant(move) for move in moves for variant in (_by_pieces, _by_powers)]


def halving(*moves: Move) -> list[Move]:
    """Each move on a long string, so as to leave a half of it, a quarter, and so on. These should come first.

    They bisect the number of halvings, so most of their tries are short. Those of other moves, such as
    dropping ops, each cost the candidate the whole string.
    """
    return [_by_halvings(move) for move in moves]


def _by_halvings(move: Move) -> Move:
    def apply(instance: Instance, start: int, stop: int) -> Instance | None:
        parts = move.parts(instance)
        # A multiple of a power of two goes, so that the last block stays as full as it was.
        cut = (parts - (parts >> stop)) // (LONG // 8) * (LONG // 8)
        return None if start else move.apply(instance, 0, cut)

    return Move(lambda instance: (move.parts(instance) // LONG).bit_length(), apply)


def _piece_shift(parts: int) -> int:
    """A piece has a power of two of parts, so that what follows a cut keeps its place in a word."""
    return (max(0, parts - 1) // _MOST_PIECES).bit_length()


def _by_pieces(move: Move) -> Move:
    def pieces(instance: Instance) -> int:
        parts = move.parts(instance)
        piece = 1 << _piece_shift(parts)
        return (parts + piece - 1) // piece

    def apply(instance: Instance, start: int, stop: int) -> Instance | None:
        parts = move.parts(instance)
        shift = _piece_shift(parts)
        return move.apply(instance, start << shift, min(stop << shift, parts))

    return Move(pieces, apply)


def _by_powers(move: Move) -> Move:
    return Move(
        lambda instance: _piece_shift(move.parts(instance)),
        lambda instance, start, stop: move.apply(instance, 0, 1 << (stop - 1)),
    )
