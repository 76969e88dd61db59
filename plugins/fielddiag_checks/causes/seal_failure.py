"""Failed seal: a mechanical seal's faces have parted, or the packing is worn out.

Liquid comes out along the shaft. The gauges read as they should.
"""

from fielddiag.api import Case, Cause, Clue, Effect, Model
from fielddiag_checks.causes.common import GONE_ON_STANDBY

LEAK = (0.001, 0.02)  # of duty flow: a great deal on the floor, and nothing on a gauge
BREACHED = (
    "Keep clear, stop it, and do not run it again: its can or a gasket has failed. Lock out, "
    "isolate and depressurise, and have it rebuilt. Find why it failed."
)


def clue(case: Case) -> Clue | None:
    if case.pump.type != "sealless":
        return None
    if "seal_leak" in case.complaints:
        return Clue(1, "It has no seal, so its can or a gasket has been breached", remedy=BREACHED)
    return Clue(0, "This pump has no seal")


CAUSE = Cause(
    "seal_failure",
    "Failed seal or packing",
    "Keep clear of the leak. If the liquid is hot or hazardous, stop the pump until it is mended. "
    "On any other, restore the flush or take up the packing a little. If it still leaks, lock "
    "out, isolate and depressurise, and replace the seal. Find why it failed.",
    [Model(*LEAK, lambda s: Effect(leak=s))],
    clue,
    prior=0.5,
    gradual=0.55,
    complaints={"seal_leak": 0.95, "noise": 0.08, "hot_bearing": 0.1},
    signs={
        "seal_drip": {"leaking": 0.85, "dry": 0.1},
        "seal_support": {"yes": 0.7},
        "service_age": {"yes": 0.4},
        "recent_work": {"rebuild": 0.15},
        "bearing_heat": {"yes": 0.3},
        "listen": {"rubbing": 0.15},
        "standby_swap": GONE_ON_STANDBY,
    },
    source="Judgement.",
    afterwards="It should show no drips, but for packing, which should drip slowly and run cool.",
    comes_with={"cavitation": 4, "recirculation": 3, "bad_bearing": 3},  # all shake the faces
)
