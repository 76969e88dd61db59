"""Opening one page from another. Pages are imported when first opened, to keep start-up short."""

from fielddiag._present.lines import Line, paragraph, plain
from fielddiag._site.locate import is_demo
from fielddiag._tui.page import TextPage
from fielddiag._tui.session import Session
from fielddiag._tui.visit import VisitInHand

_WAIT = [plain("Working...")]


def guide(session: Session, visit: VisitInHand) -> None:
    from fielddiag._tui.guide import GuidePage

    session.open(GuidePage(session, visit))


def chart(session: Session, visit: VisitInHand) -> None:
    def lines(width: int, height: int) -> list[Line]:
        from fielddiag._present.chart import pump_chart
        from fielddiag._present.chart_data import chart_json

        return (
            pump_chart(chart_json(visit.diagnosis.case), width, height)
            if visit.diagnosis
            else _WAIT
        )

    session.open(TextPage(session, f"{visit.tag} chart", lines))


def ledger(session: Session, visit: VisitInHand) -> None:
    def lines(width: int, _height: int) -> list[Line]:
        from fielddiag._present.text import band_lines, heading, ledger_lines
        from fielddiag._present.view import band_rows, ledger_rows

        if visit.diagnosis is None:
            return _WAIT
        case = visit.diagnosis.case
        assumed = [
            line for text in case.analysis.assumptions for line in paragraph(text, width, "- ")
        ]
        return [
            *ledger_lines(ledger_rows(case)),
            *heading("Assumed"),
            *(assumed or [plain("Nothing")]),
            *band_lines(band_rows(case)),
        ]

    session.open(TextPage(session, f"{visit.tag} ledger: from the curve to the gauge", lines))


def history(session: Session, tag: str) -> None:
    from fielddiag._tui.history import HistoryPage

    session.open(HistoryPage(session, tag))


def edit(session: Session, tag: str | None) -> None:
    from fielddiag._tui.edit import EditPage

    if session.site and is_demo(session.site):
        session.say("The demo cannot be changed. Run fielddiag without --demo to start a site.")
    else:
        session.open(session.kept(("edit", tag), lambda: EditPage(session, tag)))
