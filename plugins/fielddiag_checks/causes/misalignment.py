"""Misalignment, soft foot or pipe strain: the shafts are forced to run out of line.

It shakes, and wears the coupling, bearings and seal. The gauges read as they should.
"""

from fielddiag.api import Case, Cause, Clue, Effect, Model
from fielddiag_checks.causes.common import GONE_ON_STANDBY

DRAG = (0.005, 0.05)  # of duty power: too little for a clamp to show
IF_SEALLESS = 0.2  # odds: most are close-coupled


def clue(case: Case) -> Clue | None:
    if case.pump.type == "submersible":
        return Clue(0, "A submersible has no coupling to line up")
    if case.pump.type == "sealless":
        return Clue(IF_SEALLESS, "A sealless pump seldom has a coupling")
    return None


CAUSE = Cause(
    "misalignment",
    "Misalignment",
    "Lock out. Take any strain off the pipes, and cure a soft foot. Align the shafts, and "
    "check them again warm.",
    [Model(*DRAG, lambda s: Effect(drag=s))],
    clue,
    prior=0.45,
    gradual=0.25,
    complaints={"noise": 0.8, "hot_bearing": 0.25, "seal_leak": 0.12},
    signs={
        "vibration": {"yes": 0.93},
        "axial_shake": {"yes": 0.65},
        "coupling_look": {"worn": 0.62},
        "recent_work": {"electrical": 0.3, "rebuild": 0.35},
        "bearing_heat": {"yes": 0.4},
        "listen": {"rubbing": 0.15},
        "seal_drip": {"leaking": 0.2},
        "standby_swap": GONE_ON_STANDBY,
        "alignment": {"yes": 0.96},
        "turn_by_hand": {"yes": 0.15},
    },
    source=(
        "Axial vibration of half the radial or more is a rule of thumb that often fails: Update "
        "International, Practical Solutions to Machinery and Maintenance Vibration Problems, "
        "chapter 7. The chances are judgement."
    ),
    afterwards="It should shake no more than its twin, or than it used to.",
    lingers=2,
    comes_with={
        "bad_bearing": 10,  # it overloads the bearings
        "seal_failure": 8,  # and the seal
        "impeller_clearance": 4,  # these three come of one careless rebuild
        "wrong_impeller": 2,
        "mechanical_drag": 2,
    },
)
