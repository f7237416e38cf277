"""Declares the variable-bit-length array and dictionary, and the dynamic graph."""

from collections.abc import Callable
from math import log2
from typing import Any

from bitwitness.model.implementation import Implementation
from bitwitness.model.problems.contents import Contents, Formula, History, at_end, at_peak
from bitwitness.model.problems.histories.dynamic_graph import graph_history
from bitwitness.model.problems.histories.vla import array_history
from bitwitness.model.problems.histories.vld import dictionary_history
from bitwitness.model.signature import Instance

PAPER = "Blandford and Blelloch"
_CONTENT = "(m + 3n - n·log2 n)"
_CHAINED = "O(1) expected a lookup, O(1) expected amortised an update"
_PERFECT = "a scan of at most 8 words a lookup, O(1) expected amortised an update"
_CONSTANT = "O(1) expected a query, O(1) expected amortised an update"


def _array(name: str, source: str, space: str, **options: Any) -> Implementation:
    def formula(contents: Contents, instance: Instance) -> float:
        from bitwitness.impls.compact.dictionaries.vla import array_bits

        return array_bits(instance["size"], contents.content, **options)

    return Implementation(
        name=f"compact.{name}",
        problem="vla",
        target="compact.dictionaries.vla:vla",
        source=f"{PAPER}, {source}",
        time="O(1) a lookup, O(1) amortised an update",
        space=space,
        bound=at_peak(array_history, formula),
        final_bound=at_end(array_history, formula),
        options=options,
    )


def _dictionary(name: str, source: str, time: str, space: str, **options: Any) -> Implementation:
    def formula(contents: Contents, instance: Instance) -> float:
        from bitwitness.impls.compact.dictionaries.vld import dictionary_bits

        n = contents.entries
        return dictionary_bits(n, contents.content - n * (3 - log2(n or 1)), **options)

    return Implementation(
        name=f"compact.{name}",
        problem="vld",
        target="compact.dictionaries.vld:vld",
        source=f"{PAPER}, {source}",
        time=time,
        space=space,
        bound=at_peak(dictionary_history, formula),
        final_bound=at_end(dictionary_history, formula),
        options=options,
    )


def _graph_formula(instance: Instance) -> Formula:
    from bitwitness.impls.compact.dictionaries.dynamic_graph import dynamic_graph_bits

    return dynamic_graph_bits


def application(
    problem: str,
    name: str,
    target: str,
    history: History,
    formula_for: Callable[..., Formula],
    source: str,
    time: str,
    space: str,
    max_size: int | None = None,
    includes: tuple[str, ...] = (),
    **options: Any,
) -> Implementation:
    """`formula_for(instance, **options)` picks the space formula that holds for that instance."""

    def bound(**instance: Any) -> float:
        return at_peak(history, formula_for(instance, **options))(**instance)

    def final_bound(**instance: Any) -> float:
        return at_end(history, formula_for(instance, **options))(**instance)

    return Implementation(
        name=f"compact.{name}",
        problem=problem,
        target=target,
        source=f"{PAPER}, {source}",
        time=time,
        space=space,
        bound=bound,
        final_bound=final_bound,
        max_size=max_size,
        includes=includes,
        options=options,
    )


IMPLEMENTATIONS = (
    _array("blocks", "Theorem 3.2", "21m + 57n + 86,000 bits for n strings of m bits in all"),
    _array("blocks-tiny", "Theorem 3.2, with 8-bit words", "168m + 456n + 86,000 bits", word=8),
    _dictionary(
        "chained",
        "section 4.2",
        _CHAINED,
        f"44{_CONTENT} + 682n + 97,000 bits for n entries of m bits in all",
    ),
    _dictionary(
        "chained-tiny",
        "section 4.2, with 4-bit words",
        _CHAINED,
        f"696{_CONTENT} + 10,898n + 196,000 bits",
        word=4,
    ),
    _dictionary(
        "perfect",
        "section 4.3 and Theorem 4.1",
        _PERFECT,
        f"44{_CONTENT} + 898n + 98,000 bits for n entries of m bits in all",
        perfect=True,
    ),
    _dictionary(
        "perfect-tiny",
        "section 4.3 and Theorem 4.1, with 4-bit words",
        _PERFECT,
        f"696{_CONTENT} + 14,356n + 216,000 bits",
        perfect=True,
        word=4,
    ),
    application(
        "dynamic-graph",
        "differences",
        "compact.dictionaries.dynamic_graph:dynamic_graph",
        graph_history,
        _graph_formula,
        "Theorem 5.1",
        _CONSTANT,
        "176·Σ log|u - v| + 1,716·arcs + 47·size + O(log size) bits",
        includes=("first", "next"),
    ),
)
