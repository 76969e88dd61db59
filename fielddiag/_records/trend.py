"""Whether a loss of head came on gradually or suddenly."""

from collections.abc import Sequence
from itertools import pairwise
from statistics import median

_REAL_DROP = 0.05
_MOST_POINTS = 12
_RECENT = 45 * 86400.0


def onset(points: Sequence[tuple[float, float]]) -> str | None:
    """From times and head deviations, oldest first, ending with today's. None if they cannot tell.

    >>> onset([(day * 86400, -0.001 * day) for day in (0, 40, 80, 120)])
    'gradual'
    """
    if len(points) < 3:
        return None
    *earlier, today = points
    # Medians of runs of visits, so that dense, noisy data shows its drift.
    size = -(-len(earlier) // _MOST_POINTS)
    runs = [earlier[start : start + size] for start in range(0, len(earlier), size)]
    levels = [(run[-1][0], median(share for _, share in run)) for run in runs] + [today]
    best = max(range(len(levels)), key=lambda index: levels[index][1])
    drop = levels[best][1] - today[1]
    if drop < _REAL_DROP:
        return None
    falls = [(a[1] - b[1], b[0] - a[0]) for a, b in pairwise(levels[best:])]
    largest, gap = max(falls)
    span = today[0] - levels[best][0]
    if largest <= 0.6 * drop and span >= 14 * 86400:
        return "gradual"
    # A fall between two visits a year apart may have taken the whole year.
    if largest >= 0.7 * drop and gap <= max(_RECENT, 0.25 * (today[0] - points[0][0])):
        return "sudden"
    return None
