"""Everything that a check or a cause may look at."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any, TypeVar, cast

from fielddiag._diagnosis.analysis import analyse
from fielddiag._diagnosis.conditions import running_curve
from fielddiag._diagnosis.readings import Readings
from fielddiag._diagnosis.results import Analysis, Baseline
from fielddiag._errors import suggest
from fielddiag._hydraulics.head import WATER
from fielddiag._hydraulics.running import RunningCurve
from fielddiag._hydraulics.solve import root
from fielddiag._site.liquid import Liquid
from fielddiag._site.pump import Pump
from fielddiag._units.catalogue import KINDS
from fielddiag._units.display import Units
from fielddiag._units.parse import Typed

_Settings = TypeVar("_Settings")


def share_of_speed(share: float) -> Typed:
    return Typed(share, "share", KINDS["speed"].units["%"])


@dataclass(frozen=True, slots=True)
class Case:
    """One pump and one set of readings, analysed. Values are SI, with Celsius and rpm."""

    pump: Pump
    analysis: Analysis
    _readings: Readings
    _units: Units
    _atmosphere: float
    _settings: Mapping[type, Any]

    @property
    def readings(self) -> Mapping[str, float]:
        """What was typed, by name. Pressures are gauge."""
        return self._readings.values

    @property
    def fluid(self) -> Liquid:
        return self._readings.liquid

    def show(self, value: float, kind: str) -> str:
        """A value as text in the display units, such as "43.0 psig"."""
        if kind not in KINDS:
            raise ValueError(f"show takes a kind, not {kind!r}. {suggest(str(kind), KINDS)}")
        return self._units.show(value, kind)

    def settings(self, model: type[_Settings]) -> _Settings:
        """A check's settings for this pump, as site.yaml fills them in."""
        found = self._settings.get(model)
        return model() if found is None else cast(_Settings, found)

    def curve_at(self, speed: float) -> RunningCurve:
        """The pump's curve at a share of the curve's speed."""
        analysis = self.analysis
        arguments = (self.pump, self.fluid, speed, analysis.running, analysis.curve._baseline)
        return running_curve.__wrapped__(*arguments)

    def speed_for(self, flow: float, head: float) -> float | None:
        """The share of the curve's speed at which the pump gives this head at this flow."""
        if head <= 0:
            return None
        return root(lambda speed: self.curve_at(speed).head(flow) - head, 0.1, 2.5)

    def what_if(self, *, speed: float | None = None, sg: float | None = None) -> Analysis:
        """The analysis again, at another share of the curve's speed or another SG."""
        readings = self._readings
        if speed is not None:
            readings = readings._replace(speed=share_of_speed(speed))
        if sg is not None:
            readings = readings._replace(liquid=readings.liquid._replace(density=sg * WATER))
        return analyse(self.pump, readings, self._units, self._atmosphere, self.analysis.baseline)


def make_case(
    pump: Pump,
    readings: Readings,
    units: Units,
    atmosphere: float,
    settings: Mapping[type, Any] = MappingProxyType({}),
    baseline: Baseline | None = None,
) -> Case:
    analysis = analyse(pump, readings, units, atmosphere, baseline)
    return Case(pump, analysis, readings, units, atmosphere, settings)
