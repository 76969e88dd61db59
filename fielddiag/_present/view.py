"""A diagnosis in words and display units. A visit stores this, so its report never changes."""

from collections.abc import Mapping

from fielddiag._analysis.case import Case
from fielddiag._analysis.readings import USUAL, Reading, resolved
from fielddiag._analysis.results import COVERAGE
from fielddiag._diagnosis.engine import Diagnosis
from fielddiag._plugin.steps import TYPED
from fielddiag._present.echo import echo
from fielddiag._present.result import Json

_POSITIONS = {"on_curve": "on curve", "below": "below curve", "above": "above curve"}


def headline(diagnosis: Diagnosis) -> str:
    """A few words to stand beside the verdict."""
    analysis = diagnosis.case.analysis
    if diagnosis.danger:
        return "make it safe"
    if analysis.stopped:
        return "stopped"
    if diagnosis.verdict == "ok" and (analysis.position != "on_curve" or analysis.doubt):
        return "as usual"
    if diagnosis.verdict == "ok" or (
        analysis.position in ("below", "above") and diagnosis.verdict != "unknown"
    ):
        position = _POSITIONS[analysis.position]
        return position if analysis.reference.is_own else position.replace(" ", " assumed ")
    for status in ("fail", "warn", "error"):
        for row in diagnosis.rows:
            if row.status == status:
                if row.id == "against_usual":
                    return "not as usual"
                return row.title if row.title[:2].isupper() else row.title.lower()
    judged = analysis.head.measured is not None or analysis.usual
    return "cannot tell" if judged else "needs readings"


def answer(case: Case) -> list[str]:
    """What the gauge should read, what it does read, and the head behind both."""
    analysis, units, lines = case.analysis, case.units, []
    discharge, head, flow = analysis.discharge, analysis.head, analysis.flow
    if analysis.stopped:
        return ["The pump is stopped"]
    on = "" if analysis.reference.is_own else ", on an assumed curve"
    if (head.expected or 0) < 0:
        return [f"At this flow the curve has no head left{on}"]
    if (usual := analysis.usual.get("discharge")) and discharge.expected is None:
        should = units.number(usual.expected or 0.0, "pressure")
        band = units.number(usual.uncertainty or 0.0, "pressure_difference")
        lines.append(f"Discharge usually reads {should} +/- {band} {units.label('pressure')}")
    if discharge.expected is not None and discharge.uncertainty is not None:
        should = units.number(discharge.expected, "pressure")
        band = units.number(discharge.uncertainty, "pressure_difference")
        at_most = "" if flow else "at most "
        lines.append(f"Should read {at_most}{should} +/- {band} {units.label('pressure')}{on}")
        if discharge.measured is not None and (gap := discharge.deviation) is not None:
            size = units.number(abs(gap), "pressure_difference")
            reads = units.show(discharge.measured, "pressure")
            lines.append(f"It reads    {reads} ({size} {'low' if gap < 0 else 'high'})")
    elif analysis.duty_discharge is not None and analysis.reference.knows_flow:
        duty = units.show(analysis.curve.duty_flow, "flow")
        lines.append(f"Should read {units.show(analysis.duty_discharge, 'pressure')} at {duty}{on}")
    parts = [
        f"{name} {units.show(value, 'length')}"
        for name, value in (
            ("Head", head.measured),
            ("assumed curve" if on else "curve", head.expected),
        )
        if value is not None
    ]
    if parts:
        share = head.share if (head.expected or 0) > 0 else None
        off = f" ({abs(share):.0%} {'low' if share < 0 else 'high'})" if share else ""
        text = "; ".join(parts) + off
        lines.append(text[0].upper() + text[1:])
    if flow and flow.source != "measured":
        low, high = (units.number(end, "flow") for end in (flow.low, flow.high))
        lines.append(
            f"Flow {units.show(flow.value, 'flow')} ({low}-{high}), from {flow.source}{on}"
        )
    return lines


def ledger_rows(case: Case) -> list[list[str]]:
    """Label, head, pressure and note; the last row is the sum."""
    analysis, units = case.analysis, case.units
    if not analysis.ledger:
        return []
    rows = [
        [
            entry.label,
            "" if entry.head is None else units.show(entry.head, "length", signed=index > 0),
            units.show(entry.pressure, "pressure_difference", signed=index > 0),
            entry.note,
        ]
        for index, entry in enumerate(analysis.ledger)
    ]
    total = sum(entry.pressure for entry in analysis.ledger)
    has_base = analysis.ledger[-1].label == "Suction pressure"
    label, kind = ("discharge", "pressure") if has_base else ("difference", "pressure_difference")
    note = ""
    if analysis.flow is None:
        note = "at the flow above, for want of one"
    elif analysis.flow.source == "head":
        note = "no test: the flow was read from it"
    return [*rows, [f"Expected {label}", "", units.show(total, kind), note]]


def band_rows(case: Case) -> list[list[str]]:
    analysis, units = case.analysis, case.units
    rows = [[name, units.show(size, "length")] for name, size in analysis.band]
    rows.sort(key=lambda row: -dict(analysis.band)[row[0]])
    if (band := analysis.head.uncertainty) is not None:
        rows.append([f"band: {COVERAGE} x root sum of squares", units.show(band, "length")])
    return rows


def taken_rows(diagnosis: Diagnosis) -> list[list[str]]:
    """Each step's prompt and its answer."""
    rows = []
    for step, answered in diagnosis.taken:
        labels = [choice.label for choice in step.choices if choice.id in answered.split(",")]
        rows.append(
            [step.prompt, "; ".join(labels) or ("Typed in" if answered == TYPED else "Skipped")]
        )
    return rows


def usual_readings(case: Case, known: Mapping[str, Reading]) -> dict[str, str]:
    """By label: those that today's were compared with, wherever they came from."""
    comparison = case.analysis.comparison
    usual = comparison.usual.values if comparison else {}
    return {
        reading.label: case.units.show(usual[name], reading.kind)
        for name, reading in known.items()
        if name in usual and name in case.readings.values
    }


def view_json(diagnosis: Diagnosis, typed: Mapping[str, str], known: Mapping[str, Reading]) -> Json:
    case = diagnosis.case
    usual = resolved(case.pump, case.readings.usual, case.atmosphere)
    return {
        "service": case.pump.service,
        "headline": headline(diagnosis),
        "answer": answer(case),
        "readings": [
            [reading.label, typed[name], echo(reading, case.readings, case.units)]
            for name, reading in known.items()
            if typed.get(name, "").strip()
        ]
        + [
            [
                f"Usual {reading.label.lower()}",
                typed[USUAL + name],
                echo(reading, usual, case.units),
            ]
            for name, reading in known.items()
            if typed.get(USUAL + name, "").strip()
        ],
        "usual": usual_readings(case, known),
        "ledger": ledger_rows(case),
        "band": band_rows(case),
        "taken": taken_rows(diagnosis),
    }
