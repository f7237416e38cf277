"""Declares the variable-bit-length array and dictionary, and the dynamic graph."""

from typing import Any

from bitwitness.impls.compact.dictionaries.hashing import SEEDS
from bitwitness.model.implementation import Implementation
from bitwitness.model.problems.contents import Contents, at_end, at_peak
from bitwitness.model.problems.histories.dynamic_graph import graph_history
from bitwitness.model.problems.histories.vla import array_history
from bitwitness.model.problems.histories.vld import dictionary_history
from bitwitness.model.signature import Instance

_PAPER = "Blandford and Blelloch"
_CONTENT = "(m + 3n - n·log2 n)"
_CONSTANT = "O(1) a query, O(1) expected amortised an update"
_LONG = "; times the words of the longest string, if it has over 64 bits"


def _array(name: str, source: str, space: str, **options: Any) -> Implementation:
    def formula(contents: Contents, instance: Instance) -> float:
        from bitwitness.impls.compact.dictionaries.vla import array_bits

        return array_bits(instance["size"], contents.content, **options)

    return Implementation(
        name=f"compact.{name}",
        problem="vla",
        target="compact.dictionaries.vla:vla",
        source=f"{_PAPER}, {source}",
        time=f"O(1) an op, in the worst case{_LONG}",
        space=space,
        bound=at_peak(array_history, formula),
        final_bound=at_end(array_history, formula),
        options=options,
        includes=("long",),
    )


def _dictionary(name: str, source: str, space: str, *, perfect: bool, word: int = 64) -> Implementation:
    def formula(contents: Contents, instance: Instance) -> float:
        from bitwitness.impls.compact.dictionaries.vld import dictionary_bits

        return dictionary_bits(contents.entries, contents.content, word)

    return Implementation(
        name=f"compact.{name}",
        problem="vld",
        target="compact.dictionaries.vld:vld",
        source=f"{_PAPER}, {source}",
        time=_CONSTANT + _LONG,
        space=space,
        bound=at_peak(dictionary_history, formula),
        final_bound=at_end(dictionary_history, formula),
        options={"perfect": perfect, "word": word},
        parameters={"seed": SEEDS},
        includes=("long",),
    )


def _graph_formula(contents: Contents, instance: Instance) -> float:
    from bitwitness.impls.compact.dictionaries.dynamic_graph import dynamic_graph_bits

    return dynamic_graph_bits(contents.entries, contents.content, instance["size"])


_DICTIONARY_SPACE = f"2.5{_CONTENT} + 40n + 70,000 bits for n entries of m bits in all"
_TINY_DICTIONARY_SPACE = f"5{_CONTENT} + 400n + 30,000 bits"

IMPLEMENTATIONS = (
    _array("blocks", "Theorem 3.2", "2.4m + 28n + 50,000 bits for n strings of m bits in all"),
    _array("blocks-tiny", "Theorem 3.2, with 8-bit words", "5m + 150n + 24,000 bits", word=8),
    _dictionary("chained", "section 4.2", _DICTIONARY_SPACE, perfect=False),
    _dictionary(
        "chained-tiny", "section 4.2, with 4-bit words", _TINY_DICTIONARY_SPACE, perfect=False, word=4
    ),
    _dictionary("perfect", "section 4.3 and Theorem 4.1", _DICTIONARY_SPACE, perfect=True),
    _dictionary(
        "perfect-tiny",
        "section 4.3 and Theorem 4.1, with 4-bit words",
        _TINY_DICTIONARY_SPACE,
        perfect=True,
        word=4,
    ),
    Implementation(
        name="compact.differences",
        problem="dynamic-graph",
        target="compact.dictionaries.dynamic_graph:dynamic_graph",
        source=f"{_PAPER}, Theorem 5.1",
        time=_CONSTANT,
        space="8·Σ log|u - v| + 80·arcs + 2·size + 70,000 bits",
        bound=at_peak(graph_history, _graph_formula),
        final_bound=at_end(graph_history, _graph_formula),
        parameters={"seed": SEEDS},
        includes=("first", "next"),
    ),
)
