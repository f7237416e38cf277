"""A quotienting dictionary with its three applications, and two structures in a compacting pool."""

from collections.abc import Callable
from functools import partial
from math import log2
from typing import Any

from bitwitness.impls.packed.dictionaries.bounds import longest_string, string_table_bits, table_bits
from bitwitness.model.implementation import Implementation
from bitwitness.model.problems.contents import Contents, Formula, History, at_end, at_peak
from bitwitness.model.problems.histories.cardinal_tree import tree_history
from bitwitness.model.problems.histories.dynamic_graph import graph_history
from bitwitness.model.problems.histories.mesh import mesh_history
from bitwitness.model.problems.histories.ordered_set import ordered_set_history
from bitwitness.model.problems.histories.vla import array_history
from bitwitness.model.problems.histories.vld import dictionary_history
from bitwitness.model.signature import Instance

_RECORD_TIME = "queries O(1) expected; updates O(1) expected amortised"
_LONG_SPACE = "if the longest string has s > 64 bits, m/4 + {each}·min(n, m/65) + 4.5s + 64,600 more"
_DATA_SPACE = "D bits of data add 2.75·(D + e·(41 + log2(1 + 32·{size}/e))) + 6900, where e = min(n, D)"


def _array_bits(held: Contents, instance: Instance) -> float:
    return 2.75 * held.content + 25.25 * int(instance["size"]) + 24_200


def _set_bits(held: Contents, instance: Instance) -> float:
    members = 2.75 * (held.content - held.data_bits) + 22 * held.entries + 81_000
    return members + _data_bits(held, instance["universe"])


def _dictionary_bits(held: Contents, instance: Instance) -> float:
    # A key s leaves at most |s| + 5 - log2(n) bits. Distinct keys for which that is negative lack under n
    # bits in all, and the content has 3 of the 6 bits already.
    return table_bits(held.entries, held.content + 3 * held.entries)


def _record_bits(records: int, size: int, tags_and_data: float) -> float:
    """Of a label's log2(2·size) bits, the number of one of records/16 buckets takes away its share."""
    return table_bits(records, tags_and_data + records * log2(1 + 32 * size / (records or 1)))


def _data_bits(held: Contents, size: int) -> float:
    """Only data that are not empty have an entry. Its key is a label with a 1 before it."""
    entries = min(held.entries, held.data_bits)
    return _record_bits(entries, size, held.data_bits + entries) if entries else 0


def _long_array_bits(held: Contents, instance: Instance) -> float:
    strings = min(held.entries, held.content / 65)
    apart = string_table_bits(strings, held.content + 30 * strings) - 2.75 * held.content
    return _array_bits(held, instance) + apart


def _long_dictionary_bits(held: Contents, instance: Instance) -> float:
    # A long entry's share of the other table, 2.75·(46 - log2 n) beyond its bits, is positive and unused.
    total = held.content - held.entries * (3 - log2(held.entries or 1))
    apart = string_table_bits(min(held.entries, total / 65), total) - 2.75 * total
    return _dictionary_bits(held, instance) + apart


def _string_bounds(history: History, short: Formula, long: Formula) -> dict[str, Any]:
    """The two bounds of a structure whose trace may have strings of over 64 bits."""

    def bound(over: Callable[[History, Formula], Callable[..., float]], **instance: Any) -> float:
        longest = longest_string(instance["ops"])
        if longest <= 64:
            return over(history, short)(**instance)
        # A run of ops is staged, and reaches one table before the other. Room is made for a new string while
        # the one that it replaces is still there.
        in_flight = 4.5 * longest + 60_000 if over is at_peak else 0
        return over(history, long)(**instance) + in_flight

    return {"bound": partial(bound, at_peak), "final_bound": partial(bound, at_end)}


def _graph_bits(held: Contents, instance: Instance) -> float:
    # An offset has a sign bit. It is one tag, and sets the width of at most two pairs.
    arcs, size = held.entries, instance["size"]
    return _record_bits(arcs + min(arcs, size), size, 5 * held.content + 6 * arcs)


def _tree_bits(held: Contents, instance: Instance) -> float:
    # A node's slot and offset each count twice in its own pair and once in its parent's record, with a bit
    # for rounding or the sign. An odd length and its share of the parent's count take four bits more.
    nodes, size = held.entries - 1, len(instance["slots"])
    links = 3 * (held.content - held.data_bits + held.spans) + 10 * nodes
    return _record_bits(3 * nodes, size, links) + _data_bits(held, size)


