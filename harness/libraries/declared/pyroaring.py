"""pyroaring, as its README and docstrings describe it."""

from bitwitness.libraries.library import Adapter, Library

# `BitMap([3, 12]).rank(12)` is 2, and a bitmap is indexed like a list.
_CONVENTIONS = ("inclusive-rank", "select-from-0")


def _adapters(name: str, int_bits: int) -> list[Adapter]:
    return [
        Adapter(
            name=name,
            problem="rank-select",
            function=f"rank_select_{int_bits}",
            # The zeros are the members of what `flip` returns.
            includes=("get", "rank0", "select0"),
            conventions=_CONVENTIONS,
            int_bits=int_bits,
            presentations=("optimized", "plain", "ranges"),
        ),
        Adapter(
            name=name,
            problem="ordered-set",
            function=f"ordered_set_{int_bits}",
            # It searches neither downwards nor from a finger.
            includes=("size", "rank", "select"),
            without_ops=("finger",),
            conventions=_CONVENTIONS,
            int_bits=int_bits,
            presentations=("plain", "optimized", "serialized"),
        ),
    ]


LIBRARY = Library("pyroaring", "pyroaring", [*_adapters("BitMap", 32), *_adapters("BitMap64", 64)])
