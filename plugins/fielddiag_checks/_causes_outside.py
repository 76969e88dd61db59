"""Causes in the suction, the system and the instruments."""

from fielddiag.api import Case, Cause, Clue, Effect, Model, Severities
from fielddiag_checks._curve import heights_could_explain
from fielddiag_checks._instruments import odd_offset_at_rest
from fielddiag_checks._shared import feet_or_metres, pressure_of


def _flow_share(case: Case) -> float:
    flow, curve = case.analysis.flow, case.analysis.curve
    return flow.value / curve.duty_flow if flow else 1.0


def _cavitating(lost: Severities, shown_by_npsh: bool) -> Effect:
    return Effect(
        head=1 - lost, power=1 - 0.45 * lost, power_doubt=0.25 * lost, cavitating=shown_by_npsh
    )


def _if_hotter(case: Case, _share: float) -> str:
    return "" if "temperature" in case.readings else "a liquid much hotter than stated"


def _npsh_clue(case: Case) -> Clue | None:
    """The ranker itself weighs the margin; this adds whether the temperature can be trusted."""
    available, required, _ = case.analysis.npsh
    if available is None or required is None:
        return None
    margin = f"NPSHa is {available / required:.1f} times NPSHr"
    if available < 1.3 * required:
        return Clue(1, margin)
    if "temperature" in case.readings:
        return Clue(0.03, f"{margin} at the measured temperature")
    return Clue(0.6, f"{margin}, unless the liquid is hotter than stated")


def _lift_clue(case: Case) -> Clue | None:
    suction, level = case.readings.get("suction"), case.readings.get("level")
    if suction is None and level is None:
        return None
    if (suction or 0) + pressure_of(case, level or 0) < 0:
        return Clue(1.5, "The suction is under vacuum, so air can get in")
    return Clue(0.6, "The suction is under pressure")


def _suction_size(case: Case, metres: float) -> str:
    lost = pressure_of(case, metres * _flow_share(case) ** 2)
    return f"about {case.show(lost, 'pressure_difference')} lost in the suction line"


def _throttle_size(case: Case, share: float) -> str:
    lost = share * case.analysis.curve.duty_head * _flow_share(case) ** 2
    return f"about {feet_or_metres(case, lost)} lost in a valve or filter"


def _gauge(name: str, sign: int, low: float, high: float, weight: float) -> Model:
    def size(case: Case, amount: float) -> str:
        head = amount * (case.analysis.curve.duty_head if name == "discharge" else 1)
        off = case.show(pressure_of(case, head), "pressure_difference")
        return f"a {name} gauge about {off} {'high' if sign > 0 else 'low'}"

    return Model(low, high, lambda s: Effect(**{f"{name}_offset": sign * s}), size, weight)


def _gauge_clue(case: Case) -> Clue | None:
    if heights_could_explain(case):
        return Clue(3, "The gauges' heights are not given, and could explain it")
    if odd_offset_at_rest(case):
        return Clue(8, "The gauges are far apart with the pump at rest")
    if case.readings.keys() >= {"suction_stopped", "discharge_stopped"}:
        return Clue(0.3, "The gauges were zeroed with the pump stopped")
    return None


def _meter_clue(case: Case) -> Clue | None:
    return None if "flow" in case.readings else Clue(0, "No flow meter was read")


def _true_flow(case: Case, reads: float) -> str:
    return f"a true flow of about {case.show(case.readings.get('flow', 0.0) / reads, 'flow')}"


