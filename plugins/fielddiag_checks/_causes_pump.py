"""Causes in the pump, its drive and its liquid."""

import math
from collections.abc import Callable

import numpy as np

from fielddiag.api import Case, Cause, Clue, Effect, Model, Severities
from fielddiag_checks._shared import is_known_water, speed_text

Size = Callable[[Case, float], str]


def _both_ways(
    field: str, down: float, up: float, size: Callable[[Case, float], str], up_weight: float
) -> list[Model]:
    """A ratio that is too low by up to `down`, or too high by up to `up`."""
    return [
        Model(0.035, down, lambda s: Effect(**{field: 1 - s}), lambda c, s: size(c, 1 - s)),
        Model(
            0.035, up, lambda s: Effect(**{field: 1 + s}), lambda c, s: size(c, 1 + s), up_weight
        ),
    ]


def _speed_size(case: Case, ratio: float) -> str:
    return f"about {speed_text(case, ratio * case.analysis.speed.ratio)}"


def _speed_clue(case: Case) -> Clue | None:
    source = case.analysis.speed.source
    if source == "measured":
        return Clue(0, "The speed was measured")
    if source == "drive":
        return Clue(1 if case.pump.motor.drive == "belt" else 0.1, "The drive's setting was read")
    if case.pump.motor.drive != "direct":
        return Clue(2.5, "It has a belt or a drive, and the speed was not measured")
    return None


def _impeller_size(case: Case, ratio: float) -> str:
    if diameter := case.pump.impeller:
        return f"an impeller of about {case.show(ratio * diameter, 'diameter')}"
    return f"an impeller about {abs(ratio - 1):.0%} {'smaller' if ratio < 1 else 'larger'}"


def _density_clue(case: Case) -> Clue | None:
    if case.readings.keys() & {"sg", "density"}:
        return Clue(0, "The SG was measured")
    return Clue(0.4, "The site says it is water") if is_known_water(case) else None


def _viscosity_clue(case: Case) -> Clue | None:
    if "viscosity" in case.readings:
        return Clue(0, "The viscosity was measured")
    if is_known_water(case):
        return Clue(0.4, "The site says it is water")
    thick = case.fluid.viscosity > 0.01
    return Clue(2.5, "The liquid is thick, and thickens as it cools") if thick else None


def _thicker(friction: Callable[[Severities], Severities]) -> Model:
    """After HI 9.6.7, with its parameter B as the severity. Shut-off head barely changes."""

    def effect(b: Severities) -> Effect:
        flow = 2.71 ** (-0.165 * np.log10(b) ** 3.15)
        efficiency = b ** (-0.0547 * b**0.69)
        return Effect(
            capacity=flow,
            head=1 - 0.3 * (1 - flow),
            head_loss=0.7 * (1 - flow) / flow**2,
            power=flow**2 / efficiency,
            power_doubt=0.1 * (1 - efficiency),
            friction=friction(b),
            suction_doubt=0.5 * (friction(b) - 1),
        )

    return Model(2.5, 30, effect, _viscosity_size)


def _viscosity_size(case: Case, b: float) -> str:
    curve, pump = case.analysis.curve, case.pump
    if not case.analysis.speed.rpm or case.fluid.viscosity > 0.01:
        return "a thicker liquid than the site's"
    series = case.analysis.running if pump.arrangement == "series" else 1
    flow = curve.duty_flow * 3600 * series / case.analysis.running
    head = curve.duty_head / pump.stages / series
    root = b * flow**0.375 * case.analysis.speed.rpm**0.25 / (16.5 * head**0.0625)
    return f"about {float(f'{root * root:.2g}'):.0f} cSt"


def _leak(what: str) -> Model:
    def size(case: Case, share: float) -> str:
        curve = case.analysis.curve
        head = max(case.analysis.head.measured or curve.duty_head, 0.0)
        flow = share * curve.duty_flow * math.sqrt(head / curve.duty_head)
        return f"about {case.show(flow, 'flow')} {what}"

    return Model(0.07, 0.9, lambda s: Effect(leak=s), size)


def _head_lost(what: str) -> Size:
    return lambda _, share: f"{what} that takes about {share:.0%} of the head"


_backwards = _head_lost("reversal")

