"""Choosing the next step: the most that can be learnt, safely, for the least effort."""

from collections.abc import Mapping, Sequence
from itertools import compress

from fielddiag._diagnosis.case import Case
from fielddiag._diagnosis.hypotheses import FIRST_CAUSE, HEALTHY
from fielddiag._diagnosis.questions import COMPLAINT, Question
from fielddiag._diagnosis.ranking import Belief, Ranked
from fielddiag._diagnosis.safety import may_shut_discharge

SURE = 0.9
_ENOUGH = 0.98
"""A few more minutes of looking cost less than the wrong repair."""
_WORTH_ASKING, _WORTH_OPENING = 0.04, 0.1
"""In bits."""
_HELD_BACK, _LIKELY_INSIDE = 0.15, 0.5
_TELLING = 3.0
_MOST_STEPS = 15


def _may_offer(question: Question, case: Case, in_danger: bool) -> bool:
    step = question.step
    if step.id == COMPLAINT or (step.reading and _has_reading(step.reading, case)):
        return False
    return not step.shuts_discharge or (may_shut_discharge(case) and not in_danger)


def _has_reading(name: str, case: Case) -> bool:
    if name == "speed":
        return case.analysis.speed.source == "measured"
    if name == "power":
        return case.analysis.power is not None
    return name in case.readings or (name == "sg" and "density" in case.readings)


def is_confirmed(belief: Belief) -> bool:
    """One cause stands out, and an answer or a reading of its own has borne it out."""
    leader = int(belief.shares.argmax())
    stands_out = leader >= FIRST_CAUSE and belief.shares[leader] >= SURE
    return stands_out and belief.borne_out(leader) >= _TELLING


def next_question(
    belief: Belief, asked: Mapping[str, str], troubled: bool, in_danger: bool
) -> Question | None:
    case, questions = belief.case, belief.catalogue.questions
    if case.analysis.head.measured is None and not asked and not troubled:
        return questions.by_id[COMPLAINT]
    usable = [
        question.step.id not in asked and _may_offer(question, case, in_danger)
        for question in questions.by_id.values()
    ]
    every = list(questions.by_id.values())
    if not troubled:
        # Nothing points to a fault, so ask only for what would show the pump healthy.
        wanted = (q for q in compress(every, usable) if q.step.reading == "flow")
        return next(wanted, None) if case.analysis.doubt else None
    if (is_confirmed(belief) and belief.shares.max() >= _ENOUGH) or len(
        belief.answered
    ) >= _MOST_STEPS:
        return None
    shares, leader = belief.shares.copy(), int(belief.shares.argmax())
    if leader >= FIRST_CAUSE and shares[leader] >= SURE:
        # The readings alone have convinced the ranker. Look as if they were less sure.
        shares[leader] = 0
        shares *= _HELD_BACK / shares.sum()
        shares[leader] = 1 - _HELD_BACK
    gains = questions.gains(shares)
    scored = list(
        compress(
            zip((gains / questions.effort).tolist(), gains.tolist(), every, strict=True), usable
        )
    )
    outside = [each for each in scored if not each[2].step.opens]
    candidates = [each for each in outside if each[1] >= _WORTH_ASKING]
    if not candidates and not is_confirmed(belief):
        opening = [each for each in scored if each[2].step.opens and each[1] >= _WORTH_OPENING]
        candidates = [each for each in opening if _points_inside(each[2], belief)]
    return max(candidates, key=lambda each: each[0])[2] if candidates else None


def _points_inside(question: Question, belief: Belief) -> bool:
    """Nothing is opened only to rule a cause out: a fault must be likely to show there."""
    chances = question.chances
    shows = (chances >= _TELLING * chances[:, [HEALTHY]]).any(axis=0)
    return float(belief.shares[shows].sum()) >= _LIKELY_INSIDE


def conclusion(belief: Belief, causes: Sequence[Ranked], fits: bool) -> str:
    """How the guide ends."""
    first = causes[0]
    if not fits:
        return "Still open: no single cause fits. Check the curve and the gauges, and read again."
    if first.share >= SURE and belief.borne_out(int(belief.shares.argmax())) < 1 / _TELLING:
        return (
            f"Still open: the readings point to {first.name}, but the answers do not. "
            "Check the site file's curve and the readings."
        )
    rivals = belief.healthy >= 0.15 or any(cause.share >= 0.05 for cause in causes[1:])
    if first.share >= SURE or (first.share >= 0.5 and not rivals):
        how_sure = "Conclusion" if is_confirmed(belief) else "Most likely, but not certain"
        return f"{how_sure}: {first.title}. {first.remedy}"
    still_open = [cause.title for cause in causes if cause.share >= 0.05] or [first.title]
    if belief.healthy >= 0.15:
        still_open.insert(0 if belief.healthy > first.share else 1, "no fault at all")
    remedy = f" For the first: {first.remedy}" if first.share > belief.healthy else ""
    return f"Still open: {'; '.join(still_open)}.{remedy}"
