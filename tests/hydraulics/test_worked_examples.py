"""Published and independently computed examples, through the commands that users run."""

import pytest
from pytest import approx

from fielddiag._hydraulics.head import pressure_of
from fielddiag._hydraulics.viscosity import correction, parameter_b
from tests.plant import FOOT, HP, PSI, SIMPLE, fielddiag

MEASUR_WATER = f"{SIMPLE}\nfluid: {{density: 998.2 kg/m3}}\n"


def test_two_point_curve_in_us_units():
    curve = "--shutoff-head 150ft --rated-flow 200gpm --rated-head 120ft"
    found = fielddiag(f"predict {curve} --flow 100gpm --suction 10psi --sg 1 --json").json
    assert found["head_m"] == approx(142.5 * FOOT)
    assert found["discharge_kpag"] / PSI == approx(71.8, abs=0.05)
    assert found["region"] == "normal"


def test_two_point_curve_in_metric_units():
    line = "predict --shutoff-head 60m --rated-flow 100m3/h --rated-head 45m --flow 80m3/h --sg 1"
    assert fielddiag(line, "--json").json["head_m"] == approx(50.4)
    assert "71.7 psi, 4.943 bar, 494.3 kPa" in fielddiag(line).out


@pytest.mark.parametrize(
    ("flow", "region"), [(39, "low_flow"), (121, "high_flow"), (201, "runout")]
)
def test_regions_from_a_rated_point(flow, region):
    curve = "--shutoff-head 60m --rated-flow 100m3/h --rated-head 45m"
    found = fielddiag(f"predict {curve} --flow {flow} --json").json
    assert found["region"] == region
    assert found["head_m"] == approx(max(60 - 0.0015 * flow**2, 0))


def test_head_to_pressure():
    kilopascals = [pressure_of(head, 1000) / 1000 for head in (10, 20, 30, 40, 50)]
    assert kilopascals == approx([98.1, 196.1, 294.2, 392.3, 490.3], abs=0.05)


@pytest.mark.parametrize(
    ("line", "psi"),
    [
        ("--flow 150gpm --head 75ft --sg 1 --friction 8psi", 40.5),
        ("--flow 50m3/h --head 30m --sg 1.1 --friction 0.5bar", 54.2),
    ],
)
def test_head_plus_known_friction(line, psi):
    assert fielddiag(f"pipe {line} --json").json["pressure_kpa"] / PSI == approx(psi, abs=0.05)


def test_turbulent_pipe():
    pipe = "--length 50m --bore 50mm --roughness 0.0015mm --density 998kg/m3 --viscosity 1cP"
    found = fielddiag(f"pipe --flow 200L/min {pipe} --json").json
    assert (found["reynolds"], found["regime"]) == (approx(84713, abs=1), "turbulent")
    assert found["friction_factor"] == approx(0.01877, abs=1e-5)
    assert found["pressure_kpa"] == approx(27.0, abs=0.05)


def test_laminar_pipe():
    pipe = "--length 200ft --bore 4in --roughness 0.00015ft --density 870kg/m3 --viscosity 100cP"
    found = fielddiag(f"pipe --flow 150gpm {pipe} --json").json
    assert (found["reynolds"], found["regime"]) == (approx(1032, abs=1), "laminar")
    assert found["friction_factor"] == approx(0.0620, abs=1e-4)
    assert found["pressure_kpa"] / PSI == approx(3.20, abs=0.005)


def test_pipe_by_name_and_transitional_flow():
    # 4 in schedule 40 has a bore of 4.026 in, so 150 gpm is 3.78 ft/s, and Re is 2,946 at 40 cSt.
    pipe = "--pipe '4 in sch 40' --material steel --length 10ft --sg 0.9 --viscosity 40cSt"
    found = fielddiag(f"pipe --flow 150gpm {pipe} --json").json
    assert found["velocity_m_s"] == approx(3.78 * FOOT, rel=2e-3)
    assert (found["reynolds"], found["regime"]) == (approx(2946, abs=3), "transitional")


