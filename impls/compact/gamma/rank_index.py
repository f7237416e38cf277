"""Dense and competitive ranks, asked in any order of structures that are built once.

Source: Kammer, Meintrup and Sajenko, Theorems 5 and 6.
Time: that of the two structures to build, and O(1) a query for each word of its number.
Space: `rank_index_bits`.

Departure: the theorems rank a number over N from its position. A query gives only the number, so a hash
table finds the position.
"""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from functools import partial
from typing import Any

from bitwitness.impls.compact.gamma.codes import Codes
from bitwitness.impls.compact.gamma.competitive_rank import CompetitiveRank, competitive_rank_bits
from bitwitness.impls.compact.gamma.dense_rank import DenseRank, dense_rank_bits
from bitwitness.impls.compact.gamma.positions import PositionTable, position_table_bits
from bitwitness.impls.compact.support.storage import BitSource
from bitwitness.impls.compact.support.traces import replay
from bitwitness.model.workspace import Workspace


def rank_index_bits(length: int, tau: int | None = None, code: str = "elias") -> int:
    ranks = competitive_rank_bits(length, tau, code) + dense_rank_bits(length, tau, code)
    return ranks + position_table_bits(length, code)


def rank_index(
    space: Workspace, code: str, bits: BitSource, ops: Sequence[Sequence[Any]], tau: int | None = None
) -> Iterator[int]:
    codes = Codes(code, bits)
    with ExitStack() as held:
        competitive = CompetitiveRank(space, codes, tau=tau)
        held.callback(competitive.release)
        dense = DenseRank(space, codes, tau=tau)
        held.callback(dense.release)
        positions = PositionTable(space, codes)
        held.callback(positions.release)

        def rank(ranks: DenseRank | CompetitiveRank, number: int) -> int:
            return ranks.rank(number) if number <= codes.length else ranks.rank_at(positions.position(number))

        yield from replay(ops, {"dense": partial(rank, dense), "competitive": partial(rank, competitive)})
