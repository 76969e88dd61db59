"""The commands and their options."""

import argparse
import re
from collections.abc import Iterable, Sequence
from typing import Any, NoReturn, TextIO

from fielddiag._diagnosis.readings import STANDARD, Reading
from fielddiag._errors import InputError, inert, quoted, suggest
from fielddiag._units.catalogue import KINDS, kind_of_unit

READING = "reading:"
"""What a reading's name is prefixed with among the parsed arguments."""
_LIQUID = ("speed", "sg", "density", "temperature", "viscosity", "running")
_PIPE_OPTIONS = {
    "flow": "such as 150gpm",
    "head": "with --friction, in place of the pipe's data",
    "friction": "a known loss, as pressure or head",
    "length": "such as 200ft",
    "bore": "inside diameter; or --pipe",
    "pipe": 'such as "4 in sch 40" or "DN100 sch 40"',
    "roughness": "such as 0.045mm; or --material",
    "material": "such as steel, cast iron or pvc",
    "fittings": 'such as "4 elbows, gate valve"',
    "k": "any further loss coefficient",
    "static_head": "the rise from inlet to outlet",
    "fluid": "water, ethylene glycol or propylene glycol",
    "share": "of glycol, by mass",
    "temperature": "of a named fluid",
    "sg": "or --density",
    "density": "such as 998kg/m3",
    "viscosity": "such as 1cP or 120cSt",
}
_SWITCHES = {
    "--json": "print JSON",
    "--save": "keep it as a visit",
    "--strict": "exit with 1 unless the verdict is ok",
    "--chart": "print the chart too",
    "--ledger": "print each step from curve to gauge too",
}
_CURVE_OPTIONS = {
    "shutoff_head": "with the next two, in place of TAG and a site",
    "rated_flow": "such as 200gpm",
    "rated_head": "such as 120ft",
    "curve_speed": "so that --speed can be in rpm",
}


class HelpShown(Exception):
    """--help or --version has done its job."""


class Parser(argparse.ArgumentParser):
    out: TextIO

    def __init__(self, **options: Any) -> None:
        super().__init__(allow_abbrev=False, **options)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See '{self.prog} --help'")

    def _print_message(self, message: str, file: Any = None) -> None:
        Parser.out.write(message)

    def exit(self, status: int = 0, message: str | None = None) -> NoReturn:
        raise HelpShown


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def tidy(arguments: Sequence[str]) -> list[str]:
    """Join an option to a negative value, and a value to a unit that was left unquoted."""
    joined: list[str] = []
    for word in arguments:
        last = joined[-1] if joined else ""
        if re.fullmatch(r"--[a-z][\w-]*", last) and re.match(r"-\s*[\d.,]", word):
            joined[-1] = f"{last}={word}"
        elif _ends_in_number(joined) and not word.startswith("-") and word and kind_of_unit(word):
            joined[-1] = f"{last} {word}"
        else:
            joined.append(word)
    return joined


def _ends_in_number(words: Sequence[str]) -> bool:
    return bool(re.search(r"--(?!pump|site|note)[\w-]+[= ][-+~]?[\d.,]+$", " ".join(words[-2:])))


def add_common(parser: argparse.ArgumentParser) -> None:
    """They work before and after the subcommand, so none may have a default that overwrites."""
    add, unset = parser.add_argument_group("site and display").add_argument, argparse.SUPPRESS
    add("--site", metavar="PATH", default=unset, help="a site folder or its YAML file")
    add("--demo", action="store_true", default=unset, help="the invented demo plant")
    add("--units", choices=("us", "metric"), type=str.lower, default=unset, help="for display")
    add("--no-plugins", action="store_true", default=unset, help="the built-in checks alone")
    add("--ascii", action="store_true", default=unset, help="write nothing but ASCII")


def _add_readings(parser: Parser, readings: Iterable[Reading]) -> None:
    group = parser.add_argument_group("readings", "A number with its unit, or bare in the site's.")
    for reading in readings:
        example = KINDS[reading.kind].examples.split(", ")[0]
        text = inert(f"{reading.help or reading.label} ({example})").replace("%", "%%")
        group.add_argument(flag(reading.name), dest=READING + reading.name, metavar="X", help=text)


def _add_texts(parser: Parser, options: dict[str, str]) -> None:
    for name, text in options.items():
        parser.add_argument(flag(name), dest=READING + name, metavar="X", help=text)


