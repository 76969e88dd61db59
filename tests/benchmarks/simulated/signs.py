"""What there is to be seen, heard and learnt at a simulated pump, before any slip in answering.

A sign that is looked for is there only by chance: it can be hidden when the fault is present, and
turn up at a pump that has another fault. Tables are keyed by `cause` or by `cause:kind`.
"""

# By step: the chance of "yes" with any other fault or none, then with these.
_YES_OR_NO = {
    "bypass_shut": (0.03, {"bypass_open": 0.65}),  # a passing check valve does not show
    "bypass_listen": (0.05, {"bypass_open": 0.8}),
    "suction_lineup": (0.04, {"suction_restriction": 0.7}),  # nor does a blocked pipe
    "discharge_lineup": (
        0.05,
        {
            "discharge_restriction": 0.75,
            "discharge_restriction:check_valve": 0.25,
            "discharge_restriction:air_pocket": 0.05,
            "recirculation": 0.35,  # a control valve that is nearly shut, as it was told to be
            "weak_twin:shut": 0.2,
        },
    ),
    "check_valve": (
        0.03,
        {
            "discharge_restriction:check_valve": 0.8,
            "weak_twin:shut": 0.6,
            "head_too_high": 0.15,  # held shut, which looks like stuck
        },
    ),
    "high_point": (0.06, {"discharge_restriction:air_pocket": 0.85, "entrained_air": 0.4}),
    "downstream": (0.04, {"low_resistance": 0.7}),
    "solids": (
        0.08,
        {
            "impeller_damage": 0.6,
            "suction_restriction": 0.45,
            "internal_wear": 0.25,
            "seized": 0.4,
            "broken_drive": 0.25,
            "foot_valve": 0.3,
            "seal_failure": 0.15,
            "discharge_restriction:check_valve": 0.25,
        },
    ),
    "service_age": (
        0.2,
        {
            "internal_wear": 0.8,
            "impeller_damage": 0.5,
            "mechanical_drag": 0.35,
            "bad_bearing": 0.55,
            "seal_failure": 0.45,
            "seized": 0.4,
            "broken_drive": 0.4,
            "discharge_leak": 0.65,
            "foot_valve": 0.4,
            "impeller_clearance": 0.3,
            "weak_twin:weak": 0.45,
        },
    ),
    "meter_plausible": (0.05, {"flow_meter_error": 0.65}),
    "gauge_look": (0.05, {"gauge_error": 0.5}),
    "impeller_records": (0.02, {"wrong_impeller": 0.65}),
    "isolate_bypass": (0, {"bypass_open": 0.9}),  # the isolating valve can pass too
    "rotation": (0, {"reverse_rotation": 1}),
    "phase_order": (0.02, {"reverse_rotation": 0.7}),  # or the leads were crossed at the motor
    "vent": (
        0.03,
        {"not_primed": 0.95, "entrained_air": 0.6, "foot_valve": 0.3, "foot_valve:drained": 0.95},
    ),
    "air_leak": (0.03, {"entrained_air": 0.55, "not_primed": 0.25, "foot_valve": 0.25}),
    "open_strainer": (0.04, {"suction_restriction": 0.85, "foot_valve": 0.15}),  # or the valve
    "turn_by_hand": (
        0.02,
        {
            "mechanical_drag": 0.8,
            "impeller_damage": 0.15,
            "seized": 0.98,
            "bad_bearing": 0.65,
            "misalignment": 0.2,
            "seal_failure:dry": 0.5,
            "broken_drive:loose": 0.2,
        },
    ),
    "fuses": (
        0.02,
        {
            "supply_fault": 0.85,
            "supply_fault:unbalanced": 0.5,
            "supply_fault:low": 0.15,
            "seized": 0.2,
        },
    ),
    "alignment": (0.12, {"misalignment": 0.93, "bad_bearing": 0.3, "seal_failure": 0.25}),
    "bearing_oil": (
        0.06,
        {"bad_bearing": 0.7, "seized": 0.4, "misalignment": 0.15, "seal_failure": 0.15},
    ),
    "seal_support": (0.03, {"seal_failure": 0.65}),
    "clearance_set": (0.04, {"impeller_clearance": 0.65, "wrong_impeller": 0.3}),
    "measure_clearance": (
        0.05,
        {"impeller_clearance": 0.85, "internal_wear": 0.3, "broken_drive:loose": 0.4},
    ),
    "first_start": (0.02, {"foot_valve": 0.88, "not_primed": 0.3, "entrained_air": 0.1}),
    "drains_back": (0.03, {"foot_valve": 0.88, "not_primed": 0.15, "discharge_leak": 0.6}),
    "column_leak": (0.03, {"discharge_leak": 0.6}),  # a hole under the surface makes no spray
    "inspect_column": (0.01, {"discharge_leak": 0.95}),
    "static_head": (0.04, {"head_too_high": 0.8, "discharge_restriction": 0.08}),
    "twin_check": (0.03, {"weak_twin": 0.9, "weak_twin:weak": 0.4}),
    # Less flow is easily taken for less demand.
    "demand": (0.1, {"recirculation": 0.75, "head_too_high": 0.2, "discharge_restriction": 0.15}),
    "axial_shake": (0.08, {"misalignment": 0.55, "bad_bearing": 0.25, "impeller_damage": 0.15}),
    "drive_look": (0.04, {"wrong_speed": 0.6}),  # a belt can slip and look tight
}
_GRADUAL = {
    "internal_wear": 0.95,
    "impeller_damage": 0.5,
    "suction_restriction": 0.6,
    "discharge_restriction": 0.4,
    "discharge_restriction:check_valve": 0.15,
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
    "supply_fault:low": 0.3,
    "supply_fault:unbalanced": 0.35,
    "misalignment": 0.4,
    "bad_bearing": 0.7,
    "seal_failure": 0.55,
    "impeller_clearance": 0.6,
    "recirculation": 0.25,
    "foot_valve": 0.55,
    "discharge_leak": 0.55,
    "head_too_high:risen": 0.4,
    "weak_twin:weak": 0.55,
}
_ELECTRICAL_WORK = {
    "reverse_rotation": 0.9,
    "wrong_speed": 0.5,
    "supply_fault": 0.25,
    "misalignment": 0.35,  # a motor that was changed
}
_REBUILD = {
    "wrong_impeller": 0.9,
    "mechanical_drag": 0.35,
    "not_primed": 0.35,
    "impeller_clearance": 0.75,
    "misalignment": 0.45,
    "seized": 0.15,
    "seal_failure": 0.15,
    "bad_bearing": 0.12,
    "broken_drive": 0.12,
}
_NEVER_WORKED = {"head_too_high:never": 0.95, "wrong_impeller": 0.15, "recirculation": 0.2}
_FOUND_INSIDE = {
    "broken": {"broken_drive": 0.97, "broken_drive:coupling": 0},
    "wrong_size": {"wrong_impeller": 0.95},
    "damaged": {"impeller_damage": 0.95, "cavitation": 0.25, "recirculation": 0.2, "seized": 0.3},
    "worn": {"internal_wear": 0.95, "impeller_clearance": 0.85, "weak_twin:weak": 0.35},
    # Tight packing leaves no marks.
    "rubbed": {"mechanical_drag": 0.65, "seized": 0.8, "bad_bearing": 0.25, "misalignment": 0.1},
}
# The chance that the standby pump does not share it: it has its own branch, starter and gauges.
_LEFT_BEHIND = {
    "wrong_density": 0.02,
    "high_viscosity": 0.02,
    "low_resistance": 0.02,
    "head_too_high": 0.03,
    "flow_meter_error": 0.03,
    "recirculation": 0.08,
    "cavitation": 0.08,
    "discharge_restriction": 0.25,
    "discharge_restriction:check_valve": 0.9,
    "discharge_restriction:air_pocket": 0.05,
    "entrained_air": 0.3,
    "bypass_open": 0.4,
    "gauge_error": 0.5,
    "suction_restriction": 0.5,
    "supply_fault": 0.7,
    "supply_fault:low": 0.2,
    "weak_twin": 0.6,
    "foot_valve": 0.7,
    "not_primed": 0.75,
    "wrong_speed": 0.85,
    "reverse_rotation": 0.9,
}
_OWN_FAULT_LEFT_BEHIND = 0.95
_ROUGH = {
    "impeller_damage": 0.75,
    "entrained_air": 0.5,
    "mechanical_drag": 0.5,
    "reverse_rotation": 0.35,
    "internal_wear": 0.3,
    "misalignment": 0.9,
    "bad_bearing": 0.8,
    "recirculation": 0.75,
    "seal_failure": 0.15,
    "broken_drive": 0.3,
    "supply_fault:unbalanced": 0.35,
    "supply_fault:lost_phase": 0.7,
    "weak_twin": 0.25,
}
_SQUEALS = {
    "bad_bearing": 0.7,
    "misalignment": 0.12,
    "seal_failure": 0.12,
    "seal_failure:dry": 0.45,
    "broken_drive": 0.25,
    "supply_fault:lost_phase": 0.15,
}
_HOT_BEARING = {
    "mechanical_drag": 0.75,
    "bad_bearing": 0.8,
    "misalignment": 0.5,
    "seal_failure": 0.2,
    "seal_failure:dry": 0.92,
    "recirculation": 0.25,
    "seized": 0.3,
}
_LEAKS = {
    "seal_failure": 0.9,  # a double seal leaks into its pot
    "seal_failure:dry": 0,
    "misalignment": 0.25,
    "bad_bearing": 0.2,
    "recirculation": 0.15,
    "cavitation": 0.1,
    "not_primed": 0.1,
}