CAUSES = [
    Cause(
        "wrong_speed",
        "Wrong speed",
        "Set the drive, tension or replace the belt, or fit the right motor.",
        _both_ways("speed", 0.5, 0.22, _speed_size, 0.35),
        _speed_clue,
        gradual=0.2,
        complaints={"low_flow": 0.4, "low_pressure": 0.4, "motor_trips": 0.12},
    ),
    Cause(
        "wrong_impeller",
        "Wrong impeller size",
        "Fit the impeller that the duty needs, or put the fitted one's size in the site file.",
        _both_ways("speed", 0.27, 0.14, _impeller_size, 0.3),
        prior=0.6,
        gradual=0.03,
        complaints={"low_flow": 0.4, "low_pressure": 0.4, "motor_trips": 0.12},
    ),
    Cause(
        "wrong_density",
        "Different SG",
        "Find why the liquid changed, or put its true SG in the site file. The pump is sound.",
        _both_ways("density", 0.35, 0.45, lambda c, r: f"about SG {c.fluid.sg * r:.2f}", 0.8),
        _density_clue,
        prior=0.8,
        gradual=0.3,
        complaints={"low_pressure": 0.5, "motor_trips": 0.35},
    ),
    Cause(
        "high_viscosity",
        "Thick liquid",
        "Warm or thin the liquid, or put its true viscosity in the site file.",
        # The pipes feel it too. B goes with the root of viscosity; friction goes with none of it
        # in fittings, its fourth root in turbulent pipe, and all of it in laminar flow.
        [_thicker(np.ones_like), _thicker(np.sqrt), _thicker(lambda b: np.sqrt(b) + (b / 12) ** 2)],
        _viscosity_clue,
        prior=0.8,
        gradual=0.3,
        complaints={"low_flow": 0.4, "low_pressure": 0.15, "motor_trips": 0.4},
    ),
    Cause(
        "internal_wear",
        "Worn rings",
        "Plan an overhaul: measure the wear-ring clearances, and renew or reset them.",
        [_leak("leaking back inside")],
        prior=1.5,
        gradual=0.95,
        complaints={"low_flow": 0.5, "low_pressure": 0.4, "noise": 0.05},
    ),
    Cause(
        "impeller_damage",
        "Damaged or blocked impeller",
        "Lock out, open the pump, and clear or replace the impeller. Find what got in.",
        [
            Model(
                0.06,
                0.7,
                lambda s: Effect(
                    head=1 - 0.25 * s, head_loss=0.75 * s, power=1 - 0.2 * s, power_doubt=0.2 * s
                ),
                _head_lost("damage"),
            ),
            Model(
                0.1,
                0.7,
                lambda s: Effect(
                    capacity=1 - s, head=1 - 0.1 * s, power=1 - 0.7 * s, power_doubt=0.1 * s
                ),
                lambda _, share: f"about {share:.0%} of the passages blocked",
                0.5,
            ),
        ],
        gradual=0.45,
        complaints={"low_flow": 0.4, "low_pressure": 0.2, "noise": 0.35},
    ),
    Cause(
        "bypass_open",
        "Open bypass",
        "Shut or repair the bypass, the relief valve or the standby pump's check valve.",
        [_leak("passing back outside")],
        prior=1.2,
        gradual=0.15,
        complaints={"low_flow": 0.5, "low_pressure": 0.35, "motor_trips": 0.1},
    ),
    Cause(
        "reverse_rotation",
        "Running backwards",
        "Lock out and have two phases swapped. Check it uncoupled, and that the impeller is tight.",
        [
            # Sources disagree on power, so it is left to say almost nothing.
            Model(
                0.25, 0.6, lambda s: Effect(head=1 - s, power=0.95, power_doubt=0.18), _backwards
            ),
            Model(
                0.25,
                0.5,
                lambda s: Effect(head=1 - s, capacity=1 - 0.8 * s, power=0.9, power_doubt=0.18),
                _backwards,
            ),
        ],
        prior=0.7,
        gradual=0.01,
        complaints={"low_flow": 0.4, "low_pressure": 0.4, "no_flow": 0.1, "noise": 0.08},
    ),
    Cause(
        "mechanical_drag",
        "Rubbing or tight packing",
        "Ease the packing; else lock out and check the alignment, pipe strain and bearings.",
        [
            Model(
                0.06, 0.6, lambda s: Effect(drag=s), lambda _, s: f"drag of about {s:.0%} of power"
            )
        ],
        gradual=0.4,
        complaints={"motor_trips": 0.6, "noise": 0.35},
    ),
]
