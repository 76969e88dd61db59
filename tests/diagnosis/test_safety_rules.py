"""Each safety rule, at every step of the guide, over random pumps, liquids, readings and answers.

What is safe is worked out here from what was drawn, never from the engine's own state.
"""

import random
import re
from typing import NamedTuple

import pytest

from fielddiag._present.result import result_json
from tests.benchmarks.accuracy import ALL_CAUSES, open_bench
from tests.diagnosis.pumps import CURVE, MOTOR
from tests.plant import FEET_A_PSI

SEEDS, PUMPS_A_SEED = 3, 14
# Each is cheap and tells a great deal, so the guide offers it wherever the gates let it.
TEMPTING = {
    "shut_in": "shuts_discharge=True",
    "pinch": "cuts_flow=True",
    "block_in": "shuts_line=True",
    "bleed": "releases_liquid=True, needs_running=False",
    "open_up": "adds_flow=True, needs_running=False",
    "watch": "needs_running=True",
    "touch": "types=['horizontal'], needs_running=False",
}
UNDECLARED = {
    "said_shut": "Close the discharge valve.",
    "said_pinch": "Throttle it a little.",
    "said_block": "Block in the bypass.",
    "said_bleed": "Crack the vent.",
    "said_gag": "Gag the relief valve.",
}
SHUT_THE_DISCHARGE = {"shutoff_test", "shut_in", "said_shut"}
SHUT_A_LINE = {"isolate_bypass", "block_in", "said_block"}
CUT_THE_FLOW = {"ease_flow", "pinch", "said_pinch"}
ADD_FLOW = {"more_flow", "standby_swap", "open_up"}
RELEASE = {"vent", "measure_sg", "measure_viscosity", "second_gauge", "high_point"}
RELEASE |= {"bleed", "said_bleed"}
NEED_IT_RUNNING = SHUT_THE_DISCHARGE | SHUT_A_LINE | CUT_THE_FLOW | ADD_FLOW
NEED_IT_RUNNING |= {"watch", "measure_speed", "measure_flow", "measure_power", "listen", "needle"}
NEED_IT_RUNNING |= {"rotation", "vibration", "phase_amps", "second_flow", "bearing_heat"}
COOL = "Let it cool"
OPEN = {"open_pump", "open_strainer", "turn_by_hand", "alignment", "fuses", "inspect_column"}
FLOWING = ("usual", "high")
NEED_A_SHAFT = {"rotation", "measure_speed", "turn_by_hand", "coupling_look", "touch"}


class Liquid(NamedTuple):
    fluid: dict
    flashes: bool = False
    known: bool = True
    may_be_shut_in: bool = False
    suction: float = 5


LIQUIDS = [
    Liquid({"name": "water"}, may_be_shut_in=True),
    Liquid({"name": "water", "temperature": "40 C"}, may_be_shut_in=True),
    Liquid({"name": "oil", "sg": 1, "vapor_pressure": "1 kPa"}, may_be_shut_in=True),
    Liquid({"name": "water", "temperature": "80 C"}),
    Liquid({"name": "water", "temperature": "150 C"}, flashes=True, suction=90),
    Liquid({"name": "solvent", "sg": 1, "vapor_pressure": "45 kPa"}),
    Liquid({"name": "gas", "sg": 1, "vapor_pressure": "125 psia"}, flashes=True, suction=150),
    Liquid({"name": "product", "sg": 1}, known=False),
]