def _mesh_bits(held: Contents, instance: Instance) -> float:
    dimension: int = instance["dimension"]
    if dimension > 3:
        # A face has three labels and d - 1 gaps. The rest is a face being built and an empty table.
        labels = 3 * (instance["size"].bit_length() + 1) * held.entries
        return string_table_bits(held.entries, labels + (dimension - 1) * held.spans) + 31 * dimension + 2500
    # A simplex's widest edge sets the width of at most d + 1 pairs, and is the widest edge of d - 1 faces
    # that each serve two simplices: 12 or 8 times the spans. The tags add d - 1 times.
    factor = 13 if dimension == 2 else 10
    return _record_bits(held.entries, instance["size"], factor * held.spans + 3 * held.entries)


IMPLEMENTATIONS = (
    Implementation(
        name="packed.groups",
        problem="vla",
        target="packed.dictionaries.vla:vla",
        source="groups of 64 strings with bit-sliced lengths, in a compacting pool",
        time="get O(1); set amortised O(1); over 64 bits, O(1) expected for each word",
        space="2.75m + 25.25·size + 24,200 bits, for n strings of m bits in all; "
        + _LONG_SPACE.format(each=382),
        includes=("long",),
        **_string_bounds(array_history, _array_bits, _long_array_bits),
    ),
    Implementation(
        name="packed.elias-fano",
        problem="ordered-set",
        target="packed.dictionaries.ordered_set:ordered_set",
        source="Elias-Fano blocks under an AVL tree, in a compacting pool",
        time="O(log n) a query, finger search included; amortised O(log n) an update, rank or select; "
        "put and get add one op of a hash table",
        space="2.75·n·log2(1 + universe/n) + 22n + 81,000 bits, for n members; "
        + _DATA_SPACE.format(size="universe"),
        bound=at_peak(ordered_set_history, _set_bits),
        final_bound=at_end(ordered_set_history, _set_bits),
        includes=("prev", "size", "rank", "select", "data"),
    ),
    Implementation(
        name="packed.buckets",
        problem="vld",
        target="packed.dictionaries.vld:vld",
        source="Blandford and Blelloch, section 4.2, with buckets of 4 to 16 entries in one arena",
        time="for each word of the strings: get O(1) expected; put and delete O(1) expected amortised",
        space="2.75·(m + 3n - n·log2(n) + 43n) + 6900 bits, for n entries of m bits in all; "
        + _LONG_SPACE.format(each=292),
        includes=("long",),
        **_string_bounds(dictionary_history, _dictionary_bits, _long_dictionary_bits),
    ),
    Implementation(
        name="packed.linked-arcs",
        problem="dynamic-graph",
        target="packed.dictionaries.dynamic_graph:dynamic_graph",
        source="Blandford and Blelloch, section 5",
        time=_RECORD_TIME,
        space="2.75·(5·Σ log|u - v| + 6m + r·(40 + log2(1 + 32·size/r))) + 6900 bits, "
        "for m arcs and r = m + min(m, size)",
        bound=at_peak(graph_history, _graph_bits),
        final_bound=at_end(graph_history, _graph_bits),
        includes=("first", "next"),
    ),
    Implementation(
        name="packed.slot-records",
        problem="cardinal-tree",
        target="packed.dictionaries.cardinal_tree:cardinal_tree",
        source="Blandford and Blelloch, Lemma 7.1",
        time=_RECORD_TIME,
        space="8.25·Σ (log2(1 + slots) + log|parent - node| + 130/3 + log2(1 + 32·labels/3n)) + 6900 bits, "
        "over the n nodes below the root; " + _DATA_SPACE.format(size="labels"),
        includes=("data",),
        bound=at_peak(tree_history, _tree_bits),
        final_bound=at_end(tree_history, _tree_bits),
    ),
    Implementation(
        name="packed.face-records",
        problem="mesh",
        target="packed.dictionaries.mesh:mesh",
        source="Blandford and Blelloch, section 8",
        time="in d dimensions: find O(d log d) expected; insert and delete O(d²) expected amortised",
        space="2.75·Σ (c·log(widest difference) + 43 + log2(1 + 32·size/f)) + 6900 bits, "
        "over the f faces; c is 13 in two dimensions and 10 in three; in d > 3, "
        "Σ (3(d - 1)·log(widest difference) + 9·log(size) + 301) + 31d + 7100",
        includes=("high-dimensions",),
        bound=at_peak(mesh_history, _mesh_bits),
        final_bound=at_end(mesh_history, _mesh_bits),
    ),
)
