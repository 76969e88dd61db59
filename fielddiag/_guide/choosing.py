"""Choosing the next step: the most that can be learnt, safely, for the least effort."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from fielddiag._analysis.case import Case
from fielddiag._guide import safety
from fielddiag._guide.liquid import must_be_contained
from fielddiag._guide.questions import Question, Questions
from fielddiag._guide.state import MAKE_SAFE_ID, State
from fielddiag._guide.typed_readings import is_already_known
from fielddiag._inference.belief import Belief
from fielddiag._inference.effects import Indices
from fielddiag._inference.hypotheses import FIRST_CAUSE, HEALTHY, Chances
from fielddiag._plugin.steps import COMPLAINT, TYPED, Step

Members = NDArray[np.bool_]

SURE = 0.9
TELLING = 3.0
"""The odds by which answers must favour a cause for it to count as borne out."""
_KIND_KNOWN = 0.94
_WORTH_ASKING, _WORTH_OPENING = 0.007, 0.06
"""The least by which a step must be expected to lower the Brier score."""
_SHORT_GUIDE, _WORTH_A_GLANCE, _MINUTES_FOR_A_GLANCE = 5, 0.0015, 6
"""While the guide is still short, a quick look is worth taking for less: it finds second faults."""
_WORTH_CONFIRMING, _BEARS_OUT = 0.75, 0.14
"""From this chance, a cause gets a step of its own: one that gains this much against no fault."""
_EFFORT_POWER = 0.35
"""A technician minds the number of steps as well as their minutes, so effort grows slowly."""
_LIKELY_INSIDE, _LIKELY_IN_THE_PUMP, _MINUTES_TO_STRIP = 0.35, 0.7, 120
"""How sure a fault must be to show where something is opened; more so for a long job."""
_MAY_SPARE_A_STRIP = 0.002
"""Before a long job, a step outside is worth taking for as little as this."""
_USUALLY_SHOWS = 0.5
"""Cavitation sometimes marks an impeller, which is no reason to open a pump."""
_MOST_LOOKS, _MOST_STEPS = 15, 17
_MINUTES_TO_STOP, _MINUTES_TO_OPEN, _MINUTES_TO_ASK = 25, 60, 3
_MINUTES_TO_MOVE_A_VALVE = 8
"""It takes an operator, and upsets the plant."""
_LIVE = 150
"""How many of the likeliest hypotheses a step is judged on."""
_FIRST_LOOKS = ("source", "suction_lineup", "discharge_lineup")
_FIRST_LOOK_WORTH = 1.4
"""The level, the strainer and the valves are cheap to look at, and are wrong more often than any
prior here dares to say. They count for this much more; with little to go on, they come first."""
_READING_WITH_LITTLE = 3.0
"""With little to go on, a meter is less likely to be at hand: its worth is divided by this."""
_LITTLE_TO_GO_ON = 2
"""Fewer readings than this."""


def usable(
    questions: Questions, case: Case, state: State, asked: Mapping[str, str]
) -> list[Question]:
    """Every step that is safe, possible and not yet answered."""
    by_id, contained = questions.by_id, must_be_contained(case)
    # A typed answer counts only while its reading is there.
    done = {by_id[name].asks for name, choice in asked.items() if choice != TYPED}
    done |= {by_id[name].asks for name in asked if by_id[name].step.reading in case.values}
    # Two built-in steps may ask for one reading in different ways: it is asked for once.
    read = {by_id[name].step.reading for name, choice in asked.items() if choice != TYPED}
    read.discard(None)
    found = []
    for name, question in by_id.items():
        if name != question.asks or name in done or name in (COMPLAINT, MAKE_SAFE_ID):
            continue
        step = question.step
        if step.reading in read and question.origin.kind == "built-in":
            continue
        if safety.may_offer(step, case, state) and not is_already_known(step, case):
            found.append(
                by_id[question.contained] if contained and question.contained else question
            )
    return found


def leader(belief: Belief) -> int:
    """The likeliest cause."""
    return int(belief.by_cause[FIRST_CAUSE:].argmax()) + FIRST_CAUSE


def is_confirmed(belief: Belief, cause: int) -> bool:
    """It stands out, and an answer or a reading of its own has borne it out."""
    return belief.by_cause[cause] >= SURE and belief.borne_out(cause) >= TELLING


def next_question(
    belief: Belief, candidates: Sequence[Question], state: State, may_open: bool
) -> Question | None:
    answered = len(belief.told.answers)
    if answered >= _MOST_LOOKS:
        # Past this, only a look inside could still help.
        candidates = [question for question in candidates if question.step.opens]
    if answered >= _MOST_STEPS or not candidates:
        return None
    first = leader(belief)
    confirmed = is_confirmed(belief, first)
    live = np.argsort(-belief.shares)[:_LIVE]
    causes = np.arange(len(belief.table.causes))
    one, other = (each[live, None] == causes for each in belief.causes_of)
    members = one | (other & (causes >= FIRST_CAUSE))
    gains = _gains(belief, candidates, live, belief.shares[live], members)
    best = _best(belief, candidates, gains, state)
    if best is None and not confirmed and belief.by_cause[first] >= _WORTH_CONFIRMING:
        best = _confirming(belief, first, candidates, state)
    if best is None and not confirmed and belief.case.complaints and belief.healthy > 1 - SURE:
        best = _taking_the_complaint_as_true(belief, candidates, live, members, state)
    if best is None and may_open and not confirmed:
        best = _opening(belief, candidates, gains, state)
    if best is None and belief.by_cause[first] >= SURE:
        return _which_kind(belief, first, candidates, state)
    return best


def _opening(
    belief: Belief, candidates: Sequence[Question], gains: Sequence[float], state: State
) -> Question | None:
    """A look inside; or, before a long job, any lesser step that might yet spare it."""
    ranked = sorted(
        zip(candidates, gains, strict=True),
        key=lambda each: -each[1] / _effort(each[0].step, state),
    )
    inside = (q for q, gain in ranked if q.step.opens and gain >= _WORTH_OPENING)
    best = next((question for question in inside if _points_inside(question, belief)), None)
    if best and best.step.minutes >= _MINUTES_TO_STRIP:
        outside = (q for q, gain in ranked if not q.step.opens and gain >= _MAY_SPARE_A_STRIP)
        return next(outside, best)
    return best


def _taking_the_complaint_as_true(
    belief: Belief, candidates: Sequence[Question], live: Indices, members: Members, state: State
) -> Question | None:
    """Normal readings do not close a complaint: its likeliest causes each get a look first."""
    if len(belief.told.answers) >= _SHORT_GUIDE:
        return None
    if_faulty = np.where(live == HEALTHY, 0.0, belief.shares[live])
    return _best(belief, candidates, _gains(belief, candidates, live, if_faulty, members), state)


def _confirming(
    belief: Belief, cause: int, candidates: Sequence[Question], state: State
) -> Question | None:
    """Readings alone do not end the guide: one look must bear their cause out, if any can."""
    forms = np.array([belief.likeliest_form(cause), HEALTHY])
    own = [question for question in candidates if question.asks not in belief.signs.predicted]
    if not own:
        return None
    gains = _gains(belief, own, forms, np.ones(2), np.eye(2, dtype=bool))
    return _best(belief, own, [gain * (gain >= _BEARS_OUT) for gain in gains], state)


def _which_kind(
    belief: Belief, cause: int, candidates: Sequence[Question], state: State
) -> Question | None:
    """Where a cause's kinds have their own remedies, it is not enough to know the cause."""
    table = belief.table
    forms = np.flatnonzero(table.cause_of == cause)
    kinds = [table.forms[form].kind for form in forms]
    groups = np.array([i + 1 if kind and kind.remedy else 0 for i, kind in enumerate(kinds)])
    shares = belief.by_form[forms]
    if cause in belief.found or np.bincount(groups, shares).max() >= _KIND_KNOWN * shares.sum():
        return None
    gains = _gains(belief, candidates, forms, shares, groups[:, None] == np.unique(groups))
    return _best(belief, candidates, gains, state)


