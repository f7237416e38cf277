"""Graphs, ordered sets, cardinal trees and meshes, as difference codes in compact dictionaries."""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import Any

from bitwitness.model.implementation import Implementation
from bitwitness.model.problems import contents

_PAPER = "Blandford and Blelloch"
_CONSTANT = "O(1) expected a query, O(1) expected amortised an update"
_GROUPS = "132n·log2(1 + m/n) + 1,210n bits, 484⌈log2 m⌉ + 9,416 for each of {} groups, and O(log m)"


def _declare(
    problem: str,
    name: str,
    module: str,
    history: contents.History,
    source: str,
    time: str,
    space: str,
    max_size: int | None = None,
    **options: Any,
) -> Implementation:
    """Module NAME has a function NAME, and either `NAME_bits` or a `NAME_formula` that picks one."""

    def bound(moment: Callable[..., Callable[..., float]], /, **instance: Any) -> float:
        code = import_module(f"{__name__}.{module}")
        choose = getattr(code, f"{module}_formula", None)
        formula = choose(instance) if choose else partial(getattr(code, f"{module}_bits"), **options)
        return moment(history, formula)(**instance)

    return Implementation(
        name=f"compact.{name}",
        problem=problem,
        target=f"compact.applications.{module}:{module}",
        source=f"{_PAPER}, {source}",
        time=time,
        space=space,
        bound=partial(bound, contents.at_peak),
        final_bound=partial(bound, contents.at_end),
        max_size=max_size,
        options=options,
    )


IMPLEMENTATIONS = (
    _declare(
        "dynamic-graph",
        "differences",
        "dynamic_graph",
        contents.graph_history,
        "Theorem 5.1",
        _CONSTANT,
        "176·Σ log|u - v| + 1,716·arcs + 47·size + O(log size) bits",
    ),
    _declare(
        "ordered-set",
        "red-black",
        "ordered_set",
        contents.ordered_set_history,
        "Theorem 6.2, with links to ancestors and neighbours for the hand",
        "O(log l) expected a finger search past l members, O(log n) expected amortised otherwise",
        "352n·log2(1 + m/n) + 2,860n + O(log m) bits",
        max_size=2_100,
    ),
    _declare(
        "ordered-set",
        "van-emde-boas",
        "grouped_set",
        contents.ordered_set_history,
        "Corollary 6.3",
        "O(log log m) expected amortised an op",
        _GROUPS.format("about n/log2 n"),
        max_size=2_100,
    ),
    _declare(
        "ordered-set",
        "van-emde-boas-tiny",
        "grouped_set",
        contents.ordered_set_history,
        "Corollary 6.3, with groups of 2 to 8",
        "O(log log m) expected amortised an op",
        _GROUPS.format("n/2 + 1"),
        max_size=600,
        group=2,
    ),
    _declare(
        "cardinal-tree",
        "differences",
        "cardinal_tree",
        contents.tree_history,
        "Lemma 7.1 and Theorem 7.3",
        _CONSTANT,
        "308·Σ log2(1 + slots) + 1,672·nodes + 314·labels + O(log labels) bits with separator labels; "
        "otherwise 132, 1,672 and 94, plus 88·Σ log|parent - node|",
    ),
    _declare(
        "mesh",
        "differences",
        "mesh",
        contents.mesh_history,
        "Theorem 8.1",
        _CONSTANT,
        "1,144·faces + 47·size + O(log size) bits, plus Σ log|a - b| over edges times 242 for triangles or "
        "3,300 for tetrahedra with planar links; otherwise over each face's widest edge, times 330",
    ),
)
