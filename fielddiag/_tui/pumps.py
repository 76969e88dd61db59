"""The pump list, and the first screen of a machine that has no site yet."""

from datetime import datetime
from typing import TYPE_CHECKING

from fielddiag._present.lines import Line, age, badge, fit, paragraph, plain, width_of
from fielddiag._site import locate
from fielddiag._site.site import Site, load_site
from fielddiag._tui import routes
from fielddiag._tui.fields import Editor
from fielddiag._tui.form import FormPage
from fielddiag._tui.keys import Key
from fielddiag._tui.page import Action, Cursor, Page, indented, padded, rule
from fielddiag._tui.session import Session
from fielddiag._units.display import System

if TYPE_CHECKING:
    from fielddiag._records.visits import Listed


def open_pump(session: Session, tag: str) -> FormPage:
    page = session.kept(("form", tag), lambda: FormPage(session, tag))
    session.open(page)
    return page


def show_site(session: Session, site: Site, tag: str | None = None) -> None:
    session.pages = [PumpsPage(session)]
    session.use_site(site)
    if tag:
        open_pump(session, site.pump(tag).tag)


def _squeezed(text: str) -> str:
    return text.casefold().replace("-", "").replace("_", "")


class PumpsPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.filter, self.cursor = Editor(), Cursor()
        self.last: dict[str, Listed] = {}
        self.drafted: set[str] = set()

    @property
    def site(self) -> Site:
        assert self.session.site
        return self.session.site

    def title(self) -> str:
        return self.site.name

    def status(self) -> Line:
        return plain(f"{len(self._matching())} of {len(self.site.pumps)} pumps")

    def shown(self) -> None:
        bench, drafts, tags = self.session.bench, self.session.drafts, list(self.site.pumps)
        if bench and drafts:
            self.drafted = drafts.pumps_with_drafts(tags)
            self.session.work(lambda: bench.visits.last_of_each(tags), self.last.update)

    def _service(self, tag: str) -> str:
        return str(self.site.pumps.as_written(tag, "service") or "")

    def _matching(self) -> list[str]:
        words = _squeezed(self.filter.text).split()
        if not words:
            return list(self.site.pumps)
        found = [
            tag
            for tag in self.site.pumps
            if all(word in _squeezed(f"{tag} {self._service(tag)}") for word in words)
        ]
        return sorted(found, key=lambda tag: [_squeezed(tag)] != words)

    def _chosen(self) -> str | None:
        tags = self._matching()
        return tags[min(self.cursor.index, len(tags) - 1)] if tags else None

    def actions(self) -> list[Action]:
        session, tag = self.session, self._chosen()
        add = Action("ctrl+a", "Add pump", lambda: routes.edit(session, None))
        if tag is None:
            return [add]
        sample = Action("ctrl+d", "Sample", lambda: open_pump(session, tag).visit.next_sample())
        return [
            Action("enter", "Open", lambda: open_pump(session, tag)),
            *([sample] if self.site.pumps.as_written(tag, "samples") else []),
            add,
            Action("ctrl+p", "Edit pump", lambda: routes.edit(session, tag)),
            Action("ctrl+l", "History", lambda: routes.history(session, tag)),
        ]

    def press(self, key: Key) -> None:
        if key.name == "escape":
            self.filter, self.cursor = Editor(), Cursor()
        elif not self.cursor.move(key, len(self._matching())):
            self.filter.press(key)
            self.cursor.index = 0

    def body(self, width: int, height: int) -> list[Line]:
        pumps, room = self._matching(), height - 5
        tags = max([width_of(tag) for tag in self.site.pumps] + [6])
        services = width - tags - 38
        window = self.cursor.window(len(pumps), room)
        rows = [self._row(pumps[i], tags, services, i == self.cursor.index) for i in window]
        if not pumps:
            empty = "No pump matches." if self.site.pumps else "No pumps yet: press ^A to add one."
            rows = [plain(f"  {empty}")]
        below = len(pumps) - window.stop
        hint = "Type to filter; Up and Down choose; Enter opens. ^ means Ctrl."
        if locate.is_demo(self.site):
            hint = "Press Ctrl+D to see sample readings diagnosed, or Enter to type your own."
        return [
            [(" Filter ", ""), *self.filter.spans(30)],
            rule(width),
            plain(f"  {fit('Pump', tags)}  {fit('Service', services)}  Last visit", "bold"),
            *padded(rows, room),
            rule(width, f"{below} more: Down" if below > 0 else ""),
            plain(f" {hint}"),
        ]

    def _row(self, tag: str, tags: int, services: int, chosen: bool) -> Line:
        name = f"{fit(tag, tags)}  {fit(self._service(tag), services)}"
        line = [("> " if chosen else "  ", "bold"), (name, "chosen" * chosen), ("  ", "")]
        if last := self.last.get(tag):
            line += [
                *badge(last.verdict),
                (f"{age(datetime.now().astimezone() - last.time)} ago", ""),
            ]
        else:
            line.append(("none", ""))
        return [*line, (", draft" * (tag in self.drafted), "bold")]


class WelcomePage(Page):
    def title(self) -> str:
        return "fielddiag: centrifugal pump troubleshooting"

    def actions(self) -> list[Action]:
        session = self.session
        return [
            Action("d", "Demo", lambda: show_site(session, locate.load_demo(session.display))),
            Action("n", "New US site", lambda: self._new("us")),
            Action("m", "New metric site", lambda: self._new("metric")),
        ]

    def _new(self, system: System) -> None:
        path = self.session.new_site_path
        locate.create_site(path, locate.empty_site(system))
        show_site(self.session, load_site(path))
        routes.edit(self.session, None)

    def body(self, width: int, height: int) -> list[Line]:
        offers = (
            ("d", "Try the demo plant, with healthy and faulty sample readings"),
            ("n", "Start a new site in US units (psi, gpm, ft)"),
            ("m", "Start a new site in metric units (bar, m3/h, m)"),
            ("^K", "Use the pump and pipe calculator, which needs no site"),
        )
        where = f"A new site is written to {self.session.new_site_path}."
        lines = [
            plain("No site is set up on this machine yet. Press a key (^ means Ctrl):"),
            [],
            *([(f"  {key:<4}", "key"), (text, "")] for key, text in offers),
            [],
            *paragraph(f"{where} To use one that exists, run: fielddiag --site PATH", width - 2),
        ]
        return [rule(width), *padded(indented(lines), height - 2), rule(width)]
