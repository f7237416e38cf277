from itertools import product

import pytest

from bitwitness.generators.rng import Rng
from bitwitness.impls.compact.search.hagerup.containers import BLACK, GRAY, WHITE, Layout, Powers
from bitwitness.model.workspace import Workspace


def number(colors, base):
    return sum(color * base**place for place, color in enumerate(colors))


def check_forms(layout, colors):
    regular, loose = number(colors, 3), number(colors, 4)
    assert layout.regular_to_loose(regular) == loose
    assert layout.loose_to_regular(loose) == regular
    grays = [place for place, color in enumerate(colors) if color == GRAY]
    if len(grays) > layout.capacity:
        return
    compact = layout.loose_to_compact(loose)
    assert layout.compact_to_loose(compact) == loose
    assert list(layout.listed_grays(compact)) == grays
    assert layout.is_full(compact) == (len(grays) == layout.capacity)
    for place, color in enumerate(colors):
        assert layout.compact_color(compact, place) == color
        if color == GRAY:
            assert layout.with_black(compact, place) == layout.loose_to_compact(
                loose + (BLACK << (2 * place))
            )
        elif color == WHITE and not layout.is_full(compact):
            assert layout.with_gray(compact, place) == layout.loose_to_compact(loose - (WHITE << (2 * place)))


@pytest.mark.parametrize(("size", "capacity"), [(2, 1), (4, 1), (4, 4), (6, 3)])
def test_every_small_container(size, capacity):
    for colors in product(range(3), repeat=size):
        check_forms(Layout(100, size, capacity), colors)


@pytest.mark.parametrize("log", [5, 7, 13, 20, 32])
def test_containers_of_the_real_sizes(log):
    layout, rng = Layout(2**log), Rng("containers", log)
    for color in GRAY, WHITE, BLACK:
        check_forms(layout, [color] * layout.size)
    for grays in *range(layout.capacity + 2), layout.size // 3:
        colors = [rng.between(WHITE, BLACK) for _ in range(layout.size)]
        for place in rng.permutation(layout.size)[:grays]:
            colors[place] = GRAY
        check_forms(layout, colors)


def test_every_form_fits_below_a_power_of_three_unless_sizes_are_forced():
    for n in *range(50, 300), *(2**log + d for log in range(9, 65) for d in (-1, 0)):
        layout = Layout(n)
        assert layout.base == 3**layout.size
        assert layout.capacity * layout.size.bit_length() >= n.bit_length()


@pytest.mark.parametrize(("stride", "bits"), [(1, 3072), (4, 640), (None, 0)])
def test_powers(stride, bits):
    space = Workspace()
    powers = Powers(space, 200, stride)
    assert [powers.of(j) for j in range(200)] == [3**j for j in range(200)]
    assert space.bits == bits


@pytest.mark.parametrize(("size", "capacity"), [(0, 1), (5, 1), (4, 0)])
def test_impossible_sizes(size, capacity):
    with pytest.raises(ValueError, match="even number"):
        Layout(100, size, capacity)