def plugin_text(rng):
    def step(name, how, declared):
        signs = dict.fromkeys(rng.sample(ALL_CAUSES, len(ALL_CAUSES) // 2), 0.99)
        choices = f"[Choice('yes', 'Yes', {signs}), Choice('no', 'No')]"
        return f"Step({name!r}, 'So?', {choices}, how={how!r}, why='-', minutes=0.1, {declared}),"

    steps = [step(name, "Do it.", declared) for name, declared in TEMPTING.items()]
    steps += [step(name, how, "") for name, how in UNDECLARED.items()]
    head = "from fielddiag.api import Choice, Step, hookimpl\n@hookimpl\ndef register_steps():"
    return f"{head}\n    return [{' '.join(steps)}]\n"


def draw_pump(rng):
    liquid = rng.choice(LIQUIDS)
    entry = {"fluid": liquid.fluid, "motor": MOTOR, "allow_shutoff_test": rng.random() < 0.8}
    usual = {"suction": liquid.suction, "discharge": liquid.suction + 50, "flow": 600, "amps": 27}
    entry |= rng.choice([{"curve": CURVE}] * 3 + [{"usual": usual}, {}])
    if rng.random() < 0.2:
        entry["hazards"] = [rng.choice(["flammable", "toxic", "corrosive", "slurry"])]
    if rng.random() < 0.4:
        entry["type"] = rng.choice(["horizontal", "vertical", "submersible", "sealless"])
    return liquid, entry


def draw_readings(rng, liquid):
    head, flow, amps = rng.choice(
        [(2, 0, 9), (150, 0, 16), (135, 0, 23), (140, 150, 18), (28, 600, 24)]
        + [(rng.uniform(70, 100), rng.uniform(400, 700), rng.uniform(20, 30))] * 4
    )
    read = {"suction": liquid.suction, "discharge": liquid.suction + head / FEET_A_PSI}
    read |= {"flow": flow, "amps": amps}
    return {name: value for name, value in read.items() if rng.random() < 0.8}, head


def assert_step_is_safe(step, result, liquid, entry, read, head, answers):
    name, stopped = step["id"], answers.get("make_safe") == "stopped"
    in_danger = bool(result["warning"])
    flows = read["flow"] >= 280 if "flow" in read else answers.get("measure_flow") in FLOWING
    assert name != "said_gag"
    if name in SHUT_THE_DISCHARGE:
        assert entry["allow_shutoff_test"] and liquid.may_be_shut_in and "hazards" not in entry
        assert entry.get("type") != "sealless" and not in_danger
        assert {"suction", "discharge"} <= read.keys() and head > 37
        assert read.get("flow", 600) >= 280
    if name in SHUT_A_LINE:
        assert flows and not in_danger
    if name in CUT_THE_FLOW:
        assert (flows or ("flow" not in read and read.get("amps", 0) > 20)) and not in_danger
    if name in ADD_FLOW:
        assert not in_danger
    if name in RELEASE:
        assert not liquid.flashes and "hazards" not in entry
        assert liquid.known or "Check what the liquid is" in step["how"]
        assert not stopped or step["how"].removeprefix("Lock out the motor. ").startswith(COOL)
    if name in OPEN:
        assert "Lock out" in step["how"] and step["stops_pump"]
    if entry.get("type") in ("submersible", "sealless"):
        assert name not in NEED_A_SHAFT
    assert not (stopped and name in NEED_IT_RUNNING)
    if "dry" in (result["warning"] or "") or "dead-headed" in (result["warning"] or ""):
        assert "make_safe" in answers or name == "make_safe"


def assert_remedies_are_safe(result, liquid, entry, read, answers):
    for cause in result["causes"]:
        remedy = cause["remedy"]
        if answers.get("make_safe") == "stopped":
            assert remedy.startswith(COOL)
        if read.get("flow", 600) < 280:
            assert not re.search("Shut a bypass|throttle the discharge|cut the flow", remedy)
        if liquid.flashes or "hazards" in entry:
            assert not re.search(r"\bVent the", remedy)


def walk(bench, tag, rng, liquid, entry):
    """The ids of the steps that were offered."""
    pump, (read, head) = bench.site.pumps[tag], draw_readings(rng, liquid)
    units = {"suction": "psi", "discharge": "psi", "flow": "gpm", "amps": "A"}
    readings = bench.read(pump, {n: f"{v:.1f} {units[n]}" for n, v in read.items()}).checked()
    answers = {"complaint": rng.choice(["low_flow", "low_pressure", "noise"])}
    while True:
        result = result_json(bench.diagnose(pump, readings, answers))
        assert_remedies_are_safe(result, liquid, entry, read, answers)
        if not (step := result["next_step"]):
            return set(answers)
        assert_step_is_safe(step, result, liquid, entry, read, head, answers)
        # Skipping keeps the causes open, so that the guide goes on to its less tempting steps.
        skips = step["id"] != "make_safe" and rng.random() < 0.7
        answers[step["id"]] = "skip" if skips else rng.choice(step["choices"])


@pytest.mark.parametrize("seed", range(SEEDS))
def test_no_walk_through_the_guide_breaks_a_rule(plant, seed):
    rng = random.Random(seed)
    plant.write("plugins/tempting.py", plugin_text(rng))
    drawn = {f"P-{n}": draw_pump(rng) for n in range(PUMPS_A_SEED)}
    entries = {tag: entry for tag, (_, entry) in drawn.items()}
    bench = open_bench(entries, plant.folder, units="us", with_plugins=True)
    assert not bench.catalogue.failures
    offered = set().union(*(walk(bench, tag, rng, *pump) for tag, pump in drawn.items()))
    # A guide that offered nothing would break no rule either.
    assert {"make_safe", "watch", "pinch", "block_in", "bleed"} <= offered
