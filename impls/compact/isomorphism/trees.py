"""Isomorphism of trees, rooted or not, in at most 30 bits a node, or 60 a node and 28 a bit of colour.

Source: Lemma 17 and Theorems 19 and 20 of Kammer, Meintrup and Sajenko.
Time: O(n + b).
Space: `comparison_bits`, where n counts the nodes of both trees and b the digits of their colours.

Both trees go into one string of parentheses and are classified together; see classification.py.

Departure: the paper tries the four ways to root two trees that have two centres each. Here the central edge
is cut, and the two halves' numbers are compared as a set, after one classification.
"""

from bitwitness.impls.compact.isomorphism.center import centers, centers_bits
from bitwitness.impls.compact.isomorphism.classification import (
    Classification,
    classification_bits,
    color_callbacks,
)
from bitwitness.impls.compact.isomorphism.ordinal import (
    OrdinalForest,
    Walker,
    color_bits,
    ordinal_bits,
    walker_bits,
)
from bitwitness.impls.compact.support.storage import padded
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


def comparison_bits(a: Graph, b: Graph, added: int = 0) -> int:
    """The most bits for comparing two forests, to which up to `added` nodes are added in all."""
    return classifying_bits(max(a.n, b.n), a.n + b.n + added, color_bits(a, b))


def classifying_bits(n: int, nodes: int, colors: int) -> int:
    """The most bits for copying graphs of up to n vertices into one forest, and classifying that."""
    # A colour's code has twice its digits, or one bit if it is 0.
    codes = 2 * colors + nodes if colors else None
    copying = 2 * padded(n) + max(centers_bits(n), walker_bits(n) + padded(codes or 0))
    return ordinal_bits(nodes, colors) + max(copying, classification_bits(nodes, codes))


def root_numbers(space: Workspace, forest: OrdinalForest, *roots: int) -> list[int]:
    """Finish the forest, give the classification numbers of a few of its roots, and release it."""
    callbacks = color_callbacks(forest.color if forest.colored else None)
    classes = Classification(space, forest.finish(), *callbacks)
    numbers = [classes.number(root) for root in roots]
    classes.release()
    forest.release()
    return numbers


def copy_halves(space: Workspace, tree: Graph, roots: tuple[int, ...], target: OrdinalForest) -> list[int]:
    """Copy the tree from one root, or from two without the edge between them, and give their positions."""
    walker = Walker(space, tree, target)
    nodes = [walker.copy(root, without=roots[-1]) for root in roots]
    walker.release()
    return nodes


def rooted_tree_iso(space: Workspace, a: Graph, b: Graph, root_a: int, root_b: int) -> bool:
    return a.n == b.n and _halves_match(space, a, b, (root_a,), (root_b,))


def tree_iso(space: Workspace, a: Graph, b: Graph) -> bool:
    if a.n != b.n:
        return False
    (center_a,), (center_b,) = centers(space, a), centers(space, b)
    return len(center_a) == len(center_b) and _halves_match(space, a, b, center_a, center_b)


def _halves_match(
    space: Workspace, a: Graph, b: Graph, roots_a: tuple[int, ...], roots_b: tuple[int, ...]
) -> bool:
    """Each tree has one root, or each has two, joined by an edge that is left out."""
    forest = OrdinalForest(space, a.n + b.n, color_bits(a, b))
    nodes = copy_halves(space, a, roots_a, forest) + copy_halves(space, b, roots_b, forest)
    numbers = root_numbers(space, forest, *nodes)
    return sorted(numbers[: len(roots_a)]) == sorted(numbers[len(roots_a) :])
