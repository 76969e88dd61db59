"""The catalogue curve as the pump runs now: its speed, trim, partners and liquid."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from fielddiag._hydraulics.curve import Basis, CatalogueCurve
from fielddiag._hydraulics.solve import between
from fielddiag._hydraulics.viscosity import Viscous

Region = Literal["low_flow", "normal", "high_flow", "runout"]

STOPPED_UNDER = 0.05
"""As a share of the curve's speed."""
SPEED_RANGE = (0.25, 2.1)
TRIM_RANGE = (0.8, 1.1)
_SPEED_ERROR = ((0.25, 0.05), (0.5, 0.02), (0.9, 0.02), (1, 0), (1.1, 0.02), (1.2, 0.02), (2, 0.05))
# One and a half times the median error of catalogue families, against the share cut away.
_TRIM_ERROR = ((0.0, 0.0), (0.05, 0.054), (0.15, 0.135), (0.2, 0.18))
_NORMAL_SHARES = {"best efficiency": (0.7, 1.2), "rated": (0.4, 1.2), "estimated": (0.3, 1.6)}
_SAMPLES = 32


@dataclass(frozen=True)
class RunningCurve:
    """Flow and head are those of the whole set of pumps; power and NPSHr are of one pump.

    Q ~ n D, H ~ (n D)^2 and P ~ (n D)^3.
    """

    _catalogue: CatalogueCurve
    _speed: float = 1.0
    _trim: float = 1.0
    _parallel: int = 1
    _series: int = 1
    _viscous: Viscous = field(default_factory=Viscous)
    _sg: float = 1.0
    _baseline: float = 1.0

    @cached_property
    def _flow_scale(self) -> float:
        return self._speed * self._trim * self._parallel * self._viscous.flow

    @cached_property
    def _head_scale(self) -> float:
        return (self._speed * self._trim) ** 2 * self._series * self._baseline

    def _head_factor(self, catalogue_flow: float) -> float:
        if self._viscous.flow == 1:
            return 1.0
        return max(self._viscous.head(catalogue_flow / self._catalogue.duty_flow), 0.05)

    def head(self, flow: float) -> float:
        """Head in m at a flow in m3/s; negative past runout."""
        on_catalogue = flow / self._flow_scale
        head = self._catalogue.head(on_catalogue) * self._head_scale
        return head * self._head_factor(on_catalogue)

    def power(self, flow: float) -> float | None:
        """Shaft power of one pump in W, on the liquid; None if the curve gives none."""
        on_catalogue = flow / self._flow_scale
        on_water = self._catalogue.power(on_catalogue)
        if on_water is None:
            return None
        thickness = self._viscous.flow * self._head_factor(on_catalogue) / self._viscous.efficiency
        return on_water * (self._speed * self._trim) ** 3 * self._sg * thickness

    def npsh_required(self, flow: float) -> float | None:
        """NPSHr in m: by n^2 going up in speed, n^1.3 going down, and never down for a trim."""
        on_catalogue = self._catalogue.npshr(flow / (self._speed * self._parallel))
        if on_catalogue is None:
            return None
        return on_catalogue * math.pow(self._speed, 2 if self._speed > 1 else 1.3)

    @cached_property
    def duty_flow(self) -> float:
        """The best-efficiency or rated flow; `duty_basis` says which."""
        return self._catalogue.duty_flow * self._flow_scale

    @property
    def duty_basis(self) -> Basis:
        return self._catalogue.duty_basis

    @cached_property
    def duty_head(self) -> float:
        return max(self.head(self.duty_flow), 0.2 * self.shutoff_head)

    @cached_property
    def shutoff_head(self) -> float:
        return self.head(0.0)

    @property
    def runout_flow(self) -> float:
        """The flow at which head would reach zero."""
        return self._catalogue.runout_flow * self._flow_scale

    @property
    def data_flows(self) -> tuple[float, float]:
        """The flows between which the curve has data."""
        scale = self._flow_scale
        return self._catalogue.first_flow * scale, self._catalogue.last_flow * scale

    @property
    def normal_flows(self) -> tuple[float, float]:
        """The preferred operating region."""
        low, high = _NORMAL_SHARES[self.duty_basis]
        top = high * self.duty_flow
        if self.duty_basis == "estimated":
            # A guessed duty is no ground for a warning inside the maker's own points.
            last = self.data_flows[1]
            top = min(max(top, last), 1.2 * last, 0.9 * self.runout_flow)
        return low * self.duty_flow, min(top, self.runout_flow)

    def region(self, flow: float) -> Region:
        low, high = self.normal_flows
        if flow >= self.runout_flow * (1 - 1e-9):
            return "runout"
        if flow < low * (1 - 1e-9):
            return "low_flow"
        return "high_flow" if flow > high * (1 + 1e-9) else "normal"

    @cached_property
    def _grid(self) -> tuple[float, ...]:
        return tuple(self.runout_flow * i / _SAMPLES for i in range(_SAMPLES + 1))

    @cached_property
    def _peak(self) -> tuple[float, float]:
        """The most head that the curve gives, and its flow."""
        return max((self.head(flow), flow) for flow in self._grid)

    def _shape_error(self, flow: float) -> float:
        return self._catalogue.shape_error(flow / self._flow_scale) * self._head_scale

    @cached_property
    def _correction_errors(self) -> dict[str, float]:
        """Each correction's own error, as a share of head."""
        return {
            "speed correction": between(self._speed, _SPEED_ERROR),
            "trim correction": between(abs(1 - self._trim), _TRIM_ERROR),
            "viscosity correction": self._viscous.head_error,
        }