CAUSES = [
    Cause(
        "entrained_air",
        "Air in the liquid",
        "Stop the air: raise the level, break the vortex, and seal the suction joints and gland.",
        [
            Model(
                0.06,
                0.7,
                lambda s: Effect(head=1 - s, power=1 - 0.6 * s, power_doubt=0.2 * s),
                lambda _, share: f"enough gas to take about {share:.0%} of the head",
            )
        ],
        _lift_clue,
        gradual=0.2,
        complaints={"low_flow": 0.35, "low_pressure": 0.25, "noise": 0.3, "no_flow": 0.08},
    ),
    Cause(
        "not_primed",
        "Not primed",
        "Stop it and let it cool. Fill and vent the casing and suction line; check the foot valve.",
        [
            Model(
                0.005,
                0.2,
                lambda s: Effect(head=s, power=0.25 + s, power_doubt=0.12),
                lambda *_: "a casing full of air",
            )
        ],
        _lift_clue,
        gradual=0.02,
        complaints={"no_flow": 0.85, "low_pressure": 0.12},
    ),
    Cause(
        "cavitation",
        "Cavitation",
        "Raise the level, cool the liquid, or cut the flow at the discharge.",
        [
            Model(
                0.015,
                0.7,
                lambda s: _cavitating(s, shown_by_npsh=True),
                lambda _, s: f"vapour that takes about {s:.0%} of the head",
            ),
            Model(
                2,
                15,
                lambda s: Effect(
                    level_drop=s, head=0.75, head_doubt=0.2, power_doubt=0.12, cavitating=1
                ),
                lambda case, metres: f"a tank about {feet_or_metres(case, metres)} low",
                0.3,
            ),
            # Liquid that is hotter than the site says has less NPSH than was worked out.
            Model(0.03, 0.7, lambda s: _cavitating(s, shown_by_npsh=False), _if_hotter, 0.5),
        ],
        _npsh_clue,
        prior=1.3,
        gradual=0.3,
        complaints={"noise": 0.6, "low_flow": 0.2, "low_pressure": 0.15},
    ),
    Cause(
        "suction_restriction",
        "Suction restriction",
        "Open the suction valve fully. Lock out and clean the strainer. Check the tank's level.",
        [
            Model(1.2, 30, lambda s: Effect(suction_loss=s), _suction_size),
            Model(3, 40, lambda s: Effect(suction_loss=s, cavitating=1), _suction_size, 0.1),
            Model(
                5,
                120,
                lambda s: Effect(
                    suction_loss=s, head=0.75, head_doubt=0.2, power_doubt=0.12, cavitating=1
                ),
                _suction_size,
                0.2,
            ),
        ],
        prior=1.3,
        gradual=0.65,
        complaints={"low_flow": 0.45, "noise": 0.25, "low_pressure": 0.2, "no_flow": 0.08},
    ),
    Cause(
        "discharge_restriction",
        "Discharge restriction",
        "Open the valve or clear the filter. If less flow is wanted, slow the pump instead.",
        [
            Model(0.12, 5, lambda s: Effect(throttle=s), _throttle_size),
            Model(6, 3000, lambda s: Effect(throttle=s), lambda *_: "a line all but shut", 0.3),
            Model(0.2, 3, lambda s: Effect(static_head=1 + s), lambda *_: "more static head", 0.1),
        ],
        prior=1.5,
        gradual=0.35,
        complaints={"low_flow": 0.55, "no_flow": 0.3, "noise": 0.1},
    ),
    Cause(
        "low_resistance",
        "Too little resistance",
        "Throttle the discharge back to duty, then find the burst line or the open valve.",
        [
            Model(
                0.15,
                0.95,
                lambda s: Effect(friction=1 - s),
                lambda _, share: f"about {share:.0%} less friction than described",
            ),
            Model(
                0.12,
                0.9,
                lambda s: Effect(friction=1 - s, static_head=1 - s),
                lambda _, share: f"a system that takes about {share:.0%} less head",
                0.5,
            ),
        ],
        prior=1.1,
        gradual=0.1,
        complaints={"low_pressure": 0.45, "motor_trips": 0.35, "noise": 0.15},
    ),
    Cause(
        "gauge_error",
        "Wrong gauge reading",
        "Clear the tap and replace or calibrate the gauge. The pump may well be sound.",
        [
            _gauge("discharge", -1, 0.06, 1.0, 1.0),
            _gauge("discharge", 1, 0.06, 0.8, 0.6),
            _gauge("suction", -1, 1.5, 12, 0.15),
            _gauge("suction", 1, 1.5, 12, 0.25),
            Model(
                0.9,
                1.1,
                lambda s: Effect(head_reading=-s, suction_doubt=40),
                lambda *_: "swapped gauges",
                0.1,
            ),
        ],
        _gauge_clue,
        prior=1.4,
        gradual=0.4,
        complaints={"low_pressure": 0.6},
    ),
    Cause(
        "flow_meter_error",
        "Wrong flow reading",
        "Check the meter's zero, range and straight run, and calibrate it. The pump may be sound.",
        [
            Model(
                0.08, 0.75, lambda s: Effect(flow_reading=1 - s), lambda c, s: _true_flow(c, 1 - s)
            ),
            Model(
                0.08, 0.9, lambda s: Effect(flow_reading=1 + s), lambda c, s: _true_flow(c, 1 + s)
            ),
            Model(0.002, 0.2, lambda s: Effect(flow_reading=s), lambda *_: "a dead meter", 0.1),
        ],
        _meter_clue,
        prior=1.2,
        gradual=0.4,
        complaints={"low_flow": 0.55, "no_flow": 0.1},
    ),
]
