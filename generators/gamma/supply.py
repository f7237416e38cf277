"""Everything a problem on gamma codes needs from the generators."""

from functools import partial

from bitwitness.generators.gamma.moves import gamma_moves
from bitwitness.generators.gamma.quantities import gamma_quantities
from bitwitness.generators.gamma.sequences import instance_of
from bitwitness.generators.gamma.sources import gamma_sources
from bitwitness.generators.gamma.workloads import gamma_workloads
from bitwitness.generators.supply import NumberInput, Supply
from bitwitness.model.problems.codes import least
from bitwitness.model.problems.gamma import ALL_CODES
from bitwitness.model.signature import Signature


def gamma_supply(signature: Signature, *, decimal: bool = False) -> Supply:
    """`decimal` says that an instance or an answer holds the numbers in decimal, which limits their width.

    Those are the problems that only encode or decode. The others sort or rank.
    """
    number_input = NumberInput(
        lambda values, code: instance_of(signature, str(code), values),
        {code: least(code) for code in ALL_CODES},
    )
    return Supply(
        partial(gamma_sources, signature, decimal=decimal),
        gamma_moves(signature),
        gamma_workloads(signature, decimal=decimal),
        number_input=number_input,
        quantities=partial(gamma_quantities, signature, decimal=decimal),
    )
