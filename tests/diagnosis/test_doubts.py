"""No verdict rests on a doubtful assumption, and a measured value that explains it is the cause."""

import pytest

from tests.diagnosis.pumps import CURVE, PLAIN, SOUND, as_found, ids
from tests.plant import fielddiag, row

LOWER_THE_HEAD = {"internal_wear", "impeller_damage", "bypass_open", "entrained_air", "cavitation"}


@pytest.mark.parametrize(
    ("line", "cause", "words"),
    [
        ("--discharge 41 --flow 510 --speed 1513", "wrong_speed", "15% slow"),
        ("--discharge 45.8 --flow 600 --sg 0.82", "wrong_density", "0.82"),
    ],
)
def test_a_measured_value_that_closes_the_gap_is_the_cause(yard, line, cause, words):
    steps, result = yard.walk(f"belted --suction 5 {line}", as_found(), complaint="low_pressure")
    assert ids(result["causes"])[0] == cause and words in result["headline"]
    assert result["conclusion"].startswith("Conclusion") and "open_pump" not in ids(steps)


def test_the_guide_keeps_the_speed_that_it_asked_for(yard):
    line = "belted --suction 5 --discharge 41 --flow 510"
    assert "measure_speed" in ids(yard.walk(line)[0])
    result = yard.check(f"{line} --speed 1513")
    assert ids(result["causes"])[0] == "wrong_speed" and result["verdict"] != "ok"


def test_a_drives_setting_is_no_fault_until_it_explains_a_complaint(yard):
    # At 80%: 0.64 times 115 ft is 31.9 psi, at 480 gpm.
    line = "on-drive --suction 5 --discharge 36.9 --flow 480 --speed 80%"
    assert (yard.check(line)["verdict"], yard.check(line)["causes"]) == ("ok", [])
    assert ids(yard.check(line, complaint="low_pressure")["causes"])[0] == "wrong_speed"


def test_another_liquid_is_listed_even_with_no_complaint(yard):
    result = yard.check("belted --suction 5 --discharge 45.8 --flow 600 --sg 0.82")
    assert ids(result["causes"])[0] == "wrong_density"


@pytest.mark.parametrize(
    ("line", "settles_it"),
    [
        ("petrol --suction 12inHg --discharge 30.5 --flow 600", "vapor_pressure"),
        ("hot --suction 56 --level 9 --discharge 105.3 --flow 600", "temperature"),
        ("propane --suction 80 --discharge 105 --flow 600 --temperature 40", "vapo"),
        ("fifty-hertz --suction 5 --discharge 39.5 --flow 500", "speed"),
        ("plain --level 20 --discharge 23.7 --flow 600", "height"),
        ("on-drive --suction 5 --discharge 40 --flow 400", "Speed"),
    ],
)
def test_a_doubtful_assumption_gives_unknown_and_what_would_settle_it(yard, line, settles_it):
    result = yard.check(line)
    assert result["verdict"] == "unknown" and settles_it in result["wanted"]
    assert not result["causes"]


@pytest.mark.parametrize(
    "line",
    [
        f"plain {SOUND}",
        f"no-motor {SOUND}",
        "petrol --suction 20 --discharge 56.4 --flow 600",
        "on-drive --suction 5 --discharge 40 --flow 400 --speed 80%",
        "plain --level 20 --discharge 23.7 --flow 600 --gauge-height 80",
        # 95 ft of water at 227 F, SG 0.951, is 39.2 psi; the vessel is at 4.9 psig.
        "deaerator --level 20 --discharge 60.5 --flow 600 --gauge-height 0",
    ],
)
def test_an_ordinary_sound_pump_stays_ok(yard, line):
    assert yard.check(line)["verdict"] == "ok"


@pytest.mark.parametrize(
    "line",
    [
        "one-gauge --discharge 42-72",
        "one-gauge --discharge 57 --amps 0",
        f"plain {SOUND} --answer seal_drip=leaking",
        f"plain {SOUND} --answer listen=gravel",
    ],
)
def test_normal_pressure_does_not_outweigh_what_is_plainly_wrong(yard, line):
    result = yard.check(line)
    assert result["verdict"] == "warn" and result["next_step"]


