"""NPSH available, and how far it may be off."""

import math

from fielddiag._analysis.conditions import SAME_TEMPERATURE
from fielddiag._analysis.gauging import Gauging
from fielddiag._analysis.readings import Readings
from fielddiag._analysis.results import Npsh, NpshBand
from fielddiag._hydraulics import liquids
from fielddiag._hydraulics.head import head_of, npsh_available, pressure_of
from fielddiag._site.liquid import Liquid
from fielddiag._site.pump import Pump
from fielddiag._units.display import Units

_THERMOMETER = 2.0
"""In kelvin: a dial thermometer's error, or how far a stated temperature strays. Judgement."""
_LIQUEFIED_GAS_SG, _LIGHT_SG = 0.65, 0.95
_HEAVY_LIQUIDS_MOST = 50e3
"""Few liquids as heavy as water pass this vapour pressure at room temperature. Judgement."""
_TOO_THICK_TO_BE_VOLATILE = 0.01
_DATA_SHEETS_UP_TO = 38.0
"""In Celsius. A vapour pressure from a data sheet is seldom for a liquid warmer than this."""
_WATER_RANGE = (0.0, 200.0)


def npsh(
    pump: Pump,
    readings: Readings,
    gauges: Gauging,
    flow: float,
    required: float | None,
    atmosphere: float,
    units: Units,
) -> tuple[Npsh, NpshBand | None]:
    liquid = readings.liquid
    if gauges.suction is None:
        return Npsh(None, required), None
    absolute = atmosphere + gauges.suction
    vapour = absolute if gauges.boils_at_surface else liquid.vapor_pressure
    to_inlet = gauges.inlet_height - gauges.inlet_loss * flow * flow
    further = to_inlet + gauges.inlet_velocity * flow * flow
    available = npsh_available(absolute, vapour, liquid.density, further)
    found = Npsh(available, required, absolute + pressure_of(to_inlet, liquid.density))
    by_level = gauges.errors.get("level", 0.0)
    if gauges.boils_at_surface and liquid.saturated:
        return found, NpshBand(available - by_level, available, "", "")
    low, high, doubt, settle = _vapour_range(pump, liquid, absolute, units)
    if gauges.boils_at_surface:
        settle = "Type the vessel's pressure as Suction, or add 'saturated: true' to its fluid."
        doubt, low, high = "the vessel's pressure is not given", 0.0, vapour
    by_gauge = gauges.errors.get("suction gauge", 0.0)
    less, more = (head_of(change, liquid.density) for change in (high - vapour, vapour - low))
    least = available - math.hypot(less, by_gauge, by_level)
    if by_gauge > max(less, more):
        doubt, settle = "the suction gauge is not that exact", "Fit a gauge with a smaller dial."
    return found, NpshBand(least, available + more, doubt, settle)


def _vapour_range(
    pump: Pump, liquid: Liquid, suction: float, units: Units
) -> tuple[float, float, str, str]:
    """The least and most that the vapour pressure could be, why, and what would settle it."""
    vapour, now, fluid = liquid.vapor_pressure, liquid.temperature, pump.fluid
    give = "Give the liquid's 'vapor_pressure:' at its temperature in the site file."
    if fluid.vapor_pressure is None and "vapor_pressure" in liquid.assumed:
        most = max(_most_volatile(liquid, suction), vapour)
        return 0.0, most, "its vapour pressure is not known", give
    if now is None or "temperature" in liquid.assumed:
        return vapour, vapour, "", ""
    then = fluid.temperature
    if fluid.vapor_pressure and then is not None and abs(now - then) > SAME_TEMPERATURE:
        # Water's changes faster with temperature than almost any other liquid's.
        ends = fluid.vapor_pressure, fluid.vapor_pressure * _of_water(now) / _of_water(then)
        stated_at = units.show(then, "temperature")
        return min(ends), max(ends), f"its vapour pressure was stated at {stated_at}", give
    if fluid.vapor_pressure and then is None and now > _DATA_SHEETS_UP_TO:
        most = fluid.vapor_pressure * _of_water(now) / _of_water(_DATA_SHEETS_UP_TO)
        return vapour, most, "its vapour pressure was stated with no temperature", give
    low, high = (
        vapour * _of_water(now + off) / _of_water(now) for off in (-_THERMOMETER, _THERMOMETER)
    )
    error = f"{_THERMOMETER * 1.8:g} F" if units.system == "us" else f"{_THERMOMETER:g} C"
    settle = (
        "Measure the temperature at the pump closely. If the vessel is at its boiling point, "
        "add 'saturated: true' to its fluid, and type the level."
    )
    return low, high, f"{error} of error in its temperature matters", settle


def _most_volatile(liquid: Liquid, suction: float) -> float:
    if liquid.viscosity > _TOO_THICK_TO_BE_VOLATILE:
        return 0.0
    if liquid.sg < _LIQUEFIED_GAS_SG:
        return suction
    return liquids.water(100).vapor_pressure if liquid.sg < _LIGHT_SG else _HEAVY_LIQUIDS_MOST


def _of_water(temperature: float) -> float:
    return liquids.water(min(max(temperature, _WATER_RANGE[0]), _WATER_RANGE[1])).vapor_pressure
