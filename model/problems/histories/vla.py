"""The contents of a variable-bit-length array, op by op."""

from collections.abc import Iterator

from bitwitness.model.problems.contents import Contents
from bitwitness.model.problems.traces import require_below, unknown_op
from bitwitness.model.signature import Instance


def array_history(instance: Instance) -> Iterator[Contents]:
    """Theorem 3.2: the content is the strings' total bits. The entries are the strings that are not empty."""
    size = instance["size"]
    lengths: dict[int, int] = {}
    entries = total = 0
    yield Contents()
    for index, op in enumerate(instance["ops"]):
        match op:
            case ["set", place, bits]:
                require_below(index, op, [place], "size", size)
                old, new = lengths.get(place, 0), len(bits)
                lengths[place] = new
                entries += bool(new) - bool(old)
                total += new - old
                yield Contents(entries, total)
            case ["get", place]:
                require_below(index, op, [place], "size", size)
            case _:
                raise unknown_op(op[0])
