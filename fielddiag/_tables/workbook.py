"""xlsx, xls and ods, with limits that are applied before anything is unpacked into memory."""

import datetime
import re
import zipfile
import zlib
from collections.abc import Iterator
from functools import cache, partial
from pathlib import Path
from typing import IO

from python_calamine import CalamineSheet, CalamineWorkbook

from fielddiag._errors import InputError
from fielddiag._tables.sheet import Row, Sheet, Stored

MAX_UNPACKED = 800 * 2**20
MAX_CELLS = 30_000_000
_CELL_PLACE = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Z]+)(\d+)""")
_ODS_PART = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(\s[^>]*)?>")
_ODS_REPEAT = re.compile(rb"""-repeated=["'](\d+)""")


def open_workbook(path: Path) -> list[Sheet]:
    if zipfile.is_zipfile(path):
        _check_archive(path)
    try:
        with path.open("rb") as stream:
            workbook = CalamineWorkbook.from_filelike(stream)
    except Exception as error:
        raise _unreadable(path, error) from None

    @cache
    def load(name: str) -> CalamineSheet:
        try:
            return workbook.get_sheet_by_name(name)
        except Exception as error:
            raise _unreadable(path, error) from None

    def rows(name: str) -> Iterator[Row]:
        sheet = load(name)
        if sheet.start is None:
            return
        for number, values in enumerate(sheet.iter_rows(), 1):
            cells = [_text(value) for value in values]
            if any(cells):
                yield Row(number, cells)

    return [Sheet(name, partial(rows, name)) for name in workbook.sheet_names]


def _unreadable(path: Path, error: Exception) -> InputError:
    return InputError(f"cannot be read as a workbook ({error}); save it again", file=path)


def _text(value: object) -> str:
    if isinstance(value, float):
        text = f"{value:.12g}"
        # A fourth decimal keeps 4.943 from being taken for thousands.
        return Stored(text + "0" if re.fullmatch(r"-?\d+\.\d{3}", text) else text)
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    return str(value).strip()


def _check_archive(path: Path) -> None:
    try:
        with zipfile.ZipFile(path) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED:
                message = f"unpacks to more than the limit of {MAX_UNPACKED // 2**20} MB"
                raise InputError(message, file=path)
            for name in archive.namelist():
                if name == "content.xml" or "worksheets/" in name:
                    extents = _ods_extents if name == "content.xml" else _xlsx_extents
                    with archive.open(name) as stream:
                        if any(cells > MAX_CELLS for cells in extents(stream)):
                            raise InputError(
                                f"a sheet spans more than the limit of {MAX_CELLS:,} cells; "
                                "look for a stray cell far from the table",
                                file=path,
                            )
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise _unreadable(path, error) from None


def _blocks(stream: IO[bytes]) -> Iterator[bytes]:
    """Blocks that do not cut a tag in two."""
    rest = b""
    while block := stream.read(2**20):
        whole, end, rest = (rest[-4096:] + block).rpartition(b">")
        yield whole + end


def _xlsx_extents(stream: IO[bytes]) -> Iterator[int]:
    """The reader allocates the whole rectangle, so two far cells would fill the memory."""
    width = height = 0
    for block in _blocks(stream):
        if places := _CELL_PLACE.findall(block):
            columns, rows = zip(*places, strict=True)
            for letters in set(columns):
                column = sum((c - 64) * 26**i for i, c in enumerate(reversed(letters[:8])))
                width = max(width, column)
            height = max(height, *(int(row[:12]) for row in set(rows)))
            yield width * height


def _ods_extents(stream: IO[bytes]) -> Iterator[int]:
    width = row = column = 0
    for block in _blocks(stream):
        for part, attributes in _ODS_PART.findall(block):
            repeat = _ODS_REPEAT.search(attributes)
            count = int(repeat[1][:12]) if repeat else 1
            if part == b"table":
                width = row = 0
            elif part == b"table-row":
                row, column = row + count, 0
            else:
                column += count
                if b"value-type" in attributes:
                    width = max(width, column)
                    yield width * row
