"""The Textual app: it passes keys to the session and paints what the session draws.

Keys are handled here, one at a time, and not by focused widgets. Over a bad link they arrive in
bursts, and Textual's widgets each have their own queue, so that a digit typed after Tab could
land in the field before it.
"""

import asyncio
import contextlib
import os
import signal
from collections.abc import Callable
from typing import Any, TextIO

from textual import events
from textual._compositor import ChopsUpdate, CompositorUpdate
from textual.app import App, ComposeResult
from textual.screen import Screen

from fielddiag._tui.canvas import Canvas
from fielddiag._tui.keys import PASTE, Key
from fielddiag._tui.session import Session

_AGES_REDRAWN_EVERY = 60


class _Cells(CompositorUpdate):
    def __init__(self, sequence: str) -> None:
        self.sequence = sequence

    def render_segments(self, console: object) -> str:
        return self.sequence


class FieldDiag(App[None], inherit_bindings=False):
    ENABLE_COMMAND_PALETTE = False

    def __init__(self, session: Session, colour: bool = True, ascii_only: bool = False) -> None:
        super().__init__(ansi_color=True)
        self.theme = "ansi-dark"
        self.session, self.canvas = session, Canvas(colour, ascii_only)

    def compose(self) -> ComposeResult:
        yield self.canvas

    def on_mount(self) -> None:
        loop = asyncio.get_running_loop()

        def from_thread(action: Callable[[], None]) -> None:
            with contextlib.suppress(RuntimeError):
                loop.call_soon_threadsafe(self.call_later, self._run_and_paint, action)

        self.session.worker.deliver = from_thread
        if os.name == "posix" and not self.is_headless:
            loop.add_signal_handler(signal.SIGTERM, self.exit)
        self.set_interval(_AGES_REDRAWN_EVERY, self._paint)
        self._paint()
        # The first screen goes out before the plugins and numpy are loaded.
        self.call_after_refresh(self._run_and_paint, self.session.start)

    def on_resize(self, event: events.Resize) -> None:
        self.canvas.show(self.session.draw(*event.size), event.size.width)

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Key):
            text = (event.character or "") if event.is_printable else ""
            key = Key(text or event.key, text)
        elif isinstance(event, events.Paste):
            key = Key(PASTE, event.text)
        elif isinstance(event, events.MouseScrollUp | events.MouseScrollDown):
            key = Key("up" if isinstance(event, events.MouseScrollUp) else "down")
        else:
            await super().on_event(event)
            return
        self._run_and_paint(lambda: self.session.press(key))

    def _display(self, screen: Screen[Any], renderable: Any) -> None:
        """Textual resends a changed line from its left edge; this sends the changed cells alone."""
        if renderable is not None and not self._batch_count:
            if isinstance(renderable, ChopsUpdate):
                renderable = _Cells(self.canvas.unsent())
            else:
                self.canvas.mark_sent()
        super()._display(screen, renderable)

    def _run_and_paint(self, action: Callable[[], None]) -> None:
        self.session.safely(action)
        if self.session.is_over:
            self.exit()
        else:
            self._paint()

    def _paint(self) -> None:
        self.canvas.show(self.session.draw(*self.size), self.size.width)


def run(session: Session, terminal: TextIO, colour: bool, ascii_only: bool, mouse: bool) -> bool:
    """False if it ended in a crash."""
    app = FieldDiag(session, colour, ascii_only)
    if os.name == "posix":
        from fielddiag._tui.driver import SteadyDriver

        SteadyDriver.terminal = terminal
        app.driver_class = SteadyDriver
    try:
        app.run(mouse=mouse)
    finally:
        session.close()
    return not app.return_code
