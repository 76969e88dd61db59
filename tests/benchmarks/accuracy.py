"""How often the diagnosis is right on simulated pumps: `python -m tests.benchmarks.accuracy`."""

import argparse
import json
import os
import random
import tempfile
from collections import Counter
from pathlib import Path
from statistics import mean, median
from typing import NamedTuple

from fielddiag._site.site import site_from_text
from fielddiag._workbench.bench import Workbench, load_plugins
from tests.benchmarks import technician
from tests.benchmarks.simulator import Case, Fault, draw_case, running_at

CAUSES = (
    "wrong_speed",
    "wrong_impeller",
    "wrong_density",
    "high_viscosity",
    "internal_wear",
    "impeller_damage",
    "bypass_open",
    "reverse_rotation",
    "entrained_air",
    "not_primed",
    "cavitation",
    "suction_restriction",
    "discharge_restriction",
    "low_resistance",
    "mechanical_drag",
    "gauge_error",
    "flow_meter_error",
)
FULL = "Gauges, flow and power"
READING_SETS = {
    FULL: ("suction", "discharge", "flow", "power"),
    "Gauges and flow": ("suction", "discharge", "flow"),
    "Gauges alone": ("suction", "discharge"),
}
UNITS = {"suction": "kPa", "discharge": "kPa", "flow": "m3/h", "power": "kW"}
WRONG_ANSWERS = 0.1
HEALTHY_PER_CASE = 8  # a rate of a few percent needs a large sample


class Run(NamedTuple):
    case: Case
    verdict: str
    ranked: list
    guided: list
    answers: dict
    opened: bool


def site_entry(plant, rng):
    """The site file's entry. It is given the stated plant alone, so it cannot leak the fault."""
    curve, end, count = plant.curve, rng.uniform(1.25, 1.45), rng.choice((5, 6))
    points = [
        {
            "flow": round(flow, 2),
            "head": round(curve.head_at(flow), 2),
            "power": round(curve.power_at(flow), 2),
            "npshr": round(curve.npshr_at(flow), 2),
        }
        for flow in (curve.flow * end * i / (count - 1) for i in range(count))
    ]

    def gauge(dial):
        return {
            "elevation": f"{dial.height:.2f} m",
            "bore": f"{dial.bore} mm",
            "range": f"{dial.span} kPa",
            "accuracy": f"{dial.accuracy:.1%}",
        }

    normal = running_at(plant, Fault(), plant.duty).suction
    duty = {"flow": f"{plant.duty:.2f} m3/h", "head": f"{plant.static + plant.friction:.2f} m"}
    entry = {
        "allow_shutoff_test": plant.allow_shutoff_test,
        "curve": {
            "speed": f"{curve.rpm} rpm",
            "tolerance": f"{plant.tolerance:.0%}",
            "units": {"flow": "m3/h", "head": "m", "power": "kW", "npshr": "m"},
            "points": points,
        },
        "suction": gauge(plant.suction) | {"normal": f"{normal:.1f} kPa"},
        "discharge": gauge(plant.discharge),
        "flow_meter": {"accuracy": f"{plant.meter_accuracy:.1%}"},
        "motor": {"power": f"{plant.motor} kW", "efficiency": f"{plant.motor_efficiency:.1%}"},
        "system": {"static_head": f"{plant.static:.2f} m", "duty": duty},
    }
    if plant.sg != 1:
        entry["fluid"] = {"sg": plant.sg, "viscosity": "1 cP", "vapor_pressure": "2.3 kPa"}
    return entry


def open_bench(entries, folder):
    # JSON is YAML too.
    text = json.dumps({"units": "metric", "decimal": "point", "pumps": entries}, indent=1)
    site = site_from_text(text, Path(folder) / "site.yaml")
    return Workbench(site, load_plugins(site, False, lambda: None))


def troubleshoot(bench, tag, case, names, seed):
    """Diagnose one reading and, if the pump has a fault, follow the guide to its end."""
    pump = bench.site.pumps[tag]
    typed = {name: f"{case.readings[name]:.2f} {UNITS[name]}" for name in names}
    readings = bench.read(pump, typed).checked()
    first = last = bench.diagnose(pump, readings, {})
    truth = technician.truthful_answers(random.Random(f"{seed} {tag} signs"), case)
    answers, opened = {}, False
    while case.cause and last.next_step:
        step = last.next_step.step
        assert step.id not in answers, f"{step.id} was asked twice"
        choices = [choice.id for choice in step.choices]
        choice = technician.answer(truth, step.id, choices)
        slip = random.Random(f"{seed} {tag} {step.id}")
        if slip.random() < WRONG_ANSWERS:
            choice = slip.choice([other for other in choices if other != choice])
        answers[step.id] = choice
        opened |= step.opens
        last = bench.diagnose(pump, readings, answers)
    ranked, guided = ([cause.id for cause in found.causes] for found in (first, last))
    return Run(case, first.verdict, ranked, guided, answers, opened)


