import contextlib
import json
import re
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.plant import FEET_A_PSI, FOOT, FULL, GPM, HEALTHY, HP, PSI, SIMPLE, SYSTEM, row

FIRST_FIVE = [
    "curve_deviation",
    "sg_correction",
    "elevation_offset",
    "affinity_speed",
    "npsh_margin",
]
SG_1 = "\nfluid: {sg: 1}"
same_plant = settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=40)


def gauges(feet, suction=8):
    return f"--suction {suction} --discharge {suction + feet / FEET_A_PSI:.2f}"


def test_the_readmes_pump_on_its_curve_and_15_percent_low(plant):
    readme = (Path(__file__).parents[2] / "README.md").read_text(encoding="utf-8")
    plant.write("site.yaml", re.search(r"```yaml\n(.*?)```", readme, re.S)[1])
    good, low = (
        plant.run(f"check 335 --suction 5 --discharge {psi} --flow 8000 --json").json
        for psi in (64.7, 55.8)
    )
    assert [check["id"] for check in good["checks"][:5]] == FIRST_FIVE
    assert (good["verdict"], good["head"]["position"], good["causes"]) == ("ok", "on_curve", [])
    assert (low["verdict"], low["head"]["position"]) == ("warn", "below")
    assert low["head"]["deviation_m"] == approx(-0.15 * 138 * FOOT, rel=0.02)
    assert good["next_step"] is None is not low["next_step"]


def test_the_band_is_the_instruments_and_the_curve_combined(plant):
    # Curve 3% of 120 ft; gauges 1 and 0.45 psi; 2% of flow on a slope of about 0.29 ft a gpm.
    feet = 1.25 * (3.6**2 + 2.307**2 + 1.038**2 + 1.16**2 + 1.2**2) ** 0.5  # and 1% for the SG
    assert plant.check(HEALTHY)["head"]["uncertainty_m"] == approx(feet * FOOT, rel=0.01)


def test_the_ledger_adds_up_to_the_expected_pressure(plant):
    sides = "suction: {elevation: -1 ft, bore: 4 in, loss: 2 ft}\n"
    plant.pump(f"{SIMPLE}\n{sides}discharge: {{elevation: 2 ft, bore: 2 in}}")
    result = plant.check("--suction 8 --flow 180 --speed 90% --sg 1.2")
    # 97.2 ft, less 3 of height, 5.251 - 0.328 of velocity head and 1.62 of loss.
    expected = (8 + (97.2 - 3 - 4.923 - 1.62) * 1.2 / FEET_A_PSI) * PSI
    assert result["discharge"]["expected_kpag"] == approx(expected, rel=1e-4)
    assert sum(entry["pressure_kpa"] for entry in result["ledger"]) == approx(expected, rel=1e-4)


def test_defaults_are_shown_as_assumed(plant):
    assumed = " ".join(plant.pump(SIMPLE).check(HEALTHY)["assumptions"])
    for words in ("water at 68 F", "1.6%", "flow meter good to 3%", "curve good to", "height"):
        assert words in assumed


def test_what_would_explain_a_gap(plant):
    result = plant.pump(SIMPLE + SG_1).check(f"{gauges(102)} --flow 200")
    assert "SG 0.85" in row(result, "sg_correction")["summary"]
    assert "1,670 rpm" in row(result, "affinity_speed")["summary"]  # 150 n^2 - 30 = 102
    assert "18.0 ft higher" in row(result, "elevation_offset")["summary"]


def test_unstated_heights_can_explain_a_small_pumps_gap(plant):
    plant.pump("curve: {shutoff_head: 30 ft, rated: {flow: 200 gpm, head: 24 ft}}")
    result = plant.check(f"{gauges(18, 0)} --flow 200")
    assert row(result, "elevation_offset")["status"] == "unknown"
    assert result["causes"][0]["id"] == "gauge_error"


@pytest.mark.parametrize("speed", ["890rpm", "30Hz", "50%"])
def test_a_healthy_pump_at_half_speed_is_on_its_curve(plant, speed):
    result = plant.pump(FULL).check(f"{gauges(30)} --flow 100 --speed {speed}")
    assert (result["verdict"], result["head"]["expected_m"]) == ("ok", approx(30 * FOOT))


def test_two_gauges_give_a_flow_but_no_ok(plant):
    result = plant.pump(SIMPLE + SG_1).check(gauges(120))
    flow = result["flow"]
    assert (flow["source"], flow["m3h"]) == ("head", approx(200 * GPM, rel=1e-3))
    assert flow["low_m3h"] < 190 * GPM < 210 * GPM < flow["high_m3h"]
    assert (result["verdict"], result["head"]["position"]) == ("unknown", "unknown")
    assert "cannot show the pump healthy" in row(result, "curve_deviation")["summary"]


def test_head_above_shutoff_is_above_even_with_no_flow(plant):
    assert plant.pump(SIMPLE).check(gauges(180))["head"]["position"] == "above"


