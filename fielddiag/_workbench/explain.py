"""A cause, step or check laid out for a pump engineer to audit, from the data that it runs on."""

import ast
import inspect
import re
import sys
from collections.abc import Iterator
from types import ModuleType
from typing import NamedTuple

from fielddiag._diagnosis.catalogue import Catalogue
from fielddiag._errors import InputError, inert, quoted, suggest
from fielddiag._guard import Origin
from fielddiag._guide import safety
from fielddiag._inference.effects import NAMES, Sampled
from fielddiag._inference.hypotheses import FIRST_CAUSE, HEALTHY
from fielddiag._inference.parameters import MISTAKEN
from fielddiag._inference.symptoms import SYMPTOMS
from fielddiag._plugin.steps import COMPLAINT
from fielddiag.api import Cause, Check, Effect, Kind, Step

_STANDS_OUT = 0.1
"""A sign is listed where it differs by this much from a sound pump's."""
_COMMENT = re.compile(r"\s#\s*(.*)$")
_DECLARATIONS = {
    "opens": "Opens something, so it starts with lock-out and is offered last",
    "stops_pump": "Stops the pump",
    "needs_running": "Needs the pump running: not offered once it has been stopped for safety",
    "releases_liquid": "Lets liquid out: by the site's procedure, if that is hazardous or flashes",
    "cuts_flow": "Cuts the flow: only where enough is known to be flowing",
    "adds_flow": "Opens a valve or starts a pump: not while this one may be dry or dead-headed",
    "shuts_line": "Shuts a line: only where enough is known to be going forward",
    "shuts_discharge": "Shuts the discharge: only where the site allows it, on a harmless liquid",
}


class Section(NamedTuple):
    title: str
    lines: list[str]


def index(catalogue: Catalogue) -> dict[str, list[tuple[str, str]]]:
    """By kind: each id, with its title."""
    steps = (q.step for name, q in catalogue.questions.by_id.items() if name == q.asks)
    return {
        "cause": [(cause.id, inert(cause.title)) for cause, _ in catalogue.causes],
        "step": [(step.id, inert(step.prompt)) for step in steps],
        "check": [(check.id, inert(check.title)) for check, _ in catalogue.checks],
    }


def explain(catalogue: Catalogue, name: str, kind: str | None = None) -> list[Section]:
    """Of everything that has this id, unless `kind` says which."""
    name, sections = name.strip().casefold().replace("-", "_"), list[Section]()
    for place, (cause, origin) in enumerate(catalogue.causes, FIRST_CAUSE):
        if cause.id == name and kind in (None, "cause"):
            sections += _of_cause(catalogue, cause, origin, place)
    if (question := catalogue.questions.by_id.get(name)) and kind in (None, "step"):
        sections += _of_step(catalogue, question.step, question.asks)
    for check, origin in catalogue.checks:
        if check.id == name and kind in (None, "check"):
            sections += _of_check(check, origin)
    if not sections:
        known = [each for listed in index(catalogue).values() for each, _ in listed]
        nearest = suggest(name, known).partition("Accepted")[0]
        message = f"no cause, step or check {quoted(name)}. {nearest}'fielddiag explain' lists them"
        raise InputError(message, field="explain")
    return [Section(inert(title), list(map(inert, lines))) for title, lines in sections if lines]


def _of_cause(catalogue: Catalogue, cause: Cause, origin: Origin, place: int) -> Iterator[Section]:
    module, table = _home_of(cause, origin), catalogue.questions.signs.hypotheses
    yield Section(
        f"Cause {cause.id}: {cause.title}", _described(module) or [f"From {origin.name}."]
    )
    common = (
        f"Prior {cause.prior:g}, where an ordinary cause has 1. Gradual {cause.gradual:.0%} of "
        "the time."
    )
    yield Section("Numbers", [common, *_numbers(module)])
    forms = [form for form in table.forms if form.cause == place]
    models = [_model(table.samples[model]) for form in forms for model in form.models]
    yield Section("What it changes, from its least severity to its most", models)
    labels = {c.id: c.label for c in catalogue.questions.by_id[COMPLAINT].step.choices}
    complaints = sorted(cause.complaints.items(), key=lambda each: -each[1])
    yield Section("Complaints", [f"{chance:.0%}  {labels[name]}" for name, chance in complaints])
    yield Section("Signs", _signs(catalogue, cause, cause))
    for kind in (form.kind for form in forms if form.kind):
        remedy = [f"Remedy: {kind.remedy}"] if kind.remedy else []
        yield Section(f"Kind: {kind.title}", _signs(catalogue, cause, kind) + remedy)
    yield Section("As one of two faults", list(_company(catalogue, cause)))
    yield Section("Remedy", list(filter(None, [cause.remedy, cause.afterwards])))
    yield Section("Source", [cause.source or "Its author names none."])


def _company(catalogue: Catalogue, cause: Cause) -> Iterator[str]:
    if cause.lingers != 1:
        yield f"{cause.lingers:g} times as likely as most to have been lived with"
    for other, _ in catalogue.causes:
        odds = cause.comes_with.get(other.id, 1) * other.comes_with.get(cause.id, 1)
        if odds != 1:
            yield f"{odds:g} times the usual odds with {other.id}: {other.title}"


