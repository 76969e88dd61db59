"""A typed value with its unit, to SI. The unit is looked up in a list, never evaluated."""

import re
from typing import NamedTuple

from fielddiag._errors import InputError, quoted
from fielddiag._units.catalogue import KINDS, Form, Kind, Unit, find_unit, kind_of_unit
from fielddiag._units.display import Units
from fielddiag._units.numbers import Decimal, Number, split_number

_VACUUM_FIRST = re.compile(r"\s*vac(?:uum)?\.?:?\s*(.*)", re.IGNORECASE)
_INCHES_AFTER_FEET = re.compile(r"""(?:'|ft)[\s-]*(\d[\d./ -]*(?:"|in))""", re.IGNORECASE)
_SLOWEST_RPM = 100.0


class Typed(NamedTuple):
    value: float
    """In SI; a vacuum is already negative."""
    form: Form
    unit: Unit


def parse(
    text: str,
    kind: str,
    units: Units | None,
    *,
    bare: str | None = None,
    decimal: Decimal | None = None,
    likely_up_to: float | None = None,
) -> Typed:
    """Read a value of one kind.

    A number alone is in the unit `bare`, or else in the site's `units`. `decimal` overrides the
    site's number style. Where neither says, 5.000 is five, unless five thousand is at most
    `likely_up_to`: then it could be either, and is refused.

    >>> round(parse('5" Hg', "pressure", None).value)
    -16932
    """
    wanted = KINDS[kind]
    if kind == "pressure" and (vacuum := _VACUUM_FIRST.fullmatch(text)):
        text = f"{vacuum[1]} vac"
    try:
        number = split_number(text)
    except InputError as error:
        raise InputError(f"{error.message}. Examples: {wanted.examples}") from None
    if kind in ("length", "diameter") and (inches := _INCHES_AFTER_FEET.fullmatch(number.rest)):
        extra = split_number(inches[1]).value / 12 * (-1 if text.lstrip()[0] in "-−–" else 1)
        number = Number(number.value + extra, "ft")
    unit = _unit(number, text, wanted, units, bare)
    style = decimal or (units.decimal if units else None)
    value = _in_si(_settled(number, text, wanted, unit, style, likely_up_to), unit)
    if not _possible(value, wanted, unit):
        raise InputError(_out_of_range(text, value, wanted, unit))
    return Typed(value, "" if unit.form == "vacuum" else unit.form, unit)


def _unit(number: Number, text: str, kind: Kind, units: Units | None, bare: str | None) -> Unit:
    spelled = number.rest or bare
    if kind.name == "pressure" and number.rest.casefold() in ("vac", "vacuum"):
        raise InputError(f"{quoted(text)} needs the vacuum's unit: 5 inHg, or 0.2 bar vac")
    if not spelled:
        if units or kind.us == kind.metric or (number.value == 0 and kind.name != "temperature"):
            return (units or Units()).unit(kind.name)
        raise InputError(f"{quoted(text)} needs a unit. Examples: {kind.examples}")
    if unit := find_unit(kind.name, spelled):
        return unit
    if number.rest.startswith("-"):
        raise InputError(f"{quoted(text)} should be one number, with any minus in front of it")
    name, other = kind.name.replace("_", " "), kind_of_unit(spelled)
    if other == "length" and "pressure" in name:
        raise InputError(
            f"{quoted(spelled)} is a length, not a pressure. For a dial marked in water column "
            f"write ftH2O or mH2O. Examples: {kind.examples}"
        )
    what = f"a unit of {other.replace('_', ' ')}, not" if other else "not a unit"
    raise InputError(f"{quoted(spelled)} is {what} of {name}. Examples: {kind.examples}")


def _in_si(value: float, unit: Unit) -> float:
    converted = unit.to_si(-abs(value) if unit.form == "vacuum" else value)
    # So small a value is a rounding error, and would overflow whatever divides by it.
    return converted if abs(converted) > 1e-10 else 0.0


def _limits(kind: Kind, unit: Unit) -> tuple[float, float]:
    by_form = {
        "absolute": (0, kind.high),
        "mass": (0, kind.high * 1000),
        "hertz": (0, 1000),
        "share": (0, 3),
        "kinematic": (1e-9, 1),
    }
    return by_form.get(unit.form, (kind.low, kind.high)) if unit.form else (kind.low, kind.high)


def _possible(value: float, kind: Kind, unit: Unit) -> bool:
    low, high = _limits(kind, unit)
    return low <= value <= high


def _settled(
    number: Number,
    text: str,
    kind: Kind,
    unit: Unit,
    style: Decimal | None,
    likely_up_to: float | None,
) -> float:
    small, large = number.value, number.grouped
    if large is None or not _possible(_in_si(large, unit), kind, unit):
        return small
    if not _possible(_in_si(small, unit), kind, unit):
        return large
    if unit.label == "rpm" and small < _SLOWEST_RPM:
        return large
    if style:
        return small if (style == "point") == (number.mark == ".") else large
    if number.mark == "." and not (likely_up_to and abs(_in_si(large, unit)) <= likely_up_to):
        return small
    raise InputError(
        f"{quoted(text)} could be {large:.0f} or {small:g}. Write {large:.0f} or {small:.4f}, "
        "or set 'decimal: point' or 'decimal: comma' in site.yaml"
    )


def _out_of_range(text: str, value: float, kind: Kind, unit: Unit) -> str:
    low, high = _limits(kind, unit)
    if kind.name == "pressure" and value < low:
        return f"{quoted(text)} is below a full vacuum (0 absolute; about -14.7 psi or -1.01 bar)"
    if value < 0 == low:
        return f"{quoted(text)} is out of range. Accepted: 0 or more"
    span = f"{unit.from_si(low):g} to {unit.from_si(high):g} {unit.label}".strip()
    return f"{quoted(text)} is out of range. Accepted: {span}"
