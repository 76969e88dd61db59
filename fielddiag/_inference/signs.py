"""The chance of each answer and each complaint under each hypothesis."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fielddiag._inference.effects import Indices
from fielddiag._inference.hypotheses import FIRST_CAUSE, HEALTHY, UNEXPLAINED, Chances, Hypotheses
from fielddiag._inference.parameters import MISTAKEN
from fielddiag._inference.symptoms import PREDICTED_STEPS, SYMPTOMS
from fielddiag._plugin.causes import Cause, Kind
from fielddiag._plugin.steps import ONSET, Step

_ODD_IF_UNEXPLAINED = 0.1
"""The chance that something unmodelled gives an answer other than the normal one."""
_AN_EVEN_QUESTION = 0.3
"""An answer this common with nothing wrong, such as "gradually", is no sign that adds up."""
_COMPLAINT_IF_UNEXPLAINED = 0.05
"""The chance of each complaint under what no cause models."""
_TAKES_BOTH = ("standby_swap",)
"""With two faults, the trouble is gone only if both are."""
SEEN_IN = {
    "hot_bearing": {("bearing_heat", "yes"): 25.0},
    "seal_leak": {("seal_drip", "leaking"): 40.0},
    "surging": {("needle", "yes"): 12.0},
    "noise": {("listen", "gravel"): 4.0, ("listen", "rubbing"): 4.0, ("vibration", "yes"): 2.0},
}
"""By complaint: answers that tell of the same thing, and by how much it raises their odds. The
operator and the technician who see one leak are not two pieces of evidence."""


def with_mistakes(true: Chances, choices: int | Indices) -> Chances:
    return (1 - MISTAKEN) * true + MISTAKEN * (1 - true) / (choices - 1)


@dataclass(frozen=True, eq=False)
class SignTable:
    """A row for each choice of each step, and a column for each form."""

    hypotheses: Hypotheses
    rows: Mapping[str, slice]
    true: Chances
    complaints: Mapping[str, Chances]
    built_in: frozenset[str]
    """The steps whose ids no plugin has taken for something else."""
    places: Mapping[tuple[str, str], int]
    """The row of each of their choices."""

    @cached_property
    def predicted(self) -> frozenset[str]:
        """The steps whose answers come from the models."""
        return self.built_in.intersection(PREDICTED_STEPS)

    @cached_property
    def starts(self) -> Indices:
        return np.array(sorted({rows.start for rows in self.rows.values()}))

    @cached_property
    def _choices(self) -> Indices:
        counts = np.diff(self.starts, append=len(self.true))
        return np.repeat(counts, counts)[:, None]

    @cached_property
    def of_singles(self) -> Chances:
        return with_mistakes(self.true, self._choices)

    @cached_property
    def true_with_pairs(self) -> Chances:
        return np.hstack([self.true, self.together(*self.hypotheses.pairs)])

    def of_choice(self, step: str, choice: str) -> Chances:
        """By form."""
        row = self.places.get((step, choice))
        return np.zeros(self.true.shape[1]) if row is None else self.true[row]

    def together(self, first: Indices, second: Indices) -> Chances:
        """With two faults, a sign shows if either gives it."""
        one, other, usual = self.true[:, first], self.true[:, second], self.true[:, [HEALTHY]]
        either = 1 - (1 - one) * (1 - other) / np.maximum(1 - usual, 1e-6)
        either = np.where(usual > _AN_EVEN_QUESTION, (one + other) / 2, np.clip(either, 0, 1))
        either[:, first == HEALTHY] = other[:, first == HEALTHY]
        for rows in (self.rows[step] for step in _TAKES_BOTH if step in self.built_in):
            either[rows] = np.where(first == HEALTHY, 1, one[rows]) * other[rows]
        normal = np.append(self.starts[1:], len(self.true)) - 1
        either[normal] = 0
        odd = np.add.reduceat(either, self.starts)
        either /= np.repeat(np.maximum(odd, 1), self._choices[self.starts, 0], axis=0)
        either[normal] = np.maximum(1 - odd, 0)
        return either

    def as_answered(
        self, true: Chances, symptoms: Sequence[Chances], complaints: Sequence[str]
    ) -> Chances:
        """The causes' own signs, with those of the pump's state, and with mistakes."""
        true = true.copy()
        for symptom, present in zip(SYMPTOMS, symptoms, strict=False):
            for step, chances in symptom.signs.items():
                for choice, chance in chances.items() if step in self.built_in else ():
                    normal = self.rows[step].stop - 1
                    moved = true[normal] * chance * present
                    true[self.places[step, choice]] += moved
                    true[normal] -= moved
        for name in complaints:
            for (step, choice), odds in SEEN_IN.get(name, {}).items():
                if step in self.built_in:
                    true[self.places[step, choice]] *= odds
                    true[self.rows[step]] /= true[self.rows[step]].sum(axis=0)
        return with_mistakes(true, self._choices)


def sign_table(
    table: Hypotheses,
    steps: Sequence[Step],
    complaints: Sequence[str],
    ignored: Mapping[str, frozenset[str]],
) -> SignTable:
    """`ignored` gives, by cause, the steps and complaints whose ids mean something else to it."""
    forms = [(table.causes[form.cause], form.kind) for form in table.forms[FIRST_CAUSE:]]
    rows, blocks = {}, list[Chances]()
    for step in steps:
        given = [_signs(step, c, kind, ignored.get(c.id, frozenset())) for c, kind in forms if c]
        no_sign = _chances(step, {})
        own = [_chances(step, signs) if signs else no_sign for signs in given]
        share = _ODD_IF_UNEXPLAINED / (len(step.choices) - 1)
        anything = {choice.id: choice.otherwise or share for choice in step.choices[:-1]}
        start = sum(map(len, blocks))
        rows[step.id] = slice(start, start + len(step.choices))
        blocks.append(np.array([no_sign, _chances(step, anything), *own]).T)
    stated = {}
    for name in complaints:
        stated[name] = np.zeros(len(table.forms))
        stated[name][UNEXPLAINED] = _COMPLAINT_IF_UNEXPLAINED
        stated[name][FIRST_CAUSE:] = [
            _complaint(name, cause, kind) for cause, kind in forms if cause
        ]
    built_in = frozenset(rows).difference(*ignored.values())
    places = {
        (step.id, choice.id): row
        for step in steps
        if step.id in built_in
        for row, choice in enumerate(step.choices, rows[step.id].start)
    }
    return SignTable(table, rows, np.vstack(blocks), stated, built_in, places)


def _complaint(name: str, cause: Cause, kind: Kind | None) -> float:
    return ((kind.complaints if kind else None) or cause.complaints).get(name, 0.0)


def _signs(
    step: Step, cause: Cause, kind: Kind | None, ignored: frozenset[str]
) -> dict[str, float]:
    signs: Mapping[str, float] = {"gradual": cause.gradual} if step.id == ONSET else {}
    if step.id not in ignored:
        signs = (kind.signs if kind else {}).get(step.id, cause.signs.get(step.id, signs))
    return {**signs, **{c.id: c.signs[cause.id] for c in step.choices if cause.id in c.signs}}


def _chances(step: Step, given: Mapping[str, float]) -> list[float]:
    """Choices that are not given keep their usual chance, as far as there is any left."""
    *odd, normal = step.choices
    left = max(1 - sum(given.values()), 0.0)
    usual = {choice.id: choice.otherwise for choice in odd if choice.id not in given}
    if normal.id in given and usual and not sum(usual.values()):
        usual = dict.fromkeys(usual, 1.0)
    whole = sum(usual.values())
    scale = left / whole if whole and (whole > left or normal.id in given) else 1.0
    chances = [given.get(choice.id, scale * usual.get(choice.id, 0.0)) for choice in odd]
    chances = [chance / max(sum(chances), 1.0) for chance in chances]
    return [*chances, max(1 - sum(chances), 0.0)]
