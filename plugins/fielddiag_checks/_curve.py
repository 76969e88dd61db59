"""The pump against its curve, and the corrections that could explain a gap."""

from fielddiag.api import Case, Check, Finding, Settings, setting
from fielddiag_checks._shared import (
    feet_or_metres,
    flow_text,
    head_gap,
    is_known_water,
    pressure_of,
    speed_text,
)

_GET_FLOW = "Read the flow: a clamp-on meter will do, or time a tank's level."
_PLAUSIBLE_SPEED = (0.45, 1.25)
_PLAUSIBLE_SG_RATIO = (0.7, 1.4)
_WEAKEST_BASELINE = 0.85


class CurveSettings(Settings):
    fail_over: float = setting("20 %", "percent")


class HeightSettings(Settings):
    plausible: float = setting("2.5 m", "length")


def curve_deviation(case: Case) -> Finding:
    analysis = case.analysis
    head, flow = analysis.head, analysis.flow
    if case.pump.curve_warnings:
        return Finding.warn(
            case.pump.curve_warnings[0], "Put the curve right before judging by it."
        )
    if head.measured is None or analysis.stopped:
        return Finding.unknown(analysis.doubt or "", "Read both gauges with the pump running.")
    if (analysis.pressure_head or 0) < 0 and (head.measured <= 0 or analysis.position == "below"):
        return Finding.fail(
            "Discharge reads below suction: swapped gauges? stopped pump?",
            "Check which gauge is which, that their cocks are open, and that the shaft turns.",
        )
    if analysis.beyond_method or analysis.beyond_curve:
        advice = "No verdict can be drawn from the curve here. Ask the maker for one that applies."
        return Finding.unknown(analysis.doubt or "", advice)
    if head.deviation is None or head.uncertainty is None:
        return Finding.unknown(
            f"{analysis.doubt}. If it is, the flow is {flow_text(case)}",
            f"A flow read off the curve assumes a healthy pump. {_GET_FLOW}",
        )
    gap, band = feet_or_metres(case, head.deviation), feet_or_metres(case, head.uncertainty)
    reference = "baseline" if analysis.baseline and analysis.baseline.ratio else "curve"
    if analysis.position == "on_curve":
        if analysis.doubt:
            better = "Use gauges with a smaller dial, or give more curve points, or a baseline."
            return Finding.unknown(
                analysis.doubt, better if "band" in analysis.doubt else _GET_FLOW
            )
        side = "under" if head.deviation < 0 else "over"
        advice = f"A loss of less than {band} cannot be seen with these instruments."
        summary = f"On the {reference}: {gap} {side}, within +/-{band}"
        if flow and flow.source != "measured":
            summary += ". Flow not measured: true only if the system is as described"
        return Finding.ok(summary, advice)
    if flow is None:
        return Finding.warn(
            f"{gap} above the most that the curve gives; error explains {band}",
            "No flow gives this head. Check the gauges, the speed, the SG and the impeller size.",
        )
    summary = f"{gap} {analysis.position} the {reference}; error explains only {band}"
    if fewer := _fewer_pumps(case):
        advice = "See that every pump is running, and type how many as Pumps running."
        return Finding.warn(
            f"{summary}. Only {fewer} of {analysis.running} running would explain it", advice
        )
    if flow.source == "system":
        return Finding.warn(f"{summary}, unless the system has opened up", _GET_FLOW)
    if analysis.position == "above":
        return Finding.warn(summary, "A pump seldom beats its curve: check the readings first.")
    far = -(head.share or 0) > case.settings(CurveSettings).fail_over
    advice = "Rule out the cheap causes in the guide before anyone opens the pump."
    return Finding("fail" if far else "warn", summary, advice)


def _fewer_pumps(case: Case) -> int | None:
    """How many healthy pumps of a set would give these readings, where nobody has counted."""
    analysis = case.analysis
    curve, flow, head, assumed = analysis.curve, analysis.flow, analysis.head, analysis.running
    if "running" in case.readings or not flow or head.measured is None:
        return None
    for count in range(assumed - 1, 0, -1):
        if case.pump.arrangement == "series":
            theirs = curve.head(flow.value) * count / assumed
        else:
            theirs = curve.head(flow.value * assumed / count)
        if abs(head.measured - theirs) <= (head.uncertainty or 0):
            return count
    return None


def sg_correction(case: Case) -> Finding:
    fluid, from_pressure, gap = case.fluid, case.analysis.pressure_head, head_gap(case)
    liquid = fluid.name
    if fluid.temperature is not None:
        liquid += f" at {case.show(fluid.temperature, 'temperature')}"
    if gap is None or from_pressure is None or from_pressure <= 0 or from_pressure <= gap:
        change = f"pressure {fluid.sg - 1:+z.1%} against SG 1"
        return Finding.ok(f"SG {fluid.sg:.3f}, {liquid}: {change}")
    needed = fluid.sg * from_pressure / (from_pressure - gap)
    if case.readings.keys() & {"sg", "density"}:
        return Finding.ok(
            f"Not the cause: it would take SG {needed:.2f}; {fluid.sg:.2f} was measured"
        )
    plausible = _PLAUSIBLE_SG_RATIO[0] < needed / fluid.sg < _PLAUSIBLE_SG_RATIO[1]
    if is_known_water(case) or not plausible:
        return Finding.ok(f"Not the cause: it would take SG {needed:.2f}, against {fluid.sg:.2f}")
    return Finding.unknown(
        f"SG {needed:.2f} would explain the gap; {fluid.sg:.2f} is assumed",
        "Weigh a sample or float a hydrometer in it, and type the SG.",
    )


