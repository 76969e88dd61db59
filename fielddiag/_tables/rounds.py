"""Round sheets and historian exports: one set of readings a row."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from itertools import filterfalse
from pathlib import Path
from typing import NamedTuple

from fielddiag._errors import InputError, quoted
from fielddiag._tables.dates import Order, order_shown, parse_time
from fielddiag._tables.headings import Column, words_of
from fielddiag._tables.sheet import Row, Sheet, is_blank, one_style, styles_shown
from fielddiag._units.numbers import Decimal, is_bare

_STOPPED = frozenset(
    {"off", "stop", "stopped", "standby", "stand-by", "idle", "down", "not running"}
)
_RUNNING = frozenset({"on", "run", "running", "duty", "in service", "started"})
_ASIDE = re.compile(r"# |```|(?:(?:grand |sub)?total|sum|average|avg|mean|min|max)s?:?$", re.I)
_SENTENCE = re.compile(r"[^\W\d]{3,}:? \S+")
GAUGES = frozenset({"suction", "discharge", "differential", "level"})


class Round(NamedTuple):
    number: int
    pump: str = ""
    time: datetime | None = None
    typed: Mapping[str, str] = {}
    notes: str = ""
    who: str = ""
    running: bool | None = None
    """What the row itself says, if it says."""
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
        last_date = ""
        for row in filterfalse(self._is_aside, self._below_header()):
            try:
                typed, texts = self._cells(row)
                # A round sheet gives the date on a day's first row alone.
                last_date = texts.get("date", last_date)
                status = texts.get("status", "").casefold()
                yield Round(
                    row.number,
                    texts.get("pump", ""),
                    self._time(last_date, texts.get("time", "")),
                    typed,
                    texts.get("notes", ""),
                    texts.get("who", ""),
                    False if status in _STOPPED else True if status in _RUNNING else None,
                )
            except InputError as error:
                yield Round(row.number, error=error)

    def _cells(self, row: Row) -> tuple[dict[str, str], dict[str, str]]:
        """The readings, each with its column's unit, and the texts."""
        if any(row.cells[len(self.header.cells) :]):
            raise InputError(
                f"has {len(row.cells)} cells under {len(self.header.cells)} headings; "
                "a decimal comma in a comma-separated file needs quotes"
            )
        typed: dict[str, str] = {}
        texts: dict[str, str] = {}
        for position, _, (name, kind, _), unit in self.columns:
            cell = row.cell(position)
            if is_blank(cell):
                continue
            if name == "notes" and name in texts:
                texts[name] += f"; {cell}"
            elif kind is None:
                texts.setdefault(name, cell)
            elif name in GAUGES and cell.casefold() in _STOPPED:
                texts.setdefault("status", cell)
            else:
                typed[name] = f"{cell} {unit}" if unit and is_bare(cell) else str(cell)
        return typed, texts

    def _time(self, date: str, time: str) -> datetime | None:
        if date and (clock := re.fullmatch(r"(\d{1,2})[.h]?(\d\d)(?: ?hrs?)?", time)):
            time = f"{clock[1]}:{clock[2]}"
        if re.match(r"\d{1,2}(?::\d\d|\s*[ap]m)", time, re.IGNORECASE):
            if not date:
                raise InputError(f"{quoted(time)} has no date with it or above it", field="time")
            time = f"{date.removesuffix('T00:00:00')} {time}"
        return parse_time(time or date, self.order, self._in_utc) if time or date else None

    @cached_property
    def _in_utc(self) -> bool:
        return any("utc" in words_of(c.heading) for c in self.columns if c.role.name == "time")