def test_measur_head_from_two_gauges(plant):
    suction = "suction: {elevation: 5 ft, bore: 17.9 in, loss_k: 1}\n"
    plant.pump(MEASUR_WATER + suction + "discharge: {elevation: 1 ft, bore: 15 in, loss_k: 1}")
    head = plant.check("--suction 5 --discharge 50 --flow 2000")["head"]
    assert head["measured_m"] / FOOT == approx(100.396, abs=0.02)


def test_measur_head_from_a_pressurised_tank(plant):
    gauges = "suction: {bore: 17.9 in, loss_k: 1}\ndischarge: {bore: 10 in, loss_k: 1}"
    plant.pump(MEASUR_WATER + gauges)
    head = plant.check("--level 0 --suction 115 --discharge 124 --flow 2000")["head"]
    assert head["measured_m"] / FOOT == approx(22.973, abs=0.01)


@pytest.mark.parametrize(
    "readings",
    [
        "--suction-stopped 28 --discharge-stopped 30 --suction 23 --discharge 35",
        "--differential 10",
    ],
)
def test_zeroed_and_differential_gauges_already_hold_their_heights(plant, readings):
    plant.pump(f"{SIMPLE}\ndischarge: {{elevation: 7 ft}}")
    assert plant.check(readings)["head"]["measured_m"] / FOOT == approx(23.1, abs=0.05)


@pytest.mark.parametrize(
    ("temperature", "level", "loss", "metres"),
    [("68F", "10ft", "3.2 ft", 40.0 * FOOT), ("90C", "0m", "1.5 m", 1.79)],
)
def test_npsh_from_a_level(plant, temperature, level, loss, metres):
    plant.pump(f"{SIMPLE}\nsuction: {{loss: {loss}}}")
    npsh = plant.check(f"--level {level} --temperature {temperature} --flow 200")["npsh"]
    assert npsh["available_m"] == approx(metres, abs=0.015)


def test_hydraulic_institute_viscosity_example(plant):
    factors = correction(parameter_b(120e-6, 110 / 3600, 77, 2950))
    assert factors == approx((5.52, 0.938, 0.738), abs=0.002)
    rated = "{flow: 110 m3/h, head: 77 m, efficiency: 68}"
    curve = f"curve: {{shutoff_head: 90 m, rated: {rated}, speed: 2950 rpm}}"
    plant.pump(f"{curve}\nfluid: {{sg: 0.9, viscosity: 120 cSt}}")
    found = plant.run("predict P-1 --flow 103.2m3/h --json").json
    assert (found["head_m"], found["shaft_kw"]) == approx((72.2, 36.4), abs=0.1)


def test_viscosity_goes_by_the_head_of_one_stage(plant):
    curve = "curve: {shutoff_head: 270 m, rated: {flow: 110 m3/h, head: 231 m}, speed: 2950 rpm}"
    plant.pump(f"stages: 3\n{curve}\nfluid: {{sg: 0.9, viscosity: 120 cSt}}")
    assert plant.run("predict P-1 --flow 103.2m3/h --json").json["head_m"] == approx(216.6, abs=0.2)


def test_measur_efficiency(plant):
    plant.pump(MEASUR_WATER + "motor: {power: 200 hp, efficiency: 95 %}")
    power = plant.check("--differential 75.666 --flow 1840 --power 80kW")["power"]  # 174.85 ft
    # MEASUR has its own part-load curve, which is 0.7% under the one used here.
    assert power["shaft_kw"] / HP == approx(101.2, rel=0.01)
    assert power["efficiency_pct"] == approx(80.3, rel=0.01)


@pytest.mark.parametrize(("speed", "flow", "head"), [("100%", 87.2, 48.6), ("80%", 58.5, 33.3)])
def test_epanet_operating_points(plant, speed, flow, head):
    pipes = "[{length: 300 m, bore: 100 mm, roughness: 0.045 mm, k: 5}]"
    curve = "curve: {shutoff_head: 60 m, rated: {flow: 100 m3/h, head: 45 m}}"
    plant.pump(f"{curve}\nsystem: {{static_head: 20 m, pipes: {pipes}}}")
    found = plant.run(f"system P-1 --speed {speed} --json").json
    # EPANET uses Swamee-Jain, a few tenths of a percent from Colebrook.
    assert (found["flow_m3h"], found["head_m"]) == approx((flow, head), rel=0.004)
