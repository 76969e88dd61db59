"""Writes the README's picture from the real app in a pty: `python -m tests.screenshot`."""

import tempfile
from html import escape
from itertools import groupby
from pathlib import Path

from tests.terminal import FIELDDIAG, Terminal

WIDE, HIGH, EDGE = 9.6, 20, 12
COLOURS = {"black": "#000", "red": "#c33", "green": "#4c5", "brown": "#ec3", "cyan": "#4cd"}
COLOURS |= {"magenta": "#c6c", "brightwhite": "#fff"}
INK, PAPER = "#ddd", "#16181c"


def picture(screen, ink=INK, paper=PAPER):
    size = f'width="{screen.columns * WIDE + 2 * EDGE:g}" height="{screen.lines * HIGH + 2 * EDGE}"'
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-size="16" xml:space="preserve"'
        ' font-family="DejaVu Sans Mono, Menlo, Consolas, monospace">',
        f'<rect {size} rx="8" fill="{paper}"/>',
    ]
    for y in range(screen.lines):
        x, top = EDGE, EDGE + y * HIGH
        cells = (screen.buffer[y][column] for column in range(screen.columns))
        for look, run in groupby(cells, key=lambda cell: cell._replace(data="")):
            text = "".join(cell.data for cell in run)
            front, back = COLOURS.get(look.fg, ink), COLOURS.get(look.bg, paper)
            front, back = (back, front) if look.reverse else (front, back)
            width = len(text) * WIDE
            box = f'<rect x="{x:g}" width="{width:g}"'
            if back != paper:
                parts.append(f'{box} y="{top}" height="{HIGH}" fill="{back}"/>')
            if look.underscore:
                parts.append(f'{box} y="{top + HIGH - 2}" height="1" fill="#777"/>')
            if text.strip():
                weight = ' font-weight="bold"' * look.bold
                place = f'x="{x:g}" y="{top + 15}" textLength="{width:g}"'
                shown = escape(text).replace(" ", "&#160;")
                parts.append(f'<text {place} fill="{front}"{weight}>{shown}</text>')
            x += width
    return "\n".join([*parts, "</svg>\n"])


def main():
    command = [*FIELDDIAG, "--demo", "--pump", "P-101"]
    with tempfile.TemporaryDirectory() as home, Terminal(command, FIELDDIAG_HOME=home) as terminal:
        terminal.wait_for("needs readings")
        terminal.send("8\t51\t180\t\t7.4 kW")
        terminal.wait_for("worn rings", "9.92 hp")
        terminal.listen(0.3)
        target = Path(__file__).parents[1] / "docs" / "screen.svg"
        target.write_text(picture(terminal.screen), encoding="utf-8")


if __name__ == "__main__":
    main()
