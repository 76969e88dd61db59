"""What a chart shows, in display units, apart from how it is drawn."""

import math
from functools import lru_cache

from fielddiag._analysis.band import CurveBand, curve_band
from fielddiag._analysis.case import Case
from fielddiag._analysis.results import COVERAGE
from fielddiag._present.result import Json

_POINTS = 25


def chart_json(case: Case) -> Json | None:
    """None where there is neither a curve nor a whole nameplate to draw."""
    analysis, units = case.analysis, case.units
    if not analysis.reference.gives_head_at_a_flow:
        return None
    curve, flow, system = analysis.curve, analysis.flow, analysis.system_curve
    to_flow, to_head = units.unit("flow").from_si, units.unit("length").from_si
    first, last = curve.data_flows
    end = max(last, curve.normal_flows[1], 1.08 * flow.value if flow else 0.0)
    band = curve_band(case.pump, analysis.reference, curve, analysis.baseline)
    flows, on_curve, errors = _along(band, min(end, curve.runout_flow))
    # The instruments' share, so that the band at the reading is the one it was judged by.
    of_curve = band.head_terms(flows[0]).keys()
    instruments = math.hypot(*(size for name, size in analysis.band if name not in of_curve))

    def heads(values: list[float]) -> list[float]:
        return [round(to_head(value), 2) for value in values]

    def point(head: float | None) -> list[float] | None:
        at = flow.value if flow else 0.0
        return None if head is None else [round(to_flow(at), 4), round(to_head(head), 2)]

    return {
        "flow_unit": units.label("flow"),
        "head_unit": units.label("length"),
        "speed": units.show(analysis.speed.rpm, "rpm") if analysis.speed.rpm else "",
        "flows": [round(to_flow(q), 4) for q in flows],
        "curve": heads(on_curve),
        "band": heads([COVERAGE * math.hypot(error, instruments) for error in errors]),
        "system": heads([system.head(q) for q in flows]) if system else None,
        "data_flows": [round(to_flow(q), 4) for q in (first, last)],
        "region": [round(to_flow(q), 4) for q in curve.normal_flows],
        "measured": point(analysis.head.measured),
        "expected": point(analysis.head.expected),
        "assumed": not analysis.reference.is_own,
        "flow_source": flow.source if flow else None,
    }


@lru_cache(maxsize=8)
def _along(band: CurveBand, end: float) -> tuple[list[float], list[float], list[float]]:
    """Flows, heads and their errors. Most keystrokes leave them as they were."""
    flows = [end * i / (_POINTS - 1) for i in range(_POINTS)]
    return flows, [band.curve.head(q) for q in flows], [band.head(q) for q in flows]


def ticks(low: float, high: float, most: int) -> list[float]:
    """Round values that take in the range.

    >>> ticks(0, 310, 8)
    [0.0, 50.0, 100.0, 150.0, 200.0, 250.0, 300.0, 350.0]
    """
    span = max(high - low, 1e-9)
    magnitude = math.pow(10, math.floor(math.log10(span / max(most, 3))))
    for step in (magnitude * factor for factor in (1, 2, 2.5, 5, 10, 20, 50)):
        first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
        if last - first < max(most, 3):
            break
    return [round(step * i, 9) + 0.0 for i in range(first, max(last, first + 1) + 1)]


def extent(chart: Json) -> tuple[float, float, float]:
    """The largest flow, and the lowest and highest head, that must be in view."""
    points = [chart[name] for name in ("measured", "expected") if chart[name]]
    pairs = list(zip(chart["curve"], chart["band"], strict=True))
    heads = [max(head - band, 0) for head, band in pairs] + [point[1] for point in points]
    heads += [head + min(band, head) for head, band in pairs]
    heads += chart["system"][:1] if chart["system"] else []
    return max(chart["flows"][-1:] + [point[0] for point in points]), min(heads), max(heads)


def measured_label(chart: Json) -> str:
    source = chart["flow_source"]
    if source == "measured":
        return "measured"
    return f"measured (flow from {source})" if source else "measured (no flow known)"
