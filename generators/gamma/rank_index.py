"""Everything `rank-index` needs from the generators: the ranks' sequences, each with queries."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby
from operator import itemgetter
from typing import Any

from bitwitness.generators.gamma.coding import WIDEST_IN_JSON, Coding, codings_of
from bitwitness.generators.gamma.families import geometric
from bitwitness.generators.gamma.moves import gamma_moves
from bitwitness.generators.gamma.quantities import gamma_quantities
from bitwitness.generators.gamma.sequences import encoded, instance_of, parsed
from bitwitness.generators.gamma.sources import gamma_sources
from bitwitness.generators.gamma.workloads import gamma_workloads
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import (
    FARTHEST,
    LARGEST_PLANNED,
    Move,
    NumberInput,
    Quantity,
    Scope,
    Source,
    Supply,
    Workload,
)
from bitwitness.generators.support.machines.drafter import Dice, Drafter
from bitwitness.generators.support.traces.moves import DROP_OPS
from bitwitness.generators.support.traces.offered import offered_ops
from bitwitness.model.problems.codes import least
from bitwitness.model.problems.gamma import ALL_CODES, CODES, DENSE_RANK, RANK_INDEX
from bitwitness.model.problems.traces import unknown_op
from bitwitness.model.signature import SMALL, Instance
from bitwitness.model.variant import Variant

# The problem less its ops, for which the sequences are made and shrunk.
_SEQUENCE = replace(DENSE_RANK, name=RANK_INDEX.name)
# With more distinct numbers than this, most of them get one of the ops, and not both.
_ASKED_BOTH_WAYS = 300
_REPEATS = 6
_CHEAP_OPS = 260


def _distinct(values: Sequence[int]) -> list[int]:
    """Rising, and less those that are too long to write in JSON. A set is slow on numbers that collide."""
    return [value for value, _ in groupby(sorted(values)) if value.bit_length() <= WIDEST_IN_JSON]


def _with_queries(scope: Scope, rng: Rng, sequence: Instance) -> Instance:
    """Every distinct number is asked about, in one of four orders, and then a few again."""
    names, distinct = offered_ops(RANK_INDEX, scope.variant), _distinct(parsed(sequence).values)
    if not names or not distinct:
        return {**sequence, "ops": []}
    if len(distinct) <= _ASKED_BOTH_WAYS:
        ops = [[name, value] for value in distinct for name in names]
    else:
        ops = [[name, distinct[0]] for name in names]
        ops += [[rng.choice(names), value] for value in distinct[1:-1]]
        ops += [[name, distinct[-1]] for name in names]
    order = rng.below(6)
    if order == 0:
        ops.reverse()
    elif order == 1:
        ops.sort(key=itemgetter(0))
    elif order > 2:
        rng.shuffle(ops)
    ops += [ops[-1], *(rng.choice(ops) for _ in range(min(_REPEATS, len(distinct))))]
    return {**sequence, "ops": ops[: scope.greatest_integer]}


def _sources(scope: Scope) -> Iterator[Source]:
    for source in gamma_sources(_SEQUENCE, scope, decimal=False):
        rng = Rng(scope.seed, RANK_INDEX.name, source.label, "queries")
        yield replace(source, instances=map(partial(_with_queries, scope, rng), source.instances))


def _asked(scope: Scope, quantity: Quantity) -> Quantity:
    def build(value: int, rng: Rng) -> Instance | None:
        sequence = quantity.build(value, rng)
        return None if sequence is None else _with_queries(scope, rng, sequence)

    return replace(quantity, build=build)


def _with_op_count(scope: Scope, codings: list[Coding], count: int, rng: Rng) -> Instance:
    """So many queries at random on a short sequence, which may leave most numbers without one."""
    coding, names = rng.choice(codings), offered_ops(RANK_INDEX, scope.variant)
    values = coding.fitted([geometric(coding, rng) for _ in range(min(scope.largest, SMALL + 8))])
    ops = [[rng.choice(names), rng.choice(values)] for _ in range(count if values and names else 0)]
    return {**instance_of(_SEQUENCE, coding.code, values), "ops": ops}


def _quantities(scope: Scope) -> Iterator[Quantity]:
    yield from (_asked(scope, quantity) for quantity in gamma_quantities(_SEQUENCE, scope, decimal=False))
    if codings := codings_of(_SEQUENCE, scope, decimal=True):
        # Up to SMALL numbers a timeout is a finding, so such a case must stay cheap.
        most = FARTHEST if scope.largest > SMALL else _CHEAP_OPS
        yield Quantity(
            label="op counts",
            build=partial(_with_op_count, scope, codings),
            least=0,
            most=min(most, scope.greatest_integer or most),
            swept=70,
            large=(LARGEST_PLANNED,),
        )


def _on_sequence(move: Move) -> Move:
    """Queries follow their numbers through an edit, and go with them."""

    def apply(instance: Instance, start: int, stop: int) -> Instance | None:
        if (sequence := move.apply(instance, start, stop)) is None:
            return None
        old, new = parsed(instance).values, parsed(sequence).values
        is_renamed = len(old) == len(new) and sorted(old) != sorted(new)
        successor = dict(zip(old if is_renamed else new, new, strict=True))
        return {**sequence, "ops": [[name, successor[x]] for name, x in instance["ops"] if x in successor]}

    return replace(move, apply=apply)


def _ask_about_each(sequence: Instance) -> Instance:
    """Both ranks of each number, in the order of the sequence."""
    values = [value for value in parsed(sequence).values if value.bit_length() <= WIDEST_IN_JSON]
    return {**sequence, "ops": [[name, value] for value in values for name in RANK_INDEX.op_names]}


def _workload(sequences: Workload, n: int, rng: Rng) -> Instance:
    """At most n queries, which together are no longer than the sequence."""
    sequence = sequences(n, rng)
    ops = _ask_about_each(sequence)["ops"]
    chosen = [ops[at + rng.below(2)] for at in range(0, len(ops), 2)]
    rng.shuffle(chosen)
    return {**sequence, "ops": chosen}


def _narrow(instance: Instance, variant: Variant) -> Instance:
    offered = offered_ops(RANK_INDEX, variant)
    return {**instance, "ops": [op for op in instance["ops"] if op[0] in offered]}


def _mend(instance: Instance, variant: Variant) -> Instance:
    """Whole codes, with no query of a number that is gone, and with queries of any that has had none."""
    code, values, _ = parsed(instance)
    unasked = dict.fromkeys(_distinct(values), True)
    ops = [op for op in instance["ops"] if op[1] in unasked]
    unasked |= {op[1]: False for op in ops}
    ops += [[name, x] for x in unasked if unasked[x] for name in offered_ops(RANK_INDEX, variant)]
    return {**instance_of(_SEQUENCE, code, values), "ops": ops if len(values) > SMALL else ops[:_CHEAP_OPS]}


class _Drafter(Drafter):
    def __init__(self, parameters: dict[str, Any]) -> None:
        super().__init__(parameters)
        self.values = _distinct(parsed(parameters).values)

    @staticmethod
    def draw_parameters(dice: Dice) -> dict[str, Any]:
        """Numbers near each other or near a power of 2, of up to 70 bits, some of them many times."""
        code, values = dice.choice(CODES), list[int]()
        for _ in range(1 + dice.below(12)):
            value = max(least(code), dice.index(1 << dice.choice((3, 8, 64, 70)), values))
            values += [value] * dice.choice((1, 1, 1, 2, 3, 257))
        return {"code": code, "bits": encoded(code, values)}

    def draw(self, name: str, dice: Dice) -> list[Any]:
        if name not in RANK_INDEX.op_names:
            raise unknown_op(name)
        return [dice.end_or_any(self.values)]


SUPPLY = Supply(
    _sources,
    [*DROP_OPS, *map(_on_sequence, gamma_moves(_SEQUENCE))],
    {name: partial(_workload, each) for name, each in gamma_workloads(_SEQUENCE, decimal=False).items()},
    number_input=NumberInput(
        lambda values, code: _ask_about_each(instance_of(_SEQUENCE, str(code), values)),
        {code: least(code) for code in ALL_CODES},
    ),
    narrow=_narrow,
    mend=_mend,
    drafter=_Drafter,
    quantities=_quantities,
)
