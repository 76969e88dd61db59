"""How the guide ends: the cause, what to do in order, and what should be read afterwards."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fielddiag._analysis.case import Case
from fielddiag._analysis.readings import resolved
from fielddiag._diagnosis.ranking import MORE_LIKELY_THAN_NOT, Ranked, Ranking
from fielddiag._errors import inert
from fielddiag._guide.choosing import SURE, TELLING, is_confirmed
from fielddiag._hydraulics.system import operating_flows
from fielddiag._inference.belief import Belief
from fielddiag._plugin.causes import COMPLAINTS, OPINIONS
from fielddiag._units.catalogue import KINDS
from fielddiag._units.parse import Typed

MAY_BE_SOUND = 0.15
_A_RIVAL = 0.05
_SECOND_FAULT = 0.7
_EXPLAINS = 0.15
"""A cause that gives a complaint less often than this does not account for it."""
NOTHING_FITS = (
    "Still open: no cause fits. Check the units of each reading, the tag and the curve, "
    "and read again."
)
_SHOWN = (("discharge", "pressure"), ("suction", "pressure"), ("flow", "flow"), ("amps", "current"))
_KEPT = ("suction", "level", "temperature", "suction_stopped", "discharge_stopped", "gauge_height")


class Fix(NamedTuple):
    steps: tuple[str, ...]
    expect: str | None


def conclusion(belief: Belief, ranking: Ranking, may_be_sound: bool) -> tuple[str, Fix | None]:
    causes = ranking.causes
    if not causes or not (ranking.fits or is_confirmed(belief, causes[0].place)):
        return NOTHING_FITS, None
    first = causes[0]
    if first.chance >= SURE and belief.borne_out(first.place) < 1 / TELLING:
        return (
            f"Still open: the readings point to {first.name}, but the answers do not. "
            "Check the site file and the readings."
        ), None
    rivals = belief.healthy >= MAY_BE_SOUND or any(each.chance >= _A_RIVAL for each in causes[1:])
    if first.chance >= SURE or (first.chance >= MORE_LIKELY_THAN_NOT and not rivals):
        return _concluded(belief, [first, *(c for c in causes[1:2] if c.chance >= _SECOND_FAULT)])
    if first.chance < _A_RIVAL and not may_be_sound:
        return "Still open: something is wrong, and no cause has been found for it.", None
    still_open = [cause.title for cause in causes if cause.chance >= _A_RIVAL] or [first.title]
    if may_be_sound and belief.healthy >= MAY_BE_SOUND:
        still_open.insert(0 if belief.healthy > first.chance else 1, "no fault at all")
    if first.chance <= belief.healthy:
        return f"Still open: {'; '.join(still_open)}.", None
    fix = _fix(belief, [first])
    return f"Still open: {'; '.join(still_open)}. For the first: {_in_words(fix)}", fix


def _concluded(belief: Belief, causes: Sequence[Ranked]) -> tuple[str, Fix]:
    confirmed = all(
        each.place in belief.found or is_confirmed(belief, each.place) for each in causes
    )
    how_sure = "Conclusion" if confirmed else "Most likely, but not certain"
    names = [each.name if place else each.title for place, each in enumerate(causes)]
    names = [f"{n} ({c.kind})" if c.kind else n for n, c in zip(names, causes, strict=True)]
    measured = [
        f"{inert(belief.found[c.place].reason)}." for c in causes if c.place in belief.found
    ]
    fix = _fix(belief, causes)
    return " ".join([f"{how_sure}: {', and '.join(names)}.", *measured, _in_words(fix)]), fix


def _in_words(fix: Fix) -> str:
    return " ".join([*fix.steps, *filter(None, [fix.expect])])


def _fix(belief: Belief, causes: Sequence[Ranked]) -> Fix:
    steps = dict.fromkeys(step for cause in causes for step in cause.steps)
    described = (belief.table.causes[cause.place] for cause in causes)
    signs = [inert(each.afterwards) for each in described if each and each.afterwards]
    expect = " ".join(filter(None, [should_read(belief.case), *signs]))
    return Fix((*steps, *_left_over(belief, causes)), expect or None)


def _left_over(belief: Belief, causes: Sequence[Ranked]) -> Iterator[str]:
    """A fault that was plain to see is not dropped because another cause came first."""
    forms = [belief.likeliest_form(cause.place) for cause in causes]
    for name in sorted(belief.case.complaints & COMPLAINTS.keys() - OPINIONS):
        if belief.signs.complaints[name][forms].max() < _EXPLAINS:
            yield f"See to this too, since it may be a second fault: {COMPLAINTS[name].lower()}."


def should_read(case: Case) -> str | None:
    """What a sound pump would show here: its usual readings, or where it meets its system."""
    comparison = case.analysis.comparison
    usual = dict(comparison.usual.values) if comparison else {}
    if "discharge" not in usual:
        usual = _by_the_curve(case) | usual
    parts = [f"{name} {case.show(usual[name], kind)}" for name, kind in _SHOWN if name in usual]
    return f"Afterwards it should read about: {', '.join(parts)}." if parts else None


def _by_the_curve(case: Case) -> dict[str, float]:
    analysis = case.analysis
    if not analysis.reference.gives_head_at_a_flow:
        return {}
    usual = analysis.comparison.usual.parsed if analysis.comparison else {}
    kept = {name: each for name, each in {**case.readings.parsed, **usual}.items() if name in _KEPT}

    def with_flow(flow: float | None) -> Case:
        typed = {"flow": Typed(flow, "", KINDS["flow"].units["m3/s"])} if flow else {}
        readings = resolved(case.pump, kept | typed, case.atmosphere)
        return case.with_readings(readings._replace(gauge_height=case.readings.gauge_height))

    sound = with_flow(None).analysis
    meetings = operating_flows(sound.curve, sound.system_curve) if sound.system_curve else None
    if meetings == ():
        return {}
    flow = meetings[-1] if meetings else sound.curve.duty_flow
    discharge = with_flow(flow).analysis.discharge.expected
    return {"flow": flow} | ({} if discharge is None else {"discharge": discharge})
