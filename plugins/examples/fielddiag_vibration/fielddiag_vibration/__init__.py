"""An installed plugin: bearing vibration against two limits, on every site."""

from fielddiag.api import Case, Check, Finding, Reading, Settings, hookimpl, setting


class Limits(Settings):
    warn_at: float = setting("4.5 mm/s", "vibration")
    fail_at: float = setting("7.1 mm/s", "vibration")


def vibration(case: Case) -> Finding:
    level, limits = case.readings["vibration"], case.settings(Limits)
    found = case.show(level, "vibration")
    if level >= limits.fail_at:
        return Finding.fail(f"{found} rms is damaging", "Change over to the standby pump.")
    if level >= limits.warn_at:
        return Finding.warn(f"{found} rms is too high to run for long", "Ask for a spectrum.")
    return Finding.ok(f"{found} rms")


@hookimpl
def register_readings() -> list[Reading]:
    return [Reading("vibration", "Vibration", "vibration", help="On the bearing housing, rms")]


@hookimpl
def register_checks() -> list[Check]:
    return [Check("vibration_level", "Vibration", vibration, ["vibration"], settings=Limits)]
