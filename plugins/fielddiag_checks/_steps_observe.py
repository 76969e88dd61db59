"""Steps that need eyes, ears or a question, with the pump left running.

The chances are judgement from how each fault works; no field data stands behind them. A suction
restriction often makes the pump cavitate, so it shares the signs of cavitation.
"""

from fielddiag.api import Choice, Step

ROTATING = "Turning shaft: keep the guards on"
HOT = "Hot surfaces"

STEPS = [
    Step(
        "bypass_shut",
        "Is a bypass, relief or minimum-flow line passing?",
        [Choice("yes", "Yes, one is open or passing", {"bypass_open": 0.88}), Choice("no", "No")],
        how="Check each valve and listen for flow. See if the idle pump turns backwards.",
        why="Liquid that goes round outside the pump looks just like worn rings.",
        minutes=2,
    ),
    Step(
        "listen",
        "How does the pump sound?",
        [
            Choice(
                "gravel",
                "Like pumping gravel",
                {"cavitation": 0.9, "suction_restriction": 0.6, "entrained_air": 0.25},
            ),
            Choice("rubbing", "Rubbing or squealing", {"mechanical_drag": 0.65}),
            Choice("normal", "As usual"),
        ],
        how="Stand by the suction nozzle, then by each bearing.",
        why="Collapsing vapour crackles, and rubbing parts squeal.",
        minutes=1,
        hazards=[ROTATING],
    ),
    Step(
        "needle",
        "Is the discharge needle bouncing?",
        [
            Choice(
                "yes",
                "Yes, it swings or surges",
                {
                    "entrained_air": 0.9,
                    "cavitation": 0.5,
                    "suction_restriction": 0.4,
                    "not_primed": 0.25,
                },
            ),
            Choice("no", "No, it is steady"),
        ],
        how="Watch it for half a minute. A damped gauge hides this; if so, skip.",
        why="Gas passing through the impeller makes the head unsteady.",
        minutes=1,
    ),
    Step(
        "source",
        "Is the tank low, swirling or foaming, or the liquid hotter than usual?",
        [
            Choice(
                "air",
                "A vortex, foam or bubbles",
                {"entrained_air": 0.7, "not_primed": 0.3, "cavitation": 0.05},
            ),
            Choice(
                "low",
                "Low or hot",
                {"cavitation": 0.92, "not_primed": 0.35, "entrained_air": 0.1},
            ),
            Choice("normal", "As usual"),
        ],
        how="Read the level and the temperature, and look at the surface over the outlet.",
        why="A vortex draws air in; a low or hot tank takes NPSH away.",
        minutes=4,
        hazards=["Open tanks and pits: stay behind the rail"],
    ),
    Step(
        "suction_lineup",
        "Is a suction valve not fully open, or the strainer loaded?",
        [Choice("yes", "Yes", {"suction_restriction": 0.8}), Choice("no", "No, all clear")],
        how="Walk the suction line. Read the strainer's differential, or the pressure each side.",
        why="A loss ahead of the pump starves it.",
        minutes=3,
    ),
    Step(
        "discharge_lineup",
        "Is a discharge valve part shut, or a filter loaded?",
        [Choice("yes", "Yes", {"discharge_restriction": 0.88}), Choice("no", "No, all clear")],
        how="Walk the line: block, control and check valves, filters, exchangers, the far level.",
        why="More resistance moves a healthy pump to less flow.",
        minutes=5,
    ),
    Step(
        "downstream",
        "Is there a leak, an open drain or an extra user downstream?",
        [Choice("yes", "Yes", {"low_resistance": 0.88}), Choice("no", "No")],
        how="Walk the line, and ask the control room what has been opened.",
        why="Less resistance moves a healthy pump to more flow and more power.",
        minutes=6,
    ),
    Step(
        "recent_work",
        "Did it start after work on the pump?",
        [
            Choice(
                "electrical",
                "After work on the motor, cables or drive",
                {"reverse_rotation": 0.88, "wrong_speed": 0.35},
            ),
            Choice(
                "rebuild",
                "After a rebuild or a new impeller",
                {"wrong_impeller": 0.85, "mechanical_drag": 0.3, "reverse_rotation": 0.07},
            ),
            Choice("none", "No work was done"),
        ],
        how="Ask the shift, and look at the last work orders.",
        why="Swapped phases and wrong parts come in with a repair.",
        minutes=2,
    ),
    Step(
        "liquid_changed",
        "Has the liquid changed?",
        [
            Choice("thicker", "Colder or thicker", {"high_viscosity": 0.8, "wrong_density": 0.08}),
            Choice("other", "Another product or strength", {"wrong_density": 0.75}),
            Choice("no", "No"),
        ],
        how="Ask the operator about the product, its strength and its temperature.",
        why="Pressure and power follow density, and a thick liquid costs head and power.",
        minutes=2,
    ),
    Step(
        "bearing_heat",
        "Is a bearing, the gland or the seal too hot?",
        [
            Choice("yes", "Yes, far hotter than usual", {"mechanical_drag": 0.85}),
            Choice("no", "No"),
        ],
        how="Point an infrared thermometer at each. Packing should drip.",
        why="Power lost to friction comes out as heat.",
        minutes=2,
        hazards=[ROTATING, HOT],
    ),
    Step(
        "vibration",
        "Does it shake more than usual?",
        [
            Choice(
                "yes",
                "Yes",
                {
                    "impeller_damage": 0.88,
                    "cavitation": 0.6,
                    "suction_restriction": 0.5,
                    "mechanical_drag": 0.4,
                    "entrained_air": 0.4,
                },
                otherwise=0.1,
            ),
            Choice("no", "No"),
        ],
        how="Use a vibration pen on the bearing housing, or compare with its twin.",
        why="A broken or fouled impeller is out of balance.",
        minutes=2,
        hazards=[ROTATING],
    ),
    Step(
        "solids",
        "Have rags or solids been reaching the pump?",
        [
            Choice("yes", "Yes", {"impeller_damage": 0.7, "suction_restriction": 0.5}),
            Choice("no", "No"),
        ],
        how="Ask what the screens have caught, and whether one has been torn or left out.",
        why="Solids block a strainer, and block or break an impeller.",
        minutes=3,
    ),
    Step(
        "service_age",
        "Is it long overdue for overhaul, or on gritty duty?",
        [
            Choice("yes", "Yes", {"internal_wear": 0.88, "impeller_damage": 0.4}, otherwise=0.15),
            Choice("no", "No"),
        ],
        how="Look up its running hours and the last measured clearances.",
        why="Rings take years of clean duty, or months of grit, to wear.",
        minutes=4,
    ),
    Step(
        "meter_plausible",
        "Does anything else disagree with the flow meter?",
        [Choice("yes", "Yes", {"flow_meter_error": 0.75}), Choice("no", "No, it all agrees")],
        how="Compare it with meters downstream and with tank levels. Look for an alarm on it.",
        why="A wrong flow puts a healthy pump off its curve.",
        minutes=4,
    ),
    Step(
        "gauge_look",
        "Does a gauge look stuck, damaged or shut in?",
        [Choice("yes", "Yes", {"gauge_error": 0.7}), Choice("no", "No")],
        how="Tap each dial, check that its cock is open, and compare it with any transmitter.",
        why="A bad gauge is the cheapest fault there is.",
        minutes=2,
    ),
    Step(
        "impeller_records",
        "Do the records show another impeller than the curve's?",
        [Choice("yes", "Yes", {"wrong_impeller": 0.8}), Choice("no", "No, the same")],
        how="Compare the nameplate, the stores issue and the last repair report with the curve.",
        why="Head goes with the square of the diameter.",
        minutes=10,
    ),
]
