"""Asks a dynamic graph's optional queries, and others in place of those that a candidate lacks."""

from collections import OrderedDict, defaultdict
from collections.abc import Sequence
from itertools import islice

from bitwitness.generators.rng import Rng
from bitwitness.generators.support.traces.sources import Ops
from bitwitness.model.problems.traces import unknown_op
from bitwitness.model.signature import Instance

LISTED_PER_OP = 3
_MOST_STEPS = 12


def restate(instance: Instance, offered: Sequence[str], rng: Rng) -> Ops:
    """A listing is also walked with `first` and `next`, from both its ends if it is long."""
    oldest_first: defaultdict[int, OrderedDict[int, None]] = defaultdict(OrderedDict)
    ops: Ops = []
    credit = 0
    for op in instance["ops"]:
        name, u = op[:2]
        targets = oldest_first[u]
        credit += LISTED_PER_OP
        wanted = [op]
        match op:
            case ["add", _, v]:
                if name in offered:
                    targets.setdefault(v)
            case ["delete", _, v]:
                if name in offered:
                    targets.pop(v, None)
            case ["adjacent", _, v]:
                steps = [v] if v in targets else islice(reversed(targets), 1)
                wanted += [["first", u], *(["next", u, step] for step in steps)]
                if name not in offered and len(targets) <= credit:
                    credit -= len(targets)
                    wanted.append(["neighbors", u])
            case ["neighbors", _]:
                walk = dict.fromkeys([*islice(reversed(targets), _MOST_STEPS), *islice(targets, 2)])
                wanted += [["first", u], *(["next", u, v] for v in walk)]
                if name not in offered and instance["size"] > 1:
                    other = (u + rng.between(1, instance["size"] - 1)) % instance["size"]
                    wanted += [["adjacent", u, v] for v in (*walk, other)]
            case _:
                raise unknown_op(name)
        ops += [each for each in wanted if each[0] in offered]
    return ops
