"""Tries an installed fielddiag from outside the checkout: its data, checks and example plugins."""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import fielddiag

HEALTHY = ["--suction", "8", "--discharge", "58", "--flow", "200"]


def run(*words):
    command = shutil.which("fielddiag", path=Path(sys.executable).parent)
    return subprocess.run([command, *map(str, words)], check=True, stdout=subprocess.PIPE).stdout


def statuses(result):
    return {check["id"]: check["status"] for check in result["checks"]}


def try_the_demo(folder):
    assert Path(fielddiag.__file__).is_relative_to(sys.prefix)
    assert Path(fielddiag.__file__).with_name("py.typed").exists()
    result = json.loads(run("check", "P-101", "--demo", *HEALTHY, "--json", "--save"))
    assert result["verdict"] == "ok", result
    result = json.loads(run("check", "P-501", "--demo", "--strainer-drop", "9", "--json"))
    assert statuses(result)["strainer"] == "warn", result
    run("site", "validate", "--demo", "--units", "metric")
    run("report", 1, "--out", folder / "visit.html")
    assert "<svg" in (folder / "visit.html").read_text(encoding="utf-8")


def try_the_examples(folder, examples):
    run("site", "init", folder / "plant")
    (folder / "plant" / "plugins").mkdir()
    for plugin in examples.glob("*.py"):
        shutil.copy(plugin, folder / "plant" / "plugins")
    readings = ["--suction", "8", "--discharge", "48", "--flow", "180", "--flush", "12"]
    readings += ["--vibration", "8mm/s", "--answer", "coupling_heat=yes"]
    result = json.loads(run("check", "P-101", "--site", folder / "plant", *readings, "--json"))
    found = statuses(result)
    assert (found["seal_flush"], found["vibration_level"]) == ("warn", "fail"), found
    assert result["causes"][0]["id"] == "slipping_coupling", result["causes"]


with tempfile.TemporaryDirectory() as name:
    try_the_demo(Path(name))
    if sys.argv[1:2] == ["--with-examples"]:
        try_the_examples(Path(name), Path(sys.argv[2]))
print("The installed package works.")
