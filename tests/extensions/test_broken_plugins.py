import json
import subprocess

import pytest

from tests.plant import FULL, HEALTHY, WORN, row
from tests.terminal import FIELDDIAG

IMPORTS = "from fielddiag.api import *\n"


def check_that(body, check_id="mine"):
    """The body is on line 3."""
    hook = f"@hookimpl\ndef register_checks(): return [Check('{check_id}', 'Mine', run)]\n"
    return f"{IMPORTS}def run(case):\n    {body}\n{hook}"


def step_that(how, extra=""):
    choices = "[Choice('yes', 'Yes', {'internal_wear': 1}), Choice('no', 'No')]"
    step = f"Step('mine', 'Well?', {choices}, how='{how}', why='w', minutes=0.01, {extra})"
    return f"{IMPORTS}@hookimpl\ndef register_steps(): return [{step}]\n"


def cause_that(effect, clue="None"):
    cause = f"Cause('mine', 'Mine', 'Fix', [Model(0.1, 0.5, lambda s: {effect})], {clue})"
    return f"{IMPORTS}@hookimpl\ndef register_causes(): return [{cause}]\n"


def errors(result):
    return [check["summary"] for check in result["checks"] if check["status"] == "error"]


@pytest.mark.parametrize(
    ("code", "said"),
    [
        ("\ndef broken(:\n", "bad.py:2: SyntaxError"),
        ("\nimport not_there\n", "bad.py:2: ModuleNotFoundError"),
        ("\nraise SystemExit(0)\n", "bad.py:2: SystemExit"),
        (check_that("1 / 0"), "bad.py:3: ZeroDivisionError"),
        (check_that("raise KeyboardInterrupt"), "bad.py:3: KeyboardInterrupt"),
        (check_that("return 'fine'"), "bad.py:2: returned str"),
        (check_that("return Finding.ok(3)"), "bad.py:3: TypeError"),
        (
            check_that("pass").replace("register_checks", "register_check"),
            "Did you mean register_checks?",
        ),
        (
            check_that("pass").replace("@hookimpl\n", ""),
            "bad.py:4: register_checks needs @hookimpl",
        ),
        (check_that("pass").replace("return [", "["), "bad.py:4: must return a list of Check"),
        (
            check_that("pass").replace("run)]", "run, ['flsh'])]"),
            "needs flsh, which is not a reading",
        ),
        (check_that("pass").replace("run)]", "run, pumps=['P1'])]"), "P1, which matches no pump"),
        (check_that("case.show(1, 'psi')"), "show takes a kind"),
        (check_that("case.readings['flw']"), "flw was not typed"),
        (check_that("pass", "npsh_margin"), "bad.py:4: check npsh_margin is already taken"),
        (check_that("case.readings['flow'] = 0"), "bad.py:3: TypeError"),
        (
            check_that("case.analysis.curve.duty_flow = 0"),
            "bad.py:3: dataclasses.FrozenInstanceError",
        ),
        (check_that("case.pump.suction.range = 0"), "bad.py:3: AttributeError"),
        (cause_that("Effect(head=s * float('nan'))"), "bad.py:3: an effect's head"),
        (cause_that("Effect()", "lambda case: 1 / 0"), "bad.py:3: ZeroDivisionError"),
        (
            cause_that("Effect()", "None, comes_with={'cavitaton': 2}"),
            "not a cause. Did you mean cavitation?",
        ),
        (cause_that("Effect()", "None, lingers=0"), "odds above 0"),
        (step_that("Slowly throttle the suction valve."), "no step may throttle"),
        ("x = 1\n", "bad.py: adds nothing"),
    ],
    ids=range(24),
)
def test_a_broken_plugin_is_one_error_row_and_harms_nothing(plant, private_home, code, said):
    plant.write("plugins/good.py", check_that("return Finding.ok('fine')", "good"))
    sound = plant.check(HEALTHY)
    result = plant.write("plugins/bad.py", code).check(HEALTHY)
    assert [said in text for text in errors(result)] == [True], errors(result)
    assert (sound["verdict"], result["verdict"]) == ("ok", "unknown")
    assert [check for check in result["checks"] if check["status"] != "error"] == sound["checks"]
    assert "bad.py" in (private_home / "fielddiag.log").read_text(encoding="utf-8")


def run_apart(plant, line):
    words = [*FIELDDIAG, *line.split(), "--site", plant.folder]
    return subprocess.run(words, capture_output=True, text=True, timeout=60)


@pytest.mark.parametrize(
    "code",
    ["\n\nwhile True: pass\n", check_that("import time; time.sleep(600)")],
    ids=["load", "run"],
)
def test_a_hang_is_waited_for_once_and_the_process_exits(plant, code):
    plant.write("plugins/bad.py", code).write("in.csv", "suction,discharge\n" + "8,60\n" * 120)
    ran = run_apart(plant, f"batch {plant.folder / 'in.csv'} --json")
    rows = [json.loads(line) for line in ran.stdout.splitlines()]
    assert len(rows) == 120
    assert (
        errors(rows[0])
        == errors(rows[-1])
        == ["bad.py:3: no answer in 2 s, so it is not run again"]
    )


def test_what_a_plugin_prints_or_leaves_running_harms_nothing(plant, private_home):
    noise = "import os, threading, time; print('noise'); os.write(1, b'raw'); os.write(2, b'raw')"
    linger = "threading.Thread(target=time.sleep, args=[600], daemon=False).start()"
    plant.write("plugins/a.py", check_that(f"{noise}; {linger}; return Finding.ok('\\x1b[2J[/x]')"))
    ran = run_apart(plant, f"check P-1 {HEALTHY} --json")
    assert (row(json.loads(ran.stdout), "mine")["summary"], ran.stderr) == ("?[2J[/x]", "")
    assert "noise" in (private_home / "fielddiag.log").read_text(encoding="utf-8")


def offered(plant):
    readings, steps = WORN, {}
    while step := plant.check(readings)["next_step"]:
        steps[step["id"]] = step
        readings += f" --answer {step['id']}=skip"
    return steps


@pytest.mark.parametrize(
    "code", [step_that("Read it.", "shuts_discharge=True"), step_that("Close the discharge valve.")]
)
def test_a_plugins_shutoff_step_needs_the_pumps_permission(plant, code):
    assert "mine" not in offered(plant.write("plugins/a.py", code))
    assert (
        "Seconds only"
        in offered(plant.pump(FULL + "allow_shutoff_test: yes"))["mine"]["hazards"][0]
    )


@pytest.mark.parametrize(
    "code", [step_that("Look.", "opens=True"), step_that("Remove the casing.")]
)
def test_a_plugins_opening_step_starts_with_lock_out_and_comes_late(plant, code):
    steps = offered(plant.write("plugins/a.py", code))
    assert steps["mine"]["how"].startswith("Lock out")
    assert list(steps).index("mine") > list(steps).index("isolate_bypass")


def test_a_broken_plugins_own_flag_does_not_cost_the_checklist(plant):
    ran = plant.write("plugins/bad.py", "import gone").run(f"check P-1 {HEALTHY} --flush 5 --json")
    assert ran.json["head"]["position"] == "on_curve" and "--flush 5" in ran.err
