"""The one widget. It shows styled lines, and sends the terminal only the cells that changed."""

from collections.abc import Iterator
from itertools import groupby, zip_longest
from operator import itemgetter

from rich.color import ColorSystem
from rich.segment import Segment
from rich.style import Style
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from fielddiag._present.lines import Line, Span, fit_line, to_ascii, width_of

_PLAIN = {
    "bold": "bold",
    "field": "underline",
    "cursor": "reverse",
    "chosen": "reverse",
    "key": "bold",
    "ok": "bold",
    "unknown": "bold",
    "warn": "bold reverse",
    "fail": "bold reverse",
    "error": "bold reverse",
    "mark": "bold",
}
# A colour is always set with its background, or is one that reads on both light and dark.
_COLOURED = _PLAIN | {
    "ok": "black on green",
    "warn": "black on yellow",
    "unknown": "black on cyan",
    "fail": "bright_white on red",
    "error": "bright_white on magenta",
    "curve": "green",
    "system": "magenta",
    "mark": "bold red",
}
_CHEAPER_TO_RESEND = 10


class Canvas(Widget):
    DEFAULT_CSS = "Canvas { width: 1fr; height: 1fr; }"
    ALLOW_SELECT = False

    def __init__(self, colour: bool, ascii_only: bool) -> None:
        super().__init__()
        styles = _COLOURED if colour else _PLAIN
        self._styles = {name: Style.parse(style) for name, style in styles.items()}
        self._ascii_only = ascii_only
        self._given: list[Line] = []
        self._sent: list[Line] = []
        self._width = 0
        self.lines: list[Line] = []

    def show(self, lines: list[Line], width: int) -> None:
        if width != self._width or len(lines) != len(self.lines):
            self.lines = [self._fitted(line, width) for line in lines]
            self.refresh()
        else:
            for y, (line, before) in enumerate(zip(lines, self._given, strict=True)):
                if line != before:
                    self.lines[y] = self._fitted(line, width)
                    self.refresh(Region(0, y, width, 1))
        self._given, self._width = lines, width

    def _fitted(self, line: Line, width: int) -> Line:
        fitted = fit_line(line, width)
        return [(to_ascii(text), style) for text, style in fitted] if self._ascii_only else fitted

    def mark_sent(self) -> None:
        self._sent = list(self.lines)

    def unsent(self) -> str:
        """What turns the terminal's screen into this one, cell for cell."""
        parts: list[str] = []
        nothing: Line = []
        for y, (old, new) in enumerate(zip_longest(self._sent, self.lines, fillvalue=nothing)):
            if old == new:
                continue
            cells = _cells(new)
            blank_from = max((x for x, cell in enumerate(cells, 1) if cell != (" ", "")), default=0)
            for start, end in _changes(_cells(old), cells, self._width):
                parts.append(f"\x1b[{y + 1};{start + 1}H")
                erases = end - max(blank_from, start) > 3
                for style, run in groupby(
                    cells[start : blank_from if erases else end], itemgetter(1)
                ):
                    text = "".join(character for character, _ in run)
                    parts.append(self._style(style).render(text, color_system=ColorSystem.STANDARD))
                if erases:
                    parts.append("\x1b[K")
                    break
        self.mark_sent()
        return "".join(parts)

    def _style(self, name: str) -> Style:
        return self._styles.get(name, Style.null())

    def render_line(self, y: int) -> Strip:
        line = self.lines[y] if y < len(self.lines) else []
        segments = [Segment(text, self._style(style)) for text, style in line]
        return Strip(segments).simplify().adjust_cell_length(self.size.width, Style.null())


def _cells(line: Line) -> list[Span]:
    return [(character, style) for text, style in line for character in text]


def _changes(before: list[Span], after: list[Span], width: int) -> Iterator[tuple[int, int]]:
    one_a_cell = all(width_of(c) == 1 for c, _ in before + after if c > "~")
    if len(before) != width or len(after) != width or not one_a_cell:
        # Wide or combining characters: positions in the text are not columns.
        yield 0, len(after)
        return
    changed = [x for x in range(width) if before[x] != after[x]]
    start = 0
    for index, x in enumerate(changed):
        if index + 1 == len(changed) or changed[index + 1] - x > _CHEAPER_TO_RESEND:
            yield changed[start], x + 1
            start = index + 1