def test_a_drooping_curve_gives_a_range_that_holds_both_flows(plant):
    plant.pump("curve: {points: [[0, 90], [100, 100], [200, 90], [300, 60]], tolerance: 1}" + SG_1)
    flow = plant.check(gauges(91))["flow"]
    assert flow["low_m3h"] < 20 * GPM and flow["high_m3h"] > 195 * GPM


def test_flow_from_power_cannot_show_a_leak_without_a_system_curve(plant):
    readings = f"{gauges(120)} --shaft-power 8.4"
    with_system, alone = plant.check(readings), plant.pump(FULL).check(readings)
    assert (alone["flow"]["source"], alone["flow"]["m3h"]) == ("power", approx(200 * GPM))
    assert (alone["verdict"], with_system["verdict"]) == ("unknown", "ok")


def test_a_flat_power_curve_or_system_curve_gives_no_flow(plant):
    points = "[{flow: 0, head: 150, power: 8}, {flow: 200, head: 120, power: 8.4}]"
    plant.pump(f"curve: {{points: {points}}}\n" + SYSTEM.replace("40 ft", "115 ft"))
    result = plant.check(f"{gauges(120)} --shaft-power 8.4")
    assert (result["flow"]["source"], result["verdict"]) == ("head", "unknown")


def test_flow_from_the_system_curve(plant):
    result = plant.check(gauges(90))  # 40 + 0.002 Q^2
    assert (result["flow"]["source"], result["flow"]["m3h"]) == (
        "system",
        approx(158.1 * GPM, 1e-3),
    )
    assert result["head"]["position"] == "below"


def test_extrapolation_is_never_silent(plant):
    near = plant.pump(SIMPLE).check(f"{gauges(113.7)} --flow 220")
    assert "extrapolated" in near["assumptions"][0]
    far = plant.check(f"{gauges(40)} --flow 300")
    assert far["head"]["position"] == "unknown"
    assert "internal_wear" not in [cause["id"] for cause in far["causes"][:1]]


@pytest.mark.parametrize(
    ("readings", "check", "status", "words"),
    [
        ("--suction 60 --discharge 8", "curve_deviation", "fail", "swapped"),
        ("--suction 0.2psia --flow 200", "npsh_margin", "fail", "boils"),
        ("--suction -11 --flow 200", "npsh_margin", "fail", "9.0 ft required"),
        ("--suction -10.2 --flow 200", "npsh_margin", "warn", "wants 11.0 ft"),
        (f"{gauges(142.5)} --flow 100", "system_curve", "warn", "a system problem"),
        (f"{gauges(142.5)} --flow 100", "operating_region", "warn", "Low flow"),
        (f"{gauges(82.5)} --flow 300", "operating_region", "warn", "High flow"),
        ("--flow 600", "operating_region", "fail", "Runout"),
        (f"{gauges(120, 1)} --flow 200", "suction_pressure", "warn", "usually 8.0"),
        (f"{HEALTHY} --shaft-power 10", "power_draw", "warn", "19% above"),
        (f"{HEALTHY} --shaft-power 18", "power_draw", "fail", "120% of its rating"),
        (f"{HEALTHY} --shaft-power 5", "instruments", "warn", "Efficiency of 121%"),
        ("--suction 8 --discharge 120", "instruments", "warn", "off its 100.0 psi dial"),
        ("--suction -5 --discharge 9", "instruments", "warn", "bottom tenth"),
        (f"{HEALTHY} --differential 40", "instruments", "warn", "12.0 psi apart"),
        (f"{HEALTHY} --shaft-power 8.4 --power 16", "instruments", "warn", "under 60%"),
        (
            f"{HEALTHY} --suction-stopped 9 --discharge-stopped 35",
            "instruments",
            "warn",
            "26.0 psi apart",
        ),
        ("--speed 40%", "system_curve", "fail", "cannot lift"),
    ],
)
def test_findings(plant, readings, check, status, words):
    result = plant.check(readings)
    assert row(result, check)["status"] == status
    assert words in row(result, check)["summary"]
    assert result["verdict"] in ("warn", "fail")


def test_a_motor_too_small_for_the_flow_warns_with_no_power_reading(plant):
    finding = row(plant.pump(FULL.replace("15 hp", "6 hp")).check(HEALTHY), "power_draw")
    assert finding["status"] == "warn" and "140%" in finding["summary"]


@pytest.mark.parametrize("arrangement", ["parallel", "series"])
def test_one_pump_of_a_set_may_have_tripped(plant, arrangement):
    plant.pump(f"{SIMPLE}\ncount: 2\narrangement: {arrangement}")
    assert "Only 1 of 2" in row(plant.check(HEALTHY), "curve_deviation")["summary"]
    assert plant.check(f"{HEALTHY} --running 1")["verdict"] == "ok"


def test_hot_oil_is_not_failed_on_waters_vapour_pressure(plant):
    plant.pump(f"{SIMPLE}\nfluid: {{sg: 0.8, temperature: 150 C}}")
    assert row(plant.check("--suction 8"), "npsh_margin")["status"] == "unknown"


