"""Signs that follow from the pump's state or repeat its complaint; faults that come together."""

import pytest

from tests.diagnosis.pumps import CURVE, MOTOR, SOUND, ids

# Two causes that move no reading, each with one telling step.
TWO_CAUSES = """
from fielddiag.api import *

@hookimpl
def register_causes():
    models = [Model(1, 1, lambda s: Effect())]
    return [
        Cause("seen", "Seen", "Mend it.", models, prior=5),
        Cause("hidden", "Hidden", "Mend it.", models, prior=5, {company}),
    ]

@hookimpl
def register_steps():
    choices = [Choice("yes", "Yes", {{"seen": 0.99}}), Choice("no", "No")]
    return [Step(name, "So?", choices, how="Look.", why="It tells.", minutes=1) for name in "abc"]
"""


def chance(result, cause):
    return next((each["chance"] for each in result["causes"] if each["id"] == cause), 0)


def odds(result, cause):
    return chance(result, cause) / (1 - chance(result, cause))


@pytest.mark.parametrize("company", ["lingers=20", "comes_with={'seen': 10}"])
def test_a_cause_that_keeps_company_is_likelier_as_the_second(yard, company):
    def beside_the_one_seen(declared):
        yard.keep({"P": {"curve": CURVE, "motor": MOTOR}})
        yard.plant.write("plugins/ours.py", TWO_CAUSES.format(company=declared))
        result = yard.check(f"P {SOUND}", a="yes", b="yes", c="yes")
        assert ids(result["causes"])[0] == "seen"
        return chance(result, "hidden")

    assert beside_the_one_seen(company) > 2 * beside_the_one_seen("")


def test_seeing_the_leak_that_was_complained_of_is_not_a_second_proof(yard):
    def worth_of_the_look(complaint):
        before = yard.check(f"piped {SOUND}", complaint=complaint)
        after = yard.check(f"piped {SOUND}", complaint=complaint, seal_drip="leaking")
        return odds(after, "seal_failure") / odds(before, "seal_failure")

    assert 1 < worth_of_the_look("seal_leak") < worth_of_the_look("hot_bearing") / 2


def test_a_throttled_pump_shakes_without_a_second_fault(yard):
    """At a quarter of duty flow any pump shakes, so that is no sign of its shafts or bearings."""
    line = "piped --suction 5 --discharge 68.5 --flow 150"
    result = yard.check(line, complaint="low_flow", discharge_lineup="yes", vibration="yes")
    assert ids(result["causes"])[0] == "discharge_restriction"
    assert chance(result, "misalignment") + chance(result, "bad_bearing") < 0.08


def test_a_motor_that_has_tripped_and_stands_still_is_in_trouble(yard):
    result = yard.check("piped --suction 5 --discharge 5 --amps 0", complaint="motor_trips")
    assert result["verdict"] == "warn"


def test_a_reading_that_was_skipped_is_not_asked_for_in_another_way(yard):
    steps, _ = yard.walk("on-drive --suction 5 --discharge 40 --flow 500", complaint="low_flow")
    readings = [step["reading"] for step in steps if step["reading"]]
    assert "speed" in readings and len(readings) == len(set(readings))
