"""A one-line editor, and a scrolling column of them."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from fielddiag._errors import inert
from fielddiag._present.lines import Line, fit, plain, width_of
from fielddiag._tui.keys import PASTE, Key
from fielddiag._tui.page import Cursor

LABEL_WIDTH = 13
_LONGEST = 500
_NEXT = {"tab": 1, "down": 1, "enter": 1, "shift+tab": -1, "up": -1, "pagedown": 6, "pageup": -6}


class Editor:
    """Text that is there when a field is entered is replaced by typing, as in a spreadsheet."""

    def __init__(self, text: str = "") -> None:
        self.text, self.at, self.replacing = text, len(text), bool(text)

    def press(self, key: Key) -> None:
        text, at = self.text, self.at
        if key.text:
            typed = inert(key.text)
            text, at = ("", 0) if self.replacing else (text, at)
            typed = typed[: _LONGEST - len(text)]
            text, at = text[:at] + typed + text[at:], at + len(typed)
        elif key.name == "backspace":
            text, at = text[: max(at - 1, 0)] + text[at:], max(at - 1, 0)
        elif key.name == "delete":
            text, at = ("", 0) if self.replacing else (text[:at] + text[at + 1 :], at)
        elif key.name == "ctrl+u":
            text, at = "", 0
        elif key.name in ("left", "right", "home", "end"):
            at = {"left": at - 1, "right": at + 1, "home": 0, "end": len(text)}[key.name]
        else:
            return
        self.text, self.at, self.replacing = text, max(min(at, len(text)), 0), False

    def spans(self, width: int) -> Line:
        text = inert(self.text)
        if self.replacing:
            shown = fit(text, width).rstrip()
            return [(shown, "chosen"), (" " * (width - width_of(shown)), "field")]
        start = 0
        while width_of(text[start : self.at]) >= width:
            start += 1
        before = text[start : self.at] if not start else "<" + text[start + 1 : self.at]
        under = text[self.at : self.at + 1] or " "
        room = width - width_of(before + under)
        after = fit(text[self.at + 1 :], room) if room > 2 else " " * room
        return [(before, "field"), (under, "cursor"), (after, "field")]


class Field(NamedTuple):
    name: str
    label: str
    help: str = ""
    wide: bool = False
    """Free text, which takes the echo's room too."""
    choices: Sequence[str] = ()


@dataclass
class Form:
    fields: Callable[[], Sequence[Field]]
    get: Callable[[str], str]
    put: Callable[[str, str], None]

    def __post_init__(self) -> None:
        self.cursor, self._name = Cursor(), ""
        self.editor = Editor()
        self.go_to(0)

    @property
    def field(self) -> Field:
        """Followed by name, since fields come and go."""
        fields = self.fields()
        names = [field.name for field in fields]
        if self._name in names:
            self.cursor.index = names.index(self._name)
        else:
            self.go_to(self.cursor.index)
        return fields[self.cursor.index]

    def go_to(self, index: int) -> None:
        fields = self.fields()
        self.cursor.index = max(min(index, len(fields) - 1), 0)
        self._name = fields[self.cursor.index].name
        self.editor = Editor(self.get(self._name))

    def go_to_name(self, name: str) -> None:
        self.go_to(
            next((i for i, f in enumerate(self.fields()) if f.name == name), self.cursor.index)
        )

    def press(self, key: Key) -> None:
        field = self.field
        if key.name == PASTE:
            self._paste(key.text)
        elif key.name in _NEXT:
            self.go_to(self.cursor.index + _NEXT[key.name])
        elif field.choices:
            if step := {"left": -1, "right": 1, " ": 1}.get(key.name):
                now = self.get(field.name)
                index = field.choices.index(now) + step if now in field.choices else 0
                self.put(field.name, field.choices[index % len(field.choices)])
        else:
            if self.editor.text != self.get(field.name):
                self.editor = Editor(self.get(field.name))
            before = self.editor.text
            self.editor.press(key)
            if self.editor.text != before or key.text:
                self.put(field.name, self.editor.text)

    def _paste(self, text: str) -> None:
        """A line a field. Cells go across the fields, or into one that takes a row of them."""
        for index, line in enumerate(re.split(r"\r\n?|\n", text.strip("\r\n"))[:200]):
            cells = [line.replace("\t", "; ")] if self.field.wide else line.split("\t")
            for column, cell in enumerate(cells[:50]):
                if index or column:
                    self.press(Key("tab"))
                self.press(Key("text", cell))

    def lines(
        self,
        height: int,
        widths: tuple[int, int],
        echo: Callable[[Field], Line],
        focused: bool = True,
        mark: Callable[[Field], str] = lambda _: " ",
    ) -> list[Line]:
        """`widths` are the text's and the echo's. The last line says what is out of view."""
        fields, current = self.fields(), self.field
        scrolls = len(fields) > height
        window = self.cursor.window(len(fields), height - scrolls)
        lines: list[Line] = []
        for field in (fields[index] for index in window):
            here, text = focused and field.name == current.name, self.get(field.name)
            width = widths[0] + (widths[1] + 1) * (field.wide or bool(field.choices))
            if field.choices:
                box = [
                    (f"< {fit(text or 'choose', width - 4).rstrip()} >", "chosen" if here else "")
                ]
            elif here:
                if self.editor.text != text:
                    self.editor = Editor(text)
                box = self.editor.spans(width)
            else:
                box = [(fit(text, width), "field")]
            label = (fit(field.label, LABEL_WIDTH), "bold" if here else "")
            after = [] if field.wide or field.choices else [(" ", ""), *echo(field)]
            lines.append([(mark(field), "bold"), label, (" ", ""), *box, *after])
        if scrolls:
            hidden = [field for index, field in enumerate(fields) if index not in window]
            filled = sum(bool(self.get(field.name)) for field in hidden)
            ways = "/".join(["Up"] * (window[0] > 0) + ["Down"] * (window[-1] < len(fields) - 1))
            note = f", {filled} filled in" if filled else ""
            lines.append([(f" {len(hidden)} more ({ways})", ""), *plain(note, "bold")])
        return lines