def test_a_needle_that_only_trembles_is_no_fault(yard):
    assert yard.check("one-gauge --discharge 55-59")["verdict"] == "ok"


def test_usual_readings_by_speed_need_the_speed(yard):
    line = [{"speed": "35 Hz", "discharge": 25}, {"speed": "50 Hz", "discharge": 45}]
    yard.keep({"P": {"usual": {"suction": 4, "by_speed": line}}})
    result = yard.check("P --suction 4 --discharge 25")
    assert result["verdict"] == "unknown" and "Speed" in result["wanted"]
    assert yard.check("P --suction 4 --discharge 25 --speed 35Hz")["verdict"] == "ok"


def test_a_level_that_gives_too_little_npsh_is_cavitation_while_head_still_holds(yard):
    line = "deaerator --level 8 --discharge 55.5 --flow 600 --gauge-height 0"
    assert yard.check(line)["causes"][0]["id"] == "cavitation"
    assert yard.check(line)["causes"][0]["chance"] > 0.5


def test_over_a_boiling_surface_npsh_is_the_level(yard):
    result = yard.check("deaerator --level 10")
    assert result["npsh"]["available_m"] == pytest.approx(10 * 0.3048, abs=0.01)


def test_high_flow_on_the_curve_has_a_cause(yard):
    result = yard.check("plain --suction 5 --discharge 36 --flow 860 --amps 32")
    assert ids(result["causes"])[0] == "low_resistance" and result["next_step"]


def test_far_too_much_head_questions_the_units_and_blames_nothing_that_lowers_it(yard):
    result = yard.check("plain --suction 5 --discharge 160 --flow 600")
    assert not LOWER_THE_HEAD & set(ids(result["causes"]))
    assert "105 psi over" in result["headline"]
    assert any("units" in remark and "tag" in remark for remark in result["remarks"])


def marked(yard, line):
    visit = yard.check(f"{line} --save")["id"]
    assert yard.plant.run(f"history --baseline {visit}").status == 0


def test_a_baseline_of_another_impeller_is_set_aside(yard):
    def fit(inches):
        yard.keep(
            {"P": PLAIN | {"curve": CURVE | {"diameter": "11 in"}, "impeller": f"{inches} in"}}
        )

    fit(11)
    marked(yard, f"P {SOUND}")
    fit(11.5)
    result = yard.check(f"P {SOUND}")
    assert result["verdict"] != "ok" and "set aside" in row(result, "baseline")["summary"]


def test_a_baseline_is_the_usual_of_a_pump_with_no_curve(yard):
    marked(yard, "nothing --discharge 45 --amps 9.8")
    result = yard.check("nothing --discharge 33 --amps 8.1")
    assert result["basis"] == "usual" and "12 psi under its usual 45" in result["headline"]


def test_marking_one_pumps_baseline_keeps_anothers(yard):
    marked(yard, "nothing --discharge 45")
    marked(yard, f"plain {SOUND}")
    assert yard.check("nothing --discharge 45")["basis"] == "usual"


def test_ninety_elbow_is_one_elbow():
    def loss(fittings):
        pipe = "pipe --flow 150gpm --length 200ft --pipe '4 in sch 40' --material steel --json"
        return fielddiag(pipe, "--fittings", fittings).json

    assert loss("90 elbow") == loss("1 elbow") != loss("4 elbows")


@pytest.mark.parametrize("flow", [2270, 6000, 600_000])  # 600 gpm in L/min; slipped digits
def test_a_flow_that_the_pump_cannot_pass_is_not_judged_by(yard, flow):
    result = yard.check(f"plain --suction 5 --discharge 54.8 --flow {flow}")
    assert result["verdict"] == "warn" and "cannot pass" in result["headline"]
    assert row(result, "npsh_margin")["status"] == "ok"
    assert "cavitation" not in ids(result["causes"])


def test_no_pressure_is_promised_past_runout(yard):
    line = "plain --suction 5 --discharge 8 --flow 1300"
    assert yard.check(line)["verdict"] == "fail"
    assert "Should read" not in yard.plant.run(f"check {line}").out
