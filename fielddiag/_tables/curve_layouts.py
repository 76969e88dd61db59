"""Finding the curves in a table: a row a point, a column a diameter, or traced X,Y pairs."""

import contextlib
import re
from collections.abc import Sequence
from itertools import islice
from pathlib import Path

from fielddiag._errors import InputError, quoted
from fielddiag._tables.file_curve import QUANTITIES, FileCurve
from fielddiag._tables.headings import Column, Role, recognise, unit_in, with_units_row
from fielddiag._tables.opening import open_sheets
from fielddiag._tables.sheet import HEADER_WITHIN, Row, is_blank, one_style, styles_shown
from fielddiag._units.numbers import is_bare
from fielddiag._units.parse import parse

MAX_CURVE_FILE = 50 * 2**20
MAX_CURVE_ROWS = 20_000
_ROLES = (
    Role("flow", "flow", r"(?:(?:volume|volumetric) )?flow ?(?:rate)?(?: q)?|q|capacity"),
    Role("head", "length", r"(?:(?:total|dynamic|differential|delivery) )*head(?: h)?|h|tdh"),
    Role("power", "power", r"(?:(?:shaft|brake|absorbed) )?power(?: p2?)?|p2?|bhp"),
    Role("efficiency", "percent", r"(?:hydraulic )?eff\w*(?: η| eta)?|eta|η"),
    Role("npshr", "length", r"(?:required )?npsh ?(?:r|3|req\w*)?"),
    Role("speed", "rpm", r"speed(?: n)?|rpm|n"),
    Role("diameter", "diameter", r"(?:impeller )?(?:diameter|dia)|impeller|d|trim"),
    Role("pump", None, r"pump(?: (?:id|name|model))?|model|tag|name|curve"),
)
_HEAD = _ROLES[1]
_NUMBER = r"(?<![\d.,-])(\d{1,3}(?:[ ,.]\d{3})|\d+(?:[.,]\d+)?)"
_SPEED = re.compile(_NUMBER + r"\s*(rpm|1/min|r/min|min-1)", re.IGNORECASE)
_SIZE = re.compile(_NUMBER + r"""\s*(mm\b|in\b|inch\b|")""", re.IGNORECASE)
_TRACED = {"npshr": "npsh", "power": "power|bhp", "efficiency": "eff|eta", "head": "head|tdh"}


def read_curves(path: Path, sheet: str | None = None) -> list[FileCurve]:
    """Every head curve that a file holds."""
    if path.suffix.lower() == ".inp":
        from fielddiag._tables.epanet import read_epanet

        return read_epanet(path, MAX_CURVE_FILE)
    curves: list[FileCurve] = []
    covers: list[Row] = []
    for each in open_sheets(path, sheet, MAX_CURVE_FILE):
        rows = list(islice(each.rows(), MAX_CURVE_ROWS + 1))
        if len(rows) > MAX_CURVE_ROWS:
            raise InputError(f"has more than a curve file's {MAX_CURVE_ROWS:,} rows", file=path)
        try:
            found = _traced(rows) or _headed(rows) or _headerless(rows)
        except InputError as error:
            error.file = path
            raise
        found = [curve for curve in found if "head" in curve.samples]
        covers += [] if found else rows[:HEADER_WITHIN]
        style = one_style(styles_shown(cell for row in rows for cell in row.cells))
        for curve in found:
            curve.sheet, curve.decimal = each.name, style
        curves += found
    if not curves:
        raise InputError(
            "holds no head curve. Expected columns such as: flow [gpm], head [ft]", file=path
        )
    several_sheets = len({curve.sheet for curve in curves}) > 1
    for curve in curves:
        _take_from_titles(curve, covers)
        curve.pump = curve.pump or (curve.sheet if several_sheets else "")
    return curves


def _stated(pattern: re.Pattern[str], kind: str, text: str) -> float | None:
    """The one speed or size that a text states."""
    values = set()
    for found in pattern.finditer(text):
        with contextlib.suppress(InputError):
            values.add(parse(found[0], kind, None).value)
    return values.pop() if len(values) == 1 else None


def _take_from_titles(curve: FileCurve, titles: Sequence[Row]) -> None:
    lines = [" ".join(row.cells) for row in titles]
    # "Speed [rpm], 1450" has its unit first.
    lines = [
        re.sub(r"[(\[](rpm|mm|in)[)\]]:?\s*(\S+)", r"\2 \1", line, flags=re.I) for line in lines
    ]
    curve.speed = curve.speed or _stated(_SPEED, "rpm", "\n".join(lines))
    of_impeller = "\n".join(line for line in lines if "impeller" in line.casefold())
    curve.diameter = curve.diameter or _stated(_SIZE, "diameter", of_impeller)


def _named(name: str) -> FileCurve:
    speed, diameter = _stated(_SPEED, "rpm", name), _stated(_SIZE, "diameter", name)
    return FileCurve(speed=speed, diameter=diameter, variant=name)


