"""What a careful technician would find at a simulated pump, before any slip in answering.

Measurements follow from the simulated state. A sign that is looked for is there only by chance:
it can be hidden when the fault is present, and turn up at a pump that has another fault. Those
chances are engineering judgement, not field data.
"""

from tests.benchmarks.simulator import Fault, input_power, running_at

INSIDE_THE_PUMP = {"internal_wear", "impeller_damage", "wrong_impeller", "mechanical_drag"}

# By step: the chance of "yes" with any other fault, then with these.
_SIGNS = {
    "bypass_shut": (0.03, {"bypass_open": 0.65}),  # a passing check valve does not show
    "suction_lineup": (0.04, {"suction_restriction": 0.7}),  # nor does a blocked pipe
    "discharge_lineup": (0.05, {"discharge_restriction": 0.75}),
    "downstream": (0.04, {"low_resistance": 0.7}),
    "solids": (0.08, {"impeller_damage": 0.6, "suction_restriction": 0.45, "internal_wear": 0.25}),
    "service_age": (0.2, {"internal_wear": 0.8, "impeller_damage": 0.5, "mechanical_drag": 0.35}),
    "meter_plausible": (0.05, {"flow_meter_error": 0.65}),
    "gauge_look": (0.05, {"gauge_error": 0.5}),
    "impeller_records": (0.02, {"wrong_impeller": 0.65}),
    "isolate_bypass": (0, {"bypass_open": 0.9}),  # the isolating valve can pass too
    "rotation": (0, {"reverse_rotation": 1}),
    "vent": (0.03, {"not_primed": 0.95, "entrained_air": 0.6}),
    "open_strainer": (0.04, {"suction_restriction": 0.85}),  # or it was the valve
    "turn_by_hand": (0.02, {"mechanical_drag": 0.8, "impeller_damage": 0.15}),
}
_GRADUAL = {
    "internal_wear": 0.95,
    "impeller_damage": 0.5,
    "suction_restriction": 0.6,
    "discharge_restriction": 0.4,
    "mechanical_drag": 0.4,
    "gauge_error": 0.4,
    "flow_meter_error": 0.5,
    "high_viscosity": 0.3,
    "wrong_density": 0.3,
    "cavitation": 0.3,
    "entrained_air": 0.25,
    "wrong_speed": 0.2,
    "bypass_open": 0.15,
    "low_resistance": 0.1,
}
_ELECTRICAL_WORK = {"reverse_rotation": 0.9, "wrong_speed": 0.5}
_REBUILD = {"wrong_impeller": 0.9, "mechanical_drag": 0.35, "not_primed": 0.35}
_FOUND_INSIDE = {
    "internal_wear": ("worn", 0.95),
    "impeller_damage": ("damaged", 0.95),
    "wrong_impeller": ("wrong_size", 0.95),
    "mechanical_drag": ("rubbed", 0.65),  # tight packing and bad bearings leave no marks
    "cavitation": ("damaged", 0.25),
}


def truthful_answers(rng, case):
    """Every step's answer, drawn at once so that none depends on the order of asking."""

    def chance(share):
        return rng.random() < share

    answers = {
        step: _yes(chance(by_cause.get(case.cause, otherwise)))
        for step, (otherwise, by_cause) in _SIGNS.items()
    }
    return answers | _history(case, chance) | _senses(case, chance) | _measurements(case, chance)


def answer(answers, step, choices):
    if step not in answers:
        raise KeyError(f"the simulated technician does not know the step {step}")
    if answers[step] not in choices:
        raise KeyError(f"the step {step} no longer has the choice {answers[step]}")
    return answers[step]


def _yes(seen):
    return "yes" if seen else "no"


def _first(otherwise, **options):
    return next((choice for choice, holds in options.items() if holds), otherwise)


def _level(ratio, margin, otherwise="usual"):
    return _first(otherwise, low=ratio < 1 - margin, high=ratio > 1 + margin)


