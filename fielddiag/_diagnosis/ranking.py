"""From chances to a list that a technician can read: evidence, size and remedy."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fielddiag._diagnosis.catalogue import Catalogue
from fielddiag._diagnosis.clues import Failures, checked_text
from fielddiag._diagnosis.evidence import Evidence
from fielddiag._errors import inert
from fielddiag._guard import Failure
from fielddiag._guide.choosing import TELLING, is_confirmed, leader
from fielddiag._guide.safety import safe_remedy
from fielddiag._guide.state import State
from fielddiag._inference.belief import Belief
from fielddiag._inference.hypotheses import FIRST_CAUSE, HEALTHY, UNEXPLAINED
from fielddiag._inference.parameters import CONTRADICTED, SEVERITIES
from fielddiag._plugin import view
from fielddiag._plugin.causes import Kind
from fielddiag._plugin.steps import COMPLAINT

MORE_LIKELY_THAN_NOT, _LIKELY, _POSSIBLE = 0.5, 2 / 3, 0.08
_WORTH_SHOWING, _WORTH_A_PLACE, _PLACES, _MOST_SHOWN = 0.02, 0.001, 3, 6
"""Shares of the chance of any fault: for a cause to be listed, and to be among the first three."""
_AS_A_SECOND_FAULT, _ONCE_NARROWED, _MANY_ANSWERS = 0.1, 0.008, 4
"""A cause that does not fit by itself is listed only from this chance, as one of two. Once the
answers have narrowed things down, the list has room for less."""
_ALIKE_WITHIN, _TOLD_APART = 8.0, 2.5
"""Odds: from the readings, and from the answers."""
_KIND_NAMED = 0.5


class Ranked(NamedTuple):
    id: str
    title: str
    chance: float
    likelihood: str
    support: tuple[str, ...]
    against: tuple[str, ...]
    size: str | None
    steps: tuple[str, ...]
    """Of its remedy, in order."""
    alike: tuple[str, ...]
    """The ids of causes that nothing so far tells from this one."""
    kind: str | None
    place: int
    """Among the causes that are weighed."""

    @property
    def remedy(self) -> str:
        return " ".join(self.steps)

    @property
    def name(self) -> str:
        """The title as it stands inside a sentence."""
        return self.title if self.title[1:2].isupper() else self.title[:1].lower() + self.title[1:]


class Ranking(NamedTuple):
    causes: tuple[Ranked, ...] = ()
    fits: bool = True
    """False where neither one cause nor two explain the readings."""
    one_is_enough: bool = True


def rank(
    catalogue: Catalogue, belief: Belief, seen: view.Case, state: State, failures: Failures
) -> Ranking:
    possible = belief.told.odds[belief.table.cause_of] > 0
    possible[UNEXPLAINED] = False
    fitting = possible & (belief.misfit < CONTRADICTED)
    fits_alone = set(belief.table.cause_of[fitting].tolist())
    as_pair = belief.weighed[1].misfit.min() < CONTRADICTED if belief.weighed[1:] else False
    fits = bool(fits_alone or as_pair) and belief.shares[UNEXPLAINED] < MORE_LIKELY_THAN_NOT
    shown = _shown(belief, fits_alone, fits)
    if not shown:
        return Ranking((), fits, bool(fits_alone))
    labels = {c.id: c.label for c in catalogue.questions.by_id[COMPLAINT].step.choices}
    one_is_enough = shown[0] in fits_alone or (shown[0] in belief.found and bool(fits_alone))
    rivals = [index for index in shown if index in fits_alone]
    alike = _alike(belief, rivals) if fits and shown[0] in fits_alone else []
    evidence = Evidence(belief, shown, labels)
    ids = {index: catalogue.causes[index - FIRST_CAUSE][0].id for index in shown}
    ranked = []
    for index in shown:
        cause, chance = catalogue.causes[index - FIRST_CAUSE][0], float(belief.by_cause[index])
        kind = _kind(belief, index)
        clue = belief.told.clues.get(index)
        remedy = (clue.remedy if clue else "") or (kind.remedy if kind else cause.remedy)
        believed = fits or belief.borne_out(index) >= TELLING
        word = "likely" if chance >= _LIKELY and believed else "possible"
        ranked.append(
            Ranked(
                cause.id,
                inert(cause.title),
                chance,
                word if chance >= _POSSIBLE else "unlikely",
                *evidence.of(index),
                _size(catalogue, belief, seen, index, failures) if index in fits_alone else None,
                tuple(safe_remedy(inert(remedy), belief.case, state)),
                tuple(ids[other] for other in alike if other != index) if index in alike else (),
                inert(kind.title) if kind else None,
                index,
            )
        )
    return Ranking(tuple(ranked), fits, one_is_enough)


def _shown(belief: Belief, fits_alone: set[int], fits: bool) -> list[int]:
    """A cause that the readings contradict is left out, unless the answers bear it out."""
    chances = belief.by_cause.tolist()
    any_fault = max(1 - chances[HEALTHY] - chances[UNEXPLAINED], 1e-9)
    shown: list[int] = []
    narrowed = len(belief.told.answers) >= _MANY_ANSWERS or is_confirmed(belief, leader(belief))
    as_second = _ONCE_NARROWED if narrowed else _AS_A_SECOND_FAULT
    for index in sorted(range(FIRST_CAUSE, len(chances)), key=lambda each: -chances[each]):
        least = any_fault * (_WORTH_SHOWING if len(shown) >= _PLACES else _WORTH_A_PLACE)
        if chances[index] <= least or len(shown) == _MOST_SHOWN:
            break
        one_of_two = fits and chances[index] >= as_second
        borne_out = chances[index] >= _POSSIBLE and belief.borne_out(index) >= TELLING
        if index in fits_alone or index in belief.found or one_of_two or borne_out:
            shown.append(index)
    return shown


def _kind(belief: Belief, cause: int) -> Kind | None:
    """Where it is known well enough, and changes what to do."""
    form = belief.likeliest_form(cause)
    kind = belief.table.forms[form].kind
    known = (
        cause not in belief.found and belief.by_form[form] >= _KIND_NAMED * belief.by_cause[cause]
    )
    return kind if kind and kind.remedy and known else None


def _alike(belief: Belief, shown: Sequence[int]) -> list[int]:
    if not belief.observations or belief.found:
        return []
    first, *_ = forms = [belief.likeliest_form(cause) for cause in shown]
    by_readings, by_answers = belief.by_readings, belief.by_signs
    alike = [
        cause
        for cause, form in zip(shown, forms, strict=True)
        if by_readings[form] * _ALIKE_WITHIN > by_readings[first]
        and 1 / _TOLD_APART < by_answers[form] / by_answers[first] < _TOLD_APART
        and belief.told.odds[cause] * _ALIKE_WITHIN > belief.told.odds[shown[0]]
        and belief.by_cause[cause] * _ALIKE_WITHIN > belief.by_cause[shown[0]]
    ]
    return alike if len(alike) > 1 else []


def _size(
    catalogue: Catalogue, belief: Belief, seen: view.Case, index: int, failures: Failures
) -> str | None:
    """The severity that fits, in the cause's own words."""
    sized = any(each.name.endswith(("head", "discharge", "power")) for each in belief.observations)
    if not belief.weighed or not sized or index in belief.found:
        return None
    table, trials = belief.table, belief.weighed[0].predicted.trials
    form = belief.likeliest_form(index)
    start, count = trials.starts[form], len(trials.weight) // len(table.samples)
    span = slice(start, start + count * len(table.forms[form].models))
    weights = belief.by_trial[0][span].reshape(-1, count) + 1e-300
    best = int(weights.sum(axis=1).argmax())
    sampled = table.samples[table.forms[form].models[best]]
    if sampled.model.size is None:
        return None
    severities = sampled.severities[trials.columns[0][:count] % SEVERITIES]
    severity = float(np.dot(weights[best], severities) / weights[best].sum())
    cause, origin = catalogue.causes[index - FIRST_CAUSE]
    try:
        arguments = (sampled.model.size, seen, severity)
        size = catalogue.guard.call((cause.id, "size"), origin, checked_text, *arguments)
    except Failure as failure:
        failures.append((cause.title, str(failure)))
        return None
    return f"{size[:1].upper()}{size[1:]} would explain this" if size else None
