"""The one widget. It shows styled lines, and sends the terminal only the cells that changed."""

from collections.abc import Iterator

from rich.segment import Segment
from rich.style import Style
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from fielddiag._present.lines import Line, fit_line, to_ascii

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
        self._width = 0
        self.lines: list[Line] = []

    def show(self, lines: list[Line], width: int) -> None:
        if width != self._width or len(lines) != len(self.lines):
            self.lines = [self._fitted(line, width) for line in lines]
            self.refresh()
        else:
            for y, (line, before) in enumerate(zip(lines, self._given, strict=True)):
                if line != before:
                    old, self.lines[y] = self.lines[y], self._fitted(line, width)
                    for start, end in _changes(old, self.lines[y], width):
                        self.refresh(Region(start, y, end - start, 1))
        self._given, self._width = lines, width

    def _fitted(self, line: Line, width: int) -> Line:
        fitted = fit_line(line, width)
        return [(to_ascii(text), style) for text, style in fitted] if self._ascii_only else fitted

    def render_line(self, y: int) -> Strip:
        line = self.lines[y] if y < len(self.lines) else []
        segments = [Segment(text, self._styles.get(style, Style.null())) for text, style in line]
        return Strip(segments).simplify().adjust_cell_length(self.size.width, Style.null())


def _changes(old: Line, new: Line, width: int) -> Iterator[tuple[int, int]]:
    before, after = ([(c, style) for text, style in line for c in text] for line in (old, new))
    if len(before) != width or len(after) != width:
        # Wide or combining characters: positions in the text are not columns.
        yield 0, width
        return
    changed = [x for x in range(width) if before[x] != after[x]]
    start = 0
    for index, x in enumerate(changed):
        if index + 1 == len(changed) or changed[index + 1] - x > _CHEAPER_TO_RESEND:
            yield changed[start], x + 1
            start = index + 1
