"""The one error that users see, and helpers for wording it."""

import difflib
import re
from collections.abc import Iterable
from pathlib import Path

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


class InputError(ValueError):
    """Something the user can put right. It is shown without a traceback, and exits with 2."""

    def __init__(
        self,
        message: str,
        *,
        field: str | None = None,
        file: Path | str | None = None,
        line: int | None = None,
    ) -> None:
        super().__init__(message)
        self.message = message
        self.field = field
        self.file = file
        self.line = line

    def __str__(self) -> str:
        place = [str(self.file)] if self.file else []
        if self.line:
            place.append(f"line {self.line}")
        return ": ".join(part for part in (", ".join(place), self.field, self.message) if part)


def inert(text: str) -> str:
    """One line of text with nothing left in it that a terminal would obey."""
    if text.isprintable():
        return text
    return _CONTROL.sub(lambda found: " " if found[0].isspace() else "?", text)


def quoted(text: object) -> str:
    """A user's text, short and safe enough to repeat in a message."""
    shown = inert(str(text))
    return f"'{shown[:40]}...'" if len(shown) > 43 else f"'{shown}'"


def suggest(word: str, known: Iterable[str], most: int = 24) -> str:
    """The nearest known word, if one is near, and then what would be accepted."""
    by_folded = {name.casefold(): name for name in known}
    nearest = difflib.get_close_matches(word[:80].casefold(), by_folded, n=1)
    names = list(by_folded.values())
    listed = ", ".join(names[:most]) + (", ..." if len(names) > most else "")
    hint = f"Did you mean {by_folded[nearest[0]]}? " if nearest else ""
    return f"{hint}Accepted: {listed or 'none'}"
