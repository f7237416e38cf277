"""Everything a problem on gamma codes needs from the generators."""

from functools import partial

from bitwitness.generators.gamma.moves import gamma_moves
from bitwitness.generators.gamma.sources import gamma_sources
from bitwitness.generators.gamma.workloads import gamma_workloads
from bitwitness.generators.supply import Supply
from bitwitness.model.signature import Signature


def gamma_supply(signature: Signature) -> Supply:
    return Supply(partial(gamma_sources, signature), gamma_moves(signature), gamma_workloads(signature))
