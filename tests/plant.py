"""Invented pumps, and the command line run in this process."""

import io
import json
import shlex
from typing import NamedTuple

from fielddiag._cli.console import Console
from fielddiag._cli.main import run

FOOT, PSI, GPM, HP = 0.3048, 6.894757, 0.2271247, 0.7456999  # to m, kPa, m3/h and kW
FEET_A_PSI = 2.306659  # at SG 1

SIMPLE = "curve: {shutoff_head: 150 ft, rated: {flow: 200 gpm, head: 120 ft}, speed: 1780 rpm}"
# H = 150 - 0.00075 Q^2 and P = 4 + 0.022 Q, in ft, gpm and hp; the system is 40 + 0.002 Q^2.
FULL = """\
fluid: {sg: 1, viscosity: 1 cP, vapor_pressure: 2.3 kPa}
curve:
  speed: 1780 rpm
  tolerance: 3 %
  points:
    - {flow: 0, head: 150, power: 4}
    - {flow: 100, head: 142.5, power: 6.2, npshr: 5}
    - {flow: 200, head: 120, power: 8.4, npshr: 9}
    - {flow: 300, head: 82.5, power: 10.6, npshr: 18}
suction: {elevation: 0 ft, bore: 4 in, range: 45 psi, accuracy: 1 %, normal: 8 psi}
discharge: {elevation: 0 ft, bore: 4 in, range: 100 psi, accuracy: 1 %}
flow_meter: {accuracy: 2 %}
motor: {power: 15 hp, volts: 460 V, amps: 18 A, efficiency: 92 %}
"""
SYSTEM = "system: {static_head: 40 ft, duty: {flow: 200 gpm, head: 120 ft}}\n"
HEALTHY = "--suction 8 --discharge 60 --flow 200"
WORN = "--suction 8 --discharge 53.4 --flow 180 --shaft-power 9.4"  # on the curve at 245 gpm


def site_text(pump, top="", tag="P-1"):
    indented = "".join(f"    {line}\n" for line in pump.splitlines())
    return f"units: us\n{top}\npumps:\n  {tag}:\n{indented}"


class Ran(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status in (0, 1), self.err
        return json.loads(self.out)


def fielddiag(line, *more):
    console = Console(io.StringIO(), io.StringIO())
    status = run([*shlex.split(line), *map(str, more)], console)
    return Ran(status, console.out.getvalue(), console.err.getvalue())


class Plant:
    """A site folder, with one pump P-1 unless it is written whole."""

    def __init__(self, folder):
        self.folder, self.file = folder, folder / "site.yaml"
        folder.mkdir()
        self.pump(FULL + SYSTEM)

    def pump(self, text, top=""):
        return self.write("site.yaml", site_text(text, top))

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return self

    def run(self, line, *more):
        return fielddiag(line, *more, "--site", self.folder)

    def check(self, readings):
        return self.run(f"check P-1 {readings} --json").json


def row(result, check_id):
    return next(check for check in result["checks"] if check["id"] == check_id)


def cause_ids(result):
    return [cause["id"] for cause in result["causes"]]