def _traced(rows: list[Row]) -> list[FileCurve]:
    """WebPlotDigitizer: a row of data set names over a row of X, Y, X, Y."""
    pairs = (
        i
        for i, row in enumerate(rows[:HEADER_WITHIN])
        if re.fullmatch("(?:xy)+", "".join(row.cells).casefold()) and len(row.cells) > 1
    )
    if (at := next(pairs, None)) is None:
        return []
    curves: dict[str, FileCurve] = {}
    for position in (i for i, cell in enumerate(rows[at].cells) if cell.casefold() == "x"):
        name = rows[at - 1].cell(position) if at else ""
        quantity = next((q for q, words in _TRACED.items() if re.search(words, name, re.I)), None)
        rest = re.sub(rf"[a-z]*(?:{'|'.join(_TRACED.values())}|flow)[a-z]*", "", name, flags=re.I)
        rest = rest.strip(" _-")
        curve = curves.setdefault(rest, _named(rest))
        if (quantity or "head") in curve.samples:
            raise InputError(f"two data sets look like {quoted(name)}", line=rows[at].number)
        if quantity is None:
            curve.notes.append("the traced X and Y are taken as flow and head")
        for row in rows[at + 1 :]:
            if row.cell(position) or row.cell(position + 1):
                curve.add(quantity or "head", row.number, *map(row.cell, (position, position + 1)))
    return list(curves.values())


def _columns(row: Row) -> list[tuple[Column, str]]:
    """Each column that is understood, with the speed or diameter that its heading names."""
    columns = []
    for position, heading in enumerate(row.cells):
        variant = _SPEED.search(heading) or _SIZE.search(heading)
        rest = heading.replace(variant[0], " ") if variant else heading
        rest = re.sub(r"\(\s*\)|\[\s*\]|\b[dn] ?=|[@øØ⌀]", " ", rest).strip(" _,")
        column = recognise(position, rest, _ROLES)
        if variant and not (column and column.role.name in QUANTITIES):
            column = Column(position, heading, _HEAD, unit_in(f"head {rest}", "length"))
        if column:
            columns.append((column, variant[0] if variant else ""))
    return columns


def _headed(rows: list[Row]) -> list[FileCurve]:
    for at, header in enumerate(rows[:HEADER_WITHIN]):
        found = _columns(header)
        if {"flow", "head"} <= {column.role.name for column, _ in found}:
            columns = [column for column, _ in found]
            with_units = with_units_row(columns, rows[at + 1] if rows[at + 1 :] else None)
            variants = [variant for _, variant in found]
            data = rows[at + (2 if with_units else 1) :]
            curves = _gather(header, list(zip(with_units or columns, variants, strict=True)), data)
            for curve in curves:
                _take_from_titles(curve, rows[:at])
            return curves
    return []


def _gather(header: Row, columns: list[tuple[Column, str]], data: list[Row]) -> list[FileCurve]:
    keys = [column for column, _ in columns if column.role.name not in QUANTITIES]
    flows = [column for column, _ in columns if column.role.name == "flow"]
    values = [(c, v) for c, v in columns if c not in keys and c not in flows]
    if len({(column.role, variant) for column, variant in values}) < len(values):
        message = "two columns hold the same quantity; put a diameter or speed in each heading"
        raise InputError(message, line=header.number)
    curves: dict[tuple[str, ...], FileCurve] = {}
    group = [""] * len(keys)
    for row in data:
        if row.cells == header.cells:
            continue
        if any(row.cells[len(header.cells) :]):
            message = "has more cells than headings; a decimal comma here needs quotes"
            raise InputError(message, line=row.number)
        # A merged cell names its group once.
        group = [row.cell(key.position) or last for key, last in zip(keys, group, strict=True)]
        for column, variant in values:
            flow = max((f for f in flows if f.position < column.position), default=flows[0])
            if is_blank(row.cell(column.position)):
                continue
            identity = (*(cell.casefold() for cell in group), variant)
            if identity not in curves:
                curves[identity] = _grouped(keys, group, variant, row)
            curve, name = curves[identity], column.role.name
            curve.units |= {q: u for q, u in (("flow", flow.unit), (name, column.unit)) if u}
            curve.add(name, row.number, row.cell(flow.position), row.cell(column.position))
    return list(curves.values())


def _grouped(keys: list[Column], cells: list[str], variant: str, row: Row) -> FileCurve:
    curve = _named(variant)
    for key, cell in zip(keys, cells, strict=True):
        if key.role.name == "pump":
            curve.pump = cell
        elif not is_blank(cell):
            unit = key.unit or ("rpm" if key.role.name == "speed" else "")
            text = f"{cell} {unit}".strip() if is_bare(cell) else cell
            curve.variant = f"{curve.variant} {text}".strip()
            if key.role.name == "diameter":
                curve.diameter = _stated(_SIZE, "diameter", text)
            elif (speed := _stated(_SPEED, "rpm", text)) is None:
                raise InputError(f"{quoted(text)} is not in rpm", field="speed", line=row.number)
            else:
                curve.speed = speed
    return curve


def _headerless(rows: list[Row]) -> list[FileCurve]:
    """Two bare columns of numbers, as a single traced curve is exported."""
    filled = [[cell for cell in row.cells if cell] for row in rows]
    at = next((i for i, cells in enumerate(filled) if all(map(is_bare, cells))), len(rows))
    # Anything over the numbers that has two cells is a header for some other pair.
    if any(len(cells) > 1 for cells in filled[max(at - 1, 0) : at]):
        return []
    if len(rows) - at < 2 or any(len(cells) != 2 for cells in filled[at:]):
        return []
    curve = FileCurve(notes=["the file has no headings: its columns are taken as flow and head"])
    for row, (flow, head) in zip(rows[at:], filled[at:], strict=True):
        curve.add("head", row.number, flow, head)
    _take_from_titles(curve, rows[:at])
    return [curve]
