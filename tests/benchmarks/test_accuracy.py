"""The accuracy targets on simulated pumps, and the simulator against hand calculations."""

import random

import pytest

from tests.benchmarks import accuracy, technician
from tests.benchmarks.simulator import (
    Curve,
    Fault,
    Gauge,
    Plant,
    draw_case,
    operating_point,
    running_at,
)

# H = 60 - 0.0015 Q^2 against 20 + 0.0025 Q^2, fed from high enough never to cavitate.
PLANT = Plant(
    Curve(flow=100, head=45, power=16, npshr=3, shutoff=4 / 3, bend=2, idle=0.5),
    duty=100,
    static=20,
    friction=25,
    level=10,
    inlet_loss=1,
    suction=Gauge(height=0, bore=125),
    discharge=Gauge(height=1, bore=100),
    celsius=4,
)


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("accuracy")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("FIELDDIAG_HOME", str(folder))  # this runs before the per-test home is set
        return accuracy.simulate(1, 30, folder, [accuracy.FULL])[accuracy.FULL]


@pytest.mark.parametrize(
    ("measure", "target"), [("flagged", 0.95), ("three", 0.9), ("first", 0.65), ("guided", 0.9)]
)
def test_faults_are_found(runs, measure, target):
    assert accuracy.score(runs)[measure] >= target, accuracy.cause_table(runs)


def test_healthy_pumps_are_called_ok(runs):
    assert accuracy.score(runs)["doubted"] <= 0.03


def test_the_guide_is_short(runs):
    assert accuracy.score(runs)["steps"] <= 4


@pytest.mark.parametrize(
    ("fault", "flow", "head"),
    [
        (Fault(), 100, 45),
        (Fault(0.8, 0.8**2, 0.8**3), 67.82, 31.5),  # 38.4 - 20 = 0.004 Q^2
        (Fault(outlet_loss=120), 50, 56.25),  # 60 - 20 = 0.016 Q^2
        (Fault(head=0.3), 0, 18),  # under the static head
    ],
)
def test_pump_meets_system(fault, flow, head):
    state = operating_point(PLANT, fault)
    assert (state.flow, state.head) == pytest.approx((flow, head), abs=0.01)


def test_gauges_show_static_pressure_at_their_own_height():
    # Velocity heads of 0.261 and 0.638 m: 9 - 0.261 m, and 9 + 45 - 1 - 0.638 m.
    state = operating_point(PLANT, Fault())
    assert (state.suction, state.discharge) == pytest.approx((85.7, 513.5), abs=0.05)


def test_a_worn_impeller_also_carries_the_leak():
    # 20 m3/h leaks at 45 m, so 80 m3/h delivered puts the impeller at its best point.
    state = running_at(PLANT, Fault(ring_leak=0.2), 80)
    assert (state.head, state.shaft_power) == pytest.approx((45, 16), abs=0.01)


def test_a_seed_repeats_its_case():
    assert draw_case(random.Random(7), "cavitation") == draw_case(random.Random(7), "cavitation")


def test_an_unknown_step_is_not_guessed_at():
    rng = random.Random(7)
    answers = technician.truthful_answers(rng, draw_case(rng, "internal_wear"))
    with pytest.raises(KeyError, match="smell"):
        technician.answer(answers, "smell", ["yes", "no"])
