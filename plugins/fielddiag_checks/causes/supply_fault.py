"""Supply fault: low or unbalanced volts, or a lost phase.

The motor slips a little more and draws more current for the same work, so by its amps alone it
looks like a pump that drags. With a phase lost it will not start again.
"""

from fielddiag.api import Case, Cause, Clue, Effect, Kind, Model
from fielddiag_checks.checks.supply import problems

MORE_CURRENT = (0.08, 0.5)  # of the usual, on volts that are low or uneven
ON_ANOTHER_PHASE = (0.005, 0.06)  # the phase that was clamped need not be the one that suffers
ON_TWO_PHASES = (0.5, 1.4)  # root three times the current, and more as the rotor slips
SPEED = 0.985  # of the usual
STALLED = (4, 12)  # duty powers that its amps would stand for, while it only hums
IF_SEEN = 600  # odds, where the readings are outside the motor's limits
IF_SERIOUS = 20_000  # odds, where they are far outside
IF_VOLTS_ARE_RIGHT = 0.3  # odds
IF_PHASES_ARE_EVEN = 0.4  # odds
IF_THE_SHAFT_TAKES_IT = 0.1  # odds, where the extra power was measured at the shaft

NO_START = Kind(
    "a phase is missing",
    signs={"fuses": {"yes": 0.85}, "last_start": {"hums": 0.8, "silent": 0.15}},
    complaints={"will_not_start": 0.85, "motor_trips": 0.3, "no_flow": 0.15},
)
HELD_OUT = Kind(
    "no power reaches the motor",
    signs={"last_start": {"silent": 0.97}, "supply_check": {"yes": 0.4}, "fuses": {"yes": 0.6}},
    remedy="Have an electrician find what holds the starter out: a tripped overload, a fuse, an "
    "interlock or a level switch. Find why it acted before anything is reset.",
    complaints={"will_not_start": 0.95},
)
UNSEEN = Kind("on another phase, or only now and then", complaints={"motor_trips": 0.85})


def clue(case: Case) -> Clue | None:
    if found := problems(case):
        return Clue(IF_SERIOUS if found[0].status == "fail" else IF_SEEN, found[0].summary)
    power = case.analysis.power
    if power and power.source == "shaft_power" and case.analysis.power_gap.side == "above":
        return Clue(IF_THE_SHAFT_TAKES_IT, "A poor supply raises the amps, not the shaft power")
    odds = IF_VOLTS_ARE_RIGHT if "volts" in case.readings and case.pump.motor.volts else 1
    odds *= IF_PHASES_ARE_EVEN if case.phases else 1
    return Clue(odds, "What was read of the supply is within its limits") if odds < 1 else None


CAUSE = Cause(
    "supply_fault",
    "Low or unbalanced supply",
    "Keep it stopped, or the windings will overheat. Have an electrician check the volts, fuses, "
    "contactor and terminals. Test the windings before it runs again.",
    [
        Model(*MORE_CURRENT, lambda s: Effect(speed=SPEED, power=1 + s)),
        Model(*ON_ANOTHER_PHASE, lambda s: Effect(power=1 + s), None, 0.25, kind=UNSEEN),
        Model(*ON_TWO_PHASES, lambda s: Effect(speed=SPEED, power=1 + s), None, 0.6),
        Model(
            *STALLED,
            lambda s: Effect(speed=0.01, drag=s, suction_doubt=1),
            None,
            0.35,
            kind=NO_START,
        ),
        Model(1, 1, lambda _: Effect(speed=0.01, suction_doubt=1), None, 0.25, kind=HELD_OUT),
    ],
    clue,
    prior=0.65,
    gradual=0.15,
    complaints={"motor_trips": 0.8, "noise": 0.12, "will_not_start": 0.05},
    signs={
        "supply_check": {"yes": 0.93},
        "phase_amps": {"yes": 0.62},
        "fuses": {"yes": 0.5},
        "recent_work": {"electrical": 0.25},
        "vibration": {"yes": 0.25},
        "last_start": {"hums": 0.15},
        "standby_swap": {"gone": 0.55},
    },
    source="The limits are the supply check's. The sizes and the signs are judgement.",
    afterwards="The three phases should draw alike, and no more than the nameplate's amps.",
)
