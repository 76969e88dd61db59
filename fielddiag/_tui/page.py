"""What every screen has in common: a title, a body, a row of keys, and scrolling."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from fielddiag._present.lines import Line, fit, fit_line, plain, width_of
from fielddiag._tui.keys import Key

if TYPE_CHECKING:
    from fielddiag._tui.session import Session

_MOVES = {"up": -1, "down": 1, "pageup": -10, "pagedown": 10, "home": -(10**9), "end": 10**9}


class Action(NamedTuple):
    key: str
    label: str
    """Empty for a key that is not listed."""
    run: Callable[[], object]

    @property
    def shown_key(self) -> str:
        if self.key.startswith("ctrl+"):
            return "^" + self.key[-1].upper()
        return {"escape": "Esc"}.get(self.key, self.key.capitalize() if self.key[1:] else self.key)


class Page:
    def __init__(self, session: "Session") -> None:
        self.session = session

    def title(self) -> str:
        raise NotImplementedError

    def status(self) -> Line:
        """Stands at the right of the title."""
        return []

    def body(self, width: int, height: int) -> list[Line]:
        raise NotImplementedError

    def actions(self) -> list[Action]:
        return []

    def press(self, key: Key) -> None:
        """A key that no action took."""

    def shown(self) -> None:
        """The page has come to the front, or what it shows has changed under it."""

    @property
    def takes_free_text(self) -> bool:
        """Whether ? is to be typed, and not to open the help."""
        return False


def rule(width: int, label: str = "") -> Line:
    label = f" {label} " if label else ""
    return plain("─" * (width - width_of(label) - 2) + label + "──")


def padded(lines: Sequence[Line], height: int) -> list[Line]:
    return [*lines[:height], *([] for _ in range(height - len(lines)))]


def indented(lines: Sequence[Line]) -> list[Line]:
    return [[(" ", ""), *line] for line in lines]


def beside(left: Sequence[Line], right: Sequence[Line], width: int, height: int) -> list[Line]:
    """`width` is the left side's."""
    pairs = zip(padded(left, height), padded(right, height), strict=True)
    return [[*fit_line(a, width), ("│ ", ""), *b] for a, b in pairs]


def title_line(title: str, status: Line, width: int) -> Line:
    room = width - 2 - sum(width_of(text) for text, _ in status)
    return [(" ", ""), (fit(title, max(room - 1, 10)), "bold"), (" ", ""), *status]


def key_lines(actions: Sequence[Action], width: int) -> list[Line]:
    lines: list[Line] = [[]]
    for action in (action for action in actions if action.label):
        spans = [(action.shown_key, "key"), (f" {action.label}", "")]
        if sum(len(text) for text, _ in lines[-1] + spans) + 2 > width:
            lines.append([])
        lines[-1] += [("  " if lines[-1] else " ", ""), *spans]
    return lines


class Cursor:
    """A place in a list, and the window that keeps it in view."""

    def __init__(self) -> None:
        self.index = self.top = 0

    def move(self, key: Key, count: int) -> bool:
        if key.name in _MOVES:
            self.index = max(min(self.index + _MOVES[key.name], count - 1), 0)
        return key.name in _MOVES

    def window(self, count: int, height: int) -> range:
        self.index = max(min(self.index, count - 1), 0)
        self.top = max(min(self.top, self.index, count - height), self.index - height + 1, 0)
        return range(self.top, min(self.top + height, count))


class TextPage(Page):
    """Lines to read, which scroll."""

    def __init__(self, session: "Session", title: str, lines: Callable[[int, int], list[Line]]):
        super().__init__(session)
        self._title, self._lines, self._top = title, lines, Cursor()
        self._tops = 1

    def title(self) -> str:
        return self._title

    def body(self, width: int, height: int) -> list[Line]:
        room = height - 2
        lines = self._lines(width - 2, room)
        self._tops = max(len(lines) - room, 0) + 1
        top = self._top.index = min(self._top.index, self._tops - 1)
        below = self._tops - 1 - top
        return [
            rule(width, f"{top} more above" if top else ""),
            *padded(indented(lines[top:]), room),
            rule(width, f"{below} more below: Down" if below else ""),
        ]

    def press(self, key: Key) -> None:
        if key.name == "enter":
            self.session.back()
        self._top.move(Key("pagedown") if key.name == " " else key, self._tops)
