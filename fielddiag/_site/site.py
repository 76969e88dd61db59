"""A whole site: reading its file, and naming the line of whatever is wrong."""

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from fielddiag._errors import InputError, inert, quoted, suggest
from fielddiag._files import decode, read_bytes
from fielddiag._hydraulics.head import atmosphere
from fielddiag._site import models
from fielddiag._site.fields import Misfit, Style, known_keys, misfit_of
from fielddiag._site.pump import Pump, build_pump, within
from fielddiag._site.tree import Node, read_tree
from fielddiag._tables.file_curve import FileCurve
from fielddiag._units.catalogue import KINDS, find_unit
from fielddiag._units.display import System, Units

MAX_SITE_FILE = 8 * 2**20


@dataclass(frozen=True, eq=False)
class Site:
    path: Path
    name: str
    key: str
    """What its visits and drafts are filed under."""
    units: Units
    style: Style
    pumps: Mapping[str, Pump]
    file: models.SiteFile
    tree: Node | None

    @cached_property
    def _by_loose_tag(self) -> dict[str, list[Pump]]:
        found: dict[str, list[Pump]] = {}
        for tag, pump in self.pumps.items():
            found.setdefault(_loose(tag), []).append(pump)
        return found

    def pump(self, tag: str) -> Pump:
        """The pump with this tag; p101 will do for P-101 where only one fits."""
        if tag in self.pumps:
            return self.pumps[tag]
        if len(alike := self._by_loose_tag.get(_loose(tag), [])) == 1:
            return alike[0]
        message = f"no pump {quoted(tag)} in {self.path}. {suggest(tag, self.pumps, most=12)}"
        raise InputError(message, field="pump")

    def located(self, error: Misfit) -> InputError:
        return _located(error, self.path, self.tree)


def _loose(tag: str) -> str:
    # A dash between digits tells P1-11 from P11-1, so only the others go.
    return re.sub(r"(?<!\d)[-_ ]|[-_ ](?!\d)", "", tag.strip().casefold())


def _located(error: Misfit, path: Path, tree: Node | None) -> InputError:
    keys = "".join(f"[{key + 1}]" if isinstance(key, int) else f".{key}" for key in error.path)
    line = tree.line_of(error.path) if tree else None
    return InputError(error.message, field=keys.lstrip("."), file=path, line=line)


def load_site(path: Path) -> Site:
    return site_from_text(decode(read_bytes(path, MAX_SITE_FILE), path)[0], path)


def site_from_text(text: str, path: Path) -> Site:
    tree = read_tree(text, path)
    return site_from_data(tree.plain(), path, tree)


def site_from_data(data: dict[str, Any], path: Path, tree: Node | None = None) -> Site:
    try:
        return _build(data, path, tree)
    except ValidationError as error:
        raise _located(misfit_of(error), path, tree) from None
    except Misfit as error:
        raise _located(error, path, tree) from None


def _build(data: dict[str, Any], path: Path, tree: Node | None) -> Site:
    if str(data.get("format") or models.FORMAT) != str(models.FORMAT):
        message = f"this fielddiag reads format {models.FORMAT}; for a later one, upgrade it"
        raise Misfit(message, "format")
    known = known_keys(data, models.SiteFile.model_fields)
    if "pumps" in data:
        known.setdefault("pumps", {})
    header = models.SiteHeader.model_validate(
        {key: value for key, value in known.items() if key in models.SiteHeader.model_fields}
    )
    style = _style(header)
    file = models.SiteFile.model_validate(known, context=style)

    @cache
    def read_file(name: str, sheet: str | None) -> tuple[Path, Sequence[FileCurve]]:
        from fielddiag._tables.curve_layouts import read_curves

        found = path.parent / name.replace("\\", "/")
        return found, read_curves(found, sheet)

    pumps, folded = {}, dict[str, str]()
    for tag, entry in file.pumps.items():
        with within("pumps", tag):
            if inert(tag).strip() != tag or not 0 < len(tag) <= 40:
                raise Misfit("a tag is 1 to 40 printable characters")
            if folded.setdefault(tag.casefold(), tag) != tag:
                raise Misfit(f"differs from {folded[tag.casefold()]} in letter case alone")
            pumps[tag] = build_pump(tag, entry, file.energy, style, read_file)
    units = style.units or _units(header, _system_of_curves(file))
    units = units._replace(decimal=style.decimal)
    key = f"id:{header.id}" if header.id else os.path.normcase(path.resolve())
    name = header.name or inert(path.resolve().parent.name)
    return Site(path, name, key, units, style, pumps, file, tree)


def _units(header: models.SiteHeader, system: System) -> Units:
    for key, kind in (("pressure_unit", "pressure"), ("flow_unit", "flow")):
        if (name := getattr(header, key)) is None:
            continue
        unit = find_unit(kind, name)
        if unit is None or unit.form:
            raise Misfit(f"{quoted(name)} will not do. Examples: {KINDS[kind].examples}", key)
    return Units(system, None, header.pressure_unit, header.flow_unit)


def _style(header: models.SiteHeader) -> Style:
    units = _units(header, header.units) if header.units else None
    # US sites write 1,250 for thousands; metric sites go either way.
    style = Style(units, header.decimal or ("point" if header.units == "us" else None))
    with within("altitude"):
        altitude = style.value(header.altitude or "0", "length")
        if not -4000 <= altitude <= 6000:
            raise InputError("must be from -4000 to 6000 m (-13,000 to 19,600 ft)")
    return style._replace(atmosphere=atmosphere(altitude))


def _system_of_curves(file: models.SiteFile) -> System:
    """With no `units:`, the site goes by its first curve."""
    first = next(iter(file.pumps.values()), None)
    written = str(first.curve.model_dump(exclude_none=True)) if first else ""
    return "us" if re.search(r"ft\b|feet|gpm", written, re.IGNORECASE) else "metric"
