"""Damaged or blocked impeller: eroded, broken or ragged passages.

Head is low, and more so at high flow. Power is normal or low, and the rotor is out of balance.
"""

from fielddiag.api import Cause, Effect, Model, Severities
from fielddiag_checks.causes.common import GONE_ON_STANDBY

HEAD_LOST = (0.1, 0.65)  # the least and the most, at duty flow
AT_SHUTOFF = 0.25  # the part of that loss which shows with no flow
POWER_SAVED = 0.25  # for each share of head lost; and as much again in doubt
BLOCKED = (0.1, 0.7)  # the least and the most of the passages


def eroded(lost: Severities) -> Effect:
    return Effect(
        head=1 - AT_SHUTOFF * lost,
        head_loss=(1 - AT_SHUTOFF) * lost,
        power=1 - POWER_SAVED * lost,
        power_doubt=POWER_SAVED * lost / 1.5,
    )


def blocked(share: Severities) -> Effect:
    """A smaller pump, which still drags its dead passages round."""
    return Effect(
        capacity=1 - share, head=1 - share / 10, power=1 - 0.7 * share, power_doubt=share / 10
    )


CAUSE = Cause(
    "impeller_damage",
    "Damaged or blocked impeller",
    "Lock out, isolate and depressurise. Open the pump, and clear or replace the impeller. "
    "Find what got in.",
    [
        Model(*HEAD_LOST, eroded, lambda _, s: f"damage that takes about {s:.0%} of the head"),
        Model(*BLOCKED, blocked, lambda _, s: f"about {s:.0%} of the passages blocked", 0.4),
    ],
    prior=0.9,
    gradual=0.45,
    complaints={"low_flow": 0.45, "low_pressure": 0.4, "noise": 0.2},
    signs={
        "vibration": {"yes": 0.8},
        "solids": {"yes": 0.65},
        "service_age": {"yes": 0.45},
        "turn_by_hand": {"yes": 0.15},
        "standby_swap": GONE_ON_STANDBY,
        "open_pump": {"damaged": 0.97},
    },
    source="Few sizes are published, so the shapes of the loss and the signs are judgement.",
    lingers=2,
    comes_with={
        "cavitation": 5,  # it eats the vanes
        "recirculation": 2,  # so does this
        "suction_restriction": 3,  # the same rags and solids
    },
)
