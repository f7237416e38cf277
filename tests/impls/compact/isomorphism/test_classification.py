import random

import pytest

from bitwitness.impls.compact.isomorphism import classification, descriptions
from bitwitness.impls.compact.isomorphism.classification import (
    Classification,
    classification_bits,
    code_bits,
    color_callbacks,
)
from bitwitness.impls.compact.isomorphism.levels import Levels
from bitwitness.impls.compact.succinct.parens import Parens
from bitwitness.model.bits import Bits
from bitwitness.model.workspace import Workspace


def indexed(text):
    return Parens(Workspace(), "forest", Bits(text))


def by_color(space, forest, color_of):
    return Classification(space, forest, *color_callbacks(color_of))


def ordered_trees(nodes):
    forests = [[""]]
    for size in range(1, nodes):
        forests.append([f"1{a}0{b}" for k in range(size) for a in forests[k] for b in forests[size - 1 - k]])
    return [f"1{inside}0" for row in forests for inside in row]


def random_tree(rng, nodes):
    text, depth, rise = "1", 0, rng.random()
    for _ in range(nodes - 1):
        while depth and rng.random() > rise:
            text, depth = text + "0", depth - 1
        text, depth = text + "1", depth + 1
    return text + "0" * (depth + 1)


def root_forms(text, color_of, arrange):
    stack = [(None, [])]
    for position, bit in enumerate(text):
        if bit == "1":
            stack.append((position, []))
        else:
            node, below = stack.pop()
            stack[-1][1].append((node, f"({color_of(node)}{''.join(arrange(form for _, form in below))})"))
    return stack[0][1]


def assert_same_classes(classes, forms):
    pairs = {(classes.number(root), form) for root, form in forms}
    assert len(pairs) == len({number for number, _ in pairs}) == len({form for _, form in pairs})
    return len(pairs)


@pytest.mark.parametrize("few", [0, 8])
def test_all_small_trees_together(few, monkeypatch):
    monkeypatch.setattr(classification, "FEW", few)
    monkeypatch.setattr(descriptions, "FEW", few)
    text, space = "".join(ordered_trees(7)), Workspace()
    classes = by_color(space, indexed(text), None)
    assert assert_same_classes(classes, root_forms(text, lambda _: 0, sorted)) == 1 + 1 + 2 + 4 + 9 + 20 + 48
    classes.release()
    assert space.bits == 0
    assert space.peak_bits <= classification_bits(len(text) // 2)


def test_a_callback_can_keep_the_order_of_children():
    trees = ordered_trees(8)
    text = "".join(trees)
    classes = Classification(Workspace(), indexed(text), lambda node, classes: classes.child_numbers(node))
    assert assert_same_classes(classes, root_forms(text, lambda _: 0, list)) == len(trees)


@pytest.mark.parametrize("seed", range(30))
def test_colours_of_all_widths(seed):
    rng, space = random.Random(seed), Workspace()
    text = "".join(random_tree(rng, rng.choice([1, 1, 2, 3, 4, 30])) for _ in range(rng.randrange(1, 30)))
    palette = [rng.getrandbits(rng.choice([0, 1, 2, 9, 64, 700])) for _ in range(rng.choice([1, 2, 40]))]
    colors = {node: rng.choice(palette) for node, bit in enumerate(text) if bit == "1"}
    classes = by_color(space, indexed(text), colors.get)
    assert_same_classes(classes, root_forms(text, colors.get, sorted))
    classes.release()
    assert space.bits == 0
    assert space.peak_bits <= classification_bits(len(colors), sum(map(code_bits, colors.values())))


def test_sorted_numbers_whose_codes_are_longer_than_a_word():
    rng = random.Random(0)
    numbers = [rng.getrandbits(width) + 1 for width in (1, 31, 32, 33, 64, 65, 90) * 2]
    classes = Classification(Workspace(), indexed("10"), None, stepwise=True)
    next(classes.rounds())
    classes.child_numbers = lambda node: iter(numbers)
    assert list(classes.sorted_numbers(0)) == sorted(numbers)


def test_an_allowance_that_is_too_small_is_refused():
    with pytest.raises(ValueError, match="allowance"):
        Classification(Workspace(), indexed("10" * 100), lambda node, _: [node], lambda _: 1)


def test_a_token_does_not_pass_a_node_before_its_round():
    # Leaf 12 completes node 11 before leaf 9 moves the token; marking 11 then would give node 8 height 1.
    assert [sorted(level) for level in Levels(Workspace(), indexed("11100100" + "11011000"))] == [
        [2, 5, 9, 12],
        [1, 11],
        [0, 8],
    ]


def test_levels_across_groups_of_the_choice_dictionary():
    rng = random.Random(1)
    text = "".join(random_tree(rng, 700) for _ in range(10))
    heights, path = {}, []
    for position, bit in enumerate(text):
        if bit == "1":
            heights[position] = 0
            path.append(position)
        else:
            child = path.pop()
            if path:
                heights[path[-1]] = max(heights[path[-1]], heights[child] + 1)
    found = [
        (node, height) for height, level in enumerate(Levels(Workspace(), indexed(text))) for node in level
    ]
    assert sorted(found) == sorted(heights.items())


def test_without_allowances_a_number_is_shorter_than_its_stretch():
    # From 97 nodes on, a subtree owns more bits than a number has in any forest of under 2^64 nodes.
    sizes, lower = range(1, 97), [0] * 97
    for height in range(96):
        # Ordered trees of at most this height, by size: a first subtree that is lower, and the rest.
        trees = [0, 1]
        for size in sizes[1:]:
            trees.append(sum(lower[first] * trees[size - first] for first in range(1, size)))
        tag_bits, classes = 2 * (height + 1).bit_length() - 1, 0
        for size in sizes[height:]:
            classes += trees[size] - lower[size]
            assert (classes - 1).bit_length() + tag_bits < 2 * size
        lower = trees
    assert lower[1:8] == [1, 1, 2, 5, 14, 42, 132]
