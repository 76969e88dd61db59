"""Whether the pump is getting enough liquid."""

import math

from fielddiag.api import Case, Check, Finding, Settings, setting
from fielddiag_checks._shared import pressure_of

_MORE_NPSH = (
    "Open the suction valve fully, clean the strainer, raise the level or cool the liquid; "
    "or cut the flow at the discharge. Never throttle the suction."
)


class NpshSettings(Settings):
    ratio: float = setting("1.1", "number")
    margin: float = setting("0.6 m", "length")
    low_without_npshr: float = setting("3 m", "length")


class SuctionSettings(Settings):
    allowed_drop: float = setting("1.5 m", "length")


def npsh_margin(case: Case) -> Finding:
    finding, fluid = _npsh_margin(case), case.fluid
    if finding.status == "skipped" or "vapor_pressure" not in fluid.assumed:
        return finding
    summary = f"{finding.summary}, if it boils as water does"
    if finding.status != "ok" and fluid.vapor_pressure > pressure_of(case, 1):
        return Finding.unknown(summary, "Give the liquid's 'vapor_pressure:' in the site file.")
    return Finding(finding.status, summary, finding.advice)


def _npsh_margin(case: Case) -> Finding:
    analysis, limits = case.analysis, case.settings(NpshSettings)
    available, required, inlet = analysis.npsh
    if available is None or inlet is None:
        return Finding.skipped("Needs a suction reading or a level")
    if inlet <= case.fluid.vapor_pressure + 1e-6:
        now, boils = (case.show(p, "absolute_pressure") for p in (inlet, case.fluid.vapor_pressure))
        return Finding.fail(f"The liquid boils at the inlet: {now}; vapour {boils}", _MORE_NPSH)
    if analysis.stopped:
        return Finding.skipped("The pump is stopped")
    has = f"{case.show(available, 'length')} available"
    if required is None:
        if available < limits.low_without_npshr:
            return Finding.warn(f"Only {has}: many pumps need more; no NPSHr given", _MORE_NPSH)
        hint = "enough for most pumps" if available > 2.5 * limits.low_without_npshr else "modest"
        return Finding.skipped(f"{has}, {hint}; no NPSHr given", "Add npshr to the curve's points.")

    def wanted(npshr: float) -> float:
        return max(limits.ratio * npshr, npshr + limits.margin)

    summary = f"{has}, {case.show(required, 'length')} required"
    least = most = required
    if (flow := analysis.flow) and flow.source != "measured":
        least, most = (analysis.curve.npsh_required(q) or required for q in (flow.low, flow.high))
        summary += " at the estimated flow"
    if available <= least:
        return Finding.fail(summary, f"It is cavitating. {_MORE_NPSH}")
    if available < wanted(required):
        advice = f"NPSHr is where head has already fallen 3%. {_MORE_NPSH}"
        return Finding.warn(f"{summary}; wants {case.show(wanted(required), 'length')}", advice)
    if available < most:
        return Finding.unknown(f"{summary}; short at the top of its range", "Measure the flow.")
    return Finding.ok(summary)


def suction_pressure(case: Case) -> Finding:
    gauge, reading = case.pump.suction, case.readings.get("suction")
    if gauge.normal is None:
        return Finding.skipped("No usual reading ('normal:') in the site file")
    if reading is None or "level" in case.readings or case.analysis.stopped:
        return Finding.skipped("Needs a suction gauge's reading, with the pump running")
    allowed = math.hypot(
        pressure_of(case, case.settings(SuctionSettings).allowed_drop),
        0.1 * gauge.normal,
        1.25 * (gauge.range or 0) * (gauge.accuracy or 0.016),
    )
    summary = f"{case.show(reading, 'pressure')}; usually {case.show(gauge.normal, 'pressure')}"
    if gauge.normal - reading <= allowed:
        return Finding.ok(summary)
    advice = "Look at the strainer, the suction valve and the tank's level."
    return Finding.warn(f"Low: {summary}", advice)


NPSH_MARGIN = Check("npsh_margin", "NPSH margin", npsh_margin, settings=NpshSettings)
SUCTION_PRESSURE = Check("suction_pressure", "Suction", suction_pressure, settings=SuctionSettings)