def simulate(seed, count, folder, sets=READING_SETS):
    """The runs of each reading set, all on the same pumps: `count` for each cause."""
    runs = {title: [] for title in sets}
    for group, cause in enumerate((*CAUSES, *[None] * HEALTHY_PER_CASE)):
        rng = random.Random(f"{seed} {group}")
        cases = {f"P-{group}-{i}": draw_case(rng, cause) for i in range(count)}
        bench = open_bench({tag: site_entry(c.stated, rng) for tag, c in cases.items()}, folder)
        for title in sets:
            names = READING_SETS[title]
            runs[title] += [troubleshoot(bench, tag, c, names, seed) for tag, c in cases.items()]
    return runs


def _share(holds):
    holds = list(holds)
    return mean(holds) if holds else None


def score(runs):
    faulty = [run for run in runs if run.case.cause]
    healthy = [run for run in runs if not run.case.cause]
    outside = [run for run in faulty if run.case.cause not in technician.INSIDE_THE_PUMP]
    return {
        "flagged": _share(run.verdict in ("warn", "fail") for run in faulty),
        "missed": _share(run.verdict == "ok" for run in faulty),
        "doubted": _share(run.verdict != "ok" for run in healthy),
        "alarmed": _share(run.verdict in ("warn", "fail") for run in healthy),
        "first": _share(run.case.cause in run.ranked[:1] for run in faulty),
        "three": _share(run.case.cause in run.ranked[:3] for run in faulty),
        "guided": _share(run.case.cause in run.guided[:1] for run in faulty),
        "steps": median(len(run.answers) for run in faulty),
        "opened": _share(run.opened for run in outside),
        "stripped": _share("open_pump" in run.answers for run in outside),
    }


LABELS = {
    "flagged": "Faults given warn or fail",
    "missed": "Faults called ok",
    "doubted": "Healthy pumps not called ok",
    "alarmed": "Healthy pumps given warn or fail",
    "first": "True cause first",
    "three": "True cause in the first three",
    "guided": "First after the guide",
    "steps": "Median steps",
    "opened": "Fault outside the pump, asked to open something",
    "stripped": "Fault outside the pump, asked to open the pump",
}


def _cell(scores, key):
    return f"{scores[key]:g}" if key == "steps" else f"{scores[key]:.1%}"


def _table(heading, rows):
    return "\n".join(f"| {' | '.join(row)} |" for row in (heading, ["---"] * len(heading), *rows))


def summary_table(runs):
    columns = [score(each) for each in runs.values()]
    rows = [[label, *(_cell(column, key) for column in columns)] for key, label in LABELS.items()]
    return _table(["Simulated", *runs], rows)


def cause_table(runs):
    rows = []
    for cause in CAUSES:
        own = [run for run in runs if run.case.cause == cause]
        rivals = Counter(run.ranked[0] if run.ranked else "no cause" for run in own)
        del rivals[cause]
        rival = "".join(f"{name} ({n / len(own):.0%})" for name, n in rivals.most_common(1))
        scores = score(own)
        cells = (_cell(scores, key) for key in ("flagged", "first", "three", "guided", "steps"))
        rows.append([cause, *cells, rival])
    heading = ["Cause", "Warn or fail", "First", "First three", "After the guide", "Steps"]
    return _table([*heading, "Most often first instead"], rows)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--cases", type=int, default=50, help="pumps for each cause")
    options = parser.parse_args()
    if options.cases < 1:
        parser.error("--cases must be at least 1")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["FIELDDIAG_HOME"] = folder  # keeps the user's own history and log out of it
        runs = simulate(options.seed, options.cases, folder)
    faulty, healthy = options.cases * len(CAUSES), options.cases * HEALTHY_PER_CASE
    print(f"{faulty} faulty and {healthy} healthy simulated pumps, seed {options.seed}.\n")
    print(f"{summary_table(runs)}\n\n{FULL}, by cause:\n\n{cause_table(runs[FULL])}")


if __name__ == "__main__":
    main()
