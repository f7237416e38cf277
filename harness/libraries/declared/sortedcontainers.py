"""sortedcontainers, as its docstrings describe it."""

from bitwitness.libraries.library import Adapter, Library

LIBRARY = Library(
    "sortedcontainers",
    "sortedcontainers",
    [
        Adapter(
            name="SortedSet",
            problem="ordered-set",
            function="sorted_set",
            includes=("prev", "size", "rank", "select"),
            without_ops=("finger",),
            # It is indexed like a list.
            conventions=("select-from-0",),
            presentations=("plain", "small-load", "keyed"),
        )
    ],
)
