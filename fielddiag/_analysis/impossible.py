"""A metered flow that this pump cannot pass. No check or cause may be judged by it."""

from fielddiag._analysis.case import Case
from fielddiag._analysis.readings import resolved

_PAST_ANY_RUNOUT = 1.5
"""Times the flow at which the pump's own curve has no head left."""


def without_impossible_flow(case: Case) -> tuple[Case, str | None]:
    """The case to diagnose, and what was left out of it."""
    analysis, readings, flow = case.analysis, case.readings, case.values.get("flow")
    if flow is None or analysis.stopped or analysis.beyond_method or not analysis.reference.is_own:
        return case, None
    if flow <= _PAST_ANY_RUNOUT * analysis.curve.runout_flow:
        return case, None
    others = {name: typed for name, typed in readings.parsed.items() if name != "flow"}
    values = resolved(case.pump, others, case.atmosphere, readings.usual).values
    left_out = f"This pump cannot pass {case.show(flow, 'flow')}, so nothing is judged by that flow"
    return case.with_readings(readings._replace(values=values, parsed=others)), left_out
