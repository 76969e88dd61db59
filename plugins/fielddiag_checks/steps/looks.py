"""Steps that need only eyes and ears."""

from fielddiag.api import Choice, Step
from fielddiag_checks.steps.common import (
    ABOVE_THE_LIQUID,
    CHEMICAL,
    HOT,
    PIT,
    ROTATING,
    WITH_A_SHAFT,
    WITHIN_REACH,
    yes_or_no,
)

STEPS = [
    Step(
        "bypass_shut",
        "Is a bypass, relief or minimum-flow line passing?",
        yes_or_no("Yes, one is open or passing", anyway=0.02),
        how="Look at each valve, and move none. See if the idle pump turns backwards.",
        why="Liquid that goes round outside the pump looks just like worn rings.",
        minutes=2,
        needs_running=False,
    ),
    Step(
        "bypass_listen",
        "Can flow be heard or felt past a valve that looks shut?",
        yes_or_no(anyway=0.02),
        how=(
            "Put a listening stick or a thermometer on the pipe past each bypass, relief and "
            "standby check valve."
        ),
        why="A valve can pass while it looks shut, and the pipe past it then hisses or warms.",
        minutes=6,
        hazards=[HOT],
    ),
    Step(
        "listen",
        "How does the pump sound?",
        [
            Choice("gravel", "Like pumping gravel", otherwise=0.03),
            Choice("rubbing", "Rubbing or squealing", otherwise=0.03),
            Choice("normal", "As usual"),
        ],
        how="Stand by the suction nozzle, then by each bearing.",
        why="Collapsing vapour crackles, and rubbing parts squeal.",
        minutes=1,
        hazards=[ROTATING],
        types=WITHIN_REACH,
    ),
    Step(
        "needle",
        "Is the discharge needle bouncing?",
        yes_or_no("Yes, it swings or surges", "No, it is steady", anyway=0.06),
        how="Watch it for half a minute. A damped gauge hides this; if so, skip.",
        why="Gas passing through the impeller makes the head unsteady.",
        minutes=1,
    ),
    Step(
        "source",
        "Is the tank low, swirling or foaming, or the liquid hotter than usual?",
        [
            Choice("air", "A vortex, foam or bubbles", otherwise=0.01),
            Choice("low", "Low or hot", otherwise=0.02),
            Choice("normal", "As usual"),
        ],
        how="Read the level and the temperature, and look at the surface over the outlet.",
        why="A vortex draws air in; a low or hot tank takes NPSH away.",
        minutes=3,
        hazards=[PIT],
        needs_running=False,
    ),
    Step(
        "suction_lineup",
        "Is a suction valve not fully open, or the strainer loaded?",
        yes_or_no(no="No, all clear", anyway=0.02),
        how=(
            "Walk the suction side. Look at the screen, or read the pressure each side of the "
            "strainer."
        ),
        why="A loss ahead of the pump starves it.",
        minutes=3,
        needs_running=False,
    ),
    Step(
        "discharge_lineup",
        "Is a discharge valve part shut, or a filter loaded?",
        yes_or_no(no="No, all clear", anyway=0.03),
        how="Walk the line, and move nothing: block and control valves, filters and exchangers.",
        why="More resistance moves a healthy pump to less flow.",
        minutes=4,
        needs_running=False,
    ),
    Step(
        "check_valve",
        "Is the discharge check valve stuck shut, or part shut?",
        yes_or_no(),
        how="Look at its arrow, and its lever if it has one. Compare the pressure on each side.",
        why="A stuck or reversed check valve shuts the line with every hand valve open.",
        minutes=5,
        needs_running=False,
    ),
    Step(
        "downstream",
        "Is there a leak, an open drain or an extra user downstream?",
        yes_or_no(anyway=0.02),
        how="Walk the line, and ask the control room what has been opened.",
        why="Less resistance moves a healthy pump to more flow and more power.",
        minutes=6,
        needs_running=False,
    ),
    Step(
        "bearing_heat",
        "Is a bearing, the gland or the seal too hot?",
        yes_or_no("Yes, far hotter than usual", anyway=0.05),
        how="Point an infrared thermometer at each. Packing should drip.",
        why="Power lost to friction comes out as heat.",
        minutes=2,
        hazards=[ROTATING, HOT],
        types=WITH_A_SHAFT,
    ),
    Step(
        "bearing_oil",
        "Is the bearings' oil or grease low, milky, dark or glittering?",
        yes_or_no(anyway=0.05),
        how="Look at the sight glass or the oiler, and at any grease that has come out.",
        why="Most bearings fail from their lubricant, and a failing one sheds metal into it.",
        minutes=3,
        hazards=[HOT],
        needs_running=False,
        types=WITH_A_SHAFT,
    ),
    Step(
        "seal_drip",
        "What is the seal or gland doing?",
        [
            Choice("leaking", "Leaking more than it should", otherwise=0.06),
            Choice("dry", "Packing, running dry and hot"),
            Choice("normal", "As usual"),
        ],
        how=(
            "Look from the side, out of line with the shaft. A seal shows no drips; packing "
            "drips slowly."
        ),
        why="A failed seal leaks, and packing that is too tight takes power.",
        minutes=2,
        hazards=[ROTATING, CHEMICAL],
        needs_running=False,
        types=WITH_A_SHAFT,
    ),
    Step(
        "seal_support",
        "Is the seal's flush off, or its pot rising or falling?",
        yes_or_no("Yes, or there is product under it", anyway=0.03),
        how="Look at the flush line's valves and gauge, the pot's level, and the floor beneath.",
        why="A seal that loses its flush soon fails, and a double seal leaks into its pot.",
        minutes=3,
        hazards=[CHEMICAL],
        needs_running=False,
        types=WITH_A_SHAFT,
    ),
    Step(
        "coupling_look",
        "What does the coupling look like?",
        [
            Choice("broken", "Parted: the two halves do not turn together"),
            Choice("worn", "Dust under it, or loose feet or shims", otherwise=0.04),
            Choice("sound", "Sound"),
        ],
        how="Shine a torch through the guard, and look at the feet and the pipe supports.",
        why="A coupling that runs out of line sheds dust, and one that has parted drives nothing.",
        minutes=2,
        hazards=[ROTATING],
        needs_running=False,
        types=WITH_A_SHAFT,
    ),
    Step(
        "vibration",
        "Does it shake more than usual?",
        yes_or_no(anyway=0.1),
        how=(
            "Use a vibration pen on the bearing housing or the discharge pipe, or compare with "
            "its twin."
        ),
        why="A broken impeller, a bad bearing and shafts out of line all shake.",
        minutes=2,
        hazards=[ROTATING],
    ),
    Step(
        "axial_shake",
        "Does it shake half as much along the shaft as across it, or more?",
        yes_or_no(no="No, or it runs smoothly", anyway=0.07),
        how=(
            "Hold a vibration pen to the bearing housing, clear of the coupling: once across the "
            "shaft, and once in line with it. With no pen, skip this."
        ),
        why="Shafts out of line often push along their length. Unbalance and most bearings do not.",
        minutes=4,
        hazards=[ROTATING, HOT],
        types=WITH_A_SHAFT,
    ),
    Step(
        "drive_look",
        "Does the motor's plate, a drive's setting or a belt show a wrong speed?",
        yes_or_no(no="No, all as it should be", anyway=0.02),
        how=(
            "Compare the rpm and Hz on the motor's plate with the pump's. Look at any drive's "
            "limits, and through the guard for a slack belt or a new pulley."
        ),
        why="Most wrong speeds can be found with no tachometer.",
        minutes=5,
        hazards=[ROTATING],
        needs_running=False,
        types=WITH_A_SHAFT,
    ),
    Step(
        "air_leak",
        "Is air being drawn in, or carried in with the liquid?",
        yes_or_no(),
        how=(
            "Spread shaving foam on each suction joint and see if it is sucked in. Look for "
            "bubbles in any sight glass."
        ),
        why="A joint under vacuum lets air in without letting a drop out.",
        minutes=8,
        hazards=[ROTATING],
        types=ABOVE_THE_LIQUID,
    ),
    Step(
        "column_leak",
        "Is liquid spraying or running back in the sump or well?",
        yes_or_no(),
        how="Shine a torch down beside the column, and listen at the top.",
        why="A holed column or drop pipe returns liquid before the gauge sees it.",
        minutes=4,
        hazards=[PIT],
        types=("vertical", "submersible"),
    ),
    Step(
        "twin_check",
        "Is one pump of the set stopped, hot, or shut in by its check valve?",
        yes_or_no(),
        how="Look at each in turn, and point an infrared thermometer at its casing.",
        why="The stronger pump can hold the weaker one's check valve shut, and it then overheats.",
        minutes=3,
        hazards=[HOT, "Keep clear of a hot casing"],
        needs_running=False,
    ),
    Step(
        "gauge_look",
        "Does a gauge look stuck, damaged or shut in?",
        yes_or_no(anyway=0.03),
        how="Tap each dial, see that its cock is open, and compare it with any transmitter.",
        why="A bad gauge is the cheapest fault there is.",
        minutes=2,
        needs_running=False,
    ),
    Step(
        "meter_plausible",
        "Does anything else disagree with the flow meter?",
        yes_or_no(no="No, it all agrees", anyway=0.03),
        how="Compare it with meters downstream and with tank levels. Look for an alarm on it.",
        why="A wrong flow puts a healthy pump off its curve.",
        minutes=4,
        needs_running=False,
    ),
    Step(
        "line_pressures",
        "Where along the discharge line is pressure unusual?",
        [
            Choice("drop", "A big drop across one item"),
            Choice("low", "Low at the far end", otherwise=0.15),
            Choice("normal", "Nowhere"),
        ],
        how="Read each gauge from the pump to the far end.",
        why="A dropped valve disc or a hidden leak shows only in the pressures.",
        minutes=15,
    ),
]