def _history(case, chance):
    cause = case.cause
    work = _first(
        "none",
        electrical=chance(_ELECTRICAL_WORK.get(cause, 0.04)),
        rebuild=chance(_REBUILD.get(cause, 0.04)),
    )
    gradual = chance(_GRADUAL.get(cause, 0.03)) and work == "none"
    return {
        "recent_work": work,
        "onset": "gradual" if gradual else "sudden",
        "liquid_changed": _first(
            "no",
            thicker=chance(0.75 if cause == "high_viscosity" else 0.02),
            other=chance({"wrong_density": 0.7, "high_viscosity": 0.4}.get(cause, 0.02)),
        ),
    }


def _senses(case, chance):
    cause, fault, state = case.cause, case.fault, case.state
    flow = state.flow / case.usual.flow
    air, dry, drag = cause == "entrained_air", cause == "not_primed", cause == "mechanical_drag"
    # Bubbles are heard somewhat before they cost head, whatever starved the pump.
    starved = 0 if dry else 0.9 if state.npsh_ratio < 1.05 else 0.4 if state.npsh_ratio < 1.3 else 0
    recirculating = flow < 0.4 and not dry and not fault.bypass
    cavitating = chance(starved)
    sound = _first(
        "normal",
        gravel=cavitating or chance(0.35 if air else 0.25 if recirculating else 0.02),
        rubbing=chance(min(0.35 + fault.drag, 0.8) if drag else 0.25 if dry else 0.02),
    )
    rough = {"impeller_damage": 0.75, "entrained_air": 0.5, "mechanical_drag": 0.5}
    rough |= {"reverse_rotation": 0.35, "internal_wear": 0.3}
    off_design = 0.5 if recirculating or flow > 1.3 else 0.07
    shakes = chance(max(rough.get(cause, 0), 0.85 * starved, off_design))
    churning = flow < 0.05 and not fault.bypass
    shown = case.readings["flow"] / case.usual.flow
    bounces = 0.85 if air else 0.3 if dry or recirculating else 0.05
    return {
        "make_safe": "stopped" if churning and chance(0.7) else "cool",
        "complaint": _first(
            "none",
            no_flow=shown < 0.05,
            motor_trips=state.shaft_power > 1.05 * case.true.motor,
            noise=sound != "normal" and chance(0.5),
            low_flow=shown < 0.9 and chance(0.7),
            low_pressure=state.discharge < 0.92 * case.usual.discharge,
        ),
        "listen": sound,
        "vibration": _yes(shakes),
        "needle": _yes(chance(max(bounces, 0.7 * starved))),
        "ease_flow": _yes(cavitating and chance(0.85)),
        "bearing_heat": _yes(chance(0.75 if drag else 0.45 if churning else 0.04)),
        "source": _first(
            "normal",
            air=chance(0.55 if air else 0.02),  # a leaking joint shows nothing at the tank
            low=chance(0.85 if cause == "cavitation" else 0.3 if air or dry else 0.03),
        ),
    }


def _measurements(case, chance):
    cause, fault, state, usual = case.cause, case.fault, case.state, case.usual
    power = case.readings["power"] / input_power(case.true, usual.shaft_power)
    # Expected from the catalogue, so the pump's tolerance and the gauge's error both show.
    scatter = case.readings["discharge"] - state.discharge
    shut = running_at(case.true, fault, 0).discharge + scatter
    expected = running_at(case.stated, Fault(), 0).discharge
    finding, seen = _FOUND_INSIDE.get(cause, ("sound", 1))
    far_end_low = cause == "low_resistance" or state.flow < 0.8 * usual.flow
    return {
        "measure_flow": _level(case.readings["flow"] / usual.flow, 0.1),
        "measure_power": _level(power, 0.07),
        "measure_speed": "wrong" if cause == "wrong_speed" else "right",
        "measure_sg": "wrong" if abs(state.sg / case.stated.sg - 1) > 0.03 else "right",
        "measure_viscosity": "thick" if cause == "high_viscosity" else "right",
        "second_gauge": _yes(fault.suction_offset or fault.discharge_offset),
        "second_flow": _yes(abs(fault.meter - 1) > 0.1),
        "shutoff_test": _level(shut / expected, 0.05, "normal"),
        "line_pressures": _first(
            "normal",
            drop=cause == "discharge_restriction" and chance(0.85),
            low=far_end_low and chance(0.8 if cause == "low_resistance" else 0.4),
        ),
        "open_pump": finding if chance(seen) else "sound",
    }
