"""`plugins new`: a working plugin and its test, to be edited into the site's own."""

import keyword
import re
from pathlib import Path
from string import Template

from fielddiag._diagnosis.catalogue import RESERVED_CHECKS
from fielddiag._errors import InputError, quoted
from fielddiag._extensions import loader
from fielddiag._files import reason
from fielddiag._site.site import Site

_PLUGIN = Template('''\
"""$title: warns when a pressure of this site's own is too low."""

from fielddiag.api import Case, Check, Finding, Reading, Settings, hookimpl, setting


class Limits(Settings):
    """site.yaml can change these, under checks: $name."""

    minimum: float = setting("15 psi", "pressure")


def run(case: Case) -> Finding:
    # These are in pascals, so give every limit its unit in Limits, never as a bare number.
    pressure = case.readings["${name}_pressure"]
    minimum = case.settings(Limits).minimum
    found = case.show(pressure, "pressure")
    if pressure < minimum:
        return Finding.warn(
            f"{found} is under {case.show(minimum, 'pressure')}",
            "Say here what the technician should do.",
        )
    return Finding.ok(found)


@hookimpl
def register_readings() -> list[Reading]:
    return [Reading("${name}_pressure", "$title", "pressure")]


@hookimpl
def register_checks() -> list[Check]:
    return [
        Check(
            id="$name",
            title="$title",
            run=run,
            needs=["${name}_pressure"],
            settings=Limits,
        )
    ]
''')
_TEST = Template("""\
from pathlib import Path

from fielddiag.testing import run_check

PLUGIN = Path(__file__).with_name("$name.py")


def test_enough_pressure_is_ok():
    finding = run_check(PLUGIN, "$name", ${name}_pressure="30 psi")
    assert finding.status == "ok"


def test_low_pressure_warns():
    finding = run_check(PLUGIN, "$name", ${name}_pressure="5 psi")
    assert finding.status == "warn"
""")


def write_plugin(site: Site, given: str) -> tuple[Path, Path]:
    folder = site.path.parent / "plugins"
    name = re.sub(r"[- ]", "_", given.removesuffix(".py").lower())
    unusable = keyword.iskeyword(name) or name.startswith("test_") or name == "conftest"
    if unusable or not re.fullmatch(r"[a-z][a-z0-9_]{0,29}", name):
        message = (
            f"{quoted(given)} will not do. Use up to 30 letters, digits and _, as in seal_flush"
        )
        raise InputError(message, field="name")
    taken = {check.id for check, _ in loader.load(None, None).catalogue.checks}
    if name in {*taken, *RESERVED_CHECKS}:
        raise InputError(f"{name} is a built-in check; choose another name", field="name")
    if any(rule.id == name for rule in site.file.rules):
        message = f"a rule in site.yaml is called {name}; remove it, or choose another name"
        raise InputError(message, field="name")
    files = {folder / f"{name}.py": _PLUGIN, folder / f"test_{name}.py": _TEST}
    try:
        for path in files:
            if path.exists():
                raise InputError("is there already, and was left as it is", file=path)
        # Modes that the loader will accept, whatever the umask.
        folder.mkdir(mode=0o775, exist_ok=True)
        for path, template in files.items():
            path.touch(mode=0o664)
            text = template.substitute(name=name, title=name.replace("_", " ").capitalize())
            path.write_text(text, encoding="utf-8")
    except OSError as error:
        raise InputError(f"cannot be written: {reason(error)}", file=folder) from None
    plugin, test = files
    return plugin, test
