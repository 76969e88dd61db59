"""A site's units, and values written in them."""

import math
from functools import lru_cache
from typing import Literal, NamedTuple

from fielddiag._units.catalogue import KINDS, Unit, spelling_of
from fielddiag._units.numbers import Decimal

System = Literal["us", "metric"]

_GAUGE_LABELS = {"psi": "psig", "bar": "barg", "kPa": "kPag"}
_ABSOLUTE_LABELS = {"psi": "psia", "kPa": "kPa abs"}
_DECIMALS = {"psi": 1, "bar": 2, "kPa": 0, "rpm": 0, "F": 0, "C": 0, "%": 0, "h": 0, "V": 0}


class Units(NamedTuple):
    """What a bare number means, and how values are shown."""

    system: System = "metric"
    decimal: Decimal | None = None
    pressure: str | None = None
    flow: str | None = None

    def unit(self, kind: str) -> Unit:
        return _unit(self, kind)

    def shown_as(self, system: System | None) -> "Units":
        """The same site's values in another system of units."""
        return self if system in (None, self.system) else Units(system or "metric", self.decimal)

    def label(self, kind: str) -> str:
        label = self.unit(kind).label
        if kind == "pressure":
            return _GAUGE_LABELS.get(label, label)
        return _ABSOLUTE_LABELS[label] if kind == "absolute_pressure" else label

    def number(self, value: float, kind: str, signed: bool = False) -> str:
        """The value alone, to about as many figures as a gauge gives."""
        unit = self.unit(kind)
        shown = unit.from_si(value)
        decimals = _DECIMALS.get(unit.label) if kind != "absolute_pressure" else None
        if kind == "percent" and 0 < abs(shown) < 9.95 and abs(shown - round(shown)) > 0.05:
            decimals = 1
        elif decimals is None:
            most = (1 if unit.label == "ft" else 2) if kind == "length" else 5
            figures = 4 if kind == "sg" and shown >= 1 else 3
            digits = math.floor(math.log10(abs(shown))) + 1 if abs(shown) > 1e-9 else 2
            decimals = min(max(figures - digits, 0), most)
        # A thousands comma would be read as a decimal mark on a metric site.
        group = "," if self.system == "us" and self.decimal != "comma" else ""
        return f"{shown:{'+' if signed else ''}z{group}.{decimals}f}"

    def show(self, value: float, kind: str, signed: bool = False) -> str:
        """A value in SI as text.

        >>> Units("us").show(413685.0, "pressure")
        '60.0 psig'
        """
        return _shown(self, value, kind, signed)


@lru_cache(maxsize=1024)
def _shown(units: Units, value: float, kind: str, signed: bool) -> str:
    """Kept, since half of what a diagnosis shows is the same for every reading of a pump."""
    gap = "" if kind in ("percent", "sg", "number") else " "
    return f"{units.number(value, kind, signed)}{gap}{units.label(kind)}"


@lru_cache(maxsize=256)
def _unit(units: Units, kind: str) -> Unit:
    found = KINDS[kind]
    if units.pressure and kind in ("pressure", "pressure_difference"):
        return found.units[spelling_of(units.pressure)]
    if units.flow and kind == "flow":
        return found.units[spelling_of(units.flow)]
    return found.units[found.us if units.system == "us" else found.metric]
