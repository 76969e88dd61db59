"""pipe: the pressure that a line needs."""

import re
from collections.abc import Mapping

from pydantic import ValidationError

from fielddiag._errors import InputError
from fielddiag._hydraulics.head import pressure_of
from fielddiag._hydraulics.pipes import friction
from fielddiag._present.result import FORMAT, Json, scaled
from fielddiag._site import models
from fielddiag._site.fields import Misfit, Style, misfit_of
from fielddiag._site.liquid import Liquid, liquid_of
from fielddiag._site.pump import line_of
from fielddiag._units.catalogue import KINDS, kind_of_unit
from fielddiag._units.display import System, Units
from fielddiag._units.numbers import split_number
from fielddiag._units.parse import parse
from fielddiag._workbench.calculators import Answer, in_three_units

_LIQUID_FIELDS = ("share", "temperature", "sg", "density", "viscosity")
_RUN_FIELDS = ("length", "bore", "pipe", "roughness", "material", "k")


def pipe(typed: Mapping[str, str], bare: System | None, display: System | None) -> Answer:
    """`bare` is what a number alone is in; with none, it is refused."""
    given = {name: text for name, text in typed.items() if text.strip()}
    style = Style(Units(bare) if bare else None, "point" if bare == "us" else None)
    in_us = re.search(r"gpm|ft|psi", " ".join(given.values()), re.IGNORECASE)
    units = Units(display or bare or ("us" if in_us else "metric"))
    try:
        liquid, assumed = _liquid(given, style, units)
        if given.keys() & {"head", "friction"}:
            return _known_loss(given, style, units, liquid, assumed)
        return _darcy_weisbach(given, style, units, liquid, assumed)
    except ValidationError as error:
        misfit = misfit_of(error)
    except Misfit as error:
        misfit = error
    raise InputError(misfit.message, field=str(misfit.path[0]) if misfit.path else None)


def _value(given: Mapping[str, str], name: str, kind: str, style: Style) -> float:
    if name not in given:
        raise Misfit(f"is needed. Examples: {KINDS[kind].examples}", name)
    try:
        return style.value(given[name], kind)
    except InputError as error:
        raise Misfit(error.message, name) from None


def _liquid(given: Mapping[str, str], style: Style, units: Units) -> tuple[Liquid, list[str]]:
    entry = {name: given[name] for name in _LIQUID_FIELDS if name in given}
    fluid = models.Fluid.model_validate(entry | {"name": given.get("fluid")}, context=style)
    try:
        liquid = liquid_of(fluid)
    except InputError as error:
        raise Misfit(
            error.message, "fluid" if error.field == "name" else error.field or ""
        ) from None
    assumed = []
    if liquid.assumed & {"name", "temperature"}:
        assumed.append(f"{liquid.name} at {units.show(liquid.temperature or 0, 'temperature')}")
    if "viscosity" in liquid.assumed and "head" not in given:
        assumed.append("the liquid is as thin as water")
    return liquid, assumed


def _known_loss(
    given: Mapping[str, str], style: Style, units: Units, liquid: Liquid, assumed: list[str]
) -> Answer:
    if clash := next((name for name in (*_RUN_FIELDS, "static_head") if name in given), None):
        raise Misfit("give either head and friction, or the pipe's data", clash)
    if "flow" in given:
        _flow(given, style, liquid)
    head, loss = _value(given, "head", "length", style), 0.0
    if "friction" not in given:
        assumed.append("no friction")
    elif _is_length(given["friction"]):
        loss = pressure_of(_value(given, "friction", "length", style), liquid.density)
    else:
        loss = _value(given, "friction", "pressure_difference", style)
    if loss < 0:
        raise Misfit("must be 0 or more", "friction")
    lift = pressure_of(head, liquid.density)
    lines = [
        f"Pressure      {in_three_units(lift + loss)}",
        f"For the head  {units.show(lift, 'pressure_difference')} at SG {liquid.sg:.3f}",
        f"For friction  {units.show(loss, 'pressure_difference')}",
    ]
    json = {"pressure_kpa": scaled(lift + loss, 1e-3), "remarks": [], "assumptions": assumed}
    return Answer({"format": FORMAT, **json}, lines)


def _is_length(text: str) -> bool:
    try:
        return kind_of_unit(split_number(text).rest) == "length"
    except InputError:
        return False


def _flow(given: Mapping[str, str], style: Style, liquid: Liquid) -> float:
    try:
        typed = parse(given.get("flow", ""), "flow", style.units, decimal=style.decimal)
    except InputError as error:
        raise Misfit(error.message if "flow" in given else "is needed", "flow") from None
    return typed.value / liquid.density if typed.form == "mass" else typed.value


def _darcy_weisbach(
    given: Mapping[str, str], style: Style, units: Units, liquid: Liquid, assumed: list[str]
) -> Answer:
    flow = _flow(given, style, liquid)
    entry: Json = {name: given[name] for name in _RUN_FIELDS if name in given}
    entry["fittings"] = [part for part in given.get("fittings", "").split(",") if part.strip()]
    line = line_of(models.PipeRun.model_validate(entry, context=style))
    static = _value(given, "static_head", "length", style) if "static_head" in given else 0.0
    found = friction(line, flow, liquid.viscosity / liquid.density)
    pressure = pressure_of(found.head + static, liquid.density)
    lines = [
        f"Pressure      {in_three_units(pressure)}",
        f"Velocity      {units.show(found.velocity, 'velocity')} "
        f"in a bore of {units.show(line.bore, 'diameter')}",
        f"Reynolds      {found.reynolds:.0f}, {found.regime}",
        f"Friction      factor {found.factor:.5f}, fittings K {line.k:.2f}",
        f"Head          {units.show(found.head, 'length')} friction, "
        f"{units.show(static, 'length')} static",
    ]
    uncertain = "The flow is transitional: the loss may be as little as half of this"
    json = {
        "format": FORMAT,
        "pressure_kpa": scaled(pressure, 1e-3),
        "velocity_m_s": scaled(found.velocity),
        "reynolds": scaled(found.reynolds),
        "regime": found.regime,
        "friction_factor": round(found.factor, 6),
        "friction_head_m": scaled(found.head),
        "remarks": [uncertain] if found.regime == "transitional" else [],
        "assumptions": assumed,
    }
    return Answer(json, lines)
