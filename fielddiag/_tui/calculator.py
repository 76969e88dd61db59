"""`predict` and `pipe` on one screen. It needs no site."""

from fielddiag._errors import InputError
from fielddiag._present.lines import Line, paragraph, plain
from fielddiag._present.text import calculation_lines
from fielddiag._tui.fields import LABEL_WIDTH, Field, Form
from fielddiag._tui.keys import Key
from fielddiag._tui.page import Page, beside, rule
from fielddiag._tui.session import Session
from fielddiag._units.display import Units
from fielddiag._units.numbers import is_bare
from fielddiag._workbench import calculators, pipe

PUMP, PIPE, KNOWN = _MODES = ("pump pressure", "pipe loss", "head + friction")
_LIQUID = (
    ("fluid", "Liquid", None, "water, ethylene glycol or propylene glycol; or give SG below"),
    ("share", "Glycol share", "percent", "By mass"),
    ("temperature", "Temperature", "temperature", "Of a named liquid"),
)
_SG = ("sg", "SG", "sg", "Water if left empty")
_FLOW = ("flow", "Flow", "flow", "")
_FIELDS = {
    PUMP: (
        ("shutoff_head", "Shut-off head", "length", "The head at no flow"),
        ("rated_flow", "Rated flow", "flow", "From the nameplate"),
        ("rated_head", "Rated head", "length", "The head at that flow"),
        _FLOW,
        ("suction", "Suction", "pressure", "For the discharge pressure"),
        _SG,
        ("speed", "Speed", "percent", "As a share of the curve's"),
    ),
    PIPE: (
        _FLOW,
        ("length", "Length", "length", ""),
        ("pipe", "Pipe", None, "4 in sch 40, or DN100 sch 40; or give the bore"),
        ("bore", "or bore", "diameter", "Inside diameter"),
        (
            "material",
            "Material",
            None,
            "steel, stainless, cast iron, pvc...; or give the roughness",
        ),
        ("roughness", "or roughness", "diameter", "Such as 0.045 mm"),
        ("fittings", "Fittings", None, "Such as: 4 elbows, gate valve, check valve, exit"),
        ("static_head", "Static head", "length", "The rise from inlet to outlet"),
        *_LIQUID,
        _SG,
        ("viscosity", "Viscosity", "viscosity", "In cP or cSt"),
    ),
    KNOWN: (
        ("head", "Head", "length", "The height to be lifted"),
        ("friction", "Friction", "pressure_difference", "A known loss, as pressure or as head"),
        _SG,
    ),
}
_KINDS = {name: kind for rows in _FIELDS.values() for name, _, kind, _ in rows}


class CalculatorPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.texts = {"mode": PUMP}
        self.units: dict[str, str] = {}
        self.form = Form(self._fields, lambda name: self.texts.get(name, ""), self._put)
        self.answer: calculators.Answer | InputError | None = None

    def title(self) -> str:
        return "Calculator"

    def _fields(self) -> list[Field]:
        rows = _FIELDS[self.texts["mode"]]
        mode = Field("mode", "Work out", "Left and Right choose; Tab moves on", choices=_MODES)
        return [mode, *(Field(name, label, text, kind is None) for name, label, kind, text in rows)]

    def _unit(self, name: str) -> str:
        """A bare number keeps the unit that stood beside it when it was typed."""
        site, kind = self.session.site, _KINDS.get(name)
        now = (
            (site.units if site else Units(self.session.units.system)).unit(kind).label
            if kind
            else ""
        )
        return self.units.get(name, now) if self.texts.get(name) else now

    def _put(self, name: str, text: str) -> None:
        self.units[name] = self._unit(name)
        self.texts[name] = text
        self.shown()

    def shown(self) -> None:
        mode, system = self.texts["mode"], self.session.units.system
        typed = {
            name: f"{text} {self._unit(name)}".strip() if is_bare(text) else text
            for name, *_ in _FIELDS[mode]
            if (text := self.texts.get(name, "").strip())
        }
        try:
            if not typed:
                self.answer = None
            elif mode == PUMP:
                site = calculators.three_number_site(typed, system)
                self.answer = calculators.predict(site, site.pumps["pump"], typed, site.units)
            else:
                self.answer = pipe.pipe(
                    ({"head": "0 m"} if mode == KNOWN else {}) | typed, system, system
                )
        except InputError as error:
            self.answer = error

    def press(self, key: Key) -> None:
        self.form.press(key)

    def _echo(self, field: Field) -> Line:
        text = self.texts.get(field.name, "")
        return plain(self._unit(field.name) if not text or is_bare(text) else "")

    def body(self, width: int, height: int) -> list[Line]:
        box = 13 if width < 110 else 24
        left, tall, answer = LABEL_WIDTH + box + 10, height - 3, self.answer
        room, wrong = width - left - 2, answer.field if isinstance(answer, InputError) else None
        if isinstance(answer, InputError):
            label = next((field.label for field in self._fields() if field.name == wrong), wrong)
            panel = paragraph(
                f"{(label or '').removeprefix('or ').capitalize()}: {answer.message}",
                room,
                style="bold",
            )
        elif answer:
            panel = calculation_lines(answer.lines, answer.json, room)
        else:
            panel = paragraph("Fill in the values, and the answer follows.", room)
        form = self.form.lines(tall, (box, 6), self._echo, mark=lambda f: " !"[f.name == wrong])
        hint = plain(f" {self.form.field.help}")
        return [rule(width), *beside(form, panel, left, tall), rule(width), hint]
