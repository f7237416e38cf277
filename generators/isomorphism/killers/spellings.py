"""Ways to spell a word as a graph, so that words with equal hashes give graphs with equal hashes."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from bitwitness.generators.isomorphism.classes import GraphClass, Pair, graph_of, with_colors
from bitwitness.generators.isomorphism.killers import trees
from bitwitness.generators.isomorphism.killers.polygons import BARE_SIDE, Patch, glued
from bitwitness.generators.isomorphism.killers.trees import Tree
from bitwitness.generators.isomorphism.killers.words import Words
from bitwitness.generators.supply import Scope
from bitwitness.generators.support.graphs.edges import Edges
from bitwitness.model.graph import Graph

# For the letters 1 and 2, what hangs from a vertex of the spine. Both have equally many vertices.
_SMALL_LEGS = ((1, 1), (1, 2))
# These have equally many leaves too, so their strings are equally long even with commas.
_LARGE_LEGS = ((1, 2, 3, 3), (1, 2, 3, 2))
# The spine goes on past the word, so that it is always deeper than a leg and sorts to the same side.
_SPINE_END = 5
# A square's two triangulations.
_EARS: tuple[Patch, Patch] = ((4, [(0, 2)]), (4, [(1, 3)]))
_TRIANGLE: Patch = (3, [])


@dataclass(frozen=True)
class Spelling:
    pair: Callable[[Words], Pair]
    vertices: int
    """About how many each letter takes."""
    stride: int | None = None
    """How many symbols a letter takes in the string that is usually hashed, if given bases are aimed at."""


def _each(spell: Callable[[list[int]], Graph], words: Words) -> Pair:
    return spell(words[0]), spell(words[1])


def _caterpillars(legs: tuple[Tree, Tree], rooted: bool, words: Words) -> Pair:
    one, other = (
        [0]
        + [at + depth for at, letter in enumerate(word, 1) for depth in (0, *legs[letter - 1])]
        + [len(word) + 1 + depth for depth in range(_SPINE_END)]
        for word in words
    )
    return trees.as_pair((one, other), rooted)


def _colored_path(rooted: bool, word: list[int]) -> Graph:
    path = trees.chain(len(word) + 1)
    graph = trees.as_pair((path, path), rooted)[0]
    return with_colors(graph, [0, *word] + [0] * (graph.n - len(path)))


def _colored_star(word: list[int]) -> Graph:
    return with_colors(trees.as_graph(trees.star(len(word) + 1)), [0, *word])


def colored_stars(words: Words) -> Pair:
    return _each(_colored_star, words)


def _rising_star(word: list[int]) -> Graph:
    """The colours rise, so sorting the leaves keeps the word's order."""
    return _colored_star([2 * index + letter for index, letter in enumerate(word)])


def _rising_vertices(word: list[int]) -> Graph:
    """The same without the hub, for a hash over sorted components."""
    return with_colors(graph_of(len(word), []), [2 * index + letter for index, letter in enumerate(word)])


def _chords(cls: GraphClass, corners: int) -> Edges:
    return [(0, v) for v in range(2, corners - 1)] if cls.family == "maximal-outerplanar" else []


def _ring_of_ears(cls: GraphClass, word: list[int]) -> Graph:
    """The bare sides hold the least rotation's start, and the triangle tells the two directions apart."""
    ears = [_EARS[letter - 1] for letter in word]
    sides = [*[BARE_SIDE] * (len(word) + 4), *ears, BARE_SIDE, _TRIANGLE, BARE_SIDE, BARE_SIDE]
    return glued(_chords(cls, len(sides)), sides)


def _colored_ring(cls: GraphClass, word: list[int]) -> Graph:
    """The least and the greatest rotation both start outside the word, as do half of all rotations."""
    colors = [max(word) + 1, *word, min(word), *[0] * len(word)]
    return with_colors(glued(_chords(cls, len(colors)), [BARE_SIDE] * len(colors)), colors)


def _ring_of_legs(word: list[int]) -> Graph:
    """A ring on which the letters are subtrees, as colours would be."""
    ring = n = 2 * len(word) + 2
    edges = [(v, (v + 1) % ring) for v in range(ring)]
    for v, letter in enumerate(word):
        edges += (v, n), (v if letter == 1 else n, n + 1)
        n += 2
    return graph_of(n + 1, [*edges, (len(word), n)])


def in_colors(cls: GraphClass) -> Spelling:
    """The one whose letters are colours, and so may be any positive numbers."""
    spell = partial(_colored_path, cls.rooted) if cls.is_acyclic else partial(_colored_ring, cls)
    return Spelling(partial(_each, spell), 2, stride=1)


def spares_backtracking(cls: GraphClass, scope: Scope) -> bool:
    """Whether to leave out pairs on which a right but plain search would run out of time."""
    return cls.is_general and not scope.thorough


def spellings(cls: GraphClass, scope: Scope) -> list[Spelling]:
    """For words of ones and twos."""
    found = []
    if scope.allows("colors"):
        found += [] if cls.is_general else [in_colors(cls)]
        found += [] if cls.is_polygon else [Spelling(partial(_each, _rising_star), 1, stride=1)]
        if cls.family == "forest" and scope.allows("disconnected"):
            found.append(Spelling(partial(_each, _rising_vertices), 1, stride=1))
    if spares_backtracking(cls, scope):
        return found
    if cls.is_acyclic:
        # In the string of parentheses, a letter is two pairs and the end of its vertex of the spine.
        found.append(Spelling(partial(_caterpillars, _SMALL_LEGS, cls.rooted), 4, stride=5))
    if not cls.is_polygon:
        found.append(Spelling(partial(_caterpillars, _LARGE_LEGS, cls.rooted), 6))
    if not cls.is_acyclic:
        stride = 3 if cls.is_polygon else None
        found.append(Spelling(partial(_each, partial(_ring_of_ears, cls)), 4, stride))
    if cls.family == "outerplanar":
        found.append(Spelling(partial(_each, _ring_of_legs), 4, stride=1))
    return found