def _best(
    belief: Belief, candidates: Sequence[Question], gains: Sequence[float], state: State
) -> Question | None:
    """Of the steps that open nothing."""
    little = len(belief.observations) < _LITTLE_TO_GO_ON
    is_short = belief.told.steps_taken < _SHORT_GUIDE

    def worth(question: Question, gain: float) -> tuple[bool, float]:
        step = question.step
        if little and step.reading:
            gain /= _READING_WITH_LITTLE
        is_first_look = step.id in _FIRST_LOOKS
        gain *= _FIRST_LOOK_WORTH if is_first_look else 1.0
        return little and is_first_look, gain / _effort(step, state)

    def least(step: Step) -> float:
        is_quick = step.minutes <= _MINUTES_FOR_A_GLANCE and not _upsets_the_plant(step)
        return _WORTH_A_GLANCE if is_quick and is_short else _WORTH_ASKING

    worthwhile = [
        (worth(question, gain), question)
        for question, gain in zip(candidates, gains, strict=True)
        if gain >= least(question.step) and not question.step.opens
    ]
    return max(worthwhile, key=lambda each: each[0])[1] if worthwhile else None


def _moves_a_valve(step: Step) -> bool:
    return step.shuts_line or step.cuts_flow or step.adds_flow or step.shuts_discharge


def _upsets_the_plant(step: Step) -> bool:
    return step.stops_pump or step.releases_liquid or _moves_a_valve(step)


def _effort(step: Step, state: State) -> float:
    stopping = _MINUTES_TO_STOP if step.stops_pump and not state.halted else 0
    stopping += _MINUTES_TO_MOVE_A_VALVE * _moves_a_valve(step)
    return math.pow(
        step.minutes + stopping + step.opens * _MINUTES_TO_OPEN + _MINUTES_TO_ASK, _EFFORT_POWER
    )


def _gains(
    belief: Belief, candidates: Sequence[Question], live: Indices, shares: Chances, members: Members
) -> list[float]:
    """By candidate: how far its answer is expected to move the chances, as a sum of squares.

    That is what it takes off the Brier score. Unlike bits, it gives little for sorting out causes
    that are all unlikely. `members` says which of the causes each live hypothesis has.
    """
    signs, shares = belief.signs, shares / shares.sum()
    joint = belief.answers_expected([question.asks for question in candidates], live) * shares
    after = ((joint @ members) ** 2).sum(axis=1) / joint.sum(axis=1)
    by_step = np.add.reduceat(after, signs.starts) - ((shares @ members) ** 2).sum()
    gains = dict(zip(signs.starts.tolist(), by_step.tolist(), strict=True))
    return [gains[signs.rows[question.asks].start] for question in candidates]


def _points_inside(question: Question, belief: Belief) -> bool:
    """Nothing is opened only to rule a cause out: a fault must be likely to show there."""
    chances = belief.chances[belief.signs.rows[question.asks]]
    telling = chances >= TELLING * chances[:, [HEALTHY]]
    shows = (chances * telling).sum(axis=0) >= _USUALLY_SHOWS
    needed = _LIKELY_IN_THE_PUMP if question.step.minutes >= _MINUTES_TO_STRIP else _LIKELY_INSIDE
    return float(belief.shares[shows].sum()) >= needed
