"""Piecewise cubics. Written out because importing scipy.interpolate would double start-up."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple


class Spline(NamedTuple):
    """A curve through points, used between the first and the last."""

    xs: tuple[float, ...]
    pieces: tuple[tuple[float, float, float, float], ...]

    def at(self, x: float) -> float:
        i = bisect_right(self.xs, x, 1, len(self.pieces)) - 1
        a, b, c, d = self.pieces[i]
        t = x - self.xs[i]
        return a + t * (b + t * (c + t * d))


def through(xs: Sequence[float], ys: Sequence[float]) -> Spline:
    """A line through two points, a quadratic through three, PCHIP from four.

    >>> through([0, 1, 2], [0, 1, 4]).at(1.5)
    2.25
    """
    widths = [b - a for a, b in pairwise(xs)]
    secants = [(ys[i + 1] - ys[i]) / width for i, width in enumerate(widths)]
    if len(xs) == 2:
        slopes = [secants[0]] * 2
    elif len(xs) == 3:
        bend = (secants[1] - secants[0]) / (xs[2] - xs[0])
        slopes = [secants[0] + bend * (2 * x - xs[0] - xs[1]) for x in xs]
    else:
        slopes = _shape_keeping_slopes(widths, secants)
    return Spline(
        tuple(xs),
        tuple(
            (
                ys[i],
                slopes[i],
                (3 * secants[i] - 2 * slopes[i] - slopes[i + 1]) / width,
                (slopes[i] + slopes[i + 1] - 2 * secants[i]) / width**2,
            )
            for i, width in enumerate(widths)
        ),
    )


def _shape_keeping_slopes(widths: list[float], secants: list[float]) -> list[float]:
    """Fritsch and Butland's weighted harmonic means, which never overshoot the points."""
    slopes = [_end_slope(widths[0], widths[1], secants[0], secants[1])]
    for i in range(1, len(widths)):
        if secants[i - 1] * secants[i] <= 0:
            slopes.append(0.0)
            continue
        before, after = 2 * widths[i] + widths[i - 1], widths[i] + 2 * widths[i - 1]
        slopes.append((before + after) / (before / secants[i - 1] + after / secants[i]))
    slopes.append(_end_slope(widths[-1], widths[-2], secants[-1], secants[-2]))
    return slopes


def _end_slope(width: float, next_width: float, secant: float, next_secant: float) -> float:
    slope = ((2 * width + next_width) * secant - width * next_secant) / (width + next_width)
    if slope * secant <= 0:
        return 0.0
    if secant * next_secant <= 0 and abs(slope) > 3 * abs(secant):
        return 3 * secant
    return slope
