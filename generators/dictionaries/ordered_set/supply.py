"""All that the engine gets for `ordered-set`."""

from bitwitness.generators.dictionaries.drafters import OrderedSetDrafter
from bitwitness.generators.dictionaries.ordered_set.moves import MOVES
from bitwitness.generators.dictionaries.ordered_set.quantities import quantities
from bitwitness.generators.dictionaries.ordered_set.queries import restate
from bitwitness.generators.dictionaries.ordered_set.sources import sources
from bitwitness.generators.dictionaries.ordered_set.workloads import DATA_WORKLOADS, WORKLOADS
from bitwitness.generators.dictionaries.strings import DATA_MOVES
from bitwitness.generators.supply import Supply
from bitwitness.generators.support.traces.offered import on_offered_ops
from bitwitness.model.problems.dictionaries import DATA, ORDERED_SET

SUPPLY = on_offered_ops(
    ORDERED_SET,
    restate,
    Supply(
        sources,
        MOVES,
        WORKLOADS,
        drafter=OrderedSetDrafter,
        quantities=quantities,
        optional_moves={DATA: DATA_MOVES},
        optional_workloads={DATA: DATA_WORKLOADS},
    ),
)
