"""Leak ahead of the gauge: a hole or a failed joint in a column or drop pipe.

The pump passes more than reaches the gauge, so on the readings it is the same as worn rings.
"""

from fielddiag.api import Case, Cause, Clue, Effect, Model
from fielddiag_checks.causes.common import GONE_ON_STANDBY, leak_size

SMALLEST_LEAK = 0.14  # of duty flow. Less is lost in the curve's tolerance
LARGEST_LEAK = 1.0  # judgement
IF_IT_HAS_A_COLUMN = 14  # odds: on such a pump it is commoner than worn rings
IF_IN_PLAIN_SIGHT = 0.1  # odds


def clue(case: Case) -> Clue | None:
    if case.pump.type in ("vertical", "submersible"):
        return Clue(IF_IT_HAS_A_COLUMN, "Its column or drop pipe is out of sight")
    if case.pump.type or ("suction" in case.readings and "level" not in case.readings):
        return Clue(IF_IN_PLAIN_SIGHT, "A leak between this pump and its gauge would be seen")
    return None


CAUSE = Cause(
    "discharge_leak",
    "Leak in the column or drop pipe",
    "Lock out and pull the pump. Renew the holed pipe or the failed joint, and look over the rest.",
    [
        Model(
            SMALLEST_LEAK,
            LARGEST_LEAK,
            lambda s: Effect(leak=s),
            leak_size("escaping below the gauge"),
        )
    ],
    clue,
    prior=0.3,
    gradual=0.55,
    complaints={"low_flow": 0.5, "low_pressure": 0.35, "no_flow": 0.05},
    signs={
        "column_leak": {"yes": 0.7},
        "drains_back": {"yes": 0.6},
        "service_age": {"yes": 0.55},
        "standby_swap": GONE_ON_STANDBY,
        "inspect_column": {"yes": 0.97},
    },
    source="The leak is an orifice, so it goes with the root of head. The signs are judgement.",
)