def yes(seen):
    return "yes" if seen else "no"


def first(otherwise, **options):
    return next((choice for choice, holds in options.items() if holds), otherwise)


def is_churning(case):
    """It turns with next to nothing passing through it, so it heats."""
    fault = case.fault
    driven = not fault.at_rest and not case.has("broken_drive")
    return driven and case.state.flow < 0.05 * case.well.flow and not _spills(fault)


def _spills(fault):
    return fault.bypass or fault.column_leak


def draw_signs(rng, case):
    """Every look's answer, drawn at once so that none depends on the order of asking."""

    def chance(share):
        return rng.random() < share

    def shows(by_cause, otherwise=0.0):
        return chance(case.odds(by_cause, otherwise))

    answers = {step: yes(shows(table, base)) for step, (base, table) in _YES_OR_NO.items()}
    return (
        answers
        | _history(case, chance, shows)
        | _machine(case, chance, shows)
        | _senses(case, chance, shows)
    )


def _history(case, chance, shows):
    work = first("none", electrical=shows(_ELECTRICAL_WORK, 0.04), rebuild=shows(_REBUILD, 0.04))
    gradual = shows(_GRADUAL, 0.03) and work == "none"
    left_behind = [
        chance(_LEFT_BEHIND.get(f"{c}:{kind}", _LEFT_BEHIND.get(c, _OWN_FAULT_LEFT_BEHIND)))
        for c, kind in case.kinds.items()
    ]
    return {
        "recent_work": work,
        "onset": "gradual" if gradual else "sudden",
        "liquid_changed": first(
            "no",
            thicker=shows({"high_viscosity": 0.75}, 0.02),
            other=shows({"wrong_density": 0.7, "high_viscosity": 0.4}, 0.02),
        ),
        "ever_worked": "never" if shows(_NEVER_WORKED, 0.02) else "did",
        "standby_swap": "gone" if left_behind and all(left_behind) else "stays",
        "recheck": "wrong" if shows({"wrong_impeller": 0.15}, 0.01) else "right",
        "last_start": first(
            "ran",
            silent=case.has("supply_fault:silent"),
            hums=shows({"seized": 0.92, "supply_fault:hums": 0.95, "supply_fault:low": 0.1}),
        ),
    }


