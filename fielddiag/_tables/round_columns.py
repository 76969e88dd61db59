"""Finding the table in a round sheet, and what each of its columns holds."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from fielddiag._errors import InputError, quoted, suggest
from fielddiag._tables.dates import Order
from fielddiag._tables.headings import Column, Role, recognise, unit_in, with_units_row, words_of
from fielddiag._tables.opening import open_sheets
from fielddiag._tables.rounds import GAUGES, RoundSheet
from fielddiag._tables.sheet import HEADER_WITHIN, Row, Sheet
from fielddiag._units.catalogue import KINDS, find_unit

_PRESSURE = r"(?:pressure|press|pres|pr|p|gauge|gage|vacuum|abs|absolute|pin|pout|ps|pd)"
_HEADINGS = {
    "suction": rf"(?:{_PRESSURE} )*(?:suction|suct|suc|inlet|intake)(?: {_PRESSURE})*"
    r"|p ?in|ps|pressure in",
    "discharge": rf"(?:{_PRESSURE} )*(?:discharge|disch|dis|outlet|delivery)(?: {_PRESSURE})*"
    r"|p ?out|pd|pressure out",
    "differential": rf"(?:differential|diff|delta)(?: {_PRESSURE})*|dp|δp",
    "flow": r"(?:(?:volume|volumetric|mass|discharge|outlet) )*flow ?(?:rate)?(?: q)?|q|capacity",
    "speed": r"(?:(?:motor|shaft|drive|vfd|rotational|running) )?(?:speed|frequency)(?: n)?|rpm",
    "sg": r"s ?g|specific gravity|relative density",
    "temperature": r"(?:(?:liquid|fluid|water|suction|inlet|process) )?temp(?:erature)?(?: t)?",
    "level": r"(?:(?:tank|sump|pit|well|suction|liquid) )?level",
    "power": r"(?:(?:motor|electrical|electric|input|active) )*power(?: input)?",
    "shaft_power": r"(?:shaft|brake) power|bhp",
    "amps": r"(?:motor )?(?:amps?|current|amperage)",
    "volts": r"(?:(?:motor|line) )?(?:volts?|voltage)",
}
_TEXT_ROLES = (
    Role(
        "pump", None, r"pump(?: (?:id|no|name|number))?|(?:tag|asset|equipment)(?: (?:id|no|name))?"
    ),
    Role("time", None, r"(?:date (?:and )?)?time(?: ?stamp)?(?: local| utc)?|datetime|when"),
    Role("date", None, r"date|day"),
    Role("status", None, r"(?:run(?:ning)? )?(?:status|state)|on off"),
    Role("notes", None, r"notes?|comments?|remarks?"),
    Role("who", None, r"who|by|operator|technician|tech|initials|read by"),
)


def open_rounds(
    path: Path,
    readings: Iterable[tuple[str, str, str]],
    *,
    tags: Collection[str] = (),
    tag: str | None = None,
    mapped: Mapping[str, str] | None = None,
    sheet: str | None = None,
    order: Order | None = None,
) -> RoundSheet:
    """`readings` are names, labels and kinds; `mapped` is heading to reading.

    Where headings name pumps among `tags`, only the columns of the pump `tag` are used.
    """
    roles = [
        Role(name, kind, "|".join([words_of(name), _HEADINGS.get(name) or words_of(label)]))
        for name, label, kind in readings
    ]
    roles += _TEXT_ROLES
    finder = _Finder(
        roles, _chosen_roles(mapped or {}, roles), {words_of(each): each for each in tags}, tag
    )
    tables = [found for each in open_sheets(path, sheet) if (found := _table(path, each, finder))]
    if not tables and finder.other_pump:
        message = f"its columns are of pumps such as {finder.other_pump}; choose one with --pump"
        raise InputError(message, file=path)
    if not tables:
        raise InputError(
            f"no row of headings with suction or discharge in the first {HEADER_WITHIN} rows. "
            "Name the columns as in: pump, time, suction [psi], discharge [psi], flow [gpm]; "
            'or map them, as in --map "PI-102=discharge [psi]"',
            file=path,
        )
    if len(tables) > 1:
        names = ", ".join(quoted(table.sheet.name) for table in tables)
        raise InputError(f"sheets {names} all hold readings; choose with --sheet", file=path)
    table = tables[0]
    for heading in mapped or {}:
        if words_of(heading) not in {key for cell in table.header.cells for key in _keys(cell)}:
            message = f"no column {quoted(heading)}. {suggest(heading, table.header.cells)}"
            raise InputError(message, field="--map", file=path, line=table.header.number)
    table.order = order
    table.survey()
    if not table.count:
        raise InputError("has headings but no rows of readings", file=path)
    return table


def _keys(heading: str) -> tuple[str, str]:
    return words_of(heading), words_of(re.split(r"[(\[]", heading)[0])


def _chosen_roles(mapped: Mapping[str, str], roles: Sequence[Role]) -> dict[str, Column | None]:
    chosen = {}
    for heading, target in mapped.items():
        column = recognise(0, target, roles)
        if column is None and target.casefold() != "ignore":
            names = suggest(target, [*(role.name for role in roles), "ignore"], most=40)
            raise InputError(f"no reading {quoted(target)}. {names}", field="--map")
        chosen[words_of(heading)] = column
    return chosen


@dataclass
class _Finder:
    roles: Sequence[Role]
    chosen: Mapping[str, Column | None]
    tags: Mapping[str, str]
    """By their plain words."""
    tag: str | None
    other_pump: str | None = None

    def columns(self, row: Row) -> list[Column]:
        given, found = [], []
        for position, heading in enumerate(row.cells):
            key = next((key for key in _keys(heading) if key in self.chosen), None)
            if key is None:
                found.append(self._recognised(position, heading))
            elif column := self.chosen[key]:
                unit = column.unit or unit_in(heading, column.role.kind)
                given.append(Column(position, heading, column.role, unit))
        taken = {column.role for column in given}
        return sorted(given + [column for column in found if column and column.role not in taken])

    def _recognised(self, position: int, heading: str) -> Column | None:
        words = words_of(heading).split()[:12]
        runs = (" ".join(words[i : i + n]) for n in (4, 3, 2, 1) for i in range(len(words)))
        named = next((run for run in runs if run in self.tags and re.search(r"\d", run)), None)
        rest = (
            re.sub(r"[\W_]*".join(named.split()), "", heading, count=1, flags=re.I)
            if named
            else heading
        )
        column = recognise(position, rest.strip(" ._-:/"), self.roles)
        if column and named and self.tags[named] != self.tag:
            self.other_pump = self.tags[named]
            return None
        return column and column._replace(heading=heading)


def _table(path: Path, sheet: Sheet, finder: _Finder) -> RoundSheet | None:
    top = list(islice(sheet.rows(), HEADER_WITHIN + 1))
    candidates = [(finder.columns(row), i) for i, row in enumerate(top[:HEADER_WITHIN])]
    candidates = [each for each in candidates if GAUGES & {c.role.name for c in each[0]}]
    if not candidates:
        return None
    columns, at = max(candidates, key=lambda candidate: len(candidate[0]))
    header = top[at]
    with_units = with_units_row(columns, top[at + 1] if at + 1 < len(top) else None)
    columns = [_checked(column, path, header) for column in with_units or columns]
    for i, column in enumerate(columns):
        twin = next((c for c in columns[:i] if c.role == column.role), None)
        if twin and column.role.name not in ("notes", "who"):
            raise InputError(
                f"columns {quoted(twin.heading)} and {quoted(column.heading)} both look like it; "
                f'choose with --map "{twin.heading}={column.role.name}"',
                field=column.role.name,
                file=path,
                line=header.number,
            )
    return RoundSheet(
        path, sheet, header, columns, (top[at + 1] if with_units else header).number + 1
    )


def _checked(column: Column, path: Path, header: Row) -> Column:
    kind, unit = column.role.kind, column.unit
    if kind is None:
        return column
    words = set(words_of(column.heading).split())
    problem = None
    if unit and not find_unit(kind, unit):
        problem = f"{quoted(unit)} is not a unit of {kind.replace('_', ' ')}"
    elif kind == "speed" and not unit:
        unit = "Hz" if "frequency" in words else "rpm" if "rpm" in words else ""
    elif kind == "pressure" and words & {"vacuum", "abs", "absolute"}:
        qualified = f"{unit} {'vac' if 'vacuum' in words else 'abs'}"
        if not unit:
            problem = "needs a unit"
        elif find_unit(kind, qualified):
            unit = qualified
    if problem:
        message = f"{problem}. Examples: {KINDS[kind].examples}"
        raise InputError(message, field=quoted(column.heading), file=path, line=header.number)
    return column._replace(unit=unit)
