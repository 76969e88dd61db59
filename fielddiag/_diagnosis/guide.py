"""Choosing the next step: the most that can be learnt, safely, for the least effort."""

from collections.abc import Mapping, Sequence

from fielddiag._diagnosis.case import Case
from fielddiag._diagnosis.hypotheses import FIRST_CAUSE, HEALTHY
from fielddiag._diagnosis.questions import COMPLAINT, Question
from fielddiag._diagnosis.ranking import Belief, Ranked
from fielddiag._diagnosis.safety import may_shut_discharge

SURE = 0.9
_WORTH_ASKING, _WORTH_ASKING_BEFORE_OPENING = 0.03, 0.05
"""In bits."""
_TELLING = 3.0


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
    if leader < FIRST_CAUSE or belief.shares[leader] < SURE:
        return False
    clue = belief.clues.get(leader)
    return bool(clue and clue.odds >= _TELLING**2) or any(
        answer.step != COMPLAINT and answer.chances[leader] >= _TELLING * answer.chances[HEALTHY]
        for answer in belief.answered
    )


def next_question(
    belief: Belief, asked: Mapping[str, str], troubled: bool, in_danger: bool
) -> Question | None:
    case, questions = belief.case, belief.catalogue.questions
    if case.analysis.head.measured is None and not asked and not troubled:
        return questions.by_id[COMPLAINT]
    gains = questions.gains(belief.shares)
    open_ones = [
        (worth, gain, question)
        for question, gain, worth in zip(
            questions.by_id.values(),
            gains.tolist(),
            (gains / questions.effort).tolist(),
            strict=True,
        )
        if question.step.id not in asked and _may_offer(question, case, in_danger)
    ]
    if not troubled:
        # Nothing points to a fault, so ask only for what would show the pump healthy.
        wanted = (q for _, _, q in open_ones if q.step.reading == "flow")
        return next(wanted, None) if case.analysis.doubt else None
    if is_confirmed(belief):
        return None
    leader = int(belief.shares.argmax())
    if leader >= FIRST_CAUSE and belief.shares[leader] >= SURE:
        worthwhile = [each for each in open_ones if _confirms(each[2], leader)]
    else:
        worthwhile = [each for each in open_ones if each[1] >= _WORTH_ASKING]
    outside = [each for each in worthwhile if not each[2].step.opens]
    if (
        any(gain >= _WORTH_ASKING_BEFORE_OPENING for _, gain, _ in outside)
        or belief.shares[leader] >= SURE
    ):
        worthwhile = outside or worthwhile
    return max(worthwhile, key=lambda each: each[0])[2] if worthwhile else None


def _confirms(question: Question, candidate: int) -> bool:
    chances = question.chances
    return bool((chances[:, candidate] >= _TELLING * chances[:, HEALTHY]).any())


def conclusion(belief: Belief, causes: Sequence[Ranked], fits: bool) -> str:
    """How the guide ends."""
    first = causes[0]
    if not fits:
        return "Still open: no single cause fits. Check the curve and the gauges, and read again."
    if first.share >= SURE:
        how_sure = "Conclusion" if is_confirmed(belief) else "Most likely, but not confirmed"
        return f"{how_sure}: {first.title}. {first.remedy}"
    still_open = [cause.title for cause in causes if cause.share >= 0.05] or [first.title]
    if belief.healthy >= 0.15:
        still_open.insert(0 if belief.healthy > first.share else 1, "no fault at all")
    remedy = f" For the first: {first.remedy}" if first.share > belief.healthy else ""
    return f"Still open: {'; '.join(still_open)}.{remedy}"
