"""Steps that need an instrument, a valve moved, or the pump stopped or opened."""

from fielddiag.api import Case, Choice, Step
from fielddiag_checks._shared import pressure_of, speed_text
from fielddiag_checks._steps_observe import HOT, ROTATING

_PRESSURE = "Liquid under pressure"
_CHEMICAL = "Wear what the liquid's data sheet asks for"
_WEAK = (
    "internal_wear",
    "impeller_damage",
    "bypass_open",
    "reverse_rotation",
    "entrained_air",
    "not_primed",
    "cavitation",
    "high_viscosity",
    "suction_restriction",
    "discharge_restriction",
)


def _at_shutoff(case: Case) -> str:
    analysis = case.analysis
    rise = pressure_of(case, analysis.curve.shutoff_head - (analysis.heights or 0))
    if "suction" not in case.readings and "level" not in case.readings:
        return f"A healthy pump would add about {case.show(rise, 'pressure_difference')}."
    reads = case.show(case.readings.get("suction", 0) + rise, "pressure")
    return f"A healthy pump would read about {reads}."


def _speed(case: Case) -> str:
    return f"It should be {speed_text(case, case.analysis.speed.ratio)}."


STEPS = [
    Step(
        "measure_flow",
        "What is the flow?",
        [
            Choice(
                "low",
                "Less than usual",
                dict.fromkeys(_WEAK, 0.85) | {"wrong_speed": 0.7, "wrong_impeller": 0.7},
            ),
            Choice(
                "high",
                "More than usual",
                {"low_resistance": 0.9, "wrong_speed": 0.2, "wrong_impeller": 0.2},
            ),
            Choice("usual", "As usual"),
        ],
        how="Use a clamp-on meter on straight pipe, or time a tank's level.",
        why="Without a flow, a weak pump looks like a healthy one at more flow.",
        minutes=12,
        reading="flow",
    ),
    Step(
        "measure_power",
        "What does the motor draw?",
        [
            Choice(
                "high",
                "More than usual",
                {
                    "mechanical_drag": 0.9,
                    "high_viscosity": 0.8,
                    "low_resistance": 0.7,
                    "internal_wear": 0.4,
                    "bypass_open": 0.4,
                    "wrong_density": 0.4,
                    "wrong_speed": 0.2,
                    "wrong_impeller": 0.2,
                    "reverse_rotation": 0.2,
                },
            ),
            Choice(
                "low",
                "Less than usual",
                {
                    "not_primed": 0.95,
                    "entrained_air": 0.8,
                    "discharge_restriction": 0.8,
                    "wrong_speed": 0.75,
                    "wrong_impeller": 0.75,
                    "cavitation": 0.6,
                    "wrong_density": 0.5,
                    "impeller_damage": 0.5,
                    "suction_restriction": 0.4,
                    "reverse_rotation": 0.4,
                },
            ),
            Choice("usual", "As usual"),
        ],
        how="Read kW from the drive or the starter's display.",
        why="A leak or drag raises power; less speed, gas or a shut valve lowers it.",
        minutes=5,
        hazards=["Live panels are for qualified people only"],
        reading="power",
    ),
    Step(
        "measure_speed",
        "What is the shaft speed?",
        [
            Choice("wrong", "More than 2% off", {"wrong_speed": 0.98}),
            Choice("right", "As it should be"),
        ],
        how="Use a strobe or an optical tachometer through the guard, on the pump's own shaft.",
        why="5% less speed is 10% less head.",
        minutes=4,
        hazards=[ROTATING],
        reading="speed",
        expect=_speed,
    ),
    Step(
        "measure_sg",
        "What is the liquid's SG?",
        [
            Choice("wrong", "More than 3% off", {"wrong_density": 0.98}),
            Choice("right", "As stated"),
        ],
        how="Draw a sample at the sample point, and use a hydrometer or weigh a litre.",
        why="A gauge shows pressure, which is head times density.",
        minutes=10,
        hazards=[_CHEMICAL, HOT],
        reading="sg",
        expect=lambda case: f"It should be {case.fluid.sg:.2f}.",
    ),
    Step(
        "measure_viscosity",
        "Is the liquid thicker than stated?",
        [Choice("thick", "Much thicker", {"high_viscosity": 0.97}), Choice("right", "As stated")],
        how="Draw a sample and time it through a flow cup, at the pumping temperature.",
        why="A thick liquid loses head and draws more power, much as wear does.",
        minutes=12,
        hazards=[_CHEMICAL, HOT],
        reading="viscosity",
        expect=lambda case: f"It should be {case.show(case.fluid.viscosity, 'viscosity')}.",
    ),
    Step(
        "second_gauge",
        "Does a test gauge read differently?",
        [Choice("yes", "Yes, clearly", {"gauge_error": 0.97}), Choice("no", "No, they agree")],
        how="Fit a known gauge to each tap's spare, valved port, and bleed it.",
        why="Everything here rests on two gauges.",
        minutes=12,
        hazards=[_PRESSURE, "Never while the pump is hot with no flow"],
    ),
    Step(
        "second_flow",
        "Does a second flow measurement differ?",
        [Choice("yes", "Yes, by over 10%", {"flow_meter_error": 0.97}), Choice("no", "No")],
        how="Put a clamp-on meter by the fixed one, or time a tank's level.",
        why="A wrong meter looks like wear, and is far cheaper to put right.",
        minutes=20,
    ),
    Step(
        "isolate_bypass",
        "Does the discharge pressure rise with bypass and standby isolated?",
        [Choice("yes", "Yes, it rises", {"bypass_open": 0.97}), Choice("no", "No change")],
        how="With the operator, block in the bypass and the standby's outlet; then restore both.",
        why="A valve can pass while it looks shut. Wear would not change.",
        minutes=10,
        hazards=["Only with good forward flow", "Never isolate a relief valve"],
    ),
    Step(
        "ease_flow",
        "Does the noise fade with a little less flow?",
        [
            Choice("yes", "Yes, it fades", {"cavitation": 0.85, "suction_restriction": 0.6}),
            Choice("no", "No, or there is no noise"),
        ],
        how="With the operator, throttle the discharge valve a little, listen, and restore it.",
        why="Less flow needs less NPSH, so cavitation fades; air does not.",
        minutes=5,
        hazards=["Stay above the minimum flow"],
    ),
    Step(
        "line_pressures",
        "Where along the discharge line is pressure unusual?",
        [
            Choice("drop", "A big drop across one item", {"discharge_restriction": 0.9}),
            Choice(
                "low",
                "Low at the far end",
                dict.fromkeys(_WEAK[:-1], 0.4) | {"low_resistance": 0.8},
            ),
            Choice("normal", "Nowhere"),
        ],
        how="Read each gauge from the pump to the far end.",
        why="A dropped valve disc or a hidden leak shows only in the pressures.",
        minutes=15,
    ),
    Step(
        "rotation",
        "Does the shaft turn against the arrow on the casing?",
        [Choice("yes", "Yes, backwards", {"reverse_rotation": 0.98}), Choice("no", "No")],
        how="Stop it, and watch the shaft through the guard as it slows. Bump it only uncoupled.",
        why="A pump that runs backwards still pumps forwards, but weakly.",
        minutes=2,
        hazards=[ROTATING, "A backward start can unscrew the impeller"],
        stops_pump=True,
    ),
    Step(
        "vent",
        "Does air come from the casing vent?",
        [
            Choice("yes", "Yes, air or nothing", {"not_primed": 0.97, "entrained_air": 0.4}),
            Choice("no", "No, liquid at once"),
        ],
        how="With the pump stopped and cool, crack its vent, facing away from you.",
        why="An impeller that is full of air makes no head.",
        minutes=5,
        hazards=[_PRESSURE, _CHEMICAL, "Never on a hot pump"],
        stops_pump=True,
    ),
    Step(
        "shutoff_test",
        "What does the discharge gauge read against a shut valve?",
        [
            Choice(
                "low",
                "Over 5% lower",
                {
                    "reverse_rotation": 0.95,
                    "not_primed": 0.95,
                    "wrong_speed": 0.75,
                    "wrong_impeller": 0.75,
                    "entrained_air": 0.7,
                    "gauge_error": 0.55,
                    "wrong_density": 0.5,
                    "internal_wear": 0.35,
                    "bypass_open": 0.35,
                    "impeller_damage": 0.3,
                },
            ),
            Choice(
                "high",
                "Over 5% higher",
                {
                    "wrong_density": 0.4,
                    "gauge_error": 0.35,
                    "wrong_speed": 0.2,
                    "wrong_impeller": 0.2,
                },
            ),
            Choice("normal", "As expected"),
        ],
        how="Shut the discharge valve, read the gauge at once, and open the valve again.",
        why="It takes the flow meter and the system out of the question.",
        minutes=6,
        shuts_discharge=True,
        expect=_at_shutoff,
    ),
    Step(
        "open_strainer",
        "Is the suction strainer or line blocked?",
        [Choice("yes", "Yes", {"suction_restriction": 0.97}), Choice("no", "No, clean")],
        how="Drain it, pull the basket, and look down the line.",
        why="A blockage can hide where no gauge sees it.",
        minutes=20,
        hazards=[_PRESSURE, _CHEMICAL],
        opens=True,
    ),
    Step(
        "turn_by_hand",
        "Is the shaft stiff or rough to turn?",
        [Choice("yes", "Yes", {"mechanical_drag": 0.95}), Choice("no", "No, it turns freely")],
        how="Take the guard off and turn the coupling by hand.",
        why="Drag that costs power can be felt.",
        minutes=10,
        hazards=["Pinch points"],
        opens=True,
    ),
    Step(
        "open_pump",
        "What do you find inside the pump?",
        [
            Choice("worn", "Wide ring clearances", {"internal_wear": 0.98}),
            Choice("damaged", "A damaged or blocked impeller", {"impeller_damage": 0.98}),
            Choice("wrong_size", "Another impeller diameter", {"wrong_impeller": 0.98}),
            Choice("rubbed", "Rub marks", {"mechanical_drag": 0.7}),
            Choice("sound", "Nothing wrong"),
        ],
        how="Drain it and pull the rotating element. Measure the clearances and the impeller.",
        why="It is the last resort, once the cheap causes are ruled out.",
        minutes=240,
        hazards=[_PRESSURE, _CHEMICAL, "Heavy parts"],
        opens=True,
    ),
]
