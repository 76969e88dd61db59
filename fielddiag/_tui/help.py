"""The help screen."""

from fielddiag._present.lines import Line, badge, paragraph, plain
from fielddiag._tui.page import TextPage
from fielddiag._tui.session import Session

_KEYS = (
    ("Tab, Up, Down", "Move between fields. Typing replaces a field; ^U empties it"),
    ("^F, Enter", "Go to the findings, and open one"),
    ("^G", "The guide: the quickest safe steps to the cause"),
    ("^T, ^E", "The chart; the ledger, with all that was assumed"),
    ("^W, ^S, ^L", "Write a note; save the visit; history, baseline and reports"),
    ("^N, ^R", "Clear the readings (again to undo); show another draft"),
    ("^A, ^P", "Add a pump, from the list; edit this pump"),
    ("^O, ^K", "Show US or metric units; the pump and pipe calculator"),
    ("Esc, ^Q", "Back; quit. What you typed is kept as a draft"),
    ("F1 or ?", "This help"),
)
_STATUSES = (
    ("ok", "Checked, and nothing is wrong"),
    ("warn", "Off by more than the instruments can account for"),
    ("fail", "Far off, or harming the pump: act now"),
    ("unknown", "These readings cannot tell; the finding says what would"),
    ("skipped", "An optional reading or setting is missing"),
    ("error", "A plugin broke; the other checks still ran"),
)
_TYPING = (
    "A bare number is in the site's unit, shown beside the field. Or type any unit: 60 psi, "
    "4 barg, 90 kPa abs, 5 inHg (a vacuum), 12 mH2O, 45 m3/h, 45 Hz, 3,5 bar. Check the value "
    "after the = sign: that is how it was understood. With no suction gauge, give the Level."
)


def _lines(width: int, _height: int) -> list[Line]:
    lines = [plain("Keys (^ means Ctrl)", "bold")]
    for keys, text in _KEYS:
        lines += paragraph(text, width, f"{keys:<15}")
    lines += [[], plain("Findings", "bold"), *([*badge(s), (text, "")] for s, text in _STATUSES)]
    return [*lines, [], plain("Typing readings", "bold"), *paragraph(_TYPING, width)]


def help_page(session: Session) -> TextPage:
    return TextPage(session, "Help", _lines)
