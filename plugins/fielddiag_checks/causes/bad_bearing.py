"""Bad bearing, or bad lubrication: too little, too much, or wet.

It runs hot, and squeals or rumbles. The gauges read as they should.
"""

from fielddiag.api import Cause, Effect, Model
from fielddiag_checks.causes.common import GONE_ON_STANDBY, inside_a_can

DRAG = (0.005, 0.07)  # of duty power: a bearing that took more would be red hot

CAUSE = Cause(
    "bad_bearing",
    "Bad bearing",
    "Put the oil or grease right. If it is still hot or rough, change over, lock out and "
    "replace the bearings. Find why they failed.",
    [Model(*DRAG, lambda s: Effect(drag=s))],
    inside_a_can,
    prior=0.45,
    gradual=0.7,
    complaints={"hot_bearing": 0.45, "noise": 0.7, "motor_trips": 0.04},
    signs={
        "bearing_heat": {"yes": 0.85},
        "bearing_oil": {"yes": 0.72},
        "listen": {"rubbing": 0.65},
        "vibration": {"yes": 0.72},
        "axial_shake": {"yes": 0.18},
        "service_age": {"yes": 0.5},
        "standby_swap": GONE_ON_STANDBY,
        "turn_by_hand": {"yes": 0.7},
        "recent_work": {"rebuild": 0.15},
        "coupling_look": {"worn": 0.12},
        "alignment": {"yes": 0.3},
        "open_pump": {"rubbed": 0.2},
    },
    source="Judgement.",
    afterwards="The bearing should settle to its usual warmth within a few hours.",
)
