"""Shrink moves for rank and select, under which the queries follow their bits."""

from functools import lru_cache

from bitwitness.generators.succinct.counts import Counts, longest_run
from bitwitness.generators.supply import Move
from bitwitness.generators.support.traces.coarse import coarse, halving
from bitwitness.generators.support.traces.moves import DROP_OPS, SIMPLIFY_ARGUMENT
from bitwitness.model.bits import Bits
from bitwitness.model.problems.traces import unknown_op
from bitwitness.model.signature import Instance


def _length(instance: Instance) -> int:
    return len(instance["bits"])


def _replace_run(instance: Instance, start: int, stop: int, zeros: int) -> Instance:
    """Put zeros in place of a run. Queries outside it follow their bits."""
    text = str(instance["bits"])
    before, lost = text.count("1", 0, start), text.count("1", start, stop)

    def moved(name: str, value: int) -> int:
        match name:
            case "select":
                return value if value <= before else max(before + 1, value - lost)
            case "select0":
                zeros_before, zeros_lost = start - before, stop - start - lost - zeros
                return value if value <= zeros_before else max(zeros_before + 1, value - zeros_lost)
            case "rank" | "rank0" | "get":
                return value if value <= start + zeros else max(start + zeros, value - (stop - start) + zeros)
        raise unknown_op(name)

    ops = [[name, moved(name, value)] for name, value in instance["ops"]]
    return {"bits": Bits(text[:start] + "0" * zeros + text[stop:]), "ops": ops}


def _cut(instance: Instance, start: int, stop: int) -> Instance:
    return _replace_run(instance, start, stop, 0)


def _cut_last(instance: Instance, start: int, stop: int) -> Instance:
    return _cut(instance, _length(instance) - stop, _length(instance) - start)


def _clear(instance: Instance, start: int, stop: int) -> Instance:
    return _replace_run(instance, start, stop, stop - start)


def _uncounted_bit(instance: Instance) -> str:
    """By the last op, which is the one that shows the fault."""
    return "1" if any(op[0] in ("rank0", "select0") for op in instance["ops"][-1:]) else "0"


def _cut_uncounted(instance: Instance, start: int, stop: int) -> Instance:
    """A fault in counting needs the counted bits alone, wherever they lie."""
    text, unwanted = str(instance["bits"]), _uncounted_bit(instance)
    counts = Counts(text, unwanted)
    first, last = counts.position(start), counts.position(stop - 1)

    def moved(name: str, value: int) -> int:
        match name:
            case "select" | "select0":
                counts_them = unwanted == ("1" if name == "select" else "0")
                return max(start + 1, value - (stop - start)) if counts_them and value > start else value
            case "rank" | "rank0" | "get":
                return value - (min(max(counts.before(value), start), stop) - start)
        raise unknown_op(name)

    ops = [[name, moved(name, value)] for name, value in instance["ops"]]
    kept = text[:first] + text[first:last].replace(unwanted, "") + text[last + 1 :]
    return {"bits": Bits(kept), "ops": ops}


def _cut_longest_run(instance: Instance, start: int, stop: int) -> Instance:
    first = _longest_run(instance)[0]
    return _cut(instance, first + start, first + stop)


def _longest_run(instance: Instance) -> range:
    return _longest_run_in(str(instance["bits"]))


# The shrinker asks about one string many times over.
@lru_cache(maxsize=1)
def _longest_run_in(text: str) -> range:
    return max((longest_run(text, bit) for bit in "01"), key=lambda run: (len(run), -run.start))


def _cut_after_longest_run(instance: Instance, start: int, stop: int) -> Instance:
    """What lies between a long gap and the end is a small part of the string, and needs its own pieces."""
    first = _longest_run(instance).stop
    return _cut(instance, first + start, first + stop)


def _cut_middle(instance: Instance, start: int, stop: int) -> Instance:
    """Queries at both ends keep the bits that they are about."""
    first = (_length(instance) - (stop - start)) // 2
    return _cut(instance, first, first + stop - start)


MOVES = (
    *halving(Move(_length, _cut_middle), Move(_length, _cut_last)),
    *DROP_OPS,
    *coarse(
        Move(_length, _cut_last),
        Move(_length, _cut),
        Move(lambda instance: str(instance["bits"]).count(_uncounted_bit(instance)), _cut_uncounted),
        Move(lambda instance: _length(instance) - _longest_run(instance).stop, _cut_after_longest_run),
        Move(lambda instance: len(_longest_run(instance)), _cut_longest_run),
        Move(_length, _clear),
    ),
    SIMPLIFY_ARGUMENT,
)