def _machine(case, chance, shows):
    worn_coupling = {"misalignment": 0.6, "bad_bearing": 0.15, "seal_failure": 0.12}
    found = {finding: shows(by_cause) for finding, by_cause in _FOUND_INSIDE.items()}
    hot = max(case.odds(_HOT_BEARING), 0.45 if is_churning(case) else 0.04)
    return {
        "open_pump": first("sound", **found),
        "coupling_look": first(
            "sound", broken=shows({"broken_drive:coupling": 0.92}), worn=shows(worn_coupling, 0.06)
        ),
        "seal_drip": first(
            "normal",
            leaking=shows(_LEAKS, 0.05),
            dry=shows({"seal_failure:dry": 0.85, "mechanical_drag": 0.25}, 0.01),
        ),
        "bearing_heat": yes(chance(hot)),
        "make_safe": "stopped" if is_churning(case) and chance(0.7) else "cool",
        "source": first(
            "normal",
            air=shows({"entrained_air": 0.55}, 0.02),  # a leaking joint shows nothing at the tank
            low=shows({"cavitation": 0.85, "entrained_air": 0.3, "not_primed": 0.3}, 0.03),
        ),
    }


def _senses(case, chance, shows):
    fault, state = case.fault, case.state
    if fault.at_rest:
        quiet = dict.fromkeys(("vibration", "needle", "ease_flow", "more_flow"), "no")
        return quiet | {"listen": "normal"}
    flow, air, dry = state.flow / case.well.flow, case.has("entrained_air"), fault.airbound
    pumping = not dry and not case.has("broken_drive")
    # Bubbles are heard somewhat before they cost head, whatever starved the pump.
    starved = pumping * (0.9 if state.npsh_ratio < 1.05 else 0.4 if state.npsh_ratio < 1.3 else 0)
    recirculating = flow < 0.4 and pumping and not _spills(fault)
    cavitating = chance(starved)
    crackles = 0.7 if case.has("recirculation") else 0.35 if air else 0.25 * recirculating
    rubs = min(0.35 + fault.drag, 0.8) if case.has("mechanical_drag") else 0.25 if dry else 0.02
    sound = first(
        "normal",
        gravel=cavitating or chance(max(crackles, 0.02)),
        rubbing=chance(max(rubs, case.odds(_SQUEALS))),
    )
    off_design = 0.5 if recirculating or flow > 1.3 else 0.07
    shakes = chance(max(case.odds(_ROUGH), 0.85 * starved, off_design))
    swings = {"entrained_air": 0.85, "recirculation": 0.55, "weak_twin:weak": 0.2}
    bounces = max(case.odds(swings), 0.3 if dry or recirculating else 0.05, 0.7 * starved)
    # Opening up helps only where the valves are what holds the flow back.
    eases = 0.88 if case.has("recirculation") else 0.5 * recirculating * bool(fault.outlet_loss)
    return {
        "listen": sound,
        "vibration": yes(shakes),
        "needle": yes(chance(bounces)),
        "ease_flow": yes(cavitating and chance(0.85)),
        "more_flow": yes((sound == "gravel" or shakes) and not cavitating and chance(eases)),
    }
