"""Dates and times as people and historians write them."""

import contextlib
import re
from datetime import UTC, datetime, timedelta, timezone
from typing import Literal

from fielddiag._errors import InputError, quoted

Order = Literal["dmy", "mdy"]

_MONTHS = "january february march april may june july august september october november december"
_CLOCK = re.compile(
    r"""(?:^|[\st,_]+(?:at\s+)?)(?P<hour>\d{1,2})
    (?: :(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)? | (?=\s*[ap]\.?m) )
    \s*(?:(?P<half>[ap])\.?m\.?)?
    \s*(?P<zone>z|utc|gmt|(?:utc|gmt)?[-+]\d\d(?::?\d\d)?)?$""",
    re.VERBOSE | re.ASCII,
)
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s*")
_NUMERIC = re.compile(r"\s*(\d{1,2})([-/. ])\s?(\d{1,2})\2\s?(\d{4}|\d\d)(?![\d:])", re.ASCII)
_YEAR_FIRST = re.compile(r"(\d{4})[-/. ](\d{1,2})[-/. ](\d{1,2})", re.ASCII)
_EXCEL_EPOCH = datetime(1899, 12, 30)


def order_shown(text: str) -> Order | Literal["either", "dotted"] | None:
    """What this date proves about day and month; None if the order does not matter to it."""
    found = _NUMERIC.match(_WEEKDAY.sub("", text.casefold()))
    if not found:
        return None
    first, second = int(found[1]), int(found[3])
    if first == second or min(first, second) > 12 or max(first, second) > 31:
        return None
    if max(first, second) > 12:
        return "dmy" if first > 12 else "mdy"
    return "dotted" if found[2] == "." else "either"


def parse_time(text: str, order: Order | None, in_utc: bool = False) -> datetime:
    """A moment with its UTC offset. With no zone given, it is in UTC or in local time."""
    with contextlib.suppress(ValueError, OverflowError, OSError):
        moment = _moment(text.strip(), order) if len(text) < 60 else None
        if moment and 1971 <= moment.year <= 2200:
            moment = (moment + timedelta(milliseconds=500)).replace(microsecond=0)
            if moment.tzinfo:
                return moment
            return moment.replace(tzinfo=UTC) if in_utc else moment.astimezone()
    raise InputError(
        f"{quoted(text)} is not a date. Examples: 2024-03-25 14:30, 25/03/2024, 25 Mar 2024",
        field="time",
    )


def _moment(text: str, order: Order | None) -> datetime | None:
    if re.fullmatch(r"\d{5}(?:[.,]\d+)?", text):
        return _EXCEL_EPOCH + timedelta(days=float(text.replace(",", ".")))
    if re.fullmatch(r"\d{10}(?:\d{3})?", text):
        return datetime.fromtimestamp(int(text[:10]), UTC)
    with contextlib.suppress(ValueError):
        return datetime.fromisoformat(text)
    text = _WEEKDAY.sub("", " ".join(text.casefold().split()))
    clock = _CLOCK.search(text)
    day = _day(text[: clock.start()] if clock else text, order)
    if day is None or clock is None:
        return day
    hour = int(clock["hour"])
    if clock["half"] and hour <= 12:
        hour = hour % 12 + (12 if clock["half"] == "p" else 0)
    minute, second = int(clock["minute"] or 0), int(clock["second"] or 0)
    if (hour, minute, second) == (24, 0, 0):
        day, hour = day + timedelta(days=1), 0
    return day.replace(hour=hour, minute=minute, second=second, tzinfo=_zone(clock["zone"]))


def _zone(text: str | None) -> timezone | None:
    if not text:
        return None
    digits = re.sub(r"\D", "", text)
    offset = timedelta(hours=int(digits[:2] or 0), minutes=int(digits[2:] or 0))
    return timezone(-offset if "-" in text else offset)


def _day(text: str, order: Order | None) -> datetime | None:
    if found := _YEAR_FIRST.fullmatch(text):
        return datetime(int(found[1]), int(found[2]), int(found[3]))
    if found := _NUMERIC.fullmatch(text):
        first, second = int(found[1]), int(found[3])
        if order is None and first != second:
            return None
        day, month = (second, first) if order == "mdy" else (first, second)
        return datetime(_year(found[4]), month, day)
    plain = re.sub(r"(?<=\d)(?:st|nd|rd|th)\b|\bof\b", "", text)
    names, numbers = re.findall(r"[a-z]+", plain), re.findall(r"\d+", plain)
    if len(names) != 1 or len(numbers) != 2 or len(names[0]) < 3:
        return None
    months = [i for i, name in enumerate(_MONTHS.split(), 1) if name.startswith(names[0])]
    day_text, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    return datetime(_year(year), months[0], int(day_text)) if months else None


def _year(text: str) -> int:
    year = int(text)
    return year if year >= 100 else year + (2000 if year < 70 else 1900)