def _signs(catalogue: Catalogue, cause: Cause, of: Cause | Kind) -> list[str]:
    lines = []
    for name, question in catalogue.questions.by_id.items():
        for choice in question.step.choices if name == question.asks else ():
            declared = choice.signs.get(cause.id) if of is cause else None
            if chance := declared or of.signs.get(name, {}).get(choice.id):
                lines.append((chance, f"{chance:.0%}  {question.step.prompt} {choice.label}"))
    return [line for _, line in sorted(lines, key=lambda each: -each[0])]


def _model(sampled: Sampled) -> str:
    nothing, moved = Effect(), []
    for name, row in zip(NAMES, sampled.effects.tolist(), strict=True):
        if any(value != getattr(nothing, name) for value in row):
            ends = dict.fromkeys(f"{end:.3g}" for end in (row[0], row[-1]))
            moved.append(f"{name} {' to '.join(ends)}")
    kind = f", as {sampled.model.kind.title}" if sampled.model.kind else ""
    return f"{'; '.join(moved) or 'nothing'} (weight {sampled.model.weight:g}{kind})"


def _of_step(catalogue: Catalogue, step: Step, asks: str) -> Iterator[Section]:
    yield Section(f"Step {step.id}: {step.prompt}", [f"How: {step.how}", f"Why: {step.why}"])
    involves = [text for name, text in _DECLARATIONS.items() if getattr(step, name)]
    if step.types:
        involves.append(f"Only for these types of pump: {', '.join(step.types)}")
    if safety.is_never_safe(step):
        involves.append("It shuts a relief valve, so it is never offered")
    yield Section("What it involves", [f"About {step.minutes:g} min", *involves, *step.hazards])
    signs = catalogue.questions.signs
    if asks in signs.predicted:
        yield Section("Answers", ["Their chances come from each cause's model of the readings."])
    elif asks in signs.rows:
        table, lines = signs.hypotheses, []
        for choice, chances in zip(step.choices[:-1], signs.true[signs.rows[asks]], strict=False):
            most: dict[str, float] = {}
            for form, chance in zip(table.forms, chances.tolist(), strict=True):
                if (cause := table.causes[form.cause]) and chance > chances[HEALTHY] + _STANDS_OUT:
                    most[cause.id] = max(chance, most.get(cause.id, 0.0))
            ranked = sorted(most.items(), key=lambda each: -each[1])
            listed = "".join(f"{name} {chance:.0%}, " for name, chance in ranked)
            lines.append(f"{choice.label}: {listed}a sound pump {chances[HEALTHY]:.0%}")
        yield Section("Answers", [*lines, f"{MISTAKEN:.0%} of answers are taken to be mistaken."])
    if asks in signs.built_in:
        yield Section("Whatever the cause", list(_by_state(step, asks)))


def _by_state(step: Step, asks: str) -> Iterator[str]:
    for symptom in SYMPTOMS:
        for choice in step.choices:
            if chance := symptom.signs.get(asks, {}).get(choice.id):
                yield f"{choice.label}: {chance:.0%}, if the pump is {symptom.title}"


def _of_check(check: Check, origin: Origin) -> Iterator[Section]:
    module = _home_of(check, origin)
    rule = "A rule in the site file." if origin.kind == "rule" else f"From {origin.name}."
    yield Section(f"Check {check.id}: {check.title}", _described(module) or [rule])
    yield Section("Needs", list(check.needs))
    fields = check.settings.model_fields if check.settings else {}
    yield Section("Settings, with defaults", [f"{name}: {f.default}" for name, f in fields.items()])
    yield Section("Numbers", list(_numbers(module)))


def _home_of(item: object, origin: Origin) -> ModuleType | None:
    """The module that has it under a name of its own."""
    for module in list(sys.modules.values()):
        file = getattr(module, "__dict__", {}).get("__file__") or ""
        is_its = file == origin.file or getattr(module, "__name__", "").startswith(origin.name)
        if is_its and any(value is item for value in vars(module).values()):
            return module
    return None


def _described(module: ModuleType | None) -> list[str]:
    text = inspect.getdoc(module) if module else None
    return [" ".join(paragraph.split()) for paragraph in text.split("\n\n")] if text else []


def _numbers(module: ModuleType | None) -> Iterator[str]:
    """Each constant that is a number or a few, with the comment beside it."""
    try:
        source = inspect.getsource(module) if module else ""
    except (OSError, TypeError, UnicodeError):
        return
    lines = source.splitlines()
    for node in ast.parse(source).body:
        if isinstance(node, ast.Assign) and (name := ast.unparse(node.targets[0])).isupper():
            parts = node.value.elts if isinstance(node.value, ast.Tuple) else [node.value]
            if all(re.fullmatch(r"-?[\d.e-]+", ast.unparse(part)) for part in parts):
                comment = _COMMENT.search(lines[node.lineno - 1])
                values = ", ".join(map(ast.unparse, parts))
                yield f"{name.strip('(_)')} = {values}" + (f": {comment[1]}" if comment else "")
