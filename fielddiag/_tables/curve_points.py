"""Choosing one of a file's curves, and turning its cells into points in SI."""

import math
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from statistics import fmean

from fielddiag._errors import InputError, quoted
from fielddiag._hydraulics.curve import Point
from fielddiag._tables.file_curve import QUANTITIES, FileCurve, Sample
from fielddiag._tables.headings import words_of
from fielddiag._tables.sheet import is_blank
from fielddiag._units.catalogue import find_unit
from fielddiag._units.numbers import Decimal, split_number
from fielddiag._units.parse import parse

_REPEATS_AGREE_WITHIN = 0.05


class UnitsNeeded(InputError):
    """The file does not say what its flow or head is in."""


def choose(
    curves: Sequence[FileCurve],
    path: Path,
    pump: str | None,
    speed: float | None,
    diameter: float | None,
) -> FileCurve:
    left = list(curves)
    if pump is not None:
        wanted = words_of(pump)
        left = [c for c in left if wanted in (words_of(c.label), words_of(c.pump))] or [
            c for c in left if words_of(c.label).startswith(wanted + " ")
        ]
    if speed and len(left) > 1:
        left = [c for c in left if c.speed is None or math.isclose(c.speed, speed, rel_tol=0.005)]
    if diameter and len(left) > 1:
        left = [c for c in left if _has_diameter(c, diameter)]
    if len(left) == 1:
        return left[0]
    listed = left or curves
    labels = ", ".join(quoted(c.label) for c in listed[:20]) + (", ..." if listed[20:] else "")
    problem = "holds several curves" if left else "has no such curve"
    raise InputError(f"{problem}. Choose one with 'pump:', from {labels}", file=path)


def _has_diameter(curve: FileCurve, diameter: float) -> bool:
    if curve.diameter:
        return math.isclose(curve.diameter, diameter, rel_tol=0.002)
    numbers = re.findall(r"\d+(?:\.\d+)?", curve.label)
    sizes = [float(numbers[0]) * unit for unit in (0.001, 0.0254)] if numbers else []
    return any(math.isclose(size, diameter, rel_tol=0.002) for size in sizes)


def points_of(
    curve: FileCurve, path: Path, given: Mapping[str, str], decimal: Decimal | None
) -> tuple[list[Point], list[str]]:
    """The points in order of flow, and notes on what was assumed. `given` units win."""
    notes = list(curve.notes)
    units = {"efficiency": "%"} | curve.units | dict(given)
    if "head" in units:
        units.setdefault("npshr", units["head"])
    for name, unit in given.items():
        stated = curve.units.get(name, unit)
        if find_unit(QUANTITIES[name], stated) != find_unit(QUANTITIES[name], unit):
            notes.append(f"{name} is read in {unit}, although the file says {stated}")
    by_flow: dict[float, dict[str, float]] = {}
    for name, samples in curve.samples.items():
        reader = _Reader(path, name, units, curve.decimal or decimal)
        try:
            series = reader.series(samples, notes)
        except UnitsNeeded:
            if name == "head":
                raise
            notes.append(f"the file's {name} is left out: give the curve's {name} unit")
            continue
        for flow, value in series.items():
            by_flow.setdefault(flow, {})[name] = value
    return [Point(flow, **values) for flow, values in sorted(by_flow.items())], notes


def _is_filled(sample: Sample) -> bool:
    return not any(is_blank(cell) or cell[0] == "#" for cell in (sample.flow, sample.value))


class _Reader:
    def __init__(
        self, path: Path, name: str, units: Mapping[str, str], decimal: Decimal | None
    ) -> None:
        self.path, self.name, self.units, self.decimal = path, name, units, decimal

    def series(self, samples: list[Sample], notes: list[str]) -> dict[float, float]:
        usable = [sample for sample in samples if _is_filled(sample)]
        if skipped := [str(sample.line) for sample in samples if not _is_filled(sample)][:9]:
            notes.append(f"no {self.name} was read from row {', '.join(skipped)}")
        read = [
            (self._value(s.flow, "flow", s.line), self._value(s.value, self.name, s.line), s.line)
            for s in usable
        ]
        if not read:
            return {}
        largest_flow, largest = max(each[0] for each in read), max(each[1] for each in read)
        scale = 1.0
        if self.name == "efficiency" and largest <= 0.01:
            scale = 100.0
            notes.append("efficiency is taken as a fraction of 1")
        repeats: dict[float, list[float]] = {}
        for flow, value, line in read:
            # A traced point on an axis lands a little to either side of it.
            if flow < -0.02 * largest_flow or value < -0.02 * largest:
                raise InputError("is negative", field=self.name, file=self.path, line=line)
            same = repeats.setdefault(max(flow, 0.0), [])
            same.append(max(value, 0.0))
            if max(same) - min(same) > _REPEATS_AGREE_WITHIN * largest:
                raise InputError(
                    "differs from an earlier row at the same flow. If these are several curves, "
                    "add a pump, speed or diameter column",
                    field=self.name,
                    file=self.path,
                    line=line,
                )
        return {flow: fmean(values) * scale for flow, values in repeats.items()}

    def _value(self, cell: str, name: str, line: int) -> float:
        kind, unit = QUANTITIES[name], self.units.get(name)
        try:
            number = split_number(cell)
            if unit is None and not number.rest:
                raise UnitsNeeded(
                    "the file states no unit; give them as in 'units: {flow: m3/h, head: m}'"
                )
            size = parse(cell.lstrip("-−–"), kind, None, bare=unit, decimal=self.decimal)
            if size.form:
                raise InputError("a curve needs volume flow, such as m3/h or gpm")
        except InputError as error:
            error.field, error.file, error.line = name, self.path, line
            raise
        return math.copysign(size.value, number.value)
