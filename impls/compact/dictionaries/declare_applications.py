"""Declares the ordered sets, the cardinal tree and the mesh."""

from collections.abc import Callable
from functools import partial
from typing import Any

from bitwitness.model.implementation import Implementation
from bitwitness.model.problems.contents import Formula, History, at_end, at_peak
from bitwitness.model.problems.histories.cardinal_tree import tree_history
from bitwitness.model.problems.histories.mesh import mesh_history
from bitwitness.model.problems.histories.ordered_set import ordered_set_history
from bitwitness.model.signature import Instance

_PAPER = "Blandford and Blelloch"
_CONSTANT = "O(1) expected a query, O(1) expected amortised an update"
_GROUPS = "132n·log2(1 + m/n) + 1,210n bits, 484⌈log2 m⌉ + 9,416 for each of {} groups, and O(log m)"


def _red_black_formula(instance: Instance) -> Formula:
    from bitwitness.impls.compact.dictionaries.ordered_set import ordered_set_bits, ranked_set_bits

    return ranked_set_bits if any(op[0] in ("rank", "select") for op in instance["ops"]) else ordered_set_bits


def _grouped_formula(instance: Instance, **options: Any) -> Formula:
    from bitwitness.impls.compact.dictionaries.grouped_set import grouped_set_bits

    return partial(grouped_set_bits, **options)


def _tree_formula(instance: Instance) -> Formula:
    from bitwitness.impls.compact.dictionaries.cardinal_tree import cardinal_tree_formula

    return cardinal_tree_formula(instance)


def _mesh_formula(instance: Instance) -> Formula:
    from bitwitness.impls.compact.dictionaries.mesh import mesh_formula

    return mesh_formula(instance)


def _application(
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
        source=f"{_PAPER}, {source}",
        time=time,
        space=space,
        bound=bound,
        final_bound=final_bound,
        max_size=max_size,
        includes=includes,
        options=options,
    )


IMPLEMENTATIONS = (
    _application(
        "ordered-set",
        "red-black",
        "compact.dictionaries.ordered_set:ordered_set",
        ordered_set_history,
        _red_black_formula,
        "Theorem 6.2, with links to ancestors and neighbours for the hand",
        "O(log l) expected a finger search past l members, O(log n) expected amortised otherwise",
        "352n·log2(1 + m/n) + 2,860n + O(log m) bits, plus 44n·log2(1 + m/n) + 990n with rank or select",
        includes=("prev", "size", "rank", "select"),
        max_size=2_100,
    ),
    _application(
        "ordered-set",
        "van-emde-boas",
        "compact.dictionaries.grouped_set:grouped_set",
        ordered_set_history,
        _grouped_formula,
        "Corollary 6.3",
        "O(log log m) expected amortised an op",
        _GROUPS.format("about n/log2 n"),
        includes=("prev", "size"),
        max_size=2_100,
    ),
    _application(
        "ordered-set",
        "van-emde-boas-tiny",
        "compact.dictionaries.grouped_set:grouped_set",
        ordered_set_history,
        _grouped_formula,
        "Corollary 6.3, with groups of 2 to 8",
        "O(log log m) expected amortised an op",
        _GROUPS.format("n/2 + 1"),
        includes=("prev", "size"),
        max_size=600,
        group=2,
    ),
    _application(
        "cardinal-tree",
        "differences",
        "compact.dictionaries.cardinal_tree:cardinal_tree",
        tree_history,
        _tree_formula,
        "Lemma 7.1 and Theorem 7.3",
        _CONSTANT,
        "308·Σ log2(1 + slots) + 1,672·nodes + 314·labels + O(log labels) bits with separator labels; "
        "otherwise 132, 1,672 and 94, plus 88·Σ log|parent - node|",
    ),
    _application(
        "mesh",
        "differences",
        "compact.dictionaries.mesh:mesh",
        mesh_history,
        _mesh_formula,
        "Theorem 8.1",
        _CONSTANT,
        "1,144·faces + 47·size + O(log size) bits, plus Σ log|a - b| over edges times 242 for triangles or "
        "3,300 for tetrahedra with planar links; otherwise over each face's widest edge, times 330",
    ),
)
