"""Round sheets and historian exports: one set of readings a row."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from itertools import filterfalse, islice
from pathlib import Path
from typing import NamedTuple

from fielddiag._errors import InputError, quoted, suggest
from fielddiag._tables.dates import Order, order_shown, parse_time
from fielddiag._tables.headings import Column, Role, recognise, unit_in, with_units_row, words_of
from fielddiag._tables.opening import open_sheets
from fielddiag._tables.sheet import HEADER_WITHIN, Row, Sheet, is_blank, one_style, styles_shown
from fielddiag._units.catalogue import KINDS, find_unit
from fielddiag._units.numbers import Decimal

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
_STOPPED = frozenset(
    {"off", "stop", "stopped", "standby", "stand-by", "idle", "down", "not running"}
)
_ASIDE = re.compile(r"# |```|(?:(?:grand |sub)?total|sum|average|avg|mean|min|max)s?:?$", re.I)
_SENTENCE = re.compile(r"[^\W\d]{3,}:? \S+")
_MAIN = frozenset({"suction", "discharge", "differential", "level"})


class Round(NamedTuple):
    number: int
    pump: str = ""
    time: datetime | None = None
    typed: Mapping[str, str] = {}
    notes: str = ""
    who: str = ""
    said_stopped: bool = False
    error: InputError | None = None


@dataclass
class RoundSheet:
    """A table of readings. `survey` reads it once, to settle what a single row cannot."""

    path: Path
    sheet: Sheet
    header: Row
    columns: list[Column]
    first_row: int
    order: Order | None = None
    count: int = 0
    asides: int = 0
    decimals: dict[str, Decimal | None] = field(default_factory=dict)

    def has(self, role: str) -> bool:
        return any(column.role.name == role for column in self.columns)

    def _below_header(self) -> Iterator[Row]:
        return (row for row in self.sheet.rows() if row.number >= self.first_row)

    def _is_aside(self, row: Row) -> bool:
        """A remark, a total, the headings again, or a row of dashes."""
        first = next((cell for cell in row.cells if not is_blank(cell)), None)
        if first is None or row.cells == self.header.cells or _ASIDE.match(first):
            return True
        return not any(row.cells[1:]) and bool(_SENTENCE.match(first))

    def survey(self) -> None:
        numeric = [column for column in self.columns if column.role.kind]
        dated = [c.position for c in self.columns if c.role.name in ("time", "date")]
        styles: dict[str, set[Decimal]] = {column.role.name: set() for column in numeric}
        orders: dict[str | None, tuple[int, str]] = {}
        for row in self._below_header():
            if self._is_aside(row):
                self.asides += 1
                continue
            self.count += 1
            for column in numeric:
                styles[column.role.name] |= styles_shown([row.cell(column.position)])
            for position in dated:
                orders.setdefault(order_shown(row.cell(position)), (row.number, row.cell(position)))
        whole_file = one_style(set().union(*styles.values()))
        self.decimals = {name: one_style(found) or whole_file for name, found in styles.items()}
        self.order = self.order or self._settled_order(orders)

    def _settled_order(self, orders: dict[str | None, tuple[int, str]]) -> Order | None:
        if "dmy" in orders and "mdy" in orders:
            line, text = orders["mdy"]
            problem = f"is month first, but row {orders['dmy'][0]} is day first"
        elif "dmy" in orders or "mdy" in orders:
            return "dmy" if "dmy" in orders else "mdy"
        elif "either" in orders:
            line, text = orders["either"]
            problem = "could be day first or month first, and no other row tells"
        else:
            return "dmy" if "dotted" in orders else None
        message = f"{quoted(text)} {problem}. Give --dates dmy or --dates mdy"
        raise InputError(message, field="time", file=self.path, line=line)

    def rounds(self) -> Iterator[Round]:
        for row in filterfalse(self._is_aside, self._below_header()):
            try:
                yield self._round(row)
            except InputError as error:
                yield Round(row.number, error=error)

    def _round(self, row: Row) -> Round:
        if any(row.cells[len(self.header.cells) :]):
            raise InputError(
                f"has {len(row.cells)} cells under {len(self.header.cells)} headings; "
                "a decimal comma in a comma-separated file needs quotes"
            )
        typed, texts = {}, {}
        for column in self.columns:
            cell = row.cell(column.position)
            if is_blank(cell):
                continue
            if column.role.name == "notes" and "notes" in texts:
                texts["notes"] += f"; {cell}"
            elif column.role.kind is None:
                texts.setdefault(column.role.name, cell)
            else:
                bare = column.unit and not re.search(r"""[^\W\deE]|["″%#]""", cell)
                typed[column.role.name] = f"{cell} {column.unit}" if bare else str(cell)
        said_stopped = texts.get("status", "").casefold() in _STOPPED
        return Round(
            row.number,
            texts.get("pump", ""),
            self._time(texts.get("date", ""), texts.get("time", "")),
            typed,
            texts.get("notes", ""),
            texts.get("who", ""),
            said_stopped,
        )

    def _time(self, date: str, time: str) -> datetime | None:
        if re.match(r"\d{1,2}(?::\d\d|\s*[ap]m)", time, re.IGNORECASE):
            time = f"{date.removesuffix('T00:00:00')} {time}"
        text = time or date
        if not text:
            return None
        in_utc = any("utc" in words_of(c.heading) for c in self.columns if c.role.name == "time")
        return parse_time(text, self.order, in_utc)


def open_rounds(
    path: Path,
    kinds: Mapping[str, str],
    *,
    mapped: Mapping[str, str] | None = None,
    sheet: str | None = None,
    order: Order | None = None,
) -> RoundSheet:
    """Find the table in a file. `kinds` are the readings known; `mapped` is heading to reading."""
    roles = [
        *(
            Role(name, kind, "|".join(filter(None, [words_of(name), _HEADINGS.get(name)])))
            for name, kind in kinds.items()
        ),
        *_TEXT_ROLES,
    ]
    chosen = _chosen_roles(mapped or {}, roles)
    tables = [t for each in open_sheets(path, sheet) if (t := _table(path, each, roles, chosen))]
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


def _columns(row: Row, roles: Sequence[Role], chosen: Mapping[str, Column | None]) -> list[Column]:
    given, found = [], []
    for position, heading in enumerate(row.cells):
        key = next((key for key in _keys(heading) if key in chosen), None)
        if key is None:
            found.append(recognise(position, heading, roles))
        elif column := chosen[key]:
            unit = column.unit or unit_in(heading, column.role.kind)
            given.append(Column(position, heading, column.role, unit))
    taken = {column.role for column in given}
    return sorted(given + [column for column in found if column and column.role not in taken])


def _table(
    path: Path, sheet: Sheet, roles: Sequence[Role], chosen: Mapping[str, Column | None]
) -> RoundSheet | None:
    top = list(islice(sheet.rows(), HEADER_WITHIN + 1))
    candidates = [(_columns(row, roles, chosen), i) for i, row in enumerate(top[:HEADER_WITHIN])]
    candidates = [each for each in candidates if _MAIN & {c.role.name for c in each[0]}]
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
