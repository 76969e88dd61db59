"""Broken drive: a sheared coupling, key or shaft, or a loose impeller.

The motor turns and idles, and the pump makes no head although its casing is full.
"""

import math

from fielddiag.api import Case, Cause, Clue, Effect, Model
from fielddiag_checks.causes.common import GONE_ON_STANDBY

SPEED_LEFT = (0.02, 0.3)  # a loose impeller is still dragged round a little
IDLE_POWER = 0.04  # of duty power
POWER_DOUBT = 0.07  # of duty power: near idle, amps say little
IF_SHAFT_STANDS = 100  # odds, where the shaft was seen still while the motor draws current


def clue(case: Case) -> Clue | None:
    amps, nameplate = case.readings.get("amps", 0.0), case.pump.motor.amps or case.usual.get("amps")
    if case.readings.get("speed") == 0 and 0 < amps < (nameplate or math.inf):
        return Clue(IF_SHAFT_STANDS, "The motor runs, and the pump's shaft stands still")
    return None


CAUSE = Cause(
    "broken_drive",
    "Broken coupling or shaft",
    "Stop it and lock out. Replace the coupling, key or shaft, or refit the impeller. "
    "Find what jammed or shook it.",
    [
        Model(
            *SPEED_LEFT,
            lambda s: Effect(speed=s, drag=IDLE_POWER, power_doubt=POWER_DOUBT, suction_doubt=0.5),
            lambda *_: "an impeller that does not turn",
        )
    ],
    clue,
    prior=0.35,
    gradual=0.02,
    complaints={"no_flow": 0.9, "low_pressure": 0.12, "noise": 0.12},
    signs={
        "coupling_look": {"broken": 0.5, "worn": 0.08},
        "measure_speed": {"wrong": 0.5},
        "listen": {"rubbing": 0.2},
        "vibration": {"yes": 0.25},
        "bearing_heat": {"yes": 0.1},
        "service_age": {"yes": 0.35},
        "standby_swap": GONE_ON_STANDBY,
        "open_pump": {"broken": 0.6},
        "recent_work": {"rebuild": 0.15},
    },
    source="Judgement.",
    lingers=0.3,
)
