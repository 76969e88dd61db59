"""A pump's catalogue curve: one pump, on water, at one speed and impeller."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from fielddiag._hydraulics.head import WATER, hydraulic_power
from fielddiag._hydraulics.solve import root
from fielddiag._hydraulics.spline import Spline, through

Basis = Literal["best efficiency", "rated", "estimated"]

# Share of head by which each model may be off midway between its points.
_MIDWAY_ERROR = {"parabola": 0.07, "quadratic": 0.027, "PCHIP": 0.015}
_ERROR_PAST_THE_END = 0.5
_ERROR_BEFORE_THE_START = 0.2
_FARTHEST_EXTRAPOLATION = 1.3


class Point(NamedTuple):
    flow: float
    head: float | None = None
    power: float | None = None
    efficiency: float | None = None
    npshr: float | None = None


class _Series(NamedTuple):
    flows: tuple[float, ...]
    values: tuple[float, ...]
    spline: Spline | None


def _series(pairs: Sequence[tuple[float, float]]) -> _Series | None:
    if not pairs:
        return None
    flows, values = zip(*pairs, strict=True)
    return _Series(flows, values, through(flows, values) if len(pairs) > 1 else None)


@dataclass(frozen=True, eq=False)
class CatalogueCurve:
    """Head, power and NPSHr against flow, with how far each can be trusted.

    `points` are in order of flow, without repeats; two or more have a head.

    >>> CatalogueCurve((Point(0, 60), Point(100, 45))).head(80)
    50.4
    """

    points: tuple[Point, ...]
    rated_flow: float | None = None

    @cached_property
    def _heads(self) -> _Series:
        found = _series([(p.flow, p.head) for p in self.points if p.head is not None])
        assert found is not None
        return found

    @property
    def model(self) -> str:
        return {2: "parabola", 3: "quadratic"}.get(len(self._heads.flows), "PCHIP")

    @property
    def first_flow(self) -> float:
        return self._heads.flows[0]

    @property
    def last_flow(self) -> float:
        return self._heads.flows[-1]

    @property
    def farthest_flow(self) -> float:
        """Past this the curve gives no verdict."""
        return min(self.last_flow * _FARTHEST_EXTRAPOLATION, self.runout_flow)

    @cached_property
    def _end_bends(self) -> tuple[float, float]:
        """The k of the H0 - kQ^2 that carries the curve on past each end."""
        flows, heads, spline = self._heads
        if len(flows) == 2:
            bend = (heads[0] - heads[1]) / (flows[1] ** 2 - flows[0] ** 2)
            return bend, bend
        assert spline is not None
        # Chords rather than end slopes: the last two points of a traced curve are noise.
        reach = 0.15 * (flows[-1] - flows[0])
        near, far = flows[0] + reach, flows[-1] - reach
        start = (heads[0] - spline.at(near)) / (near**2 - flows[0] ** 2)
        end = (spline.at(far) - heads[-1]) / (flows[-1] ** 2 - far**2)
        return max(start, 0.0), max(end, 0.05 * max(heads) / flows[-1] ** 2)

    def head(self, flow: float) -> float:
        """Head in m; negative past runout."""
        flows, heads, spline = self._heads
        if flow > flows[-1]:
            return heads[-1] - self._end_bends[1] * (flow**2 - flows[-1] ** 2)
        if flow < flows[0] or len(flows) == 2 or spline is None:
            return heads[0] - self._end_bends[0] * (flow**2 - flows[0] ** 2)
        return spline.at(flow)

    @cached_property
    def runout_flow(self) -> float:
        return math.sqrt(self.last_flow**2 + self._heads.values[-1] / self._end_bends[1])

    def shape_error(self, flow: float) -> float:
        """How far, in m, the fitted shape may be off: nothing at a point, more away from one."""
        flows, heads, _ = self._heads
        if flow >= flows[-1]:
            return _ERROR_PAST_THE_END * (flow / flows[-1] - 1) * max(heads[-1], 0.6 * heads[0])
        if flow <= flows[0]:
            return _ERROR_BEFORE_THE_START * (flows[0] - flow) / flows[-1] * heads[0]
        i = bisect_right(flows, flow) - 1
        along = (flow - flows[i]) / (flows[i + 1] - flows[i])
        # A quadratic can bulge over points that only fall; no data supports the bulge.
        bulge = max(self.head(flow) - max(heads[i], heads[i + 1]), 0.0)
        return _MIDWAY_ERROR[self.model] * 4 * along * (1 - along) * heads[i] + bulge

    @cached_property
    def _powers(self) -> _Series | None:
        stated = {p.flow: p.power for p in self.points if p.power}
        derived = {
            p.flow: self._useful(p.flow) / p.efficiency
            for p in self.points
            if p.efficiency and self._useful(p.flow) > 0
        }
        # Two traced series never quite agree, and interleaved they would zigzag.
        return _series(sorted((stated if len(stated) > 2 else derived | stated).items()))

    def _useful(self, flow: float) -> float:
        return hydraulic_power(flow, self.head(flow), WATER)

    @property
    def has_power(self) -> bool:
        return self._powers is not None

    @property
    def power_span(self) -> tuple[float, float]:
        """The flows between which power is given."""
        return (self._powers.flows[0], self._powers.flows[-1]) if self._powers else (0.0, 0.0)

    def power(self, flow: float) -> float | None:
        """Shaft power on water, in W."""
        if self._powers is None:
            return None
        flows, powers, spline = self._powers
        if spline is None:
            # A radial pump takes about half its duty power at shut-off.
            return powers[0] * (0.5 + 0.5 * flow / flows[0] if flows[0] else 1.0)
        if flows[0] <= flow <= flows[-1]:
            return spline.at(flow)
        end = flows[0] if flow < flows[0] else flows[-1]
        inner = end + math.copysign(0.2 * (flows[-1] - flows[0]), end - flow)
        slope = (spline.at(end) - spline.at(inner)) / (end - inner)
        return max(spline.at(end) + slope * (flow - end), 0.25 * powers[0])

    def power_error(self, flow: float) -> float:
        """The share by which power may be off for lying outside its points."""
        first, last = self.power_span
        return 0.35 * max(first - flow, flow - last, 0.0) / self.duty_flow

    @cached_property
    def _npshrs(self) -> _Series | None:
        return _series([(p.flow, p.npshr) for p in self.points if p.npshr])

    @property
    def npshr_span(self) -> tuple[float, float] | None:
        return (self._npshrs.flows[0], self._npshrs.flows[-1]) if self._npshrs else None

    def npshr(self, flow: float) -> float | None:
        """NPSHr in m: level before its first point, rising with Q^2 after its last."""
        if self._npshrs is None:
            return None
        flows, values, spline = self._npshrs
        if flow >= flows[-1] > 0:
            return values[-1] * (flow / flows[-1]) ** 2
        if flow <= flows[0] or spline is None:
            return values[0]
        return max(spline.at(flow), min(values))

    @cached_property
    def _duty(self) -> tuple[float, Basis]:
        stated = [(p.flow, p.efficiency) for p in self.points if p.efficiency and p.flow]
        if len(stated) >= 3 and (spline := through(*zip(*stated, strict=True))):
            return max(_steps(stated[0][0], stated[-1][0]), key=spline.at), "best efficiency"
        if self._powers and sum(flow > 0 for flow in self._powers.flows) >= 2:
            flows = _steps(*self.power_span)
            best = max(flows, key=lambda q: self._useful(q) / (self.power(q) or 1))
            return best, "best efficiency"
        if self.rated_flow:
            return self.rated_flow, "rated"
        if self.model == "parabola" and self._heads.values[-1] > 0.4 * self._heads.values[0]:
            return self.last_flow, "rated"
        # Best efficiency lies near the flow at which head has fallen by a quarter.
        fallen = 0.75 * max(self._heads.values)
        peak = self._heads.flows[self._heads.values.index(max(self._heads.values))]
        found = root(lambda q: self.head(q) - fallen, peak, self.last_flow)
        return found or self.last_flow, "estimated"

    @property
    def duty_flow(self) -> float:
        """The flow that the pump is made for; `duty_basis` says how it is known."""
        return self._duty[0]

    @property
    def duty_basis(self) -> Basis:
        return self._duty[1]


def _steps(low: float, high: float) -> list[float]:
    return [low + (high - low) * i / 100 for i in range(101)]
