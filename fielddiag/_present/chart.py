"""Charts in characters. Each series has its own mark, so that none needs colour or Unicode."""

from collections.abc import Sequence
from datetime import datetime
from itertools import groupby

from fielddiag._hydraulics.solve import between
from fielddiag._present.chart_data import extent, measured_label, ticks
from fielddiag._present.lines import Line, plain, width_of
from fielddiag._present.result import Json

PRINTED_HEIGHT = 22
_STYLES = {"*": "curve", "~": "curve", "s": "system", "X": "mark", "O": "bold", "B": "mark"}


class _Plot:
    def __init__(self, width: int, rows: int, x: tuple[float, float], y: tuple[float, float]):
        self.y_ticks = ticks(*y, most=max(min(rows * 2 // 3, 12), 3))
        self.rows = max(rows, len(self.y_ticks))
        self.labels = [f"{tick:g}" for tick in self.y_ticks]
        self.margin = max(map(len, self.labels)) + 1
        self.columns = max(width - self.margin - 2, 10)
        self.x = x
        self.cells = [[" "] * self.columns for _ in range(self.rows)]

    def column(self, x: float) -> int:
        return round((x - self.x[0]) / (self.x[1] - self.x[0]) * (self.columns - 1))

    def row(self, y: float) -> int:
        low, high = self.y_ticks[0], self.y_ticks[-1]
        return round((high - y) / (high - low) * (self.rows - 1))

    def xs(self) -> list[float]:
        step = (self.x[1] - self.x[0]) / (self.columns - 1)
        return [self.x[0] + step * column for column in range(self.columns)]

    def put(self, x: float, y: float, mark: str, down_to: float | None = None) -> None:
        column, top = self.column(x), self.row(y)
        bottom = top if down_to is None else self.row(down_to)
        if 0 <= column < self.columns:
            for row in range(max(top, 0), min(bottom + 1, self.rows)):
                self.cells[row][column] = mark

    def lines(self, axis: str, labels: Sequence[tuple[float, str]]) -> list[Line]:
        named = {self.row(t): label for t, label in zip(self.y_ticks, self.labels, strict=True)}
        lines: list[Line] = []
        for index, cells in enumerate(self.cells):
            edge = f"{named.get(index, ''):>{self.margin - 1}} {'+' if index in named else '|'}"
            runs = groupby(cells, key=lambda mark: _STYLES.get(mark, ""))
            lines.append([(edge, ""), *(("".join(marks), style) for style, marks in runs)])
        under, room = "", self.margin + 1 + self.columns
        for x, label in labels:
            start = min(self.margin + 1 + self.column(x) - len(label) // 2, room - len(label))
            if start > len(under) or not under:
                under = under.ljust(start) + label
        return [*lines, plain(" " * self.margin + "+" + axis), plain(under)]


def _legend(entries: Sequence[tuple[str, str]], width: int) -> list[Line]:
    lines: list[Line] = [[]]
    for mark, label in entries:
        if sum(width_of(text) for text, _ in lines[-1]) + len(label) + 2 > width:
            lines.append([])
        lines[-1] += [(mark, _STYLES.get(mark, "")), (f" {label}  ", "")]
    return lines


def pump_chart(chart: Json, width: int, height: int) -> list[Line]:
    """At most `height` lines."""
    first, last = chart["data_flows"]
    flows, entries = chart["flows"], [("*", "curve"), (".", "band")]
    if first > 0 or flows[-1] > 1.01 * last:
        entries.append(("~", "extrapolated"))
    entries += [("s", "system")] if chart["system"] else []
    entries += [("=", "preferred flow")]
    entries += [("O", "expected")] if chart["expected"] else []
    entries += [("X", measured_label(chart))] if chart["measured"] else []
    legend = _legend(entries, width)
    most_flow, lowest, highest = extent(chart)
    plot = _Plot(width, height - len(legend) - 3, (0, most_flow), (lowest, highest))
    series = {
        name: list(zip(flows, chart[name], strict=True))
        for name in ("curve", "band", "system")
        if chart[name]
    }
    for x in (x for x in plot.xs() if x <= flows[-1] * 1.001):
        head, band = between(x, series["curve"]), between(x, series["band"])
        plot.put(x, head + band, ".", down_to=head - band)
        if "system" in series:
            plot.put(x, between(x, series["system"]), "s")
        plot.put(x, head, "*" if first <= x <= 1.01 * last else "~")
    for name, mark in (("expected", "O"), ("measured", "X")):
        if chart[name]:
            plot.put(chart[name][0], chart[name][1], mark)
    low, high = chart["region"]
    axis = "".join("=" if low <= x <= high else "-" for x in plot.xs())
    labels = [(x, f"{x:g}") for x in ticks(0, most_flow, 9) if x <= most_flow]
    at = f" at {chart['speed']}" if chart["speed"] else ""
    title = f"Head ({chart['head_unit']}) against flow ({chart['flow_unit']}){at}"
    return [plain(title, "bold"), *plot.lines(axis, labels), *legend]


def trend_chart(
    points: Sequence[tuple[float, float]], baseline: float | None, width: int, height: int
) -> list[Line]:
    """Points are seconds since 1970 and head as a share over the curve's; `baseline` is a time."""
    title = plain("Head against the curve at each visit's speed (%)", "bold")
    if not points:
        return [title, plain("No saved visit has a flow yet, so there is no trend.")]
    start, end = points[0][0], max(points[-1][0], points[0][0] + 1)
    percents = [100 * share for _, share in points]
    plot = _Plot(width, height - 4, (start, end), (min(*percents, -2), max(*percents, 2)))
    for x in plot.xs():
        plot.put(x, 0, ".")
    for time, share in sorted(points, key=lambda point: point[0] == baseline):
        plot.put(time, 100 * share, "B" if time == baseline else "X")
    form = "%Y-%m-%d" if end - start > 3 * 86400 else "%b %d %H:%M"
    moments = [start + (end - start) * i / 3 for i in range(4 if end - start > 180 else 1)]
    labels = [(time, datetime.fromtimestamp(time).strftime(form)) for time in moments]
    entries = [("X", "visit"), (".", "the curve"), *([("B", "baseline")] if baseline else [])]
    return [title, *plot.lines("-" * plot.columns, labels), *_legend(entries, width)]
