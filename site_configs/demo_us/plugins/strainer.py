"""A drop-in check with a reading and a limit of its own."""

from fielddiag.api import Case, Check, Finding, Reading, Settings, hookimpl, setting


class Limits(Settings):
    clean_at: float = setting("5 psi", "pressure_difference")


def strainer(case: Case) -> Finding:
    drop = case.readings["strainer_drop"]
    shown = case.show(drop, "pressure_difference")
    if drop >= case.settings(Limits).clean_at:
        return Finding.warn(f"{shown} across it: loaded", "Change over, and clean the basket.")
    return Finding.ok(f"{shown} across it")


@hookimpl
def register_readings() -> list[Reading]:
    return [Reading("strainer_drop", "Strainer drop", "pressure_difference", pumps=["P-5*"])]


@hookimpl
def register_checks() -> list[Check]:
    return [Check("strainer", "Strainer", strainer, ["strainer_drop"], ["P-5*"], Limits)]
