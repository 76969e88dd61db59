"""What someone at the pump would notice, as the models predict it, whatever the cause."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from fielddiag._inference.effects import Array
from fielddiag._inference.forward import Predicted
from fielddiag._plugin.causes import Signs


class Change(NamedTuple):
    """A change that the models predict, so that no cause needs a sign for it."""

    quantity: str
    margin: float
    """The share by which it must move to be noticed; below zero for a fall."""
    blur: float


def _either_way(quantity: str, margin: float, blur: float) -> tuple[Change, ...]:
    return Change(quantity, -margin, blur), Change(quantity, margin, blur)


PREDICTED_STEPS = {
    "measure_flow": _either_way("flow", 0.17, 0.045),
    "measure_power": _either_way("power", 0.08, 0.025),
    "usual_discharge": _either_way("discharge", 0.06, 0.02),
    "shutoff_test": _either_way("shutoff", 0.05, 0.025),
}
"""Their choices are less, more and the same, in that order."""
PREDICTED_COMPLAINTS = {
    "no_flow": Change("flow", -0.9, 0.04),
    "low_flow": Change("flow", -0.12, 0.035),
    "low_pressure": Change("discharge", -0.07, 0.02),
    "high_pressure": Change("discharge", 0.07, 0.025),
    "motor_trips": Change("power", 0.22, 0.05),
}


class Symptom(NamedTuple):
    """A state of the pump that has signs of its own. All their chances are judgement."""

    title: str
    changes: tuple[Change, ...]
    """It takes all of them."""
    signs: Signs
    complaints: Mapping[str, float]


SYMPTOMS = (
    Symptom(
        "far under its duty flow",
        (Change("eddying", 0.55, 0.04),),
        {
            "listen": {"gravel": 0.3},
            "needle": {"yes": 0.25},
            "vibration": {"yes": 0.45},
            "more_flow": {"yes": 0.2},
        },
        {"noise": 0.2, "surging": 0.08},
    ),
    Symptom(
        "churning, with next to no flow",
        (Change("eddying", 0.9, 0.03),),
        {"bearing_heat": {"yes": 0.35}},
        {"hot_casing": 0.3},
    ),
    Symptom(
        "far over its duty flow",
        (Change("delivered", 0.35, 0.05),),
        {"vibration": {"yes": 0.4}},
        {"noise": 0.1},
    ),
    Symptom(
        "delivering less, with nothing holding it back",
        (Change("delivered", -0.18, 0.04), Change("unhindered", 0.5, 0.01)),
        {"line_pressures": {"low": 0.35}},
        {},
    ),
    Symptom(
        "losing suction pressure as it draws",
        (Change("suction_by_flow", -1.2, 0.3),),
        {"suction_at_rest": {"recovers": 0.9}},
        {},
    ),
    Symptom(
        "showing a low suction even at rest",
        (Change("suction_at_rest", -1.2, 0.3),),
        {"suction_at_rest": {"stays_low": 0.9}},
        {},
    ),
)
_DOUBT_IN = {
    "power": "power_doubt",
    **dict.fromkeys(("flow", "discharge", "shutoff", "delivered"), "head_doubt"),
}


def noticed(change: Change, predicted: Predicted) -> Array:
    """By trial: the chance that it has moved past the margin."""
    if change not in predicted.noticed:
        doubt = predicted.effect[_DOUBT_IN[name]] if (name := change.quantity) in _DOUBT_IN else 0
        past = (predicted.changes[name] - change.margin) * (1 if change.margin > 0 else -1)
        predicted.noticed[change] = 0.5 + 0.5 * np.tanh(past / (2 * change.blur + doubt))
    return predicted.noticed[change]


def present(symptom: Symptom, predicted: Predicted) -> Array:
    """By trial."""
    first, *others = symptom.changes
    chance = noticed(first, predicted)
    for change in others:
        chance = chance * noticed(change, predicted)
    return chance


def how_often(change: Change, predicted: Predicted) -> Array:
    """By hypothesis, before any reading."""
    if (key := ("by hypothesis", change)) not in predicted.noticed:
        trials = predicted.trials
        by_trial = noticed(change, predicted) * trials.weight
        predicted.noticed[key] = np.add.reduceat(by_trial, trials.starts)
    return predicted.noticed[key]
