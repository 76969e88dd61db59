"""Small sums and phrases that several checks and causes use."""

from fielddiag.api import Case, Finding

G = 9.80665
NEEDS_GAUGES = Finding.skipped("Needs suction and discharge readings")
NO_CURVE = Finding.skipped("No curve applies to the pump as it is now")


def pressure_of(case: Case, head: float) -> float:
    return head * case.fluid.density * G


def feet_or_metres(case: Case, head: float) -> str:
    return case.show(abs(head), "length")


def speed_text(case: Case, ratio: float) -> str:
    rpm = case.pump.curve_speed
    return case.show(round(ratio * rpm, -1), "rpm") if rpm else f"{ratio:.0%} speed"


def is_known_water(case: Case) -> bool:
    return case.fluid.name == "water" and "name" not in case.fluid.assumed


def head_gap(case: Case) -> float | None:
    """Measured less expected head, where the gap is real."""
    analysis = case.analysis
    return analysis.head.deviation if analysis.position in ("below", "above") else None


def flow_text(case: Case) -> str:
    flow = case.analysis.flow
    if flow is None:
        return "No flow known"
    if flow.source == "measured":
        return case.show(flow.value, "flow")
    low = case.show(flow.low, "flow").rpartition(" ")[0]
    return f"{low} to {case.show(flow.high, 'flow')}"
