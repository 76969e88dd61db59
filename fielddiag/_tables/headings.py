"""What a column holds and its unit, from its heading."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from fielddiag._tables.sheet import Row, is_blank
from fielddiag._units.catalogue import find_unit, kind_of_unit

_BRACKETED = re.compile(r"(.*?)[(\[{](.+)[)\]}]\s*")
_FILLER = frozenset(
    [
        "the",
        "of",
        "in",
        "at",
        "pump",
        "measured",
        "reading",
        "value",
        "actual",
        "avg",
        "average",
        "pv",
    ]
)
_INSTRUMENT_TAG = re.compile(r"[a-z]{1,3}[-_ ]?\d{2,5}[a-z]?\b|#?\b\d\b")


class Role(NamedTuple):
    name: str
    kind: str | None
    """Its kind of quantity; None for text."""
    pattern: str
    """Matched against the whole heading, once that is plain lower-case words."""


class Column(NamedTuple):
    position: int
    heading: str
    role: Role
    unit: str = ""


def words_of(heading: str) -> str:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", heading).casefold()
    return " ".join(re.findall(r"[^\W_]+", spaced))


def _core(name: str) -> str:
    words = words_of(_INSTRUMENT_TAG.sub(" ", name.casefold()) if _has_digit(name) else name)
    return " ".join(word for word in words.split() if word not in _FILLER)


def _has_digit(text: str) -> bool:
    return any(character.isdigit() for character in text)


def _splits(heading: str) -> Iterable[tuple[str, str, bool]]:
    """Ways to see a name and a unit in it, and whether brackets say that it is a unit."""
    yield heading, "", False
    for gap in re.finditer(r"[\s_,/:(\[]+", heading):
        unit = heading[gap.end() :]
        for spelling in (unit, re.sub(r"_(?:per_)?", "/", unit)):
            yield heading[: gap.start()], _unbracketed(spelling), False
    if bracketed := _BRACKETED.fullmatch(heading):
        yield bracketed[1], bracketed[2].strip(), True


def _unbracketed(unit: str) -> str:
    unit = unit.strip()
    if unit[:1] in "([" and unit[-1:] in ")]":
        return unit[1:-1].strip()
    return unit[:-1] if unit.count(")") + unit.count("]") > unit.count("(") else unit


def unit_in(heading: str, kind: str | None) -> str:
    """The unit of a heading whose role the user has given."""
    for _, unit, bracketed in _splits(heading):
        if unit and kind and (find_unit(kind, unit) or (bracketed and kind_of_unit(unit))):
            return unit
    return ""


def recognise(position: int, heading: str, roles: Sequence[Role]) -> Column | None:
    """A unit in brackets is kept even when it is wrong, so that it is refused and not ignored."""
    if not heading or len(heading) > 120:
        return None
    for name, unit, bracketed in _splits(heading):
        forms = (words_of(name), _core(name))
        for role in roles:
            if not any(re.fullmatch(role.pattern, form) for form in forms):
                continue
            if role.kind and unit and not bracketed and not find_unit(role.kind, unit):
                continue
            if role.kind or bracketed or not unit:
                # A bare heading may still end in a unit that looks like a word or a tag.
                return Column(position, heading, role, unit or unit_in(heading, role.kind))
    return None


def with_units_row(columns: Sequence[Column], row: Row | None) -> list[Column] | None:
    """The columns with their units, if this row under the headings is a row of units."""
    if row is None:
        return None
    cells = {c.position: _unbracketed(row.cell(c.position)) for c in columns if c.role.kind}
    filled = [cell for cell in cells.values() if not is_blank(cell)]
    if not any(kind_of_unit(cell) for cell in filled):
        return None
    if any(re.match(r"[-+~]?[.,]?\d", cell) and not kind_of_unit(cell) for cell in filled):
        return None
    return [
        column if is_blank(unit := cells.get(column.position, "")) else column._replace(unit=unit)
        for column in columns
    ]