def test_too_little_npsh_names_cavitation_while_head_still_holds(plant):
    result = plant.pump(FULL.replace(", normal: 8 psi", "")).check(f"{gauges(119, -11)} --flow 200")
    assert result["causes"][0]["id"] == "cavitation" and result["next_step"]


def test_npsh_falls_with_altitude_and_hints_with_no_npshr(plant):
    result = plant.pump(SIMPLE, "altitude: 1500 m").check("--level -6m")
    assert result["npsh"]["available_m"] == approx((84556 - 2339) / 9788.6 - 6, abs=0.01)
    assert row(result, "npsh_margin")["status"] == "warn"


def test_shaft_power_from_amps_but_not_on_a_drive(plant):
    load = ((12**2 - 5.58**2) / (18**2 - 5.58**2)) ** 0.5
    assert plant.check("--amps 12")["power"]["shaft_kw"] == approx(load * 15 * HP, rel=1e-3)
    assert plant.check("--amps 12 --speed 45Hz")["power"]["shaft_kw"] is None


@pytest.mark.parametrize(
    ("setup", "flow", "feet"),
    [
        ("count: 2\narrangement: parallel", 400, 120),
        ("count: 3\narrangement: series", 200, 360),
        ("impeller: 9 in", 180, 97.2),
    ],
)
def test_sets_and_trims(plant, setup, flow, feet):
    plant.pump(SIMPLE.replace("speed:", "diameter: 10 in, speed:") + f"\n{setup}")
    assert plant.check(f"--flow {flow}")["head"]["expected_m"] == approx(feet * FOOT)


@pytest.mark.parametrize("centistokes", [300, 1000, 5000])
def test_a_pump_on_a_thick_liquid_is_never_called_worn(plant, centistokes):
    plant.pump(f"{SIMPLE}\nfluid: {{sg: 1, viscosity: {centistokes} cSt}}")
    expected = plant.check("--flow 100")["head"]["expected_m"] / FOOT
    result = plant.check(f"{gauges(0.5 * expected)} --flow 100")
    assert row(result, "operating_region")["status"] == "skipped"
    assert (result["verdict"], result["causes"]) == ("unknown", [])


def test_a_band_too_wide_to_tell_is_not_ok(plant):
    result = plant.pump(f"{SIMPLE}\ndischarge: {{range: 1000 psi}}").check(
        "--differential 52 --flow 200"
    )
    assert result["verdict"] == "ok"
    result = plant.check("--suction 100 --discharge 152 --flow 200")
    assert "too wide" in row(result, "curve_deviation")["summary"]
    assert result["verdict"] == "unknown"


def test_the_cost_of_throttling_allows_for_static_head(plant):
    plant.pump(FULL + SYSTEM, "energy: {tariff: 0.1, hours: 5000}")
    # The system needs 60 ft at 100 gpm: 150 n^2 - 7.5 = 60, so n = 0.671, drawing 2.197 hp.
    summary = row(plant.check(f"{gauges(142.5)} --flow 100"), "energy")["summary"]
    cost, rpm = re.search(r"costs (\d+) a year.*; ([\d,]+) rpm", summary).groups()
    assert float(cost) == approx((6.2 - 2.197) * HP / 0.92 * 500, rel=0.01)
    assert float(rpm.replace(",", "")) == approx(0.671 * 1780, rel=0.01)


@same_plant
@given(st.floats(0, 30), st.floats(35, 90), st.floats(10, 290))
def test_us_and_metric_input_agree(plant, suction, discharge, flow):
    us = plant.check(f"--suction {suction:.5f} --discharge {discharge:.5f} --flow {flow:.5f}")
    pressures = f"--suction {suction * PSI:.5f}kPa --discharge {discharge * PSI / 100:.7f}bar"
    metric = plant.check(f"{pressures} --flow {flow * GPM:.6f}m3/h --units metric")
    assert metric["head"] == approx(us["head"], abs=1e-3)


EXTREMES = st.sampled_from(["0", "0.0001", "1", "8", "60", "200", "1780", "9000", "-14", "-1e-9"])
NAMES = "suction discharge flow speed power amps volts shaft-power temperature sg viscosity level"


@settings(same_plant, max_examples=150)
@given(
    st.sampled_from([SIMPLE, FULL, FULL + SYSTEM]),
    st.dictionaries(st.sampled_from([*NAMES.split(), "differential"]), EXTREMES, max_size=6),
)
@pytest.mark.filterwarnings("error")
def test_no_readings_crash_a_check_or_give_nan(plant, pump, typed):
    readings = " ".join(f"--{name}={text}" for name, text in typed.items())
    ran = plant.pump(pump).run(f"check P-1 {readings} --json")
    assert ran.status in (0, 2)
    with contextlib.suppress(json.JSONDecodeError):
        assert "error" not in [check["status"] for check in json.loads(ran.out)["checks"]]