def typed_readings(arguments: argparse.Namespace) -> dict[str, str]:
    return {
        name.removeprefix(READING): text
        for name, text in vars(arguments).items()
        if name.startswith(READING) and text is not None
    }


def build(readings: Sequence[Reading] = STANDARD) -> Parser:
    root = Parser(
        prog="fielddiag",
        description="Centrifugal pump troubleshooting. With no command, the full-screen app.",
    )
    add_common(root)
    root.add_argument("--pump", metavar="TAG", help="open on this pump's form")
    root.add_argument("--mouse", action="store_true", help="scroll with the wheel")
    root.add_argument("--version", action="store_true")
    commands = root.add_subparsers(dest="command", metavar="COMMAND")

    def command(name: str, text: str, *switches: str, under: Any = commands) -> Parser:
        parser: Parser = under.add_parser(name, help=text, description=text)
        add_common(parser)
        for switch in switches:
            parser.add_argument(switch, action="store_true", help=_SWITCHES[switch])
        return parser

    def standard(*names: str) -> list[Reading]:
        return [reading for reading in STANDARD if reading.name in names]

    check = command("check", "the checklist for one set of readings", *_SWITCHES)
    check.add_argument("tag", metavar="TAG")
    check.add_argument("--answer", action="append", default=[], metavar="STEP=CHOICE")
    check.add_argument("--note", default="", help="kept with a saved visit")
    check.add_argument("--time", help="when the readings were taken, if not now")
    _add_readings(check, readings)

    predict = command("predict", "the head and pressure to expect", "--json", "--chart", "--ledger")
    predict.add_argument("tag", metavar="TAG", nargs="?")
    _add_texts(predict, _CURVE_OPTIONS)
    _add_readings(predict, standard("flow", "suction", "level", *_LIQUID))

    system = command("system", "where the pump meets its system curve", "--json", "--chart")
    system.add_argument("tag", metavar="TAG")
    _add_readings(system, standard(*_LIQUID))

    _add_texts(command("pipe", "the pressure that a line needs", "--json"), _PIPE_OPTIONS)

    batch = command("batch", "one diagnosis a row of a file", "--json", "--save", "--strict")
    batch.add_argument("file", metavar="FILE")
    batch.add_argument("--pump", metavar="TAG", default=argparse.SUPPRESS, help="this pump's rows")
    batch.add_argument("--out", metavar="FILE", help="write CSV, or with --json JSON lines")
    batch.add_argument("--map", action="append", default=[], metavar='"HEADING=READING [UNIT]"')
    batch.add_argument("--sheet", help="which sheet of a workbook")
    batch.add_argument("--dates", choices=("dmy", "mdy"), help="where the file cannot tell")
    _add_readings(batch, readings)

    history = command("history", "saved visits, newest first", "--json", "--chart")
    history.add_argument("tag", metavar="TAG", nargs="?")
    history.add_argument("--limit", type=int, metavar="N", help="default: 30 listed, all as JSON")
    history.add_argument("--out", metavar="FILE", help="export all of them as CSV")
    history.add_argument("--baseline", metavar="VISIT", help="mark this visit, or 'none'")

    report = command("report", "one saved visit as HTML or Markdown")
    report.add_argument("visit", metavar="VISIT", type=int)
    report.add_argument("--out", metavar="FILE", required=True, help="ending in .html or .md")

    site = command("site", "set up a site").add_subparsers(dest="action", required=True)
    for name, text in (("init", "write an annotated site.yaml"), ("validate", "check a site")):
        command(name, text, under=site).add_argument("path", metavar="PATH", nargs="?")
    command("schema", "JSON Schema of site.yaml, for editors", under=site)

    plugins = command("plugins", "site-specific checks").add_subparsers(
        dest="action", required=True
    )
    command("list", "each plugin, what it adds, and why it failed", under=plugins)
    command("new", "write a working plugin and its test", under=plugins).add_argument(
        "name", metavar="NAME"
    )
    return root


def refuse_leftovers(leftovers: Sequence[str], readings: Iterable[Reading]) -> None:
    if not leftovers:
        return
    word = leftovers[0].partition("=")[0]
    if not word.startswith("--"):
        raise InputError(f"{quoted(word)} was not expected; put a value with spaces in quotes")
    known = [*(flag(reading.name) for reading in readings), *_SWITCHES]
    nearest = suggest(word, known).partition("Accepted")[0]
    raise InputError(f"unknown option {quoted(word)}. {nearest}See --help for those accepted")
