"""Textual's POSIX driver, made to bear lag, Latin-1 bytes and a dropped line."""

import os
import select
import time
from typing import Any, ClassVar, TextIO

from textual import events
from textual.drivers.linux_driver import LinuxDriver

from fielddiag._tui.keys import ESCAPE_WAIT, PASTE, Decoder, Key

_HUNG_UP = 129


class SteadyDriver(LinuxDriver):
    terminal: ClassVar[TextIO]
    """The standard descriptors may lead to the log, to catch what plugins print."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._file = self.terminal  # type: ignore[assignment]

    def _get_terminal_size(self) -> tuple[int, int]:
        try:
            size = os.get_terminal_size(self.terminal.fileno())
        except OSError:
            return 80, 24
        return size.columns or 80, size.lines or 24

    def _request_terminal_sync_mode_support(self) -> None:
        """A bare console prints part of this query, and of the next."""

    def _query_in_band_window_resize(self) -> None:
        """SIGWINCH does instead."""

    def _enable_mouse_support(self) -> None:
        # Buttons and the wheel only: reports of every move would flood a slow link.
        if self._mouse:
            self.write("\x1b[?1000h\x1b[?1006h")

    def run_input_thread(self) -> None:
        decoder, last = Decoder(), 0.0
        while not self.exit_event.is_set():
            if select.select([self.fileno], [], [], 0.05)[0]:
                last = time.monotonic()
                self._send(decoder.feed(self._read()))
            elif decoder.is_waiting and time.monotonic() - last > ESCAPE_WAIT:
                self._send(decoder.time_out())

    def _read(self) -> bytes:
        try:
            if data := os.read(self.fileno, 4096):
                return data
        except OSError:
            pass
        # The line has dropped, even if SIGHUP is being ignored. The draft is already written.
        os._exit(_HUNG_UP)

    def _send(self, keys: list[Key]) -> None:
        for name, text in keys:
            self.send_message(
                events.Paste(text) if name == PASTE else events.Key(name, text or None)
            )