def elevation_offset(case: Case) -> Finding:
    heights, gap = case.analysis.heights, head_gap(case)
    if heights is not None:
        if "differential" in case.readings or (heights == 0 and "suction_stopped" in case.readings):
            return Finding.ok("The readings already include the gauges' heights")
        applied = case.show(-pressure_of(case, heights), "pressure_difference")
        than = " than the surface" if "level" in case.readings else ""
        side = "higher" if heights >= 0 else "lower"
        return Finding.ok(
            f"Discharge dial {feet_or_metres(case, heights)} {side}{than}: {applied} applied"
        )
    advice = "Measure each dial's height over the pump centreline; give it as 'elevation:'."
    if gap is None:
        return Finding.skipped("Heights not given; taken as the pump centreline", advice)
    dial = f"discharge dial {feet_or_metres(case, gap)} {'higher' if gap < 0 else 'lower'}"
    if heights_could_explain(case):
        return Finding.unknown(f"Not given. A {dial} would explain the gap", advice)
    return Finding.ok(f"Not given, but not the cause: it would take a {dial}", advice)


def heights_could_explain(case: Case) -> bool:
    gap = head_gap(case)
    if gap is None or case.analysis.heights is not None:
        return False
    return abs(gap) <= case.settings(HeightSettings).plausible


def affinity_speed(case: Case) -> Finding:
    analysis = case.analysis
    speed, flow, head = analysis.speed, analysis.flow, analysis.head.measured
    if analysis.stopped:
        return Finding.skipped("The pump is stopped")
    now = case.show(speed.rpm, "rpm") if speed.rpm else f"{speed.ratio:.0%} speed"
    needed = None
    if head_gap(case) is not None and head is not None:
        needed = case.speed_for(flow.value if flow else 0.0, head)
    advice = "Read the shaft with a tachometer or a strobe, and type it."
    if needed is None:
        scaled = f"flow x{speed.ratio:.2f}, head x{speed.ratio**2:.2f}"
        if speed.source == "curve":
            return Finding.skipped(f"Not measured; {now if speed.rpm else 'curve speed'} assumed")
        if speed.source == "site":
            return Finding.skipped(f"Not measured; the site's {now}: {scaled}")
        return Finding.ok(f"Curve at {now}: {scaled}")
    would = speed_text(case, needed)
    if speed.source == "measured":
        return Finding.ok(f"Not the cause: it would take {would}; {now} was measured")
    if not _PLAUSIBLE_SPEED[0] < needed / speed.ratio < _PLAUSIBLE_SPEED[1]:
        return Finding.ok(f"Not the cause: it would take {would}, far from {now}", advice)
    known = "The drive's, not the shaft's" if speed.source == "drive" else "Not measured"
    return Finding.unknown(f"{known}. {would} would explain the gap", advice)


def baseline(case: Case) -> Finding:
    analysis = case.analysis
    marked, head = analysis.baseline, analysis.head.measured
    if marked is None:
        return Finding.skipped("None marked", "Save a visit to a healthy pump; mark it in History.")
    of = f"The baseline of {marked.time:%Y-%m-%d}"
    if marked.ratio is not None:
        summary = f"{of} was {marked.ratio - 1:+z.1%} on the catalogue"
        if not _WEAKEST_BASELINE <= marked.ratio <= 2 - _WEAKEST_BASELINE:
            return Finding.warn(summary, "That is too far for a healthy pump. Mark another visit.")
        return Finding.ok(summary, "Head is judged against it, not against the catalogue.")
    if head is None or abs(analysis.speed.ratio / marked.speed - 1) > 0.02:
        return Finding.skipped(f"{of} has no flow, so needs head at its own speed")
    change = head - marked.head * (analysis.speed.ratio / marked.speed) ** 2
    if abs(change) <= 1.25 * analysis.gauge_error + 0.03 * marked.head:
        return Finding.ok(f"Head is as on {marked.time:%Y-%m-%d}, when no flow was read")
    side = "lower" if change < 0 else "higher"
    return Finding.warn(
        f"Head is {feet_or_metres(case, change)} {side} than on {marked.time:%Y-%m-%d}",
        f"The pump or the system has changed. {_GET_FLOW}",
    )


CURVE_DEVIATION = Check(
    "curve_deviation", "Curve deviation", curve_deviation, settings=CurveSettings
)
SG_CORRECTION = Check("sg_correction", "SG correction", sg_correction)
ELEVATION_OFFSET = Check(
    "elevation_offset", "Gauge heights", elevation_offset, settings=HeightSettings
)
AFFINITY_SPEED = Check("affinity_speed", "Speed", affinity_speed)
BASELINE = Check("baseline", "Baseline", baseline)
