"""Visits as the rows of a table."""

from collections.abc import Collection, Sequence

from fielddiag._present.lines import fit, table
from fielddiag._records.visits import Listed


def visit_rows(visits: Sequence[Listed], baselines: Collection[int]) -> list[str]:
    """The headings, then a row a visit."""
    rows = [
        [
            str(visit.id),
            visit.pump,
            f"{visit.time.astimezone():%Y-%m-%d %H:%M}",
            visit.verdict.upper(),
            "" if visit.deviation is None else f"{visit.deviation:+z.1%}",
            fit(visit.who, 10).rstrip(),
            "(baseline) " * (visit.id in baselines) + (visit.notes or visit.finding),
        ]
        for visit in visits
    ]
    return table([["Visit", "Pump", "Time", "Verdict", "Head", "By", "Notes"], *rows], (0, 4))
