"""Everything a problem on gamma codes needs from the generators."""

from functools import partial

from bitwitness.generators.gamma.moves import gamma_moves
from bitwitness.generators.gamma.sequences import instance_of, least
from bitwitness.generators.gamma.sources import gamma_sources
from bitwitness.generators.gamma.workloads import gamma_workloads
from bitwitness.generators.supply import NumberInput, Supply
from bitwitness.model.problems.gamma import CODES
from bitwitness.model.signature import Signature


def gamma_supply(signature: Signature) -> Supply:
    number_input = NumberInput(
        lambda values, code: instance_of(signature, str(code), values), {code: least(code) for code in CODES}
    )
    return Supply(
        partial(gamma_sources, signature),
        gamma_moves(signature),
        gamma_workloads(signature),
        number_input=number_input,
    )
