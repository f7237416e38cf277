"""Declares the ordered sets, the cardinal tree and the mesh."""

from collections.abc import Callable
from functools import partial
from typing import Any

from bitwitness.impls.compact.dictionaries.hashing import SEEDS
from bitwitness.model.implementation import Implementation
from bitwitness.model.problems.contents import Contents, Formula, History, at_end, at_peak
from bitwitness.model.problems.histories.cardinal_tree import tree_history
from bitwitness.model.problems.histories.mesh import mesh_history
from bitwitness.model.problems.histories.ordered_set import ordered_set_history
from bitwitness.model.signature import Instance

_CONSTANT = "O(1) a query, O(1) expected amortised an update"
_LOG_LOG = "O(1) for membership, O(log log m) a search, O(log log m) expected amortised an update"
_TREES = "5n·log2(1 + m/n) + 53n"
_GROUPS = _TREES + " + 191,000 bits, and 8⌈log2 m⌉ + 60 for each of {} groups"
_DATA = "put adds 2.5 for each bit of data, and 2.5n·log2(1 + m/n) + 40n + 70,000"

# The bits of one part of a structure, from its contents and the number of labels.
_Part = Callable[[Contents, int], float]


def _sum_of(parts: list[_Part], instance: Instance, labels: int) -> Formula:
    """A trace with `put` has one more part."""
    from bitwitness.impls.compact.dictionaries.satellite_data import satellite_bits

    if _uses(instance, "put"):
        parts = [*parts, satellite_bits]
    return lambda held, _: sum(part(held, labels) for part in parts)


def _uses(instance: Instance, *names: str) -> bool:
    return any(op[0] in names for op in instance["ops"])


def _red_black_formula(instance: Instance) -> Formula:
    from bitwitness.impls.compact.dictionaries.ordered_set import ordered_set_bits
    from bitwitness.impls.compact.dictionaries.subtree_sizes import subtree_sizes_bits

    sizes: list[_Part] = [subtree_sizes_bits] if _uses(instance, "rank", "select") else []
    return _sum_of([ordered_set_bits, *sizes], instance, instance["universe"])


def _grouped_formula(instance: Instance, group: int | None = None) -> Formula:
    from bitwitness.impls.compact.dictionaries.grouped_set import grouped_set_bits

    return _sum_of([partial(grouped_set_bits, group=group)], instance, instance["universe"])


def _tree_formula(instance: Instance) -> Formula:
    from bitwitness.impls.compact.dictionaries.cardinal_tree import cardinal_tree_bits

    return _sum_of([cardinal_tree_bits], instance, len(instance["slots"]))


def _mesh_formula(instance: Instance) -> Formula:
    from bitwitness.impls.compact.dictionaries.mesh import mesh_bits

    return lambda held, _: mesh_bits(held, instance["dimension"], instance["size"])


def _application(
    problem: str,
    name: str,
    target: str,
    history: History,
    formula_for: Callable[..., Formula],
    source: str,
    time: str,
    space: str,
    includes: tuple[str, ...],
    max_size: int | None = None,
    **options: Any,
) -> Implementation:
    """`formula_for(instance, **options)` gives that instance's space formula, which holds for any seed."""

    def bound(seed: int = 0, **instance: Any) -> float:
        return at_peak(history, formula_for(instance, **options))(**instance)

    def final_bound(seed: int = 0, **instance: Any) -> float:
        return at_end(history, formula_for(instance, **options))(**instance)

    return Implementation(
        name=f"compact.{name}",
        problem=problem,
        target=target,
        source=f"Blandford and Blelloch, {source}",
        time=time,
        space=space,
        bound=bound,
        final_bound=final_bound,
        max_size=max_size,
        includes=includes,
        options=options,
        parameters={"seed": SEEDS},
    )


IMPLEMENTATIONS = (
    _application(
        "ordered-set",
        "red-black",
        "compact.dictionaries.ordered_set:ordered_set",
        ordered_set_history,
        _red_black_formula,
        "Theorem 6.2",
        "O(1) for membership, O(log l) a search that ends l members from the last with no update between, "
        "O(log n) expected amortised otherwise",
        f"{_TREES} + 84,000 bits for n members below m; "
        f"rank or select adds 2.5n·log2(1 + m/n) + 48n + 70,000; {_DATA}",
        includes=("prev", "size", "rank", "select", "data"),
        max_size=2_100,
    ),
    _application(
        "ordered-set",
        "van-emde-boas",
        "compact.dictionaries.grouped_set:grouped_set",
        ordered_set_history,
        _grouped_formula,
        "Corollary 6.3",
        _LOG_LOG,
        f"{_GROUPS.format('about n/(2·log2 n)')}; {_DATA}",
        includes=("prev", "size", "data"),
        max_size=2_100,
    ),
    _application(
        "ordered-set",
        "van-emde-boas-tiny",
        "compact.dictionaries.grouped_set:grouped_set",
        ordered_set_history,
        _grouped_formula,
        "Corollary 6.3, with groups of 2 to 8",
        _LOG_LOG,
        f"{_GROUPS.format('n/2')}; {_DATA}",
        includes=("prev", "size", "data"),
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
        "7.5·Σ log2(1 + slots) + 5·Σ log|parent - node| + 5n·log2(1 + m/n) + 80n + 140,000 bits "
        f"for n nodes and m labels; {_DATA}",
        includes=("data",),
    ),
    _application(
        "mesh",
        "differences",
        "compact.dictionaries.mesh:mesh",
        mesh_history,
        _mesh_formula,
        "section 8 and Theorem 8.1",
        f"{_CONSTANT}, in a fixed dimension",
        "2.5(dimension + 1)·Σ log|a - b| + 2.5n·log2(1 + size/n) + 40n + 70,000 bits, "
        "for n faces whose widest edges are a-b",
        includes=("high-dimensions",),
    ),
)
