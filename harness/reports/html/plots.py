"""Measured bits against the bound, per item, over a logarithmic size axis."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from bitwitness.profiling.records import Curve

WIDTH, HEIGHT = 300, 190
LEFT, RIGHT, TOP, BOTTOM = 52, 286, 12, 156


@dataclass(frozen=True)
class Plot:
    measured: list[tuple[float, float]]
    bound: list[tuple[float, float]]
    x_ticks: list[tuple[float, str]]
    y_ticks: list[tuple[float, str]]


def plot(curve: Curve) -> Plot:
    sizes = [max(1, point.n) for point in curve.points]
    measured = [point.bits / size for point, size in zip(curve.points, sizes, strict=True)]
    bound = [
        point.bound / size for point, size in zip(curve.points, sizes, strict=True) if point.bound is not None
    ]
    step = _round_step(max([*measured, *bound]) / 4)
    top = step * max(1, math.ceil(max([*measured, *bound]) / step))
    span = math.log(sizes[-1] / sizes[0]) or 1.0

    def x(size: int) -> float:
        return round(LEFT + (RIGHT - LEFT) * math.log(size / sizes[0]) / span, 1)

    def y(bits: float) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * max(0.0, bits) / top, 1)

    def line(values: Sequence[float]) -> list[tuple[float, float]]:
        return [(x(size), y(value)) for size, value in zip(sizes, values, strict=False)]

    x_ticks = [(x(size), _short(size)) for size in sizes[:: -(-len(sizes) // 5)]]
    y_ticks = [(y(step * index), _short(step * index)) for index in range(round(top / step) + 1)]
    return Plot(line(measured), line(bound), x_ticks, y_ticks)


def _round_step(least: float) -> float:
    power = 10.0 ** math.floor(math.log10(least)) if least > 0 else 1.0
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least)


def _short(number: float) -> str:
    return (
        f"{number / 1e6:.3g}M"
        if number >= 1e6
        else f"{number / 1e3:.3g}k"
        if number >= 1e4
        else f"{number:g}"
    )
