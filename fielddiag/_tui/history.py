"""One pump's saved visits, its trend, and the files made from them."""

import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from fielddiag._present.chart import trend_chart
from fielddiag._present.lines import Line, fit, paragraph, plain
from fielddiag._present.text import result_lines
from fielddiag._records.listing import visit_rows
from fielddiag._records.visits import Listed, Visits
from fielddiag._tui.fields import Editor
from fielddiag._tui.keys import Key
from fielddiag._tui.page import Action, Cursor, Page, TextPage, indented, padded, rule
from fielddiag._tui.session import Session
from fielddiag._workbench.outputs import export_history, write_report

_LISTED, _CHARTED = 1000, 400


class _Loaded(NamedTuple):
    visits: list[Listed]
    total: int
    trend: list[tuple[float, float]]
    baseline: Listed | None


class HistoryPage(Page):
    def __init__(self, session: Session, tag: str) -> None:
        super().__init__(session)
        assert session.site
        self.site, self.tag, self.store = session.site, tag, Visits(session.site.key)
        self.loaded: _Loaded | None = None
        self.cursor = Cursor()

    def title(self) -> str:
        return f"{self.tag} history"

    def status(self) -> Line:
        count = self.loaded.total if self.loaded else 0
        newest = f"the newest {_LISTED:,} of " * (count > _LISTED)
        return plain(f"{newest}{count:,} visit{'s' * (count != 1)}")

    def shown(self) -> None:
        def load() -> _Loaded:
            store, tag = self.store, self.tag
            marked, trend = store.baseline(tag), store.trend(tag)
            thinned = trend[:: -max(len(trend) // _CHARTED, 1)][::-1]
            listed = marked.listed if marked else None
            return _Loaded(store.newest(tag, _LISTED), store.count(tag), thinned, listed)

        self.session.work(load, lambda loaded: setattr(self, "loaded", loaded))

    def actions(self) -> list[Action]:
        if not (self.loaded and self.loaded.visits):
            return []
        visit = self.loaded.visits[min(self.cursor.index, len(self.loaded.visits) - 1)]
        name = re.sub(r"[^\w.-]", "_", self.tag)

        def report(path: Path) -> None:
            write_report(path, visit.id)

        def export(path: Path) -> None:
            export_history(path, self.site, self.tag, self.session.units)

        def ask(file: str, write: Callable[[Path], None]) -> Callable[[], None]:
            return lambda: self.session.open(FilePage(self.session, file, write))

        return [
            Action("enter", "View", lambda: self._view(visit)),
            Action("b", "Baseline", lambda: self._mark(visit)),
            Action("r", "Report", ask(f"{name}-visit-{visit.id}.html", report)),
            Action("m", "Markdown", ask(f"{name}-visit-{visit.id}.md", report)),
            Action("x", "Export CSV", ask(f"{name}-history.csv", export)),
        ]

    def _view(self, listed: Listed) -> None:
        record = self.store.with_settings(listed.id)[0].record

        def lines(width: int, _height: int) -> list[Line]:
            notes = [*paragraph(listed.notes, width, "Notes: "), []] if listed.notes else []
            return notes + result_lines(record["result"], record["view"], width, True, False)

        title = f"Visit {listed.id}, {listed.time.astimezone():%Y-%m-%d %H:%M}, by {listed.who}"
        self.session.open(TextPage(self.session, title, lines))

    def _mark(self, visit: Listed) -> None:
        bench, marked = self.session.bench, self.loaded.baseline if self.loaded else None
        if bench is None:
            return

        def mark() -> str:
            if marked and marked.id == visit.id:
                bench.clear_baseline(self.tag)
                return "No baseline now: head is judged against the catalogue."
            bench.mark_baseline(visit.id)
            return (
                f"Visit {visit.id} is the baseline that later readings are judged by. b unmarks it."
            )

        self.session.work(mark, self.session.say)
        self.shown()

    def press(self, key: Key) -> None:
        self.cursor.move(key, len(self.loaded.visits) if self.loaded else 0)

    def body(self, width: int, height: int) -> list[Line]:
        loaded = self.loaded
        if not (loaded and loaded.visits):
            return [
                rule(width),
                plain(" No visits are saved. ^S on the form saves one." if loaded else ""),
            ]
        marked = loaded.baseline
        chart = trend_chart(
            loaded.trend, marked.time.timestamp() if marked else None, width - 2, height // 2 + 1
        )
        room = height - len(chart) - 4
        window = self.cursor.window(len(loaded.visits), room)
        headings, *rows = visit_rows(
            [loaded.visits[i] for i in window], [marked.id] if marked else [], False
        )
        lines = [
            [
                (">" if i == self.cursor.index else " ", "bold"),
                (fit(row, width - 2), "chosen" * (i == self.cursor.index)),
            ]
            for i, row in zip(window, rows, strict=True)
        ]
        below = len(loaded.visits) - window.stop
        return [
            rule(width),
            *indented(chart),
            rule(width),
            plain(f" {headings}", "bold"),
            *padded(lines, room),
            rule(width, f"{below} more: Down" if below else ""),
        ]


class FilePage(Page):
    """Asks where to write a file."""

    def __init__(self, session: Session, name: str, write: Callable[[Path], None]) -> None:
        super().__init__(session)
        self.editor, self.write = Editor(name), write

    def title(self) -> str:
        return "Write a file"

    @property
    def takes_free_text(self) -> bool:
        return True

    def actions(self) -> list[Action]:
        return [Action("enter", "Write", self._write)]

    def _write(self) -> None:
        path, session = Path(self.editor.text.strip()).expanduser().absolute(), self.session

        def done(_: None) -> None:
            if session.pages[-1] is self:
                session.back()
            session.say(f"Wrote {path}")

        session.work(lambda: self.write(path), done)

    def press(self, key: Key) -> None:
        self.editor.press(key)

    def body(self, width: int, height: int) -> list[Line]:
        lines = [[("File ", "bold"), *self.editor.spans(width - 8)], []]
        lines += paragraph(f"A bare name is written to {Path.cwd()}", width - 2)
        if os.path.exists(os.path.expanduser(self.editor.text.strip())):  # noqa: PTH110, PTH111
            lines += [[], plain("That file exists, and would be replaced.", "warn")]
        return [rule(width), *padded(indented(lines), height - 2), rule(width)]
