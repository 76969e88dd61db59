"""One run of the app: the site, the stack of pages, and the keys that work everywhere."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from fielddiag._errors import InputError
from fielddiag._present.lines import Line, paragraph, plain
from fielddiag._records.drafts import Drafts
from fielddiag._site.site import Site
from fielddiag._tui.keys import NOT_ESCAPE, Key
from fielddiag._tui.page import Action, Page, key_lines, padded, title_line
from fielddiag._tui.worker import Worker
from fielddiag._units.display import System, Units

if TYPE_CHECKING:
    from fielddiag._workbench.bench import Workbench

SMALLEST = (76, 20)
_Result = TypeVar("_Result")
_Kept = TypeVar("_Kept", bound=Page)


class Session:
    def __init__(
        self,
        new_site_path: Path,
        display: System | None = None,
        with_plugins: bool = True,
        before_foreign_code: Callable[[], None] = lambda: None,
    ) -> None:
        self.new_site_path, self.display = new_site_path, display
        self._plugin_options = (with_plugins, before_foreign_code)
        self.site: Site | None = None
        self.drafts: Drafts | None = None
        self.bench: Workbench | None = None
        self.worker = Worker()
        self.pages: list[Page] = []
        self.message: Line = []
        self.when_ready: list[Callable[[], None]] = []
        self.is_over = False
        self.fatal: InputError | None = None
        self._started = False
        self._before_escape: list[Page] | None = None
        self._kept: dict[object, Any] = {}

    @property
    def units(self) -> Units:
        return self.site.units.shown_as(self.display) if self.site else Units(self.display or "us")

    def use_site(self, site: Site) -> None:
        if self.drafts is None or self.site is None or site.key != self.site.key:
            self.drafts = Drafts(site.key)
        self.site, self.bench = site, None
        if self._started:
            self.start()

    def start(self) -> None:
        self._started = True
        if (site := self.site) is None:
            return

        def load() -> "Workbench":
            from fielddiag._workbench.bench import Workbench, load_plugins

            site.pumps.check_all()
            return Workbench(site, load_plugins(site, *self._plugin_options))

        def ready(bench: "Workbench") -> None:
            if bench.site is self.site:
                self.bench, bench.units = bench, self.units
                self._refresh_pages()
                while self.when_ready:
                    self.when_ready.pop(0)()

        def failed(error: Exception) -> None:
            if not isinstance(error, InputError):
                raise error
            self.fatal, self.is_over = error, True

        self.worker.submit(load, ready, failed)

    def work(self, job: Callable[[], _Result], done: Callable[[_Result], None]) -> None:
        self.worker.submit(job, done, self._report)

    def safely(self, action: Callable[[], None]) -> None:
        """A fault in one action must not end the app and take the readings off the screen."""
        try:
            action()
        except Exception as error:
            self._report(error)

    def _report(self, error: Exception) -> None:
        if isinstance(error, InputError):
            self.say(str(error), "fail")
            return
        from fielddiag._records.log import log_path, start_log

        start_log().error("an action failed", exc_info=error)
        self.say(f"That failed ({type(error).__name__}). The details are in {log_path()}", "fail")

    def say(self, text: str, style: str = "bold") -> None:
        """Shown until the next key."""
        self.message = plain(text, style)

    def open(self, page: Page) -> None:
        self.pages = [*(each for each in self.pages if each is not page), page]
        page.shown()

    def kept(self, key: object, make: Callable[[], _Kept]) -> _Kept:
        """A page that is found again as it was left, so that Escape loses nothing."""
        if key not in self._kept:
            self._kept[key] = make()
        page: _Kept = self._kept[key]
        return page

    def forget(self, key: object) -> None:
        self._kept.pop(key, None)

    def back(self) -> None:
        if len(self.pages) > 1:
            self.pages = self.pages[:-1]
            self.pages[-1].shown()

    def close(self) -> None:
        self.worker.close(wait=3)
        if self.drafts:
            self.drafts.close()

    def _refresh_pages(self) -> None:
        for page in self.pages:
            page.shown()

    def _switch_units(self) -> None:
        self.display = "metric" if self.units.system == "us" else "us"
        if self.bench:
            self.bench.units = self.units
        self._refresh_pages()
        if self.site:
            bare = " and ".join(self.site.units.unit(kind).label for kind in ("pressure", "flow"))
            shown = "US" if self.display == "us" else "metric"
            self.say(f"Showing {shown} units. A bare number still means the site's {bare}.")

    def _quit(self) -> None:
        self.is_over = True

    def _help(self) -> None:
        from fielddiag._tui.help import help_page

        self.open(self.kept("help", lambda: help_page(self)))

    def _calculator(self) -> None:
        from fielddiag._tui.calculator import CalculatorPage

        self.open(self.kept("calculator", lambda: CalculatorPage(self)))

    def _actions(self) -> list[Action]:
        page, is_first = self.pages[-1], len(self.pages) == 1
        return [
            *page.actions(),
            Action("ctrl+k", "Calculator" * is_first, self._calculator),
            Action("ctrl+o", "Units", self._switch_units),
            *([] if is_first else [Action("escape", "Back", self.back)]),
            *([] if page.takes_free_text else [Action("?", "", self._help)]),
            Action("f1", "Help", self._help),
            Action("ctrl+q", "Quit", self._quit),
            Action("ctrl+c", "", self._quit),
        ]

    def press(self, key: Key) -> None:
        before, self._before_escape = self._before_escape, None
        if key.name == NOT_ESCAPE:
            self.pages = before or self.pages
            self.pages[-1].shown()
            return
        self.message = []
        if key.name == "escape":
            self._before_escape = self.pages
        for action in self._actions():
            if action.key == key.name.lower():
                action.run()
                return
        self.pages[-1].press(key)

    def draw(self, width: int, height: int) -> list[Line]:
        if width < SMALLEST[0] or height < SMALLEST[1]:
            text = f"The window is too small: {width}x{height}. Make it 80x24. Ctrl+Q quits."
            return padded(paragraph(text, width), height)
        page = self.pages[-1]
        bottom = key_lines(self._actions(), width)
        body = padded(page.body(width, height - 1 - len(bottom)), height - 1 - len(bottom))
        if self.message:
            text, style = self.message[0]
            said = paragraph(text, width - 1, " ", style)[:5]
            body[-len(said) :] = said
        return [title_line(page.title(), page.status(), width), *body, *bottom]
