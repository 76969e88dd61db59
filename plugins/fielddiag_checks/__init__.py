"""The built-in checks, causes and steps: a plugin like any other. Its modules are private."""

from fielddiag.api import Cause, Check, Step, hookimpl
from fielddiag_checks import (
    _causes_outside,
    _causes_pump,
    _curve,
    _energy,
    _instruments,
    _power,
    _steps_inspect,
    _steps_observe,
    _suction,
    _system,
)


@hookimpl
def register_checks() -> list[Check]:
    return [
        _curve.CURVE_DEVIATION,
        _curve.SG_CORRECTION,
        _curve.ELEVATION_OFFSET,
        _curve.AFFINITY_SPEED,
        _suction.NPSH_MARGIN,
        _system.SYSTEM_CURVE,
        _system.OPERATING_REGION,
        _suction.SUCTION_PRESSURE,
        _power.POWER_DRAW,
        _instruments.INSTRUMENTS,
        _curve.BASELINE,
        _energy.ENERGY,
    ]


@hookimpl
def register_causes() -> list[Cause]:
    return [*_causes_pump.CAUSES, *_causes_outside.CAUSES]


@hookimpl
def register_steps() -> list[Step]:
    return [*_steps_observe.STEPS, *_steps_inspect.STEPS]
