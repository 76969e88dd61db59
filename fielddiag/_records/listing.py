"""Visits as the rows of a table."""

from collections.abc import Collection, Sequence

from fielddiag._present.lines import fit, table
from fielddiag._records.visits import Listed


def visit_rows(
    visits: Sequence[Listed], baselines: Collection[int], tags: bool = True
) -> list[str]:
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
    rows.insert(0, ["Visit", "Pump", "Time", "Verdict", "Head", "By", "Notes"])
    return table(rows, (0, 4)) if tags else table([[row[0], *row[2:]] for row in rows], (0, 3))
