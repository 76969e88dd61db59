"""CSV and its relatives, streamed."""

import codecs
import csv
import re
from collections import Counter, deque
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path

from fielddiag._errors import InputError
from fielddiag._files import marked_encoding, reason
from fielddiag._tables.sheet import MAX_ROWS, Row, Sheet

_LONGEST_LINE = 200_000
_MOST_LINES_IN_A_CELL = 20
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t]*\s*', re.IGNORECASE)
_NOT_TEXT = "is not a text table (UTF-8, UTF-16 or Windows-1252) or an xlsx, xls or ods workbook"


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    """Byte by byte, since a UTF-8 file that was edited in an old program holds both."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_AS_WINDOWS := "fielddiag.cp1252", _as_windows_1252)


def open_delimited(path: Path) -> Sheet:
    encoding = _encoding(path)
    sample = list(islice((line for _, line in _lines(path, encoding) if line.strip()), 200))
    declared = _SEPARATOR_LINE.fullmatch(sample[0]) if sample else None
    separator = declared[1] if declared else _likeliest_separator(sample)

    def rows() -> Iterator[Row]:
        found = _rows(_lines(path, encoding), separator)
        return islice(found, 1, None) if declared else found

    return Sheet("", rows)


def _encoding(path: Path) -> str:
    """From the first bytes; a quick pass over the rest applies the row limit."""
    with path.open("rb") as stream:
        start = stream.read(4096)
        marked = marked_encoding(start)
        if not marked and b"\0" in start.rstrip(b"\0"):
            raise InputError(_NOT_TEXT, file=path)
        feeds = returns = 0
        for block in chain([start], iter(lambda: stream.read(2**20), b"")):
            feeds, returns = feeds + block.count(b"\n"), returns + block.count(b"\r")
            if max(feeds, returns) > MAX_ROWS:
                raise InputError(f"has more than the limit of {MAX_ROWS:,} rows", file=path)
    return marked or "utf-8"


def _lines(path: Path, encoding: str) -> Iterator[tuple[int, str]]:
    try:
        with path.open(
            encoding=encoding, errors=_AS_WINDOWS if encoding.startswith("utf-8") else "replace"
        ) as stream:
            for number, line in enumerate(iter(lambda: stream.readline(_LONGEST_LINE), ""), 1):
                if len(line) == _LONGEST_LINE:
                    message = f"is longer than the limit of {_LONGEST_LINE:,} characters"
                    raise InputError(message, file=path, line=number)
                yield number, line.strip("\n\0\x1a\ufeff")
    except OSError as error:
        raise InputError(f"cannot be read: {reason(error)}", file=path) from None


def _likeliest_separator(sample: list[str]) -> str:
    scores = {}
    for separator in "\t;|,":
        widths = Counter(len(row.cells) for row in _rows(enumerate(sample), separator))
        scores[separator] = sum(count for width, count in widths.items() if width > 1)
    # Decimal commas make the comma look like a separator too, so it comes last.
    enough = max(0.5 * max(scores.values()), 1)
    return next((separator for separator, score in scores.items() if score >= enough), " ")


def _rows(lines: Iterator[tuple[int, str]], separator: str) -> Iterator[Row]:
    ahead: deque[tuple[int, str]] = deque()
    while (found := ahead.popleft() if ahead else next(lines, None)) is not None:
        number, line = found
        if separator == " ":
            cells = re.split(r"\s+(?![(\[\s])", line.strip())
        elif '"' not in line:
            cells = line.split(separator)
        else:
            ahead.extend(islice(lines, _MOST_LINES_IN_A_CELL - len(ahead)))
            cells = _quoted_cells(line, ahead, separator)
        cells = [cell.strip() for cell in cells]
        if any(cells):
            yield Row(number, cells)


def _quoted_cells(line: str, ahead: deque[tuple[int, str]], separator: str) -> list[str]:
    """A quote that is never closed spoils its own row alone, not the rows after it."""
    tidy = re.sub(f'" +(?={re.escape(separator)}|$)', '"', line)
    following = (text + "\n" for _, text in ahead)
    reader = csv.reader(
        chain([tidy + "\n"], following), delimiter=separator, strict=True, skipinitialspace=True
    )
    try:
        cells = next(reader)
    except csv.Error:
        return line.split(separator)
    for _ in range(reader.line_num - 1):
        ahead.popleft()
    return cells
